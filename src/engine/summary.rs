//! How a run ended.

use serde::{Deserialize, Serialize};

use crate::model::{FaultKind, Goal, Measures, Variant, named};

/// What is known of a run's end.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Verdict {
    /// All robots are on exactly one point, and the rule cannot leave it.
    Gathered,
    /// The goal is not met, and no activation can change anything.
    Stuck,
    /// The goal is not kept, and the run repeats itself for ever, perhaps turned or scaled.
    Livelock,
    /// The round limit or the end of the script came first. It claims nothing.
    #[default]
    Unfinished,
    /// The robots have reached a goal other than [`Goal::Gather`], and keep it.
    Solved,
    /// The robots have broken the algorithm's safety condition.
    Violated,
}
named!(Verdict, "verdict", {
    Gathered => "gathered",
    Stuck => "stuck",
    Livelock => "livelock",
    Unfinished => "unfinished",
    Solved => "solved",
    Violated => "violated",
});

impl Verdict {
    /// Whether the robots have reached their goal: [`Verdict::Gathered`] or [`Verdict::Solved`].
    pub fn is_success(self) -> bool {
        matches!(self, Self::Gathered | Self::Solved)
    }

    /// The verdict of a run that reaches `goal`.
    pub(crate) fn success(goal: Goal) -> Self {
        if goal == Goal::Gather { Self::Gathered } else { Self::Solved }
    }
}

/// The result of a run, as `run --json` prints it. It holds no timing, so it is reproducible.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Summary {
    /// The algorithm's name.
    pub algorithm: String,
    /// Its variant.
    pub variant: Variant,
    /// The scheduler's name, or `script`.
    pub scheduler: String,
    /// The seed.
    pub seed: u64,
    /// What the robots were to achieve.
    #[serde(default)]
    pub goal: Goal,
    /// How it ended.
    pub verdict: Verdict,
    /// Whether the tolerance may have decided the run in place of the geometry.
    pub marginal: bool,
    /// If so, the first comparison that was too close to call, and its round.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub marginal_cause: Option<String>,
    /// The rounds played. Under ASYNC a round is one step.
    pub rounds: u64,
    /// The spans in which every robot completed a cycle.
    pub epochs: u64,
    /// The Looks taken.
    pub activations: u64,
    /// The distance that all robots covered together.
    pub distance: f64,
    /// The moves that ran through another robot.
    pub collisions: u64,
    /// The largest distance between two robots at the end.
    #[serde(default)]
    pub diameter: f64,
    /// The number of occupied points at the end.
    #[serde(default)]
    pub points: usize,
    /// The algorithm's own measures at the end.
    #[serde(default, skip_serializing_if = "Measures::is_empty")]
    pub measures: Measures,
    /// The broken assumptions, and doubts about the start's numbers.
    pub warnings: Vec<String>,
    /// The robots at the end, in input order.
    pub robots: Vec<FinalRobot>,
}

/// A robot at the end of a run, in the scenario's coordinates.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct FinalRobot {
    /// Its first coordinate.
    pub x: f64,
    /// Its second coordinate.
    pub y: f64,
    /// The name of its colour.
    pub light: String,
    /// Its fault, if it has one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub fault: Option<FaultKind>,
}
