//! Sets text in pixels. Each glyph is drawn once and then copied, since a video repeats them in every frame.

use rustc_hash::FxHashMap;
use rustybuzz::ttf_parser::{GlyphId, OutlineBuilder};
use tiny_skia::{FillRule, Mask, PathBuilder, Pixmap, Transform};

use super::blend::blend;
use crate::figure::drawing::TextStyle;
use crate::figure::font;
use crate::geometry::Point;

/// Glyphs are drawn this many times too large and averaged down, and placed to this fraction of a pixel.
const FINE: usize = 4;
const MOST_KEPT: usize = 4096;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct GlyphKey {
    glyph: u16,
    bold: bool,
    /// Both in fine pixels.
    size: u32,
    shift: u8,
}

/// How much of each pixel a glyph covers. Its corner is counted from the glyph's origin.
struct GlyphMask {
    corner: [i64; 2],
    width: usize,
    cover: Vec<u8>,
}

#[derive(Default)]
pub(super) struct Glyphs(FxHashMap<GlyphKey, Option<GlyphMask>>);

impl Glyphs {
    /// `at` and the size of `style` are in pixels. The picture must be opaque.
    pub(super) fn write(&mut self, picture: &mut Pixmap, text: &str, at: Point, style: TextStyle) {
        if self.0.len() > MOST_KEPT {
            self.0.clear();
        }
        let line = font::set(text, style.bold);
        let start = at.x - line.width * style.size * style.anchor.share();
        for &(glyph, offset) in &line.glyphs {
            let fine = ((start + offset.x * style.size) * FINE as f64).round() as i64;
            let (size, shift) = ((style.size * FINE as f64).round() as u32, fine.rem_euclid(FINE as i64) as u8);
            let key = GlyphKey { glyph: glyph.0, bold: style.bold, size, shift };
            if let Some(mask) = self.0.entry(key).or_insert_with(|| GlyphMask::of(key)) {
                let origin = [fine.div_euclid(FINE as i64), (at.y + offset.y * style.size).round() as i64];
                mask.paint(picture, origin, style.ink.0);
            }
        }
    }
}

impl GlyphMask {
    fn of(key: GlyphKey) -> Option<Self> {
        let (face, mut glyph_path) = (font::face(key.bold), GlyphPath(PathBuilder::new()));
        face.outline_glyph(GlyphId(key.glyph), &mut glyph_path)?;
        let scale = key.size as f32 / face.units_per_em() as f32;
        let path =
            glyph_path.0.finish()?.transform(Transform::from_row(scale, 0.0, 0.0, -scale, key.shift.into(), 0.0))?;
        let (bounds, fine) = (path.bounds(), FINE as f32);
        let [left, top] = [bounds.left(), bounds.top()].map(|edge| (edge / fine).floor());
        let [width, height] =
            [bounds.right() / fine - left, bounds.bottom() / fine - top].map(|side| side.ceil() as usize);
        let mut mask = Mask::new((width * FINE) as u32, (height * FINE) as u32)?;
        mask.fill_path(&path, FillRule::Winding, true, Transform::from_translate(-left * fine, -top * fine));
        let mut sums = vec![0_usize; width * height];
        for (index, &cover) in mask.data().iter().enumerate() {
            sums[index / (width * FINE * FINE) * width + index % (width * FINE) / FINE] += usize::from(cover);
        }
        let cover = sums.into_iter().map(|sum| (sum / (FINE * FINE)) as u8).collect();
        Some(Self { corner: [left as i64, top as i64], width, cover })
    }

    fn paint(&self, picture: &mut Pixmap, origin: [i64; 2], ink: [u8; 4]) {
        let (width, height) = (i64::from(picture.width()), i64::from(picture.height()));
        let pixels = picture.data_mut();
        let rows = (origin[1].saturating_add(self.corner[1])..height).zip(self.cover.chunks(self.width));
        for (y, row) in rows.filter(|&(y, _)| y >= 0) {
            let covered = (origin[0].saturating_add(self.corner[0])..width).zip(row);
            for (x, &cover) in covered.filter(|&(x, &cover)| x >= 0 && cover > 0) {
                blend(&mut pixels[(y * width + x) as usize * 4..], ink, cover);
            }
        }
    }
}

struct GlyphPath(PathBuilder);

impl OutlineBuilder for GlyphPath {
    fn move_to(&mut self, x: f32, y: f32) {
        self.0.move_to(x, y);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.0.line_to(x, y);
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.0.quad_to(x1, y1, x, y);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.0.cubic_to(x1, y1, x2, y2, x, y);
    }

    fn close(&mut self) {
        self.0.close();
    }
}
