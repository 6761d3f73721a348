//! What the stage promises, short of pixels.

use bevy::math::Vec2;

use super::samples::{SWAP, play, stage};
use super::{Pane, Panes};
use crate::engine::{Catalogue, Playback, Run};
use crate::geometry::Point;

const HALVING: &str = "algorithm = 'to-half'
    scheduler = { kind = 'round-robin' }
    model = { movement = 'rigid' }
    robots = [{ x = -5, y = 1 }, { x = 5, y = 2 }]";
const ON_A_LINE: &str = "algorithm = 'full-light'\nstart = 'line'\ncount = 9\nseed = 3";

fn says(pane: &Pane, text: &str) -> bool {
    pane.labels().iter().any(|label| label.text == text)
}

/// Lets the playhead rest until nothing moves.
fn settle(panes: &mut Panes) {
    for _ in 0..200 {
        panes.advance(0.03);
        if !panes.is_animating() {
            return;
        }
    }
    panic!("still animating after six seconds");
}

fn is_in_view(pane: &Pane, robot: usize) -> bool {
    pane.robot_on_screen(robot).is_some_and(|at| pane.rect.contains(at))
}

fn largest_knock(pane: &Pane) -> f32 {
    pane.placement.bodies.iter().map(|body| body.knock.length()).fold(0.0, f32::max)
}

#[test]
fn the_trace_is_the_same_with_physics_on_and_off() {
    let watch = |physics| {
        let (mut panes, mut trace, mut knock) = (stage(&[ON_A_LINE]), Vec::new(), 0.0f32);
        panes.stage.physics = physics;
        play(&mut panes, 40.0, 240, |panes| {
            trace.push(panes.playbacks[0].moment().clone());
            knock = knock.max(largest_knock(&panes.list[0]));
        });
        trace.dedup();
        (trace, knock, Run::new(panes.playbacks[0].setup()))
    };
    let ((on, knock_on, mut headless), (off, knock_off, _)) = (watch(true), watch(false));
    assert!(knock_on > 0.5 && knock_off == 0.0, "only physics knocks bodies: {knock_on}, {knock_off}");
    assert_eq!(on, off);
    for moment in on {
        headless.step().unwrap();
        assert_eq!(moment, headless.moment());
    }
}

#[test]
fn bodies_are_knocked_aside_when_they_touch_and_spring_back() {
    let mut panes = stage(&[SWAP]);
    play(&mut panes, 0.6, 18, |panes| assert_eq!(largest_knock(&panes.list[0]), 0.0));
    assert!(!says(&panes.list[0], "2 collisions"));
    let mut aside = [0.0f32; 2];
    play(&mut panes, 0.9, 9, |panes| {
        panes.list[0]
            .placement
            .bodies
            .iter()
            .zip(&mut aside)
            .for_each(|(body, most)| *most = most.max(body.knock.y.abs()));
    });
    assert!(aside.iter().all(|&radii| radii > 0.7), "{aside:?}");
    assert!(says(&panes.list[0], "2 collisions"));
    settle(&mut panes);
    assert_eq!(largest_knock(&panes.list[0]), 0.0);
}

#[test]
fn the_same_frames_give_the_same_picture_rapier_included() {
    let film = || {
        let mut frames = Vec::new();
        play(&mut stage(&[SWAP]), 2.0, 50, |panes| frames.push(panes.list[0].quads.clone()));
        frames
    };
    assert!(film() == film());
}

#[test]
fn robots_that_converge_for_ever_stay_in_view_and_apart() {
    for frames in [100, 6000] {
        let mut panes = stage(&[HALVING]);
        play(&mut panes, 1500.0, frames, |panes| {
            let pane = &panes.list[0];
            assert!(is_in_view(pane, 0) && is_in_view(pane, 1), "at {}", panes.playbacks[0].playhead());
        });
        settle(&mut panes);
        let pane = &panes.list[0];
        assert!(pane.robot_on_screen(0).unwrap().distance(pane.robot_on_screen(1).unwrap()) > 100.0);
        // They are 10 · 2^−1500 apart, which no f64 can hold.
        assert!(
            pane.labels().iter().any(|label| label.text.ends_with("e-451") || label.text.ends_with("e-452")),
            "{:?}",
            pane.labels()
        );
        assert!(says(pane, "Livelock"));

        play(&mut panes, 0.0, 1, |_| {});
        settle(&mut panes);
        assert!(is_in_view(&panes.list[0], 0) && is_in_view(&panes.list[0], 1) && !says(&panes.list[0], "Livelock"));
    }
}

#[test]
fn a_fixed_camera_stays_put_while_the_coordinates_follow_the_swarm() {
    let mut panes = stage(&[&format!("{HALVING}\nvideo = {{ camera = 'fixed' }}")]);
    let landmark = |panes: &Panes| panes.list[0].on_screen(Point::new(4.0, 3.0)).unwrap();
    let at_first = landmark(&panes);
    play(&mut panes, 200.0, 50, |panes| assert!(landmark(panes).distance(at_first) < 0.01));
    panes.playbacks[0] = Playback::new(panes.playbacks[0].setup());
    panes.list[0].change_run(&mut panes.playbacks[0]);
    settle(&mut panes);
    assert!(landmark(&panes).distance(at_first) < 0.01);
}

#[test]
fn the_pointer_finds_the_floor_and_each_storey_from_any_side() {
    let tower = "algorithm = 'no-move'\nrobots = [{ x = 900, y = 7 }, { x = 900, y = 7 }, { x = 900, y = 7 }, { x = 880, y = 2 }]";
    let mut panes = stage(&[SWAP, tower]);
    for drag in [Vec2::ZERO, Vec2::new(140.0, -40.0), Vec2::new(500.0, 20.0)] {
        panes.steer(1, |camera| camera.orbit(drag));
        settle(&mut panes);
        let (pane, point) = (&panes.list[1], Point::new(893.0, 1.0));
        assert!(pane.floor_at(pane.on_screen(point).unwrap()).unwrap().distance(point) < 1e-3);
        for robot in 0..4 {
            // Its front, which the robot above does not cover.
            let at = pane.robot_on_screen(robot).unwrap() + Vec2::Y * 6.0;
            assert_eq!(pane.robot_at(at), Some(robot), "after {drag}");
        }
        assert_eq!(pane.robot_at(pane.rect.min), None);
    }
}

#[test]
fn the_camera_pans_with_the_pointer_zooms_follows_and_looks_down() {
    let mut panes = stage(&[SWAP]);
    let mut seen_after = |how: fn(&mut super::PaneCamera)| {
        panes.steer(0, how);
        settle(&mut panes);
        [(0.0, 0.0), (5.0, 0.0), (0.0, 5.0)].map(|(x, y)| panes.list[0].on_screen(Point::new(x, y)).unwrap())
    };
    let [origin, right, up] = seen_after(|camera| camera.set_top(true));
    assert!((right - origin).perp().distance(origin - up) < 0.1 && right.x > origin.x, "x is right and y is up");
    assert!(seen_after(|camera| camera.pan(Vec2::new(30.0, -20.0)))[0].distance(origin + Vec2::new(30.0, -20.0)) < 0.1);
    let [near_origin, near_right, _] = seen_after(|camera| camera.zoom(2.0));
    assert!((near_right - near_origin).distance(2.0 * (right - origin)) < 0.1);
    assert!(seen_after(|camera| camera.follow(Some(1)))[1].distance(origin) < 0.1);
    assert!(seen_after(|camera| camera.frame())[0].distance(origin) < 0.1);
}

#[test]
fn the_camera_turns_to_see_a_line_from_the_side_unless_the_user_has_turned_it() {
    for (drag, turns) in [(None, true), (Some(Vec2::X), false)] {
        let mut panes = stage(&[&SWAP.replace("x = -5, y = 0", "x = 5, y = 9")]);
        drag.into_iter().for_each(|drag| panes.steer(0, |camera| camera.orbit(drag)));
        let mut is_across_at = |playhead| {
            play(&mut panes, playhead, 1, |_| {});
            settle(&mut panes);
            let [a, b] = [0, 1].map(|robot| panes.list[0].robot_on_screen(robot).unwrap());
            assert!(is_in_view(&panes.list[0], 0) && is_in_view(&panes.list[0], 1));
            (a.x - b.x).abs() > 3.0 * (a.y - b.y).abs()
        };
        assert_eq!([0.0, 1.0, 0.0].map(&mut is_across_at), [false, turns, false]);
    }
}

#[test]
fn linked_panes_share_one_shot_however_differently_they_shrink() {
    let mut panes = stage(&[HALVING, SWAP]);
    panes.stage.linked = true;
    panes.steer(0, |camera| camera.orbit(Vec2::new(80.0, 10.0)));
    play(&mut panes, 1200.0, 40, |_| {});
    settle(&mut panes);
    let landmark = |pane: &Pane| pane.on_screen(Point::new(2.0, 1.0)).unwrap() - pane.rect.min;
    assert!(landmark(&panes.list[0]).distance(landmark(&panes.list[1])) < 0.01);
    assert!(panes.list.iter().all(|pane| is_in_view(pane, 0) && is_in_view(pane, 1)));
}

#[test]
fn linked_panes_that_gather_on_one_point_keep_their_scale() {
    let run = |scheduler| format!("algorithm = 'multiplicity-odd'\ncount = 8\nscheduler = '{scheduler}'");
    let mut panes = stage(&["fsync", "ssync", "cent", "async"].map(run).each_ref().map(String::as_str));
    panes.stage.linked = true;
    panes.playbacks.iter_mut().for_each(|playback| playback.seek(f64::MAX));
    settle(&mut panes);
    assert!(panes.playbacks.iter().all(|playback| playback.moment().points == 1));
    assert!(panes.list.iter().all(|pane| pane.robot_radius() > 0.01));
}

#[test]
fn a_tower_at_the_side_of_a_narrow_pane_is_whole() {
    let robots = ["{ x = -5, y = 0 }", "{ x = 5, y = 0 }"].repeat(8).join(", ");
    let mut panes = stage(&[&format!("algorithm = 'no-move'\nrobots = [{robots}]")]);
    for (width, top) in [(250.0, false), (600.0, false), (250.0, true)] {
        panes.list[0].rect.max.x = width;
        panes.steer(0, |camera| camera.set_top(top));
        settle(&mut panes);
        let pane = &panes.list[0];
        let inside = pane.rect.inflate(-pane.robot_size());
        assert!((0..16).all(|robot| inside.contains(pane.robot_on_screen(robot).unwrap())), "{width} {top}");
    }
}

#[test]
fn a_tall_tower_is_counted_and_shows_each_of_its_colours() {
    let mut robots = vec!["{ x = 0, y = 0, light = 'A' }"; 40];
    robots[20] = "{ x = 0, y = 0, light = 'B' }";
    let mut panes =
        stage(&[&format!("algorithm = 'full-light'\nrobots = [{}, {{ x = 9, y = 0 }}]", robots.join(", "))]);
    assert!(says(&panes.list[0], "×40") && panes.list[0].placement.bodies[20].shown);
    assert!(panes.list[0].placement.bodies.iter().filter(|body| body.shown).count() < 12);
    panes.list[0].presentation.letters = true;
    panes.advance(0.0);
    assert!(["A×39", "B", "A"].iter().all(|text| says(&panes.list[0], text)));
}

#[test]
fn each_verdict_gets_its_banner_with_its_reason() {
    let unfinished = format!("max_rounds = 2\n{ON_A_LINE}");
    for (scenario, title) in [(ON_A_LINE, "Gathered"), ("algorithm = 'no-move'", "Stuck"), (&unfinished, "Unfinished")]
    {
        let mut panes = stage(&[scenario]);
        play(&mut panes, 1e6, 1, |_| {});
        settle(&mut panes);
        let pane = &panes.list[0];
        assert!(says(pane, title) && says(pane, &panes.playbacks[0].moment().reason), "{:?}", pane.labels());
    }
}

#[test]
fn the_banner_says_when_the_tolerance_may_have_decided() {
    let beside_a_third = "algorithm = 'to-half'
        robots = [{ x = 0, y = 0 }, { x = 1, y = 0 }, { x = 0, y = 9 }]
        script = [{ active = [0] }, { active = [1] }]
        loop_from = 0";
    for (rounds, marginal) in [(10, false), (100, true)] {
        let mut panes = stage(&[&format!("max_rounds = {rounds}\n{beside_a_third}")]);
        play(&mut panes, 1e6, 1, |_| {});
        assert!(says(&panes.list[0], "Unfinished"));
        assert_eq!(says(&panes.list[0], "Marginal: the tolerance may have decided this run."), marginal);
    }
}

#[test]
fn those_behind_an_opaque_robot_are_marked_as_hidden_from_the_chosen_one() {
    let robots = "robots = [{ x = -6, y = 0 }, { x = 0, y = 0 }, { x = 6, y = 0 }]";
    let mut panes = stage(&[&format!("algorithm = 'no-move'\nopaque = true\n{robots}")]);
    for (chosen, hides) in [(0, true), (1, false)] {
        panes.list[0].selected = vec![chosen];
        panes.advance(0.0);
        assert_eq!(says(&panes.list[0], "hidden"), hides);
    }
}

#[test]
fn faults_and_the_models_lengths_are_named() {
    let panes = stage(&["algorithm = 'gravity'
        model = { movement = 'non-rigid', delta = 0.5, distant = 1.5, visibility = 4, distance_error = 0.05, angle_error = 2 }
        robots = [{ x = -9, y = 0, fault = 'crash' }, { x = 9, y = 0, fault = 'byzantine' }, { x = 0, y = 0 }, { x = 0, y = 3 }]"]);
    let (pane, notes) = (&panes.list[0], "δ = 0.5,  D = 1.5,  V = 4,  sensor error ±5%, ±2°");
    assert!(["crashed", "Byzantine", notes].iter().all(|text| says(pane, text)), "{:?}", pane.labels());
    let mark = |name| pane.labels().iter().find(|label| label.text == name).unwrap().at.x;
    let on_floor = |x| pane.on_screen(Point::new(x, 1.5)).unwrap().x;
    assert!(((mark("V") - mark("D")) - (on_floor(4.0) - on_floor(1.5))).abs() < 0.5, "the bar is true to the floor");
}

#[test]
fn every_algorithm_is_drawn_in_finite_numbers_with_every_overlay() {
    let catalogue = Catalogue::default();
    for (index, algorithm) in catalogue.algorithms().enumerate() {
        let (name, scheduler) = (&algorithm.about().name, ["async", "ssync", "cent"][index % 3]);
        let video = "video = { letters = true, overlays = ['hull', 'sec', 'lds', 'midpoint', 'axes'] }";
        let mut panes = stage(&[&format!("algorithm = '{name}'\nscheduler = {{ kind = '{scheduler}' }}\n{video}")]);
        for (playhead, frames) in [(12.0, 30), (900.0, 9), (3.3, 2)] {
            play(&mut panes, playhead, frames, |panes| {
                let pane = &panes.list[0];
                assert!(pane.quads.iter().flatten().flatten().flatten().all(|number| number.is_finite()), "{name}");
                assert!(pane.labels().iter().all(|label| label.at.is_finite()), "{name}");
            });
        }
    }
}

#[test]
fn swarms_of_any_size_and_place_are_framed() {
    let starts = [
        "{ x = 3, y = 4 }",
        "{ x = 1e-300, y = 0 }, { x = 0, y = 2e-300 }",
        "{ x = 1e300, y = 0 }, { x = -1e300, y = 0 }",
        "{ x = 1e9, y = 0 }, { x = 1e9, y = 1 }",
    ];
    for robots in starts {
        let panes = stage(&[&format!("algorithm = 'gravity'\nrobots = [{robots}]")]);
        let pane = &panes.list[0];
        assert!((0..pane.placement.bodies.len()).all(|robot| is_in_view(pane, robot)), "{robots}");
        assert!(pane.grid_step().is_normal() && pane.robot_radius().is_normal(), "{robots}");
    }
}

#[test]
fn a_crowd_that_comes_back_on_rewinding_is_thinned() {
    let mut panes = stage(&["algorithm = 'gravity'\ncount = 5000\nscheduler = { kind = 'fsync' }"]);
    play(&mut panes, 1.0, 1, |_| {});
    settle(&mut panes);
    play(&mut panes, 0.999, 1, |_| {});
    let pane = &panes.list[0];
    assert!(pane.placement.towers.len() > 4000 && pane.placement.radius < 0.02);
    assert!(pane.quads.iter().map(Vec::len).sum::<usize>() < 1000, "they are all within a few pixels");
}

#[test]
fn a_swarm_that_all_but_met_in_the_last_round_is_seen_apart_and_above_the_banner() {
    let mut panes = stage(&["algorithm = 'gravity'\nmax_rounds = 9\nmodel = { distance_error = 0.001 }"]);
    play(&mut panes, 9.0, 30, |_| {});
    settle(&mut panes);
    let pane = &panes.list[0];
    let places: Vec<Vec2> = (0..pane.placement.bodies.len()).filter_map(|robot| pane.robot_on_screen(robot)).collect();
    let title = pane.labels().iter().find(|label| label.text == "Unfinished").unwrap();
    assert!(places.iter().any(|at| at.distance(places[0]) > 100.0) && places.iter().all(|at| at.y < title.at.y - 20.0));
}
