//! The result of a search, which is put into words only on request.

use std::fmt;
use std::sync::Arc;

use super::borrowed::lend;
use super::conclusion::Conclusion;
use super::counterexample::{Counterexample, counterexample};
use super::coverage::Coverage;
use super::limits::Doubt;
use super::report;
use super::scope::{UNDECLARED, scope};
use super::verdict::VerifierVerdict;
use crate::Result;
use crate::engine::{Catalogue, Run, Setup};
use crate::model::{Algorithm, Variant};
use crate::scenario::Scenario;

/// What a [`Verifier`](crate::Verifier) found out about one algorithm, which it may borrow for `'a`.
///
/// The verdict and the number of states are ready. Everything else is built when it is asked for.
pub struct Verification<'a> {
    pub(super) conclusion: Conclusion,
    /// The scenario that was searched. The setup beside it may be another algorithm's.
    pub(super) resolved: Arc<(Scenario, Setup)>,
    pub(super) catalogue: Catalogue,
    pub(super) is_scenarios_own: bool,
    pub(super) borrowed: Option<&'a dyn Algorithm>,
}

impl Verification<'_> {
    /// Whether the algorithm holds or fails, or the search was not complete.
    pub fn verdict(&self) -> VerifierVerdict {
        self.conclusion.verdict()
    }

    /// Whether the verdict is about every number of robots. A failure is about the number in its counterexample.
    pub fn is_for_every_n(&self) -> bool {
        self.conclusion.every_n.is_some()
    }

    /// How many states the standard search found, over all the graphs that it built.
    pub fn states(&self) -> usize {
        self.conclusion.limits.states
    }

    /// How many more the second pass found, if it was made.
    pub fn second_pass_states(&self) -> Option<usize> {
        self.conclusion.second_pass.as_ref().map(|pass| pass.states)
    }

    /// For how many robots, where and in which model the verdict stands.
    pub fn covers(&self) -> Coverage {
        Coverage::of(&self.conclusion)
    }

    /// The verdict and what it covers in a sentence, which begins as in "holds on a line, for 4 robots".
    pub fn first_line(&self) -> String {
        report::first_line(self.verdict(), self.covers())
    }

    /// The labels of the algorithm's declared branches that the standard search never took. `holds` says nothing of them.
    pub fn branches_not_taken(&self) -> Vec<String> {
        report::branches_not_taken(&self.conclusion)
    }

    /// The scope as a short list, each item with its heading.
    pub(crate) fn details(&self) -> Vec<(&'static str, String)> {
        report::details(&self.conclusion)
    }

    /// What was searched and what was left out, in words. The verdict claims no more than this.
    pub fn scope(&self) -> String {
        scope(&self.conclusion)
    }

    /// The algorithm's assumptions that the scenario breaks, what it declares wrongly, and an error that it gave in
    /// the second pass.
    pub fn warnings(&self) -> Vec<String> {
        let algorithm = Arc::clone(&self.conclusion.problem.setup.algorithm);
        let mut warnings = match self.resolved.0.resolve_for(algorithm, &self.catalogue) {
            Ok(setup) => self.with_algorithm(|| Run::new(&setup).warnings().to_vec()),
            Err(error) => vec![error.to_string()],
        };
        if self.conclusion.limits.doubts.contains(&Doubt::Undeclared) {
            warnings.push(format!("{UNDECLARED}: mend the rule, or its `uses_frame` (in Rust, `reads`)"));
        }
        if let Some((extension, error)) = self.conclusion.second_pass.as_ref().and_then(|pass| pass.error.as_ref()) {
            warnings.push(format!("when the second pass tries {extension}, the rule ends with an error: {error}"));
        }
        warnings
    }

    /// The failing run as a scenario and in words, if the verdict is [`Fails`](VerifierVerdict::Fails).
    pub fn counterexample(&self) -> Result<Option<Counterexample>> {
        let Some(witness) = &self.conclusion.witness else { return Ok(None) };
        let mut scenario = self.resolved.0.clone();
        if !self.is_scenarios_own {
            let about = witness.setup.about();
            scenario.algorithm = Some(about.name.clone());
            scenario.algorithm_text = None;
            scenario.variant = Some(about.variant).filter(|&variant| variant != Variant::default());
        }
        self.with_algorithm(|| counterexample(scenario, witness, &self.catalogue)).map(Some)
    }

    fn with_algorithm<T>(&self, work: impl FnOnce() -> T) -> T {
        match self.borrowed {
            Some(algorithm) => lend(algorithm, work),
            None => work(),
        }
    }
}

impl fmt::Debug for Verification<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Verification")
            .field("verdict", &self.verdict())
            .field("states", &self.states())
            .finish_non_exhaustive()
    }
}
