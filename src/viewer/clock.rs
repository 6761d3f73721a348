//! The runs on the stage, and the one clock that drives them all.

use std::time::{Duration, Instant};

use super::lookahead::{Event, Lookahead};
use crate::engine::{Playback, Setup};
use crate::model::Synchrony;
use crate::scenario::presentation::Align;
use crate::schedulers::CycleState;
use crate::stage::{Pane, PaneCamera, Panes};

/// How long a frame may spend on moving the playheads.
const BUDGET: Duration = Duration::from_millis(25);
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
    /// Follows the workers until every run is over.
    Finishing,
}

pub(super) struct Clock {
    pub(super) panes: Panes,
    /// One for each pane.
    pub(super) lookaheads: Vec<Lookahead>,
    /// The pane that the inspector shows.
    pub(super) focus: usize,
    pub(super) selected: Option<usize>,
    /// Until the user chooses a robot, the choice goes to whichever has something to show.
    guided: bool,
    unit: Align,
    time: f64,
    motion: Motion,
    speed: i32,
    /// Whether every playhead has caught up with the clock.
    arrived: bool,
    /// For how many seconds the clock has been waiting for a run.
    stalled: f64,
}

impl Default for Clock {
    fn default() -> Self {
        let (unit, motion) = (Align::Round, Motion::Playing);
        Self {
            panes: Panes::default(),
            lookaheads: Vec::new(),
            focus: 0,
            selected: Some(0),
            guided: true,
            unit,
            time: 0.0,
            motion,
            speed: 0,
            arrived: true,
            stalled: 0.0,
        }
    }
}

impl Clock {
    pub(super) fn pane(&self) -> &Pane {
        &self.panes.list[self.focus]
    }

    pub(super) fn pane_mut(&mut self) -> &mut Pane {
        &mut self.panes.list[self.focus]
    }

    pub(super) fn playback(&self) -> &Playback {
        &self.pane().playback
    }

    pub(super) fn setup(&self) -> &Setup {
        self.playback().setup()
    }

    pub(super) fn lookahead(&self) -> &Lookahead {
        &self.lookaheads[self.focus]
    }

    /// The focused pane's lookahead and playback, to use together.
    pub(super) fn parts(&mut self) -> (&mut Lookahead, &mut Playback) {
        (&mut self.lookaheads[self.focus], &mut self.panes.list[self.focus].playback)
    }

    pub(super) fn select(&mut self, robot: Option<usize>) {
        (self.selected, self.guided) = (robot, false);
    }

    pub(super) fn is_guided(&self) -> bool {
        self.guided
    }

    /// Passes the choice on, once the chosen robot has nothing more to do, if the eye can follow.
    fn guide(&mut self) {
        let moment = self.playback().moment();
        let mut busy = moment
            .acts
            .iter()
            .filter(|act| act.destination != act.from || act.before != act.after)
            .map(|act| act.robot);
        let stays = |robot: usize| {
            moment.robots.get(robot).is_some_and(|state| state.cycle_state != CycleState::Idle)
                || busy.clone().any(|other| other == robot)
        };
        if self.guided && self.pace() * self.speed() < 4.0 && !self.selected.is_some_and(stays) {
            self.selected = busy.next().or(self.selected);
        }
    }

    pub(super) fn steer(&mut self, how: impl Fn(&mut PaneCamera)) {
        self.panes.steer(self.focus, how);
    }

    pub(super) fn toggle_following(&mut self) {
        let robot = self.selected.filter(|_| self.pane().camera.following() != self.selected);
        self.steer(|camera| camera.follow(robot));
        self.guided = false;
    }

    pub(super) fn toggle_top(&mut self) {
        let top = !self.pane().camera.is_top();
        self.steer(|camera| camera.set_top(top));
    }

    /// Takes note of new panes or playbacks, all at their start.
    pub(super) fn rewind(&mut self, lookaheads: Vec<Lookahead>, align: Align) {
        self.unit = if lookaheads.len() > 1 { align } else { Align::Round };
        (self.focus, self.panes.linked) = (self.focus.min(lookaheads.len() - 1), lookaheads.len() > 1);
        (self.lookaheads, self.time) = (lookaheads, 0.0);
        self.selected = self.selected.map(|robot| robot.min(self.setup().robots.len() - 1));
        self.resume();
    }

    pub(super) fn unit(&self) -> Align {
        self.unit
    }

    /// Counts time in `unit` from now on. The focused pane stays where it is.
    pub(super) fn align(&mut self, unit: Align) {
        let time = self.lookahead().findings().history.time_at(unit, self.playback().playhead());
        (self.unit, self.time) = (unit, time);
        self.resume();
    }

    pub(super) fn time(&self) -> f64 {
        self.time
    }

    /// How much time is known, in the longest run.
    pub(super) fn length(&self) -> f64 {
        self.lookaheads.iter().map(|lookahead| lookahead.findings().history.length(self.unit)).fold(0.0, f64::max)
    }

    /// Whether [`Clock::length`] will not grow.
    pub(super) fn is_complete(&self) -> bool {
        self.lookaheads.iter().all(|lookahead| lookahead.findings().limit.is_some())
    }

    pub(super) fn is_playing(&self) -> bool {
        self.motion == Motion::Playing
    }

    /// Whether the next frame will differ.
    pub(super) fn is_moving(&self) -> bool {
        !matches!(self.motion, Motion::Paused | Motion::Ended)
            || !self.arrived
            || self.lookaheads.iter().any(Lookahead::is_waiting)
    }

    /// Whether a run is too slow to keep up with the clock.
    pub(super) fn is_stalled(&self) -> bool {
        self.stalled > 0.6
    }

    pub(super) fn play(&mut self, playing: bool) {
        self.motion = if playing { Motion::Playing } else { Motion::Paused };
    }

    /// Drops any step under way, and plays unless the user had paused.
    fn resume(&mut self) {
        self.play(matches!(self.motion, Motion::Playing | Motion::Ended));
    }

    /// At the end, it plays from the start again.
    pub(super) fn toggle(&mut self) {
        if !self.is_playing() && self.is_complete() && self.time >= self.length() {
            self.time = 0.0;
        }
        self.play(!self.is_playing());
    }

    pub(super) fn restart(&mut self) {
        self.time = 0.0;
        self.resume();
    }

    /// Pauses at `time`.
    pub(super) fn scrub(&mut self, time: f64) {
        (self.time, self.motion) = (time.max(0.0), Motion::Paused);
    }

    /// Plays one more whole unit, after any steps still under way.
    pub(super) fn step(&mut self) {
        self.motion = Motion::Stepping(self.goal().floor() + 1.0);
    }

    pub(super) fn step_back(&mut self) {
        self.scrub(self.goal().ceil() - 1.0);
    }

    fn goal(&self) -> f64 {
        if let Motion::Stepping(goal) = self.motion { goal } else { self.time }
    }

    pub(super) fn finish(&mut self) {
        self.lookaheads.iter_mut().for_each(Lookahead::finish);
        self.motion = Motion::Finishing;
    }

    /// The next round with such an event in the focused pane, as far as is known.
    pub(super) fn next(&self, event: Event) -> Option<u64> {
        let history = &self.lookahead().findings().history;
        // A round that is about to be played counts as passed, so that jumps can follow each other quickly.
        history.next(event, (history.playhead_at(self.unit, self.goal()) + 1e-6).floor() as u64)
    }

    /// Goes to the round of the next such event, and plays it.
    pub(super) fn jump(&mut self, event: Event) {
        if let Some(round) = self.next(event) {
            self.show_round(round);
        }
    }

    /// Plays just this round of the focused pane.
    pub(super) fn show_round(&mut self, round: u64) {
        let [from, to] =
            [round - 1, round].map(|round| self.lookahead().findings().history.time_at(self.unit, round as f64));
        (self.time, self.motion) = (from, Motion::Stepping(to));
    }

    pub(super) fn speed(&self) -> f64 {
        2f64.powi(self.speed)
    }

    /// Doubles the speed this many times.
    pub(super) fn hasten(&mut self, doublings: i32) {
        self.speed = (self.speed + doublings).clamp(*SPEEDS.start(), *SPEEDS.end());
    }

    /// Units a second at normal speed: slow enough to follow one cycle, but an epoch stays watchable.
    fn pace(&self) -> f64 {
        let robots = self.setup().robots.len() as f64;
        match self.unit {
            Align::Epoch => 0.35,
            Align::Activation => (robots / 2.5).max(0.8),
            Align::Round => {
                self.panes.list.iter().map(|pane| rounds_in_an_epoch(pane.playback.setup()) / 6.0).fold(0.8, f64::max)
            }
        }
    }

    /// Moves the clock on by `seconds`, and the playheads after it.
    pub(super) fn advance(&mut self, seconds: f64) {
        // In this order: a run that ends in between would otherwise seem to end early.
        let (complete, length) = (self.is_complete(), self.length());
        // A clock that ran away from a slow run would only skip what the user wants to see.
        let gain = if self.arrived { seconds * self.pace() * self.speed() } else { 0.0 };
        let (time, done) = match self.motion {
            Motion::Paused | Motion::Ended => (self.time, false),
            Motion::Playing => (self.time + gain, false),
            Motion::Stepping(goal) => {
                let time = self.time + gain * (goal - self.time).max(1.0).powi(2) * 1.5;
                (time.min(goal), time.min(length) >= goal)
            }
            Motion::Finishing => {
                let end = |lookahead: &Lookahead| {
                    let findings = lookahead.findings();
                    findings.end.map(|end| findings.history.time_at(self.unit, end as f64))
                };
                let last = self.lookaheads.iter().map(end).try_fold(0.0, |last: f64, end| Some(last.max(end?)));
                (last.unwrap_or(length), last.is_some_and(|last| last <= length))
            }
        };
        let waits = !self.arrived || (time > length && !complete) || self.motion == Motion::Finishing;
        self.stalled = if waits { self.stalled + seconds } else { 0.0 };
        self.time = time.min(length);
        self.motion = match (self.motion, complete && time >= length) {
            (Motion::Playing, true) => Motion::Ended,
            (Motion::Stepping(_), true) => Motion::Paused,
            _ if done => Motion::Paused,
            (motion, _) => motion,
        };
        self.follow_clock();
        self.guide();
    }

    fn follow_clock(&mut self) {
        let budget = BUDGET / self.lookaheads.len() as u32;
        let margin = 1.0 + self.pace() * self.speed();
        self.arrived = true;
        for (lookahead, pane) in self.lookaheads.iter_mut().zip(&mut self.panes.list) {
            let findings = lookahead.findings();
            let (history, known) = (&findings.history, findings.history.rounds());
            let playhead = history.playhead_at(self.unit, self.time);
            // Rounding must not leave a playhead a hair into the next round.
            let playhead = if (playhead - playhead.round()).abs() < 1e-6 { playhead.round() } else { playhead };
            let short = findings.limit.is_none() && history.length(self.unit) < self.time + margin + 8.0;
            drop(findings);
            if short {
                lookahead.reach(known + 16 + margin as u64);
            }
            self.arrived &= lookahead.seek(pane, playhead, Instant::now() + budget);
        }
    }
}

/// Roughly.
pub(super) fn rounds_in_an_epoch(setup: &Setup) -> f64 {
    let robots = setup.robots.len() as f64;
    match setup.scheduler.class {
        _ if setup.is_async() => (5.0 * robots).max(9.0),
        Synchrony::Cent | Synchrony::RoundRobin if setup.script.is_none() => robots,
        _ => 1.0,
    }
}
