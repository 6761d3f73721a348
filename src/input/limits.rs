//! How many robots any reader takes.

use crate::Error;

/// The most robots that a run can have.
pub(crate) const MAX_ROBOTS: usize = 1_000_000;

/// The refusal of more than [`MAX_ROBOTS`].
pub(crate) fn too_many_robots() -> Error {
    Error::new("there are more robots than the limit of 1,000,000").fix("use fewer robots")
}

pub(crate) fn no_robots() -> Error {
    Error::new("there are no robots").fix("give at least one")
}
