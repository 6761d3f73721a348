//! Tries to break a rule outside the standard search, with a fixed budget of states.
//!
//! Each attempt is made under the scenario's adversary. Where its graph is not finished, it is made again under each
//! weaker one, whose smaller graph reaches further. So what a weaker adversary would find, a stronger one finds too.

use super::adversary::Adversary;
use super::attempts::{Extension, attempts};
use super::conclusion::{Conclusion, SecondPass};
use super::limits::Doubt;
use super::passes;
use super::request::SearchRequest;
use super::slices::pause;
use crate::{ErrorKind, Result};

/// Adds to a conclusion without a failure what the second pass finds.
pub(super) async fn extend(request: &SearchRequest, conclusion: &mut Conclusion) -> Result<()> {
    let asked = Adversary::of(&request.setup);
    let adversaries = asked.and_weaker();
    let was_complete = conclusion.limits.doubts.is_empty();
    let pass = conclusion.second_pass.insert(SecondPass::default());
    for attempt in attempts(request) {
        let is_standard = attempt.extension == Extension::Weaker;
        let mut finished: Vec<Adversary> = Vec::from_iter((is_standard && was_complete).then_some(asked));
        for &adversary in &adversaries {
            let is_done = if adversary == asked { is_standard } else { attempt.is_probe() };
            if is_done || finished.iter().any(|stronger| stronger.has_graph_of(adversary)) {
                continue;
            }
            let Some((problem, starts, budget)) = attempt.search(request, adversary) else { continue };
            let mut limits = conclusion.limits.for_second_pass(budget);
            let result = passes::run(problem, &starts, &mut limits).await;
            pass.states += limits.states;
            if pass.tried.last() != Some(&attempt.extension) {
                pass.tried.push(attempt.extension);
            }
            let (problem, witness) = match result {
                // A rule that is meant for a line may have no answer here. What it does on the line still stands.
                Err(error) if error.kind() == ErrorKind::Algorithm => {
                    pass.error.get_or_insert((attempt.extension, error));
                    continue;
                }
                result => result?,
            };
            if witness.is_some() {
                conclusion.problem = problem;
                conclusion.starts = starts;
                conclusion.witness = witness;
                return Ok(());
            }
            finished.extend(limits.is_finished().then_some(adversary));
            let ends_it = |doubt: Doubt| (doubt.is_limit() && doubt != Doubt::States) || doubt == Doubt::Undeclared;
            // What keeps the standard search of a weaker adversary from holding keeps this one from holding too.
            let is_inherited = |doubt: Doubt| is_standard && was_complete && !doubt.is_limit();
            conclusion.limits.doubts.extend(limits.doubts.iter().filter(|&&it| ends_it(it) || is_inherited(it)));
            if limits.doubts.iter().any(|&doubt| ends_it(doubt)) {
                return Ok(());
            }
            pause().await;
        }
    }
    Ok(())
}
