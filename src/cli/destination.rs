//! Checks a file that is to be written, so that long work does not end in the news that it has nowhere to go.

use std::path::Path;

use crate::{Error, Result, Scenario, files};

/// Refuses a `path` that is one of the command's `inputs`.
pub(super) fn refuse_input<'a>(path: &Path, inputs: impl IntoIterator<Item = &'a Path>) -> Result<()> {
    if path.canonicalize().is_ok_and(|path| inputs.into_iter().flat_map(Path::canonicalize).any(|input| input == path))
    {
        return Err(Error::new("this file is an input of the command").in_file(path).fix("write to another file"));
    }
    Ok(())
}

/// Refuses also a `path` that cannot be replaced.
pub(super) fn check<'a>(path: &Path, inputs: impl IntoIterator<Item = &'a Path>) -> Result<()> {
    refuse_input(path, inputs)?;
    if files::is_device_or_pipe(path) { Ok(()) } else { files::temporary_beside(path).map(drop) }
}

/// The same for a scenario, whose format follows from its extension.
pub(super) fn check_scenario<'a>(path: &Path, inputs: impl IntoIterator<Item = &'a Path>) -> Result<()> {
    Scenario::encoder(path).and_then(|_| check(path, inputs))
}
