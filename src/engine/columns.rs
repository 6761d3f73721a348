//! The robots' components as slices, indexed by robot.
//!
//! A run spawns its robots in order, all with the same components, so they are the rows of one table.

use bevy::ecs::prelude::*;

use super::cycle::{Cycle, Health, Pending};
use crate::geometry::Point;
use crate::model::{Colour, Light, LocalFrame, Position};

pub(super) const ONE_TABLE: &str = "a scheduler must not add or remove robots or their components";

pub(super) type Robots<'w, 's> =
    Query<'w, 's, (&'static Position, &'static Light, &'static LocalFrame, &'static Health, &'static Pending)>;

#[derive(Clone, Copy)]
pub(super) struct Columns<'a> {
    pub(super) positions: &'a [Position],
    pub(super) lights: &'a [Light],
    pub(super) frames: &'a [LocalFrame],
    pub(super) health: &'a [Health],
    pending: &'a [Pending],
}

impl<'a> Columns<'a> {
    #[inline]
    pub(super) fn of(robots: &'a Robots) -> Self {
        let table = robots.contiguous_iter().ok().and_then(|mut tables| tables.next());
        let (positions, lights, frames, health, pending) = table.expect(ONE_TABLE);
        Self { positions, lights, frames, health, pending }
    }

    /// The half-done cycle of `robot`, if it has one.
    #[inline]
    pub(super) fn cycle(&self, robot: usize) -> Option<&'a Cycle> {
        self.pending[robot].0.as_deref()
    }

    pub(super) fn everyone(&self) -> Vec<(Point, Colour)> {
        self.positions.iter().zip(self.lights).map(|(position, light)| (position.at, light.0)).collect()
    }
}
