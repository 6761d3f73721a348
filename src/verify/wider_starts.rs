//! The starts of the second pass. Their chance is seeded, so they are the same in every search.

use std::f64::consts::TAU;

use super::problem::{Problem, SearchStart};
use super::standard_starts::on_the_line;
use super::start_needs::StartNeeds;
use super::state::SearchRobot;
use crate::geometry::{Point, connecting_radius};
use crate::model::{Colour, RandomStream, Stream};

/// Where each robot stands, in the scenario's unit.
pub(super) type Placement = Vec<Point>;

/// The longest start on a line, in steps.
const LONGEST_SPAN: usize = 8;
const RANDOM_LINES: usize = 160;
const RANDOM_SHAPES: usize = 3;
/// With more orders of the robots than this, or more mixes of colours, so many are drawn.
const MOST_ORDERS: usize = 24;
const MOST_MIXES: usize = 25;

/// Shapes with the ties and the symmetries on which rules tend to break. Further robots stack up from the first point.
const SHAPES: [&[(i8, i8)]; 11] = [
    // Isosceles triangles with a short and a long base, and a right one.
    &[(-1, 0), (1, 0), (0, 4)],
    &[(0, 1), (-3, 0), (3, 0)],
    &[(0, 0), (4, 0), (0, 3)],
    // A rectangle, a rhombus, a kite and a trapezium.
    &[(0, 0), (4, 3), (4, 0), (0, 3)],
    &[(-3, 0), (3, 0), (0, 2), (0, -2)],
    &[(0, 0), (5, 0), (4, 2), (4, -2)],
    &[(-3, 0), (3, 0), (-1, 2), (1, 2)],
    // A robot on an edge of the hull, and one inside it.
    &[(-2, 0), (2, 0), (0, 4), (0, 0)],
    &[(-2, 0), (2, 0), (0, 5), (0, 2)],
    // A rectangle with its centre, and a square with a robot on an edge.
    &[(0, 0), (2, 1), (-2, -1), (2, -1), (-2, 1)],
    &[(2, 0), (0, 2), (-2, 0), (0, -2), (1, 1)],
];

/// Starts in the plane, the most symmetric first.
pub(super) fn in_the_plane(robots: usize, needs: StartNeeds) -> Vec<Placement> {
    let mut rng = RandomStream::new(0, Stream::Start);
    let mut shapes = vec![ring(robots, 1.0), [ring(robots - 1, 1.0), vec![Point::ORIGIN]].concat()];
    shapes.extend([3, 4].into_iter().filter(|&corners| corners < robots).map(|corners| ring(corners, 1.0)));
    shapes.push([ring(robots / 2, 2.0), ring(robots / 2, 1.0)].concat());
    shapes
        .extend(SHAPES.map(|shape| shape.iter().map(|&(x, y)| Point::new(x.into(), y.into())).collect::<Placement>()));
    for _ in 0..RANDOM_SHAPES {
        // A column for each robot keeps them apart.
        shapes.push((0..robots).map(|robot| Point::new(robot as f64, rng.below(2 * robots) as f64)).collect());
    }
    shapes.retain(|shape| shape.len() <= robots && shape.iter().any(|point| point.y != 0.0));
    let fitted = shapes.iter().map(|shape| {
        // Visibility matters most where it only just connects the robots.
        let scale = needs.reach.map_or(needs.step, |reach| 0.9 * reach / connecting_radius(shape));
        shape.iter().cycle().take(robots).map(|&point| point * scale).collect::<Placement>()
    });
    fitted.filter(|points| needs.admit(points)).collect()
}

/// A regular polygon whose sides are longer than 1, enlarged by `factor`.
fn ring(corners: usize, factor: f64) -> Placement {
    let radius = factor * corners.div_ceil(4).max(2) as f64;
    let exact = |value: f64| if (value - value.round()).abs() < 1e-14 { value.round() } else { value };
    let corner = |corner: usize| Point::polar(radius, TAU * corner as f64 / corners as f64);
    (0..corners).map(corner).map(|Point { x, y }| Point::new(exact(x), exact(y))).collect()
}

/// Starts on a line that are longer than the standard ones: two stacks of every span, and some of any shape.
pub(super) fn long_lines(robots: usize, needs: StartNeeds) -> Vec<Placement> {
    let mut rng = RandomStream::new(0, Stream::Start);
    let mut lines: Vec<Vec<f64>> = Vec::new();
    for span in 1..=LONGEST_SPAN {
        let stacks = |left: usize| (0..robots).map(|robot| if robot < left { 0.0 } else { span as f64 }).collect();
        lines.extend((1..=robots / 2).map(stacks));
    }
    for _ in 0..if robots > 2 { RANDOM_LINES } else { 0 } {
        lines.push((0..robots).map(|_| rng.below(LONGEST_SPAN + 1) as f64).collect());
    }
    admitted(&lines, needs.step, needs)
}

/// Two stacks, even gaps and uneven gaps on a line, with a step of `factor` times the usual one.
pub(super) fn simple_lines(robots: usize, factor: f64, needs: StartNeeds) -> Vec<Placement> {
    let shapes: [&dyn Fn(usize) -> usize; 3] =
        [&|robot| usize::from(robot >= robots.div_ceil(2)), &|robot| robot, &|robot| robot * (robot + 1) / 2];
    let mut lines: Vec<Vec<f64>> = shapes.map(|place| (0..robots).map(|robot| place(robot) as f64).collect()).into();
    lines.dedup();
    admitted(&lines, factor * needs.step, needs)
}

fn admitted(lines: &[Vec<f64>], step: f64, needs: StartNeeds) -> Vec<Placement> {
    lines.iter().map(|places| on_the_line(places, step)).filter(|points| needs.admit(points)).collect()
}

/// The same points with the robots in other orders.
pub(super) fn in_other_orders(points: &[Point]) -> Vec<Placement> {
    let orders = (1..=points.len()).fold(1_usize, usize::saturating_mul);
    let in_order = |mut code: usize| {
        let mut points = points.to_vec();
        for first in 0..points.len() {
            let options = points.len() - first;
            points.swap(first, first + code % options);
            code /= options;
        }
        points
    };
    codes(orders, MOST_ORDERS).map(in_order).collect()
}

/// Each placement in each of the problem's sets of frames, and if `any_colours` in some mixes of colours.
pub(super) fn starts(problem: &Problem, placements: &[Placement], any_colours: bool) -> Vec<SearchStart> {
    let colours = if any_colours { problem.setup.about().colours.len() } else { 1 };
    let mixes = colours.saturating_pow(problem.setup.robots.len() as u32);
    let mut starts = Vec::new();
    for points in placements {
        for mut code in codes(mixes, MOST_MIXES) {
            let robot = |&at: &Point| {
                let colour = Colour::new(code % colours);
                code /= colours;
                SearchRobot::idle(at, colour)
            };
            let robots: Vec<SearchRobot> = points.iter().map(robot).collect();
            starts.extend((0..problem.frames.len() as u8).map(|frames| SearchStart::new(robots.clone(), frames)));
        }
    }
    starts
}

/// Every number under `count`, or if there are more than `most`, 0 and some others.
fn codes(count: usize, most: usize) -> impl Iterator<Item = usize> {
    let mut rng = RandomStream::new(0, Stream::Start);
    (0..count.min(most)).map(move |code| if count <= most || code == 0 { code } else { (rng.bits() >> 32) as usize })
}
