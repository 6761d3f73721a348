//! A baseline for the engine: five chained systems that go to the centroid, with no tolerance and no verdict.

use std::time::Instant;

use bevy::ecs::prelude::*;
use bevy::ecs::schedule::SingleThreadedExecutor;
use bevy::math::DVec2;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

#[derive(Component)]
struct Position(DVec2);

/// A rotation and a unit, as one complex number, with its inverse.
#[derive(Component)]
struct Frame(DVec2, DVec2);

#[derive(Component)]
struct Destination(DVec2);

#[derive(Component)]
struct Active(bool);

#[derive(Resource)]
struct Round {
    /// None under FSYNC.
    coins: Option<ChaCha8Rng>,
    centroid: DVec2,
    activations: u64,
}

fn pick(mut round: ResMut<Round>, mut robots: Query<&mut Active>) {
    for mut active in &mut robots {
        active.0 = round.coins.as_mut().is_none_or(|coins| coins.next_u32() & 1 == 1);
    }
}

fn centroid(mut round: ResMut<Round>, robots: Query<&Position>) {
    round.centroid = robots.iter().map(|position| position.0).sum::<DVec2>() / robots.iter().len() as f64;
}

fn compute(round: Res<Round>, mut robots: Query<(&Active, &Position, &Frame, &mut Destination)>) {
    for (_, position, frame, mut destination) in robots.iter_mut().filter(|robot| robot.0.0) {
        destination.0 = position.0 + frame.1.rotate(frame.0.rotate(round.centroid - position.0));
    }
}

fn travel(mut robots: Query<(&Active, &Destination, &mut Position)>) {
    for (_, destination, mut position) in robots.iter_mut().filter(|robot| robot.0.0) {
        position.0 = position.0.move_towards(destination.0, 1e-9);
    }
}

fn count(mut round: ResMut<Round>, robots: Query<&Active>) {
    round.activations += robots.iter().filter(|active| active.0).count() as u64;
}

/// Activations a second.
pub(crate) fn rate(robots: usize, ssync: bool) -> f64 {
    let mut world = World::new();
    world.spawn_batch((0..robots).map(|robot| {
        let turn = DVec2::from_angle(robot as f64);
        let frame = Frame(turn * 1.5, DVec2::new(turn.x, -turn.y) / 1.5);
        (Position(turn * (1.0 + robot as f64).sqrt()), frame, Destination(DVec2::ZERO), Active(false))
    }));
    let coins = ssync.then(|| ChaCha8Rng::seed_from_u64(1));
    world.insert_resource(Round { coins, centroid: DVec2::ZERO, activations: 0 });
    let mut tick = Schedule::default();
    tick.set_executor(SingleThreadedExecutor::new());
    tick.add_systems((pick, centroid, compute, travel, count).chain());
    let start = Instant::now();
    (0..1_000_000 / robots).for_each(|_| tick.run(&mut world));
    world.resource::<Round>().activations as f64 / start.elapsed().as_secs_f64()
}
