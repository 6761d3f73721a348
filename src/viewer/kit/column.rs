//! Captions, painted straight onto the stage.

use bevy_egui::egui::text::LayoutJob;
use bevy_egui::egui::{Color32, FontId, Painter, Pos2, Rect};

/// Writes lines downwards from a corner.
pub(crate) struct Column<'a> {
    pub(crate) painter: &'a Painter,
    pub(crate) at: Pos2,
    pub(crate) width: f32,
}

impl Column<'_> {
    pub(crate) fn line(&mut self, text: impl Into<String>, font: FontId, colour: Color32, most_rows: usize) {
        let mut job = LayoutJob::simple(super::prose::quoted(text), font, colour, self.width);
        job.wrap.max_rows = most_rows;
        let galley = self.painter.layout_job(job);
        self.painter.galley(self.at, galley.clone(), colour);
        self.at.y += galley.size().y + 1.0;
    }

    /// How much of the top of `rect` the robots should keep clear of.
    pub(crate) fn covers(&self, rect: Rect) -> f32 {
        (self.at.y - rect.top()).min(rect.height() / 4.0)
    }
}
