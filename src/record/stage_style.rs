//! The 3-D style: the window's stage, with its labels set on the CPU.

use bevy::math::Rect;

use super::camera::Field;
use super::layout::FrameSize;
use super::offscreen::Offscreen;
use super::renderer::{PaneView, Renderer};
use crate::Result;
use crate::engine::Playback;
use crate::figure::aim::MOST_ROOM;
use crate::figure::{Area, Drawing, Ink, Raster, TextStyle};
use crate::geometry::Point;
use crate::scenario::presentation::Presentation;
use crate::stage::{Panes, Stage};

/// How wide the floor is on which towers are whole, for each time that a pane is as wide as it is high.
const FLOOR_WIDTH: f64 = 0.7;

pub(super) struct StageStyle {
    offscreen: Offscreen,
    panes: Panes,
    #[cfg(target_family = "wasm")]
    fence: Option<crate::stage::Fence>,
}

impl StageStyle {
    pub(super) fn new(FrameSize { size, scale }: FrameSize) -> Result<Self> {
        let panes = Panes { stage: Stage { scale: scale as f32, ..Stage::default() }, ..Panes::default() };
        Ok(Self {
            offscreen: Offscreen::new([size.width, size.height])?,
            panes,
            #[cfg(target_family = "wasm")]
            fence: None,
        })
    }
}

impl Renderer for StageStyle {
    fn begin(&mut self, playbacks: Vec<Playback>) {
        self.panes.list.clear();
        self.panes.playbacks.clear();
        for playback in playbacks {
            // The verdict is set with the other words, where no robot is.
            self.panes.add(playback, Presentation::default()).banner = false;
        }
    }

    fn playback(&mut self, pane: usize) -> &mut Playback {
        &mut self.panes.playbacks[pane]
    }

    fn field(&self, room: Area) -> Field {
        Field::Ellipse((FLOOR_WIDTH * room.width / room.height.max(1.0)).clamp(0.88, MOST_ROOM))
    }

    fn draw(&mut self, seconds: f64, shown: &Presentation, views: &[PaneView], drawing: &mut Drawing) {
        // A few robots have room to be large, which helps at the back of a lecture hall.
        let count = self.panes.playbacks.iter().map(|playback| playback.setup().robots.len()).max().unwrap_or(0);
        let closer = (1.7 - 0.07 * count as f32).max(1.0);
        for (pane, &PaneView { area, covered, aim, marked }) in self.panes.list.iter_mut().zip(views) {
            pane.presentation.clone_from(shown);
            pane.rect = Rect::new(area.left as f32, area.top as f32, area.right() as f32, area.bottom() as f32);
            pane.inset = covered.map(|height| height as f32);
            pane.selected = marked.into_iter().collect();
            pane.camera.direct(aim, closer);
        }
        // The stage takes at most a second at a time.
        (0..seconds.ceil() as u32).for_each(|_| self.panes.advance(seconds / seconds.ceil()));
        for pane in &self.panes.list {
            for label in pane.labels().iter().filter(|label| pane.rect.contains(label.at)) {
                let style = TextStyle { bold: label.bold, ..TextStyle::new(label.size.into(), Ink(label.colour)) };
                let left = f64::from(label.at.x) - f64::from(label.align) * style.width(&label.text);
                drawing.text(&label.text, Point::new(left, label.at.y.into()), style);
            }
        }
        self.offscreen.submit(&self.panes);
        #[cfg(target_family = "wasm")]
        self.fence.replace(crate::stage::Fence::new());
    }

    #[cfg(target_family = "wasm")]
    fn is_busy(&self) -> bool {
        self.fence.is_some_and(crate::stage::Fence::is_pending)
    }

    fn picture(&self, _: &Raster) -> Result<Vec<u8>> {
        self.offscreen.read()
    }

    fn robot(&self, pane: usize, robot: usize) -> Option<(Point, f64)> {
        let pane = &self.panes.list[pane];
        let at = pane.robot_on_screen(robot)?;
        Some((Point::new(at.x.into(), at.y.into()), pane.robot_size().into()))
    }
}
