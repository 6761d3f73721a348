//! The formats that a drawing can be written in.

mod blend;
mod glyphs;
mod png;
mod raster;
mod svg;
mod tikz;

pub(crate) use png::png;
pub(crate) use raster::Raster;
pub(crate) use svg::svg;
pub(crate) use tikz::tikz;

/// A length to a hundredth of a point, without needless digits.
fn short(length: f64) -> f64 {
    // Adding zero turns −0 into 0.
    (length * 100.0).round() / 100.0 + 0.0
}
