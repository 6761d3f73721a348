//! One piece of evidence for a result of the paper.

use serde::Serialize;

use crate::model::{About, Provenance, Variant, named};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum CheckMethod {
    Search,
    RandomRuns,
    /// An adversary beats one natural rule. That proves nothing about all rules.
    Demonstration,
}
named!(CheckMethod, "method", { Search => "search", RandomRuns => "random runs", Demonstration => "demonstration" });

#[derive(Debug, Serialize)]
pub(crate) struct PaperCheck {
    pub(crate) algorithm: &'static str,
    /// None where the two are the same, or where no repair ran.
    pub(crate) variant: Option<Variant>,
    /// Whether the rule is ours, made after a text that we could not follow line by line.
    pub(crate) reconstruction: bool,
    pub(crate) method: CheckMethod,
    pub(crate) result: String,
    pub(crate) expected: String,
    /// The words without which the result would claim too much, such as "on a line".
    pub(crate) qualifier: String,
    /// What was tried, in a few words.
    pub(crate) detail: String,
    /// The labels of the repairs that ran in this check, and of those that it says nothing about.
    pub(crate) repairs_run: Vec<String>,
    pub(crate) repairs_not_run: Vec<String>,
}

impl PaperCheck {
    pub(super) fn new(
        algorithm: &'static str,
        about: &About,
        method: CheckMethod,
        [result, expected]: [String; 2],
    ) -> Self {
        Self {
            algorithm,
            variant: None,
            reconstruction: about.provenance == Provenance::Reconstruction,
            method,
            result,
            expected,
            qualifier: String::new(),
            detail: String::new(),
            repairs_run: Vec::new(),
            repairs_not_run: Vec::new(),
        }
    }

    /// Credits the repairs that `ran`, and no others.
    pub(super) fn crediting(mut self, about: &About, ran: impl Fn(&str) -> bool) -> Self {
        let repairs = about.branches.iter().map(|branch| branch.label.clone()).filter(|label| label.ends_with('+'));
        (self.repairs_run, self.repairs_not_run) = repairs.partition(|label| ran(label));
        self.variant = (!self.repairs_run.is_empty()).then_some(Variant::Repaired);
        self
    }

    pub(crate) fn is_as_expected(&self) -> bool {
        self.result == self.expected
    }
}
