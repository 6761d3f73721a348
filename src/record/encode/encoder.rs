//! What every format's encoder does, and the file that it writes into.

use std::io::{self, Write};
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
    fn push(&mut self, picture: Vec<u8>, file: &mut PendingFile) -> Result<()>;

    /// Ends the video. Ask again until it returns that the file is whole.
    fn close(&mut self, file: &mut PendingFile) -> Result<bool>;
}

/// A file in the making, which either takes the place of its destination or leaves nothing when dropped.
pub(crate) struct PendingFile {
    /// Without one, the bytes are kept in `memory`.
    temporary: Option<NamedTempFile>,
    memory: Vec<u8>,
    destination: PathBuf,
}

impl PendingFile {
    pub(crate) fn on_disk(destination: &Path) -> Result<Self> {
        let temporary = if files::is_device_or_pipe(destination) {
            NamedTempFile::new().map_err(|error| files::write_error(&std::env::temp_dir(), &error))?
        } else {
            files::temporary_beside(destination)?
        };
        Ok(Self { temporary: Some(temporary), memory: Vec::new(), destination: destination.to_owned() })
    }

    /// For what is small, and for a browser, where it ends as a download.
    pub(crate) fn in_memory(destination: &Path) -> Result<Self> {
        if !files::IN_BROWSER {
            // A bad path must show before the work, not after it.
            Self::on_disk(destination)?;
        }
        Ok(Self { temporary: None, memory: Vec::new(), destination: destination.to_owned() })
    }

    pub(crate) fn destination(&self) -> &Path {
        &self.destination
    }

    /// Where another program can write it.
    pub(super) fn temporary(&self) -> Option<&Path> {
        self.temporary.as_ref().map(NamedTempFile::path)
    }

    pub(crate) fn write(&mut self, bytes: &[u8]) -> Result<()> {
        let written = match &mut self.temporary {
            Some(temporary) => temporary.as_file_mut().write_all(bytes),
            None => self.memory.write_all(bytes),
        };
        written.map_err(|error| files::write_error(&self.destination, &error))
    }

    pub(crate) fn persist(mut self) -> Result<()> {
        let failed = |error| files::write_error(&self.destination, &error);
        match self.temporary.take() {
            None => files::write_bytes(&self.destination, &self.memory),
            Some(temporary) if files::is_device_or_pipe(&self.destination) => {
                let mut whole = temporary.reopen().map_err(failed)?;
                files::write_atomically(&self.destination, |out| io::copy(&mut whole, out).map(drop).map_err(failed))
            }
            Some(temporary) => files::persist(temporary, &self.destination),
        }
    }
}

impl Drop for PendingFile {
    fn drop(&mut self) {
        // This closes it before it is deleted, which Windows needs.
        drop(self.temporary.take().map(NamedTempFile::into_temp_path));
    }
}
