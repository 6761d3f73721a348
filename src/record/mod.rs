//! Videos and stills. Time is fixed-step: frame k shows time k/fps, however long it takes to draw.

mod captions;
mod encode;
mod flat;
mod layout;
mod pace;
#[cfg(feature = "gui")]
mod scenic;
#[cfg(feature = "gui")]
mod solid;

use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use captions::Captions;
pub(crate) use encode::Format;
use layout::Layout;
use pace::Pace;

use crate::engine::{Catalogue, Playback, Run, Setup};
use crate::figure::{Drawing, Instant, Raster, Theme};
use crate::scenario::Scenario;
use crate::scenario::presentation::{Align, Camera, Presentation, Size, Style};
use crate::study::{Timeline, compare};
use crate::{Error, Result};

/// What draws the panes, in one of the two styles.
trait Studio {
    fn theme(&self) -> Theme;

    fn playback(&mut self, pane: usize) -> &mut Playback;

    /// Lets `seconds` pass, and returns a picture of the panes. What is still to be painted on it goes in `drawing`.
    fn shoot(&mut self, seconds: f64, raster: &Raster, drawing: &mut Drawing) -> Result<Vec<u8>>;
}

/// One pane's run, played through once to learn its length.
struct Take {
    label: String,
    setup: Arc<Setup>,
    warnings: Vec<String>,
    timeline: Timeline,
}

/// A video or a still that is ready to be drawn.
pub(crate) struct Recording<'a> {
    format: Format,
    pub(crate) size: Size,
    pub(crate) fps: u32,
    /// What differs from what was asked for.
    pub(crate) notices: Vec<String>,
    takes: Vec<Take>,
    align: Align,
    pace: Pace,
    studio: Box<dyn Studio>,
    captions: Captions,
    raster: Raster,
    cancelled: &'a AtomicBool,
}

impl<'a> Recording<'a> {
    /// Of `scenario` as its `[video]` table says. `still` is the instant of a PNG. Setting `cancelled` ends all work soon.
    pub(crate) fn new(
        scenario: &Scenario,
        catalogue: &Catalogue,
        format: Format,
        still: Instant,
        cancelled: &'a AtomicBool,
    ) -> Result<Self> {
        let (shown, mut notices) = (&scenario.video, Vec::new());
        let (size, fps) = format.settle(shown, &mut notices)?;
        let panes = compare::panes(scenario)?;
        let runs = panes.iter().map(|(_, pane)| Ok(Run::new(&pane.resolve(catalogue)?))).collect::<Result<Vec<_>>>()?;
        if shown.camera == Camera::Follow && runs.iter().any(|run| shown.follow >= run.setup().robots.len()) {
            return Err(Error::new(format!("there is no robot {} to follow", shown.follow)).fix("robots count from 0"));
        }
        let align = if runs.len() > 1 { shown.align } else { Align::Round };
        let last = if format == Format::Png { still.playhead() } else { f64::MAX };
        let scout = |((label, _), run)| Take::scout(label, run, align, last, cancelled);
        let takes = panes.into_iter().zip(runs).map(scout).collect::<Result<Vec<_>>>()?;
        let pace = if format == Format::Png { Pace::still(last) } else { Pace::new(&takes, align, fps, shown.seconds) };

        let title = shown.title.as_ref().or(scenario.title.as_ref());
        notices.extend(title.and_then(|title| crate::figure::missing_letters(title)));
        let captions = Captions::new(title.map(String::as_str), shown, &takes, size);
        let studio = studio(&takes, shown, &captions.layout, &mut notices);
        let raster = Raster::new(size, captions.layout.scale);
        Ok(Self { format, size, fps, notices, takes, align, pace, studio, captions, raster, cancelled })
    }

    pub(crate) fn frames(&self) -> u64 {
        self.pace.frames
    }

    pub(crate) fn warnings(&self) -> Vec<String> {
        compare::warnings(self.takes.iter().map(|take| (take.label.as_str(), &*take.setup, &take.warnings[..])))
    }

    /// Replaces `path` with the recording, or leaves it as it was. `progress` hears of each frame.
    pub(crate) fn write(&mut self, path: &Path, mut progress: impl FnMut()) -> Result<()> {
        let (size, fps, format, cancelled) = (self.size, self.fps, self.format, self.cancelled);
        let frames = (0..self.frames()).map(|index| self.frame(index).inspect(|_| progress()));
        format.write(path, size, fps, frames, cancelled)
    }

    fn frame(&mut self, index: u64) -> Result<Vec<u8>> {
        let clock = self.pace.clock(index);
        for (pane, take) in self.takes.iter().enumerate() {
            let (playback, playhead) = (self.studio.playback(pane), take.timeline.playhead(self.align, clock));
            let soon = || std::time::Instant::now() + Duration::from_millis(100);
            while !playback.seek_until(playhead, Some(soon()), |_| {}) {
                carry_on(self.cancelled)?;
            }
        }
        carry_on(self.cancelled)?;
        let mut drawing = Drawing::new(self.captions.layout.frame.width, self.captions.layout.frame.height);
        let picture = self.studio.shoot(self.pace.step(index), &self.raster, &mut drawing)?;
        let theme = self.studio.theme();
        for (pane, take) in self.takes.iter().enumerate() {
            self.captions.draw_pane(&mut drawing, theme, pane, take, self.studio.playback(pane));
        }
        self.captions.draw_header(&mut drawing, theme);
        Ok(self.raster.paint(picture, &drawing))
    }
}

impl Take {
    fn scout(label: String, mut run: Run, align: Align, last: f64, cancelled: &AtomicBool) -> Result<Self> {
        let mut timeline = Timeline::default();
        while !run.is_over() && !timeline.covers(align, last) {
            carry_on(cancelled)?;
            run.step()?;
            timeline.note(&run);
        }
        Ok(Self { label, setup: Arc::clone(run.setup()), warnings: run.warnings().to_vec(), timeline })
    }
}

fn carry_on(cancelled: &AtomicBool) -> Result<()> {
    if cancelled.load(Ordering::Relaxed) { Err(Error::new("interrupted, so nothing was written")) } else { Ok(()) }
}

fn studio(takes: &[Take], shown: &Presentation, layout: &Layout, notices: &mut Vec<String>) -> Box<dyn Studio> {
    if shown.style == Style::Solid {
        #[cfg(feature = "gui")]
        match scenic::Scenic::new(takes, shown, layout) {
            Ok(scenic) => return Box::new(scenic),
            Err(error) => notices.push(format!("drawing in the flat style, since 3-D is not available: {error}")),
        }
        #[cfg(not(feature = "gui"))]
        notices.push("drawing in the flat style, since this build has no 3-D (the feature `gui`)".to_owned());
    }
    Box::new(flat::Flat::new(takes, shown, layout))
}
