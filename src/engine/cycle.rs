//! One robot's Look, Compute and Move, from the decision to its end.

use bevy::ecs::prelude::*;

use crate::geometry::Point;
use crate::model::{Colour, Fault, Light, LocalFrame, Position, SiteId};

/// A cycle under way, in the engine's coordinates. The decision is made at the Look and held here,
/// so no old snapshot has to follow a change of coordinates.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cycle {
    pub(super) robot: usize,
    pub(super) branch: &'static str,
    /// Where the robot looked.
    pub(super) start: Point,
    pub(super) destination: Point,
    /// The site of the destination, held until the move ends; none if there is no move.
    pub(super) target: Option<SiteId>,
    pub(super) length: f64,
    /// The distance after which the scheduler will stop it; the length if it arrives.
    pub(super) stop: f64,
    pub(super) covered: f64,
    /// Whether it has advanced, so that its point is no anchor.
    pub(super) mid_move: bool,
    pub(super) colour: Colour,
    pub(super) terminates: bool,
    pub(super) bookkeeping: bool,
    /// Whether the adversary had a choice of view or tie.
    pub(super) chosen: bool,
    pub(super) latest: Latest,
}

/// What a cycle did in the latest round.
#[derive(Clone, Copy, Debug)]
pub(super) struct Latest {
    pub(super) from: Point,
    pub(super) from_site: SiteId,
    pub(super) to: Point,
    /// None if the robot is alone at both ends, so that its own site has slid along with it.
    pub(super) to_site: Option<SiteId>,
    pub(super) before: Colour,
    pub(super) stopped: bool,
    pub(super) collided: bool,
    /// Whether its way is known to be clear of standing robots.
    pub(super) clear: bool,
}

impl Latest {
    pub(super) fn standing(at: Point, site: SiteId, before: Colour) -> Self {
        Self {
            from: at,
            from_site: site,
            to: at,
            to_site: Some(site),
            before,
            stopped: false,
            collided: false,
            clear: false,
        }
    }

    pub(super) fn moves(&self) -> bool {
        Some(self.from_site) != self.to_site
    }
}

impl Cycle {
    /// Whether its Compute changes the robot's colour, or ends its work.
    #[inline]
    pub(super) fn shows(&self) -> bool {
        (self.colour != self.latest.before) | self.terminates
    }

    /// The point after this `distance` of its move.
    #[inline]
    pub(super) fn after(&self, distance: f64) -> Point {
        self.start.lerp(self.destination, distance / self.length)
    }

    /// Follows a change of coordinates that multiplies lengths by `factor`.
    pub(super) fn map(&mut self, map: impl Fn(Point) -> Point, factor: f64) {
        for point in [&mut self.start, &mut self.destination, &mut self.latest.from, &mut self.latest.to] {
            *point = map(*point);
        }
        for length in [&mut self.length, &mut self.stop, &mut self.covered] {
            *length *= factor;
        }
    }
}

/// A robot's cycle between two of its steps. Only ASYNC leaves one.
#[derive(Component, Clone, Debug, Default)]
pub(super) struct Pending(pub(super) Option<Box<Cycle>>);

/// Whether a robot still follows its algorithm.
#[derive(Component, Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Health {
    pub(super) fault: Option<Fault>,
    pub(super) terminated: bool,
}

impl Health {
    #[inline]
    pub(super) fn is_sound(self) -> bool {
        self.fault.is_none() & !self.terminated
    }

    /// Whether a cycle that begins after `played` rounds does nothing.
    pub(super) fn has_crashed(self, played: u64) -> bool {
        matches!(self.fault, Some(Fault::Crash { after }) if played >= after)
    }
}

/// A copy of a robot's components.
#[derive(Bundle, Clone, Debug)]
pub(super) struct RobotCopy {
    pub(super) position: Position,
    pub(super) light: Light,
    pub(super) frame: LocalFrame,
    pub(super) health: Health,
    pub(super) pending: Pending,
}

impl RobotCopy {
    pub(super) fn of(world: &World, robot: Entity) -> Self {
        let (&position, &light, &frame, &health, pending) =
            world.entity(robot).components::<(&Position, &Light, &LocalFrame, &Health, &Pending)>();
        Self { position, light, frame, health, pending: pending.clone() }
    }
}
