//! Correct rules with one line changed: the search and the simulator must agree on each.

use super::*;
use crate::engine::{Run, Verdict};
use crate::geometry::Point;
use crate::model::{Colour, RandomStream, Stream, Variant};
use crate::verify::adversary::Adversary;

/// Each changes a decision of a rule with so many colours.
const CHANGES: [fn(Decision, usize) -> Decision; 4] = [
    |decision, _| Decision { destination: Point::ORIGIN, ..decision },
    |decision, _| Decision { destination: decision.destination / 2.0, ..decision },
    |decision, _| Decision { colour: None, ..decision },
    |decision, colours| decision.showing(Colour::new(decision.colour.map_or(1, |colour| colour.index() + 1) % colours)),
];

/// Whether all of some random runs gather, from starts of this many robots on the points 0 to 3.
fn gathers_at_random(catalogue: &Catalogue, head: &str, count: usize) -> bool {
    (0..40).all(|seed| {
        let mut rng = RandomStream::new(seed, Stream::Start);
        let start: Vec<(f64, f64)> = (0..count).map(|_| (rng.below(4) as f64, 0.0)).collect();
        let stop = ["delta", "full", "hostile", "random"][seed as usize % 4];
        let text = format!(
            "{head}\nseed = {seed}\nmax_rounds = 3000\nmodel.delta = 1.0\nscheduler.stop = '{stop}'\n{}",
            robots(&start)
        );
        let mut run = Run::new(&scenario(&text).resolve(catalogue).unwrap());
        run.finish().unwrap();
        run.verdict() == Verdict::Gathered
    })
}

#[test]
fn changed_lines_are_caught_and_no_rule_that_holds_fails_at_random() {
    for (name, count, lines) in [
        ("full-light", 4, "1."),
        ("external-3", 4, "2."),
        ("external-2", 4, "3."),
        ("cent-external", 3, "7."),
        ("round-robin-internal", 4, "8."),
        ("rendezvous-external-3", 2, ""),
        ("viglietta-3", 2, ""),
    ] {
        let correct = Catalogue::default().algorithm(name, Variant::Repaired).unwrap();
        let (about, head) = (correct.about(), format!("algorithm = '{name}'"));
        let (mut caught, mut passed) = (0, 0);
        let labels = about.branches.iter().map(|branch| &branch.label).filter(|label| label.starts_with(lines));
        for (label, (kind, change)) in
            labels.flat_map(|label| CHANGES.into_iter().enumerate().map(move |change| (label, change)))
        {
            let (correct, line, colours) = (correct.clone(), label.clone(), about.colours.len());
            let catalogue = catalogue_with(about.clone(), move |seen| {
                let decision = correct.compute(seen);
                if decision.branch == line { change(decision, colours) } else { decision }
            });
            let options = VerifierOptions { max_states: 20_000, ..unhurried() };
            let found = search_in(&catalogue, &format!("{head}\ncount = {count}"), options);
            assert!(!found.scope().contains("did not confirm"), "{name} {label} {kind}");
            if found.verdict() == VerifierVerdict::Holds {
                assert!(
                    gathers_at_random(&catalogue, &head, count),
                    "{name} {label} {kind} holds, and fails at random"
                );
            }
            caught += usize::from(found.verdict() == VerifierVerdict::Fails);
            passed += usize::from(found.verdict() == VerifierVerdict::Holds);
        }
        assert!(caught >= 3 && passed >= 1, "{name}: {caught} caught, {passed} hold");
    }
}

#[test]
fn a_stronger_adversary_never_gets_a_better_verdict() {
    let ranks = [VerifierVerdict::Fails, VerifierVerdict::Bounded, VerifierVerdict::Holds];
    let mut rng = RandomStream::new(1, Stream::Start);
    let mut told_apart = 0;
    for (name, count, mutants) in [
        ("viglietta-3", 2, 6),
        ("rendezvous-external-3", 2, 4),
        ("okumura-5", 2, 4),
        ("full-light", 3, 3),
        ("external-3", 3, 3),
        ("round-robin-internal", 3, 3),
    ] {
        let correct = Catalogue::default().algorithm(name, Variant::Repaired).unwrap();
        let about = correct.about();
        for _ in 0..mutants {
            let line = &about.branches[rng.below(about.branches.len())].label;
            let kind = rng.below(CHANGES.len());
            let (correct, changed, colours) = (correct.clone(), line.clone(), about.colours.len());
            let mutant = Custom(about.clone(), move |seen: &Snapshot| {
                let decision = correct.compute(seen);
                if decision.branch == changed { CHANGES[kind](decision, colours) } else { decision }
            });
            let rank = |Adversary { class, movement }| {
                let text = format!("count = {count}\nscheduler = '{class}'\nmodel.movement = '{movement}'");
                let verdict = ask(&text, &mutant, VerifierOptions { max_states: 10_000, ..thorough() }).verdict();
                ranks.iter().position(|&rank| rank == verdict)
            };
            let all: Vec<_> = Adversary::all().map(|adversary| (adversary, rank(adversary))).collect();
            for (strong, rank) in &all {
                for (weak, weak_rank) in all.iter().filter(|(weak, _)| strong.includes(*weak)) {
                    assert!(rank <= weak_rank, "{name}, change {kind} of {line}: {strong:?} and {weak:?}");
                }
            }
            told_apart += usize::from(all.iter().any(|(_, rank)| *rank != all[0].1));
        }
    }
    assert!(told_apart >= 12, "{told_apart}");
}
