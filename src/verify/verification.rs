//! The result of a search, which is put into words only on request.

use std::fmt;
use std::sync::Arc;

use super::borrowed::lend;
use super::counterexample::{Counterexample, counterexample};
use super::passes::Conclusion;
use super::scope::scope;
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

    /// How many states were found, over all the graphs that were built.
    pub fn states(&self) -> usize {
        self.conclusion.limits.states
    }

    /// What was searched and what was left out, in a sentence. The verdict claims no more than this.
    pub fn scope(&self) -> String {
        scope(&self.conclusion)
    }

    /// The algorithm's assumptions that the scenario breaks.
    pub fn warnings(&self) -> Vec<String> {
        let algorithm = Arc::clone(&self.conclusion.problem.setup.algorithm);
        match self.resolved.0.resolve_for(algorithm, &self.catalogue) {
            Ok(setup) => self.with_algorithm(|| Run::new(&setup).warnings().to_vec()),
            Err(error) => vec![error.to_string()],
        }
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
