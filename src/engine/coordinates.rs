//! The three systems of coordinates, and the maps between them.
//!
//! The *engine's* follow the swarm, so that it keeps its precision however far it shrinks. The
//! *scenario's* are the user's own. *Near* coordinates are the engine's turned back to the scenario's
//! directions: they are what to draw in.

use crate::geometry::Point;

/// Maps near coordinates to the scenario's: `origin + near · 2^exponent`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Coordinates {
    pub(crate) origin: Point,
    pub(crate) exponent: i32,
}

impl Coordinates {
    pub(crate) fn to_scenario(self, near: Point) -> Point {
        self.origin + near.ldexp(self.exponent)
    }

    /// For drawing only: the engine never reads a position back.
    pub(crate) fn to_near(self, scenario: Point) -> Point {
        (scenario - self.origin).ldexp(-self.exponent)
    }

    pub(crate) fn scenario_length(self, near: f64) -> f64 {
        libm::scalbn(near, self.exponent)
    }

    pub(crate) fn near_length(self, scenario: f64) -> f64 {
        libm::scalbn(scenario, -self.exponent)
    }

    /// The decimal logarithm of the scenario's length, since a swarm that converges gets smaller than any number.
    pub(crate) fn magnitude(self, near: f64) -> f64 {
        near.log10() + f64::from(self.exponent) * std::f64::consts::LOG10_2
    }

    /// The coordinates for near coordinates that have been through `rebase`.
    pub(super) fn after(self, rebase: Rebase) -> Self {
        Self { origin: self.to_scenario(rebase.offset), exponent: self.exponent.saturating_add(rebase.exponent) }
    }

    /// From these near coordinates to those of `other`, as well as the scenario's precision allows.
    pub(crate) fn rebase_to(self, other: Self) -> Rebase {
        Rebase { offset: self.to_near(other.origin), exponent: other.exponent.saturating_sub(self.exponent) }
    }
}

/// A change of near coordinates: `(old − offset) · 2^−exponent`. The default changes nothing.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Rebase {
    pub(crate) offset: Point,
    pub(crate) exponent: i32,
}

impl Rebase {
    pub(crate) fn point(self, old: Point) -> Point {
        (old - self.offset).ldexp(-self.exponent)
    }

    pub(crate) fn length(self, old: f64) -> f64 {
        libm::scalbn(old, -self.exponent)
    }

    /// This change followed by `next`.
    pub(crate) fn then(self, next: Self) -> Self {
        Self {
            offset: self.offset + next.offset.ldexp(self.exponent),
            exponent: self.exponent.saturating_add(next.exponent),
        }
    }
}
