//! Reads a user's algorithm again whenever its file is saved.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, SystemTime};

use bevy::prelude::*;
use bevy::tasks::futures_lite::future::yield_now;
use bevy::tasks::{IoTaskPool, Task};
use bevy_egui::egui::Context;

use super::document::Document;
use super::job::HAS_THREADS;
use super::loading::Loading;
use super::shell::{Gui, ViewerSystems};

const INTERVAL: Duration = Duration::from_millis(200);

pub(super) fn plugin(app: &mut App) {
    if HAS_THREADS {
        app.add_systems(Update, watch_algorithms.in_set(ViewerSystems::Act));
    }
}

/// Polling also sees editors that save by renaming, and files on network drives. It ends when this is dropped.
struct FileWatch {
    files: Vec<PathBuf>,
    changed: Arc<AtomicBool>,
    _task: Task<()>,
}

impl FileWatch {
    /// It is a task, not a system, so that the window can sleep. Each change wakes `gui`.
    fn new(files: Vec<PathBuf>, gui: Context) -> Self {
        let changed = Arc::new(AtomicBool::new(false));
        let (flag, watched) = (Arc::clone(&changed), files.clone());
        let stamps = move || watched.iter().map(|file| stamp(file)).collect::<Vec<_>>();
        let mut known = stamps();
        let task = IoTaskPool::get().spawn(async move {
            let mut last = known.clone();
            loop {
                let now = stamps();
                // A file that is still changing is half written.
                if now == last && now != known {
                    known.clone_from(&now);
                    flag.store(true, Ordering::Relaxed);
                    gui.request_repaint();
                }
                last = now;
                // Bevy's pools have no timer.
                bevy::platform::thread::sleep(INTERVAL);
                yield_now().await;
            }
        });
        Self { files, changed, _task: task }
    }
}

fn stamp(file: &Path) -> Option<(SystemTime, u64)> {
    let metadata = file.metadata().ok()?;
    Some((metadata.modified().ok()?, metadata.len()))
}

fn watch_algorithms(
    mut document: ResMut<Document>,
    gui: Res<Gui>,
    mut loading: ResMut<Loading>,
    mut watch: Local<Option<FileWatch>>,
) {
    let scenario = document.scenario();
    let compared = scenario.video.algorithms.iter().map(PathBuf::from).filter(|name| name.extension().is_some());
    let files: Vec<PathBuf> = scenario.algorithm_file().map(Into::into).into_iter().chain(compared).collect();
    watch.take_if(|watch| watch.files != files);
    if files.is_empty() {
        return;
    }
    if watch.get_or_insert_with(|| FileWatch::new(files, gui.0.clone())).changed.swap(false, Ordering::Relaxed) {
        document.stale = true;
        loading.on_success = Some("The algorithm's file changed, and was read again.");
    }
}
