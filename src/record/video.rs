//! What a video is to show.

use std::path::{Path, PathBuf};

use super::recording::Recording;
use crate::Result;
use crate::engine::Catalogue;
use crate::scenario::presentation::{Size, Style};
use crate::scenario::{Scenario, When};

/// A video or a still of a scenario, as `gatherlight record` makes it.
///
/// The scenario's `[video]` table holds every setting, the panes of a side-by-side and the shots of a film too.
/// The methods here replace the most common ones.
///
/// ```
/// use gatherlight::{Catalogue, Scenario, Video, Work};
///
/// # let folder = tempfile::tempdir().unwrap();
/// # let path = folder.path().join("run.gif");
/// let scenario = Scenario::from_text("algorithm = 'full-light'\ncount = 5")?;
/// let video = Video::new(&scenario, &Catalogue::default()).flat().with_size(320, 180).with_fps(5).with_seconds(2.0);
/// let recorded = video.record(path)?.finish()?;
/// assert_eq!(recorded.frames, 10);
/// # Ok::<(), gatherlight::Error>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct Video {
    pub(super) scenario: Scenario,
    pub(super) catalogue: Catalogue,
    size: Option<[u32; 2]>,
    pub(super) still: When,
    pub(super) explains: bool,
    pub(super) subtitles: Option<PathBuf>,
    pub(super) audio: Option<PathBuf>,
}

impl Video {
    /// A video of the whole run, or the film of the scenario's shots.
    pub fn new(scenario: &Scenario, catalogue: &Catalogue) -> Self {
        Self {
            scenario: scenario.clone(),
            catalogue: catalogue.clone(),
            size: None,
            still: When::START,
            explains: false,
            subtitles: None,
            audio: None,
        }
    }

    /// Sets the size in pixels. The default is 1280 by 720.
    pub fn with_size(mut self, width: u32, height: u32) -> Self {
        self.size = Some([width, height]);
        self
    }

    /// Sets the frames a second. The default is 30, or 25 for a GIF.
    pub fn with_fps(mut self, fps: u32) -> Self {
        self.scenario.video.fps = Some(fps);
        self
    }

    /// Fits the whole run, or film, into this length. The default is a watchable pace, and 30 seconds at most.
    pub fn with_seconds(mut self, seconds: f64) -> Self {
        self.scenario.video.seconds = Some(seconds);
        self
    }

    /// Sets the title. An empty one is left out.
    pub fn with_title(mut self, title: impl Into<String>) -> Self {
        self.scenario.video.title = Some(title.into());
        self
    }

    /// Chooses what a `.png` shows. The default is the start. Side by side, it counts what the panes are aligned
    /// by, and in a film seconds.
    pub fn with_still_at(mut self, when: When) -> Self {
        self.still = when;
        self
    }

    /// Shows only this part of the run. A film has that in its shots.
    pub fn between(mut self, from: When, to: When) -> Self {
        self.scenario.video.from = Some(from);
        self.scenario.video.to = Some(to);
        self
    }

    /// Directs a film that explains the run, in place of any shots.
    pub fn explained(mut self) -> Self {
        self.explains = true;
        self
    }

    /// Also writes the cards and the captions with their times, as `.srt` or `.vtt`.
    pub fn with_subtitles(mut self, path: impl Into<PathBuf>) -> Self {
        self.subtitles = Some(path.into());
        self
    }

    /// Adds the sound of this file to a `.mp4` or a `.webm`.
    pub fn with_audio(mut self, path: impl Into<PathBuf>) -> Self {
        self.audio = Some(path.into());
        self
    }

    /// Draws in the figures' look in place of 3-D, which needs no graphics adapter.
    pub fn flat(mut self) -> Self {
        self.scenario.video.style = Style::Flat;
        self
    }

    /// Checks the settings, and returns the work of making the file.
    ///
    /// The extension chooses the format: `.mp4` or `.webm` (both need ffmpeg), `.gif`, or `.png` for a still.
    pub fn record(&self, path: impl AsRef<Path>) -> Result<Recording> {
        let mut video = self.clone();
        let shown = &mut video.scenario.video;
        if let Some([width, height]) = self.size {
            shown.size = Some(Size::new(width, height)?);
        }
        [shown.from, shown.to, Some(self.still)].into_iter().flatten().try_for_each(|when| when.checked().map(drop))?;
        Recording::new(video, path.as_ref())
    }
}
