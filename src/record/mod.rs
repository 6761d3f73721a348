//! Videos and stills. Time is fixed-step: frame k shows time k/fps, however long it takes to draw.

mod captions;
mod encode;
mod flat;
mod layout;
#[cfg(feature = "gui")]
mod offscreen;
mod pace;
#[cfg(feature = "gui")]
mod stage_style;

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
trait Renderer {
    fn theme(&self) -> Theme;

    fn playback(&mut self, pane: usize) -> &mut Playback;

    /// Lets `seconds` pass, and returns a picture of the panes. What is still to be painted on it goes in `drawing`.
    fn shoot(&mut self, seconds: f64, raster: &Raster, drawing: &mut Drawing) -> Result<Vec<u8>>;
}

/// One pane's run, played through once to learn its length.
struct MeasuredRun {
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
    measured: Vec<MeasuredRun>,
    align: Align,
    pace: Pace,
    renderer: Box<dyn Renderer>,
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
        let measure = |((label, _), run)| MeasuredRun::measure(label, run, align, last, cancelled);
        let measured = panes.into_iter().zip(runs).map(measure).collect::<Result<Vec<_>>>()?;
        let pace =
            if format == Format::Png { Pace::still(last) } else { Pace::new(&measured, align, fps, shown.seconds) };

        let title = shown.title.as_ref().or(scenario.title.as_ref());
        notices.extend(title.and_then(|title| crate::figure::missing_letters(title)));
        let captions = Captions::new(title.map(String::as_str), shown, &measured, size);
        let renderer = renderer(&measured, shown, &captions.layout, &mut notices);
        let raster = Raster::new(size, captions.layout.scale);
        Ok(Self { format, size, fps, notices, measured, align, pace, renderer, captions, raster, cancelled })
    }

    pub(crate) fn frames(&self) -> u64 {
        self.pace.frames
    }

    pub(crate) fn warnings(&self) -> Vec<String> {
        compare::warnings(self.measured.iter().map(|run| (run.label.as_str(), &*run.setup, &run.warnings[..])))
    }

    /// Replaces `path` with the recording, or leaves it as it was. `progress` hears of each frame.
    pub(crate) fn write(&mut self, path: &Path, mut progress: impl FnMut()) -> Result<()> {
        let (size, fps, format, cancelled) = (self.size, self.fps, self.format, self.cancelled);
        let frames = (0..self.frames()).map(|index| self.frame(index).inspect(|_| progress()));
        format.write(path, size, fps, frames, cancelled)
    }

    fn frame(&mut self, index: u64) -> Result<Vec<u8>> {
        let clock = self.pace.clock(index);
        for (pane, run) in self.measured.iter().enumerate() {
            let (playback, playhead) = (self.renderer.playback(pane), run.timeline.playhead(self.align, clock));
            let soon = || std::time::Instant::now() + Duration::from_millis(100);
            while !playback.seek_until(playhead, Some(soon()), |_| {}) {
                carry_on(self.cancelled)?;
            }
        }
        carry_on(self.cancelled)?;
        let mut drawing = Drawing::new(self.captions.layout.frame.width, self.captions.layout.frame.height);
        let picture = self.renderer.shoot(self.pace.step(index), &self.raster, &mut drawing)?;
        let theme = self.renderer.theme();
        for (pane, run) in self.measured.iter().enumerate() {
            self.captions.draw_pane(&mut drawing, theme, pane, run, self.renderer.playback(pane));
        }
        self.captions.draw_header(&mut drawing, theme);
        Ok(self.raster.paint(picture, &drawing))
    }
}

impl MeasuredRun {
    fn measure(label: String, mut run: Run, align: Align, last: f64, cancelled: &AtomicBool) -> Result<Self> {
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

fn renderer(
    measured: &[MeasuredRun],
    shown: &Presentation,
    layout: &Layout,
    notices: &mut Vec<String>,
) -> Box<dyn Renderer> {
    if shown.style == Style::Solid {
        #[cfg(feature = "gui")]
        match stage_style::StageStyle::new(measured, shown, layout) {
            Ok(stage_style) => return Box::new(stage_style),
            Err(error) => notices.push(format!("drawing in the flat style, since 3-D is not available: {error}")),
        }
        #[cfg(not(feature = "gui"))]
        notices.push("drawing in the flat style, since this build has no 3-D (the feature `gui`)".to_owned());
    }
    Box::new(flat::Flat::new(measured, shown, layout))
}
