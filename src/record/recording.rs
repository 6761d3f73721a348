//! A video in the making: measuring, drawing and closing the file, each a piece at a time.

use std::path::Path;
use std::time::Duration;

use web_time::Instant;

use super::encode::{Audio, Encoder, PendingFile, VideoFormat};
use super::explain::Explanation;
use super::frames::Frames;
use super::has_passed;
use super::layout::FrameSize;
use super::plan::Plan;
use super::subtitles::SubtitleFormat;
use super::video::Video;
use crate::figure::words;
use crate::scenario::presentation::Size;
use crate::scenario::{Scenario, When};
use crate::{Error, Result, Work};

/// The [`Work`] of making a [`Video`](crate::Video). It can be sent to another thread.
///
/// A piece is one round, or the drawing or the encoding of one frame. The file gets its name in the call that returns
/// [`Recorded`], and no sooner. After an error or a drop there is no new file, and an older one of that name is as
/// it was.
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
    video: Video,
    audio: Option<Audio>,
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
    files: Files,
}

struct Files {
    video: PendingFile,
    subtitles: Option<(SubtitleFormat, PendingFile)>,
}

enum RecordingStep {
    Explain(Box<Explanation>),
    Measure(Box<Plan>),
    /// With the first frame to be drawn, and the picture that is yet to be encoded.
    Draw(Box<Frames>, u64, Option<Vec<u8>>, Box<dyn Encoder>),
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
    pub(super) fn new(video: Video, path: &Path) -> Result<Self> {
        let (format, mut notices) = (VideoFormat::of(path)?, Vec::new());
        let (size, fps) = format.settle(&video.scenario.video, &mut notices)?;
        if video.audio.is_some() && !format.has_sound() {
            return Err(Error::new("this format has no sound").in_file(path).fix("write a .mp4 or a .webm"));
        }
        let (step, warnings) = if video.explains {
            let explanation = Explanation::new(&video.scenario, &video.catalogue)?;
            notices.extend(explanation.notice());
            let warnings = explanation.warnings().to_vec();
            (RecordingStep::Explain(Box::new(explanation)), warnings)
        } else {
            let plan = plan(&video, format)?;
            let warnings = plan.warnings();
            (RecordingStep::Measure(plan), warnings)
        };
        let audio = video.audio.as_deref().map(Audio::open).transpose()?;
        let subtitles = |path| Ok((SubtitleFormat::of(path)?, PendingFile::in_memory(path)?));
        let subtitles: Option<Result<_>> = video.subtitles.as_deref().map(subtitles);
        let files = Files { subtitles: subtitles.transpose()?, video: format.file(path)? };
        let unfinished = Some(Unfinished { step, files });
        Ok(Self { unfinished, format, video, audio, size, fps, frames: None, drawn: 0, warnings, notices })
    }

    /// The scenario that makes this video again. An explanation's shots are in it once [`frames`](Self::frames) is known.
    pub fn scenario(&self) -> &Scenario {
        &self.video.scenario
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
        files: &mut Files,
        deadline: Option<Instant>,
    ) -> Result<Option<RecordingStep>> {
        Ok(Some(match step {
            RecordingStep::Explain(mut explanation) => match explanation.step()? {
                None => RecordingStep::Explain(explanation),
                Some(scenario) => {
                    self.video.scenario = scenario;
                    RecordingStep::Measure(plan(&self.video, self.format)?)
                }
            },
            RecordingStep::Measure(mut plan) => {
                if plan.step()? {
                    RecordingStep::Measure(plan)
                } else {
                    self.start(*plan, files)?
                }
            }
            RecordingStep::Draw(mut frames, first, None, mut encoder) => {
                let picture = if encoder.has_room()? { frames.draw(first + self.drawn, deadline)? } else { None };
                RecordingStep::Draw(frames, first, picture, encoder)
            }
            RecordingStep::Draw(frames, first, Some(picture), mut encoder) => {
                encoder.push(picture, &mut files.video)?;
                self.drawn += 1;
                if Some(self.drawn) < self.frames {
                    RecordingStep::Draw(frames, first, None, encoder)
                } else {
                    RecordingStep::Close(encoder)
                }
            }
            RecordingStep::Close(mut encoder) => {
                return Ok((!encoder.close(&mut files.video)?).then_some(RecordingStep::Close(encoder)));
            }
        }))
    }

    fn start(&mut self, plan: Plan, files: &mut Files) -> Result<RecordingStep> {
        let is_film = plan.is_film();
        let frames = Frames::new(plan, FrameSize::new(self.size), self.fps, &mut self.notices)?;
        let seconds = frames.count() as f64 / f64::from(self.fps);
        let (mut first, mut count) = (0, frames.count());
        if self.format == VideoFormat::Png {
            first = frames.at(self.video.still.playhead());
            count = 1;
            if is_film && self.video.still != When::End && self.video.still.playhead() > seconds {
                self.notices
                    .push(format!("the film ends after {} s, so this is its last frame", words::number(seconds)));
            }
        }
        if let Some((format, file)) = &mut files.subtitles {
            let subtitles = frames.subtitles();
            let notice = "there is no card or caption, so the subtitles are empty; add `say` to a shot, or --explain";
            self.notices.extend(subtitles.is_empty().then(|| notice.to_owned()));
            file.write(format.write(&subtitles).as_bytes())?;
        }
        self.notices.extend(self.audio.as_ref().and_then(|audio| audio.notice(seconds)));
        let audio = self.audio.as_ref().map(|audio| (audio, seconds));
        let encoder = self.format.encoder(&files.video, self.size, self.fps, audio)?;
        self.frames = Some(count);
        Ok(RecordingStep::Draw(Box::new(frames), first, None, encoder))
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

fn plan(video: &Video, format: VideoFormat) -> Result<Box<Plan>> {
    let still = video.scenario.video.from.filter(|_| video.still == When::START).unwrap_or(video.still);
    Plan::new(&video.scenario, &video.catalogue, (format == VideoFormat::Png).then_some(still)).map(Box::new)
}

impl Work for Recording {
    type Output = Recorded;

    fn work(&mut self, slice: Duration) -> Result<Option<Recorded>> {
        let deadline = Instant::now().checked_add(slice);
        let Unfinished { mut step, mut files } =
            self.unfinished.take().ok_or_else(|| Error::new("the recording has already ended"))?;
        while let Some(next) = self.advance(step, &mut files, deadline)? {
            step = next;
            if has_passed(deadline) {
                self.unfinished = Some(Unfinished { step, files });
                return Ok(None);
            }
        }
        files.video.persist()?;
        files.subtitles.map_or(Ok(()), |(_, file)| file.persist())?;
        Ok(Some(self.recorded()))
    }
}
