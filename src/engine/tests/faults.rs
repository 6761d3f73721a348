//! Crashed and Byzantine robots, limited visibility, sensor error, and rules that answer nonsense.

use super::*;

fn with_fault(mut setup: Setup, robot: usize, fault: Fault) -> Setup {
    setup.robots[robot].fault = Some(fault);
    setup
}

#[test]
fn a_crashed_robot_stops_after_its_round() {
    let setup = with_fault(setup(wander, "fsync", &cloud(2, 1)), 0, Fault::Crash { after: 3 });
    let mut run = Run::new(&setup);
    let moved: Vec<bool> = (0..5)
        .map(|_| run.step().map(|()| run.acts().any(|act| act.robot == 0 && act.from != act.to)).unwrap())
        .collect();
    assert_eq!(moved, [true, true, true, false, false]);
}

#[test]
fn gathering_is_judged_on_the_correct_robots() {
    let follow_b = |seen: &Snapshot| match seen.showing(Colour::B) {
        Showing::One(leader) => Decision::go("follow", leader.at),
        _ => Decision::stay("wait"),
    };
    let mut setup = with_fault(setup(follow_b, "ssync", &on_a_line(&[0.0, 3.0, 9.0])), 2, Fault::Crash { after: 0 });
    setup.robots[1].light = Colour::B;
    let summary = finished(&setup);
    assert_xs(&summary, &[3.0, 3.0, 9.0]);
    assert_eq!(summary.verdict, Verdict::Gathered);
}

#[test]
fn correct_robots_that_would_leave_their_point_are_not_yet_gathered() {
    let summary =
        finished(&with_fault(setup(to_other, "fsync", &on_a_line(&[0.0, 0.0, 9.0])), 2, Fault::Crash { after: 0 }));
    assert_xs(&summary, &[9.0, 9.0, 9.0]);
}

#[test]
fn a_byzantine_robot_roams_and_changes_colour_so_nothing_is_stuck() {
    let mut run = Run::new(&with_fault(setup(|_| Decision::stay("no"), "fsync", &cloud(3, 1)), 1, Fault::Byzantine));
    let mut shown = Colours::NONE;
    for _ in 0..50 {
        run.step().unwrap();
        assert!(run.acts().all(|act| (act.from != act.to) == (act.robot == 1)));
        shown = shown.with(run.moment().robots[1].light);
    }
    assert_eq!((shown.len(), run.verdict()), (3, Verdict::Unfinished));
}

#[test]
fn groups_out_of_each_others_sight_gather_apart() {
    let mut setup = setup(gravity, "fsync", &on_a_line(&[0.0, 2.0, 10.0, 12.0]));
    setup.model.visibility = Some(2.0);
    let summary = finished(&setup);
    assert_xs(&summary, &[1.0, 1.0, 11.0, 11.0]);
    assert_eq!(summary.verdict, Verdict::Stuck);
}

#[test]
fn sensor_error_keeps_within_its_bounds() {
    let mut errors = Vec::new();
    for seed in 0..50 {
        let mut setup = Setup { seed, ..setup(to_other, "fsync", &on_a_line(&[0.0, 10.0, 10.0])) };
        (setup.model.distance_error, setup.model.angle_error) = (0.1, 5.0);
        let run = Run::new(&setup);
        let (points, aim) =
            run.look(0, None, |seen, _, aim| (seen.points(), run.coordinates().to_scenario(aim))).unwrap();
        assert_eq!(points, 2);
        errors.extend([(aim.length() - 10.0).abs(), aim.angle().to_degrees().abs() / 5.0]);
    }
    assert!(errors.iter().all(|&error| error <= 1.0) && errors.iter().any(|&error| error > 0.9));
}

#[test]
fn a_terminated_robot_never_acts_again() {
    let summary = finished(&setup(|seen| wander(seen).and_terminate(), "ssync", &cloud(3, 1)));
    assert_eq!(summary.verdict, Verdict::Stuck);
    assert!(summary.robots.iter().all(|robot| robot.light == "B"));
}

#[test]
fn nonsense_from_a_rule_is_an_error_that_names_the_branch() {
    for decision in [
        Decision::go("odd", Point::new(f64::NAN, 0.0)),
        Decision::go("odd", Point::new(1e300, 0.0)),
        Decision::stay("odd").showing(Colour::new(9)),
    ] {
        let message = Run::new(&setup(move |_| decision, "fsync", &cloud(2, 1))).finish().unwrap_err().to_string();
        assert!(message.contains("`odd`") && message.contains("round 1, robot 0"), "{message}");
    }
}

#[test]
fn robots_that_run_off_to_where_numbers_end_stop_the_run_while_it_can_still_be_told() {
    let apart = |seen: &Snapshot| Decision::go("apart", seen.centroid() * -2.0);
    let leap = |seen: &Snapshot| Decision::go("leap", seen.centroid() * 1e56);
    let last_round = |setup: Setup| {
        let mut run = Run::new(&setup);
        // Past a verdict too, as the window does.
        while run.rounds() < 5000 {
            let told = run.summary();
            assert!(told.robots.iter().all(|robot| robot.x.is_finite() && robot.y.is_finite()));
            if let Err(error) = run.step() {
                assert!(error.to_string().starts_with(&format!("round {}: the robots have run off", told.rounds + 1)));
                return Some(told.rounds);
            }
        }
        None
    };
    // The gap triples in each round, and 3^643 is 6e306.
    assert_eq!(last_round(setup(apart, "fsync", &on_a_line(&[0.0, 1.0]))), Some(643));
    assert_eq!(last_round(setup(leap, "fsync", &on_a_line(&[0.0, 1e300]))), Some(0));
    for scheduler in ["ssync", "round-robin", "async"] {
        assert!(last_round(setup(leap, scheduler, &cloud(3, 1))).is_some(), "{scheduler}");
    }
}
