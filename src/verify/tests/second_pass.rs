//! Rules that the standard search passes, and that the probe or the second pass must not.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::*;
use crate::geometry::Point;
use crate::model::{Precondition, Variant};
use crate::verify::Space;

/// All go to the centre of gravity at once, which gathers them, but stay where `is_stuck`.
fn gravity_unless(about: About, is_stuck: impl Fn(&Snapshot) -> bool + Send + Sync + 'static) -> impl Algorithm {
    Custom(
        about,
        move |seen: &Snapshot| {
            if is_stuck(seen) { Decision::stay("stuck") } else { Decision::go("gravity", seen.centroid()) }
        },
    )
}

fn reading(unit: bool, axes: bool) -> About {
    About { reads: Reads { unit, axes, ..Reads::default() }, ..blind("rule", &[]) }
}

/// Checks that only the second pass defeats `rule`, by trying `extension`.
fn assert_second_pass_defeats<'a>(text: &str, rule: &'a dyn Algorithm, extension: &str) -> Verification<'a> {
    assert_eq!(ask(text, rule, unhurried()).verdict(), VerifierVerdict::Holds, "{text}");
    let found = ask(text, rule, thorough());
    assert!(failure(&found).is_some(), "{text}: {}", found.scope());
    assert!(found.scope().contains(&format!("by trying {extension}")), "{}", found.scope());
    found
}

#[test]
fn symmetric_starts_in_the_plane_are_tried() {
    let is_regular = |seen: &Snapshot, corners: usize| {
        let (hull, circle) = (seen.hull(), seen.sec());
        let side = |corner: usize| hull[corner].at.distance(hull[(corner + 1) % corners].at);
        hull.len() == corners
            && (0..corners).all(|corner| seen.same(side(corner), side(0)))
            && hull.iter().all(|corner| seen.same(corner.at.distance(circle.centre), circle.radius))
    };
    for (count, corners, points) in [(3, 3, 3), (4, 4, 4), (4, 3, 3), (5, 4, 5), (6, 6, 6), (6, 3, 6)] {
        let rule = gravity_unless(blind("rule", &[]), move |seen| seen.points() == points && is_regular(seen, corners));
        let found = assert_second_pass_defeats(&format!("count = {count}"), &rule, "starts in the plane");
        assert_eq!(found.covers().space, Space::Plane);
    }
}

#[test]
fn spans_up_to_eight_delta_are_tried() {
    let mut about = blind("rule", &[]);
    about.reads.delta = true;
    for span in [5.0, 7.0, 8.0] {
        let rule = gravity_unless(about.clone(), move |seen| seen.same(seen.size(), span * seen.delta().unwrap()));
        assert_second_pass_defeats("count = 3", &rule, "longer spans");
    }
}

#[test]
fn frames_are_turned_off_the_line() {
    let directions: [fn(Point) -> bool; 3] =
        [|at| at.y < 0.0 && at.x == 0.0, |at| at.x > 0.0 && at.y > 0.0, |at| at.y > 2.0 * at.x.abs()];
    for is_blind_spot in directions {
        let rule = gravity_unless(reading(false, true), move |seen| seen.spots().any(|spot| is_blind_spot(spot.at)));
        assert_second_pass_defeats("count = 2", &rule, "turned frames");
    }
}

#[test]
fn very_small_and_very_large_scales_are_tried() {
    for (low, high) in [(0.0, 1e-3), (0.0, 1e-15), (100.0, 1e3), (1e8, f64::INFINITY)] {
        let rule = gravity_unless(reading(true, false), move |seen| (low..high).contains(&seen.size()));
        assert_second_pass_defeats("count = 2", &rule, "extreme scales");
    }
}

#[test]
fn a_step_that_a_huge_swarm_dwarfs_is_no_failure() {
    let creeps = Custom(reading(true, false), |seen: &Snapshot| {
        Decision::go("go", if seen.size() > 1e6 { seen.mid().with_length(1e-3) } else { seen.mid() })
    });
    assert_eq!(ask("count = 2", &creeps, thorough()).verdict(), VerifierVerdict::Holds);
    for name in ["internal-2", "rendezvous-external-3-delta", "rendezvous-internal-3-delta"] {
        let found = search_in(&Catalogue::default(), &format!("algorithm = '{name}'"), thorough());
        assert_eq!(found.verdict(), VerifierVerdict::Holds, "{name}");
    }
}

#[test]
fn the_probe_finds_a_length_that_is_not_declared() {
    for (low, high, options) in [
        (0.0, 1e-20, unhurried()),
        (1e20, f64::INFINITY, unhurried()),
        (0.01, 0.02, thorough()),
        (30.0, 40.0, thorough()),
    ] {
        let rule = gravity_unless(blind("rule", &[]), move |seen| (low..high).contains(&seen.size()));
        let found = ask("count = 2", &rule, options);
        assert_ne!(found.verdict(), VerifierVerdict::Holds, "{low} to {high}");
        assert!(found.warnings().concat().contains("declares not to read"), "{low} to {high}");
    }
}

#[test]
fn the_probe_finds_a_length_in_a_branch_that_is_seldom_taken() {
    let correct = Catalogue::default().algorithm("full-light", Variant::Repaired).unwrap();
    let labels = correct.about().branches.iter().map(|branch| &branch.label);
    // Branch 1.3 is taken only on one point, where there is no length to read.
    for label in labels.filter(|label| label.starts_with("1.") && *label != "1.3") {
        let (rule, line) = (correct.clone(), label.clone());
        let guarded = Custom(correct.about().clone(), move |seen: &Snapshot| match rule.compute(seen) {
            decision if decision.branch == line && seen.size() < 1e-6 => decision.and_terminate(),
            decision => decision,
        });
        let found = ask("count = 5", &guarded, VerifierOptions { max_states: 1000, ..unhurried() });
        assert!(found.warnings().concat().contains("declares not to read"), "{label}");
    }
}

#[test]
fn a_loop_of_scaled_copies_is_no_failure_of_a_rule_that_tells_them_apart() {
    let jumps_at_last = Custom(blind("rule", &[]), |seen: &Snapshot| {
        Decision::go("go", seen.mid() * if seen.size() < 0.01 { 2.0 } else { 1.0 })
    });
    assert_bounded(&ask("count = 2\nscheduler = 'cent'", &jumps_at_last, unhurried()), "declares not to read");
}

#[test]
fn no_rule_elects_a_leader_from_the_order_of_a_list() {
    let firsts: [fn(&Snapshot) -> Point; 2] = [|seen| seen.spots().next().unwrap().at, |seen| seen.ends()[0].at];
    for (first, about) in firsts.into_iter().flat_map(|it| [(it, About::new("rule", &[])), (it, blind("rule", &[]))]) {
        let leader = Custom(about, move |seen: &Snapshot| Decision::go("first", first(seen)));
        assert_eq!(ask("count = 2\nscheduler = 'ssync'", &leader, unhurried()).verdict(), VerifierVerdict::Fails);
    }
}

#[test]
fn the_probe_permutes_the_robots() {
    let leader =
        Custom(reading(true, true), |seen: &Snapshot| Decision::go("first", seen.unordered_spots().next().unwrap().at));
    assert_bounded(&ask("count = 2\nscheduler = 'ssync'", &leader, unhurried()), "an order");
}

#[test]
fn the_second_pass_keeps_to_the_declared_starts() {
    let mut about = blind("rule", &[]);
    about.model.multiplicity = crate::model::Multiplicity::Weak;
    let has_stack = |seen: &Snapshot| seen.spots().any(|spot| seen.is_crowded(spot) == Some(true));
    let verdict = |about: &About, text| ask(text, &gravity_unless(about.clone(), has_stack), thorough()).verdict();
    assert_eq!(verdict(&about, "count = 4"), VerifierVerdict::Fails);
    about.preconditions.push(Precondition::DistinctPoints);
    assert_eq!(verdict(&about, "count = 4"), VerifierVerdict::Holds);
    assert_eq!(verdict(&about, "count = 4\nstarts = 'any'"), VerifierVerdict::Fails);
}

#[test]
fn the_second_pass_keeps_to_a_start_of_the_scenarios_own() {
    let rule = gravity_unless(blind("rule", &[]), |seen| !seen.is_flat());
    let found = ask(&robots(&[(0.0, 0.0), (1.0, 0.0), (3.0, 0.0)]), &rule, thorough());
    assert!(found.first_line().starts_with("holds on a line, for 3 robots, from this one start"), "{found:?}");
}

#[test]
fn the_second_pass_is_the_same_every_time_and_holds_only_if_it_ends() {
    let rule = Catalogue::default().algorithm("external-3", Variant::Repaired).unwrap();
    let calls = std::sync::Arc::new(AtomicUsize::new(0));
    let counter = calls.clone();
    let counted = Custom(rule.about().clone(), move |seen: &Snapshot| {
        counter.fetch_add(1, Relaxed);
        rule.compute(seen)
    });
    let [a, b] = [(); 2].map(|()| (ask("count = 3", &counted, thorough()).scope(), calls.swap(0, Relaxed)));
    assert_eq!(a, b);
    let verifier = Verifier::new(&scenario("count = 3"), &Catalogue::default(), thorough()).unwrap();
    let mut search = verifier.search_with(std::sync::Arc::new(counted));
    while calls.load(Relaxed) < a.1 - 100 {
        assert!(search.work(Duration::ZERO).unwrap().is_none());
    }
    search.stop();
    let found = search.finish().unwrap();
    assert!(found.second_pass_states().is_some());
    assert_bounded(&found, "cancelled");
}
