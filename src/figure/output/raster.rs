//! Paints drawings into pixels, on the CPU.

use tiny_skia::{
    Color, FillRule, IntSize, LineCap, LineJoin, Paint, Path, PathBuilder, Pixmap, Stroke, StrokeDash, Transform,
};

use super::blend::blend;
use super::glyphs::Glyphs;
use crate::figure::drawing::{Area, Contour, Drawing, Element, Ink, LineStyle, TextStyle};
use crate::geometry::Point;
use crate::scenario::presentation::Size;
use crate::{Error, Result};

/// Paints pictures of one size. A picture is opaque RGBA, top row first.
pub(crate) struct Raster {
    size: IntSize,
    /// Pixels to the point.
    scale: f64,
    glyphs: Glyphs,
}

impl Raster {
    pub(crate) fn new(size: Size, scale: f64) -> Self {
        let size = IntSize::from_wh(size.width.max(1), size.height.max(1)).expect("neither side is zero");
        Self { size, scale, glyphs: Glyphs::default() }
    }

    pub(crate) fn blank(&self, background: Ink) -> Vec<u8> {
        background.0.repeat(self.size.width() as usize * self.size.height() as usize)
    }

    /// Paints `drawing` over the middle of `picture`.
    pub(crate) fn paint(&mut self, picture: Vec<u8>, drawing: &Drawing) -> Vec<u8> {
        let mut picture = self.pixmap(picture);
        let whole = Point::new(picture.width().into(), picture.height().into());
        let corner = (whole - Point::new(drawing.width, drawing.height) * self.scale) / 2.0;
        let scale = self.scale as f32;
        let transform = Transform::from_row(scale, 0.0, 0.0, scale, corner.x as f32, corner.y as f32);
        for shape in &drawing.shapes {
            match shape {
                // A floor has thousands of these, and a rectangle is far quicker than a path.
                Element::Path { outline: Contour::Box(area, 0.0), fill: Some(ink), pen: None } => {
                    let [left, top] = [corner.x + area.left * self.scale, corner.y + area.top * self.scale];
                    fill_box(
                        &mut picture,
                        Area::new(left, top, area.width * self.scale, area.height * self.scale),
                        *ink,
                    );
                }
                Element::Path { outline, fill, pen } => {
                    let Some(path) = trace(outline) else { continue };
                    if let Some(ink) = *fill {
                        picture.fill_path(&path, &paint(ink), FillRule::Winding, transform, None);
                    }
                    if let Some(pen) = *pen {
                        picture.stroke_path(&path, &paint(pen.ink), &stroke(pen), transform, None);
                    }
                }
                Element::Text { text, at, style } => {
                    let style = TextStyle { size: style.size * self.scale, ..*style };
                    self.glyphs.write(&mut picture, text, corner + *at * self.scale, style);
                }
            }
        }
        picture.take()
    }

    /// Lays `ink` over `area` of `picture`, but for some round holes with soft edges. Lengths are in points.
    pub(crate) fn veil(&self, picture: &mut [u8], area: Area, ink: Ink, holes: &[(Point, f64)]) {
        if ink.opacity() == 0.0 {
            return;
        }
        let (width, height) = (self.size.width() as usize, self.size.height() as usize);
        let pixel = |length: f64, most: usize| ((length * self.scale).round() as usize).min(most);
        let (left, right) = (pixel(area.left, width), pixel(area.right(), width));
        let mut cover = vec![u8::MAX; width];
        for y in pixel(area.top, height)..pixel(area.bottom(), height) {
            cover.fill(u8::MAX);
            let down = (y as f64 + 0.5) / self.scale;
            for &(centre, radius) in holes.iter().filter(|(centre, radius)| (centre.y - down).abs() < 1.5 * radius) {
                let columns = pixel(centre.x - 1.5 * radius, width)..pixel(centre.x + 1.5 * radius, width);
                for (cover, x) in cover[columns.clone()].iter_mut().zip(columns) {
                    let off = Point::new((x as f64 + 0.5) / self.scale, down) - centre;
                    let share = ((off.squared().sqrt() / radius - 0.8) / 0.7).clamp(0.0, 1.0);
                    *cover = (*cover).min((255.0 * share * share * (3.0 - 2.0 * share)) as u8);
                }
            }
            let row = picture[4 * (y * width + left)..4 * (y * width + right)].as_chunks_mut::<4>().0;
            row.iter_mut().zip(&cover[left..right]).for_each(|(pixel, &cover)| blend(pixel, ink.0, cover));
        }
    }

    pub(crate) fn png(&self, picture: Vec<u8>) -> Result<Vec<u8>> {
        self.pixmap(picture).encode_png().map_err(|error| Error::new(format!("cannot encode the picture: {error}")))
    }

    fn pixmap(&self, picture: Vec<u8>) -> Pixmap {
        Pixmap::from_vec(picture, self.size).expect("the picture has the raster's size")
    }
}

/// `area` is in pixels.
fn fill_box(picture: &mut Pixmap, area: Area, ink: Ink) {
    let covered = |low: f64, high: f64, limit: u32| {
        let share = move |pixel: usize| high.min(pixel as f64 + 1.0) - low.max(pixel as f64);
        (low as usize..(high.ceil() as usize).min(limit as usize)).map(move |pixel| (pixel, share(pixel)))
    };
    let (width, height) = (picture.width(), picture.height());
    for (y, down) in covered(area.top, area.bottom(), height) {
        // The inside of a large opaque box needs no blending.
        let [first, last] = [area.left.ceil(), area.right()].map(|edge| (edge as usize).min(width as usize));
        let is_solid = down >= 1.0 && ink.0[3] == u8::MAX && first + 8 < last;
        let edges = if is_solid { [first as f64, last as f64] } else { [area.right(); 2] };
        if is_solid {
            let row = &mut picture.data_mut()[4 * (y * width as usize + first)..4 * (y * width as usize + last)];
            row.as_chunks_mut().0.fill(ink.0);
        }
        let rest = covered(edges[1], area.right(), width).filter(|_| is_solid);
        for (x, across) in covered(area.left, edges[0], width).chain(rest) {
            blend(&mut picture.data_mut()[(y * width as usize + x) * 4..], ink.0, (down * across * 255.0 + 0.5) as u8);
        }
    }
}

fn paint(Ink([red, green, blue, alpha]): Ink) -> Paint<'static> {
    let mut paint = Paint::default();
    paint.set_color(Color::from_rgba8(red, green, blue, alpha));
    paint
}

fn stroke(pen: LineStyle) -> Stroke {
    let dash = pen.dash.and_then(|[on, off]| StrokeDash::new(vec![on as f32, off as f32], 0.0));
    Stroke { width: pen.width as f32, line_cap: LineCap::Round, line_join: LineJoin::Round, dash, ..Stroke::default() }
}

pub(super) fn trace(outline: &Contour) -> Option<Path> {
    let mut path = PathBuilder::new();
    match outline {
        Contour::Line(points) | Contour::Polygon(points) => {
            let (first, rest) = points.split_first()?;
            path.move_to(first.x as f32, first.y as f32);
            rest.iter().for_each(|point| path.line_to(point.x as f32, point.y as f32));
            if matches!(outline, Contour::Polygon(_)) {
                path.close();
            }
        }
        Contour::Curve([from, via, to]) => {
            path.move_to(from.x as f32, from.y as f32);
            path.quad_to(via.x as f32, via.y as f32, to.x as f32, to.y as f32);
        }
        Contour::Circle(centre, radius) => path.push_circle(centre.x as f32, centre.y as f32, *radius as f32),
        Contour::Box(area, radius) => trace_box(&mut path, *area, *radius),
    }
    path.finish()
}

fn trace_box(path: &mut PathBuilder, area: Area, radius: f64) {
    let [left, top, right, bottom] = [area.left, area.top, area.right(), area.bottom()].map(|edge| edge as f32);
    let round = radius.min(area.width / 2.0).min(area.height / 2.0) as f32;
    // A cubic is nearest to a quarter circle with its controls this far from the corner.
    let near = 0.448 * round;
    path.move_to(left + round, top);
    path.line_to(right - round, top);
    path.cubic_to(right - near, top, right, top + near, right, top + round);
    path.line_to(right, bottom - round);
    path.cubic_to(right, bottom - near, right - near, bottom, right - round, bottom);
    path.line_to(left + round, bottom);
    path.cubic_to(left + near, bottom, left, bottom - near, left, bottom - round);
    path.line_to(left, top + round);
    path.cubic_to(left, top + near, left + near, top, left + round, top);
    path.close();
}
