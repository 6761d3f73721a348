//! One setup gives one run, however it is driven.

use super::*;

fn busy(scheduler: &str) -> Setup {
    non_rigid(setup(to_half, scheduler, &cloud(30, 8)), 0.01, Stop::Hostile)
}

#[test]
fn seeking_either_way_shows_the_moments_of_a_straight_run() {
    for scheduler in CATALOGUE.schedulers() {
        let mut run = Run::new(&busy(&scheduler.name));
        let mut moments = vec![run.moment()];
        while run.rounds() < 60 && !run.is_over() {
            run.step().unwrap();
            moments.push(run.moment());
        }
        let mut playback = Playback::new(run.setup());
        for round in [50, 3, 60, 17, 16, 0, 41].map(|round| round.min(moments.len() - 1)) {
            playback.seek(round as f64);
            playback.look(0, |_, _, _| ()).unwrap();
            assert_eq!(playback.moment(), &moments[round], "{} at {round}", scheduler.name);
        }
    }
}

#[test]
fn a_restarted_run_is_the_same_as_a_new_one() {
    let mut run = Run::new(&setup(gravity, "fsync", &cloud(50, 1)));
    for setup in [busy("async"), setup(gravity, "cent", &cloud(3, 2)), Setup { bound: Some(1), ..busy("cent") }] {
        let setup = Setup { max_rounds: 300, ..setup };
        run.restart(&setup);
        run.finish().unwrap();
        assert_eq!(run.summary(), finished(&setup));
    }
}

#[test]
fn a_robot_is_drawn_on_its_way_at_a_steady_speed() {
    let mut playback = Playback::new(&scripted(setup(to_other, "ssync", &on_a_line(&[0.0, 8.0])), &[cycle([0])], None));
    for (playhead, x) in [(0.1, 0.0), (0.68, 4.0), (0.84, 6.0), (7.0, 8.0)] {
        playback.seek(playhead);
        assert!((playback.moment().coordinates.to_scenario(playback.poses()[0].at).x - x).abs() < 1e-9);
    }
    assert_eq!((playback.playhead(), playback.end()), (1.0, Some(1)));
}

#[test]
fn a_point_that_goes_through_each_rebase_stays_on_its_robot_without_end() {
    let mut playback = Playback::new(&setup(to_half, "round-robin", &[Point::new(1.0, 2.0), Point::new(4.0, 6.0)]));
    playback.set_endless(true);
    for round in 1..2000 {
        let resting = playback.moment().robots[round % 2].at;
        playback.seek(round as f64);
        assert!(playback.take_rebase().point(resting).distance(playback.moment().robots[round % 2].at) < 1e-12);
    }
    assert_eq!(playback.playhead(), 1999.0);
}

#[test]
fn played_rounds_survive_rewinding_until_others_replace_them() {
    let mut playback = Playback::new(&setup(to_other, "fsync", &on_a_line(&[0.0, 8.0])));
    playback.play(&cycle([1])).unwrap();
    playback.seek(0.0);
    playback.seek(1.0);
    assert_xs(&playback.run().summary(), &[0.0, 0.0]);
    playback.seek(0.0);
    playback.play(&cycle([0, 1])).unwrap();
    playback.seek(1.0);
    assert_xs(&playback.run().summary(), &[8.0, 0.0]);
}

#[test]
fn an_error_ends_the_playback_at_the_round_before() {
    let rounds = [cycle([0, 1]), travelling(cycle([1]), 1, 0.5)];
    let mut playback = Playback::new(&scripted(setup(to_other, "ssync", &on_a_line(&[0.0, 8.0])), &rounds, None));
    playback.seek(9.0);
    assert_eq!((playback.playhead(), playback.moment().over), (1.0, true));
    assert!(playback.moment().reason.contains("rigid"));
}
