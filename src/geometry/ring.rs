//! The points on the smallest enclosing circle, the partners of the LDSs, and hubs.

use super::tolerance::GREY_HIGH;
use super::{Circle, Lds, Point, Tolerance};

/// The points on the SEC, as indices into some distinct points.
#[derive(Debug)]
pub(crate) struct Ring {
    pub(crate) circle: Circle,
    /// Counter-clockwise.
    pub(crate) members: Vec<usize>,
    /// Whether every point is in the ring or at its centre.
    pub(crate) clean: bool,
    /// Whether the gaps all have one length.
    pub(crate) even: bool,
    pub(crate) least_gap: f64,
    /// For each member, the next one and the straight distance to it.
    links: Vec<Option<(usize, f64)>>,
}

impl Ring {
    pub(crate) fn of(points: &[Point], circle: Circle, tolerance: Tolerance) -> Self {
        let (mut by_angle, mut clean) = (Vec::new(), true);
        for (index, &point) in points.iter().enumerate() {
            let out = point - circle.centre;
            if tolerance.same(out.length(), circle.radius) {
                by_angle.push((out.angle(), index));
            } else {
                clean = clean && tolerance.same(out.length(), 0.0);
            }
        }
        by_angle.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        let members: Vec<usize> = by_angle.into_iter().map(|(_, index)| index).collect();
        let mut links = vec![None; points.len()];
        for (&member, &next) in members.iter().zip(members.iter().cycle().skip(1)) {
            links[member] = Some((next, points[member].distance(points[next])));
        }
        let gaps = || links.iter().flatten().map(|&(_, gap)| gap);
        let least_gap = gaps().fold(f64::INFINITY, f64::min);
        let even = tolerance.same(gaps().fold(0.0, f64::max), least_gap);
        Self { circle, members, clean, even, least_gap, links }
    }

    pub(crate) fn has(&self, point: usize) -> bool {
        self.links[point].is_some()
    }

    /// The member after `point`, if that is a member.
    pub(crate) fn next(&self, point: usize) -> Option<usize> {
        self.links[point].map(|(next, _)| next)
    }

    /// The straight distance from `point` to the next member, if it is one.
    pub(crate) fn gap(&self, point: usize) -> Option<f64> {
        self.links[point].map(|(_, gap)| gap)
    }

    /// Whether `point` is a member with one partner, and less than half a turn counter-clockwise of it.
    pub(crate) fn is_head(&self, point: usize, points: &[Point], partners: &Partners) -> bool {
        let out = |index: usize| points[index] - self.circle.centre;
        self.has(point) && partners.only(point).is_some_and(|partner| out(partner).cross(out(point)) > 0.0)
    }
}

impl Circle {
    pub(crate) fn antipode(self, point: Point) -> Point {
        self.centre * 2.0 - point
    }

    /// Where a chord of at most `step` leads from `from` along the shorter arc to `to`.
    pub(crate) fn arc_step(self, from: Point, to: Point, step: f64) -> Point {
        if from.distance(to) <= step {
            return to;
        }
        let Circle { centre, radius } = self;
        let angle = 2.0 * libm::asin((step / (2.0 * radius)).min(1.0));
        let clockwise = (from - centre).cross(to - centre) < 0.0;
        centre + (from - centre).times(Point::polar(1.0, if clockwise { -angle } else { angle }))
    }

    /// Where the line from `rim`, a point of the circle, through `point` meets it again.
    pub(crate) fn across(self, rim: Point, point: Point) -> Point {
        let way = (point - rim).with_length(1.0);
        rim + way * (2.0 * way.dot(self.centre - rim))
    }
}

/// For each point, the other ends of the LDSs that end at it.
#[derive(Debug)]
pub(crate) struct Partners(Vec<[usize; 2]>);

impl Partners {
    pub(crate) fn new(lds: &Lds) -> Self {
        let mut both_ways: Vec<_> = lds.pairs.iter().flat_map(|[a, b]| [[a, b], [b, a]]).collect();
        both_ways.sort_unstable();
        Self(both_ways)
    }

    pub(crate) fn of(&self, point: usize) -> impl Iterator<Item = usize> {
        super::paired_with(&self.0, point)
    }

    pub(crate) fn any(&self, point: usize) -> bool {
        self.of(point).next().is_some()
    }

    /// The partner of `point`, if it has exactly one.
    pub(crate) fn only(&self, point: usize) -> Option<usize> {
        sole(self.of(point))
    }
}

/// The one point that is equally far from all the others, if there is exactly one such hub.
///
/// With a `radius`, only hubs at that distance count.
pub(crate) fn sole_hub(points: &[Point], radius: Option<f64>, tolerance: Tolerance) -> Option<usize> {
    sole((0..points.len()).filter(|&hub| {
        let others = points.iter().filter(|&&other| other != points[hub]).map(|other| other.distance(points[hub]));
        let (mut least, mut most) = (f64::INFINITY, 0.0_f64);
        // Nearly every point is ruled out by its first few distances.
        let close = radius.into_iter().chain(others).all(|distance| {
            (least, most) = (least.min(distance), most.max(distance));
            most - least < GREY_HIGH * tolerance.size
        });
        close && tolerance.same(least, most)
    }))
}

fn sole(mut items: impl Iterator<Item = usize>) -> Option<usize> {
    items.next().filter(|_| items.next().is_none())
}
