//! Counts and verdicts from outside the search.
//!
//! Unless a test says otherwise, a count is that of the reference: a separate, interpreted implementation in exact
//! fractions.

use super::*;

#[test]
fn the_round_search_has_the_known_counts_and_failures() {
    // With the least number of robots from which the rule fails, and whether it fails for two.
    let table = [
        ("full-light", "repaired", [10, 39, 141, 411, 1052], 7, false),
        ("full-light", "printed", [10, 31, 83, 179, 354], 3, false),
        ("external-3", "repaired", [6, 24, 94, 283, 773], 7, false),
        ("external-2", "repaired", [2, 16, 77, 252, 722], 7, true),
        ("external-2", "printed", [2, 21, 91, 279, 769], 4, true),
        ("internal-2", "repaired", [27, 77, 237, 501, 1101], 7, false),
        ("internal-2", "printed", [28, 84, 256, 538, 1162], 3, false),
        ("cent-external", "repaired", [16, 68, 265, 800, 2142], 7, false),
        ("cent-arbitrary", "repaired", [4, 48, 181, 309, 296], 7, false),
        ("round-robin-internal", "repaired", [5, 48, 468, 4116, 33739], 7, false),
    ];
    let mut wrong = Vec::new();
    for (algorithm, variant, counts, fails_from, pair_fails) in table {
        for (count, states) in (2..).zip(counts) {
            let found = verify(&format!("algorithm = '{algorithm}'\nvariant = '{variant}'\ncount = {count}"));
            let fails = count >= fails_from || (count == 2 && pair_fails);
            let expected = (if fails { VerifierVerdict::Fails } else { VerifierVerdict::Holds }, states);
            if (found.verdict(), found.states()) != expected {
                wrong.push(format!(
                    "{algorithm} {variant} {count}: {} {}, not {expected:?}",
                    found.verdict(),
                    found.states()
                ));
            }
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn each_printed_rule_fails_in_the_known_way() {
    let printed = |algorithm: &str, count: usize| {
        failure(&verify(&format!("algorithm = '{algorithm}'\nvariant = 'printed'\ncount = {count}")))
    };
    assert_eq!(printed("full-light", 3), Some(FailureKind::Livelock));
    assert_eq!(printed("external-2", 2), Some(FailureKind::Stuck));
    assert_eq!(printed("external-2", 4), Some(FailureKind::Stuck));
    let aware = verify("algorithm = 'full-light'\nvariant = 'printed'\ncount = 4\nmodel.local_aware = true");
    assert_eq!(aware.verdict(), VerifierVerdict::Holds);
}

#[test]
fn the_wider_stops_have_the_known_counts() {
    for (count, states) in [(3, 101), (4, 679)] {
        let options = VerifierOptions { wide: true, ..unhurried() };
        let found = search_in(&Catalogue::default(), &format!("algorithm = 'full-light'\ncount = {count}"), options);
        assert_eq!((found.verdict(), found.states()), (VerifierVerdict::Holds, states));
    }
}

#[test]
fn two_robots_that_take_turns_can_be_counted_by_hand() {
    // Apart, and together.
    let found = verify("algorithm = 'to-other'\nscheduler.kind = 'cent'");
    assert_eq!((found.verdict(), found.states()), (VerifierVerdict::Holds, 2));
    // Apart at any scale is one state, and it leads only to itself.
    let found = verify("algorithm = 'to-half'\nscheduler.kind = 'cent'");
    assert_eq!((failure(&found), found.states()), (Some(FailureKind::Livelock), 1));
}

#[test]
fn the_rendezvous_rules_hold_in_their_own_models() {
    // The count of `rendezvous-external-3-delta` differs from the reference's: see `second_model`.
    let found = ["full-2", "external-3", "internal-6", "internal-3-delta"].map(|name| {
        let found = verify(&format!("algorithm = 'rendezvous-{name}'\nmodel.local_aware = true"));
        (found.verdict(), found.states())
    });
    assert_eq!(found, [4643, 88, 504, 104].map(|states| (VerifierVerdict::Holds, states)));
}

#[test]
fn rendezvous_rules_fail_outside_their_models() {
    let any_colours = || VerifierOptions { any_colours: true, ..unhurried() };
    for (name, setting, options) in [
        ("external-3-delta", "", any_colours()),
        ("internal-6", "", any_colours()),
        ("internal-3-delta", "", any_colours()),
        ("internal-6", "model.movement = 'non-rigid'", unhurried()),
        ("internal-6", "scheduler.kind = 'async'", unhurried()),
    ] {
        let found = search_in(&Catalogue::default(), &format!("algorithm = 'rendezvous-{name}'\n{setting}"), options);
        assert_eq!(found.verdict(), VerifierVerdict::Fails, "{name} {setting}");
    }
}

#[test]
fn the_wrapper_has_the_counts_of_a_plain_model() {
    // These two are not the reference's, which has 21350 and 23755: it also looks for broken rounds, and for that
    // keeps one more flag for each robot. They come from a separate model in whole numbers that has no such flag.
    for (points, stops, states) in [(&[0.0, 0.0, 1.0][..], 1, 19_053), (&[0.0, 0.0, 1.0, 1.0], 0, 18_398)] {
        let start: Vec<(f64, f64)> = points.iter().map(|&x| (x, 0.0)).collect();
        let options = VerifierOptions { stops: Some(stops), ..unhurried() };
        let found = search_in(&Catalogue::default(), &format!("algorithm = 'async-10'\n{}", robots(&start)), options);
        let verdict = if stops > 0 { VerifierVerdict::Holds } else { VerifierVerdict::Bounded };
        assert_eq!((found.verdict(), found.states()), (verdict, states));
    }
}

#[test]
fn the_wrapper_holds_under_async_only_if_robots_are_local_aware() {
    for setting in ["count = 3", "count = 4\nmodel.movement = 'rigid'"] {
        assert_eq!(verify(&format!("algorithm = 'async-10'\n{setting}")).verdict(), VerifierVerdict::Holds);
    }
    assert_bounded(&verify("algorithm = 'async-10'\ncount = 4"), "non-rigid, but none was stopped");
    let start = robots(&[(0.0, 0.0), (1.0, 0.0), (3.0, 0.0)]);
    let options = VerifierOptions { stops: Some(0), ..unhurried() };
    let unaware = search_in(
        &Catalogue::default(),
        &format!("algorithm = 'async-10'\n{start}\nmodel.local_aware = false"),
        options,
    );
    assert_eq!(unaware.verdict(), VerifierVerdict::Fails);
}

#[test]
fn multiplicity_detection_gathers_an_odd_number_but_not_an_even_one() {
    for count in [3, 5, 7] {
        assert_eq!(
            verify(&format!("algorithm = 'multiplicity-odd'\ncount = {count}")).verdict(),
            VerifierVerdict::Holds
        );
    }
    assert_eq!(failure(&verify("algorithm = 'multiplicity-odd'\ncount = 4")), Some(FailureKind::Stuck));
}
