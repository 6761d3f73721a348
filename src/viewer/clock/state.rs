//! The clock itself: its time, its speed, and whether it plays. It knows of no entity.

use bevy::prelude::*;

use crate::engine::{Event, History};
use crate::scenario::presentation::Align;

/// Speeds are powers of two.
const SPEEDS: std::ops::RangeInclusive<i32> = -3..=14;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Motion {
    Paused,
    Playing,
    /// It played to the end. Unlike a pause, that does not outlast a restart.
    Ended,
    /// Plays to this time, and pauses.
    Stepping(f64),
    /// Follows the lookaheads until every run is over.
    Finishing,
}

#[derive(Resource)]
pub(crate) struct Clock {
    unit: Align,
    time: f64,
    motion: Motion,
    speed: i32,
    known: Known,
    /// Whether every playhead has caught up with the clock.
    pub(super) arrived: bool,
    /// For how many seconds the clock has been waiting for a run.
    stalled: f64,
}

/// What is known of all runs together, in the clock's unit.
#[derive(Clone, Copy, Default)]
pub(super) struct Known {
    /// How much time is known, in the longest run.
    pub(super) length: f64,
    /// Whether that will not grow.
    pub(super) complete: bool,
    /// When the last run is over.
    pub(super) end: Option<f64>,
    /// Units a second at normal speed.
    pub(super) pace: f64,
}

impl Default for Clock {
    fn default() -> Self {
        Self {
            unit: Align::Round,
            time: 0.0,
            motion: Motion::Playing,
            speed: 0,
            known: Known::default(),
            arrived: true,
            stalled: 0.0,
        }
    }
}

impl Clock {
    /// Takes note of new runs, all at their start.
    pub(crate) fn rewind(&mut self, unit: Align) {
        self.unit = unit;
        self.known = Known::default();
        self.restart();
    }

    pub(crate) fn unit(&self) -> Align {
        self.unit
    }

    /// Counts time in `unit` from now on. The run with this history stays at its `playhead`.
    pub(crate) fn align(&mut self, unit: Align, history: &History, playhead: f64) {
        self.unit = unit;
        self.time = history.time_at(unit, playhead);
        self.resume();
    }

    pub(crate) fn time(&self) -> f64 {
        self.time
    }

    /// How much time is known, in the longest run.
    pub(crate) fn length(&self) -> f64 {
        self.known.length
    }

    /// When the last run gets its verdict, if that is known.
    pub(crate) fn end(&self) -> Option<f64> {
        self.known.end
    }

    /// Whether [`Clock::length`] will not grow.
    pub(crate) fn is_complete(&self) -> bool {
        self.known.complete
    }

    pub(crate) fn is_playing(&self) -> bool {
        self.motion == Motion::Playing
    }

    pub(super) fn is_finishing(&self) -> bool {
        self.motion == Motion::Finishing
    }

    /// Whether the next frame will differ.
    pub(super) fn is_moving(&self) -> bool {
        !matches!(self.motion, Motion::Paused | Motion::Ended) || !self.arrived
    }

    /// Whether a run is too slow to keep up with the clock.
    pub(crate) fn is_stalled(&self) -> bool {
        self.stalled > 0.6
    }

    pub(crate) fn play(&mut self, playing: bool) {
        self.motion = if playing { Motion::Playing } else { Motion::Paused };
    }

    /// Drops any step under way, and plays unless the user had paused.
    fn resume(&mut self) {
        self.play(matches!(self.motion, Motion::Playing | Motion::Ended));
    }

    /// At the end, it plays from the start again.
    pub(crate) fn toggle(&mut self) {
        if !self.is_playing() && self.known.complete && self.time >= self.known.length {
            self.time = 0.0;
        }
        self.play(!self.is_playing());
    }

    pub(crate) fn restart(&mut self) {
        self.time = 0.0;
        self.resume();
    }

    /// Pauses at `time`.
    pub(crate) fn scrub(&mut self, time: f64) {
        self.time = time.max(0.0);
        self.motion = Motion::Paused;
    }

    /// Plays one more whole unit, after any steps still under way.
    pub(crate) fn step(&mut self) {
        self.motion = Motion::Stepping(self.goal().floor() + 1.0);
    }

    pub(crate) fn step_back(&mut self) {
        self.scrub(self.goal().ceil() - 1.0);
    }

    fn goal(&self) -> f64 {
        if let Motion::Stepping(goal) = self.motion { goal } else { self.time }
    }

    pub(crate) fn finish(&mut self) {
        self.motion = Motion::Finishing;
    }

    /// The next round of `history` with such an event, as far as is known.
    pub(crate) fn next(&self, event: Event, history: &History) -> Option<u64> {
        // A round that is about to be played counts as passed, so that jumps can follow each other quickly.
        history.next(event, (history.playhead_at(self.unit, self.goal()) + 1e-6).floor() as u64)
    }

    /// Goes to the round of the next such event, and plays it.
    pub(crate) fn jump(&mut self, event: Event, history: &History) {
        if let Some(round) = self.next(event, history) {
            self.show_round(round, history);
        }
    }

    /// Plays just this round of `history`.
    pub(crate) fn show_round(&mut self, round: u64, history: &History) {
        self.time = history.time_at(self.unit, (round - 1) as f64);
        self.motion = Motion::Stepping(history.time_at(self.unit, round as f64));
    }

    pub(crate) fn speed(&self) -> f64 {
        2f64.powi(self.speed)
    }

    /// Doubles the speed this many times.
    pub(crate) fn hasten(&mut self, doublings: i32) {
        self.speed = (self.speed + doublings).clamp(*SPEEDS.start(), *SPEEDS.end());
    }

    /// Units a second while it plays.
    pub(crate) fn rate(&self) -> f64 {
        self.known.pace * self.speed()
    }

    /// Moves on by `seconds`, within what is `known`.
    pub(super) fn tick(&mut self, seconds: f64, known: Known) {
        self.known = known;
        let Known { length, complete, end, .. } = known;
        // A clock that ran away from a slow run would only skip what the user wants to see.
        let gain = if self.arrived { seconds * self.rate() } else { 0.0 };
        let (time, done) = match self.motion {
            Motion::Paused | Motion::Ended => (self.time, false),
            Motion::Playing => (self.time + gain, false),
            Motion::Stepping(goal) => {
                let time = self.time + gain * (goal - self.time).max(1.0).powi(2) * 1.5;
                (time.min(goal), time.min(length) >= goal)
            }
            Motion::Finishing => (end.unwrap_or(length), end.is_some_and(|end| end <= length)),
        };
        let waits = !self.arrived || (time > length && !complete) || self.is_finishing();
        self.stalled = if waits { self.stalled + seconds } else { 0.0 };
        self.time = time.min(length);
        self.motion = match (self.motion, complete && time >= length) {
            (Motion::Playing, true) => Motion::Ended,
            (Motion::Stepping(_), true) => Motion::Paused,
            _ if done => Motion::Paused,
            (motion, _) => motion,
        };
    }
}
