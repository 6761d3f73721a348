//! Puts a setup's robots into a world, and settles and judges the start.

use std::sync::Arc;

use bevy::ecs::prelude::*;

use super::Run;
use crate::engine::cycle::{Body, Health, Pending};
use crate::engine::judge::{Judgement, judge};
use crate::engine::settle::Movables;
use crate::engine::swarm::{Rules, Swarm};
use crate::engine::{Lens, Setup, Verdict};
use crate::geometry::{Circle, Point, bounds, power_of_two_above};
use crate::model::{Fault, Light, Movement, Position, Precondition, Robot, Survey};
use crate::schedulers::Turn;

impl Run {
    pub(crate) fn new(setup: &Setup) -> Self {
        let (setup, verdict) = (Arc::new(setup.clone()), Verdict::Unfinished);
        let mut run = Self {
            world: World::new(),
            setup,
            scheduled: None,
            scripted: None,
            warnings: Vec::new(),
            rounds: 0,
            verdict,
        };
        run.start();
        run
    }

    /// Becomes a new run of `setup`. For small swarms this is far cheaper than a new world.
    pub(crate) fn restart(&mut self, setup: &Setup) {
        if !Arc::ptr_eq(&setup.scheduler, &self.setup.scheduler)
            || setup.bound().is_some() != self.setup.bound().is_some()
        {
            self.scheduled = None;
        }
        self.setup = Arc::new(setup.clone());
        // The world logs each removed component until told to forget, which over a sweep would add up.
        self.world.clear_trackers();
        self.start();
    }

    fn start(&mut self) {
        let setup = Arc::clone(&self.setup);
        let [low, high] = bounds(setup.robots.iter().map(|robot| robot.at));
        let half = high * 0.5 - low * 0.5;
        let (lens, place) = first_lens(setup.robots[0].at, half.x.max(half.y));
        let mut survey = Survey::default();
        survey.clear(
            setup.about().colours.len(),
            setup.robots.len(),
            lens.near_length(2.0 * half.x.max(half.y)).min(1e30),
        );
        let bodies = setup.robots.iter().map(|robot| {
            let at = place(robot.at);
            let site = survey.site_at(at);
            survey.enter(site, robot.light);
            survey.hold(site);
            let health = Health { fault: robot.fault, terminated: false };
            Body {
                position: Position { at, site },
                light: Light(robot.light),
                frame: robot.frame,
                health,
                pending: Pending(None),
            }
        });
        let bodies = bodies.collect();
        let robots = self.entities(setup.robots.len());
        let faulty = setup.robots.iter().filter(|robot| robot.fault.is_some()).count();
        let arena = Circle { centre: low + half, radius: libm::hypot(half.x, half.y).max(setup.model.delta) };

        let noisy =
            setup.model.has_sensor_error() || setup.robots.iter().any(|robot| robot.fault == Some(Fault::Byzantine));
        self.world.insert_resource(Rules { setup: Arc::clone(&setup), robots, faulty, noisy, arena });
        let turn = Turn::new(setup.robots.len(), setup.seed, setup.bound());
        self.install(bodies, Swarm::new(&setup, lens, survey), turn, Judgement::default());
        let given = self.points();
        self.world.run_system_cached(settle).expect("the run's resources were just inserted");
        if self.swarm().survey.has_near_tie() {
            self.swarm().marginal.raise();
        }
        self.world.run_system_cached(judge).expect("the run's resources were just inserted");
        self.verdict = self.world.resource::<Judgement>().verdict;
        self.warnings = setup.warnings.clone();
        self.warnings.extend(doubts(&setup, self.swarm(), self.points() < given));
    }

    /// This many entities, reusing those of the last run.
    fn entities(&mut self, count: usize) -> Vec<Entity> {
        let mut robots = self
            .world
            .get_resource_mut::<Rules>()
            .map(|mut rules| std::mem::take(&mut rules.robots))
            .unwrap_or_default();
        for spare in robots.split_off(count.min(robots.len())) {
            self.world.despawn(spare);
        }
        robots.extend(self.world.spawn_batch((robots.len()..count).map(Robot)));
        robots
    }
}

/// The first lens and the map into it. It is the identity unless squares of lengths would leave `f64`.
fn first_lens(first: Point, half_width: f64) -> (Lens, impl Fn(Point) -> Point) {
    let exponent = power_of_two_above(half_width);
    let extreme = exponent.abs() > 60 || half_width == 0.0;
    let lens = if extreme { Lens { origin: first, exponent } } else { Lens::default() };
    // Scaling down comes first, since the difference of two huge numbers can overflow.
    (
        lens,
        move |at: Point| {
            if lens.exponent > 0 { at.ldexp(-exponent) - first.ldexp(-exponent) } else { lens.to_near(at) }
        },
    )
}

fn settle(rules: Res<Rules>, mut swarm: ResMut<Swarm>, mut robots: Movables) {
    swarm.settle(&rules, &mut robots);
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
    for (name, length) in [("δ", uses_delta.then_some(swarm.gauge.delta)), ("D", swarm.gauge.distant)] {
        if length.is_some_and(|length| length < 1e-6 * swarm.size) {
            doubts.push(format!("{name} is under 1e-6 of the start's size, too near the tolerance to be trusted"));
        }
    }
    let first = setup.robots[0].at;
    if swarm.size > 0.0 && swarm.gauge.lens.near_length(first.x.abs().max(first.y.abs())) > 1e4 * swarm.size {
        doubts.push(
            "the start lies over 1e4 times its size from the origin, so its own rounding nears the tolerance"
                .to_owned(),
        );
    }
    doubts
}
