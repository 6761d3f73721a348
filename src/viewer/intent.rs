//! What could lose unsaved work: opening something else, and quitting. The user is asked first.

use bevy::prelude::*;
use bevy::window::WindowCloseRequested;
use bevy_egui::egui::{Key, Ui};

use super::clock::Clock;
use super::document::Document;
use super::kit::widgets::{self, muted};
use super::notices::Notice;
use super::shell::{Activity, AddDialog, AddKey, AddUi, Mode, Shortcut, Slot, ViewerSystems, open_dialog};
use crate::Scenario;
use crate::game::Level;

pub(super) fn plugin(app: &mut App) {
    app.add_message::<Intend>()
        .add_message::<Proceed>()
        .add_message::<SaveFirst>()
        .add_dialog(show_question)
        .add_systems(Update, hear_close.in_set(ViewerSystems::Input))
        .add_systems(Update, ask_or_proceed.in_set(ViewerSystems::Confirm))
        .add_systems(Update, (open_scenario, quit).in_set(ViewerSystems::Act));
    if !crate::files::IN_BROWSER {
        app.add_key_message(Shortcut::command(Key::Q), Intend(Intent::Quit))
            .add_key_message(Shortcut::command(Key::W), Intend(Intent::Quit))
            .add_ui(Slot::FileMenu.at(90), offer_quit);
    }
}

/// What the user wants that may have to wait for a save.
#[derive(Clone)]
pub(crate) enum Intent {
    Open(Box<Scenario>),
    Level(&'static Level),
    /// The level that was left for another mode.
    BackToLevel,
    /// The rule editor: as it was left, or outside the campaign.
    Design {
        is_free: bool,
    },
    CopyCommand,
    Quit,
}

/// Asks for it. It becomes a [`Proceed`] if nothing would be lost, or once the user has saved or agreed.
#[derive(Message, Clone)]
pub(crate) struct Intend(pub(crate) Intent);

/// It is to be done now, by the feature that it belongs to.
#[derive(Message)]
pub(crate) struct Proceed(pub(crate) Intent);

/// The document is to be saved, and then this is to proceed.
#[derive(Message)]
pub(crate) struct SaveFirst(pub(crate) Intent);

/// Marks work that quitting would give up, with a sentence that says so.
#[derive(Component)]
pub(crate) struct LostOnQuit(pub(crate) &'static str);

#[derive(Component)]
struct Question(Intent);

fn offer_quit(InMut(ui): InMut<Ui>, mut intents: MessageWriter<Intend>) {
    if widgets::menu_item(ui, true, "Quit", "Ctrl+Q") {
        intents.write(Intend(Intent::Quit));
    }
}

fn hear_close(mut closes: MessageReader<WindowCloseRequested>, mut intents: MessageWriter<Intend>) {
    if closes.read().count() > 0 {
        intents.write(Intend(Intent::Quit));
    }
}

fn ask_or_proceed(
    mut commands: Commands,
    mut intents: MessageReader<Intend>,
    document: Res<Document>,
    unfinished: Query<(), With<LostOnQuit>>,
    mut proceed: MessageWriter<Proceed>,
    mut activity: ResMut<Activity>,
) {
    for Intend(intent) in intents.read().cloned() {
        activity.raise(Activity::Moving);
        let asks = match intent {
            Intent::Quit => document.is_unsaved() || !unfinished.is_empty(),
            _ => document.is_precious(),
        };
        if asks {
            commands.queue(open_dialog(Question(intent)));
        } else {
            proceed.write(Proceed(intent));
        }
    }
}

fn show_question(
    InMut(ui): InMut<Ui>,
    question: Single<&Question>,
    document: Res<Document>,
    unfinished: Query<&LostOnQuit>,
    mut save_first: MessageWriter<SaveFirst>,
    mut proceed: MessageWriter<Proceed>,
) -> bool {
    let has_edits = document.is_unsaved();
    widgets::dialog(ui, if has_edits { "Save your changes?" } else { "Quit now?" }, 380.0, |ui| {
        if has_edits {
            ui.label(muted(format!("“{}” has changes that are not saved.", document.title())));
        }
        if matches!(question.0, Intent::Quit) {
            unfinished.iter().for_each(|work| drop(ui.label(muted(work.0))));
        }
        widgets::footer(ui, |ui| {
            let save = has_edits && widgets::primary(ui, "Save").clicked();
            let cancel = widgets::button(ui, "Cancel").clicked();
            let discard = widgets::button(ui, if has_edits { "Discard" } else { "Quit" }).clicked();
            if save {
                save_first.write(SaveFirst(question.0.clone()));
            } else if discard {
                proceed.write(Proceed(question.0.clone()));
            }
            if save || cancel || discard {
                ui.close();
            }
        });
    })
}

/// Replaces the document, and plays it.
fn open_scenario(
    mut proceed: MessageReader<Proceed>,
    mut document: ResMut<Document>,
    mut next: ResMut<NextState<Mode>>,
    mut clock: ResMut<Clock>,
    mut notices: MessageWriter<Notice>,
) {
    for Proceed(intent) in proceed.read() {
        let Intent::Open(scenario) = intent else { continue };
        if !scenario.notes().is_empty() {
            notices.write(Notice::Done(scenario.notes().join(" ")));
        }
        NextState::set_if_neq(&mut next, Mode::of(scenario));
        document.open(Scenario::clone(scenario));
        clock.play(true);
    }
}

fn quit(mut proceed: MessageReader<Proceed>, mut exit: MessageWriter<AppExit>) {
    if proceed.read().any(|Proceed(intent)| matches!(intent, Intent::Quit)) {
        exit.write(AppExit::Success);
    }
}
