//! The Record button. The video is made by `gatherlight record` in a process of its own, so the window stays live.

use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::Arc;
use std::sync::atomic::{AtomicU8, Ordering};
use std::time::Duration;

use bevy_egui::egui::{ProgressBar, TextEdit, Ui};
use tempfile::TempDir;

use super::path::PathField;
use crate::scenario::Scenario;
use crate::scenario::presentation::{Camera, Presentation};
use crate::viewer::Viewer;
use crate::viewer::job::Job;
use crate::viewer::kit::theme::CHOSEN;
use crate::viewer::kit::widgets::{self, FIELD, choose, choose_value, field, muted, number, strong, toggle};
use crate::{Error, Result};

const SIZES: [&str; 5] = ["640x360", "1280x720", "1920x1080", "3840x2160", "1080x1080"];

pub(crate) struct RecordForm {
    pub(super) field: PathField,
}

impl RecordForm {
    pub(super) fn new(viewer: &Viewer) -> Self {
        Self { field: PathField::new(&super::suggest(viewer, "mp4"), true) }
    }

    pub(super) fn show(&mut self, ui: &Ui, viewer: &mut Viewer) -> bool {
        widgets::dialog(ui, "Record a video", 440.0, |ui| {
            ui.label(muted("The whole run, as .mp4 or .webm (with ffmpeg) or .gif; .png for a still."));
            let entered = self.field.line(ui);
            let robot = viewer.theatre.selected.unwrap_or(0);
            viewer.document.present(|shown| settings(ui, shown, robot));
            if let Some(path) = self.field.confirm(ui, "Make the video", entered) {
                match Recording::start(viewer.document.scenario(), path) {
                    Ok(recording) => viewer.recording = Some(recording),
                    Err(error) => viewer.problem = Some(error),
                }
                ui.close();
            }
        })
    }
}

fn settings(ui: &mut Ui, shown: &mut Presentation, robot: usize) {
    let mut title = shown.title.clone().unwrap_or_default();
    let edit = TextEdit::singleline(&mut title).hint_text("the scenario's").desired_width(2.0 * FIELD);
    if field(ui, "Title", "Shown at the top", |ui| ui.add(edit)).changed() {
        shown.title = Some(title).filter(|title| !title.is_empty());
    }
    let size = shown.size.map_or_else(|| "the format's own".to_owned(), |size| size.to_string());
    if let Some(place) =
        field(ui, "Size", "In pixels", |ui| choose(ui, "Size", FIELD, &size, SIZES.map(|size| (size, ""))))
    {
        shown.size = SIZES[place].parse().ok();
    }
    optional(
        ui,
        ["Length in seconds", "Fit the run into this time. Otherwise it is paced to be watchable."],
        &mut shown.seconds,
        10.0,
        3600.0,
    );
    optional(ui, ["Frames a second", "Otherwise the usual rate of the format"], &mut shown.fps, 30, 120);
    let style = field(ui, "Style", "This stage, or the flat look of the figures", |ui| {
        choose_value(ui, "Style", FIELD, shown.style)
    });
    shown.style = style.unwrap_or(shown.style);
    if let Some(camera) = field(ui, "Camera", "Follow keeps the chosen robot in the middle", |ui| {
        choose_value(ui, "Camera", FIELD, shown.camera)
    }) {
        (shown.camera, shown.follow) = (camera, if camera == Camera::Follow { robot } else { 0 });
    }
    field(ui, "Captions", "The round, the configuration and the branch taken", |ui| {
        toggle(ui, "Captions", &mut shown.captions)
    });
    field(ui, "Legend", "The colours' names", |ui| toggle(ui, "Legend", &mut shown.legend));
}

fn optional<T: bevy_egui::egui::emath::Numeric>(
    ui: &mut Ui,
    [label, hint]: [&str; 2],
    value: &mut Option<T>,
    first: T,
    most: T,
) {
    let range = T::from_f64(1.0)..=most;
    let control = |ui: &mut Ui, value| number(ui, label, value, |field| field.range(range).speed(0.1));
    *value = field(ui, label, hint, |ui| widgets::optional(ui, label, *value, first, control)).unwrap_or(*value);
}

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
    fn start(scenario: &Scenario, path: PathBuf) -> Result<Self> {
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
                viewer.tell(format!("Recorded {}", self.path.display()));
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
            let asked =
                cfg!(unix) && Command::new("sh").arg("-c").arg(format!("kill {}", self.child.id())).status().is_ok();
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
