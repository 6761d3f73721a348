//! The library as a user's program meets it: nothing here is private.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use gatherlight::bevy::prelude::*;
use gatherlight::{
    AddScheduler, Catalogue, Colour, ErrorKind, Light, Movement, Phase, Point, Position, Robot, Round, RunState,
    Scenario, SchedulerPlugin, Simulation, SnapshotBuilder, Step, Stop, Synchrony, TickSystems, Turn, Variant, Verdict,
    Work,
};
use proptest::prelude::*;

fn start(scenario: &Scenario, catalogue: &Catalogue) -> Simulation {
    Simulation::new(scenario, catalogue).unwrap()
}

fn state(run: &Simulation) -> Vec<(Point, Colour)> {
    run.robots().map(|robot| (robot.position(), robot.light())).collect()
}

fn steps(run: &mut Simulation, rounds: u64) {
    (0..rounds).for_each(|_| run.step().unwrap());
}

fn pair(algorithm: &str) -> Scenario {
    Scenario::default().with_algorithm(algorithm).with_robots([Point::ORIGIN, Point::new(8.0, 0.0)]).with_delta(1.0)
}

#[derive(Component, Default)]
struct Blinks(u32);

#[derive(Resource, Default)]
struct Ticks(u64);

/// Marks only the odd robots, so that the robots are in two tables.
fn watching(app: &mut App) {
    let mark = |mut commands: Commands, robots: Query<(Entity, &Robot)>| {
        for (entity, _) in robots.iter().filter(|(_, robot)| robot.index() % 2 == 1) {
            commands.entity(entity).insert(Blinks::default());
        }
    };
    let count = |mut ticks: ResMut<Ticks>, mut robots: Query<&mut Blinks, Changed<Light>>| {
        ticks.0 += 1;
        robots.iter_mut().for_each(|mut blinks| blinks.0 += 1);
    };
    app.init_resource::<Ticks>().add_systems(Startup, mark);
    app.add_systems(Update, count.after(TickSystems::Compute).before(TickSystems::Move));
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 24, rng_seed: proptest::test_runner::RngSeed::Fixed(1), ..default() })]

    #[test]
    fn a_plugin_that_only_watches_changes_no_round(
        seed in 0..1000_u64,
        algorithm in prop::sample::select(vec!["full-light", "internal-2", "gravity", "async-10"]),
        scheduler in prop::sample::select(vec!["fsync", "ssync", "cent", "async", "hostile"]),
    ) {
        let scenario = Scenario::default().with_algorithm(algorithm).with_scheduler(scheduler).with_count(5);
        let scenario = scenario.with_seed(seed).with_max_rounds(120);
        let (mut plain, mut open) = (start(&scenario, &default()), start(&scenario, &Catalogue::with(watching)));
        while plain.verdict().is_none() {
            steps(&mut plain, 1);
            steps(&mut open, 1);
            prop_assert_eq!(state(&plain), state(&open));
            prop_assert!(plain.activations().eq(open.activations()));
        }
        prop_assert_eq!(plain.summary(), open.summary());
        prop_assert_eq!(open.world().resource::<Ticks>().0, open.rounds());
    }
}

#[test]
fn changed_lights_are_exactly_those_that_changed() {
    let mut run = start(&Scenario::default().with_count(6), &Catalogue::with(watching));
    // In the first round every light is new.
    steps(&mut run, 1);
    let mut expected = [1; 6];
    while run.verdict().is_none() {
        steps(&mut run, 1);
        run.activations().filter(|act| act.before != act.after).for_each(|act| expected[act.robot] += 1);
    }
    assert!(expected[1] > 1);
    for robot in run.robots().skip(1).step_by(2) {
        assert_eq!(run.world().get::<Blinks>(robot.entity()).unwrap().0, expected[robot.index()]);
    }
}

#[test]
fn each_set_sees_its_part_of_the_round() {
    #[derive(Resource, Default)]
    struct Log(Vec<(Colour, f64, Verdict)>);
    fn log(mut log: ResMut<Log>, run: Res<RunState>, robots: Query<(&Robot, &Light, &Position)>) {
        let (_, light, &at) = robots.iter().find(|(robot, ..)| robot.index() == 0).unwrap();
        log.0.push((light.colour(), run.locate(at).x.round(), run.verdict()));
    }
    let catalogue = Catalogue::with(|app: &mut App| {
        use TickSystems::{Compute, Judge, Look, Move};
        let logs = (log.after(Look).before(Compute), log.after(Compute).before(Move), log.after(Move).before(Judge));
        app.init_resource::<Log>().add_systems(Update, (logs, log.after(Judge)));
    });
    let mut run = start(&pair("full-light").with_scheduler("fsync").with_movement(Movement::Rigid), &catalogue);
    steps(&mut run, 1);
    let (a, b, open) = (Colour::A, Colour::B, Verdict::Unfinished);
    let expected = [(a, 0.0, open), (b, 0.0, open), (b, 4.0, open), (b, 4.0, Verdict::Gathered)];
    assert_eq!(run.world().resource::<Log>().0, expected);
}

#[test]
fn restoring_takes_back_the_run_and_the_plugins_state() {
    for (catalogue, ticks) in [(Catalogue::default(), None), (Catalogue::with(watching), Some(4))] {
        let mut run = start(&Scenario::default().with_seed(3), &catalogue);
        steps(&mut run, 2);
        run.play(&Round::new(Step::Cycle, [1, 4])).unwrap();
        steps(&mut run, 1);
        let (checkpoint, then) = (run.checkpoint(), state(&run));
        run.run_to_end().unwrap();
        let end = run.summary();
        run.restore(&checkpoint).unwrap();
        assert_eq!((run.rounds(), state(&run)), (4, then));
        assert_eq!(run.world().get_resource::<Ticks>().map(|ticks| ticks.0), ticks);
        assert_eq!(run.finish().unwrap(), end);
        assert!(start(&pair("gravity"), &catalogue).restore(&checkpoint).is_err());
    }
}

#[test]
fn a_plugin_that_holds_data_reaches_runs_through_and_or_is_warned_of() {
    let rounds = Arc::new(AtomicU64::new(0));
    let counter = Arc::clone(&rounds);
    let plugin = move |app: &mut App| {
        let counter = Arc::clone(&counter);
        app.add_systems(FixedUpdate, move || _ = counter.fetch_add(1, Ordering::Relaxed));
    };
    let summary = Scenario::default().run(&Catalogue::default().and(plugin.clone())).unwrap();
    assert_eq!((rounds.load(Ordering::Relaxed), summary.warnings.len()), (summary.rounds, 0));
    assert!(Scenario::default().run(&Catalogue::with(plugin)).unwrap().warnings[0].contains("Catalogue::and"));
}

#[test]
fn each_run_of_a_sweep_has_its_own_copy_of_a_plugins_resources() {
    let rounds = Arc::new(AtomicU64::new(0));
    let counter = Arc::clone(&rounds);
    let catalogue = Catalogue::with(watching).and(move |app: &mut App| {
        let counter = Arc::clone(&counter);
        let count = move |ticks: Res<Ticks>, turn: Res<Turn>| {
            counter.fetch_add(u64::from(ticks.0 == turn.round()), Ordering::Relaxed);
        };
        app.add_systems(Update, count.after(TickSystems::Judge));
    });
    let mut played = 0;
    let sweep = gatherlight::Sweep::from_text("robots = [3, 5]\nruns = 4", &catalogue).unwrap();
    sweep
        .for_each_row(|row| {
            played += row.outcome.unwrap().rounds;
            Ok(())
        })
        .unwrap();
    assert!(played > 8 && rounds.load(Ordering::Relaxed) == played);
}

#[test]
fn a_scheduler_picks_entities_and_stops_them_within_the_model() {
    #[derive(Resource)]
    struct StopAfter(f64);
    fn second(mut turn: ResMut<Turn>, stop: Res<StopAfter>, robots: Query<(Entity, &Robot)>) {
        turn.pick(robots.iter().find(|(_, robot)| robot.index() == 1).unwrap().0);
        turn.stop(1, stop.0);
    }
    let (loose, rigid) = (Movement::NonRigid, Movement::Rigid);
    for (stop, movement, x) in [(2.5, loose, 5.5), (0.1, loose, 7.0), (9.0, loose, 4.0), (2.5, rigid, 4.0)] {
        let catalogue = Catalogue::default().and(move |app: &mut App| {
            app.insert_resource(StopAfter(stop)).add_scheduler("second", "", second);
        });
        let mut run = start(&pair("full-light").with_scheduler("second").with_movement(movement), &catalogue);
        steps(&mut run, 1);
        let xs: Vec<f64> = run.robots().map(|robot| robot.position().x).collect();
        assert!(xs[0] == 0.0 && (xs[1] - x).abs() < 1e-12, "{stop} {movement}: {xs:?}");
    }
}

#[test]
fn only_a_scheduler_that_says_it_is_async_takes_single_steps() {
    fn in_turn(mut turn: ResMut<Turn>) {
        let robot = (turn.round() as usize - 1) % turn.robots();
        let step = turn.next_step(robot);
        turn.set_step(step);
        turn.activate(robot);
    }
    let scheduler = || SchedulerPlugin::new("in-turn", "", in_turn);
    let scenario = pair("to-other").with_scheduler("in-turn").with_stop(Stop::Full);
    let mut run = start(&scenario, &Catalogue::with(scheduler().in_class(Synchrony::Async)));
    steps(&mut run, 6);
    // Both looked before either moved, so they swapped.
    assert!(state(&run)[0].0.distance(Point::new(8.0, 0.0)) < 1e-9 && state(&run)[1].0.length() < 1e-9);
    assert_eq!(scenario.run(&Catalogue::with(scheduler())).unwrap_err().kind(), ErrorKind::IllegalRound);
}

#[test]
fn a_round_that_fails_is_taken_back() {
    let catalogue = Catalogue::with(|app: &mut App| {
        app.add_systems(Update, |mut commands: Commands, turn: Res<Turn>, robots: Query<Entity, With<Robot>>| {
            robots.iter().filter(|_| turn.round() == 2).for_each(|robot| commands.entity(robot).despawn());
        });
    });
    let mut run = start(&Scenario::default(), &catalogue);
    steps(&mut run, 1);
    let before = state(&run);
    assert!(run.step().unwrap_err().message().contains("removed a robot"));
    assert_eq!((run.rounds(), state(&run)), (1, before));

    let mut run = start(&pair("full-light"), &Catalogue::default());
    for round in
        [Round::new(Step::Cycle, [0]).stopping(0, 0.5), Round::new(Step::Cycle, [2]), Round::new(Step::End, [0])]
    {
        assert_eq!(run.play(&round).unwrap_err().kind(), ErrorKind::IllegalRound);
        assert_eq!(run.rounds(), 0);
    }
}

#[test]
fn a_trace_replays_chosen_and_scheduled_rounds() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("run.jsonl");
    for chosen in [false, true] {
        let mut run = start(&Scenario::default().with_seed(5), &Catalogue::default());
        steps(&mut run, 3);
        if chosen {
            run.play(&Round::new(Step::Cycle, [0, 1, 2])).unwrap();
        }
        steps(&mut run, 2);
        run.write_trace(&path).unwrap();
        let mut replay = start(&Scenario::open(&path).unwrap(), &Catalogue::default());
        replay.run_to_end().unwrap();
        assert_eq!(replay.rounds(), run.rounds());
        for ((at, light), (again, light_again)) in state(&run).into_iter().zip(state(&replay)) {
            assert!(at.distance(again) < 1e-9 && light == light_again);
        }
    }
}

#[test]
fn errors_have_kinds() {
    let kind = |scenario: Scenario| scenario.run(&Catalogue::default()).unwrap_err().kind();
    assert_eq!(kind(Scenario::default().with_algorithm("nobody's")), ErrorKind::Input);
    assert_eq!(kind(Scenario::default().with_robots([])), ErrorKind::Input);
    assert_eq!(kind(Scenario::default().with_algorithm("absent/rule.rhai")), ErrorKind::Io);
    let failing = "algorithm = 'a.rhai'\nalgorithm_text = 'fn about() { #{} } fn compute(seen) { throw 1 }'";
    assert_eq!(kind(Scenario::from_text(failing).unwrap()), ErrorKind::Algorithm);
}

#[test]
fn a_built_snapshot_has_the_hull_the_ring_the_partners_and_the_phases() {
    let rule = Catalogue::default().algorithm("full-light", Variant::Repaired).unwrap();
    let points = [(4.0, 0.0), (4.0, 3.0), (0.0, 3.0), (1.0, 1.0)].map(|(x, y)| Point::new(x, y));
    let built = points.into_iter().fold(SnapshotBuilder::new(rule.about()), |built, at| built.robot(at, Colour::A));
    let corners = vec![Point::ORIGIN, points[0], points[1], points[2]];
    let places = |spots: Vec<gatherlight::Spot>| spots.into_iter().map(|spot| spot.at).collect::<Vec<_>>();
    assert_eq!(built.look(|seen| places(seen.hull())).unwrap(), corners);
    assert_eq!(built.look(|seen| places(seen.ring())).unwrap(), corners);
    assert_eq!(built.look(|seen| places(seen.partners(seen.me()))).unwrap(), [points[1]]);
    assert_eq!(built.look(|seen| seen.phase(Phase::ElectLds).branch).unwrap(), "E.wait");
    assert!(built.robot(Point::X, Colour::C).decide(&*rule).is_err());

    let on_mid = SnapshotBuilder::new(rule.about()).robot(Point::X, Colour::A).robot(-Point::X, Colour::A);
    let destinations: Vec<Point> = on_mid.decisions(&*rule).unwrap().iter().map(|it| it.destination).collect();
    assert_eq!(destinations, [-Point::X, Point::X]);
}
