//! What a level of the second campaign asks for.

use serde::Deserialize;

use super::{Defeat, Design, DesignSetting, Judgement, RuleRow};
use crate::engine::Catalogue;
use crate::{Error, Result, Work};

#[derive(Debug, Deserialize)]
pub(crate) struct DesignTask {
    pub(crate) setting: DesignSetting,
    /// Par for the colours. The level's own par counts rows.
    pub(crate) colours: usize,
    /// A rule that makes par. There is none if no rule can win.
    #[serde(default)]
    pub(crate) solution: Vec<RuleRow>,
}

impl DesignTask {
    pub(crate) fn solution(&self) -> Option<Design> {
        (!self.solution.is_empty()).then(|| Design { rows: self.solution.clone(), setting: self.setting })
    }

    /// Every rule that can be built, each with its defeat. This needs a setting in which a row can ask nothing.
    pub(crate) fn defeat_every_rule(&self, catalogue: &Catalogue) -> Result<Vec<(Design, Defeat)>> {
        let setting = self.setting;
        if !(setting.colours().is_empty() && setting.topics(&[]).is_empty()) {
            return Err(Error::new("there are too many rules to try them all"));
        }
        let defeat = |destination| {
            let design = Design { rows: vec![RuleRow { destination, ..RuleRow::default() }], setting };
            match design.attack(catalogue)?.finish()? {
                Judgement::Defeated(defeat) => Ok((design, *defeat)),
                _ => Err(Error::new(format!("the verifier finds no defeat of `{}`", design.rows[0]))),
            }
        };
        setting.destinations(&[]).into_iter().map(defeat).collect()
    }
}
