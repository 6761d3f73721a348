//! A card: a title, and lines under it that appear one after another.

use super::text::{balanced, draw_line, fitted};
use crate::figure::{Contour, Drawing, Ink, TextStyle, Theme, palette};
use crate::geometry::Point;
use crate::model::Colour;
use crate::record::smooth;

/// The room between the title and the lines, in which three lights stand.
const GAP: f64 = 64.0;

/// As it is `seconds` into a card of this `length`.
pub(in crate::record) fn draw_card(
    drawing: &mut Drawing,
    theme: Theme,
    title: &str,
    text: Option<&str>,
    [seconds, length]: [f64; 2],
) {
    let (width, height, text) = (drawing.width, drawing.height, text.unwrap_or_default());
    let room = 0.84 * width;
    let (title, large) = fitted(title, TextStyle::new(60.0, theme.text).bold(), [room, 0.36 * height], 1.2);
    let title_height = title.len() as f64 * 1.2 * large.size;
    let (lines, small) =
        fitted(text, TextStyle::new(30.0, theme.text), [room, 0.84 * height - title_height - GAP], 1.6);
    let mut y = 0.48 * height - (title_height + GAP + lines.len() as f64 * 1.6 * small.size) / 2.0;
    for line in &title {
        draw_line(drawing, theme, line, Point::new(width / 2.0, y + 0.6 * large.size), large, room);
        y += 1.2 * large.size;
    }
    // A short card has no time for its parts to come in turn.
    let beat = (length / 8.0).min(0.5);
    draw_lights(drawing, Point::new(width / 2.0, y + GAP / 2.0), seconds / beat);
    y += GAP;
    let paragraphs: Vec<&str> = text.lines().filter(|line| !line.trim().is_empty()).collect();
    for (index, paragraph) in paragraphs.iter().enumerate() {
        let begins = 0.5 * beat + 0.6 * length * index as f64 / paragraphs.len() as f64;
        let shown = smooth((seconds - begins) / beat);
        let style = TextStyle { ink: small.ink.faded(0.86 * shown), ..small };
        for line in balanced(paragraph, small, room) {
            let at = Point::new(width / 2.0, y + 0.8 * small.size + 12.0 * (1.0 - shown));
            draw_line(drawing, theme, &line, at, style, room);
            y += 1.6 * small.size;
        }
    }
}

/// Three lights that come together from the sides, in so many `beats`.
fn draw_lights(drawing: &mut Drawing, middle: Point, beats: f64) {
    let gap = 26.0 + 90.0 * (1.0 - smooth(beats / 2.5));
    for (light, side) in [(Colour::A, -1.0), (Colour::B, 0.0), (Colour::C, 1.0)] {
        let (at, ink) = (middle + Point::X * (side * gap), Ink::from(palette::light(light)));
        for (radius, opacity) in [(11.0, 0.08), (8.0, 0.16), (5.0, 0.85)] {
            drawing.fill(Contour::Circle(at, radius), ink.faded(opacity));
        }
    }
}
