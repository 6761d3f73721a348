//! Tests of the algorithms, run by the engine.

mod cases;
mod cited;
mod codes;
mod fuzz;
mod gathering;
mod independence;
mod outside;
mod plugin;
mod script_faults;
mod script_goals;
mod script_language;
mod scripts;
mod shipped;
mod tables;

use std::path::Path;
use std::sync::{Arc, LazyLock};

use serde::Deserialize;

use crate::engine::{Catalogue, LookMode, RobotSetup, Run, Setup, Summary, Verdict};
use crate::geometry::{Lds, Marginal, Point};
use crate::model::{Algorithm, Colour, LocalFrame, Model, Precondition, RandomStream, Stream, Variant};
use crate::schedulers::{Round, ScriptedRounds, Step, Stop};

static CATALOGUE: LazyLock<Catalogue> = LazyLock::new(Catalogue::default);

const PAPERS: [&str; 7] =
    ["full-light", "external-3", "external-2", "internal-2", "cent-external", "cent-arbitrary", "round-robin-internal"];

#[derive(Deserialize)]
struct Start {
    name: String,
    points: Vec<[f64; 2]>,
}

/// The hard starts, by name.
static STARTS: LazyLock<Vec<(String, Vec<Point>)>> = LazyLock::new(|| {
    let starts: Vec<Start> = serde_json::from_str(include_str!("../../../assets/starts.json")).unwrap();
    starts
        .into_iter()
        .map(|start| (start.name, start.points.iter().map(|&[x, y]| Point::new(x, y)).collect()))
        .collect()
});

fn built_in(name: &str) -> Arc<dyn Algorithm> {
    CATALOGUE.algorithm(name, Variant::Repaired).unwrap()
}

fn loaded(file: &str, text: &str) -> Arc<dyn Algorithm> {
    super::load(Path::new(file), text).unwrap_or_else(|error| panic!("{error}"))
}

fn refusal(file: &str, text: &str) -> String {
    super::load(Path::new(file), text).err().unwrap_or_else(|| panic!("accepted: {text}")).to_string()
}

fn size(points: &[Point]) -> f64 {
    Lds::of(points, &Marginal::default()).size
}

fn on_a_line(xs: &[f64]) -> Vec<Point> {
    xs.iter().map(|&x| Point::new(x, 0.0)).collect()
}

fn cloud(robots: usize, seed: u64) -> Vec<Point> {
    let mut rng = RandomStream::new(seed, Stream::Start);
    (0..robots).map(|_| Point::new(rng.between(-10.0, 10.0), rng.between(-10.0, 10.0))).collect()
}

/// The algorithm in its own model, with random frames, δ a tenth of the size, and the largest D that is allowed.
fn setup(algorithm: &Arc<dyn Algorithm>, points: &[Point], seed: u64) -> Setup {
    let about = algorithm.about();
    let delta = if points.iter().all(|&point| point == points[0]) { 1.0 } else { size(points) / 10.0 };
    let gaps = points.iter().flat_map(|a| points.iter().map(|&b| a.distance(b))).filter(|&gap| gap > 0.0);
    let distant = about.reads.distant.then(|| gaps.fold(2.0 * delta, f64::min));
    let mut rng = RandomStream::new(seed, Stream::Frames);
    let robot =
        |&at| RobotSetup { at, frame: LocalFrame::random(&mut rng, about.model.chirality), ..RobotSetup::default() };
    Setup {
        plugins: Default::default(),
        goal: Default::default(),
        starts: Default::default(),
        algorithm: Arc::clone(algorithm),
        variant: about.variant,
        model: Model { delta, distant, ..about.model },
        scheduler: CATALOGUE.scheduler(&about.scheduler.to_string()).unwrap(),
        bound: None,
        stop: Stop::Random,
        look: LookMode::Shared,
        seed,
        max_rounds: 2_000_000,
        robots: points.iter().map(robot).collect(),
        script: None,
        warnings: Vec::new(),
    }
}

fn under(scheduler: &str, setup: Setup) -> Setup {
    Setup { scheduler: CATALOGUE.scheduler(scheduler).unwrap(), ..setup }
}

fn scripted(setup: Setup, rounds: &[Round], loop_from: Option<usize>) -> Setup {
    Setup { script: Some(ScriptedRounds::new(rounds, loop_from, setup.robots.len()).unwrap()), ..setup }
}

fn admits(algorithm: &Arc<dyn Algorithm>, points: &[Point]) -> bool {
    algorithm.about().preconditions.iter().all(|precondition| match *precondition {
        Precondition::AtLeast(robots) => points.len() >= robots,
        Precondition::Exactly(robots) => points.len() == robots,
        Precondition::Odd => points.len() % 2 == 1,
        Precondition::DistinctPoints => (0..points.len()).all(|i| !points[..i].contains(&points[i])),
        Precondition::InitialColour | Precondition::Distant | Precondition::Connected => true,
    })
}

/// Plays a round, and checks that every branch taken is one that the algorithm explains.
fn step(run: &mut Run) {
    run.step().unwrap_or_else(|error| panic!("{error}"));
    let about = run.setup().about();
    for act in run.acts().filter(|act| act.branch != "terminated") {
        assert!(about.branches.iter().any(|branch| branch.label == act.branch), "{}: {}", about.name, act.branch);
    }
}

fn finished(setup: &Setup) -> Summary {
    let mut run = Run::new(setup);
    while !run.is_over() {
        step(&mut run);
    }
    run.summary()
}

#[track_caller]
fn assert_gathers(setup: &Setup, case: impl std::fmt::Debug) {
    let Summary { algorithm, verdict, rounds, scheduler, seed, .. } = finished(setup);
    let stop = setup.stop;
    assert_eq!(verdict, Verdict::Gathered, "{algorithm}, {scheduler}, {stop}, seed {seed}, {case:?}: round {rounds}");
}

fn positions(summary: &Summary) -> impl Iterator<Item = Point> {
    summary.robots.iter().map(|robot| Point::new(robot.x, robot.y))
}

/// Checks that two setups take the same branches, or at least do the same things, round by round.
#[track_caller]
fn assert_same_run(one: &Setup, other: &Setup, same_labels: bool) {
    let (mut one, mut other) = (Run::new(one), Run::new(other));
    while !one.is_over() {
        step(&mut one);
        step(&mut other);
        assert!(!same_labels || one.acts().eq(other.acts()), "round {}", one.rounds());
        assert_eq!(one.summary().robots, other.summary().robots, "round {}", one.rounds());
    }
    assert_eq!(one.verdict(), other.verdict());
}

#[test]
fn every_algorithm_describes_itself() {
    let names: Vec<&str> = CATALOGUE.algorithms().map(|algorithm| algorithm.about().name.as_str()).collect();
    assert_eq!(names.len(), 28, "{names:?}");
    for (name, variant) in names.iter().flat_map(|name| [(name, Variant::Repaired), (name, Variant::Printed)]) {
        let algorithm = CATALOGUE.algorithm(name, variant).unwrap();
        let about = algorithm.about();
        assert!(about.summary.ends_with('.') && !about.source.is_empty() && !about.branches.is_empty(), "{name}");
        let repairs = about.branches.iter().any(|branch| branch.label.contains('+'));
        assert_eq!(repairs, variant == Variant::Repaired && CATALOGUE.has_repair(name), "{name}, {variant}");
    }
}

#[test]
fn no_algorithm_fails_outside_its_assumptions() {
    for algorithm in CATALOGUE.algorithms() {
        for (seed, scheduler) in (0..).zip(["fsync", "ssync", "cent", "async"].repeat(3)) {
            let points = if seed == 0 { cloud(1, 0) } else { STARTS[seed as usize * 5].1.clone() };
            let mut setup = Setup { max_rounds: 150, ..under(scheduler, setup(algorithm, &points, seed)) };
            let mut rng = RandomStream::new(seed, Stream::Faults);
            for robot in &mut setup.robots {
                robot.light = Colour::new(rng.below(algorithm.about().colours.len()));
                robot.frame = LocalFrame::random(&mut rng, false);
            }
            setup.model.visibility = (seed % 3 == 1).then_some(7.0 * setup.model.delta);
            setup.model.angle_error = if seed % 5 == 2 { 3.0 } else { 0.0 };
            assert!(finished(&setup).robots.iter().all(|robot| robot.x.is_finite() && robot.y.is_finite()));
        }
    }
}
