//! Kept files in a browser. Each is an entry of its local storage, whose key is the path.

use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use web_sys::Storage;

use crate::{Error, Result};

/// Other sites of the same host share the storage.
pub(super) fn folder() -> PathBuf {
    "gatherlight".into()
}

/// Where storage is switched off nothing was kept, and only writing is an error.
pub(super) fn read(path: &Path) -> io::Result<Vec<u8>> {
    let text = storage().and_then(|storage| storage.get_item(&path.to_string_lossy()).ok()?);
    text.map(String::into_bytes).ok_or_else(|| ErrorKind::NotFound.into())
}

pub(super) fn write(path: &Path, text: &str) -> Result<()> {
    set(path, text).map_err(|error| {
        Error::new(error.to_string()).of_kind(crate::ErrorKind::Io).fix("let this site keep data in your browser")
    })
}

pub(super) fn rename(from: &Path, to: &Path) -> io::Result<()> {
    set(to, &String::from_utf8_lossy(&read(from)?))?;
    remove_file(from)
}

pub(super) fn remove_file(path: &Path) -> io::Result<()> {
    storage().map_or(Ok(()), |storage| storage.remove_item(&path.to_string_lossy())).map_err(|_| refused())
}

fn set(path: &Path, text: &str) -> io::Result<()> {
    storage().and_then(|storage| storage.set_item(&path.to_string_lossy(), text).ok()).ok_or_else(refused)
}

fn storage() -> Option<Storage> {
    web_sys::window()?.local_storage().ok()?
}

fn refused() -> io::Error {
    io::Error::other("the browser's storage is full or switched off")
}
