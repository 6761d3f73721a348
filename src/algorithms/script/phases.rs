//! The paper's phases, repaired, for a script to build on.

use rhai::{Array, Dynamic, Engine};

use super::snapshot::{Seen, with};
use super::{Answer, throw};
use crate::algorithms::Phase;

pub(super) fn register(engine: &mut Engine) {
    engine.register_fn("phase", |_: Seen, name: &str| {
        let phase: Phase = name.parse().map_err(throw)?;
        with(|seen| phase.refusal(seen).map_or_else(|| Ok(seen.phase(phase)), |error| Err(throw(error))))
    });
    engine.register_fn("branches_of", |name: &str| -> Answer<Array> {
        let branches = name.parse::<Phase>().map_err(throw)?.all_branches();
        Ok(branches
            .into_iter()
            .map(|row| Dynamic::from_array(vec![row.label.into(), row.explanation.into()]))
            .collect())
    });
}
