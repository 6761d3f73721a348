//! A run at a playhead that can go either way.
//!
//! Rewinding restores a checkpoint and ticks forward, so memory does not grow with robots times rounds.

use std::collections::BTreeMap;
use std::sync::Arc;

use web_time::Instant;

use super::{Checkpoint, Moment, Pose, Rebase, Run, Setup, Verdict};
use crate::geometry::Point;
use crate::model::{Decision, Snapshot};
use crate::schedulers::{CycleState, Round};
use crate::{Error, Result};

/// The checkpoints together hold about this many robots at most, at some 400 bytes each.
const ROBOTS_KEPT: usize = 200_000;

/// What is known of a run from having played it. Playbacks of one run can share it.
#[derive(Clone)]
pub(crate) struct Explored {
    /// In order of their rounds, starting with the start.
    checkpoints: Vec<Arc<Checkpoint>>,
    spacing: u64,
    /// The most rounds that have been played.
    frontier: u64,
    /// The round at which the run is over, once known.
    end: Option<u64>,
    /// Whether it ends in a livelock, which can play on.
    can_loop: bool,
    failure: Option<Error>,
}

/// The playhead counts rounds: 2.5 is halfway through round 3, and shows the moment after round 3 in the making.
pub(crate) struct Playback {
    run: Run,
    playhead: f64,
    moment: Moment,
    known: Explored,
    endless: bool,
    /// Rounds that replace the run's own, by the number of rounds before each.
    played: BTreeMap<u64, Round>,
    rebase: Rebase,
    /// A second run, for looking into the past.
    past: Option<Run>,
}

impl Playback {
    pub(crate) fn new(setup: &Setup) -> Self {
        let run = Run::new(setup);
        let (checkpoints, end) = (vec![Arc::new(run.checkpoint())], run.is_over().then_some(0));
        Self {
            playhead: 0.0,
            moment: run.moment(),
            known: Explored { checkpoints, spacing: 8, frontier: 0, end, can_loop: false, failure: None },
            endless: false,
            played: BTreeMap::new(),
            rebase: Rebase::default(),
            past: None,
            run,
        }
    }

    pub(crate) fn explored(&self) -> Explored {
        self.known.clone()
    }

    /// Takes over what another playback of the same run has found, if that one has gone further.
    pub(crate) fn learn(&mut self, explored: Explored) {
        if self.played.is_empty() && explored.frontier > self.known.frontier {
            self.known = explored;
        }
    }

    /// The run after the round that the playhead is in.
    pub(crate) fn run(&self) -> &Run {
        &self.run
    }

    pub(crate) fn setup(&self) -> &Setup {
        self.run.setup()
    }

    pub(crate) fn playhead(&self) -> f64 {
        self.playhead
    }

    /// The state after the round that the playhead is in.
    pub(crate) fn moment(&self) -> &Moment {
        &self.moment
    }

    /// How far the playhead is through that round: more than 0, and 1 between rounds.
    pub(crate) fn share(&self) -> f64 {
        1.0 - (self.playhead.ceil() - self.playhead)
    }

    pub(crate) fn poses(&self) -> Vec<Pose> {
        self.moment.poses(self.share())
    }

    pub(crate) fn frontier(&self) -> u64 {
        self.known.frontier
    }

    /// The round at which the run is over, once the playhead has been there.
    pub(crate) fn end(&self) -> Option<u64> {
        self.known.end
    }

    /// Whether the playhead is at that round, or beyond it in a livelock.
    pub(crate) fn has_ended(&self) -> bool {
        self.end().is_some_and(|end| self.playhead >= end as f64)
    }

    /// The round past which the playhead cannot go, if one is known.
    pub(crate) fn limit(&self) -> Option<u64> {
        self.known.end.filter(|_| !(self.endless && self.known.can_loop))
    }

    /// Lets a livelock play on without end.
    pub(crate) fn set_endless(&mut self, endless: bool) {
        self.endless = endless;
    }

    /// The error that ended the run, if one did.
    pub(crate) fn failure(&self) -> Option<&Error> {
        self.known.failure.as_ref()
    }

    /// The change of near coordinates since this was last asked. A camera goes through it to stay put.
    pub(crate) fn take_rebase(&mut self) -> Rebase {
        std::mem::take(&mut self.rebase)
    }

    /// Moves the playhead to `target`, or to the end if that comes first.
    pub(crate) fn seek(&mut self, target: f64) {
        self.seek_until(target, None, |_| {});
    }

    /// The same, but gives up at `deadline`, and returns whether it got there. Asking again goes on.
    ///
    /// `on_new_round` sees the run after each round that is played for the first time.
    pub(crate) fn seek_until(
        &mut self,
        target: f64,
        deadline: Option<Instant>,
        mut on_new_round: impl FnMut(&Run),
    ) -> bool {
        let target = target.max(0.0).min(self.limit().map_or(f64::MAX, |limit| limit as f64));
        let (wanted, before) = (target.ceil() as u64, self.run.rounds());
        let coordinates = self.run.coordinates();
        if catch_up(&mut self.run, &self.known.checkpoints, wanted) {
            self.rebase = self.rebase.then(coordinates.rebase_to(self.run.coordinates()));
        }
        let mut late = false;
        while self.run.rounds() < wanted && self.limit() != Some(self.run.rounds()) && !late {
            self.advance(&mut on_new_round);
            late = self.run.rounds().is_multiple_of(self.rounds_between_clocks())
                && deadline.is_some_and(|at| Instant::now() >= at);
        }
        if self.run.rounds() != before || self.known.failure.is_some() {
            self.refresh();
        }
        self.playhead = target.min(self.run.rounds() as f64);
        self.run.rounds() >= wanted || self.limit() == Some(self.run.rounds())
    }

    /// Plays `round` after the one that the playhead is in, in place of all that followed.
    ///
    /// The playhead is left at the very beginning of it. If the model forbids it, nothing changes.
    pub(crate) fn play(&mut self, round: &Round) -> Result<()> {
        let before = self.run.rounds();
        self.run.play(round)?;
        self.forget_after(before);
        self.played.insert(before, round.clone());
        self.rebase = self.rebase.then(self.run.rebase());
        self.note_new_round();
        self.refresh();
        self.playhead = (before as f64).next_up().max(1e-9);
        Ok(())
    }

    /// Gives `read` what [`Run::look`] does for `robot`: of the cycle that it is in, or else of its next.
    pub(crate) fn look<R>(&mut self, robot: usize, read: impl FnOnce(&Snapshot, Decision, Point) -> R) -> Result<R> {
        let state = self.moment.robots[robot];
        let acting = self.share() < 1.0 && self.moment.acts.iter().any(|act| act.robot == robot);
        if !acting && state.cycle_state == CycleState::Idle {
            return self.run.look(robot, self.played.get(&self.run.rounds()), read);
        }
        let before = state.looked.saturating_sub(1);
        let past = self.past.get_or_insert_with(|| Run::new(self.run.setup()));
        catch_up(past, &self.known.checkpoints, before);
        while past.rounds() < before {
            step(past, &self.played)?;
        }
        let rebase = past.coordinates().rebase_to(self.run.coordinates());
        past.look(robot, self.played.get(&before), |seen, decision, destination| {
            read(seen, decision, rebase.point(destination))
        })
    }

    /// Reading the clock costs about as much as a round of a few robots.
    fn rounds_between_clocks(&self) -> u64 {
        if self.moment.robots.len() < 50 { 8 } else { 1 }
    }

    fn advance(&mut self, on_new_round: &mut impl FnMut(&Run)) {
        let before = self.run.rounds();
        if let Err(error) = step(&mut self.run, &self.played) {
            self.known.failure = Some(error);
            self.known.end = Some(before);
            self.known.can_loop = false;
            // The run is in mid-round, so it must come back from a checkpoint.
            self.run.restore(latest(&self.known.checkpoints, before));
            while self.run.rounds() < before && step(&mut self.run, &self.played).is_ok() {}
            return;
        }
        self.rebase = self.rebase.then(self.run.rebase());
        if self.run.rounds() > self.known.frontier {
            self.note_new_round();
            on_new_round(&self.run);
        }
    }

    fn note_new_round(&mut self) {
        self.known.frontier = self.run.rounds();
        self.note_end();
        if self.known.frontier.is_multiple_of(self.known.spacing) {
            self.known.checkpoints.push(Arc::new(self.run.checkpoint()));
            if self.known.checkpoints.len() > (ROBOTS_KEPT / self.moment.robots.len()).clamp(3, 1024) {
                self.known.spacing *= 2;
                self.known.checkpoints.retain(|checkpoint| checkpoint.rounds().is_multiple_of(self.known.spacing));
            }
        }
    }

    fn note_end(&mut self) {
        if self.known.end.is_none() && self.run.is_over() {
            self.known.end = Some(self.run.rounds());
            self.known.can_loop = self.run.verdict() == Verdict::Livelock;
        }
    }

    fn forget_after(&mut self, round: u64) {
        self.known.checkpoints.retain(|checkpoint| checkpoint.rounds() <= round);
        self.played.split_off(&round);
        self.known.frontier = round;
        self.known.end = None;
        self.known.failure = None;
        self.past = None;
    }

    fn refresh(&mut self) {
        self.moment = self.run.moment();
        if let Some(failure) = self.known.failure.as_ref().filter(|_| self.known.end == Some(self.run.rounds())) {
            self.moment.over = true;
            self.moment.reason = failure.to_string();
        }
    }
}

fn latest(checkpoints: &[Arc<Checkpoint>], round: u64) -> &Checkpoint {
    &checkpoints[checkpoints.partition_point(|checkpoint| checkpoint.rounds() <= round) - 1]
}

/// Restores the checkpoint from which `round` is soonest reached, unless going on is as quick.
fn catch_up(run: &mut Run, checkpoints: &[Arc<Checkpoint>], round: u64) -> bool {
    let checkpoint = latest(checkpoints, round);
    let restores = run.rounds() > round || checkpoint.rounds() > run.rounds() + 8;
    if restores {
        run.restore(checkpoint);
    }
    restores
}

fn step(run: &mut Run, played: &BTreeMap<u64, Round>) -> Result<()> {
    match played.get(&run.rounds()) {
        Some(round) => run.play(round),
        None => run.step(),
    }
}
