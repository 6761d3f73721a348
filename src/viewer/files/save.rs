//! Saves the document, and copies it as a command.

use std::path::Path;

use bevy::prelude::*;
use bevy_egui::egui::{Key, Ui};

use super::{PathField, saved};
use crate::plugin::HostedRun;
use crate::scenario::presentation::Presentation;
use crate::viewer::document::Document;
use crate::viewer::intent::{Intent, Proceed, SaveFirst};
use crate::viewer::kit::widgets;
use crate::viewer::notices::Notice;
use crate::viewer::panes::Focused;
use crate::viewer::shell::{AddDialog, AddKey, AddUi, Gui, Mode, Shortcut, Slot, ViewerSystems, open_dialog};
use crate::{Error, Result, Scenario};

pub(super) fn plugin(app: &mut App) {
    app.add_message::<Save>()
        .add_key_message(Shortcut::command(Key::S), Save::InPlace)
        .add_key_message(Shortcut::command(Key::S).shifted(), Save::As)
        .add_ui(Slot::FileMenu.at(15), offer_saving)
        .add_dialog(show_save_as)
        .add_systems(Update, save.in_set(ViewerSystems::Confirm))
        .add_systems(Update, copy_command.in_set(ViewerSystems::Act));
}

#[derive(Message, Clone, Copy)]
pub(crate) enum Save {
    /// Where it was last saved; or else it asks where.
    InPlace,
    As,
}

/// The dialog that asks where.
#[derive(Component)]
struct SaveAs {
    /// What is to proceed once it is saved.
    next: Option<Intent>,
    failure: Option<Error>,
}

fn offer_saving(InMut(ui): InMut<Ui>, mut saves: MessageWriter<Save>, mut proceed: MessageWriter<Proceed>) {
    if widgets::menu_item(ui, true, "Save", "Ctrl+S") {
        saves.write(Save::InPlace);
    }
    if widgets::menu_item(ui, true, "Save as…", "Ctrl+Shift+S") {
        saves.write(Save::As);
    }
    if widgets::menu_item(ui, true, "Copy as command", "") {
        proceed.write(Proceed(Intent::CopyCommand));
    }
}

fn ask_where(commands: &mut Commands, document: &Document, run: &HostedRun, next: Option<Intent>) {
    let suggestion = match document.path() {
        Some(path) if Scenario::encoder(path).is_ok() => path.to_owned(),
        Some(table_or_trace) => table_or_trace.with_extension("toml"),
        None => document.suggest(run.about(), "toml"),
    };
    commands.queue(open_dialog((SaveAs { next, failure: None }, PathField::new(&suggestion, true))));
}

/// Once it is saved, tells so and lets `next` proceed.
fn save_to(commands: &mut Commands, document: &mut Document, path: &Path, next: Option<Intent>) -> Result<()> {
    document.save(path)?;
    commands.write_message(saved(path));
    if let Some(intent) = next {
        commands.write_message(Proceed(intent));
    }
    Ok(())
}

fn save(
    mut commands: Commands,
    mut saves: MessageReader<Save>,
    mut saves_first: MessageReader<SaveFirst>,
    mut document: ResMut<Document>,
    run: Focused<&HostedRun>,
) {
    let before_intents = saves_first.read().map(|SaveFirst(intent)| (Save::InPlace, Some(intent.clone())));
    for (how, next) in saves.read().map(|&how| (how, None)).chain(before_intents) {
        if let (Save::InPlace, Some(path)) = (how, document.file.clone()) {
            let result = save_to(&mut commands, &mut document, &path, next);
            commands.write_message(result.map_or_else(Notice::Problem, |()| Notice::Solved));
        } else {
            ask_where(&mut commands, &document, &run, next);
        }
    }
}

fn show_save_as(
    InMut(ui): InMut<Ui>,
    mut commands: Commands,
    dialog: Single<(&mut SaveAs, &mut PathField)>,
    mut document: ResMut<Document>,
) -> bool {
    let (mut save_as, mut path_field) = dialog.into_inner();
    let failure = save_as.failure.clone();
    path_field.dialog(ui, ["Save the scenario", "As .toml or .json.", "Save"], failure.as_ref(), |path| {
        save_as.failure = save_to(&mut commands, &mut document, &path, save_as.next.clone()).err();
        save_as.failure.is_none()
    })
}

fn copy_command(
    mut commands: Commands,
    mut proceed: MessageReader<Proceed>,
    document: Res<Document>,
    run: Focused<&HostedRun>,
    mode: Res<State<Mode>>,
    gui: Res<Gui>,
) {
    for _ in proceed.read().filter(|Proceed(intent)| matches!(intent, Intent::CopyCommand)) {
        let said = if let Some(command) = command_line(document.scenario(), **mode) {
            gui.copy_text(command.clone());
            format!("Copied: {command}")
        } else {
            ask_where(&mut commands, &document, &run, Some(Intent::CopyCommand));
            "Flags cannot say all of this. Save it, and the command will name the file.".to_owned()
        };
        commands.write_message(Notice::Done(said));
    }
}

fn command_line(scenario: &Scenario, mode: Mode) -> Option<String> {
    let shown = &scenario.video;
    let variants: Vec<String> = shown.variants.iter().map(ToString::to_string).collect();
    let lists = [("--schedulers", &shown.schedulers), ("--algorithms", &shown.algorithms), ("--variants", &variants)];
    let given = lists.into_iter().filter(|(_, list)| !list.is_empty());
    let mut flags: Vec<String> = given.flat_map(|(flag, list)| [flag.to_owned(), list.join(",")]).collect();
    if mode == Mode::Compare && shown.align != Presentation::default().align {
        flags.extend(["--align".to_owned(), shown.align.to_string()]);
    }
    let flags = shlex::try_join(flags.iter().map(String::as_str)).unwrap_or_default();
    let command = scenario.command(if mode == Mode::Compare { "compare" } else { "play" })?;
    Some(format!("{command} {flags}").trim_end().to_owned())
}
