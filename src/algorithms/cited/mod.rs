//! The algorithms that the paper cites but does not print.

mod multiplicity_async;
mod multiplicity_odd;
mod rendezvous_external;
mod rendezvous_internal;
pub(super) mod simulation;

use std::path::Path;

use bevy::app::App;

use super::rule::describe;
use super::table::Table;
use crate::model::{About, AddAlgorithm, Model, Precondition, Provenance};

/// The rules of the SPIN model of Défago, Heriban, Tixeuil and Wada that have lights.
const TABLES: [&str; 7] = [
    include_str!("../../../assets/rules/rendezvous-full-2.toml"),
    include_str!("../../../assets/rules/rendezvous-external-3.toml"),
    include_str!("../../../assets/rules/viglietta-2.toml"),
    include_str!("../../../assets/rules/viglietta-3.toml"),
    include_str!("../../../assets/rules/okumura-3.toml"),
    include_str!("../../../assets/rules/okumura-4.toml"),
    include_str!("../../../assets/rules/okumura-5.toml"),
];

pub(super) fn plugin(app: &mut App) {
    app.add_plugins((
        simulation::plugin,
        multiplicity_odd::plugin,
        multiplicity_async::plugin,
        rendezvous_external::plugin,
        rendezvous_internal::plugin,
        tables,
    ));
}

fn tables(app: &mut App) {
    for text in TABLES {
        app.add_algorithm(Table::read(Path::new(""), text).expect("the built-in rule tables are valid"));
    }
}

/// The description of a two-robot rule from "Rendezvous with Constant Memory".
fn rendezvous(name: &str, colours: &[&str], model: Model) -> About {
    About {
        source:
            "After Flocchini, Santoro, Viglietta and Yamashita, \"Rendezvous with Constant Memory\" (arXiv:1306.1956)"
                .into(),
        provenance: Provenance::Reconstruction,
        preconditions: vec![Precondition::Exactly(2), Precondition::InitialColour],
        ..describe(name, colours, model)
    }
}
