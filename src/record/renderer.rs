//! What the two styles have in common.

use crate::Result;
use crate::engine::Playback;
use crate::figure::{Drawing, Raster, Theme};

/// Draws the panes, in 3-D or flat.
pub(super) trait Renderer: Send {
    fn theme(&self) -> Theme;

    fn playback(&mut self, pane: usize) -> &mut Playback;

    /// Lets `seconds` pass, and returns a picture of the panes. What is still to be painted on it goes in `drawing`.
    fn draw(&mut self, seconds: f64, raster: &Raster, drawing: &mut Drawing) -> Result<Vec<u8>>;
}
