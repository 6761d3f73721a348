//! Why the cited rules are as they are: what fails with one detail changed.
//!
//! The verifier's own tests hold the failures of the unchanged rules outside their models.

use bevy::app::App;

use super::*;
use crate::algorithms::rule::Rule;
use crate::model::{AddAlgorithm, Decision, Movement, Snapshot};
use crate::scenario::Scenario;
use crate::{Verifier, VerifierOptions, VerifierVerdict, Work};

/// The built-in algorithms, with the answers of one of them altered.
fn altered(name: &str, alter: fn(&Snapshot, Decision) -> Decision) -> Catalogue {
    let rule = built_in(name);
    Catalogue::with(move |app: &mut App| {
        let rule = Arc::clone(&rule);
        app.add_algorithm(Rule::new(rule.about().clone(), move |seen| alter(seen, rule.compute(seen))));
    })
}

/// Searches every ASYNC schedule of `rendezvous-external-3-delta` with δ = 1.
fn from_distance(distance: u32, catalogue: &Catalogue) -> VerifierVerdict {
    let robots = format!("robots = [{{ x = 0, y = 0 }}, {{ x = {distance}, y = 0 }}]");
    let text = format!("algorithm = 'rendezvous-external-3-delta'\n{robots}\n[model]\ndelta = 1");
    let verifier = Verifier::new(&Scenario::from_text(&text).unwrap(), catalogue, VerifierOptions::default());
    verifier.unwrap().search().finish().unwrap().verdict()
}

#[test]
fn the_three_colour_rendezvous_needs_to_terminate() {
    let stays = altered("rendezvous-external-3-delta", |_, decision| Decision { terminates: false, ..decision });
    assert_eq!(
        [from_distance(1, &CATALOGUE), from_distance(1, &stays)],
        [VerifierVerdict::Holds, VerifierVerdict::Fails]
    );
}

#[test]
fn the_three_colour_rendezvous_needs_its_band_to_end_before_two_delta() {
    let wider = altered("rendezvous-external-3-delta", |seen, decision| {
        let on_the_edge = seen.compare(seen.size(), 2.0 * seen.delta().unwrap()).is_eq();
        match decision.branch {
            "approach" if on_the_edge => Decision::stay("ready").showing(Colour::B),
            "call" if on_the_edge => Decision::go("meet halfway", seen.mid()).showing(Colour::C),
            _ => decision,
        }
    });
    assert_eq!(
        [from_distance(2, &CATALOGUE), from_distance(2, &wider)],
        [VerifierVerdict::Holds, VerifierVerdict::Fails]
    );
}

#[test]
fn the_odd_rule_needs_its_triangle_case() {
    let centred = altered("multiplicity-odd", |seen, decision| match decision.branch {
        "target" => Decision::go("target", seen.sec().centre),
        _ => decision,
    });
    let turns = [1, 2, 0].map(|robot| Round::new(Step::Cycle, [robot]));
    let verdicts = [&*CATALOGUE, &centred].map(|catalogue| {
        let rule = catalogue.algorithm("multiplicity-odd", Variant::Repaired).unwrap();
        let mut setup = setup(&rule, &[Point::ORIGIN, Point::X, Point::new(0.0, 1.0)], 1);
        (setup.model.movement, setup.max_rounds) = (Movement::Rigid, 300);
        finished(&scripted(setup, &turns, Some(0))).verdict
    });
    assert_eq!(verdicts, [Verdict::Gathered, Verdict::Livelock]);
}

#[test]
fn two_equal_stacks_defeat_the_odd_rule() {
    let summary = finished(&setup(&built_in("multiplicity-odd"), &on_a_line(&[0.0, 0.0, 1.0, 1.0]), 1));
    assert_eq!((summary.verdict, summary.distance), (Verdict::Stuck, 0.0));
}

#[test]
fn an_unaware_robot_breaks_into_the_round_of_the_simulation() {
    // Robot 0 shows M and has yet to move when its neighbour looks.
    let steps = [(Step::Look, 0), (Step::Compute, 0), (Step::Look, 1), (Step::Compute, 1)];
    let rounds = steps.map(|(step, robot)| Round::new(step, [robot]));
    let lights = [true, false].map(|local_aware| {
        let mut setup = scripted(setup(&built_in("async-10"), &on_a_line(&[0.0, 0.0, 1.0]), 1), &rounds, None);
        setup.model.local_aware = local_aware;
        finished(&setup).robots[1].light.clone()
    });
    assert_eq!(lights, ["WA", "MB"]);
}
