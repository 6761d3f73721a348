//! The graph against a reference's counts, and its test against the search of each number of robots.

use std::time::Duration;

use super::*;
use crate::Work;
use crate::engine::Catalogue;
use crate::model::{About, Algorithm, Colour, Decision, Snapshot, Variant};
use crate::scenario::Scenario;
use crate::verify::slices::without_pausing;
use crate::verify::tests::unhurried;
use crate::verify::{Verification, Verifier, VerifierVerdict};

fn every_n(text: &str, options: VerifierOptions) -> Result<Verification<'static>> {
    let options = VerifierOptions { every_n: true, ..options };
    Verifier::new(&Scenario::from_text(text)?, &Catalogue::default(), options)?.search().finish()
}

/// The setup of a built-in algorithm, with δ = 1 and D = 2.
fn setup_of(name: &str, variant: Variant) -> Setup {
    let distant = if name == "internal-2" { "model.distant = 2.0" } else { "" };
    let text = format!("algorithm = '{name}'\nvariant = '{variant}'\ncount = 3\nmodel.delta = 1.0\n{distant}");
    Scenario::from_text(&text).unwrap().resolve(&Catalogue::default()).unwrap()
}

/// The finding and the number of states, from the standard starts after a `change`.
fn examined(setup: &Setup, max_states: usize, change: impl FnOnce(&mut ClassStarts)) -> (Finding, usize) {
    let any_colours = !setup.about().preconditions.contains(&Precondition::InitialColour);
    let (problem, _, mut starts) = prepare(setup, false, any_colours);
    change(&mut starts);
    let mut limits = Limits::new(&VerifierOptions { max_states, ..unhurried() }, Arc::default());
    let finding = without_pausing(widen(&problem.on_line(Point::X).unwrap(), starts, &mut limits)).unwrap();
    (finding, limits.states)
}

/// The counts are those of a separate, interpreted implementation in exact fractions.
#[test]
fn the_graphs_have_the_known_counts() {
    use Variant::{Printed, Repaired};
    let mut wrong = Vec::new();
    for (name, variant, last, states) in [
        ("external-3", Repaired, 6, 54),
        ("external-2", Repaired, 4, 137),
        ("external-2", Printed, 4, 181),
        ("full-light", Repaired, 3, 196),
        ("full-light", Printed, 3, 50),
        ("internal-2", Repaired, 4, 66),
        ("internal-2", Printed, 4, 71),
        ("cent-external", Repaired, 4, 495),
    ] {
        // There the points of `internal-2` are D/2 apart, and one stack of A does not count as three robots.
        let least_span = usize::from(name == "internal-2" || name == "external-2");
        let change = |starts: &mut ClassStarts| {
            *starts = ClassStarts { last, step: 1.0, least_span, ..*starts };
        };
        let found = examined(&setup_of(name, variant), usize::MAX, change);
        let finding = if variant == Printed { Finding::Suspect } else { Finding::Holds { span: last } };
        if found != (finding, states) {
            wrong.push(format!("{name} {variant}: {found:?}, not {finding:?} and {states}"));
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn the_printed_rules_fail_with_a_run_that_the_engine_replays() {
    for (name, robots) in [("full-light", 3), ("external-2", 4), ("internal-2", 3)] {
        let found = every_n(&format!("algorithm = '{name}'\nvariant = 'printed'"), unhurried()).unwrap();
        assert_eq!(found.counterexample().unwrap().unwrap().scenario.robots.len(), robots, "{name}");
        assert!(!found.is_for_every_n());
    }
}

#[test]
fn a_search_that_is_cut_short_says_which_starts_it_finished() {
    let within =
        |max_states| every_n("algorithm = 'external-3'", VerifierOptions { max_states, ..unhurried() }).unwrap();
    // The points 0 to 6 give 54 states, and the graph has half of the limit.
    let found = within(2 * 54);
    assert_eq!(found.verdict(), VerifierVerdict::Holds);
    assert!(found.scope().contains("0, 1, ..., 6 of a line, all showing A (the widest"), "{}", found.scope());
    assert_eq!(within(4).verdict(), VerifierVerdict::Bounded);
    let whole = within(10_000).scope();
    assert!(whole.contains("every number of robots") && whole.contains("..., 8 of a line"), "{whole}");
    assert!(!whole.contains("widest"), "{whole}");
}

#[test]
fn it_works_in_slices_and_a_stop_makes_it_bounded() {
    let options = VerifierOptions { every_n: true, ..unhurried() };
    let verifier = Verifier::new(&Scenario::default(), &Catalogue::default(), options).unwrap();
    let mut search = verifier.search();
    while search.states() < 100 {
        assert!(search.work(Duration::ZERO).unwrap().is_none());
    }
    search.stop();
    assert_eq!(search.finish().unwrap().verdict(), VerifierVerdict::Bounded);
}

#[test]
fn a_rule_is_blamed_only_for_a_number_of_robots_that_it_is_meant_for() {
    let printed = setup_of("external-2", Variant::Printed).algorithm;
    let options = VerifierOptions { every_n: true, ..unhurried() };
    let verifier = Verifier::new(&Scenario::default(), &Catalogue::default(), options).unwrap();
    let assuming = |precondition| {
        let mut about = printed.about().clone();
        about.preconditions.push(precondition);
        let rule = Mutant { about, correct: Arc::clone(&printed), line: String::new(), kind: 0 };
        verifier.search_with(Arc::new(rule)).finish().unwrap()
    };
    assert_eq!(assuming(Precondition::Odd).counterexample().unwrap().unwrap().scenario.robots.len(), 5);
    let beyond = assuming(Precondition::AtLeast(MOST_TRIED + 1));
    assert_eq!(beyond.verdict(), VerifierVerdict::Bounded);
    assert!(beyond.scope().contains("some rounds may repeat"), "{}", beyond.scope());
}

#[test]
fn what_one_graph_cannot_cover_is_refused_with_the_reason() {
    for (text, reason) in [
        ("scheduler.kind = 'async'", "under `async`"),
        ("algorithm = 'round-robin-internal'", "under `round-robin`"),
        ("scheduler.kind = 'permutation'", "under `permutation`"),
        ("scheduler.kind = 'rsynch'", "under `rsynch`"),
        ("scheduler.bound = 2", "a bound"),
        ("model.multiplicity = 'strong'", "can count"),
        ("model.view = 'multiset'", "can count"),
        ("algorithm = 'rendezvous-internal-6'", "unit or axes"),
        ("model.axes = 'one'", "agree on an axis"),
        ("model.opaque = true", "hide each other"),
        ("goal = 'converge'", "no goal but"),
        ("algorithm = 'cent-arbitrary'", "distinct points"),
        ("start = 'line'", "has a start"),
        ("model.distance_error = 0.1", "sensor error"),
        ("faults.crashed = 1", "crashed"),
    ] {
        let error = every_n(text, unhurried()).unwrap_err().to_string();
        assert!(error.contains(reason), "{text}: {error}");
    }
}

/// A correct rule in which the decision of one line is changed.
struct Mutant {
    about: About,
    correct: Arc<dyn Algorithm>,
    line: String,
    kind: usize,
}

const KINDS_OF_CHANGE: usize = 8;

impl Algorithm for Mutant {
    fn about(&self) -> &About {
        &self.about
    }

    fn compute(&self, seen: &Snapshot) -> Decision {
        let decision = self.correct.compute(seen);
        let towards = |destination| Decision { destination, ..decision };
        match (self.line == decision.branch).then_some(self.kind) {
            None => decision,
            Some(0) => towards(Point::ORIGIN),
            Some(1) => towards(seen.mid()),
            Some(2) => towards(seen.near_end()),
            Some(3) => towards(seen.far_end().at),
            Some(4) => Decision { colour: None, ..decision },
            Some(kind) => decision.showing(Colour::new((kind - 5) % self.about().colours.len())),
        }
    }
}

#[test]
fn no_mutated_rule_that_passes_fails_with_up_to_six_robots() {
    let (mut mutants, mut passed) = (0, 0);
    for (name, lines, span) in [
        ("full-light", "1.", 2),
        ("external-3", "2.", 3),
        ("external-2", "3.", 3),
        ("cent-external", "7.", 1),
        ("internal-2", "4.", 2),
    ] {
        let correct = setup_of(name, Variant::Repaired);
        let labels = correct.about().branches.iter().map(|it| &it.label).filter(|label| label.starts_with(lines));
        let changes: Vec<(String, usize)> =
            labels.flat_map(|label| (0..KINDS_OF_CHANGE).map(move |kind| (label.clone(), kind))).collect();
        for change in changes {
            let mutant = Mutant {
                about: correct.about().clone(),
                correct: Arc::clone(&correct.algorithm),
                line: change.0.clone(),
                kind: change.1,
            };
            let setup = Setup { algorithm: Arc::new(mutant), ..correct.clone() };
            mutants += 1;
            if examined(&setup, 300, |starts| starts.last = span).0 == (Finding::Holds { span }) {
                passed += 1;
                let least = if name == "external-2" { 3 } else { 2 };
                for count in least..=6 {
                    assert_eq!(
                        verdict_of(&setup, count, span),
                        VerifierVerdict::Holds,
                        "{name} {change:?}, {count} robots"
                    );
                }
            }
        }
    }
    assert!(mutants >= 300 && passed >= 50 && mutants - passed >= 50, "{passed} of {mutants} pass");
}

/// The verdict of the ordinary search from the standard starts up to `span`.
fn verdict_of(setup: &Setup, count: usize, span: usize) -> VerifierVerdict {
    let mut problem =
        Problem::new(Arc::new(with_robots(setup, count)), Adversary::of(setup), setup.about().reads, false);
    let mut standard = StandardStarts::fit(&mut problem, true);
    standard.narrow(span);
    let any_colours = !setup.about().preconditions.contains(&Precondition::InitialColour);
    let starts = StartSet { positions: StartPositions::Standard(standard), any_colours };
    let mut limits = Limits::new(&unhurried(), Arc::default());
    let (problem, witness) = without_pausing(crate::verify::passes::run(problem, &starts, &mut limits)).unwrap();
    Conclusion { problem, starts, witness, limits, second_pass: None, every_n: None }.verdict()
}
