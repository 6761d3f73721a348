//! The one clock that drives the playheads of all panes.

mod state;

use bevy::prelude::*;

use crate::engine::Setup;
use crate::plugin::{HostedRun, Playhead};
use crate::scenario::presentation::Align;
use crate::stage::Pane;
use crate::viewer::lookahead::Lookahead;
use crate::viewer::shell::{Activity, AddProbe, FrameSeconds, KeepAwake, Mode, ViewerSystems};

pub(crate) use state::Clock;
use state::Known;

/// A playhead that goes further than this many rounds in a frame jumps, and so writes no messages of them.
const MOST_ROUNDS_PLAYED: f64 = 2.0;

pub(super) fn plugin(app: &mut App) {
    let advance = (tick_clock, move_playheads).chain().run_if(not(in_state(Mode::Play)));
    app.init_resource::<Clock>()
        .add_systems(Update, advance.in_set(ViewerSystems::Advance))
        .add_systems(Update, note_arrival.in_set(ViewerSystems::Prepare))
        .add_systems(OnEnter(Mode::Play), stop_for_game)
        .keep_awake(Activity::Moving, |clock: Res<Clock>| clock.is_moving())
        .add_probe("playing", |clock: Res<Clock>| clock.is_playing())
        .add_probe("time", |clock: Res<Clock>| clock.time())
        .add_probe("length", |clock: Res<Clock>| clock.length());
}

fn tick_clock(
    seconds: Res<FrameSeconds>,
    mut clock: ResMut<Clock>,
    mut panes: Query<(&HostedRun, &mut Lookahead)>,
    mut activity: ResMut<Activity>,
) {
    let unit = clock.unit();
    let mut known = Known { length: 0.0, complete: true, end: Some(0.0), pace: 0.0 };
    for (run, mut lookahead) in &mut panes {
        if clock.is_finishing() {
            lookahead.finish();
        }
        let findings = lookahead.findings();
        let end = findings.end.map(|end| findings.history.time_at(unit, end as f64));
        known = Known {
            length: known.length.max(findings.history.length(unit)),
            complete: known.complete && findings.limit.is_some(),
            end: known.end.zip(end).map(|(last, end)| last.max(end)),
            pace: known.pace.max(pace(unit, run.playback.setup())),
        };
    }
    // The timeline was laid out before this, so it needs another frame to show the run's end.
    if known.complete != clock.is_complete() {
        activity.raise(Activity::Moving);
    }
    clock.tick(seconds.0, known);
}

/// Units a second at normal speed: slow enough to follow one cycle, but an epoch stays watchable.
fn pace(unit: Align, setup: &Setup) -> f64 {
    match unit {
        Align::Epoch => 0.35,
        Align::Activation => (setup.robots.len() as f64 / 2.5).max(0.8),
        Align::Round => (rounds_in_an_epoch(setup) / 6.0).max(0.8),
    }
}

fn move_playheads(clock: Res<Clock>, mut panes: Query<(&mut HostedRun, &mut Playhead, &mut Lookahead, &mut Pane)>) {
    let margin = 1.0 + clock.rate();
    for (mut run, mut playhead, mut lookahead, mut pane) in &mut panes {
        let findings = lookahead.findings();
        let rounds = findings.history.rounds();
        let goal = findings.history.playhead_at(clock.unit(), clock.time());
        let is_short = findings.limit.is_none() && findings.history.length(clock.unit()) < clock.time() + margin + 8.0;
        drop(findings);
        if is_short {
            lookahead.reach(rounds + 16 + margin as u64);
        }
        if let Some(sought) = lookahead.take_sought() {
            run.playback = sought;
            pane.change_run(&mut run.playback);
        }
        lookahead.pass_checkpoints(&mut run.bypass_change_detection().playback);

        // Rounding must not leave a playhead a hair into the next round.
        let goal = if (goal - goal.round()).abs() < 1e-6 { goal.round() } else { goal };
        if lookahead.seek_if_heavy(&run.playback, goal) {
            playhead.jump_to(run.rounds());
        } else if playhead.has_arrived() && (0.0..=MOST_ROUNDS_PLAYED).contains(&(goal - run.rounds())) {
            playhead.play_to(goal);
        } else {
            playhead.jump_to(goal);
        }
    }
}

fn note_arrival(mut clock: ResMut<Clock>, panes: Query<(&Playhead, &Lookahead)>) {
    clock.arrived = panes.iter().all(|(playhead, lookahead)| playhead.has_arrived() && !lookahead.is_seeking());
}

/// The game moves its playhead itself.
fn stop_for_game(mut clock: ResMut<Clock>, mut lookaheads: Query<&mut Lookahead>) {
    clock.play(false);
    lookaheads.iter_mut().for_each(|mut lookahead| lookahead.stop_seeking());
}

/// Roughly.
pub(crate) fn rounds_in_an_epoch(setup: &Setup) -> f64 {
    let robots = setup.robots.len() as f64;
    match setup.scheduler.class {
        _ if setup.is_async() => (5.0 * robots).max(9.0),
        class if class.is_one_by_one() && setup.script.is_none() => robots,
        _ => 1.0,
    }
}
