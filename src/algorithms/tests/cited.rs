//! Every algorithm gathers in seeded hostile runs inside its assumptions.
//!
//! `GATHERLIGHT_RUNS=1000` raises the number of runs of each.

use std::f64::consts::TAU;

use bevy::ecs::prelude::*;

use super::*;
use crate::algorithms::simulated;
use crate::model::{Named, Synchrony, activation_seed};
use crate::schedulers::{CycleState, Scheduler, Turn};

fn runs() -> u64 {
    std::env::var("GATHERLIGHT_RUNS").map_or(40, |runs| runs.parse().expect("a number of runs"))
}

/// An ASYNC adversary that changes its habit every so often: some robots crawl, or all move in lockstep.
fn uneven(seed: u64) -> Arc<Scheduler> {
    let system = move |mut turn: ResMut<Turn>| {
        let robots = turn.robots();
        let era = turn.round() / (25 * robots as u64);
        let draw = |robot: usize| activation_seed(seed, era, robot) >> 20;
        let mut robot = turn.random(robots);
        while draw(robot) % 3 == 0 && turn.random(30) > 0 {
            robot = turn.random(robots);
        }
        let stage = turn.cycle_states[robot];
        turn.step = match stage {
            CycleState::Idle => Step::Look,
            CycleState::Looked => Step::Compute,
            CycleState::Moving => [Step::Advance, Step::End][turn.random(2)],
        };
        let in_step = |other: usize| other == robot || (draw(robots) % 4 == 0 && turn.cycle_states[other] == stage);
        turn.active = (0..robots).filter(|&other| in_step(other)).collect();
    };
    Arc::new(Scheduler::new("uneven", "", Synchrony::Async, system))
}

/// A hard start, a cloud, a lattice with stacks or a line, with few enough robots.
fn hostile_start(algorithm: &Arc<dyn Algorithm>, most: usize, rng: &mut RandomStream) -> Vec<Point> {
    loop {
        let robots = 2 + rng.below(most - 1);
        let points: Vec<Point> = match rng.below(4) {
            0 => STARTS[rng.below(STARTS.len())].1.clone(),
            1 => cloud(robots, rng.bits()),
            2 => (0..robots).map(|_| Point::new(rng.below(4) as f64, rng.below(3) as f64)).collect(),
            _ => (0..robots).map(|_| Point::new(rng.below(17) as f64 / 2.0, 0.0)).collect(),
        };
        if points.len() <= most && admits(algorithm, &points) {
            // Some keep their round numbers, to land exactly on a rule's thresholds.
            let placing =
                if rng.chance(0.3) { Point::X } else { Point::polar(rng.between(0.05, 3.0), rng.between(0.0, TAU)) };
            return points.into_iter().map(|point| point.times(placing)).collect();
        }
    }
}

fn hostile_setup(algorithm: &Arc<dyn Algorithm>, most: usize, seed: u64) -> Setup {
    let (about, mut rng) = (algorithm.about(), RandomStream::new(seed, Stream::Start));
    let mut setup = setup(algorithm, &hostile_start(algorithm, most, &mut rng), seed);
    setup.stop = [Stop::Hostile, Stop::Hostile, Stop::Delta, Stop::Random][rng.below(4)];
    match about.scheduler {
        Synchrony::Ssync if rng.chance(0.7) => setup = under("hostile", setup),
        Synchrony::Async if rng.chance(0.7) => setup.scheduler = uneven(seed),
        _ => {}
    }
    let (pair, tidy) = (about.preconditions.contains(&Precondition::Exactly(2)), rng.chance(0.3));
    if pair {
        setup.model.delta = if tidy { [0.5, 1.0, 2.0][rng.below(3)] } else { rng.between(0.1, 4.0) };
        setup.model.local_aware = rng.chance(0.5);
    }
    for robot in &mut setup.robots {
        if pair && tidy {
            robot.frame =
                LocalFrame::new(90.0 * rng.below(4) as f64, [0.5, 1.0, 1.0, 2.0][rng.below(4)], rng.chance(0.5));
        }
        if !about.preconditions.contains(&Precondition::InitialColour) {
            robot.light = Colour::new(rng.below(about.colours.len()));
        }
    }
    setup
}

fn gathers_in_hostile_runs(algorithm: &Arc<dyn Algorithm>, most_robots: usize) {
    for seed in 0..runs() {
        let setup = hostile_setup(algorithm, most_robots, seed);
        assert_gathers(&setup, (&setup.robots, setup.model));
    }
}

#[test]
fn the_papers_algorithms_gather_in_hostile_runs() {
    PAPERS.into_iter().for_each(|name| gathers_in_hostile_runs(&built_in(name), 12));
}

#[test]
fn the_rendezvous_rules_meet_in_hostile_runs() {
    let pairs = CATALOGUE.algorithms().filter(|it| it.about().preconditions.contains(&Precondition::Exactly(2)));
    assert_eq!(pairs.inspect(|algorithm| gathers_in_hostile_runs(algorithm, 2)).count(), 11);
}

#[test]
fn the_simulation_gathers_in_hostile_runs() {
    gathers_in_hostile_runs(&built_in("async-10"), 7);
    gathers_in_hostile_runs(&simulated(built_in("viglietta-2")).unwrap(), 2);
}

#[test]
fn the_multiplicity_algorithms_gather_in_hostile_runs() {
    gathers_in_hostile_runs(&built_in("multiplicity-odd"), 13);
    gathers_in_hostile_runs(&built_in("multiplicity-async"), 12);
}

#[test]
fn the_weber_rule_gathers_from_nearly_a_line_and_from_beside_the_weber_point() {
    let algorithm = built_in("multiplicity-async");
    for seed in 0..5 * runs() {
        let mut rng = RandomStream::new(seed, Stream::Start);
        let (tiny, robots) = (libm::exp10(-rng.between(1.0, 11.0)), 4 + 2 * rng.below(3));
        let points: Vec<Point> = if seed % 3 > 0 {
            cloud(robots, seed).iter().map(|point| Point::new(point.x, point.y * tiny)).collect()
        } else {
            // Robots come in opposite pairs about the origin, and the first is next to it.
            let ways =
                cloud(robots / 2, seed).into_iter().zip(std::iter::once(tiny.max(1e-7)).chain(std::iter::repeat(0.7)));
            ways.flat_map(|(way, near)| [way * near, -way]).collect()
        };
        let points: Vec<Point> = points.iter().map(|point| point.times(Point::polar(1.0, 0.4))).collect();
        let stop = Stop::ALL[rng.below(Stop::ALL.len())];
        let setup = Setup { stop, scheduler: uneven(seed), max_rounds: 100_000, ..setup(&algorithm, &points, seed) };
        assert_gathers(&setup, (tiny, &points));
    }
}

#[test]
fn the_simulation_takes_only_full_light_rules_with_few_enough_colours() {
    let error = |name: &str| simulated(built_in(name)).err().unwrap().to_string();
    assert!(error("external-3").contains("simulates rules for full light"));
    let twice = simulated(simulated(built_in("viglietta-3")).unwrap()).err().unwrap().to_string();
    assert!(twice.contains("15 colours") && twice.contains("limit of 64"), "{twice}");
    assert_eq!(built_in("async-10").about().colours.join(" "), "TA TB MA MB SA SB FA FB WA WB");
}

#[test]
fn a_terminated_robot_shows_come_for_ever() {
    let mut run =
        Run::new(&under("fsync", setup(&built_in("rendezvous-external-3-delta"), &on_a_line(&[2.0, 2.0]), 1)));
    step(&mut run);
    assert!(run.moment().robots.iter().all(|robot| robot.terminated && robot.light == Colour::C));
}
