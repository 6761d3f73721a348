//! A host with no window and a manual clock.

use std::time::Duration;

use bevy::prelude::*;

use super::*;
use crate::{Catalogue, Colour, Light, Point, Position, Robot, Scenario, Verdict};

/// Two robots that swap places in every round, right through each other.
const SWAP: &str = "algorithm = 'to-other'
    scheduler = { kind = 'fsync' }
    model = { movement = 'rigid' }
    robots = [{ x = 95, y = 7 }, { x = 105, y = 7 }]";
const ON_A_LINE: &str = "algorithm = 'full-light'\nstart = 'line'\ncount = 9\nseed = 3";

fn hosted(text: &str) -> HostedRun {
    HostedRun::new(&Scenario::from_text(text).unwrap(), &Catalogue::default()).unwrap()
}

/// With no `TimePlugin`, time passes only by hand and messages are kept until they are drained.
fn host(text: &str, playhead: Playhead) -> (App, Entity) {
    let mut app = App::new();
    app.add_plugins(GatherlightPlugin).init_resource::<Time>();
    let run = app.world_mut().spawn((hosted(text), playhead)).id();
    pass(&mut app, run, 0.0);
    (app, run)
}

/// One frame of `seconds`, and then as many of no time as the run needs to catch up.
fn pass(app: &mut App, run: Entity, mut seconds: f64) {
    loop {
        app.world_mut().resource_mut::<Time>().advance_by(Duration::from_secs_f64(std::mem::take(&mut seconds)));
        app.world_mut().run_schedule(Update);
        if app.world().get::<Playhead>(run).unwrap().has_arrived() {
            return;
        }
    }
}

fn steer(app: &mut App, run: Entity, how: impl FnOnce(&mut Playhead)) {
    how(&mut app.world_mut().get_mut::<Playhead>(run).unwrap());
    pass(app, run, 0.0);
}

fn heard<M: Message>(app: &mut App) -> Vec<M> {
    app.world_mut().resource_mut::<Messages<M>>().drain().collect()
}

fn robots(app: &App, run: Entity) -> Vec<Entity> {
    app.world().get::<RunRobots>(run).unwrap().entities().to_vec()
}

#[test]
fn robots_are_children_that_move_in_the_scenarios_coordinates() {
    let (mut app, run) = host(SWAP, Playhead::playing(2.0));
    let robots = robots(&app, run);
    assert_eq!(app.world().get::<Children>(run).unwrap()[..], robots[..]);
    assert_eq!(app.world().get::<Robot>(robots[1]).unwrap().index(), 1);
    let first = |app: &App| app.world().get::<Position>(robots[0]).unwrap().point();
    assert!(first(&app).distance(Point::new(95.0, 7.0)) < 1e-9);
    pass(&mut app, run, 0.375);
    assert!((96.0..104.0).contains(&first(&app).x), "it is under way");
    pass(&mut app, run, 0.125);
    assert!(first(&app).distance(Point::new(105.0, 7.0)) < 1e-9);
    assert_eq!(app.world().get::<Transform>(robots[0]).unwrap().translation, Vec3::new(105.0, 7.0, 0.0));
    let collided: Vec<_> = heard::<RobotCollided>(&mut app).iter().map(|hit| (hit.robot, hit.round)).collect();
    assert_eq!(collided, [(robots[0], 1), (robots[1], 1)]);
}

#[test]
fn the_messages_tell_the_whole_run_at_any_speed() {
    let expected = Scenario::from_text(ON_A_LINE).unwrap().run(&Catalogue::default()).unwrap();
    for speed in [0.7, 1e9] {
        let (mut app, run) = host(ON_A_LINE, Playhead::playing(speed));
        let robots = robots(&app, run);
        let colour = |app: &App, robot: Entity| app.world().get::<Light>(robot).unwrap().colour();
        let mut lights: Vec<Colour> = robots.iter().map(|&robot| colour(&app, robot)).collect();
        while !app.world().get::<HostedRun>(run).unwrap().has_ended() {
            pass(&mut app, run, 1.0);
        }
        pass(&mut app, run, 1.0);
        assert_eq!(app.world().get::<HostedRun>(run).unwrap().summary(), expected);
        assert!(heard::<RoundPlayed>(&mut app).iter().map(|played| played.round).eq(1..=expected.rounds));
        assert_eq!(heard::<RobotCollided>(&mut app).len() as u64, expected.collisions);
        let changes = heard::<LightChanged>(&mut app);
        assert!(!changes.is_empty());
        for change in changes {
            let light = &mut lights[robots.iter().position(|&robot| robot == change.robot).unwrap()];
            assert_eq!(std::mem::replace(light, change.to), change.from);
        }
        assert!(robots.iter().map(|&robot| colour(&app, robot)).eq(lights));
        let ends: Vec<_> = heard::<RunEnded>(&mut app).iter().map(|end| (end.verdict, end.rounds)).collect();
        assert_eq!(ends, [(Verdict::Gathered, expected.rounds)]);
    }
}

#[test]
fn a_jump_and_a_rewind_tell_of_no_round() {
    let (mut app, run) = host(ON_A_LINE, Playhead::paused());
    steer(&mut app, run, |playhead| playhead.jump_to(f64::INFINITY));
    assert_eq!(heard::<RunEnded>(&mut app).len(), 1);
    steer(&mut app, run, |playhead| playhead.play_to(f64::NAN));
    assert_eq!(app.world().get::<HostedRun>(run).unwrap().rounds(), 0.0);
    steer(&mut app, run, |playhead| {
        playhead.jump_to(3.0);
        playhead.play_to(4.5);
    });
    assert_eq!(heard::<RoundPlayed>(&mut app), [RoundPlayed { run, round: 4 }]);
}

#[test]
fn nothing_that_the_host_does_to_a_robot_changes_the_run() {
    let (mut app, run) = host(ON_A_LINE, Playhead::paused());
    let robots = robots(&app, run);
    app.world_mut().despawn(robots[0]);
    app.world_mut().get_mut::<Transform>(robots[1]).unwrap().translation.x = 1e6;
    app.world_mut().entity_mut(robots[2]).insert(Light(Colour::B));
    steer(&mut app, run, |playhead| playhead.play_to(f64::INFINITY));
    let expected = Scenario::from_text(ON_A_LINE).unwrap().run(&Catalogue::default()).unwrap();
    assert_eq!(app.world().get::<HostedRun>(run).unwrap().summary(), expected);
    assert_eq!(app.world().get::<Transform>(robots[1]).unwrap().translation.x, expected.robots[1].x as f32);
}

#[test]
fn another_run_keeps_the_entities_that_it_needs_and_a_despawned_one_leaves_none() {
    let (mut app, run) = host(ON_A_LINE, Playhead::paused());
    let before = robots(&app, run);
    app.world_mut().entity_mut(run).insert(hosted(SWAP));
    pass(&mut app, run, 0.0);
    assert_eq!(robots(&app, run), before[..2]);
    let count = |app: &mut App| app.world_mut().query::<&Robot>().iter(app.world()).count();
    assert_eq!(count(&mut app), 2);
    app.world_mut().despawn(run);
    assert_eq!(count(&mut app), 0);
}
