//! Edits the text of a script or a rule table beside the stage, which plays it after each pause in the typing.
//!
//! The text is the scenario's `algorithm_text`, so it is saved, undone and linked to with the scenario.

mod code;

use std::path::{Path, PathBuf};
use std::time::Duration;

use bevy::prelude::*;
use bevy_egui::egui::{Align, Key, Layout, Panel, Ui};
use web_time::Instant;

use super::document::Document;
use super::files::OfferFile;
use super::kit::icons::Icon;
use super::kit::theme::{self, GOOD};
use super::kit::widgets::{self, muted, strong};
use super::loading::Loading;
use super::notices::Notice;
use super::panes::Focused;
use super::shell::{Activity, AddKey, AddProbe, AddUi, KeepAwake, Mode, Shortcut, Slot, ViewerSystems};
use crate::plugin::HostedRun;
use crate::{Error, Result};

/// The stage gets the text once the user has not typed for this long.
const PAUSE: Duration = Duration::from_millis(600);
/// The editor leaves this width, which the rows above and below the stage need.
const LEAST_STAGE: f32 = 296.0;
const FIRST_NAME: &str = "my-rule.rhai";
const FIRST_TEXT: &str = include_str!("../../../assets/scripts/beacon.rhai");

pub(super) fn plugin(app: &mut App) {
    app.add_ui(Slot::FileMenu.at(12).during(Mode::WATCHING), offer_editor)
        .add_key(Shortcut::plain(Key::W).during(Mode::WATCHING), open_editor)
        .add_ui(Slot::Panels.at(25).during(Mode::WATCHING), show_editor)
        .add_systems(Update, exchange_text.in_set(ViewerSystems::Act))
        .keep_awake(Activity::Waiting, |editor: Option<Res<ScriptEditor>>| editor.is_some_and(|it| it.typed.is_some()))
        .add_probe("error_line", |If(editor): If<Res<ScriptEditor>>| editor.error_line);
}

/// It exists while the editor is open.
#[derive(Resource)]
struct ScriptEditor {
    text: String,
    /// When the text was last changed, if the document does not have it yet.
    typed: Option<Instant>,
    error_line: Option<usize>,
    closing: bool,
}

fn offer_editor(InMut(ui): InMut<Ui>, mut commands: Commands) {
    if widgets::menu_item(ui, true, "Write a rule", "W") {
        commands.run_system_cached(open_editor);
    }
}

fn open_editor(mut commands: Commands, mut document: ResMut<Document>, mut notices: MessageWriter<Notice>) {
    match text_to_edit(&mut document) {
        Ok(text) => commands.insert_resource(ScriptEditor { text, typed: None, error_line: None, closing: false }),
        Err(error) => _ = notices.write(Notice::Problem(error)),
    }
}

/// A built-in algorithm has no text, and gives way to a first script. A user's file is copied, and never changed.
fn text_to_edit(document: &mut Document) -> Result<String> {
    let mut scenario = document.scenario().clone();
    scenario.embed_algorithm()?;
    if scenario.algorithm_text.is_none() {
        scenario.set_algorithm(FIRST_NAME);
        scenario.algorithm_text = Some(FIRST_TEXT.to_owned());
    }
    let text = scenario.algorithm_text.clone().unwrap_or_default();
    document.edit(|old| *old = scenario);
    Ok(text)
}

/// Gives the document what was typed, or else follows the document through an undo or another choice of algorithm.
fn exchange_text(mut commands: Commands, If(mut editor): If<ResMut<ScriptEditor>>, mut document: ResMut<Document>) {
    let Some(text) = &document.scenario().algorithm_text else {
        return commands.remove_resource::<ScriptEditor>();
    };
    match editor.typed {
        Some(typed) if editor.closing || typed.elapsed() >= PAUSE => {
            editor.typed = None;
            document.edit(|scenario| scenario.algorithm_text = Some(editor.text.clone()));
        }
        None if editor.text != *text => editor.text.clone_from(text),
        _ => {}
    }
    if editor.closing {
        commands.remove_resource::<ScriptEditor>();
    }
}

fn show_editor(
    InMut(ui): InMut<Ui>,
    If(mut editor): If<ResMut<ScriptEditor>>,
    document: Res<Document>,
    loading: Res<Loading>,
    run: Focused<&HostedRun>,
    mut offers: MessageWriter<OfferFile>,
) {
    let name = document.scenario().algorithm.as_deref().map(Path::new).and_then(Path::file_name).unwrap_or_default();
    let error = loading.failure().or(run.playback.failure());
    let line = error.and_then(Error::line);
    let is_new = std::mem::replace(&mut editor.error_line, line) != line;
    let most = (ui.available_width() - LEAST_STAGE).max(200.0);
    let usual = (ui.available_width() / 2.0).min(480.0);
    let panel = Panel::left("script").frame(theme::bar(10, 6)).resizable(true);
    panel.default_size(usual).size_range(200.0..=most).show(ui, |ui| {
        ui.horizontal(|ui| {
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                editor.closing |=
                    widgets::icon_button(ui, Icon::Cross, "close the editor", "Close the editor").clicked();
                if widgets::button(ui, "Save as a file")
                    .on_hover_text("Every command takes it as --algorithm")
                    .clicked()
                {
                    let suggestion: PathBuf = document.folder().join(name);
                    offers.write(OfferFile {
                        title: "Save the rule",
                        suggestion,
                        bytes: editor.text.as_bytes().into(),
                    });
                }
                let title = bevy_egui::egui::Label::new(strong(name.to_string_lossy(), 14.0)).truncate();
                ui.with_layout(Layout::left_to_right(Align::Center), |ui| ui.add(title));
            });
        });
        Panel::bottom("script status").frame(theme::bar(0, 6)).show(ui, |ui| match error {
            _ if editor.typed.is_some() => _ = ui.label(muted("It runs when you stop typing.")),
            Some(error) => widgets::explain(ui, error),
            None => _ = widgets::remark(ui, Icon::Tick, GOOD, "The stage is playing this rule."),
        });
        if code::edit(ui, &mut editor.text, line, is_new) {
            editor.typed = Some(Instant::now());
        }
    });
}
