//! What every format's encoder does, and the file that it writes into.

use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::{Result, files};

/// Takes frames one at a time. No call waits for more than a moment. Once it is dropped, nothing more is written.
pub(crate) trait Encoder: Send {
    /// Whether it can take another frame now.
    fn has_room(&mut self) -> Result<bool> {
        Ok(true)
    }

    /// Adds a frame of opaque RGBA.
    fn push(&mut self, picture: Vec<u8>) -> Result<()>;

    /// Ends the video. Ask again until it returns that the file is whole.
    fn close(&mut self) -> Result<bool>;
}

/// A temporary file, which either takes the place of its destination or is deleted when dropped.
pub(crate) struct PendingFile {
    temporary: NamedTempFile,
    destination: PathBuf,
}

impl PendingFile {
    pub(crate) fn new(destination: &Path) -> Result<Self> {
        let temporary = if files::is_device_or_pipe(destination) {
            NamedTempFile::new().map_err(|error| files::write_error(&std::env::temp_dir(), &error))?
        } else {
            files::temporary_beside(destination)?
        };
        Ok(Self { temporary, destination: destination.to_owned() })
    }

    pub(crate) fn destination(&self) -> &Path {
        &self.destination
    }

    pub(super) fn temporary(&self) -> &Path {
        self.temporary.path()
    }

    pub(super) fn open(&self) -> Result<File> {
        self.temporary.reopen().map_err(|error| files::write_error(&self.destination, &error))
    }

    pub(crate) fn persist(self) -> Result<()> {
        if !files::is_device_or_pipe(&self.destination) {
            return files::persist(self.temporary, &self.destination);
        }
        let mut whole = self.open()?;
        files::write_atomically(&self.destination, |out| {
            io::copy(&mut whole, out).map(drop).map_err(|error| files::write_error(&self.destination, &error))
        })
    }
}
