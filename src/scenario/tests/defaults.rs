//! What resolving fills in.

use super::*;
use crate::engine::Verdict;
use crate::geometry::{Circle, Point};
use crate::model::{Fault, Precondition};
use crate::scenario::{RobotEntry, starts};

fn with(algorithm: &str) -> Scenario {
    Scenario { algorithm: Some(algorithm.to_owned()), ..Scenario::default() }
}

/// The names of the algorithms that claim to gather, each with whether it is for two robots.
fn gatherers() -> impl Iterator<Item = (&'static str, bool)> {
    let all = CATALOGUE.algorithms().map(|algorithm| algorithm.about());
    let claims = all.filter(|about| about.colours.len() > 1 || about.name.starts_with("multiplicity"));
    claims.map(|about| (about.name.as_str(), about.preconditions.contains(&Precondition::Exactly(2))))
}

#[test]
fn every_algorithm_is_within_its_assumptions_with_no_other_setting() {
    for algorithm in CATALOGUE.algorithms() {
        let setup = with(&algorithm.about().name).resolve(&CATALOGUE).unwrap();
        assert_eq!(Run::new(&setup).warnings(), [""; 0]);
    }
}

#[test]
fn every_algorithm_gathers_a_users_points_at_any_scale() {
    let points = [(0.0, 0.1), (0.9, 0.3), (0.4, 1.0), (0.2, 0.7), (0.6, 0.55)];
    for (name, is_for_two) in gatherers() {
        for scale in [1e-300, 1e-9, 1.0, 1e9, 1e300] {
            let robots = points.iter().take(if is_for_two { 2 } else { 5 });
            let robots = robots.map(|&(x, y)| RobotEntry::at(Point::new(x, y) * scale)).collect();
            let run = finished(&Scenario { robots, ..with(name) });
            assert_eq!((run.verdict(), run.warnings()), (Verdict::Gathered, &[][..]), "{name} at {scale:e}");
        }
    }
}

#[test]
fn named_starts_respect_preconditions() {
    for name in ["full-light", "internal-2", "cent-arbitrary"] {
        for start in starts() {
            for count in start.count.map_or(vec![1, 2, 3, 10, 500], |count| vec![count]) {
                let scenario = Scenario { start: Some(start.name.clone()), count: Some(count), ..with(name) };
                let setup = scenario.resolve(&CATALOGUE).unwrap();
                assert_eq!((setup.robots.len(), &setup.warnings[..]), (count, &[][..]), "{name} from {}", start.name);
                let radius = Circle::enclosing(&setup.robots.iter().map(|robot| robot.at).collect::<Vec<_>>()).radius;
                assert!(
                    name == "internal-2" || count < 10 || (4.0..12.0).contains(&radius),
                    "{}: {radius}",
                    start.name
                );
            }
        }
    }
}

#[test]
fn a_correct_algorithm_needs_under_a_fifth_of_the_round_limit() {
    for (name, _) in gatherers().filter(|&(_, is_for_two)| !is_for_two) {
        for (start, count) in [("polygon", 3), ("polygon", 15), ("grid", 9), ("line", 7), ("stacks", 9)] {
            let text = format!("algorithm = '{name}'\nstart = '{start}'\ncount = {count}\nscheduler.stop = 'delta'");
            let run = finished(&Scenario::from_text(&text).unwrap());
            assert_eq!(run.verdict(), Verdict::Gathered, "{text}");
            assert!(run.rounds() * 5 < run.setup().max_rounds, "{text}: {}", run.rounds());
        }
    }
}

#[test]
fn the_scheduler_and_the_faults_change_neither_the_start_nor_the_frames() {
    let robots = |text| resolve(text).unwrap().robots.iter().map(|robot| (robot.at, robot.frame)).collect::<Vec<_>>();
    assert_eq!(robots("seed = 4"), robots("seed = 4\nscheduler = 'async'\nfaults.crashed = 2"));
    assert_ne!(robots("seed = 4"), robots("seed = 5"));
}

#[test]
fn the_seed_chooses_as_many_faulty_robots_as_are_asked_for() {
    let setup = resolve("faults = { crashed = 3, crash_after = 5, byzantine = 2 }").unwrap();
    let count = |fault| setup.robots.iter().filter(|robot| robot.fault == fault).count();
    assert_eq!([Some(Fault::Crash { after: 5 }), Some(Fault::Byzantine), None].map(count), [3, 2, 5]);
}

#[test]
fn listing_the_robots_of_a_named_start_keeps_the_run() {
    let mut scenario = Scenario::from_text("algorithm = 'internal-2'\nstart = 'clusters'\nseed = 2").unwrap();
    let before = finished(&scenario);
    scenario.list_robots(before.setup());
    assert_eq!((scenario.robots.len(), finished(&scenario).summary()), (10, before.summary()));
}

#[test]
fn each_broken_assumption_is_one_warning_with_its_cause() {
    let pair = "robots = [{x = 0, y = 0}, {x = 1, y = 0}]";
    for (text, cause) in [
        ("scheduler = 'async'", "an SSYNC scheduler, but the scheduler is async"),
        ("model.chirality = false", "chirality"),
        ("robots = [{x = 0, y = 0, frame = {mirrored = true}}]", "chirality"),
        ("model.view = 'arbitrary'", "set view"),
        ("model.visibility = 3", "see only 3"),
        ("model.angle_error = 1", "sensor error"),
        ("faults.byzantine = 1", "Byzantine"),
        ("robots = [{x = 0, y = 0, light = 'b'}]", "robot 0 starts with B"),
        ("algorithm = 'external-3'\nmodel.movement = 'non-rigid'", "rigid moves"),
        ("algorithm = 'external-2'\ncount = 2", "at least 3 robots, but n = 2"),
        ("algorithm = 'external-2'\nmodel.local_aware = false", "local-aware"),
        ("algorithm = 'multiplicity-odd'\ncount = 4", "odd"),
        ("algorithm = 'cent-arbitrary'\nrobots = [{x = 0, y = 0}, {x = -0.0, y = 0}]", "robots 0 and 1 share"),
        (&format!("algorithm = 'internal-2'\n{pair}\nmodel.distant = 2"), "two robots are 1 apart and D = 2"),
        ("algorithm = 'internal-2'\nmodel = {distant = 3, delta = 1}", "D ≤ 2δ"),
    ] {
        let warnings = resolve(text).unwrap().warnings;
        assert!(matches!(&warnings[..], [only] if only.contains(cause)), "{text}: {warnings:?}");
    }
}

#[test]
fn a_script_is_judged_by_what_it_does() {
    let (look, end) = ("step = 'look-compute'", "step = 'end'");
    for (algorithm, rest, cause) in [
        ("cent-external", "scheduler = 'fsync'\nscript = [{active = [0]}, {active = [0]}]", None),
        ("cent-external", "script = [{active = [0]}, {active = [0, 1]}]", Some("round 2 of the script activates 2")),
        ("round-robin-internal", "loop_from = 0\nscript = [{active = [1]}, {active = [0]}]", None),
        (
            "round-robin-internal",
            "loop_from = 0\nscript = [{active = [1]}, {active = [0]}, {active = [1]}]",
            Some("round 4"),
        ),
        ("full-light", "loop_from = 1\nscript = [{active = [1]}, {active = [0]}]", Some("never activates robot 1")),
        (
            "full-light",
            &format!("script = [{{active = [0], {look}}}, {{active = [0], {end}}}, {{active = [1]}}]"),
            None,
        ),
        ("full-light", &format!("script = [{{active = [0], {look}}}, {{active = [1]}}]"), Some("is ASYNC")),
        ("external-3", "model.movement = 'non-rigid'\nscript = [{active = [0]}]", None),
    ] {
        let warnings = resolve(&format!("algorithm = '{algorithm}'\ncount = 2\n{rest}")).unwrap().warnings;
        assert_eq!(warnings.len(), cause.iter().len(), "{rest}: {warnings:?}");
        assert!(cause.is_none_or(|cause| warnings[0].contains(cause)), "{rest}: {warnings:?}");
    }
}
