//! What a verdict is about, for programs and for its first line.

use std::fmt;

use serde::{Serialize, Serializer};

use super::conclusion::Conclusion;
use super::space::Space;
use super::start_set::StartPositions;
use super::words::counted;
use crate::model::{Goal, Movement, Synchrony};

/// What a verdict is about, from [`Verification::covers`](crate::Verification::covers).
///
/// It displays as in "on a line, for 4 robots".
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Coverage {
    /// How many robots.
    pub robots: RobotCount,
    /// Where they were searched, or where the failure was found.
    pub space: Space,
    /// The class of schedules.
    pub scheduler: Synchrony,
    /// Whether moves can be stopped.
    pub movement: Movement,
    /// What the robots were to achieve.
    pub goal: Goal,
    /// How many of them may crash.
    pub crashes: usize,
    /// Whether only the scenario's own start was searched.
    pub own_start: bool,
}

/// The numbers of robots that a verdict is about. In JSON it is a number, or `"every"`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RobotCount {
    /// Just this one.
    Exactly(usize),
    /// Every number from this one on, which is the least that the algorithm is for.
    EveryFrom(usize),
}

impl Coverage {
    pub(super) fn of(conclusion: &Conclusion) -> Self {
        let (problem, setup) = (&conclusion.problem, &conclusion.problem.setup);
        Self {
            robots: conclusion
                .every_n
                .map_or(RobotCount::Exactly(setup.robots.len()), |it| RobotCount::EveryFrom(it.least)),
            space: problem.space,
            scheduler: setup.scheduler.class,
            movement: setup.model.movement,
            goal: setup.goal,
            crashes: problem.crashes,
            own_start: matches!(conclusion.starts.positions, StartPositions::Played { .. }),
        }
    }
}

impl fmt::Display for Coverage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}, for {}", if self.space == Space::Line { "on a line" } else { "in the plane" }, self.robots)?;
        if self.crashes > 0 {
            write!(f, " of which {} may crash", self.crashes)?;
        }
        f.write_str(if self.own_start { ", from this one start" } else { "" })
    }
}

impl fmt::Display for RobotCount {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Exactly(count) => f.write_str(&counted(count, "robot")),
            Self::EveryFrom(..=2) => f.write_str("every number of robots"),
            Self::EveryFrom(least) => write!(f, "every number of robots from {least}"),
        }
    }
}

impl Serialize for RobotCount {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        match *self {
            Self::Exactly(count) => count.serialize(to),
            Self::EveryFrom(_) => "every".serialize(to),
        }
    }
}
