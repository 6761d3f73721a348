//! Goals, safety and measures, and the models that other problems need.

use gatherlight::{Criteria, Goal, Measures, PlacedRobot, Scenario, Simulation};

use super::*;

fn run(text: &str) -> Summary {
    Scenario::from_text(text).unwrap().run(&Catalogue::default()).unwrap()
}

fn standing(goal: Goal, points: &[(f64, f64)]) -> Verdict {
    let points: Vec<Point> = points.iter().map(|&(x, y)| Point::new(x, y).turned(0.7)).collect();
    finished(&Setup { goal, ..setup(|_| Decision::stay("rest"), "ssync", &points) }).verdict
}

#[test]
fn a_shape_that_stays_is_solved_only_if_it_is_the_goal() {
    let arc = [(5.0, 0.0), (4.0, 3.0), (3.0, 4.0), (0.0, 5.0)];
    let line = [(0.0, 0.0), (1.0, 0.0), (3.0, 0.0)];
    let kite = [(0.0, 0.0), (2.0, 1.0), (2.0, -1.0), (5.0, 0.0)];
    let doubled = [(5.0, 0.0), (5.0, 0.0), (0.0, 5.0), (3.0, 4.0)];
    for (points, solved) in [(&arc[..], "yyy"), (&line, "ynn"), (&kite, "yny"), (&doubled, "nnn")] {
        let verdicts = [Goal::Scatter, Goal::Circle, Goal::MutualVisibility].map(|goal| standing(goal, points));
        let expected = solved.chars().map(|it| if it == 'y' { Verdict::Solved } else { Verdict::Stuck });
        assert!(verdicts.into_iter().eq(expected), "{points:?}: {verdicts:?}");
    }
}

#[test]
fn a_goal_that_the_rule_will_leave_is_not_solved() {
    let leave_later = |seen: &Snapshot| match seen.own() {
        Some(Colour::A) => Decision::stay("wait").showing(Colour::B),
        _ => Decision::go("centre", seen.centroid()),
    };
    let summary = finished(&Setup { goal: Goal::Scatter, ..setup(leave_later, "fsync", &cloud(3, 1)) });
    assert_eq!((summary.verdict, summary.points), (Verdict::Stuck, 1));
}

#[test]
fn a_goal_is_kept_by_robots_that_only_blink_or_that_swap_for_ever() {
    let blink = |seen: &Snapshot| Decision::stay("blink").showing(Colour::new((seen.own().unwrap().index() + 1) % 3));
    let blinking = finished(&Setup { goal: Goal::Scatter, ..setup(blink, "ssync", &cloud(3, 1)) });
    assert_eq!((blinking.verdict, blinking.rounds), (Verdict::Solved, 0));
    assert_eq!(
        finished(&Setup { goal: Goal::Scatter, ..setup(to_other, "fsync", &cloud(2, 1)) }).verdict,
        Verdict::Solved
    );
}

#[test]
fn convergence_is_solved_at_a_billionth_and_says_that_it_is_no_proof() {
    let text =
        "algorithm = 'to-half'\ngoal = 'converge'\nscheduler = 'round-robin'\nmodel.movement = 'rigid'\ncount = 2";
    let mut run = Simulation::new(&Scenario::from_text(text).unwrap(), &Catalogue::default()).unwrap();
    // 2^-30 is the first power of two under a billionth.
    assert_eq!((run.run_to_end().unwrap(), run.rounds(), run.points()), (Verdict::Solved, 30, 2));
    assert!(run.reason().contains("not proof"));
}

#[test]
fn gathering_with_the_crashed_needs_them_on_the_point() {
    let robots =
        "robots = [{x=0,y=0}, {x=0,y=0}, {x=9,y=0,fault='crash'}]\ngoal = 'gather-with-crashed'\nscheduler = 'fsync'";
    let summary = run(&format!("algorithm = 'cent-external'\n{robots}").replace("y=0}", "y=0,light='M'}"));
    assert_eq!((summary.verdict, summary.points, summary.robots[0].x), (Verdict::Solved, 1, 9.0));
    assert_eq!(summary.robots.iter().map(|robot| robot.fault.is_some()).collect::<Vec<_>>(), [false, false, true]);
}

#[test]
fn correct_robots_are_not_gathered_while_a_colour_or_a_crash_can_part_them() {
    let text = "algorithm = 'full-light'\nrobots = [{x=0,y=0}, {x=0,y=0}, {x=40,y=0,fault='crash',crash_after=2}]\n\
                model.delta = 1\nscheduler = { kind = 'fsync', stop = 'delta' }";
    for seed in 0..6 {
        let scenario = Scenario::from_text(text).unwrap().with_seed(seed);
        let scenario = if seed == 0 { scenario } else { scenario.with_scheduler("ssync") };
        let mut run = Simulation::new(&scenario.with_max_rounds(400), &Catalogue::default()).unwrap();
        let verdict = run.run_to_end().unwrap();
        // Under FSYNC the correct robots are together after round 1, and apart after round 3.
        assert!(seed > 0 || run.rounds() > 3);
        for _ in (0..50).filter(|_| verdict == Verdict::Gathered) {
            run.step().unwrap();
            assert!(run.activations().all(|act| act.from == act.to), "seed {seed}");
        }
    }
}

/// Halves the gap. Its goal is a gap under 1, and it is unsafe left of `fence`.
struct Fenced(About, f64);

impl Algorithm for Fenced {
    fn about(&self) -> &About {
        &self.0
    }

    fn compute(&self, seen: &Snapshot) -> Decision {
        Decision::go("half", seen.mid())
    }

    fn criteria(&self) -> Option<&dyn Criteria> {
        Some(self)
    }
}

impl Criteria for Fenced {
    fn goal(&self, robots: &[PlacedRobot]) -> crate::Result<bool> {
        Ok(robots[0].at.distance(robots[1].at) < 1.0)
    }

    fn safe(&self, robots: &[PlacedRobot]) -> crate::Result<bool> {
        Ok(robots[1].at.x > self.1)
    }

    fn measure(&self, robots: &[PlacedRobot]) -> crate::Result<Measures> {
        Ok([("left".to_owned(), robots[0].at.x.round())].into())
    }
}

#[test]
fn an_algorithms_own_criteria_see_the_scenarios_coordinates() {
    for (fence, verdict) in [(100.0, Verdict::Solved), (105.0, Verdict::Violated)] {
        let algorithm = Arc::new(Fenced(About::new("fenced", &[]), fence));
        let summary =
            finished(&Setup { algorithm, goal: Goal::Own, ..setup(wander, "fsync", &on_a_line(&[100.0, 108.0])) });
        assert_eq!((summary.verdict, summary.rounds, summary.measures["left"]), (verdict, 1, 104.0));
    }
}

#[test]
fn agreed_axes_show_all_robots_the_same_north() {
    for (axes, same_east) in [("one", false), ("both", true)] {
        let text =
            format!("algorithm = 'gravity'\naxes = '{axes}'\nstart = 'line'\ncount = 12\nmodel.chirality = false");
        let run = Simulation::new(&Scenario::from_text(&text).unwrap(), &Catalogue::default()).unwrap();
        let frames = || run.robots().map(|robot| (robot.frame().degrees().abs().round(), robot.frame().is_mirrored()));
        assert!(frames().all(|frame| frame == (0.0, false) || frame == (180.0, true)));
        assert_eq!(frames().all(|frame| !frame.1), same_east);
    }
}

#[test]
fn an_opaque_robot_hides_those_behind_it() {
    let mut setup = setup(wander, "fsync", &on_a_line(&[0.0, 1.0, 1.0, 2.0, 5.0]));
    setup.model.opaque = true;
    let run = Run::new(&setup);
    assert_eq!([0, 1, 3, 4].map(|robot| run.look(robot, None, |seen, _, _| seen.points()).unwrap()), [2, 3, 3, 2]);
}

#[test]
fn a_coin_is_fair_seeded_and_ends_in_no_false_verdict() {
    let toss = |seen: &Snapshot| {
        if seen.coin() {
            Decision::go("heads", seen.farthest(seen.spots()).unwrap().at)
        } else {
            Decision::stay("tails")
        }
    };
    let mut coin = setup(toss, "fsync", &cloud(2, 1));
    assert_eq!(Run::new(&coin).step().unwrap_err().kind(), crate::ErrorKind::Algorithm);
    coin.model.random = true;
    let summaries: Vec<Summary> = (0..200).map(|seed| finished(&Setup { seed, ..coin.clone() })).collect();
    assert!(summaries.iter().all(|summary| summary.verdict == Verdict::Gathered));
    // Exactly one head comes up in half of the rounds.
    assert!((340..460).contains(&summaries.iter().map(|summary| summary.rounds).sum::<u64>()));
    assert_eq!(summaries[7], finished(&Setup { seed: 7, ..coin }));
}

#[test]
fn a_named_start_is_made_connected_and_a_listed_one_is_warned_of() {
    let script = "algorithm = 'a.rhai'\nalgorithm_text = \"fn about() { #{ starts: `connected`, knows_visibility: true } } fn compute(seen) { stay(`rest`) }\"";
    for more in ["", "model.visibility = 0.5"] {
        assert_eq!(run(&format!("{script}\n{more}")).warnings, [""; 0]);
    }
    let apart = run(&format!("{script}\nmodel.visibility = 2\nrobots = [{{x=0,y=0}}, {{x=3,y=0}}]"));
    assert!(apart.warnings[0].contains("connected start, but that takes a visibility of 3"), "{:?}", apart.warnings);
}

#[test]
fn no_list_tells_the_order_of_the_robots() {
    let square = [(0.0, 0.0), (2.0, 0.0), (2.0, 2.0), (0.0, 2.0), (0.5, 1.0)].map(|(x, y)| Point::new(x, y));
    let lists = |points: &[Point]| {
        let mut setup = setup(wander, "fsync", points);
        setup.robots.iter_mut().for_each(|robot| robot.frame = LocalFrame::new(90.0, 1.0, false));
        let me = points.iter().position(|&point| point == square[4]).unwrap();
        let read = |seen: &Snapshot| {
            let spots = seen.spots().chain(seen.ends()).chain(seen.hull()).chain(seen.ring()).chain(seen.others());
            spots
                .map(|spot| spot.at)
                .chain([seen.near_end()])
                .map(|at| [at.x, at.y].map(|it| (it * 1e6).round()))
                .collect::<Vec<_>>()
        };
        Run::new(&setup).look(me, None, |seen, _, _| read(seen)).unwrap()
    };
    let mut points = square;
    for _ in 0..5 {
        points.rotate_left(1);
        points.swap(0, 2);
        assert_eq!(lists(&points), lists(&square));
    }
}

#[test]
fn a_marginal_run_names_its_comparison_and_its_round() {
    let near_line = run("algorithm = 'gravity'\nrobots = [{x=0,y=0}, {x=1,y=0}, {x=0.3,y=5e-9}]");
    assert_eq!(
        near_line.marginal_cause.unwrap(),
        "at the start it was too close to call whether the robots are on one line"
    );
    assert_eq!(run("algorithm = 'full-light'").marginal_cause, None);
}
