//! The search from the middle of a run, answered in rounds that a player can play.

use super::limits::{Budget, Limits, SearchControl};
use super::witness::Witness;
use super::{Answer, Request, Source, search_setup};
use crate::Result;
use crate::engine::Setup;
use crate::model::Synchrony;
use crate::schedulers::{Round, Step};

/// How to go on from a position so that the robots never gather.
#[derive(Clone, Debug)]
pub(crate) struct Hint {
    pub(crate) verdict: Answer,
    /// The rounds to play next; none unless the verdict is `fails`.
    pub(crate) rounds: Vec<Round>,
    pub(crate) loop_from: Option<usize>,
}

/// Searches from the position that `setup` is in after the rounds `played`.
pub(crate) fn hint(setup: &Setup, played: &[Round], limits: &Limits, control: &SearchControl) -> Result<Hint> {
    let (verdict, _, witness) =
        search_setup(setup, Source::Played(played), &Request::default(), &mut Budget::new(*limits, control))?;
    let mut hint = Hint { verdict, rounds: Vec::new(), loop_from: None };
    let Some(Witness { rounds, loop_from, .. }) = witness else { return Ok(hint) };
    for (index, round) in rounds.into_iter().enumerate().skip(played.len()) {
        if loop_from == Some(index) {
            hint.loop_from = Some(hint.rounds.len());
        }
        // A player takes these two steps one by one, unless the scheduler joins them.
        if round.step == Step::LookCompute && setup.scheduler.class != Synchrony::AsyncLcAtomic {
            let compute = Round::new(Step::Compute, round.active.iter().copied());
            hint.rounds.extend([Round { step: Step::Look, ..round }, compute]);
        } else {
            hint.rounds.push(round);
        }
    }
    Ok(hint)
}
