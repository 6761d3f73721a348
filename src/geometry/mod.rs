//! Plane geometry on `f64`, with ties decided by one tolerance. Nothing here knows of robots.

mod connectivity;
mod hull;
mod lds;
mod obstruction;
mod point;
mod ring;
#[cfg(test)]
pub(crate) mod samples;
mod sec;
pub(crate) mod tolerance;
mod weber;

pub(crate) use connectivity::connecting_radius;
pub(crate) use hull::Hull;
pub(crate) use lds::{Lds, Pairs};
pub(crate) use obstruction::obstructed;
pub use point::Point;
pub(crate) use point::{bounds, power_of_two_above};
pub(crate) use ring::{Partners, Ring, sole_hub};
pub use sec::Circle;
pub(crate) use sec::farthest;
pub(crate) use tolerance::{Marginal, Question, Tolerance, rounded};
pub(crate) use weber::Crowd;

/// The second halves of the sorted `pairs` whose first half is `first`.
fn paired_with(pairs: &[[usize; 2]], first: usize) -> impl Iterator<Item = usize> {
    let from = pairs.partition_point(|pair| pair[0] < first);
    pairs[from..].iter().take_while(move |pair| pair[0] == first).map(|pair| pair[1])
}
