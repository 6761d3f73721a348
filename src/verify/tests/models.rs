//! Crashes, goals, safety, the further schedulers and agreed axes, in cases small enough to follow by hand.

use super::*;
use crate::engine::Verdict;
use crate::geometry::Point;
use crate::model::{Axes, Colour, Criteria, Goal, LightModel, Named, PlacedRobot, Precondition};
use crate::verify::VerifierVerdict::{Fails, Holds};

fn verdict(text: &str) -> VerifierVerdict {
    search_in(&Catalogue::default(), text, thorough()).verdict()
}

#[test]
fn a_counterexample_keeps_to_the_class_of_its_scheduler() {
    for &class in Synchrony::ALL {
        let about = About { scheduler: class, ..blind("rule", &[]) };
        // The middle robot has nothing to do, and must be activated all the same.
        let creeps = |seen: &Snapshot| match seen.points() {
            3 if !seen.ends().contains(&seen.me()) => Decision::stay("middle"),
            _ => Decision::go("creep", seen.mid() / 2.0),
        };
        let stays = |_: &Snapshot| Decision::stay("stay");
        for catalogue in [catalogue_with(about.clone(), creeps), catalogue_with(about, stays)] {
            let options = VerifierOptions { max_states: 3000, ..thorough() };
            let found = search_in(&catalogue, "algorithm = 'rule'\ncount = 3", options);
            let counterexample = found.counterexample().unwrap().unwrap_or_else(|| panic!("{}", found.scope()));
            assert_eq!(counterexample.scenario.resolve(&catalogue).unwrap().warnings, [""; 0], "{class}");
        }
    }
}

#[test]
fn with_compute_and_move_as_one_step_a_look_can_still_be_stale() {
    let under = |name: &str| {
        let text = format!("algorithm = '{name}'\nscheduler = 'async-cm-atomic'\nmodel.local_aware = true");
        search_in(&Catalogue::default(), &text, VerifierOptions { any_colours: true, ..thorough() }).verdict()
    };
    // Two rules that hold under ASYNC, and two with external light, of which synth-light finds none up to five colours.
    assert_eq!(["viglietta-3", "rendezvous-full-2"].map(under), [Holds; 2]);
    assert_eq!(["rendezvous-external-3", "okumura-5"].map(under), [Fails; 2]);
}

#[test]
fn permutation_lies_between_round_robin_and_cent() {
    let under = |name: &str, count: usize| {
        ["round-robin", "permutation", "cent"]
            .map(|class| verdict(&format!("algorithm = '{name}'\ncount = {count}\nscheduler = '{class}'")))
    };
    assert_eq!(under("round-robin-internal", 3), [Holds, Fails, Fails]);
    // A robot calls the other at its first turn, and gives up at its second if the other has still not acted.
    let mut about = blind("rule", &["A", "B", "C"]);
    about.model.light = LightModel::Full;
    about.preconditions.push(Precondition::InitialColour);
    let patient = Custom(about, |seen: &Snapshot| {
        let Some(other) = seen.nearest_other() else { return Decision::stay("met") };
        match (seen.own(), other.colours.contains(Colour::A)) {
            (Some(Colour::A), true) => Decision::stay("call").showing(Colour::B),
            (Some(Colour::B), true) => Decision::stay("give up").showing(Colour::C),
            _ if seen.colours().contains(Colour::C) => Decision::stay("sulk"),
            _ => Decision::go("come", other.at),
        }
    });
    let under = |class: &str| ask(&format!("count = 2\nscheduler = '{class}'"), &patient, thorough()).verdict();
    assert_eq!(["permutation", "cent"].map(under), [Holds, Fails]);
    // Nobody acts twice running under RSYNCH either, unless both do, and then they swap for ever.
    let found = ask("count = 2\nscheduler = 'rsynch'", &patient, thorough()).counterexample().unwrap().unwrap();
    assert!(found.scenario.script.iter().all(|round| round.active.len() == 2), "{:?}", found.story);
}

#[test]
fn rsynch_never_goes_back_to_rounds_of_all() {
    let mut about = blind("rule", &["A", "B"]);
    about.model.light = LightModel::Full;
    about.preconditions.push(Precondition::InitialColour);
    // A robot that sees both colours goes to the other. Both can do so at once only after a round of one.
    let rule = Custom(about, |seen: &Snapshot| match seen.nearest_other() {
        Some(other) if seen.colours().iter().count() > 1 => Decision::go("come", other.at),
        _ => Decision::go("half", seen.mid()).showing(Colour::B),
    });
    let under = |class: &str| ask(&format!("count = 2\nscheduler = '{class}'"), &rule, thorough()).verdict();
    assert_eq!(["rsynch", "ssync"].map(under), [Holds, Fails]);
}

#[test]
fn the_adversary_chooses_who_crashes_and_when() {
    // Both turn B and then go halfway. One that stays A is fetched, so only a crash after the first round does harm.
    let mut about = blind("rule", &["A", "B"]);
    about.model.light = LightModel::Full;
    about.preconditions.push(Precondition::InitialColour);
    let catalogue = catalogue_with(about, |seen| match (seen.nearest_other(), seen.own()) {
        (Some(_), Some(Colour::A)) => Decision::stay("call").showing(Colour::B),
        (Some(other), _) if other.colours.contains(Colour::A) => Decision::go("fetch", other.at),
        _ => Decision::go("half", seen.mid()),
    });
    let text = "algorithm = 'rule'\ncount = 2\ngoal = 'gather-with-crashed'";
    assert_eq!(search_in(&catalogue, text, thorough()).verdict(), Holds);
    let found = search_in(&catalogue, &format!("{text}\nfaults.crashed = 1"), thorough());
    let replay = found.counterexample().unwrap().unwrap().scenario;
    let crashes: Vec<u64> = replay.robots.iter().filter_map(|robot| robot.crash_after).collect();
    assert_eq!((crashes, found.covers().crashes), (vec![1], 1));
    assert_eq!(replay.run(&catalogue).unwrap().verdict, Verdict::Livelock);
    assert_eq!(verdict("algorithm = 'to-other'\ncount = 2\nfaults.crashed = 1\ngoal = 'gather-with-crashed'"), Holds);
}

#[test]
fn gathering_is_asked_of_the_correct_robots_only() {
    // All go to the robot that their common axes put first. A crashed robot is left behind.
    let mut about = About { scheduler: Synchrony::Ssync, ..blind("rule", &[]) };
    about.model.axes = Axes::Both;
    about.reads.axes = true;
    let rule = Custom(about, |seen: &Snapshot| Decision::go("first", seen.spots().next().unwrap().at));
    let with = |setting: &str| ask(&format!("count = 3\n{setting}"), &rule, thorough()).verdict();
    assert_eq!(with("faults.crashed = 1"), Holds);
    assert_eq!(with("faults.crashed = 1\ngoal = 'gather-with-crashed'"), Fails);
}

#[test]
fn agreed_axes_are_searched_with_the_line_in_every_direction() {
    let towards = |key: fn(Point) -> (f64, f64)| {
        let about = About { scheduler: Synchrony::Ssync, ..About::new("rule", &[]) };
        Custom(about, move |seen: &Snapshot| {
            let points = seen.spots().map(|spot| spot.at);
            Decision::go("go", points.max_by(|&a, &b| key(a).partial_cmp(&key(b)).unwrap()).unwrap())
        })
    };
    let under = |axes: &str, rule: &dyn Algorithm| {
        let found = ask(&format!("count = 2\nmodel.axes = '{axes}'"), rule, thorough());
        failure(&found).map_or(found.verdict(), |_| Fails)
    };
    let north_then_east = towards(|at| (at.y, at.x));
    assert_eq!(["both", "one", "none"].map(|axes| under(axes, &north_then_east)), [Holds, Fails, Fails]);
    // This one waits if the other is due north or south.
    assert_eq!(under("both", &towards(|at| (at.x, -at.y.abs()))), Fails);
}

#[test]
fn opaque_robots_see_only_their_neighbours_on_a_line() {
    assert_eq!(verdict("algorithm = 'sec-centre'\ncount = 3"), Holds);
    let rule = Custom(blind("rule", &[]), |seen: &Snapshot| match seen.points() {
        3 => Decision::go("mid", seen.mid()),
        _ => Decision::stay("too few"),
    });
    let start = robots(&[(0.0, 0.0), (1.0, 0.0), (2.0, 0.0)]);
    let with = |opaque: bool| ask(&format!("model.opaque = {opaque}\n{start}"), &rule, thorough()).verdict();
    assert_eq!([false, true].map(with), [Holds, Fails]);
}

#[test]
fn robots_that_know_their_visibility_start_connected_if_they_say_so() {
    let mut about = blind("rule", &[]);
    about.model.knows_visibility = true;
    let compute = |seen: &Snapshot| {
        assert!(seen.size() <= seen.visibility().unwrap() * 1.000_001);
        Decision::go("mid", seen.mid())
    };
    let from = |starts: &str, radius: &str| {
        ask(&format!("count = 2\nstarts = '{starts}'\n{radius}"), &Custom(about.clone(), compute), thorough()).verdict()
    };
    for radius in ["", "model.visibility = 0.25", "model.visibility = 100.0"] {
        assert_eq!([from("connected", radius), from("any", radius)], [Holds, Fails], "{radius}");
    }
}

#[test]
fn the_goal_is_the_runs() {
    assert_eq!(verdict("algorithm = 'no-move'\ngoal = 'scatter'"), Fails);
    assert_eq!(verdict("algorithm = 'no-move'\ngoal = 'scatter'\nstarts = 'distinct'"), Holds);
    assert_eq!(verdict("algorithm = 'no-move'\ngoal = 'circle'\nstarts = 'distinct'"), Fails);
    assert_eq!(verdict("algorithm = 'to-half'\ngoal = 'scatter'\nstarts = 'distinct'\ncount = 2"), Fails);
    // Halving for ever converges, and swapping for ever does not.
    assert_eq!(verdict("algorithm = 'to-half'\nscheduler = 'ssync'\ngoal = 'converge'"), Holds);
    assert_eq!(verdict("algorithm = 'to-other'\nscheduler = 'ssync'\ngoal = 'converge'"), Fails);
}

#[test]
fn shrinking_shows_nothing_of_a_rule_that_also_spreads() {
    let mut about = About { goal: Goal::Converge, ..blind("rule", &["A", "B"]) };
    about.model.light = LightModel::Internal;
    about.preconditions.push(Precondition::InitialColour);
    let breathes = Custom(about, |seen: &Snapshot| match seen.own() {
        Some(Colour::A) => Decision::go("in", seen.mid() / 2.0).showing(Colour::B),
        _ => Decision::go("out", -seen.mid()).showing(Colour::A),
    });
    assert_ne!(ask("count = 2", &breathes, thorough()).verdict(), Holds);
}

/// Both robots go to the midpoint, and are judged by these two functions.
struct Judged(About, fn(&[PlacedRobot]) -> bool, fn(&[PlacedRobot]) -> bool);

impl Algorithm for Judged {
    fn about(&self) -> &About {
        &self.0
    }

    fn compute(&self, seen: &Snapshot) -> Decision {
        Decision::go("mid", seen.mid())
    }

    fn criteria(&self) -> Option<&dyn Criteria> {
        Some(self)
    }
}

impl Criteria for Judged {
    fn goal(&self, robots: &[PlacedRobot]) -> crate::Result<bool> {
        Ok(self.1(robots))
    }

    fn safe(&self, robots: &[PlacedRobot]) -> crate::Result<bool> {
        Ok(self.2(robots))
    }
}

#[test]
fn an_algorithms_own_criteria_see_the_scenarios_coordinates() {
    let about = About { goal: Goal::Own, ..blind("rule", &[]) };
    let start = robots(&[(10.0, 1.0), (16.0, 9.0)]);
    let judged = |goal, safe| {
        let rule = Judged(about.clone(), goal, safe);
        let found = ask(&start, &rule, thorough());
        (found.verdict(), failure(&found))
    };
    let has_arrived: fn(&[PlacedRobot]) -> bool = |robots| robots[1].at.distance(Point::new(13.0, 5.0)) < 1e-9;
    assert_eq!(judged(has_arrived, |_| true), (Holds, None));
    assert_eq!(judged(|robots| robots[0].at.x < 5.0, |_| true), (Fails, Some(FailureKind::Stuck)));
    assert_eq!(judged(has_arrived, |robots| robots[0].at.x < 12.0), (Fails, Some(FailureKind::Violated)));
    assert_eq!(judged(has_arrived, |robots| robots[0].at.x > 12.0), (Fails, Some(FailureKind::Violated)));
}

#[test]
fn a_violation_is_found_in_a_shifted_copy_of_a_safe_state() {
    // Of all the standard starts, only those at the far end gather there.
    let rule = Judged(blind("rule", &[]), |_| true, |robots| robots.iter().any(|robot| robot.at.x < 3.25));
    assert_eq!(failure(&ask("count = 3", &rule, unhurried())), Some(FailureKind::Violated));
}

#[test]
fn a_rule_with_a_coin_is_refused() {
    let mut about = blind("rule", &[]);
    about.model.random = true;
    let rule = Custom(about, |seen: &Snapshot| Decision::go("toss", seen.mid() * f64::from(seen.coin())));
    let verifier = Verifier::new(&scenario("count = 2"), &Catalogue::default(), thorough()).unwrap();
    assert!(verifier.verify(&rule).unwrap_err().to_string().contains("coin"));
}
