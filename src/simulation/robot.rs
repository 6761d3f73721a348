//! One robot of a simulation, in the scenario's coordinates.

use bevy::ecs::prelude::*;

use crate::engine::Run;
use crate::geometry::Point;
use crate::model::{Colour, Light, LocalFrame, Position};

/// A robot of a [`Simulation`](super::Simulation), between two rounds.
#[derive(Clone, Copy)]
pub struct RobotView<'a> {
    run: &'a Run,
    index: usize,
}

impl<'a> RobotView<'a> {
    pub(super) fn new(run: &'a Run, index: usize) -> Self {
        Self { run, index }
    }

    /// Its place in the scenario's list, counted from 0.
    pub fn index(self) -> usize {
        self.index
    }

    /// Where it is, in the scenario's coordinates. Robots that converge can be nearer than these can tell.
    pub fn position(self) -> Point {
        self.run.locate(self.component::<Position>())
    }

    /// The colour that it shows.
    pub fn light(self) -> Colour {
        self.component::<Light>().colour()
    }

    /// The name of that colour.
    pub fn light_name(self) -> &'a str {
        self.run.setup().about().colour_name(self.light())
    }

    /// Its private coordinates.
    pub fn frame(self) -> LocalFrame {
        self.component()
    }

    /// Whether it crashes or is Byzantine, now or later.
    pub fn is_faulty(self) -> bool {
        self.run.setup().robots[self.index].fault.is_some()
    }

    /// Its entity in [`Simulation::world`](super::Simulation::world).
    pub fn entity(self) -> Entity {
        self.run.entity(self.index)
    }

    fn component<C: Component + Copy>(self) -> C {
        *self.run.world().get(self.entity()).expect("a round that removes part of a robot is taken back")
    }
}

impl std::fmt::Debug for RobotView<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "robot {} at {:?} showing {}", self.index, self.position(), self.light_name())
    }
}
