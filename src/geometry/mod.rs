//! Plane geometry on `f64`, with ties decided by one tolerance. Nothing here knows of robots.

mod lds;
mod point;
#[cfg(test)]
pub(crate) mod samples;
mod sec;
pub(crate) mod tolerance;

pub(crate) use lds::Lds;
pub use point::Point;
pub(crate) use point::{bounds, power_of_two_above};
pub use sec::Circle;
pub(crate) use tolerance::{Marginal, Tolerance};
