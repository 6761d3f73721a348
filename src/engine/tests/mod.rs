//! Tests of the engine as a whole, on rules small enough to follow by hand.

mod faults;
mod goals;
mod motion;
mod playback;
mod schedulers;
mod snapshots;
mod survey;
mod verdicts;

use std::sync::{Arc, LazyLock};

use super::*;
use crate::geometry::Point;
use crate::model::*;
use crate::schedulers::{Round, ScriptedRounds, Step, Stop};

static CATALOGUE: LazyLock<Catalogue> = LazyLock::new(Catalogue::default);

struct Rule<F>(About, F);

impl<F: Fn(&Snapshot) -> Decision + Send + Sync + 'static> Algorithm for Rule<F> {
    fn about(&self) -> &About {
        &self.0
    }

    fn compute(&self, seen: &Snapshot) -> Decision {
        self.1(seen)
    }
}

fn to_half(seen: &Snapshot) -> Decision {
    Decision::go("half", seen.nearest_other().map_or(Point::ORIGIN, |other| other.at / 2.0))
}

fn to_other(seen: &Snapshot) -> Decision {
    Decision::go("other", seen.nearest_other().map_or(Point::ORIGIN, |other| other.at))
}

fn gravity(seen: &Snapshot) -> Decision {
    Decision::go("gravity", seen.centroid())
}

/// Walks on for ever, changing colour in every cycle.
fn wander(seen: &Snapshot) -> Decision {
    Decision::go("wander", Point::new(3.0, 0.0)).showing(if seen.own() == Some(Colour::A) {
        Colour::B
    } else {
        Colour::A
    })
}

fn on_a_line(xs: &[f64]) -> Vec<Point> {
    xs.iter().map(|&x| Point::new(x, 0.0)).collect()
}

fn cloud(n: usize, seed: u64) -> Vec<Point> {
    let mut rng = RandomStream::new(seed, Stream::Start);
    (0..n).map(|_| Point::new(rng.between(-10.0, 10.0), rng.between(-10.0, 10.0))).collect()
}

/// Rigid, with full light and random frames.
fn setup(rule: impl Fn(&Snapshot) -> Decision + Send + Sync + 'static, scheduler: &str, points: &[Point]) -> Setup {
    let mut about = About::new("test", &["A", "B", "C"]);
    about.reads = Reads::default();
    let mut rng = RandomStream::new(1, Stream::Frames);
    let robot = |&at: &Point| RobotSetup { at, frame: LocalFrame::random(&mut rng, false), ..RobotSetup::default() };
    Setup {
        plugins: Default::default(),
        goal: Default::default(),
        starts: Default::default(),
        algorithm: Arc::new(Rule(about, rule)),
        variant: Variant::Repaired,
        model: Model { light: LightModel::Full, movement: Movement::Rigid, ..Model::default() },
        scheduler: CATALOGUE.scheduler(scheduler).unwrap(),
        bound: None,
        stop: Stop::Random,
        look: LookMode::Shared,
        seed: 7,
        max_rounds: 2000,
        robots: points.iter().map(robot).collect(),
        script: None,
        warnings: Vec::new(),
    }
}

fn non_rigid(mut setup: Setup, delta: f64, stop: Stop) -> Setup {
    (setup.model.movement, setup.model.delta, setup.stop) = (Movement::NonRigid, delta, stop);
    setup
}

fn scripted(mut setup: Setup, rounds: &[Round], loop_from: Option<usize>) -> Setup {
    setup.script = Some(ScriptedRounds::new(rounds, loop_from, setup.robots.len()).unwrap());
    setup
}

fn cycle<const N: usize>(active: [usize; N]) -> Round {
    Round::new(Step::Cycle, active)
}

fn travelling(round: Round, robot: usize, distance: f64) -> Round {
    Round { travel: [(robot, distance)].into(), ..round }
}

fn finished(setup: &Setup) -> Summary {
    let mut run = Run::new(setup);
    run.finish().unwrap();
    run.summary()
}

#[track_caller]
fn assert_xs(summary: &Summary, expected: &[f64]) {
    let xs: Vec<f64> = summary.robots.iter().map(|robot| robot.x).collect();
    assert!(xs.len() == expected.len() && xs.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-9), "{xs:?}");
}
