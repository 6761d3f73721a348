//! Where a host wants a run to be, and the systems that take it there.

use std::time::Duration;

use bevy::prelude::*;
use web_time::Instant;

use super::messages::{LightChanged, RobotCollided, RoundPlayed, RunEnded};
use super::robots::RunRobots;
use super::run::HostedRun;
use crate::engine::{Moment, Playback};

/// How long a frame may spend on all runs together. A run that needs more catches up in the next frames.
const BUDGET: Duration = Duration::from_millis(25);

/// Where a run is to be, in rounds: 2.5 is halfway through round 3. The default plays a round a second.
///
/// However it is moved, the run is the same. It stops at the run's start and at its end.
#[derive(Component, Clone, Copy, Debug, PartialEq)]
pub struct Playhead {
    /// Rounds a second, by Bevy's `Time`. At 0 it is paused, and below 0 it rewinds.
    pub speed: f64,
    goal: f64,
    /// Where it is yet to jump, before it plays on to the goal.
    jump: Option<f64>,
    arrived: bool,
}

impl Default for Playhead {
    fn default() -> Self {
        Self::playing(1.0)
    }
}

impl Playhead {
    /// At the start, and playing this many rounds a second.
    pub fn playing(speed: f64) -> Self {
        Self { speed, goal: 0.0, jump: None, arrived: true }
    }

    /// At the start, and waiting to be moved.
    pub fn paused() -> Self {
        Self::playing(0.0)
    }

    /// Where the run is to be. [`HostedRun::rounds`] says where it is.
    pub fn goal(&self) -> f64 {
        self.goal
    }

    /// Goes to `rounds`, with the messages of every round on the way forward.
    pub fn play_to(&mut self, rounds: f64) {
        self.goal = rounds.max(0.0);
        self.arrived = false;
    }

    /// Goes to `rounds` the quickest way, with no messages of the rounds on the way.
    pub fn jump_to(&mut self, rounds: f64) {
        self.play_to(rounds);
        self.jump = Some(self.goal);
    }

    /// Whether the run has caught up with it.
    pub fn has_arrived(&self) -> bool {
        self.arrived
    }

    /// Takes `playback` towards the goal until `deadline`. `on_round` sees each round whose end is played through.
    fn lead(&mut self, playback: &mut Playback, deadline: Instant, mut on_round: impl FnMut(&Moment)) {
        let seek = |playback: &mut Playback, target: f64| playback.seek_until(target, Some(deadline), |_| {});
        if self.jump.is_some_and(|jump| !seek(playback, jump)) {
            return;
        }
        self.jump = None;
        let mut round = playback.playhead().floor() + 1.0;
        while round <= self.goal && seek(playback, round) && playback.playhead() == round {
            on_round(playback.moment());
            round += 1.0;
            if round <= self.goal && Instant::now() >= deadline {
                return;
            }
        }
        if seek(playback, self.goal) {
            self.goal = playback.playhead();
            self.arrived = true;
        }
    }
}

pub(super) fn follow_playheads(
    time: Option<Res<Time>>,
    mut runs: Query<(Entity, &mut HostedRun, &mut Playhead, &RunRobots)>,
    mut rounds: MessageWriter<RoundPlayed>,
    mut lights: MessageWriter<LightChanged>,
    mut collisions: MessageWriter<RobotCollided>,
) {
    let seconds = time.map_or(0.0, |time| time.delta_secs_f64());
    let budget = BUDGET / runs.iter().len().max(1) as u32;
    for (run, mut hosted, mut playhead, robots) in &mut runs {
        let gain = playhead.speed * seconds;
        if gain < 0.0 || (gain > 0.0 && !hosted.has_ended()) {
            let goal = playhead.goal + gain;
            playhead.play_to(goal);
        }
        if playhead.goal == hosted.rounds() && playhead.jump.is_none_or(|jump| jump == playhead.goal) {
            playhead.set_if_neq(Playhead { jump: None, arrived: true, ..*playhead });
            continue;
        }
        playhead.arrived = false;
        playhead.lead(&mut hosted.playback, Instant::now() + budget, |moment| {
            let round = moment.counters.rounds;
            rounds.write(RoundPlayed { run, round });
            for act in &moment.acts {
                let robot = robots.entities()[act.robot];
                if act.before != act.after {
                    lights.write(LightChanged { run, robot, round, from: act.before, to: act.after });
                }
                if act.collided {
                    collisions.write(RobotCollided { run, robot, round });
                }
            }
        });
    }
}

pub(super) fn announce_ends(
    mut runs: Query<(Entity, &mut HostedRun), Changed<HostedRun>>,
    mut ends: MessageWriter<RunEnded>,
) {
    for (run, mut hosted) in &mut runs {
        let has_ended = hosted.has_ended();
        let was_announced = std::mem::replace(&mut hosted.bypass_change_detection().announced, has_ended);
        if let Some(rounds) = hosted.playback.end().filter(|_| has_ended && !was_announced) {
            let Moment { verdict, marginal, ref reason, .. } = *hosted.playback.moment();
            let error = hosted.playback.failure().cloned();
            ends.write(RunEnded { run, rounds, verdict, marginal, reason: reason.clone(), error });
        }
    }
}
