//! Where a camera looks, for the window's stage and for both styles of video.

use std::f64::consts::{FRAC_PI_2, PI};

use crate::geometry::{Lds, Marginal, Pairs, Point, bounds};

/// The radians by which a camera looks down, unless it is told otherwise.
pub(crate) const PITCH: f64 = 0.72;
/// Radians a second.
pub(crate) const SLOW_ORBIT: f64 = 0.14;
/// The most that a swarm spreads into a wide pane, as a multiple of the reach.
pub(crate) const MOST_ROOM: f64 = 1.55;
/// A line of robots that is steeper on screen than the first angle is turned to the second, lest they hide each other.
const SLANTS: [f64; 2] = [0.6, 0.22];

/// A camera's place, in near coordinates and radians.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Aim {
    pub(crate) centre: Point,
    /// How far it sees from there, up and down the picture.
    pub(crate) reach: f64,
    pub(crate) yaw: f64,
    pub(crate) pitch: f64,
}

impl Aim {
    /// The aim a `share` of the way to `goal`. It zooms about a fixed point, so what it closes in on stays in view.
    pub(crate) fn towards(self, goal: Self, share: f64) -> Self {
        if share <= 0.0 || share >= 1.0 {
            return if share <= 0.0 { self } else { goal };
        }
        let ratio = self.reach / goal.reach;
        let lag = libm::pow(ratio, 1.0 - share);
        let left = if (ratio - 1.0).abs() > 1e-3 { (lag - 1.0) / (ratio - 1.0) } else { 1.0 - share };
        let turn = (goal.yaw - self.yaw + PI).rem_euclid(2.0 * PI) - PI;
        Self {
            centre: goal.centre + (self.centre - goal.centre) * left,
            reach: goal.reach * lag,
            yaw: goal.yaw - turn * (1.0 - share),
            pitch: self.pitch + (goal.pitch - self.pitch) * share,
        }
    }

    pub(crate) fn is_usable(self) -> bool {
        self.centre.is_finite() && (1e-140..1e140).contains(&self.reach)
    }
}

/// The yaw nearest to `yaw` from which `points`, if they are nearly in line, run well across the screen.
pub(crate) fn across(points: &[Point], yaw: f64) -> f64 {
    let [low, high] = bounds(points.iter().copied());
    let offsets = || points.iter().map(|&point| point - low.midpoint(high));
    let along = offsets().max_by(|a, b| a.squared().total_cmp(&b.squared())).unwrap_or_default();
    if !offsets().all(|off| off.cross(along).abs() < 0.2 * along.squared()) {
        return yaw;
    }
    let slant = (along.angle() - yaw + FRAC_PI_2).rem_euclid(PI) - FRAC_PI_2;
    if slant.abs() > SLANTS[0] { yaw + slant - SLANTS[1].copysign(slant) } else { yaw }
}

/// Each of `points` once.
pub(super) fn distinct(points: impl Iterator<Item = Point>) -> Vec<Point> {
    // Adding the origin turns −0 into 0.
    let mut points: Vec<Point> = points.map(|point| point + Point::ORIGIN).collect();
    points.sort_by(|a, b| a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y)));
    points.dedup();
    points
}

/// The two points that are farthest apart, if there is just one such pair.
pub(crate) fn farthest_pair(points: &[Point]) -> Option<[Point; 2]> {
    let points = Some(distinct(points.iter().copied())).filter(|points| points.len() > 1)?;
    match Lds::of(&points, &Marginal::default()).pairs {
        Pairs::One(pair) => Some(pair.map(|end| points[end])),
        _ => None,
    }
}
