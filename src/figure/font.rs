//! The embedded font, Noto Sans, so that text looks the same on every machine.

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::LazyLock;

use rustc_hash::FxHashMap;
use rustybuzz::ttf_parser::GlyphId;
use rustybuzz::{Direction, Face, ShapePlan, UnicodeBuffer, script};

use crate::geometry::Point;

/// The height of a capital, as a share of the size.
pub(super) const CAPITALS: f64 = 0.714;
/// How many lines of each weight a thread keeps.
const MOST_KEPT: usize = 1024;

static FONTS: LazyLock<[(Face, ShapePlan); 2]> = LazyLock::new(|| {
    [notosans::REGULAR_TTF, notosans::BOLD_TTF].map(|bytes| {
        let face = Face::from_slice(bytes, 0).expect("the embedded font is sound");
        let plan = ShapePlan::new(&face, Direction::LeftToRight, Some(script::LATIN), None, &[]);
        (face, plan)
    })
});

/// A line of text at size 1.
pub(super) struct TextLine {
    pub(super) glyphs: Vec<(GlyphId, Point)>,
    /// For each glyph, the byte at which its letters begin.
    pub(super) starts: Vec<usize>,
    pub(super) width: f64,
}

pub(super) fn face(bold: bool) -> &'static Face<'static> {
    &FONTS[usize::from(bold)].0
}

/// A video sets the same words in frame after frame, so recent lines are kept.
pub(super) fn set(text: &str, bold: bool) -> Rc<TextLine> {
    thread_local!(static RECENT: RefCell<[FxHashMap<String, Rc<TextLine>>; 2]> = RefCell::default());
    RECENT.with_borrow_mut(|recent| {
        let recent = &mut recent[usize::from(bold)];
        if let Some(line) = recent.get(text) {
            return Rc::clone(line);
        }
        if recent.len() >= MOST_KEPT {
            recent.clear();
        }
        Rc::clone(recent.entry(text.to_owned()).or_insert(Rc::new(shape(text, bold))))
    })
}

fn shape(text: &str, bold: bool) -> TextLine {
    let (face, plan) = &FONTS[usize::from(bold)];
    let mut buffer = UnicodeBuffer::new();
    buffer.push_str(text);
    buffer.set_direction(Direction::LeftToRight);
    buffer.set_script(script::LATIN);
    let shaped = rustybuzz::shape_with_plan(face, plan, buffer);
    let share = |units: i32| f64::from(units) / f64::from(face.units_per_em());
    let mut line = TextLine { glyphs: Vec::new(), starts: Vec::new(), width: 0.0 };
    for (glyph, place) in shaped.glyph_infos().iter().zip(shaped.glyph_positions()) {
        let at = Point::new(line.width + share(place.x_offset), -share(place.y_offset));
        line.glyphs.push((GlyphId(glyph.glyph_id as u16), at));
        line.starts.push(glyph.cluster as usize);
        line.width += share(place.x_advance);
    }
    line
}

/// A warning if pixels cannot show all of `text`.
pub(crate) fn missing_letters(text: &str) -> Option<String> {
    let letter = text.chars().find(|&letter| !letter.is_control() && face(false).glyph_index(letter).is_none())?;
    Some(format!("the built-in font covers Latin, Greek and Cyrillic, and draws a box for `{letter}`"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_font_has_the_signs_of_the_field() {
        assert_eq!(missing_letters("δ → ≤ ≥ × · ± ° − … Défago"), None);
        assert!(missing_letters("集合").is_some());
    }
}
