//! Chooses a file inside the window: by typing, from a list, or through the desktop's dialog where there is one.
//!
//! In a browser it only asks for the name of a download.

use std::path::{MAIN_SEPARATOR, Path, PathBuf, absolute, is_separator};

use bevy::prelude::*;
use bevy::tasks::futures::check_ready;
use bevy::tasks::{IoTaskPool, Task};
use bevy_egui::egui::{Button, Key, ScrollArea, TextEdit, Ui, vec2};

use crate::Error;
use crate::files::IN_BROWSER;
use crate::viewer::kit::icons::Icon;
use crate::viewer::kit::names::Nameable;
use crate::viewer::kit::theme::{self, BAD, WARN};
use crate::viewer::kit::widgets::{self, muted};

const ENTRIES_LISTED: usize = 2000;

/// Part of a dialog's entity.
#[derive(Component)]
pub(crate) struct PathField {
    text: String,
    /// Whether the file is to be written.
    writes: bool,
    /// The folder that was listed last, and its entries; those of folders end in a separator.
    listing: Option<(PathBuf, Vec<String>)>,
    desktop: Option<Task<Option<PathBuf>>>,
    /// Whether that has ended with no file. A desktop without a dialog answers just as a user who cancels.
    came_back_empty: bool,
    focused: bool,
    /// The existing file that the user has been warned of.
    warned: Option<PathBuf>,
}

impl PathField {
    pub(crate) fn new(suggestion: &Path, writes: bool) -> Self {
        Self {
            text: suggestion.display().to_string(),
            writes,
            listing: None,
            desktop: None,
            came_back_empty: false,
            focused: false,
            warned: None,
        }
    }

    /// Whether the desktop's own file dialog is open.
    pub(crate) fn is_waiting(&self) -> bool {
        self.desktop.is_some()
    }

    fn path(&self) -> PathBuf {
        let text = self.text.trim();
        let in_home = || Some(std::env::home_dir()?.join(text.strip_prefix('~')?.strip_prefix(is_separator)?));
        in_home().unwrap_or_else(|| text.into())
    }

    fn folder(&self) -> PathBuf {
        let path = self.path();
        if self.text.ends_with(is_separator) { path } else { path.parent().map(Path::to_owned).unwrap_or_default() }
    }

    /// The line to type in. Returns whether Enter was pressed in it.
    pub(crate) fn line(&mut self, ui: &mut Ui) -> bool {
        if let Some(chosen) = self.desktop.as_mut().and_then(check_ready) {
            self.desktop = None;
            self.came_back_empty = chosen.is_none();
            if let Some(path) = chosen {
                self.text = path.display().to_string();
            }
        }
        let row = ui.horizontal(|ui| {
            let edit = TextEdit::singleline(&mut self.text)
                .hint_text(if IN_BROWSER { "Type a name" } else { "Type a path" })
                .margin(vec2(6.0, 4.0));
            let beside = if IN_BROWSER { 0.0 } else { 92.0 };
            let line = ui.add(edit.desired_width(ui.available_width() - beside)).named("path");
            if !ui.is_sizing_pass() && !std::mem::replace(&mut self.focused, true) {
                line.request_focus();
            }
            #[cfg(not(target_family = "wasm"))]
            self.offer_browsing(ui);
            line.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter))
        });
        if self.desktop.is_some() {
            ui.label(muted("Waiting for the desktop's file dialog…"));
        } else if self.came_back_empty {
            let text = "No file was chosen. If no dialog appeared, this desktop has none: type the path here.";
            widgets::remark(ui, Icon::Warning, WARN, text).named("no file dialog");
        }
        row.inner
    }

    #[cfg(not(target_family = "wasm"))]
    fn offer_browsing(&mut self, ui: &mut Ui) {
        let browse = widgets::button_if(ui, self.desktop.is_none(), "Browse…");
        if browse.on_hover_text("Use the desktop's file dialog, if it has one").clicked() {
            self.desktop = Some(IoTaskPool::get().spawn(ask_desktop(whole(&self.folder()), self.writes)));
        }
    }

    /// The folder's entries, to click through. Returns whether a file was double-clicked.
    fn list(&mut self, ui: &mut Ui) -> bool {
        let folder = self.folder();
        self.listing.take_if(|(listed, _)| *listed != folder);
        let (_, entries) = self.listing.get_or_insert_with(|| (folder.clone(), entries(&folder)));
        let mut chosen = false;
        theme::bar(4, 4).fill(theme::WELL).corner_radius(6).show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            let area = ScrollArea::vertical().auto_shrink(false).max_height(192.0).min_scrolled_height(192.0);
            area.show_rows(ui, 24.0, entries.len(), |ui, rows| {
                for name in &entries[rows] {
                    let is_folder = name.ends_with(MAIN_SEPARATOR);
                    let entry =
                        ui.add(Button::selectable(false, if is_folder { muted(name) } else { name.into() }).truncate());
                    if entry.clicked() {
                        self.text = entered(&folder, name);
                    }
                    chosen |= entry.double_clicked() && !is_folder;
                }
            });
        });
        chosen
    }

    /// A whole dialog for choosing a file. It closes once `take` has accepted a path, and returns whether it stays.
    pub(crate) fn dialog(
        &mut self,
        ui: &Ui,
        [title, hint, verb]: [&str; 3],
        failure: Option<&Error>,
        take: impl FnOnce(PathBuf) -> bool,
    ) -> bool {
        widgets::dialog(ui, title, 500.0, |ui| {
            ui.label(muted(hint));
            let entered = self.line(ui) | (!IN_BROWSER && self.list(ui));
            if let Some(error) = failure {
                widgets::remark(ui, Icon::Warning, BAD, error.to_string());
            }
            if self.confirm(ui, verb, entered).is_some_and(take) {
                ui.close();
            }
        })
    }

    /// The buttons. Returns the path once the user has confirmed it: twice, if that replaces a file.
    pub(crate) fn confirm(&mut self, ui: &mut Ui, verb: &str, mut entered: bool) -> Option<PathBuf> {
        let path = self.path();
        let warned = self.warned.as_ref() == Some(&path);
        if warned {
            widgets::remark(ui, Icon::Warning, WARN, "That file exists. Replace it?");
        }
        widgets::footer(ui, |ui| {
            entered |= widgets::primary(ui, if warned { "Replace" } else { verb }).clicked();
            if widgets::button(ui, "Cancel").clicked() {
                ui.close();
            }
        });
        if !entered || path.as_os_str().is_empty() {
            return None;
        }
        self.focused = false;
        if path.is_dir() {
            self.text = path.join("").display().to_string();
            return None;
        }
        if self.writes && !warned && path.exists() {
            self.warned = Some(path);
            return None;
        }
        Some(path)
    }
}

#[cfg(not(target_family = "wasm"))]
async fn ask_desktop(folder: PathBuf, writes: bool) -> Option<PathBuf> {
    let dialog = rfd::AsyncFileDialog::new().set_directory(folder);
    let file = if writes { dialog.save_file().await } else { dialog.pick_file().await };
    file.map(PathBuf::from)
}

/// Not canonical, which on Windows is a form that nobody types and its dialogs refuse.
fn whole(folder: &Path) -> PathBuf {
    absolute(Path::new(".").join(folder)).unwrap_or_else(|_| folder.to_owned())
}

/// The text for the entry `name` of `folder`.
fn entered(folder: &Path, name: &str) -> String {
    let whole = whole(folder);
    let goes_up = Path::new(name) == Path::new("..") && !whole.ends_with("..");
    let path = if goes_up { whole.parent().unwrap_or(&whole).join("") } else { folder.join(name) };
    path.display().to_string()
}

/// Folders first, and nothing hidden.
fn entries(folder: &Path) -> Vec<String> {
    let found = whole(folder).read_dir().into_iter().flatten().flatten().take(ENTRIES_LISTED);
    let named = found.filter_map(|entry| Some((!entry.path().is_dir(), entry.file_name().into_string().ok()?)));
    let mut all: Vec<_> = named.filter(|(_, name)| !name.starts_with('.')).chain([(false, "..".to_owned())]).collect();
    all.sort();
    all.into_iter().map(|(is_file, name)| if is_file { name } else { format!("{name}{MAIN_SEPARATOR}") }).collect()
}

#[test]
fn clicking_through_folders_leads_down_and_up_again() {
    let root = tempfile::tempdir().unwrap();
    std::fs::create_dir(root.path().join("runs")).unwrap();
    let field = |text: &str| PathField::new(Path::new(text), false);
    let inside = field(&entered(root.path(), &entries(root.path())[1])).folder();
    assert_eq!(inside, root.path().join("runs"));
    assert_eq!(field(&entered(&inside, &entries(&inside)[0])).folder(), root.path());
}
