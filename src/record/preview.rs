//! A film's frames in any order, small and without a file, for the window.

use std::time::Duration;

use web_time::Instant;

use super::encode::VideoFormat;
use super::frames::Frames;
use super::has_passed;
use super::layout::FrameSize;
use super::plan::Plan;
use crate::scenario::presentation::Size;
use crate::{Catalogue, Error, Result, Scenario, Work};

/// The [`Work`] of drawing one frame. With that frame it hands back all that it has prepared, to draw the next.
pub(crate) struct Preview {
    plan: Option<Plan>,
    frames: Option<Box<Frames>>,
    size: FrameSize,
    fps: u32,
    seconds: f64,
}

pub(crate) struct PreviewFrame {
    /// Opaque RGBA, top row first.
    pub(crate) pixels: Vec<u8>,
    pub(crate) size: Size,
    /// The second at which each shot begins, and then that at which the film ends.
    pub(crate) cuts: Vec<f64>,
}

impl Preview {
    /// With frames that fit in `most`.
    pub(crate) fn new(scenario: &Scenario, catalogue: &Catalogue, most: Size) -> Result<Self> {
        let (size, fps) = VideoFormat::Mp4.settle(&scenario.video, &mut Vec::new())?;
        let plan = Some(Plan::new(scenario, catalogue, None)?);
        Ok(Self { plan, frames: None, size: FrameSize::new(size).within(most), fps, seconds: 0.0 })
    }

    /// Of the frame that shows this second.
    pub(crate) fn at(self, seconds: f64) -> Self {
        Self { seconds, ..self }
    }
}

impl Work for Preview {
    type Output = (Self, PreviewFrame);

    fn work(&mut self, slice: Duration) -> Result<Option<Self::Output>> {
        let deadline = Instant::now().checked_add(slice);
        while let Some(mut plan) = self.plan.take() {
            if plan.step()? {
                self.plan = Some(plan);
            } else {
                self.frames = Some(Box::new(Frames::new(plan, self.size, self.fps, &mut Vec::new())?));
            }
            if has_passed(deadline) {
                return Ok(None);
            }
        }
        let frames = self.frames.as_mut().ok_or_else(|| Error::new("the preview has already ended"))?;
        let Some(pixels) = frames.draw(frames.at(self.seconds), deadline)? else { return Ok(None) };
        let frame = PreviewFrame { pixels, size: self.size.size, cuts: frames.cuts() };
        Ok(Some((Self { plan: None, frames: self.frames.take(), ..*self }, frame)))
    }
}
