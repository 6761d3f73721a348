//! A file that one process writes bit by bit, while others may read it and none may write to it.

use std::fs::{File, OpenOptions, TryLockError};
use std::io::{self, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use super::guard::{FileUse, admit};
use super::{is_device_or_pipe, persist, write_error};
use crate::{Error, Result};

/// On an SMB share a lock shuts out even this process's other descriptors, so all reading and writing is through one.
pub(crate) struct LockedFile {
    file: File,
    path: PathBuf,
}

impl LockedFile {
    /// Opens or creates `path`, and leaves what it holds. A pipe or a terminal is not locked.
    pub(crate) fn open(path: &Path) -> Result<Self> {
        admit(path, FileUse::Begin)?;
        let file = if is_device_or_pipe(path) {
            File::options().append(true).open(path).map_err(|error| write_error(path, &error))?
        } else {
            open_alone(path)?
        };
        Ok(Self { file, path: path.to_owned() })
    }

    pub(crate) fn path(&self) -> &Path {
        &self.path
    }

    pub(crate) fn as_file(&self) -> &File {
        &self.file
    }

    /// Empties a file that was just opened.
    pub(crate) fn clear(&mut self) -> Result<()> {
        self.file.set_len(0).map_err(|error| write_error(&self.path, &error))
    }

    /// Adds `bytes` in one write, so that they survive a kill right after.
    pub(crate) fn append(&mut self, bytes: &[u8]) -> Result<()> {
        self.file.write_all(bytes).map_err(|error| write_error(&self.path, &error))
    }

    /// Puts `copy` in this file's place, and goes on at its end.
    pub(crate) fn replace_with(self, copy: NamedTempFile) -> Result<Self> {
        let path = self.path.clone();
        let failed = |error: io::Error| write_error(&path, &error);
        let mut file = if cfg!(windows) {
            // Windows replaces no file that is open. If another sweep comes in between, one of the two is refused.
            drop(self);
            persist(copy, &path)?;
            open_alone(&path)?
        } else {
            let file = copy.as_file().try_clone().map_err(failed)?;
            lock(&file, &path)?;
            persist(copy, &path)?;
            file
        };
        file.seek(SeekFrom::End(0)).map_err(failed)?;
        Ok(Self { file, path })
    }
}

impl Drop for LockedFile {
    fn drop(&mut self) {
        // Closing is not enough: a process that another thread is just starting shares the lock for a moment.
        let _ = self.file.unlock();
    }
}

fn open_alone(path: &Path) -> Result<File> {
    const SHARING_VIOLATION: i32 = 32;
    let mut options = OpenOptions::new();
    options.read(true).write(true).create(true).truncate(false);
    #[cfg(windows)]
    {
        const SHARE_READ: u32 = 1;
        std::os::windows::fs::OpenOptionsExt::share_mode(&mut options, SHARE_READ);
    }
    let file = options.open(path).map_err(|error| match error.raw_os_error() {
        Some(SHARING_VIOLATION) if cfg!(windows) => taken(path),
        _ => write_error(path, &error),
    })?;
    lock(&file, path)?;
    if cfg!(windows) {
        // There this kind of lock shuts readers out too, and the share mode already shuts out every writer.
        let _ = file.unlock();
    }
    Ok(file)
}

fn lock(file: &File, path: &Path) -> Result<()> {
    match file.try_lock() {
        Err(TryLockError::WouldBlock) => Err(taken(path)),
        // Some cluster file systems have no locks, and must still be usable.
        Ok(()) | Err(TryLockError::Error(_)) => Ok(()),
    }
}

fn taken(path: &Path) -> Error {
    let error = Error::new("another sweep is writing to it, or another program holds it").in_file(path);
    error.fix("let that one finish, or stop it first")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_locked_file_can_be_read_but_not_locked_again_even_after_it_was_replaced() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("results.csv");
        let first = LockedFile::open(&path).unwrap();
        assert_eq!(LockedFile::open(&path).err(), Some(taken(&path)));
        let mut copy = crate::files::temporary_beside(&path).unwrap();
        copy.write_all(b"kept, ").unwrap();
        let mut first = first.replace_with(copy).unwrap();
        first.append(b"added").unwrap();
        assert_eq!(LockedFile::open(&path).err(), Some(taken(&path)));
        assert_eq!(std::fs::read(&path).unwrap(), b"kept, added");
        drop(first);
        assert!(LockedFile::open(&path).is_ok());
    }
}
