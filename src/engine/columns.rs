//! The robots' components as slices, indexed by robot.
//!
//! A run spawns its robots in order, all with the same components, so they are the rows of one table. Where
//! plugins may add components of their own, and so move robots to other tables, the engine works on a copy.

use bevy::ecs::change_detection::ContiguousMut;
use bevy::ecs::prelude::*;
use bevy::ecs::system::SystemState;

use super::cycle::{Cycle, Health, Pending, RobotCopy};
use crate::geometry::Point;
use crate::model::{Colour, Light, LocalFrame, Position};
use crate::schedulers::Turn;

const ONE_TABLE: &str = "only a run with plugins can have its robots in several tables";

type Row = (&'static mut Position, &'static mut Light, &'static LocalFrame, &'static mut Health, &'static mut Pending);

/// Borrows a world's turn and robots.
pub(super) struct Access(SystemState<(ResMut<'static, Turn>, Query<'static, 'static, Row>)>);

impl Access {
    pub(super) fn new(world: &mut World) -> Self {
        Self(SystemState::new(world))
    }

    #[inline]
    pub(super) fn open<'a>(&'a mut self, world: &'a mut World) -> (&'a mut Turn, Columns<'a>) {
        fn slice<T>(column: ContiguousMut<'_, T>) -> &mut [T] {
            ContiguousMut::bypass_change_detection_split(column).0
        }
        let (turn, robots) = self.0.get_mut(world).expect("the turn is in the world");
        let table = robots.contiguous_iter_inner().ok().and_then(|mut tables| tables.next());
        let (positions, lights, frames, health, pending) = table.expect(ONE_TABLE);
        let (positions, lights, health, pending) = (slice(positions), slice(lights), slice(health), slice(pending));
        (turn.into_inner(), Columns { positions, lights, frames, health, pending })
    }
}

/// The robots' components outside the world.
#[derive(Default)]
pub(super) struct CopiedColumns {
    positions: Vec<Position>,
    lights: Vec<Light>,
    frames: Vec<LocalFrame>,
    health: Vec<Health>,
    pending: Vec<Pending>,
}

impl CopiedColumns {
    pub(super) fn of(world: &World, robots: &[Entity]) -> Self {
        let mut all = Self::default();
        for &robot in robots {
            let RobotCopy { position, light, frame, health, pending } = RobotCopy::of(world, robot);
            all.positions.push(position);
            all.lights.push(light);
            all.frames.push(frame);
            all.health.push(health);
            all.pending.push(pending);
        }
        all
    }

    pub(super) fn open(&mut self) -> Columns<'_> {
        let Self { positions, lights, frames, health, pending } = self;
        Columns { positions, lights, frames, health, pending }
    }
}

pub(super) struct Columns<'a> {
    pub(super) positions: &'a mut [Position],
    pub(super) lights: &'a mut [Light],
    pub(super) frames: &'a [LocalFrame],
    pub(super) health: &'a mut [Health],
    pub(super) pending: &'a mut [Pending],
}

impl Columns<'_> {
    /// Once this is checked, one check of an index serves all columns.
    #[inline(always)]
    pub(super) fn assert_rows(&self, count: usize) {
        let lengths = [self.positions.len(), self.lights.len(), self.frames.len(), self.health.len()];
        assert!(lengths.into_iter().all(|length| length == count), "{ONE_TABLE}");
    }

    /// The half-done cycle of `robot`, if it has one.
    #[inline]
    pub(super) fn cycle(&self, robot: usize) -> Option<&Cycle> {
        self.pending[robot].0.as_deref()
    }

    pub(super) fn everyone(&self) -> Vec<(Point, Colour)> {
        self.positions.iter().zip(&*self.lights).map(|(position, light)| (position.at, light.0)).collect()
    }
}
