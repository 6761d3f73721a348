//! Draws the frames in order: the panes in either style, and the words over them.

use web_time::Instant;

use super::captions::Captions;
use super::flat::FlatStyle;
use super::layout::FrameLayout;
use super::measure::{MeasuredRun, Measuring};
use super::pace::Pace;
use super::renderer::Renderer;
use crate::Result;
use crate::engine::Align;
use crate::figure::{Drawing, Raster};
use crate::scenario::presentation::{Presentation, Size, Style};

pub(super) struct Frames {
    measured: Vec<MeasuredRun>,
    align: Align,
    pace: Pace,
    renderer: Box<dyn Renderer>,
    captions: Captions,
    raster: Raster,
}

impl Frames {
    pub(super) fn new(runs: Measuring, shown: &Presentation, size: Size, fps: u32, notices: &mut Vec<String>) -> Self {
        let Measuring { measured, align, still, .. } = runs;
        let pace = still.map_or_else(|| Pace::new(&measured, align, fps, shown.seconds), Pace::still);
        let captions = Captions::new(shown.title.as_deref(), shown, &measured, size);
        let renderer = renderer(&measured, shown, &captions.layout, notices);
        let raster = Raster::new(size, captions.layout.scale);
        Self { measured, align, pace, renderer, captions, raster }
    }

    pub(super) fn count(&self) -> u64 {
        self.pace.frames
    }

    /// The frame after the last one drawn, or nothing if the runs have not got there by `deadline`. Asking again goes on.
    pub(super) fn draw(&mut self, index: u64, deadline: Option<Instant>) -> Result<Option<Vec<u8>>> {
        let clock = self.pace.clock(index);
        for (pane, run) in self.measured.iter().enumerate() {
            if !self.renderer.playback(pane).seek_until(run.timeline.playhead(self.align, clock), deadline, |_| {}) {
                return Ok(None);
            }
        }
        let mut drawing = Drawing::new(self.captions.layout.frame.width, self.captions.layout.frame.height);
        let picture = self.renderer.draw(self.pace.step(index), &self.raster, &mut drawing)?;
        let theme = self.renderer.theme();
        for (pane, run) in self.measured.iter().enumerate() {
            self.captions.draw_pane(&mut drawing, theme, pane, run, self.renderer.playback(pane));
        }
        self.captions.draw_header(&mut drawing, theme);
        Ok(Some(self.raster.paint(picture, &drawing)))
    }
}

fn renderer(
    measured: &[MeasuredRun],
    shown: &Presentation,
    layout: &FrameLayout,
    notices: &mut Vec<String>,
) -> Box<dyn Renderer> {
    if shown.style == Style::Solid {
        #[cfg(feature = "gui")]
        match super::stage_style::StageStyle::new(measured, shown, layout) {
            Ok(stage_style) => return Box::new(stage_style),
            Err(error) => notices.push(format!("drawing in the flat style, since 3-D is not available: {error}")),
        }
        #[cfg(not(feature = "gui"))]
        notices.push("drawing in the flat style, since this build has no 3-D (the feature `gui`)".to_owned());
    }
    Box::new(FlatStyle::new(measured, shown, layout))
}
