//! Has `gatherlight record` make a video in a process of its own, so that the window stays live.

use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::Arc;
use std::sync::atomic::{AtomicU8, Ordering};
use std::time::Duration;

use bevy_egui::egui::{ProgressBar, Ui};
use tempfile::TempDir;

use crate::scenario::Scenario;
use crate::viewer::Viewer;
use crate::viewer::job::Job;
use crate::viewer::kit::theme::CHOSEN;
use crate::viewer::kit::widgets::{self, strong};
use crate::{Error, Result};

/// A video in the making. Dropping it gives the video up.
pub(crate) struct Recording {
    child: Child,
    path: PathBuf,
    percent: Arc<AtomicU8>,
    /// All that the process says besides its progress.
    said: Option<Job<String>>,
    _scratch: TempDir,
}

impl Recording {
    pub(super) fn start(scenario: &Scenario, path: PathBuf) -> Result<Self> {
        let cannot = |error| Error::new(format!("the recorder cannot be started: {error}"));
        let scratch = TempDir::new().map_err(cannot)?;
        let source = scratch.path().join("scenario.toml");
        scenario.save(&source)?;
        let mut command = Command::new(std::env::current_exe().map_err(cannot)?);
        command.arg("record").arg(source).arg("-o").arg(Path::new(".").join(&path));
        let mut child =
            command.stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::piped()).spawn().map_err(cannot)?;
        let percent = Arc::<AtomicU8>::default();
        let (theirs, stderr) = (Arc::clone(&percent), child.stderr.take());
        let said = Job::start(move || {
            let lines = stderr.into_iter().flat_map(|stderr| BufReader::new(stderr).lines().map_while(Result::ok));
            Ok(lines
                .filter(|line| progress(line).inspect(|&done| theirs.store(done, Ordering::Relaxed)).is_none())
                .collect::<Vec<_>>()
                .join("\n"))
        });
        Ok(Self { child, path, percent, said: Some(said), _scratch: scratch })
    }

    /// Shows the progress. Returns whether it goes on.
    pub(crate) fn show(&mut self, ui: &mut Ui, viewer: &mut Viewer) -> bool {
        if let Some(said) = Job::finish(&mut self.said, Duration::ZERO) {
            let said = said.unwrap_or_default();
            if self.child.wait().is_ok_and(|status| status.success()) {
                // Its notes say where the video differs from what was asked for.
                let notes = said.lines().filter_map(|line| line.strip_prefix("note: "));
                let notes: String = notes.map(|note| format!("\nNote: {note}")).collect();
                viewer.tell(format!("Recorded {}{notes}", self.path.display()));
            } else {
                let cause = said.split_once("error: ").map_or(said.as_str(), |(_, cause)| cause);
                viewer.problem = Some(Error::new(format!("The video could not be made: {cause}")));
            }
            return false;
        }
        ui.label(strong(format!("Recording {}", self.path.display()), 13.0));
        ui.add(
            ProgressBar::new(f32::from(self.percent.load(Ordering::Relaxed)) / 100.0).fill(CHOSEN).show_percentage(),
        );
        !widgets::button(ui, "Give up").clicked()
    }
}

impl Drop for Recording {
    fn drop(&mut self) {
        if matches!(self.child.try_wait(), Ok(None)) {
            // Asked to end, the recorder removes its unfinished file; killed, it cannot.
            let asked = cfg!(unix)
                && Command::new("sh")
                    .arg("-c")
                    .arg(format!("kill {}", self.child.id()))
                    .status()
                    .is_ok_and(|status| status.success());
            if !asked {
                self.child.kill().ok();
            }
        }
    }
}

/// The percentage in a line of the recorder's progress.
fn progress(line: &str) -> Option<u8> {
    line.strip_prefix("recording: ")?.split_once('%')?.0.trim().parse().ok()
}
