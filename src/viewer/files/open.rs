//! Opens a scenario, a trace or a table; or takes a file that is an algorithm as the algorithm.

use std::path::{Path, PathBuf};

use bevy::prelude::*;
use bevy_egui::egui::{Key, Ui};

use super::PathField;
use crate::files::{self, IN_BROWSER};
use crate::viewer::document::Document;
use crate::viewer::intent::{Intend, Intent};
use crate::viewer::job::Job;
use crate::viewer::kit::widgets;
use crate::viewer::loading::Reading;
use crate::viewer::notices::Notice;
use crate::viewer::shell::{AddDialog, AddKey, AddUi, Shortcut, Slot, ViewerSystems, open_dialog};
use crate::{Catalogue, Result, Scenario, scenario};

pub(super) fn plugin(app: &mut App) {
    app.add_message::<ChooseFile>()
        .add_message::<OpenFile>()
        .add_key_message(Shortcut::command(Key::O), ChooseFile::Scenario)
        .add_ui(Slot::FileMenu.at(10), offer_opening)
        .add_dialog(show_chooser)
        .add_systems(Update, (hear_drops, take_opened).in_set(ViewerSystems::Input))
        .add_systems(Update, (open_chooser.run_if(|| !IN_BROWSER), read_files).in_set(ViewerSystems::Act));
}

/// Asks the user for a file of this kind. It also marks the dialog that does so.
#[derive(Message, Component, Clone, Copy)]
pub(crate) enum ChooseFile {
    Scenario,
    Algorithm,
}

#[derive(Message)]
pub(crate) struct OpenFile(pub(crate) PathBuf);

#[derive(Component)]
#[require(Reading)]
struct FileJob(Job<OpenedFile>);

/// What a user's file turns out to be.
enum OpenedFile {
    Scenario(Box<Scenario>),
    Algorithm(String),
}

impl OpenedFile {
    fn read(path: &Path, catalogue: &Catalogue) -> Result<Self> {
        let error = match Scenario::open(path) {
            // A file that cannot run must not replace the document.
            Ok(mut scenario) => {
                scenario.resolve(catalogue)?;
                keep_rule_in_page(&mut scenario);
                return Ok(Self::Scenario(Box::new(scenario)));
            }
            Err(error) => error,
        };
        let name = path.to_string_lossy().into_owned();
        let user = Scenario { algorithm: Some(name.clone()), ..Scenario::default() };
        // An algorithm with a mistake is taken too: the mistake is then named, and mending it shows at once.
        let has_rules = |text: String| scenario::is_rule_table(&text);
        let is_algorithm = match files::extension(path).as_str() {
            "rhai" => files::is_file(path),
            "toml" => user.find_algorithm(catalogue).is_ok() || crate::input::read_text(path).is_ok_and(has_rules),
            _ => false,
        };
        if is_algorithm { Ok(Self::Algorithm(name)) } else { Err(error) }
    }
}

/// A page cannot watch a file, and what it saves must stand alone. So there the scenario holds its rule's text.
fn keep_rule_in_page(scenario: &mut Scenario) {
    if IN_BROWSER {
        // If it cannot be read, setting up the run says so.
        scenario.embed_algorithm().ok();
    }
}

fn offer_opening(InMut(ui): InMut<Ui>, mut choose_file: MessageWriter<ChooseFile>) {
    if widgets::menu_item(ui, true, "Open…", "Ctrl+O") {
        choose_file.write(ChooseFile::Scenario);
    }
    if widgets::menu_item(ui, true, "Open an algorithm…", "") {
        choose_file.write(ChooseFile::Algorithm);
    }
}

fn open_chooser(mut commands: Commands, mut asked: MessageReader<ChooseFile>, document: Res<Document>) {
    for &kind in asked.read() {
        commands.queue(open_dialog((kind, PathField::new(&document.folder(), false))));
    }
}

fn show_chooser(
    InMut(ui): InMut<Ui>,
    dialog: Single<(&ChooseFile, &mut PathField)>,
    mut document: ResMut<Document>,
    mut open: MessageWriter<OpenFile>,
) -> bool {
    let (kind, mut path_field) = dialog.into_inner();
    let words = match kind {
        ChooseFile::Scenario => ["Open a scenario", "A scenario, a trace, or a table of points.", "Open"],
        ChooseFile::Algorithm => [
            "Open an algorithm",
            "A rule table (.toml) or a script (.rhai). It is read again whenever you save it.",
            "Open",
        ],
    };
    path_field.dialog(ui, words, None, |path| {
        match kind {
            ChooseFile::Scenario => _ = open.write(OpenFile(path)),
            ChooseFile::Algorithm => document.edit(|scenario| scenario.set_algorithm(&path.to_string_lossy())),
        }
        true
    })
}

fn hear_drops(mut drops: MessageReader<FileDragAndDrop>, mut open: MessageWriter<OpenFile>) {
    for dropped in drops.read() {
        if let FileDragAndDrop::DroppedFile { path_buf, .. } = dropped {
            open.write(OpenFile(path_buf.clone()));
        }
    }
}

/// Of several files, only the last still matters.
fn read_files(
    mut commands: Commands,
    mut asked: MessageReader<OpenFile>,
    earlier: Query<Entity, With<FileJob>>,
    catalogue: Res<Catalogue>,
) {
    let Some(OpenFile(path)) = asked.read().last() else { return };
    earlier.iter().for_each(|entity| commands.entity(entity).despawn());
    let (path, catalogue) = (path.clone(), catalogue.clone());
    commands.spawn(FileJob(Job::once(move || OpenedFile::read(&path, &catalogue))));
}

fn take_opened(
    mut commands: Commands,
    reading: Single<(Entity, &FileJob)>,
    mut document: ResMut<Document>,
    mut intents: MessageWriter<Intend>,
    mut notices: MessageWriter<Notice>,
) {
    let (entity, FileJob(job)) = *reading;
    let Some(result) = job.poll() else { return };
    commands.entity(entity).despawn();
    match result {
        Ok(OpenedFile::Scenario(scenario)) => _ = intents.write(Intend(Intent::Open(scenario))),
        Ok(OpenedFile::Algorithm(file)) => document.edit(|scenario| {
            scenario.set_algorithm(&file);
            keep_rule_in_page(scenario);
        }),
        Err(error) => _ = notices.write(Notice::Problem(error)),
    }
}
