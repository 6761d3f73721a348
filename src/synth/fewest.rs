//! The fewest colours with which two robots gather, in each model.

use std::fmt;

use serde::Serialize;

use super::{RuleFamily, SynthesisVerdict, Synthesiser};
use crate::Result;
use crate::algorithms::RuleCode;
use crate::model::{LightModel, Movement, Synchrony};

const SCHEDULERS: [Synchrony; 7] = [
    Synchrony::Fsync,
    Synchrony::Cent,
    Synchrony::Ssync,
    Synchrony::AsyncLcAtomic,
    Synchrony::AsyncCmAtomic,
    Synchrony::AsyncMoveAtomic,
    Synchrony::Async,
];
const LIGHTS: [LightModel; 3] = [LightModel::Full, LightModel::External, LightModel::Internal];
/// Guards for a shared point make a family so much larger that it is searched with at most this many colours.
const MOST_COLOURS_TOGETHER: usize = 5;

/// What was found for one model, with up to the family's number of colours.
#[derive(Debug, Serialize)]
pub(crate) struct FewestColours {
    pub(crate) family: RuleFamily,
    pub(crate) verdict: SynthesisVerdict,
    pub(crate) fewest_colours: Option<usize>,
    pub(crate) rules: Vec<RuleCode>,
    pub(crate) undecided: Vec<RuleCode>,
}

impl FewestColours {
    /// How many cells make a row: each light, and then each light with sight of a shared point.
    pub(crate) const IN_A_ROW: usize = 2 * LIGHTS.len();
    pub(crate) const CELLS: usize = SCHEDULERS.len() * 4 * Self::IN_A_ROW;
}

/// A row for each scheduler, movement and start. `on_cell` is called after each cell.
pub(crate) fn fewest_colours(most: usize, threads: usize, on_cell: impl Fn()) -> Result<Vec<FewestColours>> {
    let mut cells = Vec::new();
    for scheduler in SCHEDULERS {
        for (movement, any_colours) in
            [Movement::Rigid, Movement::NonRigid].map(|it| [(it, false), (it, true)]).concat()
        {
            for (together, light) in [false, true].map(|together| LIGHTS.map(|light| (together, light))).concat() {
                let colours = if together { most.min(MOST_COLOURS_TOGETHER) } else { most };
                let family = RuleFamily { light, colours, together, scheduler, movement, any_colours };
                let found = Synthesiser::new(family).with_threads(threads).run()?;
                let narrowed = |code: RuleCode| code.with_colours(found.fewest_colours.unwrap_or(colours));
                let rules = found.rules.into_iter().map(narrowed).collect();
                let (verdict, fewest_colours) = (found.verdict, found.fewest_colours);
                cells.push(FewestColours { family, verdict, fewest_colours, rules, undecided: found.undecided });
                on_cell();
            }
        }
    }
    Ok(cells)
}

/// The number, or that it is above the family's, and a question mark if a rule with fewer may be undecided.
impl fmt::Display for FewestColours {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.fewest_colours {
            Some(colours) => write!(f, "{colours}")?,
            None => write!(f, "> {}", self.family.colours)?,
        }
        f.write_str(if self.undecided.is_empty() { "" } else { "?" })
    }
}
