//! A shot's caption, in a strip of its own under the stage, so that it is never on the robots.

use super::text::{balanced, draw_line, fitted};
use crate::figure::{Area, Contour, Drawing, Ink, TextStyle, Theme};
use crate::geometry::Point;

const SIZE: f64 = 28.0;
const LEADING: f64 = 1.3;
const PADDING: f64 = 15.0;
const MOST_LINES: usize = 3;
/// The share of the frame's width that a line may take.
const MEASURE: f64 = 0.9;

pub(in crate::record) struct CaptionStyle {
    /// Of the strip, or 0 if there is no caption.
    pub(in crate::record) height: f64,
}

impl CaptionStyle {
    /// With room for the longest of `captions`.
    pub(in crate::record) fn fitting(captions: Vec<&str>, frame: Area) -> Self {
        let lines = |text: &&str| balanced(text, TextStyle::new(SIZE, Ink::WHITE), MEASURE * frame.width).len();
        let most = if frame.height > frame.width { 2 * MOST_LINES } else { MOST_LINES };
        let height = |lines: usize| lines.min(most) as f64 * LEADING * SIZE + 2.0 * PADDING;
        Self { height: captions.iter().map(lines).max().map_or(0.0, height).min(0.3 * frame.height) }
    }

    pub(in crate::record) fn draw(&self, drawing: &mut Drawing, theme: Theme, strip: Area, text: &str, opacity: f64) {
        if self.height == 0.0 {
            return;
        }
        drawing.fill(Contour::Box(strip, 0.0), theme.panel);
        let room = [MEASURE * strip.width, (strip.height - PADDING).max(0.8 * strip.height)];
        let (lines, style) = fitted(text, TextStyle::new(SIZE, theme.text.faded(opacity)), room, LEADING);
        for (index, line) in lines.iter().enumerate() {
            let down = (index as f64 - (lines.len() - 1) as f64 / 2.0) * LEADING * style.size;
            draw_line(drawing, theme, line, strip.centre() + Point::new(0.0, down - 1.0), style, room[0]);
        }
    }
}
