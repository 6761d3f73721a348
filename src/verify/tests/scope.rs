//! `holds` is said only of a complete, exact search, and a failure is always a legal run.

use super::*;
use crate::geometry::Point;
use crate::model::{Colour, LightModel, Movement};

fn few_states() -> VerifierOptions {
    VerifierOptions { max_states: 3000, ..unhurried() }
}

#[test]
fn reaching_any_limit_is_bounded() {
    let text = "algorithm = 'full-light'\ncount = 3";
    let limited = |options| search_in(&Catalogue::default(), text, options);
    assert_eq!(limited(VerifierOptions { max_states: 39, ..unhurried() }).verdict(), VerifierVerdict::Holds);
    for max_states in 1..39 {
        let found = limited(VerifierOptions { max_states, ..unhurried() });
        assert_bounded(&found, "states was reached");
        assert_eq!(found.states(), max_states);
    }
    assert_bounded(&limited(VerifierOptions { max_time: Duration::ZERO, ..unhurried() }), "seconds was reached");
    assert_bounded(&limited(VerifierOptions { max_memory: 5000, ..unhurried() }), "MB was reached");
    let mut search = Verifier::new(&scenario(text), &Catalogue::default(), unhurried()).unwrap().search();
    while search.states() < 20 {
        assert!(search.work(Duration::ZERO).unwrap().is_none());
    }
    search.stop();
    assert_bounded(&search.finish().unwrap(), "cancelled");
}

#[test]
fn a_start_in_the_plane_never_holds() {
    let triangle = robots(&[(0.0, 0.0), (4.0, 0.0), (0.0, 3.0)]);
    assert_bounded(&verify(&format!("algorithm = 'external-3'\n{triangle}")), "within the tolerance");
}

#[test]
fn a_start_that_only_the_tolerance_puts_on_a_line_never_holds() {
    let start = robots(&[(0.0, 0.0), (1.0, 1e-9), (4.0, 0.0)]);
    assert_bounded(
        &search_in(&Catalogue::default(), &format!("algorithm = 'external-3'\n{start}"), few_states()),
        "tolerance",
    );
}

#[test]
fn a_slanted_line_is_searched_exactly() {
    let [flat, slanted] = [(1.0, 0.0), (0.6, 0.8)].map(|(x, y)| {
        let start = robots(&[0.0, 0.5, 3.0].map(|along| (7.0 + along * x, along * y)));
        let found = verify(&format!("algorithm = 'full-light'\nmodel.delta = 1.0\n{start}"));
        (found.verdict(), found.states())
    });
    assert_eq!((flat.0, flat), (VerifierVerdict::Holds, slanted));
}

#[test]
fn an_answer_that_is_not_an_exact_fraction_of_the_line_is_bounded() {
    let offsets: [fn(Point) -> Point; 2] = [|mid| mid * 0.5_f64.sqrt(), |mid| Point::new(-mid.y, mid.x)];
    for offset in offsets {
        let mut about = blind("odd", &["A", "B"]);
        about.model.light = LightModel::Internal;
        // It gathers in the second round, whatever the first did.
        let catalogue = catalogue_with(about, move |seen| match seen.own() {
            Some(Colour::A) => Decision::go("first", offset(seen.mid())).showing(Colour::B),
            _ => Decision::go("second", seen.mid()),
        });
        let start = robots(&[(0.0, 0.0), (1.0, 0.0)]);
        assert_bounded(
            &search_in(&catalogue, &format!("algorithm = 'odd'\n{start}"), few_states()),
            "not an exact fraction",
        );
    }
}

#[test]
fn a_rule_that_reads_a_length_is_not_merged_with_its_scaled_copies() {
    let timid =
        |seen: &Snapshot| if seen.size() < 0.1 { Decision::stay("near") } else { Decision::go("far", seen.mid()) };
    let mut about = blind("timid", &[]);
    assert_ne!(
        search_in(&catalogue_with(about.clone(), move |seen| timid(seen)), "algorithm = 'timid'", few_states())
            .verdict(),
        VerifierVerdict::Holds
    );
    about.reads.unit = true;
    let found = search_in(&catalogue_with(about, move |seen| timid(seen)), "algorithm = 'timid'", few_states());
    assert_eq!(found.verdict(), VerifierVerdict::Fails);
}

#[test]
fn a_rule_that_reads_its_axes_is_tried_with_opposite_ones() {
    let mut about = blind("right", &[]);
    about.reads.axes = true;
    let catalogue = catalogue_with(about, |seen| {
        Decision::go("right", seen.nearest_other().map(|other| other.at).filter(|at| at.x > 0.0).unwrap_or_default())
    });
    assert_eq!(search_in(&catalogue, "algorithm = 'right'", few_states()).verdict(), VerifierVerdict::Fails);
}

#[test]
fn a_small_swarm_that_grows_does_not_stand_for_all_smaller_ones() {
    let mut about = blind("recoil", &["A", "B"]);
    about.model.light = LightModel::Internal;
    about.model.movement = Movement::NonRigid;
    let catalogue = catalogue_with(about, |seen| match seen.own() {
        Some(Colour::A) => Decision::go("out", -seen.mid()).showing(Colour::B),
        _ => Decision::go("in", seen.mid()),
    });
    let text = format!("algorithm = 'recoil'\nmodel.delta = 1.0\n{}", robots(&[(0.0, 0.0), (1.0, 0.0)]));
    assert_bounded(&search_in(&catalogue, &text, few_states()), "spreads the swarm out");
}

#[test]
fn a_swarm_that_comes_apart_fails_even_if_it_meets_again() {
    for scheduler in ["cent", "async-move-atomic"] {
        let mut about = blind("restless", &["A", "B"]);
        about.model.light = LightModel::Internal;
        about.reads.unit = true;
        about.reads.axes = true;
        let catalogue = catalogue_with(about, |seen| match (seen.own(), seen.nearest_other()) {
            (Some(Colour::A), None) => Decision::go("leave", Point::X).showing(Colour::B),
            (Some(Colour::A), Some(other)) => Decision::go("follow", other.at).showing(Colour::B),
            _ => Decision::stay("wait"),
        });
        let robots = "robots = [{ x = 0, y = 0, frame = { angle = 0, unit = 1 } }, { x = 0, y = 0, frame = { angle = 0, unit = 1 } }]";
        let found = search_in(
            &catalogue,
            &format!("algorithm = 'restless'\nscheduler.kind = '{scheduler}'\n{robots}"),
            few_states(),
        );
        assert_eq!(failure(&found), Some(FailureKind::ComesApart), "{scheduler}");
    }
}

#[test]
fn limited_visibility_is_part_of_the_search() {
    let seeing = |radius: f64| {
        let start = robots(&[(0.0, 0.0), (3.0, 0.0)]);
        verify(&format!("algorithm = 'to-half'\nscheduler.kind = 'fsync'\nmodel.visibility = {radius:?}\n{start}"))
    };
    assert_eq!(seeing(3.0).verdict(), VerifierVerdict::Holds);
    assert_eq!(failure(&seeing(2.5)), Some(FailureKind::Stuck));
}

#[test]
fn byzantine_robots_sensor_error_and_crowds_are_refused() {
    for (setting, complaint) in [
        ("faults.byzantine = 1", "Byzantine"),
        ("model.distance_error = 0.01", "sensor error"),
        ("count = 33", "at most 32"),
    ] {
        for own_start in [false, true] {
            let scenario = scenario(&format!("algorithm = 'full-light'\n{setting}"));
            let options = VerifierOptions { own_start, ..unhurried() };
            let error =
                Verifier::new(&scenario, &Catalogue::default(), options).unwrap().search().finish().unwrap_err();
            assert!(error.to_string().contains(complaint), "{error}");
        }
    }
}

#[test]
fn a_counterexample_keeps_the_bound() {
    for (algorithm, scheduler) in [("full-light", "ssync"), ("to-other", "cent"), ("to-half", "async")] {
        let text = format!(
            "algorithm = '{algorithm}'\nvariant = 'printed'\ncount = 3\nscheduler = {{ kind = '{scheduler}', bound = 1 }}"
        );
        let scenario = verify(&text).counterexample().unwrap().expect(algorithm).scenario;
        let repeated = scenario.script[scenario.loop_from.unwrap()..].iter().cycle().take(100);
        let mut passes = [[0; 3]; 3];
        for round in scenario.script.iter().chain(repeated).filter(|round| round.step.looks()) {
            for (robot, other) in (0..9).map(|pair| (pair / 3, pair % 3)) {
                let count = &mut passes[robot][other];
                *count =
                    if round.active.contains(&other) { 0 } else { *count + usize::from(round.active.contains(&robot)) };
                assert!(*count <= 1, "{algorithm}: {:?}", scenario.script);
            }
        }
    }
}

#[test]
fn a_bound_can_turn_a_failure_into_holding() {
    let verdict = |count: usize, bound: &str| {
        verify(&format!("algorithm = 'round-robin-internal'\ncount = {count}\nscheduler = {{ kind = 'cent'{bound} }}"))
            .verdict()
    };
    // With two robots, 1-bounded CENT is round-robin.
    assert_eq!(verdict(2, ", bound = 1"), VerifierVerdict::Holds);
    assert_eq!([verdict(3, ", bound = 1"), verdict(3, "")], [VerifierVerdict::Holds, VerifierVerdict::Fails]);
}

#[test]
fn an_adversary_that_only_chooses_views_is_found() {
    let found = verify(
        "algorithm = 'cent-arbitrary'\nrobots = [{ x = 0, y = 0, light = 'T' }, { x = 0, y = 0, light = 'T' }, { x = 1, y = 0, light = 'T' }]",
    );
    assert_eq!(failure(&found), Some(FailureKind::Livelock));
    assert_eq!(
        verify("algorithm = 'external-3'\ncount = 4\nmodel.view = 'arbitrary'").verdict(),
        VerifierVerdict::Fails
    );
}
