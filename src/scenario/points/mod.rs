//! Reads a list of points, however it was saved. Nothing is dropped or guessed in silence.

mod bracketed;
mod columns;
mod delimited;
mod names;
mod programs;
mod table;

use self::bracketed::BracketedRobots;
use self::table::PointTable;
use super::origin::Opened;
use crate::Result;
use crate::input::Brackets;

/// Reads a table, or the file of another program that lists its robots line by line.
pub(super) fn read_table(text: &str) -> Result<Opened> {
    let table = programs::jbotsim(text).or_else(|| programs::netlogo_world(text)).or_else(|| programs::tsplib(text));
    table.unwrap_or_else(|| delimited::read(text)).map(PointTable::into_opened)
}

/// Reads `text` if it holds robots in brackets, and is no scenario.
pub(super) fn try_read_brackets(text: &str) -> Option<Result<Opened>> {
    let table =
        programs::lcm_model(text).or_else(|| bracketed::try_read_named(text)).or_else(|| bracketed::try_read(text))?;
    Some(table.map(PointTable::into_opened))
}

/// Reads a text that can only be robots in brackets.
pub(super) fn read_brackets(text: &str) -> Result<Opened> {
    bracketed::read_values(BracketedRobots::at(Brackets::new(text, 1)), PointTable::default())
        .map(PointTable::into_opened)
}
