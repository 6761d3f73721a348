//! A video in the making: measuring, drawing and closing the file, each a piece at a time.

use std::path::Path;
use std::time::Duration;

use web_time::Instant;

use super::encode::{Encoder, PendingFile, VideoFormat};
use super::frames::Frames;
use super::measure::Measuring;
use crate::engine::{Align, Catalogue, Run};
use crate::figure::{When, missing_letters};
use crate::scenario::Scenario;
use crate::scenario::presentation::{Camera, Presentation, Size};
use crate::study::compare;
use crate::{Error, Result, Work};

/// The [`Work`] of making a [`Video`](crate::Video). It can be sent to another thread.
///
/// A piece is one round or one frame. The file gets its name in the call that returns [`Recorded`], and no sooner.
/// After an error or a drop there is no new file, and an older one of that name is as it was.
///
/// ```
/// # use gatherlight::{Catalogue, Scenario, Video, Work};
/// # use std::time::Duration;
/// # let folder = tempfile::tempdir().unwrap();
/// # let path = folder.path().join("run.gif");
/// # let video = Video::new(&Scenario::default(), &Catalogue::default()).flat().with_size(160, 90).with_seconds(0.2);
/// let mut recording = video.record(path)?;
/// while recording.work(Duration::from_millis(10))?.is_none() {
///     println!("{:.0}%", 100.0 * recording.progress());
/// }
/// # Ok::<(), gatherlight::Error>(())
/// ```
#[must_use = "nothing is recorded until `work` or `finish` is called"]
pub struct Recording {
    /// Nothing, after the result or an error.
    unfinished: Option<Unfinished>,
    format: VideoFormat,
    shown: Presentation,
    size: Size,
    fps: u32,
    frames: Option<u64>,
    drawn: u64,
    warnings: Vec<String>,
    notices: Vec<String>,
}

struct Unfinished {
    // Fields are dropped in order, so ffmpeg has ended before its file is deleted, and cannot make it anew.
    step: RecordingStep,
    file: PendingFile,
}

enum RecordingStep {
    Measure(Measuring),
    Draw(Box<Frames>, Box<dyn Encoder>),
    Close(Box<dyn Encoder>),
}

/// What a [`Recording`] has written.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Recorded {
    /// In pixels.
    pub width: u32,
    /// In pixels.
    pub height: u32,
    /// Frames a second.
    pub fps: u32,
    /// How many frames there are. A still has one.
    pub frames: u64,
    /// As [`Recording::warnings`].
    pub warnings: Vec<String>,
    /// As [`Recording::notices`].
    pub notices: Vec<String>,
}

impl Recorded {
    /// How long it plays.
    pub fn seconds(&self) -> f64 {
        self.frames as f64 / f64::from(self.fps)
    }
}

impl Recording {
    pub(super) fn new(scenario: &Scenario, catalogue: &Catalogue, path: &Path, still: When) -> Result<Self> {
        let format = VideoFormat::of(path)?;
        let mut shown = scenario.video.clone();
        shown.title = shown.title.or_else(|| scenario.title.clone());
        let mut notices = Vec::new();
        let (size, fps) = format.settle(&shown, &mut notices)?;
        notices.extend(shown.title.as_deref().and_then(missing_letters));

        let (labels, panes): (Vec<_>, Vec<_>) = compare::panes(scenario)?.into_iter().unzip();
        let runs = panes.iter().map(|pane| Ok(Run::new(&pane.resolve(catalogue)?))).collect::<Result<Vec<_>>>()?;
        if shown.camera == Camera::Follow && runs.iter().any(|run| shown.follow >= run.setup().robots.len()) {
            return Err(Error::new(format!("there is no robot {} to follow", shown.follow)).fix("robots count from 0"));
        }
        let align = if runs.len() > 1 { shown.align } else { Align::Round };
        let runs = Measuring::new(labels, runs, align, (format == VideoFormat::Png).then(|| still.playhead()));
        let warnings =
            compare::warnings(runs.measured.iter().map(|run| (run.label.as_str(), &*run.setup, &run.warnings[..])));
        let unfinished = Some(Unfinished { step: RecordingStep::Measure(runs), file: PendingFile::new(path)? });
        Ok(Self { unfinished, format, shown, size, fps, frames: None, drawn: 0, warnings, notices })
    }

    /// The share of the frames that are drawn, from 0 to 1. It stays at 0 while the run is measured.
    pub fn progress(&self) -> f64 {
        self.frames.map_or(0.0, |frames| self.drawn as f64 / frames as f64)
    }

    /// How many frames there will be. That is known once the run has been played to learn its length.
    pub fn frames(&self) -> Option<u64> {
        self.frames
    }

    /// How many frames are drawn so far.
    pub fn frames_drawn(&self) -> u64 {
        self.drawn
    }

    /// The algorithm's assumptions that the scenario breaks.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// Where the video differs from what was asked for. The list is complete once [`frames`](Self::frames) is known.
    pub fn notices(&self) -> &[String] {
        &self.notices
    }

    /// Does one piece, and returns the next step, unless the file is whole.
    fn advance(
        &mut self,
        step: RecordingStep,
        file: &PendingFile,
        deadline: Option<Instant>,
    ) -> Result<Option<RecordingStep>> {
        Ok(match step {
            RecordingStep::Measure(mut runs) => {
                Some(if runs.step()? { RecordingStep::Measure(runs) } else { self.start(runs, file)? })
            }
            RecordingStep::Draw(mut frames, mut encoder) => {
                if encoder.has_room()?
                    && let Some(picture) = frames.draw(self.drawn, deadline)?
                {
                    encoder.push(picture)?;
                    self.drawn += 1;
                }
                Some(if self.drawn < frames.count() {
                    RecordingStep::Draw(frames, encoder)
                } else {
                    RecordingStep::Close(encoder)
                })
            }
            RecordingStep::Close(mut encoder) => (!encoder.close()?).then_some(RecordingStep::Close(encoder)),
        })
    }

    fn start(&mut self, runs: Measuring, file: &PendingFile) -> Result<RecordingStep> {
        let encoder = self.format.encoder(file, self.size, self.fps)?;
        let frames = Frames::new(runs, &self.shown, self.size, self.fps, &mut self.notices);
        self.frames = Some(frames.count());
        Ok(RecordingStep::Draw(Box::new(frames), encoder))
    }

    fn recorded(&self) -> Recorded {
        Recorded {
            width: self.size.width,
            height: self.size.height,
            fps: self.fps,
            frames: self.drawn,
            warnings: self.warnings.clone(),
            notices: self.notices.clone(),
        }
    }
}

impl Work for Recording {
    type Output = Recorded;

    fn work(&mut self, slice: Duration) -> Result<Option<Recorded>> {
        let deadline = Instant::now().checked_add(slice);
        let Unfinished { mut step, file } =
            self.unfinished.take().ok_or_else(|| Error::new("the recording has already ended"))?;
        while let Some(next) = self.advance(step, &file, deadline)? {
            step = next;
            if deadline.is_some_and(|deadline| Instant::now() >= deadline) {
                self.unfinished = Some(Unfinished { step, file });
                return Ok(None);
            }
        }
        file.persist()?;
        Ok(Some(self.recorded()))
    }
}
