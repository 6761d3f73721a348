//! Tests of reading, resolving and the gallery.

mod defaults;
mod fuzz;
mod gallery;
mod points;
mod reading;
mod refusals;

use std::sync::LazyLock;

use super::{Scenario, read};
use crate::Result;
use crate::engine::{Catalogue, Run, Setup};

static CATALOGUE: LazyLock<Catalogue> = LazyLock::new(Catalogue::default);

/// As if from a file of this name.
fn open(name: &str, text: &str) -> Result<Scenario> {
    let opened = read::read(text.to_owned(), &crate::files::extension(name.as_ref()));
    Ok(opened.map_err(|error| error.in_file(name))?.named(name.as_ref()))
}

fn resolve(toml: &str) -> Result<Setup> {
    open("s.toml", toml)?.resolve(&CATALOGUE)
}

fn finished(scenario: &Scenario) -> Run {
    let mut run = Run::new(&scenario.resolve(&CATALOGUE).unwrap());
    run.finish().unwrap();
    run
}
