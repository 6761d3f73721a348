//! Puts a setup's robots into a world, and settles and judges the start.

use std::sync::Arc;

use bevy::ecs::prelude::*;

use super::Run;
use crate::engine::collisions::Collisions;
use crate::engine::columns::Access;
use crate::engine::cycle::{Health, Pending, RobotCopy};
use crate::engine::judge::Judgement;
use crate::engine::swarm::{Rules, Swarm};
use crate::engine::tick::{Execution, open_world};
use crate::engine::{Coordinates, Setup};
use crate::geometry::{Circle, Point, Question, bounds, power_of_two_above};
use crate::model::{Fault, Goal, Light, Movement, Position, Precondition, Robot, Survey};
use crate::schedulers::Turn;

impl Run {
    pub(crate) fn new(setup: &Setup) -> Self {
        let is_open = is_open(setup);
        let mut world = if is_open { open_world(setup) } else { World::new() };
        let execution = place(setup, Vec::new(), &mut world);
        let lone_scheduler = (!is_open).then(|| setup.scheduler.system(&mut world));
        let access = Access::new(&mut world);
        let mut run = Self { world, access, lone_scheduler, execution, chosen: Arc::default(), warnings: Vec::new() };
        run.judge_start();
        run
    }

    /// Becomes a new run of `setup`. For small swarms this is far cheaper than a new world.
    pub(crate) fn restart(&mut self, setup: &Setup) {
        if is_open(setup) || is_open(self.setup()) {
            *self = Self::new(setup);
            return;
        }
        if !Arc::ptr_eq(&setup.scheduler, &self.setup().scheduler) {
            self.lone_scheduler = Some(setup.scheduler.system(&mut self.world));
        }
        if !self.chosen.is_empty() {
            self.chosen = Arc::default();
        }
        // The world logs each removed component until told to forget, which over a sweep would add up.
        self.world.clear_trackers();
        self.execution = place(setup, std::mem::take(&mut self.execution.rules.robots), &mut self.world);
        self.judge_start();
    }

    fn judge_start(&mut self) {
        let Execution { rules, swarm, judgement, .. } = &mut self.execution;
        let ((turn, mut robots), given) = (self.access.open(&mut self.world), swarm.survey.points().len());
        swarm.settle(rules, &mut robots);
        if swarm.survey.has_near_tie() {
            swarm.marginal.raise(Question::FarthestPair);
        }
        // What fails here is asked again after the first round, which reports it.
        judgement.judge(rules, swarm, turn, &mut robots).ok();
        turn.begin();
        swarm.displaced = false;
        self.warnings = rules.setup.warnings.clone();
        self.warnings.extend(rules.setup.plugins.warning());
        self.warnings.extend(doubts(&rules.setup, swarm, swarm.survey.points().len() < given));
    }
}

/// Whether users' systems take part in the run.
fn is_open(setup: &Setup) -> bool {
    setup.scheduler.is_custom || !setup.plugins.is_empty()
}

/// Puts the robots and their turn into `world`, reusing the `robots` of the last run.
fn place(setup: &Setup, mut robots: Vec<Entity>, world: &mut World) -> Execution {
    let count = setup.robots.len();
    for spare in robots.split_off(count.min(robots.len())) {
        world.despawn(spare);
    }
    robots.extend(world.spawn_batch((robots.len()..count).map(Robot)));
    let [low, high] = bounds(setup.robots.iter().map(|robot| robot.at));
    let half = high * 0.5 - low * 0.5;
    let (coordinates, near) = first_coordinates(setup.robots[0].at, half.x.max(half.y));
    let mut survey = Survey::default();
    survey.clear(
        setup.about().colours.len(),
        setup.robots.len(),
        coordinates.near_length(2.0 * half.x.max(half.y)).min(1e30),
    );
    let copies = setup.robots.iter().map(|robot| {
        let at = near(robot.at);
        let site = survey.site_at(at);
        survey.enter(site, robot.light);
        survey.hold(site);
        let health = Health { fault: robot.fault, terminated: false };
        RobotCopy {
            position: Position { at, site },
            light: Light(robot.light),
            frame: robot.frame,
            health,
            pending: Pending(None),
        }
    });

    world.insert_batch(robots.iter().copied().zip(copies));
    world.insert_resource(Turn::new(count, setup.seed, setup.bound()));
    let rules = Rules {
        setup: Arc::new(setup.clone()),
        robots,
        only_gathers: setup.goal == Goal::Gather
            && setup.robots.iter().all(|robot| robot.fault.is_none())
            && !setup.algorithm.criteria().is_some_and(|criteria| criteria.checks_safety()),
        faulty: setup.robots.iter().filter(|robot| robot.fault.is_some()).count(),
        noisy: setup.model.has_sensor_error() || setup.robots.iter().any(|robot| robot.fault == Some(Fault::Byzantine)),
        one_by_one: setup.script.is_none() && setup.scheduler.class.is_one_by_one(),
        arena: Circle { centre: low + half, radius: libm::hypot(half.x, half.y).max(setup.model.delta) },
    };
    let (judgement, collisions) = (Judgement::default(), Collisions::default());
    Execution { rules, swarm: Swarm::new(setup, coordinates, survey), judgement, collisions }
}

/// The first coordinates and the map into it. It is the identity unless squares of lengths would leave `f64`.
fn first_coordinates(first: Point, half_width: f64) -> (Coordinates, impl Fn(Point) -> Point) {
    let exponent = power_of_two_above(half_width);
    let extreme = exponent.abs() > 60 || half_width == 0.0;
    let coordinates = if extreme { Coordinates { origin: first, exponent } } else { Coordinates::default() };
    // Scaling down comes first, since the difference of two huge numbers can overflow.
    (coordinates, move |at: Point| {
        if coordinates.exponent > 0 { at.ldexp(-exponent) - first.ldexp(-exponent) } else { coordinates.to_near(at) }
    })
}

/// Warnings about numbers of the start that are too near the tolerance.
fn doubts(setup: &Setup, swarm: &Swarm, welded: bool) -> Vec<String> {
    let mut doubts = Vec::new();
    if welded {
        doubts.push("some robots start under 4e-9 of the swarm's size apart, and were put on one point".to_owned());
        if setup.about().preconditions.contains(&Precondition::DistinctPoints) {
            doubts.push(format!(
                "{} assumes distinct starting points, and the joined robots share one",
                setup.about().name
            ));
        }
    } else if swarm.marginal.is_raised() {
        doubts.push("the start is marginal: it is within the tolerance of a tie or of a line".to_owned());
    }
    let uses_delta = setup.model.movement == Movement::NonRigid || setup.model.knows_delta;
    for (name, length) in [("δ", uses_delta.then_some(swarm.scales.delta)), ("D", swarm.scales.distant)] {
        if length.is_some_and(|length| length < 1e-6 * swarm.survey.reach()) {
            doubts.push(format!("{name} is under 1e-6 of the start's size, too near the tolerance to be trusted"));
        }
    }
    let first = setup.robots[0].at;
    if swarm.survey.reach() > 0.0
        && swarm.scales.coordinates.near_length(first.x.abs().max(first.y.abs())) > 1e4 * swarm.survey.reach()
    {
        doubts.push(
            "the start lies over 1e4 times its size from the origin, so its own rounding nears the tolerance"
                .to_owned(),
        );
    }
    doubts
}
