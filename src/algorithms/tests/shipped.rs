//! The shipped scripts reach their goals against hostile adversaries, by checks that do not ask the engine.
//!
//! `GATHERLIGHT_RUNS=1000` plays that many runs of each.

use super::*;
use crate::algorithms::shipped::{SCRIPTS, TABLES};
use crate::{Scenario, Simulation};

const IN_ROUNDS: &[&str] = &["hostile", "fsync", "ssync", "cent", "rsynch"];
const ALSO_ASYNC: &[&str] = &["async", "hostile", "async-lc-atomic", "fsync", "async"];

/// The correct robots' positions in each round.
type History = [Vec<Point>];

struct Claim {
    name: &'static str,
    schedulers: &'static [&'static str],
    /// Whether the run has done what the script is for, given the robots' visibility radius.
    holds: fn(&History, f64) -> bool,
    /// A part of its text, and a mistake in its place.
    mistake: [&'static str; 2],
}

impl Claim {
    fn scenario(&self, seed: u64) -> Scenario {
        let pick = |options: &[&'static str], every: u64| options[(seed / every) as usize % options.len()];
        let scenario = Scenario::open(self.name).unwrap().with_seed(seed).with_scheduler(pick(self.schedulers, 1));
        let scenario = scenario.with_stop([Stop::Hostile, Stop::Delta, Stop::Hostile, Stop::Random][seed as usize % 4]);
        let start = pick(&["line", "random", "grid", "polygon", "clusters", "stacks", "random"], 1);
        match self.name {
            "coin" => scenario.with_count(2),
            "one-crash" => scenario.with_count(3).with_start(start).with_crashed(1).with_crash_after(seed % 11),
            _ => scenario.with_count(2 + seed as usize % 9).with_start(start),
        }
    }

    /// Whether the engine calls the run a success, and whether it is one.
    fn play(&self, scenario: &Scenario) -> (bool, bool) {
        let mut run = Simulation::new(scenario, &CATALOGUE).unwrap();
        let correct = |run: &Simulation| run.robots().filter(|it| !it.is_faulty()).map(|it| it.position()).collect();
        let mut history: Vec<Vec<Point>> = vec![correct(&run)];
        while run.verdict().is_none() {
            run.step().unwrap();
            history.push(correct(&run));
        }
        (run.verdict().unwrap().is_success(), (self.holds)(&history, run.model().visibility.unwrap_or(f64::INFINITY)))
    }

    fn check(&self) {
        let runs = std::env::var("GATHERLIGHT_RUNS").map_or(20, |runs| runs.parse().unwrap());
        let failed: Vec<_> = (0..runs)
            .map(|seed| (self.scenario(seed), self.play(&self.scenario(seed))))
            .filter(|(_, outcome)| *outcome != (true, true))
            .map(|(scenario, outcome)| format!("{outcome:?} {}", scenario.command("run").unwrap_or_default()))
            .collect();
        assert!(failed.is_empty(), "{} runs failed:\n{}", failed.len(), failed[..failed.len().min(9)].join("\n"));

        let [right, wrong] = self.mistake;
        let mut outcomes = (0..40).map(|seed| {
            let mut broken = self.scenario(seed).with_max_rounds(1_000);
            assert!(broken.algorithm_text.as_ref().unwrap().contains(right));
            // A run that the right text cannot finish in time would prove nothing.
            let is_fair = self.play(&broken) == (true, true);
            broken.algorithm_text = broken.algorithm_text.map(|text| text.replace(right, wrong));
            (is_fair, self.play(&broken))
        });
        let failure = outcomes.find(|&(is_fair, (succeeds, holds))| is_fair && !(succeeds && holds));
        assert_eq!(failure, Some((true, (false, false))), "the broken copy");
    }
}

fn pairs(count: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..count).flat_map(|a| (0..a).map(move |b| (a, b)))
}

fn diameter(points: &[Point]) -> f64 {
    pairs(points.len()).map(|(a, b)| points[a].distance(points[b])).fold(0.0, f64::max)
}

fn gathers(history: &History, _: f64) -> bool {
    diameter(history.last().unwrap()) == 0.0
}

fn converges(history: &History, _: f64) -> bool {
    // The start's coordinates round the last digits of so small a swarm.
    diameter(history.last().unwrap()) <= 1.001e-9 * diameter(&history[0])
}

fn converges_in_one_piece(history: &History, radius: f64) -> bool {
    let keeps_sight = |before: &[Point], after: &[Point]| {
        let sees = |points: &[Point], (a, b): (usize, usize)| points[a].distance(points[b]) / radius;
        pairs(before.len()).all(|pair| sees(before, pair) > 1.0 || sees(after, pair) <= 1.0 + 1e-9)
    };
    converges(history, radius) && history.windows(2).all(|rounds| keeps_sight(&rounds[0], &rounds[1]))
}

fn stays_distinct(history: &History) -> bool {
    history.iter().all(|points| pairs(points.len()).all(|(a, b)| points[a] != points[b]))
}

/// By the inscribed angle: every other point sees the first two under one angle, up to a half turn.
fn forms_a_circle(history: &History, _: f64) -> bool {
    let [a, b, others @ ..] = history.last().unwrap().as_slice() else { return false };
    let angles: Vec<f64> = others.iter().map(|&point| (*a - point).angle() - (*b - point).angle()).collect();
    let is_one_angle = |angle: &f64| (angle - angles[0]).sin().abs() < 1e-7 && angle.sin().abs() > 1e-7;
    stays_distinct(history) && angles.iter().all(is_one_angle)
}

fn leaves_no_three_on_a_line(history: &History, _: f64) -> bool {
    let points = history.last().unwrap();
    let area = |a: usize, b: usize, c: usize| (points[b] - points[a]).cross(points[c] - points[a]).abs();
    stays_distinct(history) && pairs(points.len()).all(|(a, b)| (0..b).all(|c| area(a, b, c) > 1e-10))
}

macro_rules! claims {
    ($($test:ident: $name:literal, $schedulers:ident, $holds:ident, $right:literal => $wrong:literal;)*) => {$(
        #[test]
        fn $test() {
            Claim { name: $name, schedulers: $schedulers, holds: $holds, mistake: [$right, $wrong] }.check();
        }
    )*};
}

claims! {
    going_to_the_centre_converges_and_loses_nobody: "go-to-the-centre", IN_ROUNDS, converges_in_one_piece,
        "let centre = seen.sec.centre;" => "let centre = seen.nearest_other?.at ?? seen.me.at;";
    going_to_the_centre_of_gravity_converges: "centre-of-gravity", ALSO_ASYNC, converges,
        "STEP = 1.0" => "STEP = 2.0";
    robots_with_a_compass_gather: "compass", ALSO_ASYNC, gathers,
        "let target = seen.me;" => "let target = seen.others.get(0) ?? seen.me;";
    two_robots_with_a_coin_meet: "coin", IN_ROUNDS, gathers,
        "seen.coin()" => "true";
    two_of_three_robots_gather_though_one_crashes: "one-crash", IN_ROUNDS, gathers,
        "move_to(\"corner\", corner)" => "stay(\"corner\")";
    robots_form_a_circle: "circle", IN_ROUNDS, forms_a_circle,
        "if is_taken {" => "if false {";
    opaque_robots_come_to_see_each_other: "mutual-visibility", IN_ROUNDS, leaves_no_three_on_a_line,
        "point(length, 0).turned(2 * PI() * seen.random())" => "a.at.with_length(length)";
}

#[test]
fn every_script_and_table_in_the_assets_is_shipped() {
    for (folder, shipped) in [("scripts", SCRIPTS), ("rules", TABLES)] {
        let files = std::fs::read_dir(format!("{}/assets/{folder}", env!("CARGO_MANIFEST_DIR"))).unwrap();
        assert_eq!(files.count(), shipped.len(), "{folder}");
        assert!(shipped.iter().all(|file| loaded(file.name, file.text).about().summary.ends_with('.')));
    }
}
