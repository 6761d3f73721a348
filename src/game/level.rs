//! The campaign. Each level is a file in `assets/levels`.

use std::sync::LazyLock;

use serde::Deserialize;

use super::{Ending, Game};
use crate::engine::Catalogue;
use crate::input::Document;
use crate::model::named;
use crate::scenario::Scenario;
use crate::schedulers::Round;
use crate::{Result, input};

macro_rules! campaign {
    ($($name:literal)*) => { [$(($name, include_str!(concat!("../../assets/levels/", $name, ".toml")))),*] };
}

static LEVELS: LazyLock<Vec<Level>> = LazyLock::new(|| {
    let files = campaign!(
        "keep-apart" "swap" "gravity" "spiral" "spoiler"
        "two-towers" "stale-look" "two-colours"
        "stacked-start" "wrong-colours" "cut-short"
        "printed-1" "printed-3" "printed-4" "printed-5" "printed-6"
        "delay-cent-external" "delay-external-3" "delay-full-light" "delay-internal-2"
    );
    let read = |(name, text)| Level { name, ..Level::read(text).expect("the built-in levels are tested") };
    files.into_iter().map(read).collect()
});

/// What the player is to do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Objective {
    /// Keep the robots apart for ever. Par counts moves, and fewer are better.
    Spoil,
    /// Keep a correct algorithm from gathering for as long as possible. Par counts epochs.
    Delay,
}
named!(Objective, "goal", { Spoil => "spoil", Delay => "delay" });

#[derive(Debug, Deserialize)]
pub(crate) struct Level {
    #[serde(skip)]
    pub(crate) name: &'static str,
    #[serde(rename = "version")]
    _version: u32,
    pub(crate) title: String,
    pub(crate) chapter: String,
    /// The idea, and its place in the paper.
    pub(crate) idea: String,
    pub(crate) paper: String,
    /// A nudge that gives no move away.
    pub(crate) tip: String,
    pub(crate) goal: Objective,
    pub(crate) par: u64,
    /// What to tell a new player: before and after choosing the robots of each move.
    #[serde(default)]
    pub(crate) coach: Vec<[String; 2]>,
    /// A way to make par. It is only ever replayed, never compared with.
    pub(crate) solution: Vec<Round>,
    /// Its script, if it has one, is played before the player takes over.
    pub(crate) scenario: Scenario,
}

/// How well a level was played.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Score {
    /// Moves or epochs, by the goal.
    pub(crate) count: u64,
    pub(crate) stars: u8,
    /// Whether the robots were kept apart for ever or, where they cannot be, for par.
    pub(crate) won: bool,
}

pub(crate) fn levels() -> &'static [Level] {
    &LEVELS
}

impl Level {
    fn read(text: &str) -> Result<Self> {
        Document::new(text)?.parse()
    }

    pub(crate) fn named(name: &str) -> Result<&'static Self> {
        let names: Vec<&str> = levels().iter().map(|level| level.name).collect();
        input::choose("level", name, &names).map(|index| &levels()[index])
    }

    pub(crate) fn begin(&self, catalogue: &Catalogue) -> Result<Game> {
        let scenario =
            Scenario { title: Some(self.title.clone()), description: Some(self.idea.clone()), ..self.scenario.clone() };
        Game::after(&scenario, &scenario.resolve(catalogue)?, scenario.script.clone())
    }

    /// The game after the stored solution.
    pub(crate) fn solve(&self, catalogue: &Catalogue) -> Result<Game> {
        let mut game = self.begin(catalogue)?;
        self.solution.iter().try_for_each(|round| game.play(round)).map(|()| game)
    }

    /// The score of `game`, which counts once the game has ended.
    pub(crate) fn score(&self, game: &Game) -> Score {
        let (moves, epochs, par) = (game.moves() as u64, game.epochs(), self.par);
        let (count, stars) = match (self.goal, game.ending()) {
            (Objective::Spoil, Some(Ending::Won(_))) => {
                (moves, 1 + u8::from(moves <= par.saturating_mul(2)) + u8::from(moves <= par))
            }
            (Objective::Spoil, _) => (moves, 0),
            (Objective::Delay, Some(Ending::Won(_))) => (epochs, 3),
            (Objective::Delay, Some(Ending::Gathered)) => {
                (epochs, (1..=3).filter(|&stars| epochs >= self.epochs_for(stars)).count() as u8)
            }
            (Objective::Delay, _) => (epochs, 0),
        };
        Score { count, stars, won: stars >= if self.goal == Objective::Spoil { 1 } else { 3 } }
    }

    /// The delay that earns this many stars: half of par, three quarters, and par.
    fn epochs_for(&self, stars: u64) -> u64 {
        self.par.saturating_mul(stars + 1).div_ceil(4)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::input::Fuzzer;

    #[test]
    fn fuzz_levels() {
        let samples = &[
            include_str!("../../assets/levels/swap.toml"),
            include_str!("../../assets/levels/stale-look.toml"),
            include_str!("../../assets/levels/cut-short.toml"),
            include_str!("../../assets/levels/printed-1.toml"),
        ];
        let catalogue = Catalogue::default();
        Fuzzer { samples, words: "delay¦cent¦round-robin¦advance¦internal-2¦gravity", cases: 300 }.on_text(|text| {
            let level = Level::read(&text)?;
            if level.scenario.count < Some(100) {
                assert!(level.score(&level.solve(&catalogue)?).stars <= 3);
            }
            Ok(())
        });
    }
}
