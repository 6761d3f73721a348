//! Opens the editor, does what its player asks, and puts the result on the stage.

use bevy::prelude::*;
use bevy_egui::egui::Key;

use super::Designer;
use super::designer::Finding;
use crate::Catalogue;
use crate::stage::Pane;
use crate::viewer::clock::Clock;
use crate::viewer::document::Document;
use crate::viewer::files::OfferFile;
use crate::viewer::game::victory::Victory;
use crate::viewer::intent::{Intend, Intent, Proceed};
use crate::viewer::job::Job;
use crate::viewer::layout::WindowLayout;
use crate::viewer::loading::Loading;
use crate::viewer::panes::Focused;
use crate::viewer::shell::{Activity, AddKey, FrameSeconds, Gui, KeepAwake, Mode, Shortcut, SwitchMode, ViewerSystems};

pub(super) fn plugin(app: &mut App) {
    let work = (obey_player, stage_finding).chain().after(ViewerSystems::ChangeMode).before(ViewerSystems::Load);
    let decorate = decorate_pane.after(ViewerSystems::Prepare).before(ViewerSystems::Compose);
    let is_searching = |designer: Option<Res<Designer>>| designer.is_some_and(|designer| designer.search.is_some());
    app.add_message::<DesignAction>()
        .add_systems(Update, (ask_for_editor, open_editor).in_set(ViewerSystems::Act))
        .add_systems(Update, (work, decorate).run_if(in_state(Mode::Design)))
        .add_systems(OnExit(Mode::Design), |mut designer: ResMut<Designer>| designer.search = None)
        .keep_awake(Activity::Waiting, is_searching);
    for (shortcut, action) in [
        (Shortcut::plain(Key::Enter), DesignAction::Attack),
        (Shortcut::plain(Key::H), DesignAction::Hint),
        (Shortcut::plain(Key::Backspace), DesignAction::Undo),
        (Shortcut::command(Key::Z), DesignAction::Undo),
        (Shortcut::command(Key::S), DesignAction::Save),
    ] {
        app.add_key_message(shortcut.during(&[Mode::Design]), action);
    }
}

#[derive(Message, Clone, Copy)]
pub(super) enum DesignAction {
    Attack,
    StopAttack,
    TryOnce,
    /// Says that no rule can win.
    Claim,
    Hint,
    Undo,
    Save,
}

fn ask_for_editor(
    mut switches: MessageReader<SwitchMode>,
    mode: Res<State<Mode>>,
    mut intents: MessageWriter<Intend>,
    mut activity: ResMut<Activity>,
) {
    if switches.read().last().is_some_and(|switch| switch.0 == Mode::Design) && *mode != Mode::Design {
        intents.write(Intend(Intent::Design { is_free: false }));
        activity.raise(Activity::Moving);
    }
}

fn open_editor(
    mut commands: Commands,
    mut proceed: MessageReader<Proceed>,
    mut designer: Option<ResMut<Designer>>,
    mut next: ResMut<NextState<Mode>>,
    mut layout: ResMut<WindowLayout>,
) {
    for Proceed(intent) in proceed.read() {
        match (intent, &mut designer) {
            (Intent::Design { is_free: false }, Some(designer)) => designer.is_stale = true,
            (Intent::Design { .. }, _) => commands.insert_resource(Designer::new(None)),
            (&Intent::Level(level), _) if level.design.is_some() => {
                commands.insert_resource(Designer::new(Some(level)))
            }
            _ => continue,
        }
        NextState::set_if_neq(&mut next, Mode::Design);
        layout.presenting = false;
    }
}

fn obey_player(
    mut actions: MessageReader<DesignAction>,
    mut designer: ResMut<Designer>,
    catalogue: Res<Catalogue>,
    mut offers: MessageWriter<OfferFile>,
    mut activity: ResMut<Activity>,
) {
    if let Some(judgement) = Job::take_result(&mut designer.search) {
        designer.take_judgement(judgement);
        activity.raise(Activity::Moving);
    }
    for action in actions.read() {
        activity.raise(Activity::Moving);
        match action {
            DesignAction::Attack => designer.attack(&catalogue),
            DesignAction::StopAttack => designer.search = None,
            DesignAction::TryOnce => designer.try_once(),
            DesignAction::Claim => designer.claim(&catalogue),
            DesignAction::Hint => designer.hints += usize::from(designer.can_hint()),
            DesignAction::Undo => designer.undo(),
            DesignAction::Save => match designer.design.check() {
                Ok(()) => {
                    let bytes = designer.design.file_text().into_bytes().into();
                    offers.write(OfferFile {
                        title: "Save the rule",
                        suggestion: designer.design.file_name().into(),
                        bytes,
                    });
                }
                Err(error) => designer.refuse(&error),
            },
        }
    }
}

fn stage_finding(
    mut designer: ResMut<Designer>,
    mut document: ResMut<Document>,
    mut loading: ResMut<Loading>,
    mut clock: ResMut<Clock>,
    mut next: ResMut<NextState<Mode>>,
) {
    if std::mem::take(&mut designer.is_stale) {
        document.open(designer.scenario());
        loading.at_once = true;
        clock.play(!matches!(designer.finding, Finding::Untested));
    } else if document.can_undo() {
        // Another feature has changed the run, so it is no longer that of the rule.
        next.set(Mode::Watch);
    }
}

fn decorate_pane(
    gui: Res<Gui>,
    seconds: Res<FrameSeconds>,
    mut designer: ResMut<Designer>,
    mut pane: Focused<&mut Pane>,
    mut activity: ResMut<Activity>,
) {
    pane.selected.clear();
    pane.frames_destinations = true;
    pane.banner = designer.victory.is_none();
    designer.victory.take_if(|victory| !victory.show(&gui, &mut pane, seconds.0));
    if designer.victory.as_ref().is_some_and(Victory::is_moving) {
        activity.raise(Activity::Moving);
    }
}
