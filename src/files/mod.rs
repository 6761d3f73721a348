//! Paths, and writing through a temporary file and a rename, so that a failure leaves the old file whole.
//!
//! In a browser the same functions read what the user has picked or dropped, and write downloads.

mod guard;
#[cfg(not(target_family = "wasm"))]
pub(crate) mod interrupt;
mod kept;
#[cfg(target_family = "wasm")]
mod local_storage;
mod lock;
#[cfg(target_family = "wasm")]
mod page;
#[cfg(not(target_family = "wasm"))]
pub(crate) mod signals;

use std::fs::File;
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use guard::{FileUse, admit};
pub(crate) use guard::{start_guarding, stop_guarding};
pub(crate) use kept::KeptFile;
pub(crate) use lock::LockedFile;
#[cfg(target_family = "wasm")]
pub(crate) use page::{OpenedFile, hold};
#[cfg(not(target_family = "wasm"))]
pub(crate) use std::fs::File as OpenedFile;

use crate::{Error, Result};

/// Whether this is the program of a web page, which has no disk, threads or other processes.
pub(crate) const IN_BROWSER: bool = cfg!(target_family = "wasm");

/// The extension in lower case, or nothing.
pub(crate) fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// Whether `path` is one word that names no file, and so may name something built in.
pub(crate) fn is_bare_name(path: &Path) -> bool {
    let names_a_file = is_file(path) || is_device_or_pipe(path);
    path.extension().is_none() && path.components().count() == 1 && !names_a_file
}

pub(crate) fn is_file(path: &Path) -> bool {
    if IN_BROWSER { OpenedFile::open(path).is_ok() } else { path.is_file() }
}

/// Whether `path` is there, and is neither a file nor a folder.
pub(crate) fn is_device_or_pipe(path: &Path) -> bool {
    path.metadata().is_ok_and(|found| !found.is_file() && !found.is_dir())
}

/// Opens a user's file for reading. From then on the command cannot write over it.
pub(crate) fn open(path: &Path) -> Result<OpenedFile> {
    let file = OpenedFile::open(path).map_err(unreadable)?;
    admit(path, FileUse::Read).map(|()| file)
}

/// Why a file could not be read, with the remedy.
pub(crate) fn unreadable(error: io::Error) -> Error {
    let fix = match error.kind() {
        ErrorKind::NotFound => "check the path",
        ErrorKind::IsADirectory => "name a file, not a folder",
        _ => "check that you may read it",
    };
    Error::new(format!("cannot read the file: {error}")).of_kind(crate::ErrorKind::Io).fix(fix)
}

/// Sets `path` aside for one output of the command, so that a clash with another use shows before any work.
pub(crate) fn reserve(path: &Path) -> Result<()> {
    admit(path, FileUse::Reserve)
}

/// Deletes an old output, if it is there.
pub(crate) fn remove(path: &Path) -> Result<()> {
    admit(path, FileUse::Begin)?;
    if path.is_file() { std::fs::remove_file(path).map_err(|error| write_error(path, &error)) } else { Ok(()) }
}

/// Hands what `write` writes to the user as a download.
#[cfg(target_family = "wasm")]
pub(crate) fn write_atomically<T>(path: &Path, write: impl FnOnce(&mut dyn Write) -> Result<T>) -> Result<T> {
    let mut bytes = Vec::new();
    let value = write(&mut bytes)?;
    page::write(path, &bytes).map(|()| value).map_err(|error| write_error(path, &error))
}

/// Replaces `path` with what `write` writes, or leaves it as it was.
#[cfg(not(target_family = "wasm"))]
pub(crate) fn write_atomically<T>(path: &Path, write: impl FnOnce(&mut dyn Write) -> Result<T>) -> Result<T> {
    let failed = |error: io::Error| write_error(path, &error);
    // A rename would replace a device or a pipe instead of writing to it.
    if is_device_or_pipe(path) {
        let mut out = BufWriter::new(File::create(path).map_err(failed)?);
        let value = write(&mut out)?;
        return out.flush().map(|()| value).map_err(failed);
    }
    let mut out = BufWriter::new(temporary_beside(path)?);
    let value = write(&mut out)?;
    persist(out.into_inner().map_err(|error| failed(error.into_error()))?, path)?;
    Ok(value)
}

/// Replaces `path` with `bytes`, or leaves it as it was.
pub(crate) fn write_bytes(path: &Path, bytes: &[u8]) -> Result<()> {
    write_atomically(path, |out| out.write_all(bytes).map_err(|error| write_error(path, &error)))
}

/// A file in the folder of `path` that is deleted when dropped, unless given to [`persist`].
pub(crate) fn temporary_beside(path: &Path) -> Result<NamedTempFile> {
    if IN_BROWSER {
        let error = Error::new("this kind of file cannot be made in a browser").of_kind(crate::ErrorKind::Requirement);
        return Err(error.in_file(path).fix("save the scenario, and use the installed program"));
    }
    if path.is_dir() {
        return Err(write_error(path, &ErrorKind::IsADirectory.into()));
    }
    admit(path, FileUse::Begin)?;
    // Opened as any new file is, since tempfile's own mode would hide the result from other users.
    tempfile::Builder::new()
        .prefix(".gatherlight-")
        .suffix(".part")
        .make_in(folder_of(&target(path)), |name| File::create_new(name))
        .map_err(|error| write_error(path, &error))
}

/// Gives a finished temporary file the name `path`.
pub(crate) fn persist(file: NamedTempFile, path: &Path) -> Result<()> {
    admit(path, FileUse::Replace)?;
    file.as_file().sync_all().map_err(|error| write_error(path, &error))?;
    if let Ok(old) = path.metadata() {
        // Some file systems have no permissions to set.
        let _ = file.as_file().set_permissions(old.permissions());
    }
    file.persist(target(path)).map(drop).map_err(|error| write_error(path, &error.error))
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// The file that `path` leads to. A rename onto a link would replace the link.
fn target(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}

/// Why `path` could not be written, with the remedy.
pub(crate) fn write_error(path: &Path, error: &io::Error) -> Error {
    let fix = match error.kind() {
        ErrorKind::NotFound => "create its folder first, or choose another path",
        ErrorKind::IsADirectory => "name a file, not a folder",
        ErrorKind::StorageFull | ErrorKind::QuotaExceeded => "free some disk space, or write to another disk",
        ErrorKind::BrokenPipe => "what reads this pipe stopped early; write to a file to keep it all",
        _ => "choose a path that you may write to",
    };
    Error::new(format!("cannot write the file: {error}")).of_kind(crate::ErrorKind::Io).in_file(path).fix(fix)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_failed_write_leaves_the_old_file_and_no_litter() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("kept.txt");
        write_bytes(&path, b"old").unwrap();
        let failed: Result<()> = write_atomically(&path, |out| {
            out.write_all(b"new").unwrap();
            Err(Error::new("interrupted"))
        });
        assert!(failed.is_err());
        assert_eq!(std::fs::read(&path).unwrap(), b"old");
        assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 1);
    }

    #[cfg(unix)]
    #[test]
    fn a_link_stays_a_link_and_a_private_file_private() {
        use std::os::unix::fs::{PermissionsExt, symlink};

        let folder = tempfile::tempdir().unwrap();
        let [file, link] = ["file", "link"].map(|name| folder.path().join(name));
        write_bytes(&file, b"old").unwrap();
        std::fs::set_permissions(&file, PermissionsExt::from_mode(0o600)).unwrap();
        symlink(&file, &link).unwrap();
        write_bytes(&link, b"new").unwrap();
        assert!(link.is_symlink());
        assert_eq!(std::fs::read(&file).unwrap(), b"new");
        assert_eq!(file.metadata().unwrap().permissions().mode() & 0o777, 0o600);
    }
}
