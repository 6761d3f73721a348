//! What the built-in algorithms share: a plain function as an [`Algorithm`], and the rows that explain it.

use crate::Error;
use crate::model::{
    About, Algorithm, Branch, Decision, LightModel, Model, Multiplicity, Provenance, Reads, Snapshot, Variant,
};

/// The source of the paper's own algorithms.
pub(super) const PAPER: &str = "Terai, Wada and Katayama (arXiv:1811.12068)";

/// The two texts of an algorithm that needs a repair.
pub(super) const VARIANTS: [Variant; 2] = [Variant::Repaired, Variant::Printed];

/// A description, and the function that it describes.
pub(super) struct Rule<F>(About, F);

impl<F: Fn(&Snapshot) -> Decision> Rule<F> {
    pub(super) fn new(about: About, compute: F) -> Self {
        Self(about, compute)
    }
}

impl<F: Fn(&Snapshot) -> Decision + Send + Sync + 'static> Algorithm for Rule<F> {
    fn about(&self) -> &About {
        &self.0
    }

    fn compute(&self, seen: &Snapshot) -> Decision {
        (self.1)(seen)
    }
}

/// The description of a rule that reads all that `model` shows but not its own frame, and never leaves one point.
pub(super) fn describe(name: &str, colours: &[&str], model: Model) -> About {
    let reads = Reads {
        own_colour: model.light.shows_own(),
        other_colours: model.light.shows_others(),
        crowds: model.multiplicity == Multiplicity::Weak,
        counts: model.multiplicity == Multiplicity::Strong,
        delta: model.knows_delta,
        distant: model.distant.is_some(),
        ..Reads::default()
    };
    About { model, reads, provenance: Provenance::Source, rests_on_one_point: true, ..About::new(name, colours) }
}

/// The weakest model with this light.
pub(super) fn lit(light: LightModel) -> Model {
    Model { light, ..Model::default() }
}

impl About {
    /// As one of the two texts of an algorithm that needs a repair, with these decision lists.
    pub(super) fn in_variant(self, variant: Variant, lists: &[&[Row]]) -> Self {
        let provenance = if variant == Variant::Printed { Provenance::Source } else { Provenance::Repaired };
        Self { variant, provenance, ..self }.with_rows(lists)
    }

    /// With these decision lists, one after another. A label is explained where it first comes.
    pub(super) fn with_rows(mut self, lists: &[&[Row]]) -> Self {
        for row in lists.iter().copied().flatten().filter(|row| row.is_in(self.variant)) {
            if self.branches.iter().all(|branch| branch.label != row.label) {
                self.branches.push(Branch::new(row.label, row.explanation));
            }
        }
        self
    }
}

/// A row of a decision list, which may belong to one variant only.
pub(super) struct Row {
    pub(super) label: &'static str,
    pub(super) explanation: &'static str,
    only: Option<Variant>,
}

impl Row {
    pub(super) fn is_in(&self, variant: Variant) -> bool {
        self.only.is_none_or(|only| only == variant)
    }
}

pub(super) const fn row(label: &'static str, explanation: &'static str) -> Row {
    Row { label, explanation, only: None }
}

pub(super) const fn printed(label: &'static str, explanation: &'static str) -> Row {
    Row { label, explanation, only: Some(Variant::Printed) }
}

pub(super) const fn repair(label: &'static str, explanation: &'static str) -> Row {
    Row { label, explanation, only: Some(Variant::Repaired) }
}

/// Gives up for want of something that the model hides.
#[cold]
pub(super) fn hidden(seen: &Snapshot, what: &str) -> Decision {
    seen.fail(Error::new(format!("the rule reads {what}, which this model hides")).fix("run it in its own model"))
}
