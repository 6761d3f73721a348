//! How far robots must see to be connected.

use super::Point;

/// The least radius within which a chain of points leads from any to any other: the longest edge of a minimum
/// spanning tree. It takes quadratic time, as a round of robots with limited sight does.
pub(crate) fn connecting_radius(points: &[Point]) -> f64 {
    let Some((&first, others)) = points.split_first() else { return 0.0 };
    let distance = |a: Point, b: Point| libm::hypot(a.x - b.x, a.y - b.y);
    let mut outside: Vec<(Point, f64)> = others.iter().map(|&point| (point, distance(point, first))).collect();
    let mut longest = 0.0_f64;
    while let Some(nearest) = (0..outside.len()).min_by(|&a, &b| outside[a].1.total_cmp(&outside[b].1)) {
        let (joined, edge) = outside.swap_remove(nearest);
        longest = longest.max(edge);
        outside.iter_mut().for_each(|(point, least)| *least = least.min(distance(*point, joined)));
    }
    longest
}

#[test]
fn the_widest_gap_decides() {
    let points = [0.0, 9.0, 1.0, 5.0, 6.0].map(|x| Point::new(x, 0.0));
    assert_eq!([connecting_radius(&points), connecting_radius(&points[..1])], [4.0, 0.0]);
}
