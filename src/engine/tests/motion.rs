//! Stops, ASYNC steps and collisions.

use super::*;

fn error_of(setup: &Setup) -> String {
    Run::new(setup).finish().unwrap_err().to_string()
}

#[test]
fn every_stop_covers_delta_and_no_more_than_the_way() {
    for &stop in Stop::ALL {
        let mut run = Run::new(&non_rigid(setup(gravity, "ssync", &cloud(12, 3)), 0.5, stop));
        let mut stopped = 0;
        for _ in 0..20 {
            run.step().unwrap();
            for act in run.acts() {
                let [went, way] =
                    [act.to, act.destination].map(|to| run.coordinates().scenario_length(act.from.distance(to)));
                assert!(went >= way.min(0.5) - 1e-8 && went <= way + 1e-8, "{stop}: {went} of {way}");
                assert!(stop != Stop::Delta || went < 0.5 + 1e-4);
                stopped += usize::from(act.stopped);
            }
        }
        assert_eq!(stopped > 0, stop != Stop::Full);
    }
}

#[test]
fn a_stop_that_the_model_forbids_names_the_round_and_the_robot() {
    let rigid = setup(to_other, "ssync", &on_a_line(&[0.0, 8.0]));
    let rounds = [cycle([0, 1]), travelling(cycle([1]), 1, 0.5)];
    let message = error_of(&scripted(rigid.clone(), &rounds, None));
    assert!(message.contains("round 2, robot 1") && message.contains("rigid"), "{message}");
    let message = error_of(&scripted(non_rigid(rigid, 1.0, Stop::Full), &rounds, None));
    assert!(message.contains("round 2, robot 1") && message.contains("δ = 1"), "{message}");
}

#[test]
fn a_step_out_of_turn_is_refused_and_leaves_a_played_run_as_it_was() {
    let mut run = Run::new(&setup(to_other, "async", &on_a_line(&[0.0, 8.0])));
    run.play(&Round::new(Step::Look, [1])).unwrap();
    let before = run.moment();
    assert!(run.play(&cycle([0, 1])).unwrap_err().to_string().contains("`compute`"));
    assert_eq!(run.moment(), before);
}

#[test]
fn under_async_a_robot_acts_on_a_stale_view_of_one_in_mid_move() {
    let rounds = [
        Round::new(Step::LookCompute, [0]),
        travelling(Round::new(Step::Advance, [0]), 0, 2.0),
        Round::new(Step::Look, [1]),
        Round::new(Step::End, [0]),
        Round::new(Step::Compute, [1]),
        Round::new(Step::End, [1]),
    ];
    assert_xs(&finished(&scripted(setup(to_other, "async", &on_a_line(&[0.0, 8.0])), &rounds, None)), &[8.0, 2.0]);
}

#[test]
fn under_async_a_colour_shows_only_at_the_compute() {
    let mut run = Run::new(&setup(wander, "async", &on_a_line(&[0.0])));
    run.play(&Round::new(Step::Look, [0])).unwrap();
    assert_eq!(run.summary().robots[0].light, "A");
    run.play(&Round::new(Step::Compute, [0])).unwrap();
    assert_eq!(run.summary().robots[0].light, "B");
}

#[test]
fn the_rounds_of_a_run_replay_it_as_a_script() {
    for scheduler in CATALOGUE.schedulers() {
        let live = non_rigid(setup(to_half, &scheduler.name, &cloud(5, 4)), 0.3, Stop::Hostile);
        let mut run = Run::new(&live);
        let rounds: Vec<Round> = (0..40).map(|_| run.step().map(|()| run.last_round()).unwrap()).collect();
        let xs: Vec<f64> = run.summary().robots.iter().map(|robot| robot.x).collect();
        assert_xs(&finished(&scripted(live, &rounds, None)), &xs);
    }
}

#[test]
fn a_move_through_another_robot_is_a_collision_and_a_move_onto_one_is_not() {
    let to_far = |seen: &Snapshot| Decision::go("far", seen.farthest(seen.spots()).unwrap().at);
    let collisions =
        |points: &[Point], round: Round| finished(&scripted(setup(to_far, "ssync", points), &[round], None)).collisions;
    assert_eq!(collisions(&on_a_line(&[0.0, 3.0, 8.0]), cycle([0])), 1);
    assert_eq!(collisions(&on_a_line(&[0.0, 3.0, 8.0]), cycle([1])), 0);
    assert_eq!(collisions(&on_a_line(&[0.0, 3.0, 8.0]), cycle([0, 1])), 0, "it has left, the same way");
    assert_eq!(collisions(&on_a_line(&[0.0, 3.0, 8.0]), cycle([1, 2])), 2, "head on");
    let plane = [Point::ORIGIN, Point::new(3.0, 3.0), Point::new(8.0, 8.0), Point::new(4.0, 1.0)];
    assert_eq!(collisions(&plane, cycle([0])), 1);
    assert_eq!(collisions(&plane, cycle([3])), 0);
    assert_eq!(collisions(&[plane[0], plane[2], plane[3]], cycle([0, 1])), 2, "a swap");
}
