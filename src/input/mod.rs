//! Reads what users type and save: text in any encoding, TOML and JSON, spreadsheets' rows, and names.

mod document;
mod lenient;
mod names;
mod number;
mod outline;
mod rows;
mod text;

pub(crate) use document::{check_version, leniently, mended, parse, point_at, refuse_newer};
pub(crate) use names::{choose, same_name};
pub(crate) use number::{Notation, is_number};
pub(crate) use rows::{Row, Separator, rows};
pub(crate) use text::{Source, decode, excerpt, read_text};

use crate::Error;

/// The most robots that a run can have.
pub(crate) const MAX_ROBOTS: usize = 1_000_000;

/// The refusal of more than [`MAX_ROBOTS`].
pub(crate) fn too_many_robots() -> Error {
    Error::new("there are more robots than the limit of 1,000,000").fix("use fewer robots")
}
