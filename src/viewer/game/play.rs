//! Begins a game, and plays the player's moves.

use bevy::prelude::*;
use bevy_egui::egui::Key;

use super::active_game::ActiveGame;
use super::set_aside::SetAside;
use crate::game::Game;
use crate::plugin::{HostedRun, Playhead};
use crate::stage::{Pane, PaneCamera};
use crate::viewer::document::{Document, is_same_run};
use crate::viewer::intent::{Intent, Proceed};
use crate::viewer::job::Job;
use crate::viewer::layout::WindowLayout;
use crate::viewer::loading::Loading;
use crate::viewer::notices::Notice;
use crate::viewer::panes::{Focused, steer};
use crate::viewer::shell::{Activity, AddKey, FrameSeconds, KeepAwake, Mode, Shortcut, SwitchMode, ViewerSystems};
use crate::{Catalogue, Error, Result, Scenario};

const PLAYING: &[Mode] = &[Mode::Play];
const DIGITS: [Key; 10] =
    [Key::Num0, Key::Num1, Key::Num2, Key::Num3, Key::Num4, Key::Num5, Key::Num6, Key::Num7, Key::Num8, Key::Num9];

pub(super) fn plugin(app: &mut App) {
    let play = (show_game, obey_player, animate_game, write_document).chain().run_if(in_state(Mode::Play));
    app.add_message::<PlayerAction>()
        .add_systems(Update, (take_over, open_level).in_set(ViewerSystems::Act))
        .add_systems(Update, notice_edits.after(ViewerSystems::Act).before(ViewerSystems::ChangeMode))
        .add_systems(Update, play.in_set(ViewerSystems::Advance))
        .keep_awake(Activity::Moving, |game: Option<Res<ActiveGame>>| game.is_some_and(|game| game.is_moving()))
        .keep_awake(Activity::Waiting, |game: Option<Res<ActiveGame>>| game.is_some_and(|game| game.is_searching()));

    let keys = [
        (Shortcut::plain(Key::Enter), PlayerAction::Commit),
        (Shortcut::plain(Key::Space), PlayerAction::Commit),
        (Shortcut::plain(Key::Backspace), PlayerAction::Undo),
        (Shortcut::command(Key::Z), PlayerAction::Undo),
        (Shortcut::plain(Key::R), PlayerAction::UndoTo(0)),
        (Shortcut::plain(Key::H), PlayerAction::Hint),
    ];
    let digits = DIGITS.into_iter().enumerate().map(|(robot, key)| (Shortcut::plain(key), PlayerAction::Toggle(robot)));
    for (shortcut, action) in keys.into_iter().chain(digits) {
        app.add_key_message(shortcut.during(PLAYING), action);
    }
    // The game has no redo, and the document's would end it.
    for shortcut in [Shortcut::command(Key::Y), Shortcut::command(Key::Z).shifted()] {
        app.add_key(shortcut.during(PLAYING), || {});
    }
}

#[derive(Message, Clone, Copy)]
pub(super) enum PlayerAction {
    /// Wakes this robot in the draft, or lets it sleep again.
    Toggle(usize),
    /// Plays the drafted round.
    Commit,
    Undo,
    /// Takes moves back until this many are left.
    UndoTo(usize),
    Hint,
}

/// Takes over from the scheduler at the playhead.
fn take_over(
    mut commands: Commands,
    mut switches: MessageReader<SwitchMode>,
    mode: Res<State<Mode>>,
    document: Res<Document>,
    catalogue: Res<Catalogue>,
    run: Focused<&HostedRun>,
    set_aside: Option<Res<SetAside>>,
) {
    if switches.read().last().is_none_or(|switch| switch.0 != Mode::Play) || *mode == Mode::Play {
        return;
    }
    let scenario = document.scenario();
    if set_aside.is_some_and(|set_aside| is_same_run(&set_aside.0.game.scenario(), scenario)) {
        return commands.run_system_cached(resume);
    }
    let rounds = run.playback.moment().counters.rounds;
    let game = if *mode == Mode::Compare {
        Err(Error::new("you can take over one run, not several").fix("go to Watch first"))
    } else {
        scenario.resolve(&catalogue).and_then(|setup| Game::take_over(scenario, &setup, rounds))
    };
    commands.run_system_cached_with(begin_game, game.map(|game| ActiveGame::new(game, None)));
}

fn open_level(
    mut commands: Commands,
    mut proceed: MessageReader<Proceed>,
    mut document: ResMut<Document>,
    catalogue: Res<Catalogue>,
    set_aside: Option<Res<SetAside>>,
) {
    let unfinished = set_aside.filter(|it| it.0.game.ending().is_none()).and_then(|it| it.0.level);
    for Proceed(intent) in proceed.read() {
        match *intent {
            Intent::BackToLevel => commands.run_system_cached(resume),
            Intent::Level(level) if unfinished.is_some_and(|it| it.name == level.name) => {
                commands.run_system_cached(resume)
            }
            Intent::Level(level) => {
                commands.remove_resource::<SetAside>();
                if level.design.is_some() {
                    commands.remove_resource::<ActiveGame>();
                    continue;
                }
                let game = level.begin(&catalogue).inspect(|game| document.open(game.scenario()));
                commands.run_system_cached_with(begin_game, game.map(|game| ActiveGame::new(game, Some(level))));
            }
            _ => {}
        }
    }
}

/// Goes on with the level that was set aside.
fn resume(world: &mut World) {
    if let Some(SetAside(mut game)) = world.remove_resource::<SetAside>() {
        game.shown = false;
        world.resource_mut::<Document>().open(game.game.scenario());
        world.commands().run_system_cached_with(begin_game, Ok(game));
        world.flush();
    }
}

fn begin_game(
    In(game): In<Result<ActiveGame>>,
    mut commands: Commands,
    mut next: ResMut<NextState<Mode>>,
    mut layout: ResMut<WindowLayout>,
    mut loading: ResMut<Loading>,
    mut notices: MessageWriter<Notice>,
) {
    match game {
        Ok(game) => commands.insert_resource(game),
        Err(error) => {
            notices.write(Notice::Problem(error));
            return;
        }
    }
    commands.queue(steer(PaneCamera::frame));
    NextState::set_if_neq(&mut next, Mode::Play);
    layout.presenting = false;
    // The game's panels and numbers must never be drawn over another run.
    loading.at_once = true;
    notices.write(Notice::Solved);
}

/// The game ends if the document is changed from outside.
fn notice_edits(If(game): If<Res<ActiveGame>>, document: Res<Document>, mut next: ResMut<NextState<Mode>>) {
    if game.shown && document.stale && matches!(*next, NextState::Unchanged) {
        next.set(Mode::Watch);
    }
}

fn show_game(mut game: ResMut<ActiveGame>, pane: Focused<(&mut Pane, &mut HostedRun)>) {
    if !game.shown {
        let (mut pane, mut run) = pane.into_inner();
        let rounds = game.game.rounds().len();
        game.show(&mut pane, &mut run.playback, rounds);
    }
}

fn obey_player(
    mut actions: MessageReader<PlayerAction>,
    mut game: ResMut<ActiveGame>,
    pane: Focused<(&mut Pane, &mut HostedRun)>,
) {
    let (mut pane, mut run) = pane.into_inner();
    for &action in actions.read() {
        let moves = game.game.moves();
        match action {
            PlayerAction::Toggle(robot) if robot < game.game.moment().robots.len() => game.toggle(robot),
            PlayerAction::Toggle(_) => {}
            PlayerAction::Commit => game.commit(&mut pane, &mut run.playback),
            PlayerAction::Undo => game.undo_to(&mut pane, &mut run.playback, moves.saturating_sub(1)),
            PlayerAction::UndoTo(left) => game.undo_to(&mut pane, &mut run.playback, left.min(moves)),
            PlayerAction::Hint => game.ask_for_hint(),
        }
    }
}

fn animate_game(
    seconds: Res<FrameSeconds>,
    mut game: ResMut<ActiveGame>,
    pane: Focused<(&HostedRun, &mut Playhead)>,
    mut activity: ResMut<Activity>,
) {
    if let Some(hint) = Job::take_result(&mut game.search) {
        game.take_hint(hint);
        activity.raise(Activity::Moving);
    }
    let (run, mut playhead) = pane.into_inner();
    // A move or an undo may have taken the run elsewhere.
    playhead.jump_to(run.rounds());
    playhead.play_to(game.animate(&run.playback, seconds.0));
}

fn write_document(mut game: ResMut<ActiveGame>, mut document: ResMut<Document>) {
    if !std::mem::take(&mut game.changed) {
        return;
    }
    let played = Scenario { video: document.scenario().video.clone(), ..game.game.scenario() };
    if game.level.is_some() {
        // A level's moves are not worth a question before the next level opens.
        *document = Document::loaded(played);
    } else {
        // One step of the document's undo holds all the moves, so that it brings back the scheduler.
        if game.written {
            document.undo();
        }
        game.written = played != *document.scenario();
        document.edit(|scenario| *scenario = played);
        document.stale = false;
    }
}
