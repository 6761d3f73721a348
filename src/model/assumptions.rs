//! The assumptions that a run is made under.

use super::{Precondition, named};

/// Whose lights a robot can see.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum LightModel {
    /// Its own and the others'.
    Full,
    /// Only the others'.
    External,
    /// Only its own.
    Internal,
    /// No light at all.
    None,
}
named!(LightModel, "light", { Full => "full", External => "external", Internal => "internal", None => "none" });

impl LightModel {
    pub(crate) fn shows_own(self) -> bool {
        matches!(self, Self::Full | Self::Internal)
    }

    pub(crate) fn shows_others(self) -> bool {
        matches!(self, Self::Full | Self::External)
    }
}

/// What a robot sees of the colours on a point that several robots share. Later values show more.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum View {
    /// One of them, chosen by the adversary.
    Arbitrary,
    /// Each colour that is there.
    Set,
    /// Each colour, and how many robots show it.
    Multiset,
}
named!(View, "view", { Set => "set", Arbitrary => "arbitrary", Multiset => "multiset" });

/// What a robot can tell of the number of robots on a point. Later values show more.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Multiplicity {
    /// Nothing.
    None,
    /// Whether there is more than one.
    Weak,
    /// The number.
    Strong,
}
named!(Multiplicity, "multiplicity", { None => "none", Weak => "weak", Strong => "strong" });

/// Whether the adversary may stop a move.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Movement {
    /// Every move arrives.
    Rigid,
    /// A move may be stopped anywhere after δ.
    NonRigid,
}
named!(Movement, "movement", { Rigid => "rigid", NonRigid => "non-rigid" });

/// What the robots' frames agree on. Later values agree on more. Units always differ.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Axes {
    /// Nothing.
    #[default]
    None,
    /// Which way y points. Without chirality, x may point either way.
    One,
    /// Which way x and y point.
    Both,
}
named!(Axes, "axes", { None => "none", One => "one", Both => "both" });

/// The starts that a rule is for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Starts {
    /// Robots may be anywhere.
    #[default]
    Any,
    /// No two robots share a point.
    Distinct,
    /// A chain of robots, each within the visibility radius of the next, leads from any robot to any other.
    Connected,
}
named!(Starts, "kind of start", { Any => "any", Distinct => "distinct", Connected => "connected" });

impl Starts {
    /// Those that some preconditions ask for.
    pub(crate) fn of(preconditions: &[Precondition]) -> Self {
        let is_asked = |starts: &Self| starts.precondition().is_some_and(|it| preconditions.contains(&it));
        [Self::Distinct, Self::Connected].into_iter().find(is_asked).unwrap_or_default()
    }

    pub(crate) fn precondition(self) -> Option<Precondition> {
        match self {
            Self::Any => None,
            Self::Distinct => Some(Precondition::DistinctPoints),
            Self::Connected => Some(Precondition::Connected),
        }
    }
}

/// Which text of an algorithm runs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Variant {
    /// Faithful to the paper.
    Printed,
    /// With the repairs, where the printed text needs any.
    #[default]
    Repaired,
}
named!(Variant, "variant", { Repaired => "repaired", Printed => "printed" });

/// A class of schedules: what an algorithm assumes, and what a scheduler keeps to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Synchrony {
    /// Every robot in every round.
    Fsync,
    /// Any non-empty set in a round.
    Ssync,
    /// One robot in a round.
    Cent,
    /// One robot in a round, in a fixed cyclic order.
    RoundRobin,
    /// Single steps of single robots, in any order.
    Async,
    /// ASYNC, with Look and Compute as one step.
    AsyncLcAtomic,
    /// ASYNC, with no robot seen in mid-move.
    AsyncMoveAtomic,
    /// ASYNC, with Compute and Move as one step.
    AsyncCmAtomic,
    /// One robot in a round, and each robot once in an epoch, in any order.
    Permutation,
    /// Some rounds of all robots, and then non-empty sets, each disjoint from the one before.
    Rsynch,
}
named!(Synchrony, "scheduler", {
    Fsync => "fsync",
    Ssync => "ssync",
    Cent => "cent",
    RoundRobin => "round-robin",
    Async => "async",
    AsyncLcAtomic => "async-lc-atomic",
    AsyncMoveAtomic => "async-move-atomic",
    AsyncCmAtomic => "async-cm-atomic",
    Permutation => "permutation",
    Rsynch => "rsynch",
});

impl Synchrony {
    /// Whether a round is a single step, not whole cycles.
    pub(crate) fn is_async(self) -> bool {
        matches!(self, Self::Async | Self::AsyncLcAtomic | Self::AsyncMoveAtomic | Self::AsyncCmAtomic)
    }

    /// Whether a round is the whole cycle of one robot.
    pub(crate) fn is_one_by_one(self) -> bool {
        Self::Cent.includes(self)
    }

    /// Whether every schedule of `other` is also one of this class.
    pub(crate) fn includes(self, other: Self) -> bool {
        match self {
            Self::Async => true,
            Self::AsyncLcAtomic | Self::AsyncCmAtomic => self == other || !other.is_async(),
            Self::AsyncMoveAtomic => self == other || Self::AsyncCmAtomic.includes(other),
            Self::Ssync => !other.is_async(),
            Self::Cent => matches!(other, Self::Cent | Self::Permutation | Self::RoundRobin),
            Self::Permutation => matches!(other, Self::Permutation | Self::RoundRobin),
            Self::Rsynch => matches!(other, Self::Rsynch | Self::Fsync | Self::RoundRobin),
            Self::Fsync | Self::RoundRobin => self == other,
        }
    }
}

/// What the robots can see and do. Lengths are in the scenario's coordinates.
///
/// The default is the weakest: no light, set view, local-unaware, no chirality, non-rigid.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Model {
    /// Whose lights a robot sees.
    pub light: LightModel,
    /// What it sees of several colours on one point.
    pub view: View,
    /// Whether it sees the other robots on its own point.
    pub local_aware: bool,
    /// What it can tell of the number of robots on a point.
    pub multiplicity: Multiplicity,
    /// Whether all frames have the same handedness.
    pub chirality: bool,
    /// Whether moves can be stopped.
    pub movement: Movement,
    /// δ, the distance that a non-rigid move covers at least.
    pub delta: f64,
    /// Whether the robots know δ.
    pub knows_delta: bool,
    /// The paper's D, if the robots know one: at the start any two coincide or are this far apart.
    pub distant: Option<f64>,
    /// How far a robot can see, if not without limit.
    pub visibility: Option<f64>,
    /// The largest error in a seen distance, as a share of it.
    pub distance_error: f64,
    /// The largest error in a seen direction, in degrees.
    pub angle_error: f64,
    /// What the frames agree on.
    pub axes: Axes,
    /// Whether a robot hides those behind it.
    pub opaque: bool,
    /// Whether the robots know how far they can see.
    pub knows_visibility: bool,
    /// Whether the robots can toss a coin.
    pub random: bool,
}

impl Default for Model {
    fn default() -> Self {
        Self {
            light: LightModel::None,
            view: View::Set,
            local_aware: false,
            multiplicity: Multiplicity::None,
            chirality: false,
            movement: Movement::NonRigid,
            delta: 1.0,
            knows_delta: false,
            distant: None,
            visibility: None,
            distance_error: 0.0,
            angle_error: 0.0,
            axes: Axes::None,
            opaque: false,
            knows_visibility: false,
            random: false,
        }
    }
}

impl Model {
    /// Whether a robot may miss some of the others.
    pub(crate) fn hides_robots(&self) -> bool {
        self.visibility.is_some() || self.opaque
    }

    pub(crate) fn has_sensor_error(&self) -> bool {
        self.distance_error > 0.0 || self.angle_error > 0.0
    }
}
