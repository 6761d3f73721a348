//! No false gathering, and each verdict only when it is due.

use super::*;

#[test]
fn robots_that_halve_their_distance_in_turn_never_gather() {
    let mut run = Run::new(&setup(to_half, "round-robin", &[Point::new(1.0, 2.0), Point::new(4.0, 6.0)]));
    for round in 1..=5000 {
        run.step().unwrap();
        assert_eq!(run.verdict(), if round < 2 { Verdict::Unfinished } else { Verdict::Livelock });
    }
    assert_eq!((run.points(), run.is_marginal()), (2, false));
    assert!(run.coordinates().exponent < -4990);
}

#[test]
fn a_repeat_under_a_random_scheduler_is_no_verdict() {
    let summary = finished(&setup(to_half, "cent", &on_a_line(&[0.0, 1.0])));
    assert_eq!((summary.verdict, summary.rounds), (Verdict::Unfinished, 2000));
}

#[test]
fn robots_that_aim_at_one_point_from_different_frames_meet_exactly() {
    let summary = finished(&setup(gravity, "fsync", &cloud(300, 1)));
    assert_eq!((summary.verdict, summary.rounds, summary.marginal), (Verdict::Gathered, 1, false));
}

#[test]
fn a_part_that_converges_is_welded_and_makes_the_run_marginal() {
    let start = [Point::ORIGIN, Point::X, Point::new(0.0, 9.0)];
    let mut run = Run::new(&setup(to_half, "ssync", &start));
    for round in 1..=25 {
        run.play(&cycle([(round + 1) % 2])).unwrap();
        assert_eq!(run.is_marginal(), round >= 24, "round {round}");
    }
    run.play(&cycle([0, 1, 2])).unwrap();
    assert_eq!(run.verdict(), Verdict::Gathered);
}

#[test]
fn a_move_that_ends_a_hair_from_a_robot_is_welded_to_the_earlier_of_the_two() {
    let just_short = |seen: &Snapshot| Decision::go("short", seen.nearest_other().unwrap().at * (1.0 - 1e-8));
    let start = [Point::ORIGIN, Point::X, Point::new(0.0, 4.0)];
    for (mover, x) in [(0, 1.0 - 1e-8), (1, 0.0)] {
        let summary = finished(&scripted(setup(just_short, "ssync", &start), &[cycle([mover])], None));
        assert_xs(&summary, &[x, x, 0.0]);
        assert!(summary.marginal);
    }
}

#[test]
fn steps_of_delta_are_no_livelock_although_the_shape_repeats() {
    let summary = finished(&non_rigid(setup(to_half, "fsync", &on_a_line(&[0.0, 20.0])), 1.0, Stop::Delta));
    assert_eq!((summary.verdict, summary.rounds), (Verdict::Gathered, 10));
}

#[test]
fn robots_that_never_move_are_stuck_under_every_scheduler() {
    for scheduler in CATALOGUE.schedulers() {
        let summary = finished(&setup(|_| Decision::stay("no"), &scheduler.name, &cloud(5, 2)));
        assert_eq!(summary.verdict, Verdict::Stuck, "{}", scheduler.name);
    }
}

#[test]
fn a_swarm_is_not_stuck_while_another_choice_would_move_it() {
    let either = |seen: &Snapshot| Decision::go("any", seen.any(seen.spots()).unwrap().at);
    let mut setup = setup(either, "ssync", &on_a_line(&[0.0, 1.0]));
    // Each robot's first option is its own point.
    setup.robots[0].frame = LocalFrame::default();
    setup.robots[1].frame = LocalFrame::new(180.0, 1.0, false);
    let summary = finished(&setup);
    assert_eq!((summary.verdict, summary.distance), (Verdict::Unfinished, 0.0));
    assert_eq!(finished(&scripted(setup, &[cycle([0, 1])], Some(0))).verdict, Verdict::Livelock);
}

#[test]
fn one_point_is_not_gathered_if_a_later_colour_leaves_it() {
    let restless = |seen: &Snapshot| match seen.own() {
        Some(Colour::A) => Decision::stay("a").showing(Colour::B),
        Some(Colour::B) => Decision::go("b", Point::X).showing(Colour::C),
        _ => Decision::stay("c"),
    };
    assert_eq!(finished(&setup(restless, "fsync", &on_a_line(&[2.0, 2.0]))).verdict, Verdict::Stuck);
    let blinking = |seen: &Snapshot| Decision::stay("blink").showing(wander(seen).colour.unwrap());
    assert_eq!(finished(&setup(blinking, "ssync", &on_a_line(&[2.0, 2.0]))).verdict, Verdict::Gathered);
}

#[test]
fn one_point_is_not_gathered_while_a_move_is_pending() {
    let rounds = [Round::new(Step::LookCompute, [0, 1]), Round::new(Step::End, [0])];
    let summary = finished(&scripted(setup(to_other, "async", &on_a_line(&[0.0, 4.0])), &rounds, None));
    assert_xs(&summary, &[4.0, 4.0]);
    assert_eq!(summary.verdict, Verdict::Unfinished);
}

#[test]
fn a_loop_that_starves_a_robot_is_no_livelock() {
    let start = setup(to_half, "ssync", &on_a_line(&[0.0, 4.0]));
    assert_eq!(finished(&scripted(start.clone(), &[cycle([0])], Some(0))).verdict, Verdict::Unfinished);
    assert_eq!(finished(&scripted(start, &[cycle([0]), cycle([1])], Some(0))).verdict, Verdict::Livelock);
}

#[test]
fn an_async_loop_is_found_although_no_moment_is_at_rest() {
    let (both, end) = (|robot| Round::new(Step::LookCompute, [robot]), |robot| Round::new(Step::End, [robot]));
    let rounds = [both(0), both(1), end(0), both(0), end(1), both(1)];
    let mut marching = setup(wander, "async", &on_a_line(&[0.0, 4.0]));
    marching.robots[1].frame = marching.robots[0].frame;
    let summary = finished(&scripted(marching, &rounds, Some(2)));
    assert_eq!(summary.verdict, Verdict::Livelock);
}

#[test]
fn starts_of_any_scale_gather_where_they_should() {
    for scale in [1e-300, 1e-30, 1e30, 1e300] {
        let summary =
            finished(&setup(gravity, "fsync", &[Point::new(-1.0, 0.0) * scale, Point::new(3.0, 6.0) * scale]));
        assert_eq!(summary.verdict, Verdict::Gathered);
        assert!((summary.robots[0].x / scale - 1.0).abs() < 1e-12 && (summary.robots[1].y / scale - 3.0).abs() < 1e-12);
    }
}

#[test]
fn a_start_with_points_too_near_to_tell_apart_is_welded_with_a_warning() {
    let run = Run::new(&setup(gravity, "fsync", &[Point::ORIGIN, Point::new(1e-9, 0.0), Point::new(0.0, 1.0)]));
    assert_eq!((run.points(), run.is_marginal()), (2, true));
    assert!(run.warnings()[0].contains("one point"));
}
