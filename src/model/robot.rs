//! The components of a robot.

use bevy::ecs::component::Component;

use super::{Axes, Colour, RandomStream, SiteId, named};
use crate::geometry::Point;

/// Marks a robot's entity. Its number is for the adversary: no snapshot holds it.
#[derive(Component, Clone, Copy, Debug, PartialEq, Eq)]
pub struct Robot(pub(crate) usize);

impl Robot {
    /// Its place in the scenario's list, counted from 0.
    pub fn index(self) -> usize {
        self.0
    }
}

/// The colour that a robot shows: its only memory.
#[derive(Component, Clone, Copy, Debug, PartialEq, Eq)]
pub struct Light(pub(crate) Colour);

impl Light {
    /// The colour shown now.
    pub fn colour(self) -> Colour {
        self.0
    }
}

/// Where a robot is.
#[derive(Component, Clone, Copy, Debug, PartialEq)]
pub struct Position {
    pub(crate) at: Point,
    pub(crate) site: SiteId,
}

impl Position {
    /// The point in the engine's coordinates, which shift, turn and scale between rounds to follow the swarm.
    /// [`RunState::locate`](crate::RunState::locate) gives it in the scenario's.
    /// On the robots of a [`HostedRun`](crate::HostedRun) it is in the scenario's already.
    pub fn point(self) -> Point {
        self.at
    }
}

/// A robot's private coordinates: a rotation, a unit and a handedness, fixed for the run.
#[derive(Component, Clone, Copy, Debug, PartialEq)]
pub struct LocalFrame {
    /// The direction of its x axis, of length 1.
    pub(crate) axis: Point,
    /// The length of its unit.
    pub(crate) unit: f64,
    /// Whether its y axis is clockwise of its x axis.
    pub(crate) mirrored: bool,
}

impl Default for LocalFrame {
    fn default() -> Self {
        Self { axis: Point::X, unit: 1.0, mirrored: false }
    }
}

impl LocalFrame {
    /// A frame whose x axis is turned `degrees` counter-clockwise. Right angles are exact.
    pub(crate) fn new(degrees: f64, unit: f64, mirrored: bool) -> Self {
        let axis = Point::polar(1.0, degrees.to_radians());
        let axis = if degrees % 90.0 == 0.0 { Point::new(axis.x.round(), axis.y.round()) } else { axis };
        Self { axis, unit, mirrored }
    }

    /// Any rotation, and a unit from 1/2 to 2. It draws the same numbers with and without chirality.
    pub(crate) fn random(rng: &mut RandomStream, chirality: bool) -> Self {
        let (degrees, unit) = (rng.between(0.0, 360.0), libm::exp2(rng.between(-1.0, 1.0)));
        Self::new(degrees, unit, rng.chance(0.5) && !chirality)
    }

    /// The same frame, turned to agree with all others on these axes.
    pub(crate) fn agreeing_on(self, axes: Axes) -> Self {
        match axes {
            Axes::None => self,
            Axes::One if self.mirrored => Self::new(180.0, self.unit, true),
            Axes::One | Axes::Both => Self::new(0.0, self.unit, false),
        }
    }

    /// The direction of its x axis, in degrees counter-clockwise from the scenario's.
    pub fn degrees(self) -> f64 {
        self.axis.angle().to_degrees()
    }

    /// The length of its unit, in the scenario's.
    pub fn unit(self) -> f64 {
        self.unit
    }

    /// Whether its y axis is clockwise of its x axis.
    pub fn is_mirrored(self) -> bool {
        self.mirrored
    }
}

/// How a robot departs from its algorithm. Gathering is judged on the robots that have no fault.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fault {
    /// It does nothing in the cycles that begin after this many rounds. Its light stays on.
    Crash { after: u64 },
    /// It shows any colour and goes anywhere around the start.
    Byzantine,
}

impl Fault {
    pub(crate) fn kind(self) -> FaultKind {
        if self == Self::Byzantine { FaultKind::Byzantine } else { FaultKind::Crash }
    }
}

/// The way in which a robot is faulty.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FaultKind {
    /// From some round on it does nothing. Its light stays on.
    Crash,
    /// It shows any colour and goes anywhere.
    Byzantine,
}
named!(FaultKind, "fault", { Crash => "crash", Byzantine => "byzantine" });
