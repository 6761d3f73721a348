//! What robots are to achieve, and what they must never do.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::{Colour, FaultKind, named};
use crate::geometry::tolerance::THRESHOLD;
use crate::geometry::{Circle, Marginal, Point, Tolerance, farthest, obstructed};
use crate::{Error, Result};

/// What the correct robots are to reach, and then keep.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Goal {
    /// They are on one point.
    #[default]
    Gather,
    /// They are on one point, and the crashed robots are there too.
    GatherWithCrashed,
    /// They come ever nearer to each other. A run counts a billionth of the start's size as evidence of that.
    Converge,
    /// No two share a point.
    Scatter,
    /// They are on distinct points of one circle.
    Circle,
    /// They are on distinct points, and each can see all the others: no robot is between two of them.
    MutualVisibility,
    /// The algorithm's own [`Criteria::goal`] says so.
    Own,
}
named!(Goal, "goal", {
    Gather => "gather",
    GatherWithCrashed => "gather-with-crashed",
    Converge => "converge",
    Scatter => "scatter",
    Circle => "circle",
    MutualVisibility => "mutual-visibility",
    Own => "own",
});

/// A robot as a goal sees it, and no robot can.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct PlacedRobot {
    /// Where it is. [`Criteria`] get the scenario's coordinates.
    pub at: Point,
    /// The colour that it shows.
    pub light: Colour,
    /// Its fault, now or later, if it has one.
    pub fault: Option<FaultKind>,
}

impl PlacedRobot {
    /// A correct robot.
    pub fn new(at: Point, light: Colour) -> Self {
        Self { at, light, fault: None }
    }
}

/// Numbers by their names.
pub type Measures = BTreeMap<String, f64>;

/// An algorithm's own way to judge and measure a run. Each method must be a pure function of the robots.
pub trait Criteria {
    /// Whether the robots meet the goal. It is asked if the run's goal is [`Goal::Own`].
    fn goal(&self, _robots: &[PlacedRobot]) -> Result<bool> {
        Err(no_own_goal())
    }

    /// Whether the robots keep the safety condition. It is asked at the start and after every change.
    fn safe(&self, _robots: &[PlacedRobot]) -> Result<bool> {
        Ok(true)
    }

    /// Whether [`Criteria::safe`] is worth asking.
    fn checks_safety(&self) -> bool {
        true
    }

    /// Numbers for the run's summary, and columns for a sweep. Give the same names every time.
    fn measure(&self, _robots: &[PlacedRobot]) -> Result<Measures> {
        Ok(Measures::new())
    }
}

pub(crate) fn no_own_goal() -> Error {
    Error::new("the algorithm has no goal of its own").fix("add `fn goal(world)` to its script, or choose another goal")
}

impl Goal {
    /// It completes "the robots are to".
    pub fn aim(self) -> &'static str {
        match self {
            Self::Gather => "gather on one point",
            Self::GatherWithCrashed => "gather on one point with the crashed robots",
            Self::Converge => "come ever nearer to each other",
            Self::Scatter => "stand on distinct points",
            Self::Circle => "stand on distinct points of one circle",
            Self::MutualVisibility => "stand where each can see all the others",
            Self::Own => "reach the algorithm's own goal",
        }
    }

    /// Whether it is to stop on one point.
    pub(crate) fn is_gathering(self) -> bool {
        matches!(self, Self::Gather | Self::GatherWithCrashed)
    }

    /// Whether the robots meet it now. For [`Goal::Converge`] that takes one point.
    ///
    /// [`Goal::Own`] needs the scenario's coordinates. The others take any, with `visibility` in the same.
    pub(crate) fn is_met(
        self,
        robots: &[PlacedRobot],
        criteria: Option<&dyn Criteria>,
        visibility: Option<f64>,
        marginal: &Marginal,
    ) -> Result<bool> {
        let counts = |robot: &&PlacedRobot| {
            robot.fault.is_none() || (self == Self::GatherWithCrashed && robot.fault == Some(FaultKind::Crash))
        };
        let points: Vec<Point> = robots.iter().filter(counts).map(|robot| robot.at).collect();
        Ok(match self {
            Self::Gather | Self::GatherWithCrashed | Self::Converge => points.iter().all(|&at| at == points[0]),
            Self::Scatter => are_distinct(&points),
            Self::Circle => are_distinct(&points) && are_on_a_circle(&points, marginal),
            Self::MutualVisibility => are_distinct(&points) && see_each_other(robots, visibility, marginal),
            Self::Own => return criteria.ok_or_else(no_own_goal)?.goal(robots),
        })
    }
}

fn are_distinct(points: &[Point]) -> bool {
    let mut met = FxHashSet::default();
    points.iter().all(|point| met.insert(point.identity()))
}

fn are_on_a_circle(points: &[Point], marginal: &Marginal) -> bool {
    if points.len() < 3 {
        return true;
    }
    // Three points that are far apart fix the circle best.
    let a = points[farthest(points, points[0])];
    let b = points[farthest(points, a)] - a;
    let across = |point: &Point| b.cross(*point).abs();
    let c = points.iter().map(|&point| point - a).max_by(|p, q| across(p).total_cmp(&across(q))).unwrap_or_default();
    let tolerance = Tolerance::new(b.length(), marginal);
    if tolerance.same(across(&c) / b.length(), 0.0) {
        return false;
    }
    let centre = Point::new(c.y * b.squared() - b.y * c.squared(), b.x * c.squared() - c.x * b.squared());
    let centre = centre / (2.0 * b.cross(c));
    // The power of a point is about twice the radius times its distance from the circle, and loses fewer digits.
    let off = |point: Point| (point.squared() - 2.0 * point.dot(centre)) / (2.0 * centre.length());
    points.iter().all(|&point| tolerance.within(off(point - a), THRESHOLD))
}

fn see_each_other(robots: &[PlacedRobot], visibility: Option<f64>, marginal: &Marginal) -> bool {
    let points: Vec<Point> = robots.iter().map(|robot| robot.at).collect();
    let tolerance = Tolerance::new(2.0 * Circle::enclosing(&points).radius, marginal);
    robots.iter().filter(|robot| robot.fault.is_none()).all(|observer| {
        let offsets: Vec<Point> = points.iter().map(|&point| point - observer.at).collect();
        let hidden = out_of_sight(&offsets, visibility, true, tolerance);
        robots.iter().zip(hidden).all(|(other, hidden)| other.fault.is_some() || !hidden)
    })
}

/// For each offset from a robot, whether that robot cannot see it.
pub(crate) fn out_of_sight(offsets: &[Point], radius: Option<f64>, opaque: bool, tolerance: Tolerance) -> Vec<bool> {
    let mut hidden = if opaque { obstructed(offsets, tolerance) } else { vec![false; offsets.len()] };
    for (hidden, offset) in hidden.iter_mut().zip(offsets) {
        *hidden |= radius.is_some_and(|radius| offset.length() > radius && !tolerance.same(offset.length(), radius));
    }
    hidden
}
