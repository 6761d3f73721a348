//! The rapier world in which bodies are knocked aside and spring back.
//!
//! A mover can cross the stage between two frames, so bodies that followed their points would pass through
//! each other unseen. Each hit therefore gets a bay of its own, where one ball of radius 1 is thrown at another
//! and a spring draws each home. How far a ball is from home is how far its robot is drawn from its point.

use bevy::ecs::schedule::SingleThreadedExecutor;
use bevy::prelude::*;
use bevy_rapier2d::prelude::*;

/// Seconds. The clock is fixed, so the same frames give the same bodies on any machine.
pub(super) const STEP: f32 = 1.0 / 120.0;
const SPEED: f32 = 34.0;
/// For each unit of mass.
const STIFFNESS: f32 = 60.0;
const DAMPING: f32 = 6.4;
const BAY_WIDTH: f32 = 30.0;

#[derive(Component)]
struct Home(Vec2);

pub(super) struct Physics(World);

impl Physics {
    pub(super) fn new() -> Self {
        let mut app = App::new();
        app.insert_resource(TimestepMode::Fixed { dt: STEP, substeps: 1 })
            .init_resource::<Time>()
            .add_plugins((
                TaskPoolPlugin::default(),
                TransformPlugin,
                RapierPhysicsPlugin::<NoUserData>::default().in_schedule(Update),
            ))
            .add_systems(Update, pull_home.before(PhysicsSet::SyncBackend))
            .edit_schedule(Update, |schedule| {
                schedule.set_executor(SingleThreadedExecutor::new());
            });
        let mut world = std::mem::take(app.world_mut());
        world.run_schedule(PreStartup);
        Self(world)
    }

    /// Throws a mover `along` its way at a victim that it grazes in the direction `contact`. Gives both, in that order.
    pub(super) fn throw(&mut self, bay: usize, along: Vec2, contact: Vec2) -> [Entity; 2] {
        let victim = Vec2::X * BAY_WIDTH * bay as f32;
        [(victim - 2.05 * contact, SPEED * along), (victim, Vec2::ZERO)].map(|(home, linear)| {
            let body = (
                RigidBody::Dynamic,
                GravityScale(0.0),
                Sleeping::disabled(),
                Damping { linear_damping: DAMPING, angular_damping: DAMPING },
            );
            let ball = (Collider::ball(1.0), ColliderMassProperties::Mass(1.0), Restitution::coefficient(0.85));
            let state = (
                Transform::from_translation(home.extend(0.0)),
                Velocity { linear, angular: 0.0 },
                ExternalForce::default(),
                Home(home),
            );
            self.0.spawn((body, ball, state)).id()
        })
    }

    pub(super) fn step(&mut self) {
        self.0.run_schedule(Update);
        self.0.clear_trackers();
    }

    /// How far `body` is from home.
    pub(super) fn offset(&self, body: Entity) -> Vec2 {
        self.0
            .get::<Transform>(body)
            .zip(self.0.get::<Home>(body))
            .map_or(Vec2::ZERO, |(place, home)| place.translation.truncate() - home.0)
    }

    pub(super) fn remove(&mut self, body: Entity) {
        self.0.despawn(body);
    }
}

fn pull_home(mut bodies: Query<(&Transform, &Home, &mut ExternalForce)>) {
    for (place, home, mut pull) in &mut bodies {
        pull.force = STIFFNESS * (home.0 - place.translation.truncate());
    }
}
