//! How a search ended.

use super::attempts::Extension;
use super::every_n::EveryN;
use super::limits::Limits;
use super::problem::Problem;
use super::start_set::StartSet;
use super::verdict::VerifierVerdict;
use super::witness::Witness;
use crate::Error;

pub(super) struct Conclusion {
    /// That of the graph which the verdict is about.
    pub(super) problem: Problem,
    pub(super) starts: StartSet,
    pub(super) witness: Option<Witness>,
    /// Those of the standard search.
    pub(super) limits: Limits,
    pub(super) second_pass: Option<SecondPass>,
    /// Set if it is about every number of robots, and not about the problem's.
    pub(super) every_n: Option<EveryN>,
}

impl Conclusion {
    pub(super) fn verdict(&self) -> VerifierVerdict {
        match self.witness {
            Some(_) => VerifierVerdict::Fails,
            None if self.limits.doubts.is_empty() => VerifierVerdict::Holds,
            None => VerifierVerdict::Bounded,
        }
    }
}

/// What the second pass did.
#[derive(Default)]
pub(super) struct SecondPass {
    pub(super) states: usize,
    /// In order. If it found a failure, the last one did.
    pub(super) tried: Vec<Extension>,
    /// The first error that the rule gave in place of an answer, and what was being tried.
    pub(super) error: Option<(Extension, Error)>,
}
