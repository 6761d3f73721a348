//! The search from the middle of a run, answered in rounds that a player can play.

use std::sync::Arc;

use super::options::VerifierOptions;
use super::search::{SearchFrom, search};
use super::slices::WorkStatus;
use super::verdict::VerifierVerdict;
use super::witness::Witness;
use crate::Result;
use crate::engine::Setup;
use crate::model::Synchrony;
use crate::schedulers::{Round, Step};

/// How to go on from a position so that the robots never gather.
#[derive(Clone, Debug)]
pub(crate) struct Hint {
    pub(crate) verdict: VerifierVerdict,
    /// The rounds to play next; none unless the verdict is `fails`.
    pub(crate) rounds: Vec<Round>,
    pub(crate) loop_from: Option<usize>,
}

/// Searches from the position that `setup` is in after the rounds `played`.
pub(crate) async fn hint(
    setup: &Setup,
    played: &[Round],
    options: &VerifierOptions,
    status: Arc<WorkStatus>,
) -> Result<Hint> {
    // The rounds that were played need not be those of any weaker adversary, which the second pass would try.
    let options = VerifierOptions { quick: true, ..options.clone() };
    let conclusion = search(setup.clone(), SearchFrom::Played(played.to_vec()), &options, status).await?;
    let mut hint = Hint { verdict: conclusion.verdict(), rounds: Vec::new(), loop_from: None };
    let Some(Witness { rounds, loop_from, .. }) = conclusion.witness else { return Ok(hint) };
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
