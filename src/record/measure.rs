//! Plays a run ahead of its frames, since the pace depends on its length and the camera on its past.

use std::sync::Arc;

use web_time::Instant;

use super::has_passed;
use super::track::CameraTrack;
use crate::Result;
use crate::engine::{Align, History, Run, Setup, Timeline, Verdict};

/// A run, with what is known of it so far.
pub(super) struct MeasuredRun {
    run: Run,
    /// Up to the run's end.
    pub(super) timeline: Timeline,
    /// The same, if a chart needs it.
    pub(super) history: Option<History>,
    pub(super) track: CameraTrack,
    /// The verdict, once the end has been reached.
    verdict: Option<Verdict>,
    /// The clocks that the shots reach.
    wanted: Vec<(Align, f64)>,
}

impl MeasuredRun {
    pub(super) fn new(setup: &Setup) -> Self {
        let run = Run::new(setup);
        let (track, verdict) = (CameraTrack::new(&run.moment()), run.is_over().then(|| run.verdict()));
        Self { run, timeline: Timeline::default(), history: None, track, verdict, wanted: Vec::new() }
    }

    pub(super) fn setup(&self) -> &Arc<Setup> {
        self.run.setup()
    }

    pub(super) fn warnings(&self) -> &[String] {
        self.run.warnings()
    }

    /// Has it measured up to `clock`. Nothing later need be played.
    pub(super) fn want(&mut self, align: Align, clock: f64) {
        self.wanted.push((align, clock));
    }

    /// Ask before the first round.
    pub(super) fn want_history(&mut self) {
        self.history = Some(History::new(&self.run, &self.run.moment()));
    }

    /// Plays one round. Returns false if none is left to measure.
    pub(super) fn step(&mut self) -> Result<bool> {
        self.wanted.retain(|&(align, clock)| self.verdict.is_none() && !self.timeline.covers(align, clock));
        if self.wanted.is_empty() {
            return Ok(false);
        }
        self.run.step()?;
        self.track.note(&self.run);
        self.timeline.note(&self.run);
        self.history.iter_mut().for_each(|history| history.note(&self.run));
        self.verdict = self.run.is_over().then(|| self.run.verdict());
        Ok(true)
    }

    /// Completes the history's last sample.
    pub(super) fn end_measuring(&mut self) {
        self.history.iter_mut().for_each(|history| history.measure(&self.run));
    }

    /// Takes a livelock's camera on to `playhead`, unless `deadline` comes first. Returns whether it got there.
    pub(super) fn loop_to(&mut self, playhead: f64, deadline: Option<Instant>) -> Result<bool> {
        while self.loops() && (self.run.rounds() as f64) < playhead && self.run.can_step() {
            self.run.step()?;
            self.track.note(&self.run);
            if has_passed(deadline) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The clock at its end, if that has been reached.
    pub(super) fn end(&self, align: Align) -> Option<f64> {
        self.verdict.map(|_| self.timeline.end(align))
    }

    /// Whether it ends in a livelock, which plays on.
    pub(super) fn loops(&self) -> bool {
        self.verdict == Some(Verdict::Livelock)
    }

    /// The last clock that a shot can name.
    pub(super) fn limit(&self, align: Align) -> f64 {
        let laps = if self.loops() { self.setup().max_rounds as f64 / self.timeline.end(Align::Round) } else { 1.0 };
        self.end(align).map_or(f64::MAX, |end| end * laps.max(1.0))
    }

    /// The playhead at `clock`. Past the end it holds the last round, unless the run loops.
    pub(super) fn playhead(&self, align: Align, clock: f64) -> f64 {
        let (end, rounds) = (self.timeline.end(align), self.timeline.end(Align::Round));
        if self.loops() && clock > end && end > 0.0 {
            return clock.min(self.limit(align)) * (rounds / end);
        }
        self.timeline.playhead(align, clock)
    }

    /// How many epochs a round is, on average.
    pub(super) fn epochs_a_round(&self) -> f64 {
        self.timeline.end(Align::Epoch).max(1.0) / self.timeline.end(Align::Round).max(1.0)
    }

    /// How long a round takes at a watchable pace. An epoch takes only a little longer for having many.
    pub(super) fn seconds_a_round(&self) -> f64 {
        self.epochs_a_round().powf(0.4)
    }
}
