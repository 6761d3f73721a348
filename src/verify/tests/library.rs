//! The public verifier: asked about many algorithms, and worked on in slices.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::*;
use crate::engine::Verdict;
use crate::model::{Reads, Variant};
use crate::verify::{Counterexample, VerifierSearch};

fn verifier(text: &str, max_states: usize) -> Verifier {
    let options = VerifierOptions { max_states, ..unhurried() };
    Verifier::new(&scenario(text), &Catalogue::default(), options).unwrap()
}

fn everything(found: &Verification) -> (VerifierVerdict, usize, String, Vec<String>, Option<Counterexample>) {
    (found.verdict(), found.states(), found.scope(), found.warnings(), found.counterexample().unwrap())
}

#[test]
fn a_verifier_and_its_search_fit_in_a_resource() {
    fn fits<T: Send + Sync + 'static>() {}
    fits::<(Verifier, VerifierSearch, Verification<'static>)>();
}

#[test]
fn the_result_is_the_same_however_the_search_is_sliced() {
    for text in [
        "algorithm = 'full-light'\ncount = 4",
        "algorithm = 'full-light'\nvariant = 'printed'\ncount = 3\nscheduler.bound = 1",
        "algorithm = 'okumura-4'\nscheduler = 'async'",
        "algorithm = 'external-3'\nstart = 'polygon'\ncount = 3",
    ] {
        let verifier = verifier(text, 3000);
        let mut search = verifier.search();
        let mut progress = Vec::new();
        let sliced = loop {
            match search.work(Duration::ZERO).unwrap() {
                Some(found) => break found,
                None => progress.push(search.states()),
            }
        };
        assert_eq!(everything(&sliced), everything(&verifier.search().finish().unwrap()), "{text}");
        assert!(progress.is_sorted() && progress.len() > 20, "{text}");
        assert_eq!(search.states(), sliced.states(), "{text}");
    }
}

#[test]
fn no_piece_finds_many_states_or_asks_the_rule_often() {
    // From this start there are 3^9 rounds to choose from.
    let start: Vec<(f64, f64)> = (0..9).map(|robot| (f64::from(robot * robot), 0.0)).collect();
    let crowd = format!("model.delta = 1.0\n{}", robots(&start));
    for (text, name) in [(crowd.as_str(), "full-light"), ("count = 6", "round-robin-internal")] {
        let rule = Catalogue::default().algorithm(name, Variant::Repaired).unwrap();
        let calls = Arc::new(AtomicUsize::new(0));
        let counter = Arc::clone(&calls);
        let mut search =
            verifier(text, 5000).search_with(Arc::new(Custom(rule.about().clone(), move |seen: &Snapshot| {
                counter.fetch_add(1, Relaxed);
                rule.compute(seen)
            })));
        let mut before = 0;
        while search.work(Duration::ZERO).unwrap().is_none() {
            assert!(search.states() - before <= 200 && calls.swap(0, Relaxed) <= 200, "{name}");
            before = search.states();
        }
        assert_eq!(search.states(), 5000, "{name}");
    }
}

#[test]
fn one_verifier_answers_for_each_algorithm_as_a_new_one_would() {
    let catalogue = Catalogue::default();
    for setting in ["count = 2\nscheduler = 'ssync'", "start = 'line'\ncount = 3"] {
        let shared = verifier(setting, 500);
        for algorithm in catalogue.algorithms() {
            let own = verifier(&format!("algorithm = '{}'\n{setting}", algorithm.about().name), 500);
            let [asked, expected] = [shared.verify(&**algorithm), own.search().finish()].map(|found| {
                let (verdict, states, scope, warnings, counterexample) = everything(&found.ok()?);
                Some((verdict, states, scope, warnings, counterexample.map(|it| (it.story, it.scenario.script))))
            });
            assert_eq!(asked, expected, "{}", algorithm.about().name);
        }
    }
}

#[test]
fn the_counterexample_of_a_borrowed_algorithm_names_it_and_replays() {
    let about = About { reads: Reads::default(), ..About::new("halfway", &[]) };
    let halfway = |seen: &Snapshot| Decision::go("half", seen.mid());
    let rule = Custom(about.clone(), halfway);
    let found = verifier("algorithm = 'full-light'\nvariant = 'printed'\ncount = 2", 100).verify(&rule).unwrap();
    let replay = found.counterexample().unwrap().unwrap().scenario;
    assert_eq!((replay.algorithm.as_deref(), replay.variant), (Some("halfway"), None));
    assert_eq!(replay.run(&catalogue_with(about, halfway)).unwrap().verdict, Verdict::Livelock);
}
