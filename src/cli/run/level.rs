//! `run --level`: a level's stored solution, as the game judges it.

use std::fmt;

use serde_json::{Value, json};

use crate::Result;
use crate::engine::{Catalogue, Summary};
use crate::game::{Level, Objective, Score, Solution};
use crate::scenario::Scenario;

pub(super) struct Solved {
    level: &'static Level,
    score: Score,
    scope: Option<String>,
    /// What was played, or a run of the rule.
    pub(super) scenario: Scenario,
}

impl Solved {
    pub(super) fn of(name: &str, catalogue: &Catalogue) -> Result<Self> {
        let level = Level::named(name)?;
        level.solve(catalogue).map(|Solution { score, scenario, scope }| Self { level, score, scope, scenario })
    }

    /// The summary, with the judgement added.
    pub(super) fn json(&self, summary: &Summary) -> Value {
        let mut all = json!(summary);
        all["level"] = json!(self.level.name);
        all["goal"] = json!(self.level.goal);
        all["par"] = json!(self.level.par);
        all["won"] = json!(self.score.won);
        all["stars"] = json!(self.score.stars);
        all["score"] = json!(self.score.count);
        if let Some(task) = &self.level.design {
            all["rows"] = json!(task.solution);
            all["scope"] = json!(self.scope);
        }
        all
    }
}

impl fmt::Display for Solved {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (Score { count, stars, won }, level) = (self.score, self.level);
        let unit = match level.goal {
            Objective::Spoil => "Moves",
            Objective::Delay => "Epochs of delay",
            Objective::Design => "Rows",
        };
        write!(f, "Level {} is {}, with {stars} of 3 stars. ", level.name, if won { "won" } else { "not won" })?;
        if level.design.is_some() && self.scope.is_none() {
            return write!(f, "No rule can win it: the verifier defeats each, and above is one such defeat.");
        }
        write!(f, "{unit}: {count}; par: {}.", level.par)?;
        for (row, number) in level.design.iter().flat_map(|task| &task.solution).zip(1..) {
            write!(f, "\n  {number}. {row}")?;
        }
        self.scope.iter().try_for_each(|scope| write!(f, "\nThe rule holds. {scope}"))
    }
}
