//! Notices when a user's algorithm file is saved.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;
use std::time::{Duration, SystemTime};

const INTERVAL: Duration = Duration::from_millis(200);

/// Polling also sees editors that save by renaming, and files on network drives. It ends when this is dropped.
pub(super) struct FileWatch {
    pub(super) files: Vec<PathBuf>,
    changed: Arc<AtomicBool>,
}

impl FileWatch {
    /// `wake` is called after each change.
    pub(super) fn new(files: Vec<PathBuf>, wake: impl Fn() + Send + 'static) -> Self {
        let changed = Arc::new(AtomicBool::new(false));
        let (flag, watched) = (Arc::downgrade(&changed), files.clone());
        let stamps = move || watched.iter().map(|file| stamp(file)).collect::<Vec<_>>();
        let mut known = stamps();
        thread::spawn(move || {
            let mut last = known.clone();
            while let Some(flag) = flag.upgrade() {
                let now = stamps();
                // A file that is still changing is half written.
                if now == last && now != known {
                    known.clone_from(&now);
                    flag.store(true, Ordering::Relaxed);
                    wake();
                }
                last = now;
                thread::sleep(INTERVAL);
            }
        });
        Self { files, changed }
    }

    /// Whether a file has changed since this was last asked.
    pub(super) fn take_change(&self) -> bool {
        self.changed.swap(false, Ordering::Relaxed)
    }
}

fn stamp(file: &Path) -> Option<(SystemTime, u64)> {
    let metadata = file.metadata().ok()?;
    Some((metadata.modified().ok()?, metadata.len()))
}
