//! What opens over the window, one at a time, and the background work that some of it starts.

mod gallery;
mod help;
mod path;
mod record;
mod recording;
mod search;

use std::path::{Path, PathBuf};

use bevy_egui::egui::Ui;

use gallery::Gallery;
use path::PathField;
use record::RecordForm;
pub(super) use recording::Recording;
pub(super) use search::Search;

use super::kit::icons::Icon;
use super::kit::theme::BAD;
use super::kit::widgets::{self, muted};
use super::{Intent, Viewer};
use crate::Error;

pub(super) enum Dialog {
    Help(help::Page),
    Gallery(Gallery),
    Levels(super::game::Map),
    Open(PathField),
    Algorithm(PathField),
    SaveAs { field: PathField, next: Option<Intent>, failure: Option<Error> },
    Unsaved(Option<Intent>),
    Record(RecordForm),
}

impl Dialog {
    pub(super) fn help() -> Self {
        Self::Help(help::Page::Keys)
    }

    pub(super) fn gallery(viewer: &Viewer) -> Self {
        Self::Gallery(Gallery::new(&viewer.catalogue))
    }

    pub(super) fn open(viewer: &Viewer) -> Self {
        Self::Open(PathField::new(&folder(viewer), false))
    }

    pub(super) fn algorithm(viewer: &Viewer) -> Self {
        Self::Algorithm(PathField::new(&folder(viewer), false))
    }

    /// `next` is carried out once it is saved.
    pub(super) fn save_as(viewer: &Viewer, next: Option<Intent>) -> Self {
        let suggestion = viewer.document.file.clone().unwrap_or_else(|| suggest(viewer, "toml"));
        Self::SaveAs { field: PathField::new(&suggestion, true), next, failure: None }
    }

    pub(super) fn record(viewer: &Viewer) -> Self {
        Self::Record(RecordForm::new(viewer))
    }

    /// Whether the desktop's own file dialog is open.
    pub(super) fn is_waiting(&self) -> bool {
        match self {
            Self::Open(field)
            | Self::Algorithm(field)
            | Self::SaveAs { field, .. }
            | Self::Record(RecordForm { field, .. }) => field.is_waiting(),
            _ => false,
        }
    }
}

fn folder(viewer: &Viewer) -> PathBuf {
    viewer.document.file.as_deref().and_then(Path::parent).map(|folder| folder.join("")).unwrap_or_default()
}

/// A file named after the algorithm.
fn suggest(viewer: &Viewer, extension: &str) -> PathBuf {
    let name = viewer.clock.setup().about().name.replace(|sign: char| !sign.is_alphanumeric(), "-");
    folder(viewer).join(format!("{name}-run.{extension}"))
}

pub(super) fn show(ui: &Ui, viewer: &mut Viewer) {
    let Some(mut dialog) = viewer.dialog.take() else { return };
    let stays = match &mut dialog {
        Dialog::Help(page) => help::show(ui, page),
        Dialog::Levels(map) => map.show(ui, viewer),
        Dialog::Gallery(gallery) => gallery.show(ui, viewer),
        Dialog::Record(form) => form.show(ui, viewer),
        Dialog::Unsaved(intent) => unsaved(ui, viewer, intent),
        Dialog::Open(field) => choose_file(
            ui,
            field,
            ["Open a scenario", "A scenario, a trace, or a table of points.", "Open"],
            None,
            |path| {
                viewer.open_file(path);
                true
            },
        ),
        Dialog::Algorithm(field) => {
            let words = [
                "Open an algorithm",
                "A rule table (.toml) or a script (.rhai). It is read again whenever you save it.",
                "Open",
            ];
            choose_file(ui, field, words, None, |path| {
                viewer.document.edit(|scenario| scenario.set_algorithm(&path.to_string_lossy()));
                true
            })
        }
        Dialog::SaveAs { field, next, failure } => {
            choose_file(ui, field, ["Save the scenario", "As .toml or .json.", "Save"], failure.clone(), |path| {
                *failure = viewer.save_to(&path, next).err();
                failure.is_none()
            })
        }
    };
    if stays && viewer.dialog.is_none() {
        viewer.dialog = Some(dialog);
    }
}

/// It closes once `take` has accepted a path.
fn choose_file(
    ui: &Ui,
    field: &mut PathField,
    [title, hint, verb]: [&str; 3],
    failure: Option<Error>,
    take: impl FnOnce(PathBuf) -> bool,
) -> bool {
    widgets::dialog(ui, title, 500.0, |ui| {
        ui.label(muted(hint));
        let entered = field.line(ui) | field.list(ui);
        if let Some(error) = failure {
            widgets::remark(ui, Icon::Warning, BAD, error.to_string());
        }
        if field.confirm(ui, verb, entered).is_some_and(take) {
            ui.close();
        }
    })
}

/// Asks before `intent` loses edits, or a video in the making.
fn unsaved(ui: &Ui, viewer: &mut Viewer, intent: &mut Option<Intent>) -> bool {
    let has_edits = viewer.document.is_unsaved();
    widgets::dialog(ui, if has_edits { "Save your changes?" } else { "Quit now?" }, 380.0, |ui| {
        if has_edits {
            ui.label(muted(format!("“{}” has changes that are not saved.", viewer.document.title())));
        }
        if viewer.recording.is_some() && matches!(intent, Some(Intent::Quit)) {
            ui.label(muted("A video is still being made, and would be given up."));
        }
        widgets::footer(ui, |ui| {
            let save = has_edits && widgets::primary(ui, "Save").clicked();
            let cancel = widgets::button(ui, "Cancel").clicked();
            let discard = widgets::button(ui, if has_edits { "Discard" } else { "Quit" }).clicked();
            if save {
                viewer.save(intent.take());
            } else if let Some(intent) = intent.take_if(|_| discard) {
                viewer.carry_out(intent);
            }
            if save || cancel || discard {
                ui.close();
            }
        });
    })
}
