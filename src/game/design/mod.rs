//! The game's second half: the player builds a rule from rows, and the verifier attacks it.
//!
//! A [`Design`] is written out as a rule table or a script, and that very text is what is verified, shown and saved.

mod attack;
mod file;
mod row;
mod setting;
mod task;
#[cfg(test)]
mod tests;

use serde::{Deserialize, Serialize};

pub(crate) use attack::{Attack, Defeat, Judgement};
pub(crate) use row::{Condition, Destination, RuleRow, Topic, colour_name};
pub(crate) use setting::{DesignSetting, SwarmKind};
pub(crate) use task::DesignTask;

use crate::model::Colour;
use crate::{Error, Result};

/// A rule in which the first row that fits decides. If none fits, the robot stays.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Design {
    pub(crate) rows: Vec<RuleRow>,
    pub(crate) setting: DesignSetting,
}

impl Design {
    pub(crate) const MOST_ROWS: usize = 30;

    /// One row, which does nothing.
    pub(crate) fn blank(setting: DesignSetting) -> Self {
        Self { rows: vec![RuleRow::default()], setting }
    }

    /// How many colours it needs: A, and all up to the last that it names.
    pub(crate) fn colours(&self) -> usize {
        1 + self.rows.iter().flat_map(RuleRow::colours).map(Colour::index).max().unwrap_or(0)
    }

    /// The colours to choose from: those in use, and one more.
    pub(crate) fn palette(&self) -> Vec<Colour> {
        self.setting.colours().into_iter().take(self.colours() + 1).collect()
    }

    /// The same rows in `setting`, without what its robots cannot see or do.
    pub(crate) fn within(mut self, setting: DesignSetting) -> Self {
        let colours = setting.colours();
        let conditions: Vec<Condition> =
            setting.topics(&colours).into_iter().flat_map(|topic| topic.conditions(&colours)).collect();
        self.rows.truncate(Self::MOST_ROWS);
        for row in &mut self.rows {
            row.conditions.retain(|condition| conditions.contains(condition));
            row.turn = row.turn.filter(|colour| colours.contains(colour));
            if !setting.destinations(&colours).contains(&row.destination) {
                row.destination = Destination::Stay;
            }
        }
        if self.rows.is_empty() { Self::blank(setting) } else { Self { setting, ..self } }
    }

    /// An earlier row that takes all the cases of this one.
    pub(crate) fn hidden_by(&self, row: usize) -> Option<usize> {
        self.rows[..row].iter().position(|earlier| earlier.covers(&self.rows[row]))
    }

    /// Refuses a row that is never reached, as a rule table does.
    pub(crate) fn check(&self) -> Result<()> {
        let Some((row, earlier)) = (0..self.rows.len()).find_map(|row| Some((row + 1, self.hidden_by(row)? + 1)))
        else {
            return Ok(());
        };
        let error = Error::new(format!("row {row} is never reached, since row {earlier} takes all its cases"));
        Err(error.fix(format!("give row {earlier} a condition, move row {row} up, or remove one of them")))
    }
}
