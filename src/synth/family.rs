//! The rules that are searched, and the runs in which they must gather.

use std::fmt;

use serde::Serialize;

use crate::algorithms::{Guards, RuleCode, table_text};
use crate::model::{LightModel, Movement, Synchrony};
use crate::{Error, Result};

/// The rules for two local-aware robots that give each guard a move (stay, half or other) and a new colour, with the
/// model in which they are to gather.
///
/// Start from [`RuleFamily::new`] and set the fields that differ. It displays as the model, in words.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct RuleFamily {
    /// Whose colours a guard holds: both, the other's or the robot's own.
    pub light: LightModel,
    /// How many colours there are, from 1 to [`RuleCode::MOST_COLOURS`].
    pub colours: usize,
    /// Whether a guard also tells if the two share a point.
    pub together: bool,
    /// The class of schedules.
    pub scheduler: Synchrony,
    /// Whether moves can be stopped.
    pub movement: Movement,
    /// Whether the robots may start in any colours. Otherwise both start in the first.
    pub any_colours: bool,
}

impl RuleFamily {
    /// The rules that read only colours, under SSYNC and non-rigid moves, from the first colour.
    pub fn new(light: LightModel, colours: usize) -> Self {
        Self {
            light,
            colours,
            together: false,
            scheduler: Synchrony::Ssync,
            movement: Movement::NonRigid,
            any_colours: false,
        }
    }

    /// The text of a rule table that does what `code` does, and assumes this model.
    pub fn table(&self, code: &RuleCode) -> String {
        table_text(code, self.scheduler, self.movement, self.any_colours)
    }

    pub(crate) fn check(&self) -> Result<()> {
        if self.light == LightModel::None {
            Err(Error::new("a rule without light has no colours to search").fix("use any other light, with 1 colour"))
        } else if !(1..=RuleCode::MOST_COLOURS).contains(&self.colours) {
            Err(Error::new(format!("cannot search rules with {} colours", self.colours))
                .fix(format!("use 1 to {}", RuleCode::MOST_COLOURS)))
        } else {
            Ok(())
        }
    }

    pub(super) fn guards(&self) -> Guards {
        Guards { light: self.light, colours: self.colours, together: self.together }
    }
}

impl fmt::Display for RuleFamily {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { light, colours, scheduler, movement, .. } = self;
        let plural = if *colours == 1 { "" } else { "s" };
        let together = if self.together { " and sight of a shared point" } else { "" };
        let start = if self.any_colours { "any colours" } else { "the first colour" };
        write!(f, "with {colours} colour{plural} of {light} light{together}, ")?;
        write!(f, "under {scheduler} and {movement} moves, from {start}")
    }
}
