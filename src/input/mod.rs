//! Reads what users type and save: text in any encoding, TOML and JSON, spreadsheets' rows, and names.

mod brackets;
mod code_page;
mod document;
#[cfg(test)]
mod fuzz;
mod lenient;
mod limits;
mod many;
mod names;
mod number;
mod outline;
mod pieces;
mod rows;
mod text;
mod tokens;

pub(crate) use brackets::{Brackets, Entry, Opening, Term};
pub(crate) use document::{Document, refuse_newer};
#[cfg(test)]
pub(crate) use fuzz::Fuzzer;
pub(crate) use lenient::leniently;
pub(crate) use limits::{MAX_ROBOTS, no_robots, too_many_robots};
pub(crate) use many::Many;
pub(crate) use names::{choose, same_name};
pub(crate) use number::{Notation, is_number};
pub(crate) use rows::{Row, Separator, rows};
pub(crate) use text::{Source, decode, excerpt, read_text};
