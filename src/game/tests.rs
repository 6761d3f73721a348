//! The game's promises: every level can be won, in more ways than one, and only by fair and legal play.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::state::Proof;
use super::*;
use crate::Work;
use crate::engine::{Catalogue, Run, Verdict};
use crate::scenario::Scenario;
use crate::schedulers::{Round, Step};

/// Rounds as in `0,2;look 1;0:1.5`, where robot 0 is last stopped after 1.5.
fn line(text: &str) -> Vec<Round> {
    let round = |text: &str| {
        let (step, robots) =
            text.split_once(' ').map_or((Step::Cycle, text), |(step, rest)| (step.parse().unwrap(), rest));
        let mut round = Round::new(step, []);
        for robot in robots.split(',') {
            let (robot, stop) = robot.split_once(':').map_or((robot, None), |(robot, stop)| (robot, stop.parse().ok()));
            round.active.push(robot.parse().unwrap());
            round.travel.extend(stop.map(|stop: f64| (robot.parse().unwrap(), stop)));
        }
        round
    };
    text.split(';').filter(|text| !text.is_empty()).map(round).collect()
}

fn after(mut game: Game, moves: &str) -> Game {
    line(moves).iter().for_each(|round| game.play(round).unwrap());
    game
}

fn level(name: &str) -> Game {
    Level::named(name).unwrap().begin(&Catalogue::default()).unwrap()
}

fn free(scenario: &str, rounds: u64) -> Game {
    let scenario = Scenario::from_text(scenario).unwrap();
    Game::take_over(&scenario, &scenario.resolve(&Catalogue::default()).unwrap(), rounds).unwrap()
}

/// Plays what the game saves for 200 rounds past its script, and gives the run.
fn replayed(game: &Game) -> Run {
    let saved = Scenario::from_text(&game.scenario().to_toml()).unwrap();
    let mut run = Run::new(&saved.resolve(&Catalogue::default()).unwrap());
    run.finish().unwrap();
    (0..200).for_each(|_| run.step().unwrap());
    run
}

#[test]
fn every_level_is_won_at_par_by_its_solution_and_its_loop_never_ends() {
    assert_eq!(
        levels().len(),
        std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/assets/levels")).unwrap().count()
    );
    for level in levels().iter().filter(|level| level.design.is_none()) {
        let game = level.replay(&Catalogue::default()).unwrap();
        assert_eq!(level.score(&game), Score { count: level.par, stars: 3, won: true }, "{}", level.name);
        let run = replayed(&game);
        assert!(!run.is_marginal(), "{}", level.name);
        // Under ASYNC the robots may share a point for a moment, with a move away still owed.
        let is_apart = run.points() > 1 || run.moment().robots.iter().any(|robot| robot.way.is_some());
        match level.goal {
            Objective::Spoil => {
                assert!(matches!(run.verdict(), Verdict::Stuck | Verdict::Livelock) && is_apart, "{}", level.name)
            }
            _ => assert_eq!(run.verdict(), Verdict::Gathered),
        }
    }
}

#[test]
fn other_solutions_win_too() {
    for (name, moves, stars) in [
        ("keep-apart", "1;1;1;0", 2),
        ("gravity", "0;2;1", 3),
        ("two-towers", "4,7;0;5,6", 2),
        ("stale-look", "look 1;compute 1;look 0;end 1;compute 0;end 0", 3),
        ("cut-short", "0:3,1:3,2:5,3:5", 3),
        ("printed-3", "0;0,1,2;3", 3),
        ("printed-4", "0;1;1,2;0,2", 2),
        ("printed-5", "0;0;0,1", 3),
    ] {
        let score = Level::named(name).unwrap().score(&after(level(name), moves));
        assert_eq!((score.won, score.stars), (true, stars), "{name}");
    }
}

#[test]
fn starving_a_robot_never_wins_and_earns_no_epochs() {
    let game = after(level("keep-apart"), &"0;".repeat(80));
    assert_eq!((game.ending(), game.near_miss()), (None, Some(&NearMiss::Unfair(vec![1]))));
    assert!(game.referee().waited(1) > game.referee().patience());
    assert_eq!(after(level("delay-external-3"), &"0;".repeat(30)).epochs(), 0);
}

#[test]
fn what_the_scheduler_or_the_model_forbids_is_refused_and_changes_nothing() {
    for (name, before, refused) in [
        ("keep-apart", "", "0:1"),
        ("keep-apart", "", "look 0"),
        ("keep-apart", "", "2"),
        ("gravity", "", "0,1"),
        ("gravity", "0", "0"),
        ("spiral", "1;0;2", "0"),
        ("spoiler", "0;0", "0"),
        ("cut-short", "", "0:1.9"),
        ("stale-look", "", "end 0"),
        ("stale-look", "look 0", "look 0"),
        ("swap", "0,1", "0,1"),
    ] {
        let mut game = after(level(name), before);
        let (moment, moves) = (game.moment().clone(), game.moves());
        assert!(game.play(&line(refused)[0]).is_err(), "{name}: {refused}");
        assert_eq!((&game.run.moment().robots, game.moves()), (&moment.robots, moves));
    }
}

#[test]
fn the_atomic_schedulers_and_fsync_refuse_what_they_rule_out() {
    for (scheduler, before, refused) in
        [("async-move-atomic", "look 0;compute 0", "advance 0"), ("async-lc-atomic", "", "look 0"), ("fsync", "", "0")]
    {
        let pair = |scheduler| format!("algorithm = 'to-half'\nscheduler = '{scheduler}'\ncount = 2");
        assert!(after(free(&pair(scheduler), 0), before).play(&line(refused)[0]).is_err(), "{scheduler}");
        assert!(after(free(&pair("async"), 0), before).play(&line(refused)[0]).is_ok());
    }
}

#[test]
fn a_smaller_copy_is_no_win_if_the_stops_that_made_it_must_run_out() {
    // Stopped at half of their moves, they are the same pair at half the size, until δ lets them arrive.
    let pair = "algorithm = 'to-half'\nscheduler = 'ssync'\nmodel = { movement = 'non-rigid', delta = 1 }\n\
                robots = [{ x = 0, y = 0 }, { x = 16, y = 0 }]";
    let game = after(free(pair, 0), "0:4,1:4;0:2,1:2;0:1,1:1");
    assert_eq!((game.ending(), game.near_miss()), (None, Some(&NearMiss::CannotLast)));
    assert_eq!(after(game, "0,1").ending(), Some(&Ending::Gathered));
}

#[test]
fn a_smaller_copy_is_no_win_against_a_rule_that_measures() {
    let game = after(level("delay-internal-2"), "0,1,2");
    assert_eq!((game.ending(), game.near_miss()), (None, Some(&NearMiss::CannotLast)));
}

#[test]
fn a_repeat_is_no_win_if_repeating_it_would_break_the_bound() {
    let pair = "algorithm = 'to-half'\nscheduler = { kind = 'cent', bound = 2 }\nrobots = [{ x = 0, y = 0 }, { x = 1, y = 0 }]";
    let game = after(free(pair, 0), "0;0");
    assert!(game.prove(0, line("0;0;1")).is_some());
    assert!(game.prove(0, line("0;0;1;0")).is_none());
}

#[test]
fn a_run_that_the_tolerance_may_have_decided_is_no_win() {
    let mut game = free(
        "algorithm = 'to-half'\nscheduler = 'ssync'\nrobots = [{x = 0, y = 0}, {x = 1, y = 0}, {x = 0, y = 9}]",
        0,
    );
    while game.ending().is_none() {
        game.play(&Round::new(Step::Cycle, [game.moves() % 2])).unwrap();
    }
    assert_eq!(game.ending(), Some(&Ending::Marginal));
}

#[test]
fn a_take_over_in_mid_run_begins_where_the_scheduler_left_off_and_saves_as_one_script() {
    for scheduler in ["ssync", "round-robin", "k-bounded", "hostile", "async", "async-lc-atomic", "async-move-atomic"] {
        let text = format!("algorithm = 'full-light'\nscheduler = '{scheduler}'\ncount = 5\nseed = 3");
        let mut theirs = Run::new(&Scenario::from_text(&text).unwrap().resolve(&Catalogue::default()).unwrap());
        (0..9).for_each(|_| theirs.step().unwrap());
        let mut game = free(&text, 9);
        let places = |run: &Run| run.summary().robots.into_iter().flat_map(|robot| [robot.x, robot.y]);
        assert!(places(&theirs).zip(places(&game.run)).all(|(a, b)| (a - b).abs() < 1e-9), "{scheduler}");
        assert_eq!(
            (game.referee().class(), game.referee().bound()),
            (theirs.setup().scheduler.class, theirs.setup().bound())
        );
        let mut draft = Draft::default();
        assert!((0..5).any(|robot| draft.toggle(&game, robot).is_ok()));
        game.play(&draft.round()).unwrap();
        assert_eq!(replayed(&game).summary().robots, game.run.summary().robots);
    }
}

#[test]
fn a_run_with_another_goal_is_not_taken_over() {
    let scenario = Scenario::from_text("algorithm = 'gravity'\ngoal = 'converge'").unwrap();
    let refusal = Game::take_over(&scenario, &scenario.resolve(&Catalogue::default()).unwrap(), 0).err().unwrap();
    assert!(refusal.to_string().contains("goal"));
}

#[test]
fn the_other_schedulers_can_be_played_and_beaten() {
    for (scheduler, algorithm, moves) in [
        ("permutation", "to-half", "0;1"),
        ("rsynch", "to-half", "0;1"),
        ("rsynch", "to-other", "0,1"),
        ("async-cm-atomic", "to-other", "look 0;look 1;compute-move 0;compute-move 1"),
    ] {
        let text = format!("algorithm = '{algorithm}'\nscheduler = '{scheduler}'\ncount = 2");
        let mut game = free(&text, 0);
        for round in line(moves) {
            let mut draft = Draft::new(&game);
            round.active.iter().for_each(|&robot| draft.toggle(&game, robot).unwrap());
            assert_eq!(draft.round(), round);
            game.play(&round).unwrap();
        }
        assert!(game.proof().is_some(), "{scheduler}: {moves}");
    }
}

#[test]
fn the_two_pictures_of_a_win_are_the_ends_of_its_loop() {
    let game = after(level("keep-apart"), "0;0;1");
    assert_eq!(game.repeat_from(), Some(1));
    for (moves, half_the_distance) in [(1, 3.0), (3, 0.75)] {
        assert!((game.picture(moves).reach - half_the_distance).abs() < 1e-12);
    }
}

#[test]
fn undo_brings_back_the_board_the_order_and_the_chance_to_win() {
    let mut game = after(level("spiral"), "0;1;2");
    assert_eq!(game.ending(), None);
    game.undo_to(0);
    assert_eq!(game.moment(), level("spiral").moment());
    assert!(after(game, "2;1;0").proof().is_some());
}

#[test]
fn a_dragged_stop_is_never_before_delta_and_snaps_to_landmarks() {
    let (game, mut draft) = (level("cut-short"), Draft::default());
    draft.toggle(&game, 0).unwrap();
    for (dragged, stop) in [(0.3, Some(2.0)), (4.1, Some(4.0)), (5.0, Some(5.0)), (7.9, None), (30.0, None)] {
        draft.hold(&game, 0, dragged, 0.2);
        assert_eq!(draft.round().travel.get(&0).copied(), stop);
    }
}

#[test]
fn a_tie_is_the_players_to_break() {
    let three =
        "algorithm = 'to-other'\nscheduler = 'cent'\nrobots = [{x = -1, y = 0}, {x = 0, y = 0}, {x = 1, y = 0}]";
    let mut ends = [false, true].map(|otherwise| {
        let (mut game, mut draft) = (free(three, 0), Draft::default());
        draft.toggle(&game, 1).unwrap();
        if otherwise {
            draft.choose_otherwise(1);
        }
        game.play(&draft.round()).unwrap();
        game.run.summary().robots[1].x.round() as i32
    });
    ends.sort_unstable();
    assert_eq!(ends, [-1, 1]);
}

#[test]
fn following_the_hints_wins_every_level_that_can_be_won() {
    for level in levels().iter().filter(|level| level.goal == Objective::Spoil) {
        let mut game = level.begin(&Catalogue::default()).unwrap();
        let mut advice = game.hint().finish().ok();
        while let Some(round) = advice.as_ref().and_then(Advice::next).filter(|_| game.ending().is_none()) {
            game.play(&Draft::of(&game, round).round()).unwrap();
            advice = advice.and_then(Advice::after_its_move);
        }
        assert!(game.proof().is_some(), "{}: {advice:?}", level.name);
    }
}

#[test]
fn a_hint_is_about_the_board_and_says_when_the_win_is_gone() {
    let advice = |game: Game| game.hint().finish().unwrap();
    assert!(matches!(advice(after(level("printed-1"), "0:2,1:2,2:2")), Advice::Win(_)));
    assert!(matches!(advice(after(level("two-towers"), "4")), Advice::Delay { next: Some(_), .. }));
    assert!(matches!(advice(level("delay-external-3")), Advice::Delay { searched_all: true, next: Some(_) }));
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 150, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..Default::default() })]

    #[test]
    fn any_win_goes_on_fairly_and_legally_and_none_is_against_a_correct_algorithm(
        level in prop::sample::select(levels().iter().filter(|level| level.design.is_none()).collect::<Vec<_>>()),
        moves in prop::collection::vec((any::<u16>(), 0.0..2.0_f64), 30),
    ) {
        let mut game = level.begin(&Catalogue::default()).unwrap();
        let robots = game.moment().robots.len();
        for (bits, share) in moves {
            let mut draft = Draft::new(&game);
            for robot in (0..robots).filter(|robot| bits >> robot & 1 == 1) {
                if draft.toggle(&game, robot).is_ok() && let Some(pick) = draft.picks().get(&robot) {
                    draft.hold(&game, robot, share * pick.prospect().length, 1.0);
                }
            }
            if game.ending().is_none() && !draft.picks().is_empty() {
                game.play(&draft.round()).unwrap();
            }
        }
        if let Some(Proof { script, loop_from, .. }) = game.proof() {
            prop_assert_eq!(level.goal, Objective::Spoil);
            let repeated = &script[*loop_from..];
            prop_assert!((0..robots).all(|robot| repeated.iter().any(|round| round.step.looks() && round.active.contains(&robot))));
            let long: Vec<Round> = script.iter().chain(repeated.iter().cycle().take(100)).cloned().collect();
            let referee = Referee::after(game.setup(), &long);
            prop_assert_eq!((referee.class(), referee.bound()), (game.setup().scheduler.class, game.setup().bound()));
            prop_assert_ne!(replayed(&game).verdict(), Verdict::Gathered);
        }
    }
}
