//! The 3-D style: the window's stage, with its labels set on the CPU.

use bevy::math::Rect;

use super::layout::FrameLayout;
use super::measure::MeasuredRun;
use super::offscreen::Offscreen;
use super::renderer::Renderer;
use crate::Result;
use crate::engine::Playback;
use crate::figure::{Drawing, Ink, Raster, TextStyle, Theme};
use crate::geometry::Point;
use crate::scenario::presentation::Presentation;
use crate::stage::{Panes, Stage};

pub(super) struct StageStyle {
    offscreen: Offscreen,
    panes: Panes,
}

impl StageStyle {
    pub(super) fn new(measured: &[MeasuredRun], shown: &Presentation, layout: &FrameLayout) -> Result<Self> {
        let offscreen = Offscreen::new([layout.size.width, layout.size.height])?;
        let mut panes = Panes { stage: Stage { scale: layout.scale as f32, ..Stage::default() }, ..Panes::default() };
        for (run, area) in measured.iter().zip(&layout.panes) {
            let pane = panes.add(Playback::new(&run.setup), shown.clone());
            pane.rect = Rect::new(area.left as f32, area.top as f32, area.right() as f32, area.bottom() as f32);
            pane.inset = [layout.covered.min(area.height / 2.0) as f32, 0.0];
        }
        Ok(Self { offscreen, panes })
    }
}

impl Renderer for StageStyle {
    fn theme(&self) -> Theme {
        Theme::NIGHT
    }

    fn playback(&mut self, pane: usize) -> &mut Playback {
        &mut self.panes.playbacks[pane]
    }

    fn draw(&mut self, seconds: f64, _: &Raster, drawing: &mut Drawing) -> Result<Vec<u8>> {
        // The stage takes at most a second at a time.
        (0..seconds.ceil() as u32).for_each(|_| self.panes.advance(seconds / seconds.ceil()));
        for pane in &self.panes.list {
            for label in pane.labels().iter().filter(|label| pane.rect.contains(label.at)) {
                let style = TextStyle { bold: label.bold, ..TextStyle::new(label.size.into(), Ink(label.colour)) };
                let left = f64::from(label.at.x) - f64::from(label.align) * style.width(&label.text);
                drawing.text(&label.text, Point::new(left, label.at.y.into()), style);
            }
        }
        self.offscreen.draw(&self.panes)
    }
}
