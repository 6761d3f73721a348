//! What an algorithm declares about itself.

use super::{Colour, Goal, Model, Synchrony, Variant, named};

/// An algorithm's name, assumptions, colours, preconditions, source and branches.
///
/// Start from [`About::new`] and set the fields that differ.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct About {
    /// The name that `--algorithm` takes.
    pub name: String,
    /// Which text this is.
    pub variant: Variant,
    /// What it does, in a sentence.
    pub summary: String,
    /// Where it comes from.
    pub source: String,
    /// How closely it follows that source.
    pub provenance: Provenance,
    /// The names of its colours. The first is the initial one.
    pub colours: Vec<String>,
    /// The model that it assumes. The lengths in it are ignored: the scenario gives them.
    pub model: Model,
    /// What it is to achieve.
    pub goal: Goal,
    /// The schedules that it assumes.
    pub scheduler: Synchrony,
    /// What must hold at the start.
    pub preconditions: Vec<Precondition>,
    /// How many robots may crash.
    pub crashes: usize,
    /// What it reads beyond the shape of the swarm.
    pub reads: Reads,
    /// Its decision list, in order.
    pub branches: Vec<Branch>,
    /// Whether it is known never to move when it sees one point, whatever the colours.
    /// If not, the engine tries the colours before it calls a swarm gathered.
    pub rests_on_one_point: bool,
    /// How many times more epochs it needs than a plain rule. The default round limit grows with it.
    pub pace: u32,
}

impl About {
    /// A rule for SSYNC in the default [`Model`] with these colours, or just `A` if there are none.
    ///
    /// It is taken to read lengths and axes, which is always safe: see [`Reads`].
    pub fn new(name: impl Into<String>, colours: &[&str]) -> Self {
        let colours = if colours.is_empty() { &["A"] } else { colours };
        Self {
            name: name.into(),
            variant: Variant::Repaired,
            summary: String::new(),
            source: String::new(),
            provenance: Provenance::Original,
            colours: colours.iter().map(|&colour| colour.to_owned()).collect(),
            model: Model::default(),
            goal: Goal::Gather,
            scheduler: Synchrony::Ssync,
            preconditions: Vec::new(),
            crashes: 0,
            reads: Reads { unit: true, axes: true, ..Reads::default() },
            branches: Vec::new(),
            rests_on_one_point: false,
            pace: 1,
        }
    }

    /// The name of one of its colours.
    pub fn colour_name(&self, colour: Colour) -> &str {
        self.colours.get(colour.index()).map_or("?", String::as_str)
    }
}

/// How closely an algorithm follows its source.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Provenance {
    /// It follows the source's text or model.
    Source,
    /// It follows the source, with repairs of ours.
    Repaired,
    /// It was rebuilt after the source, and not compared with its text.
    Reconstruction,
    /// It has no source.
    Original,
}
named!(Provenance, "provenance", {
    Source => "follows its source",
    Repaired => "repaired",
    Reconstruction => "reconstruction",
    Original => "original",
});

/// Something that must hold at the start.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Precondition {
    /// Every robot shows the first colour.
    InitialColour,
    /// There are at least this many robots.
    AtLeast(usize),
    /// There are exactly this many robots.
    Exactly(usize),
    /// The number of robots is odd.
    Odd,
    /// No two robots share a point.
    DistinctPoints,
    /// Any two robots coincide or are at least D apart, and D ≤ 2δ.
    Distant,
    /// A chain of robots, each within the visibility radius of the next, leads from any robot to any other.
    Connected,
}

/// What a rule reads. A model that hides one of the first six is refused.
///
/// A loop can be recognised up to scale only if the rule reads no length, and up to rotation only
/// if it does not read its axes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reads {
    /// Its own colour.
    pub own_colour: bool,
    /// The others' colours.
    pub other_colours: bool,
    /// Whether a point holds several robots.
    pub crowds: bool,
    /// How many robots a point holds.
    pub counts: bool,
    /// The length δ.
    pub delta: bool,
    /// The length D.
    pub distant: bool,
    /// Lengths in its own unit.
    pub unit: bool,
    /// The direction of its own axes.
    pub axes: bool,
}

impl Reads {
    pub(crate) fn any_length(self) -> bool {
        self.delta || self.distant || self.unit
    }
}

/// A row of a decision list.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Branch {
    /// The label that a [`Decision`](super::Decision) carries.
    pub label: String,
    /// When it is taken and what it does, in a line.
    pub explanation: String,
}

impl Branch {
    /// The row with this label and explanation.
    pub fn new(label: impl Into<String>, explanation: impl Into<String>) -> Self {
        Self { label: label.into(), explanation: explanation.into() }
    }
}
