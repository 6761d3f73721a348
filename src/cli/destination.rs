//! Checks a file that is to be written, so that long work does not end in the news that it has nowhere to go.

use std::path::Path;

use crate::{Result, Scenario, files};

/// Refuses a `path` that cannot be replaced, or that is an input or another output of the command.
pub(super) fn check(path: &Path) -> Result<()> {
    files::reserve(path)?;
    if files::is_device_or_pipe(path) { Ok(()) } else { files::temporary_beside(path).map(drop) }
}

/// The same for a scenario, whose format follows from its extension.
pub(super) fn check_scenario(path: &Path) -> Result<()> {
    Scenario::encoder(path).and_then(|_| check(path))
}
