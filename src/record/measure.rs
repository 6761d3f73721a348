//! Plays each pane's run once before any frame is drawn, since the pace depends on its length.

use std::sync::Arc;

use crate::Result;
use crate::engine::{Align, Run, Setup, Timeline};

/// What is known of one pane's run.
pub(super) struct MeasuredRun {
    pub(super) label: String,
    pub(super) setup: Arc<Setup>,
    pub(super) warnings: Vec<String>,
    pub(super) timeline: Timeline,
}

/// The panes' runs, while they are played.
pub(super) struct Measuring {
    runs: Vec<Run>,
    pub(super) measured: Vec<MeasuredRun>,
    pub(super) align: Align,
    /// The clock of a still. Nothing later need be played.
    pub(super) still: Option<f64>,
}

impl Measuring {
    pub(super) fn new(labels: Vec<String>, runs: Vec<Run>, align: Align, still: Option<f64>) -> Self {
        let unmeasured = |(label, run): (String, &Run)| MeasuredRun {
            label,
            setup: Arc::clone(run.setup()),
            warnings: run.warnings().to_vec(),
            timeline: Timeline::default(),
        };
        let measured = labels.into_iter().zip(&runs).map(unmeasured).collect();
        Self { runs, measured, align, still }
    }

    /// Plays one round. Returns false if none is left to play.
    pub(super) fn step(&mut self) -> Result<bool> {
        let last = self.still.unwrap_or(f64::MAX);
        for (run, MeasuredRun { timeline, .. }) in self.runs.iter_mut().zip(&mut self.measured) {
            if !run.is_over() && !timeline.covers(self.align, last) {
                run.step()?;
                timeline.note(run);
                return Ok(true);
            }
        }
        Ok(false)
    }
}
