//! `run --level`: a level's stored solution, as the game judges it.

use std::fmt;

use serde_json::{Value, json};

use crate::Result;
use crate::engine::{Catalogue, Summary};
use crate::game::{Level, Objective, Score};
use crate::scenario::Scenario;

pub(super) struct Solved {
    level: &'static Level,
    score: Score,
    /// What was played. That of a win loops.
    pub(super) scenario: Scenario,
}

impl Solved {
    pub(super) fn of(name: &str, catalogue: &Catalogue) -> Result<Self> {
        let level = Level::named(name)?;
        level.solve(catalogue).map(|game| Self { level, score: level.score(&game), scenario: game.scenario() })
    }

    /// The summary, with the judgement added.
    pub(super) fn json(&self, summary: &Summary) -> Value {
        let (mut all, Self { level, score, .. }) = (json!(summary), self);
        all["level"] = json!(level.name);
        (all["won"], all["stars"], all["score"]) = (json!(score.won), json!(score.stars), json!(score.count));
        (all["goal"], all["par"]) = (json!(level.goal), json!(level.par));
        all
    }
}

impl fmt::Display for Solved {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Score { count, stars, won } = self.score;
        let unit = if self.level.goal == Objective::Spoil { "Moves" } else { "Epochs of delay" };
        let won = if won { "won" } else { "not won" };
        write!(
            f,
            "Level {} is {won}, with {stars} of 3 stars. {unit}: {count}; par: {}.",
            self.level.name, self.level.par
        )
    }
}
