//! Keeps a command from writing over a file that it reads, and from writing two outputs to one file.
//!
//! Every reader opens its file through [`open`](super::open), and every writer goes through this folder, so a command
//! or a flag needs to do nothing to be guarded. The window and the library are not guarded: they save over what they
//! opened, on purpose.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use super::is_device_or_pipe;
use crate::{Error, Result};

static USED: Mutex<Option<UsedFiles>> = Mutex::new(None);

/// What a command is about to do with a file.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum FileUse {
    Read,
    /// Sets it aside for one output, before the work begins.
    Reserve,
    /// Begins an output for it. One output may take several temporary files.
    Begin,
    /// Replaces it.
    Replace,
}

#[derive(Default)]
struct UsedFiles {
    uses: HashSet<(PathBuf, FileUse)>,
    /// The numbers of the files that were read, since one file may have several names.
    read: HashSet<(u64, u64)>,
    /// How many arguments name each file. That covers a file which only another program reads.
    arguments: HashMap<PathBuf, usize>,
}

/// Guards the files of a command whose arguments hold these paths, until [`stop_guarding`].
pub(crate) fn start_guarding<'a>(arguments: impl IntoIterator<Item = &'a PathBuf>) {
    let mut used = UsedFiles::default();
    for path in arguments {
        *used.arguments.entry(full_name(path)).or_default() += 1;
    }
    *USED.lock().unwrap_or_else(PoisonError::into_inner) = Some(used);
}

pub(crate) fn stop_guarding() {
    *USED.lock().unwrap_or_else(PoisonError::into_inner) = None;
}

/// Refuses a use of `path` that would lose an input or an output, and else remembers it.
pub(super) fn admit(path: &Path, wanted: FileUse) -> Result<()> {
    match &mut *USED.lock().unwrap_or_else(PoisonError::into_inner) {
        Some(used) if !is_device_or_pipe(path) => used.admit(path, wanted),
        _ => Ok(()),
    }
}

impl UsedFiles {
    fn admit(&mut self, path: &Path, wanted: FileUse) -> Result<()> {
        const INPUT: &str = "this file is an input of the command, and would be written over";
        const TWICE: &str = "two outputs of the command would be written to this file";
        const EITHER: &str = "the command names this file twice: it is also an input, or another output";
        let name = full_name(path);
        let number = file_number(path);
        let had = |earlier| self.uses.contains(&(name.clone(), earlier));
        let refusal = match wanted {
            FileUse::Read => (had(FileUse::Reserve) || had(FileUse::Begin)).then_some(INPUT),
            _ if had(FileUse::Read) || number.is_some_and(|number| self.read.contains(&number)) => Some(INPUT),
            _ if had(FileUse::Replace) || (wanted == FileUse::Reserve && had(FileUse::Reserve)) => Some(TWICE),
            _ => (self.arguments.get(&name) > Some(&1)).then_some(EITHER),
        };
        if let Some(refusal) = refusal {
            return Err(Error::new(refusal).in_file(path).fix("write to another file"));
        }
        if wanted == FileUse::Read {
            self.read.extend(number);
        }
        self.uses.insert((name, wanted));
        Ok(())
    }
}

/// The path without links or `..`, also of a file that is not there yet.
fn full_name(path: &Path) -> PathBuf {
    let in_its_folder = || Some(super::folder_of(path).canonicalize().ok()?.join(path.file_name()?));
    path.canonicalize().ok().or_else(in_its_folder).unwrap_or_else(|| path.to_owned())
}

/// The device and the inode of a file that has several names.
#[cfg(unix)]
fn file_number(path: &Path) -> Option<(u64, u64)> {
    use std::os::unix::fs::MetadataExt;
    path.metadata().ok().filter(|found| found.nlink() > 1).map(|found| (found.dev(), found.ino()))
}

#[cfg(not(unix))]
fn file_number(_: &Path) -> Option<(u64, u64)> {
    None
}

#[cfg(test)]
mod tests {
    use super::FileUse::{Begin, Read, Replace, Reserve};
    use super::*;

    #[test]
    fn a_file_is_read_or_written_once_in_whichever_order_that_is_asked() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("file");
        for (uses, is_allowed) in [
            (&[Read, Read][..], true),
            (&[Reserve, Begin, Begin, Replace], true),
            (&[Read, Reserve], false),
            (&[Read, Replace], false),
            (&[Reserve, Read], false),
            (&[Begin, Read], false),
            (&[Reserve, Reserve], false),
            (&[Begin, Begin, Replace, Replace], false),
            (&[Begin, Replace, Begin], false),
        ] {
            let mut used = UsedFiles::default();
            let (last, earlier) = uses.split_last().unwrap();
            earlier.iter().for_each(|&wanted| used.admit(&path, wanted).unwrap());
            assert_eq!(used.admit(&folder.path().join("./file"), *last).is_ok(), is_allowed);
        }
    }
}
