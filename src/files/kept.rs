//! What the window keeps between starts: files in the user's data folder, or entries of the browser's local storage.

use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use super::write_error;
use crate::{Error, Result};

/// A small text that outlives the program, such as the player's stars.
#[derive(Clone, Debug)]
pub(crate) struct KeptFile(PathBuf);

impl KeptFile {
    /// The user's own, such as `progress.toml`.
    #[cfg(feature = "gui")]
    pub(crate) fn named(name: &str) -> Self {
        Self::at(place::folder().join(name))
    }

    pub(crate) fn at(path: impl Into<PathBuf>) -> Self {
        Self(path.into())
    }

    /// For messages, and for naming another beside it. In a browser nothing else can open it.
    pub(crate) fn path(&self) -> &Path {
        &self.0
    }

    pub(crate) fn exists(&self) -> bool {
        !matches!(self.read(), Ok(None))
    }

    /// Its bytes, or `None` if it was never written.
    pub(crate) fn read(&self) -> Result<Option<Vec<u8>>> {
        match place::read(&self.0) {
            Ok(bytes) => Ok(Some(bytes)),
            Err(error) if is_absent(&error) => Ok(None),
            Err(error) => Err(Error::new(format!("cannot read the file: {error}"))
                .of_kind(crate::ErrorKind::Io)
                .in_file(&self.0)
                .fix("check that you may read it")),
        }
    }

    /// Replaces it with `text`, or leaves it as it was.
    pub(crate) fn write(&self, text: &str) -> Result<()> {
        place::write(&self.0, text)
    }

    pub(crate) fn rename_to(&self, other: &Self) -> Result<()> {
        place::rename(&self.0, &other.0).map_err(|error| write_error(&other.0, &error))
    }

    /// It is no error if there is none.
    pub(crate) fn remove(&self) -> Result<()> {
        match place::remove_file(&self.0) {
            Err(error) if !is_absent(&error) => Err(write_error(&self.0, &error)),
            _ => Ok(()),
        }
    }
}

fn is_absent(error: &io::Error) -> bool {
    matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory)
}

#[cfg(target_family = "wasm")]
use super::local_storage as place;

#[cfg(not(target_family = "wasm"))]
mod place {
    pub(super) use std::fs::{read, remove_file, rename};
    use std::path::Path;

    use crate::files::{write_bytes, write_error};

    #[cfg(feature = "gui")]
    pub(super) fn folder() -> std::path::PathBuf {
        let folders = directories::ProjectDirs::from("", "", "gatherlight");
        folders.map_or(".".into(), |folders| folders.data_dir().to_owned())
    }

    pub(super) fn write(path: &Path, text: &str) -> crate::Result<()> {
        path.parent().map_or(Ok(()), std::fs::create_dir_all).map_err(|error| write_error(path, &error))?;
        write_bytes(path, text.as_bytes())
    }
}

#[test]
fn a_kept_file_is_written_renamed_and_removed() {
    let folder = tempfile::tempdir().unwrap();
    let [one, other] = ["one", "other"].map(|name| KeptFile::at(folder.path().join("not yet there").join(name)));
    assert_eq!(one.read(), Ok(None));
    one.write("seen").unwrap();
    one.rename_to(&other).unwrap();
    assert!(!one.exists());
    assert_eq!(other.read(), Ok(Some(b"seen".to_vec())));
    other.remove().unwrap();
    assert!(!other.exists());
    assert_eq!(other.remove(), Ok(()));
}
