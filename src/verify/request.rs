//! What is to be searched, from which the standard search under any adversary can be set up.

use std::sync::Arc;

use super::adversary::Adversary;
use super::options::VerifierOptions;
use super::problem::{Problem, Stops};
use super::standard_starts::StandardStarts;
use super::start_set::{StartPositions, StartSet};
use crate::engine::Setup;
use crate::model::{Movement, Precondition, Reads};

pub(super) struct SearchRequest {
    pub(super) setup: Arc<Setup>,
    pub(super) options: VerifierOptions,
    /// What the rule is taken to read.
    pub(super) reads: Reads,
    /// The one start, if it is not to be the standard ones.
    pub(super) own_start: Option<StartPositions>,
    /// Whether the scenario says what δ is, so that the search may not choose it.
    pub(super) gives_delta: bool,
}

impl SearchRequest {
    pub(super) fn standard(&self, adversary: Adversary) -> (Problem, StartSet) {
        let mut problem = Problem::new(Arc::clone(&self.setup), adversary, self.reads, self.options.wide);
        let allows_any = !self.setup.about().preconditions.contains(&Precondition::InitialColour);
        let any_colours = self.options.any_colours || (allows_any && self.own_start.is_none());
        let positions = match &self.own_start {
            Some(start) => start.clone(),
            None => StartPositions::Standard(StandardStarts::fit(&mut problem, self.gives_delta)),
        };
        if let Some(stops) = self.options.stops.filter(|_| problem.is_scale_invariant()) {
            problem.stop_anywhere(Stops::Budget(if adversary.movement == Movement::Rigid { 0 } else { stops }));
        }
        (problem, StartSet { positions, any_colours })
    }
}
