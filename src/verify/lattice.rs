//! Exact positions on a line.
//!
//! A state's coordinates are whole numbers with no common divisor, times [`STEP`]. They are kept in `f64`,
//! whose sums and differences of whole numbers are exact, so the rule can be shown them as they are.

use super::limits::Doubt;
use super::state::SearchState;
use crate::geometry::Point;

/// A destination or a stop can be any multiple of 1/STEP of the state's own spacing.
pub(super) const STEP: f64 = (128 * 9 * 25 * 7) as f64;
/// The most spacings across a state. Past it a stop could be a sliver to the engine.
const FINEST: u32 = 1 << 18;
/// The rounding that a rule's answer may carry, as a share of the largest length that it was shown.
pub(super) const ROUNDING: f64 = 64.0 * f64::EPSILON;
/// The rounding that a scenario's numbers may carry.
const INPUT_ROUNDING: f64 = 1e-13;

/// The largest length of which all `values` are small whole multiples, if there is one.
pub(super) fn common_measure(values: impl Iterator<Item = f64> + Clone) -> Option<f64> {
    let largest = values.clone().map(f64::abs).fold(0.0, f64::max);
    if !largest.is_normal() {
        return (largest == 0.0).then_some(1.0);
    }
    let mut parts = 1;
    for share in values.map(|value| value / largest) {
        let fits = |&parts: &u32| {
            let multiple = share * f64::from(parts);
            (multiple - multiple.round()).abs() <= INPUT_ROUNDING * f64::from(parts)
        };
        parts = (parts..=FINEST).step_by(parts as usize).find(fits)?;
    }
    Some(largest / f64::from(parts))
}

/// Rescales a state on the x axis onto the lattice, if its numbers are near enough to one.
pub(super) fn enter(state: &mut SearchState) -> Option<()> {
    let measure = common_measure(lengths(state))?;
    let whole = |length: f64| (length / measure).round();
    state.map_points(|point| Point::new(whole(point.x), 0.0));
    state.base_length = if state.scale_free { state.base_length / measure } else { whole(state.base_length) };
    Some(())
}

/// Divides out the common divisor.
pub(super) fn reduce(state: &mut SearchState) {
    let divisor = lengths(state).fold(0, |divisor, length| gcd(divisor, length.abs() as u64)) as f64;
    if divisor != STEP && divisor != 0.0 {
        state.map_points(|point| Point::new(point.x / divisor * STEP, 0.0));
        state.base_length = state.base_length / divisor * STEP;
    }
}

/// The lattice point that `point` stands for, given the largest length that went into it.
pub(super) fn recover(point: Point, largest: f64) -> Result<Point, Doubt> {
    let whole = Point::new(point.x.round(), 0.0);
    let largest = largest.max(point.x.abs());
    if is_too_fine(largest / 4.0) {
        return Err(Doubt::TooFine);
    }
    (point.distance(whole) <= ROUNDING * largest).then_some(whole).ok_or(Doubt::Inexact)
}

pub(super) fn is_too_fine(length: f64) -> bool {
    length > f64::from(FINEST) * STEP
}

/// Every number of the state that must be whole.
fn lengths(state: &SearchState) -> impl Iterator<Item = f64> + Clone {
    let moving = state.robots.iter().filter(|robot| robot.has_pending_move());
    let points = state.points().chain(moving.map(|robot| robot.earliest));
    points.map(|point| point.x).chain((!state.scale_free).then_some(state.base_length))
}

pub(super) fn gcd(a: u64, b: u64) -> u64 {
    if a == 0 { b } else { gcd(b % a, a) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn decimals_and_thirds_have_a_common_measure_and_a_root_has_none() {
        let measure = |values: &[f64]| common_measure(values.iter().copied());
        assert_eq!(measure(&[0.0, 48.0, -24.0, 12.0]), Some(12.0));
        assert!((measure(&[0.1, 3.7, 1.0 / 3.0]).unwrap() - 1.0 / 30.0).abs() < 1e-15);
        assert_eq!(measure(&[1.0, 2.0_f64.sqrt()]), None);
    }

    #[test]
    fn only_rounding_is_forgiven_in_a_destination() {
        let third = Point::new(STEP * (1.0 - 2.0 / 3.0), 1e-12);
        assert_eq!(recover(third, STEP), Ok(Point::new(STEP / 3.0, 0.0)));
        assert_eq!(recover(Point::new(STEP * (0.5 + 1e-12), 0.0), STEP), Err(Doubt::Inexact));
        assert_eq!(recover(Point::new(STEP, 1e-6), STEP), Err(Doubt::Inexact));
    }
}
