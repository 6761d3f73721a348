//! Scripted runs whose every round was worked out by a separate implementation.

use super::*;
use crate::engine::FinalRobot;

#[derive(Deserialize)]
struct Case {
    name: String,
    scenario: Scenario,
    expect: Vec<Vec<FinalRobot>>,
    gathered: bool,
}

#[derive(Deserialize)]
struct Scenario {
    algorithm: String,
    variant: Variant,
    model: Lengths,
    robots: Vec<FinalRobot>,
    script: Vec<Round>,
}

#[derive(Deserialize)]
struct Lengths {
    delta: Option<f64>,
    distant: Option<f64>,
}

/// Plays each case with both Looks in several sets of frames, and compares within `share` of the start's size.
fn check(cases: &str, count: usize, share: f64) {
    let cases: Vec<Case> = serde_json::from_str(cases).unwrap();
    assert_eq!(cases.len(), count);
    for Case { name, scenario, expect, gathered } in &cases {
        let algorithm = CATALOGUE.algorithm(&scenario.algorithm, scenario.variant).unwrap();
        let points: Vec<Point> = scenario.robots.iter().map(|robot| Point::new(robot.x, robot.y)).collect();
        for (seed, look) in (0..6).zip([LookMode::Shared, LookMode::Literal].into_iter().cycle()) {
            let mut setup = Setup { look, ..scripted(setup(&algorithm, &points, seed), &scenario.script, None) };
            (setup.model.delta, setup.model.distant) = (scenario.model.delta.unwrap_or(1.0), scenario.model.distant);
            for (robot, given) in setup.robots.iter_mut().zip(&scenario.robots) {
                robot.light = crate::algorithms::declared::colour(algorithm.about(), &given.light).unwrap();
            }
            let mut run = Run::new(&setup);
            for expected in expect {
                step(&mut run);
                let found = run.summary().robots;
                let near = |(a, b): (&FinalRobot, &FinalRobot)| {
                    a.light == b.light && (a.x - b.x).hypot(a.y - b.y) <= share * size(&points)
                };
                let round = run.rounds();
                assert!(
                    found.iter().zip(expected).all(near),
                    "{name}, {look}, round {round}: {found:?}, not {expected:?}"
                );
            }
            assert_eq!((run.points() == 1, run.is_marginal()), (*gathered, false), "{name}, {look}");
        }
    }
}

#[test]
fn the_line_cases_match_with_both_looks() {
    check(include_str!("../../../tests/data/line.json"), 63, 1e-12);
}

#[test]
fn the_plane_cases_match_with_both_looks() {
    check(include_str!("../../../tests/data/plane.json"), 60, 1e-6);
}
