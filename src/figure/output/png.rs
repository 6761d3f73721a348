//! Writes a drawing as a PNG.

use super::Raster;
use crate::Result;
use crate::figure::drawing::{Drawing, Ink};
use crate::scenario::presentation::Size;

/// Pixels to the point, which is 288 to the inch.
const SHARPNESS: f64 = 4.0;

/// The drawing on white, fitted into `size` if one is given.
pub(crate) fn png(drawing: &Drawing, size: Option<Size>) -> Result<Vec<u8>> {
    let fit = |size: Size| (f64::from(size.width) / drawing.width).min(f64::from(size.height) / drawing.height);
    let scale = size.map_or(SHARPNESS.min(fit(Size::LARGEST)), fit);
    let [width, height] = [drawing.width, drawing.height].map(|side| (side * scale).round() as u32);
    let mut raster = Raster::new(size.unwrap_or(Size { width, height }), scale);
    let picture = raster.paint(raster.blank(Ink::WHITE), drawing);
    raster.png(picture)
}
