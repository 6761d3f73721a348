//! What the two styles have in common.

use super::camera::Field;
use crate::Result;
use crate::engine::Playback;
use crate::figure::aim::Aim;
use crate::figure::{Area, Drawing, Raster};
use crate::geometry::Point;
use crate::scenario::presentation::Presentation;

/// How one pane is to be drawn in one frame.
pub(super) struct PaneView {
    pub(super) area: Area,
    /// The heights at its top and at its bottom that robots keep out of.
    pub(super) covered: [f64; 2],
    pub(super) aim: Aim,
    /// The robot that gets a ring.
    pub(super) marked: Option<usize>,
}

/// Draws the panes, in 3-D or flat.
pub(super) trait Renderer: Send {
    /// Starts afresh, with a pane for each of these.
    fn begin(&mut self, playbacks: Vec<Playback>);

    fn playback(&mut self, pane: usize) -> &mut Playback;

    /// What it shows of the floor, if the robots have this `room`.
    fn field(&self, room: Area) -> Field;

    /// Lets `seconds` pass, and begins a picture of the panes. What is still to be painted on it goes in `drawing`.
    fn draw(&mut self, seconds: f64, shown: &Presentation, views: &[PaneView], drawing: &mut Drawing);

    /// Whether asking for that picture now would hold a browser's page.
    fn is_busy(&self) -> bool {
        false
    }

    /// That picture, once it is drawn.
    fn picture(&self, raster: &Raster) -> Result<Vec<u8>>;

    /// Where it last drew a robot, and with what radius.
    fn robot(&self, pane: usize, robot: usize) -> Option<(Point, f64)>;
}
