//! The convex hull: its corners, its edges, and which points lie on them.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::tolerance::GREY_HIGH;
use super::{Point, Tolerance};

/// The hull of some distinct points, as indices into them. Edge `i` runs from corner `i` to the next.
#[derive(Debug)]
pub(crate) struct Hull {
    /// Counter-clockwise.
    pub(crate) corners: Vec<usize>,
    /// Whether the edges all have one length.
    pub(crate) equilateral: bool,
    /// The mean of the corners.
    pub(crate) centre: Point,
    /// Whether every point is a corner or on an edge.
    pub(crate) hollow: bool,
    /// Whether every point is a corner or at the centre.
    pub(crate) bare: bool,
    /// For each edge, whether none is shorter.
    shortest: Vec<bool>,
    /// For each point that is a corner, its place in `corners`.
    places: Vec<Option<usize>>,
    /// Each point that is no corner with each edge that it is on, in order.
    on_edges: Vec<[usize; 2]>,
}

impl Hull {
    pub(crate) fn of(points: &[Point], tolerance: Tolerance) -> Self {
        let mut by_x: Vec<usize> = (0..points.len()).collect();
        // Adding zero turns −0.0 into 0.0, which `total_cmp` would tell apart.
        let key = |index: usize| points[index] + Point::ORIGIN;
        by_x.sort_unstable_by(|&a, &b| key(a).x.total_cmp(&key(b).x).then(key(a).y.total_cmp(&key(b).y)));
        let corners = without_flat_corners(points, &strict_corners(points, &by_x), tolerance);
        let mut places = vec![None; points.len()];
        corners.iter().enumerate().for_each(|(place, &corner)| places[corner] = Some(place));
        by_x.retain(|&point| places[point].is_none());

        let edges = || (0..corners.len()).map(|i| [corners[i], corners[(i + 1) % corners.len()]].map(|c| points[c]));
        let lengths = || edges().map(|[a, b]| a.distance(b));
        let least = lengths().fold(f64::INFINITY, f64::min);
        let shortest: Vec<bool> = lengths().map(|length| tolerance.same(length, least)).collect();
        let centre = corners.iter().map(|&corner| points[corner]).sum::<Point>() / corners.len() as f64;
        let on_edges = on_edges(points, &by_x, edges(), tolerance);
        Self {
            equilateral: shortest.iter().all(|&is| is),
            centre,
            hollow: on_edges.chunk_by(|a, b| a[0] == b[0]).count() == by_x.len(),
            bare: by_x.iter().all(|&point| tolerance.same(points[point].distance(centre), 0.0)),
            corners,
            shortest,
            places,
            on_edges,
        }
    }

    pub(crate) fn is_corner(&self, point: usize) -> bool {
        self.places[point].is_some()
    }

    pub(crate) fn is_on_border(&self, point: usize) -> bool {
        self.is_corner(point) || self.edges_under(point).next().is_some()
    }

    /// The edge that starts at `point`, if that is a corner.
    pub(crate) fn edge_from(&self, point: usize) -> Option<usize> {
        self.places[point]
    }

    /// The edges that `point` is on, unless it is a corner.
    pub(crate) fn edges_under(&self, point: usize) -> impl Iterator<Item = usize> {
        super::paired_with(&self.on_edges, point)
    }

    /// The edge that ends where `edge` starts.
    pub(crate) fn before(&self, edge: usize) -> usize {
        (edge + self.corners.len() - 1) % self.corners.len()
    }

    /// The points at which `edge` starts and ends.
    pub(crate) fn ends(&self, edge: usize) -> [usize; 2] {
        [self.corners[edge], self.corners[(edge + 1) % self.corners.len()]]
    }

    pub(crate) fn is_shortest(&self, edge: usize) -> bool {
        self.shortest[edge]
    }
}

/// Andrew's monotone chain, with no tolerance.
fn strict_corners(points: &[Point], by_x: &[usize]) -> Vec<usize> {
    let chain = |order: &mut dyn Iterator<Item = &usize>| {
        let mut chain: Vec<usize> = Vec::new();
        for &next in order {
            while let [.., a, b] = chain[..]
                && (points[b] - points[a]).cross(points[next] - points[b]) <= 0.0
            {
                chain.pop();
            }
            chain.push(next);
        }
        chain.pop();
        chain
    };
    if by_x.len() < 2 { by_x.to_vec() } else { [chain(&mut by_x.iter()), chain(&mut by_x.iter().rev())].concat() }
}

/// Drops the corners that lie on the segment between their neighbours, the flattest first, down to three.
fn without_flat_corners(points: &[Point], corners: &[usize], tolerance: Tolerance) -> Vec<usize> {
    let count = corners.len();
    let mut neighbours: Vec<_> = (0..count).map(|i| Some([(i + count - 1) % count, (i + 1) % count])).collect();
    // Distances are not negative, so their bits are in the same order as they are.
    let entry = |corner: usize, [before, after]: [usize; 2]| {
        let [at, a, b] = [corner, before, after].map(|i| points[corners[i]]);
        Reverse((at.distance_to_segment(a, b).to_bits(), corner, [before, after]))
    };
    let mut flattest: BinaryHeap<_> = (0..count).filter_map(|i| Some(entry(i, neighbours[i]?))).collect();
    let mut left = count;
    while left > 3
        && let Some(Reverse((height, corner, [before, after]))) = flattest.pop()
    {
        if neighbours[corner] != Some([before, after]) {
            continue;
        }
        if !tolerance.same(f64::from_bits(height), 0.0) {
            break;
        }
        neighbours[corner] = None;
        left -= 1;
        for (kept, side, new) in [(before, 1, after), (after, 0, before)] {
            if let Some(pair) = &mut neighbours[kept] {
                pair[side] = new;
                flattest.push(entry(kept, *pair));
            }
        }
    }
    (0..count).filter(|&i| neighbours[i].is_some()).map(|i| corners[i]).collect()
}

/// Tests each edge only against the points in its own strip of x, so that a point meets about two edges.
fn on_edges(
    points: &[Point],
    by_x: &[usize],
    edges: impl Iterator<Item = [Point; 2]>,
    tolerance: Tolerance,
) -> Vec<[usize; 2]> {
    let margin = GREY_HIGH * tolerance.size;
    let mut on_edges = Vec::new();
    for (edge, [a, b]) in edges.enumerate() {
        let first = by_x.partition_point(|&point| points[point].x < a.x.min(b.x) - margin);
        let strip = by_x[first..].iter().take_while(|&&point| points[point].x <= a.x.max(b.x) + margin);
        let on_edge = strip.filter(|&&point| tolerance.same(points[point].distance_to_segment(a, b), 0.0));
        on_edges.extend(on_edge.map(|&point| [point, edge]));
    }
    on_edges.sort_unstable();
    on_edges
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::geometry::samples::{config, swarms};
    use crate::geometry::{Lds, Marginal};

    proptest! {
        #![proptest_config(config())]
        #[test]
        fn corners_and_border_are_those_that_brute_force_finds(points in swarms(40)) {
            let marginal = Marginal::default();
            let size = Lds::of(&points, &marginal).size;
            let (near, all) = (1e-9 * size, || 0..points.len());
            let height = |a: usize, b: usize, p: usize| (points[b] - points[a]).with_length(1.0).cross(points[p] - points[a]);
            let on = |a: usize, b: usize, p: usize| points[p].distance_to_segment(points[a], points[b]) <= near;
            let is_edge = |&[a, b]: &[usize; 2]| a != b && all().all(|p| height(a, b, p) > near || on(a, b, p));
            let edges: Vec<_> = all().flat_map(|a| all().map(move |b| [a, b])).filter(is_edge).collect();
            let hull = Hull::of(&points, Tolerance::new(size, &marginal));
            if edges.len() >= 3 {
                let mut found: Vec<_> = (0..hull.corners.len()).map(|edge| hull.ends(edge)).collect();
                found.sort_unstable();
                prop_assert_eq!(&found, &edges);
            }
            for p in all() {
                prop_assert_eq!(hull.is_on_border(p), points.len() == 1 || edges.iter().any(|&[a, b]| on(a, b, p)));
            }
            prop_assert_eq!(hull.hollow, all().all(|p| hull.is_on_border(p)));
        }
    }

    #[test]
    fn a_corner_that_sticks_out_by_less_than_the_tolerance_is_on_an_edge() {
        for (bulge, corners) in [(1e-12, 4), (1e-6, 5)] {
            let points = [(0.0, 0.0), (1.0, 0.0), (1.0, 1.0), (0.0, 1.0), (0.5, -bulge)].map(|(x, y)| Point::new(x, y));
            let marginal = Marginal::default();
            let hull = Hull::of(&points, Tolerance::new(2_f64.sqrt(), &marginal));
            assert_eq!((hull.corners.len(), hull.equilateral, hull.hollow), (corners, corners == 4, true));
        }
    }
}
