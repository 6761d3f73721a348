//! The formats that a drawing can be written in.

mod blend;
mod glyphs;
mod pdf;
mod png;
mod raster;
mod svg;
mod tex;
mod tikz;

pub(crate) use pdf::pdf;
pub(crate) use png::png;
pub(crate) use raster::Raster;
pub(crate) use svg::svg;
pub(crate) use tikz::{tikz, tikz_notice};

/// A length to a hundredth of a point, without needless digits.
fn short(length: f64) -> f64 {
    // Adding zero turns −0 into 0.
    (length * 100.0).round() / 100.0 + 0.0
}
