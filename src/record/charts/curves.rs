//! The diameter, the occupied points or the colours, against time.

use crate::engine::Sample;
use crate::figure::{Area, Contour, Drawing, Ink, TextStyle, Theme, palette, words};
use crate::geometry::Point;
use crate::model::Colour;
use crate::record::draw::Power;
use crate::record::plan::{Plan, PlannedShot};
use crate::scenario::shot::Chart;

/// A diameter that spans more powers of ten than this gets a logarithmic axis.
const LINEAR_SPAN: f64 = 2.5;
const MOST_COLOURS: usize = 12;

struct Curve {
    name: String,
    ink: Ink,
    /// The clock, and the value.
    points: Vec<Point>,
}

/// The values at the bottom and at the top, and the marks in between.
struct Axis {
    low: f64,
    high: f64,
    marks: Vec<(f64, Power)>,
}

/// Draws a `share` of the curves between two clocks, and returns their heading.
pub(super) fn draw(
    drawing: &mut Drawing,
    theme: Theme,
    area: Area,
    plan: &Plan,
    shot: &PlannedShot,
    [from, to]: [f64; 2],
    share: f64,
) -> String {
    let mut curves = curves(theme, plan, shot);
    curves.iter_mut().for_each(|curve| curve.points = between(&curve.points, from, to));
    let (heading, axis) = match shot.written.chart {
        Some(Chart::Diameter) => ("The distance between the two farthest robots", diameter_axis(&mut curves)),
        Some(Chart::Points) => ("How many points have robots on them", count_axis(&curves)),
        _ => ("How many robots show each colour", count_axis(&curves)),
    };
    let (style, named) = (TextStyle::new(18.0, theme.muted), TextStyle::new(20.0, theme.text).bold());
    let left = axis.marks.iter().map(|(_, mark)| mark.width(style)).fold(20.0, f64::max) + 14.0;
    let right = curves.iter().map(|curve| named.width(&curve.name) + 18.0).fold(left, f64::max).min(0.25 * area.width);
    let plot = Area::new(area.left + left, area.top, area.width - left - right, area.height - 58.0);
    let length = (to - from).max(1e-9);
    let place = |Point { x, y }: Point| {
        let up = ((y - axis.low) / (axis.high - axis.low)).clamp(0.0, 1.0);
        Point::new(plot.left + plot.width * (x - from) / length, plot.bottom() - plot.height * up)
    };
    for (value, mark) in &axis.marks {
        let start = place(Point::new(from, *value));
        drawing.line(start, start + Point::X * plot.width, theme.faint.pen(1.0));
        mark.draw(drawing, start - Point::X * (mark.width(style) + 12.0), style);
    }
    for clock in words::ticks(from, to, 10.0).filter(|clock| clock.fract() == 0.0 || length < 2.0) {
        let at = place(Point::new(clock, axis.low));
        drawing.line(at, at + Point::new(0.0, 6.0), theme.muted.pen(1.5));
        drawing.text(&words::number(clock), at + Point::new(0.0, 21.0), style.centred());
    }
    let corners = [(plot.left, plot.top), (plot.left, plot.bottom()), (plot.right(), plot.bottom())];
    drawing.stroke(Contour::Line(corners.map(|(x, y)| Point::new(x, y)).into()), theme.muted.pen(1.5));
    drawing.text(&shot.align.to_string(), Point::new(plot.centre().x, plot.bottom() + 47.0), style.centred());

    let mut taken: Vec<Area> = Vec::new();
    for curve in &curves {
        let points: Vec<Point> = between(&curve.points, from, from + share * length).into_iter().map(place).collect();
        let Some(&head) = points.last() else { continue };
        if curves.len() == 1 {
            let floor = [head, points[0]].map(|end| Point::new(end.x, plot.bottom()));
            drawing.fill(Contour::Polygon([&points[..], &floor[..]].concat()), curve.ink.faded(0.13));
        }
        drawing.stroke(Contour::Line(points), curve.ink.pen(3.5));
        drawing.fill(Contour::Circle(head, 13.0), curve.ink.faded(0.25));
        drawing.fill(Contour::Circle(head, 6.5), curve.ink);
        let mut label = Area::new(head.x + 14.0, head.y - 30.0, named.width(&curve.name).min(right), 24.0);
        while taken.iter().any(|&other| other.overlap(label) > 0.0) {
            label.top += if head.y < plot.centre().y { 6.0 } else { -6.0 };
        }
        let at = Point::new(label.left, label.centre().y);
        drawing.text_within(&curve.name, at, TextStyle { ink: curve.ink, ..named }, right);
        taken.push(label);
    }
    heading.to_owned()
}

fn curves(theme: Theme, plan: &Plan, shot: &PlannedShot) -> Vec<Curve> {
    let runs = || shot.panes.iter().map(|pane| &plan.runs[pane.run]);
    let points = |pane: usize, value: &dyn Fn(&Sample) -> f64| {
        let run = &plan.runs[shot.panes[pane].run];
        let point =
            |sample: &Sample| Point::new(run.timeline.clock(shot.align, sample.counters.rounds as f64), value(sample));
        run.history.iter().flat_map(|history| history.samples()).map(point).collect::<Vec<_>>()
    };
    if shot.written.chart == Some(Chart::Colours) {
        let Some(setup) = runs().next().map(|run| run.setup()) else { return Vec::new() };
        let all = setup.about().colours.iter().enumerate().map(|(index, name)| Curve {
            name: name.clone(),
            ink: theme.readable(palette::lamp(&setup.model, Colour::new(index))),
            points: points(0, &|sample| sample.lights[index].into()),
        });
        return all.filter(|curve| curve.points.iter().any(|point| point.y > 0.0)).take(MOST_COLOURS).collect();
    }
    let is_diameter = shot.written.chart == Some(Chart::Diameter);
    let schedulers: Vec<&str> = runs().map(|run| run.setup().scheduler_name()).collect();
    let curve = |pane: usize| Curve {
        name: shot.panes[pane].label.clone(),
        ink: super::series_ink(theme, &schedulers, pane),
        points: points(pane, &|sample| if is_diameter { sample.diameter } else { sample.points as f64 }),
    };
    (0..shot.panes.len()).map(curve).collect()
}

/// The part of a curve between two clocks. A value of −∞ stays one.
fn between(points: &[Point], from: f64, to: f64) -> Vec<Point> {
    let cut = |clock: f64| {
        let next = points.partition_point(|point| point.x < clock);
        let (a, b) = (*points.get(next.checked_sub(1)?)?, *points.get(next)?);
        let y = if a.y.is_finite() && b.y.is_finite() { a.lerp(b, (clock - a.x) / (b.x - a.x)).y } else { a.y };
        (b.x > clock).then_some(Point::new(clock, y))
    };
    let inside = points.iter().copied().filter(|point| (from..=to).contains(&point.x));
    cut(from).into_iter().chain(inside).chain(cut(to)).collect()
}

fn values(curves: &[Curve]) -> impl Iterator<Item = f64> {
    curves.iter().flat_map(|curve| &curve.points).map(|point| point.y)
}

fn linear_axis(most: f64, wanted: impl Fn(&f64) -> bool) -> Axis {
    let marks = words::ticks(0.0, 1.05 * most, 7.0).filter(wanted);
    Axis {
        low: 0.0,
        high: 1.05 * most,
        marks: marks.map(|value| (value, Power(words::number(value), String::new()))).collect(),
    }
}

fn count_axis(curves: &[Curve]) -> Axis {
    linear_axis(values(curves).fold(1.0, f64::max), |value| value.fract() == 0.0)
}

/// The curves hold logarithms. They are changed to the values of the axis, on which a gathered swarm is at the bottom.
fn diameter_axis(curves: &mut [Curve]) -> Axis {
    let finite = || values(curves).filter(|value| value.is_finite());
    let (least, most) = (finite().reduce(f64::min).unwrap_or(0.0), finite().reduce(f64::max).unwrap_or(0.0));
    let gathers = values(curves).any(|value| !value.is_finite());
    let points = curves.iter_mut().flat_map(|curve| &mut curve.points);
    if most - least <= LINEAR_SPAN && most.abs() < 290.0 {
        points.for_each(|point| point.y = 10_f64.powf(point.y));
        return linear_axis(10_f64.powf(most), |_| true);
    }
    let (bottom, high) = (least.floor(), most + 0.03 * (most - least) + 0.1);
    let low = if gathers { bottom - 0.14 * (high - bottom) } else { bottom };
    points.for_each(|point| point.y = point.y.max(low));
    let marks = words::ticks(bottom, high, 8.0).filter(|power| power.fract() == 0.0);
    let zero = gathers.then(|| (low, Power("0".to_owned(), String::new())));
    Axis { low, high, marks: marks.map(|power| (power, Power::of_ten(power))).chain(zero).collect() }
}
