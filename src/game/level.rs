//! The two campaigns. Each level is a file in `assets/levels`.

use std::sync::LazyLock;

use serde::Deserialize;

use super::design::{Design, DesignTask, Judgement};
use super::{Ending, Game};
use crate::engine::Catalogue;
use crate::input::Document;
use crate::model::named;
use crate::scenario::Scenario;
use crate::schedulers::Round;
use crate::{Error, Result, Work, input};

macro_rules! campaign {
    ($($name:literal)*) => { [$(($name, include_str!(concat!("../../assets/levels/", $name, ".toml")))),*] };
}

static LEVELS: LazyLock<Vec<Level>> = LazyLock::new(|| {
    let files = campaign!(
        "keep-apart" "swap" "gravity" "spiral" "spoiler"
        "two-towers" "stale-look" "two-colours"
        "stacked-start" "wrong-colours" "cut-short"
        "printed-1" "printed-3" "printed-4" "printed-5" "printed-6"
        "near-miss" "decoy" "moving-target"
        "even-split" "there-and-back" "hide-an-a" "second-target"
        "delay-cent-external" "delay-external-3" "delay-full-light" "delay-internal-2"

        "all-together" "one-by-one" "any-order"
        "first-light" "any-start" "unseen-self" "round-the-colours"
        "old-news" "third-colour" "late-and-blind"
        "whole-line" "beacon" "hidden-robot" "short-steps"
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
    /// Build a rule that no schedule defeats. Par counts rows, and fewer are better.
    Design,
}
named!(Objective, "goal", { Spoil => "spoil", Delay => "delay", Design => "design" });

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
    /// What a win shows.
    #[serde(default)]
    pub(crate) shown: String,
    /// Whether it is a lesson: it shows one idea, and luck may win it.
    #[serde(default)]
    pub(crate) teaches: bool,
    /// What to tell a new player: before and after choosing the robots of each move.
    #[serde(default)]
    pub(crate) coach: Vec<[String; 2]>,
    /// A way to make par. It is only ever replayed, never compared with.
    #[serde(default)]
    pub(crate) solution: Vec<Round>,
    /// Its script, if it has one, is played before the player takes over.
    #[serde(default)]
    pub(crate) scenario: Scenario,
    /// In the second campaign this takes the place of the solution and the scenario.
    pub(crate) design: Option<DesignTask>,
}

/// How well a level was played.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Score {
    /// Moves, epochs or rows, by the goal.
    pub(crate) count: u64,
    pub(crate) stars: u8,
    /// Whether the goal was met. A delay must reach par.
    pub(crate) won: bool,
}

/// A level's stored solution, as the game judges it.
pub(crate) struct Solution {
    pub(crate) score: Score,
    /// What was played, or one run of the rule. If no rule wins, the defeat of one.
    pub(crate) scenario: Scenario,
    /// What the verifier searched, if a rule holds.
    pub(crate) scope: Option<String>,
}

pub(crate) fn levels() -> &'static [Level] {
    &LEVELS
}

impl Score {
    /// For saying so where it is true.
    pub(crate) const NO_RULE_WINS: Self = Self { count: 0, stars: 3, won: true };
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

    /// The game after the stored moves.
    pub(super) fn replay(&self, catalogue: &Catalogue) -> Result<Game> {
        let mut game = self.begin(catalogue)?;
        self.solution.iter().try_for_each(|round| game.play(round)).map(|()| game)
    }

    /// Replays the stored moves, or has the verifier attack the stored rule.
    pub(crate) fn solve(&self, catalogue: &Catalogue) -> Result<Solution> {
        let Some(task) = &self.design else {
            let game = self.replay(catalogue)?;
            return Ok(Solution { score: self.score(&game), scenario: game.scenario(), scope: None });
        };
        let Some(design) = task.solution() else {
            let last = task.defeat_every_rule(catalogue)?.pop();
            let scenario = last.map(|(_, defeat)| defeat.counterexample.scenario).unwrap_or_default();
            return Ok(Solution { score: Score::NO_RULE_WINS, scenario, scope: None });
        };
        match design.attack(catalogue)?.finish()? {
            Judgement::Holds(scope) => {
                Ok(Solution { score: self.score_design(&design), scenario: design.trial(1), scope: Some(scope) })
            }
            _ => Err(Error::new("the level's stored rule does not hold")
                .fix("this is a fault of gatherlight: please report it")),
        }
    }

    /// The score of a rule that holds: a star for that, one for par in colours, and one for par in rows.
    pub(crate) fn score_design(&self, design: &Design) -> Score {
        let count = design.rows.len() as u64;
        let has_few_colours = self.design.as_ref().is_some_and(|task| design.colours() <= task.colours);
        Score { count, stars: 1 + u8::from(has_few_colours) + u8::from(count <= self.par), won: true }
    }

    /// The score of `game`, which counts once the game has ended.
    pub(crate) fn score(&self, game: &Game) -> Score {
        let (moves, epochs, par) = (game.moves() as u64, game.epochs(), self.par);
        let (count, stars) = match (self.goal, game.ending()) {
            (Objective::Spoil, Some(Ending::Won(_))) => {
                (moves, 1 + u8::from(moves <= par.saturating_mul(2)) + u8::from(moves <= par))
            }
            (Objective::Spoil | Objective::Design, _) => (moves, 0),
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
            include_str!("../../assets/levels/first-light.toml"),
        ];
        let catalogue = Catalogue::default();
        Fuzzer { samples, words: "delay¦cent¦round-robin¦advance¦internal-2¦gravity", cases: 300 }.on_text(|text| {
            let level = Level::read(&text)?;
            if level.scenario.count < Some(100) {
                assert!(level.solve(&catalogue)?.score.stars <= 3);
            }
            Ok(())
        });
    }
}
