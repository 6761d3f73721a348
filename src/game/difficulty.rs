//! Measures how often a level falls to random play. Only tests use it.

use rand::rngs::StdRng;
use rand::{RngExt, SeedableRng};

use super::{Draft, Game, Level, Objective, levels};
use crate::engine::Catalogue;
use crate::model::Synchrony;
use crate::schedulers::Step;

const GAMES: usize = 400;

/// A legal move: any set of robots that may act, each with any of its free choices. A move that can be cut short
/// arrives, or ends as early as it may, or ends anywhere, with equal chances.
fn random_move(game: &Game, rng: &mut StdRng) -> Draft {
    let (robots, class) = (game.moment().robots.len(), game.referee().class());
    let mut draft = Draft::new(game);
    while draft.picks().is_empty() {
        let woken: Vec<usize> = match class {
            Synchrony::Ssync => (0..robots).filter(|_| rng.random()).collect(),
            _ => vec![rng.random_range(0..robots)],
        };
        woken.into_iter().for_each(|robot| drop(draft.toggle(game, robot)));
    }
    if draft.step() == Step::End && Step::Advance.fits(class) && rng.random_ratio(1, 3) {
        draft.set_partway(true);
    }
    for (robot, pick) in draft.picks().clone() {
        (0..rng.random_range(0..6)).for_each(|_| draft.choose_otherwise(robot));
        let length = pick.prospect().length;
        if draft.step() != Step::Advance {
            let distance = [f64::INFINITY, 0.0, length * rng.random::<f64>()][rng.random_range(0..3)];
            draft.hold(game, robot, distance, length / 50.0);
        }
    }
    draft
}

/// How many of [`GAMES`] random games are won within twice par.
fn random_wins(level: &Level) -> usize {
    let mut rng = StdRng::seed_from_u64(1);
    let mut game = level.begin(&Catalogue::default()).unwrap();
    let is_won = |_: &usize| {
        game.undo_to(0);
        let spent = |game: &Game| if level.goal == Objective::Delay { game.epochs() } else { game.moves() as u64 };
        while game.ending().is_none() && spent(&game) < 2 * level.par {
            game.play(&random_move(&game, &mut rng).round()).unwrap();
        }
        level.score(&game).won
    };
    (0..GAMES).filter(is_won).count()
}

#[test]
fn outside_the_lessons_random_play_wins_less_than_one_game_in_twenty() {
    let measured = levels().iter().filter(|level| level.goal != Objective::Design && !level.teaches);
    let wins: Vec<_> = measured.map(|level| (level.name, random_wins(level))).collect();
    println!("Random wins in {GAMES} games: {wins:?}");
    assert!(wins.iter().all(|&(_, wins)| 20 * wins < GAMES), "{wins:?}");
}

#[test]
fn the_measure_finds_the_luck_in_a_lesson() {
    // One of the three first moves wins, and the other two lose.
    assert!((GAMES / 4..GAMES / 2).contains(&random_wins(Level::named("swap").unwrap())));
}
