//! The paper's phases, repaired, for a script to build on.

use rhai::{Array, Dynamic, Engine};

use super::snapshot::{Seen, with};
use super::{Answer, throw};
use crate::algorithms::paper::{external_2, external_3, full_light, internal_2, round_robin_internal};
use crate::algorithms::plane::{DONE, algorithm_6, alone, elect_lds, elect_lds_cent};
use crate::algorithms::rule::Row;
use crate::model::{Decision, Snapshot, Variant::Repaired};
use crate::{Error, input};

struct Phase {
    name: &'static str,
    on_line: bool,
    rows: &'static [Row],
    compute: fn(&Snapshot) -> Decision,
}

const fn plane(name: &'static str, rows: &'static [Row], compute: fn(&Snapshot) -> Decision) -> Phase {
    Phase { name, on_line: false, rows, compute }
}

const fn line(name: &'static str, rows: &'static [Row], compute: fn(&Snapshot) -> Decision) -> Phase {
    Phase { name, on_line: true, rows, compute }
}

const PHASES: [Phase; 8] = [
    plane("elect-lds", elect_lds::ROWS, elect_lds::in_plane),
    plane("elect-lds-cent", elect_lds_cent::rows(Repaired), |seen| elect_lds_cent::in_plane(seen, Repaired)),
    plane("algorithm-6", algorithm_6::ROWS, |seen| algorithm_6::in_plane(seen, Repaired)),
    line("algorithm-1", full_light::ROWS, |seen| full_light::on_line(seen, Repaired)),
    line("algorithm-2", external_3::ROWS, external_3::on_line),
    line("algorithm-3", external_2::ROWS, |seen| external_2::on_line(seen, Repaired)),
    line("algorithms-4-5", internal_2::ROWS, |seen| internal_2::on_line(seen, Repaired)),
    line("algorithm-8", round_robin_internal::ROWS, round_robin_internal::on_line),
];

pub(super) fn register(engine: &mut Engine) {
    engine.register_fn("phase", |_: Seen, name: &str| {
        let phase = find(name)?;
        with(|seen| match phase.on_line {
            true if !seen.is_flat() => Err(throw(
                Error::new(format!("`{name}` is a rule for robots on one line")).fix("call it only if `seen.is_flat`"),
            )),
            true => Ok((phase.compute)(seen)),
            false => Ok(alone(seen, phase.compute)),
        })
    });
    engine.register_fn("branches_of", |name: &str| -> Answer<Array> {
        let phase = find(name)?;
        let rows = phase.rows.iter().chain(if phase.on_line { &[] } else { DONE }).filter(|row| row.is_in(Repaired));
        Ok(rows.map(|row| Dynamic::from_array(vec![row.label.into(), row.explanation.into()])).collect())
    });
}

fn find(name: &str) -> Answer<&'static Phase> {
    input::choose("phase", name, &PHASES.map(|phase| phase.name)).map(|index| &PHASES[index]).map_err(throw)
}
