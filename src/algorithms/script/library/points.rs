//! Points, circles and the world's robots, and what can be worked out from a list of points, spots or robots.

use super::super::interpreter::tree::Native;
use super::super::values::{Flow, Interrupt, Value};
use crate::Error;
use crate::geometry::{Circle, Hull, Lds, Marginal, Point, Tolerance};

pub(super) fn property(name: &str) -> Option<Native> {
    Some(match name {
        "at" => native!(_, [Value::Spot(spot)] => spot.at, [Value::Robot(robot, _)] => robot.at),
        "light" => native!(interpreter, [Value::Robot(robot, _)] => interpreter.declared.palette.name(robot.light)),
        "is_faulty" => native!(_, [Value::Robot(robot, _)] => robot.fault.is_some()),
        "x" => native!(_, [Value::Point(point)] => point.x),
        "y" => native!(_, [Value::Point(point)] => point.y),
        "length" => native!(_, [Value::Point(point)] => point.length()),
        "angle" => native!(_, [Value::Point(point)] => point.angle()),
        "centre" => native!(_, [Value::Circle(circle)] => circle.centre),
        "radius" => native!(_, [Value::Circle(circle)] => circle.radius),
        _ => return None,
    })
}

pub(super) fn function(name: &str) -> Option<Native> {
    Some(match name {
        "point" => native!(_, [x, y] => Point::new(x.number()?, y.number()?)),
        "dot" => native!(_, [a, b] => a.place()?.dot(b.place()?)),
        "cross" => native!(_, [a, b] => a.place()?.cross(b.place()?)),
        "distance" => native!(_, [a, b] => a.place()?.distance(b.place()?)),
        "midpoint" => native!(_, [a, b] => a.place()?.midpoint(b.place()?)),
        "distance_to_segment" => native!(_, [p, a, b] => p.place()?.distance_to_segment(a.place()?, b.place()?)),
        "with_length" => native!(_, [Value::Point(point), length] => point.with_length(length.number()?)),
        "turned" => native!(_, [Value::Point(point), radians] => point.turned(radians.number()?)),
        "sum" => native!(_, [Value::List(list)] => sum(list)?),
        "mean" => native!(_, [Value::List(list)] => mean(list)?),
        "sec" => native!(_, [Value::List(list)] => sec(list)?),
        "hull" => native!(interpreter, [Value::List(list)] => {
            let unheeded = Marginal::default();
            hull(list, interpreter.seen.map_or(&unheeded, |seen| seen.tolerance().marginal))?
        }),
        _ => return None,
    })
}

/// Of numbers, or else of points. That of an empty list is the origin.
fn sum(items: &[Value]) -> Flow {
    if items.first().is_some_and(|first| first.as_number().is_some()) {
        return items.iter().try_fold(0.0, |sum, item| Ok(sum + item.number()?)).map(Value::Float);
    }
    items.iter().try_fold(Point::ORIGIN, |sum, item| Ok(sum + item.place()?)).map(Value::Point)
}

fn mean(items: &[Value]) -> Flow {
    refuse_empty("mean", items)?;
    Ok(match sum(items)? {
        Value::Point(sum) => (sum / items.len() as f64).into(),
        sum => (sum.number()? / items.len() as f64).into(),
    })
}

fn sec(items: &[Value]) -> Flow<Circle> {
    refuse_empty("smallest enclosing circle", items)?;
    Ok(Circle::enclosing(&finite_points(items)?))
}

/// The items at the corners, counter-clockwise from the earliest in the list. On a line they are the ends.
fn hull(items: &[Value], marginal: &Marginal) -> Flow {
    let points = finite_points(items)?;
    let mut distinct: Vec<usize> = (0..points.len()).collect();
    distinct.sort_by(|&a, &b| points[a].x.total_cmp(&points[b].x).then(points[a].y.total_cmp(&points[b].y)));
    distinct.dedup_by_key(|item| points[*item]);
    let points: Vec<Point> = distinct.iter().map(|&item| points[item]).collect();
    if points.len() > 2 {
        let tolerance = Tolerance::new(Lds::of(&points, &Marginal::default()).size, marginal);
        let mut corners = Hull::of(&points, tolerance).corners;
        // Rounding may leave a line with a third corner.
        if let [a, b, c] = corners[..] {
            let is_between =
                |&[p, q, r]: &[usize; 3]| tolerance.same(points[p].distance_to_segment(points[q], points[r]), 0.0);
            if let Some([_, q, r]) = [[a, b, c], [b, c, a], [c, a, b]].into_iter().find(is_between) {
                corners = vec![q, r];
            }
        }
        distinct = corners.into_iter().map(|corner| distinct[corner]).collect();
    }
    let earliest = (0..distinct.len()).min_by_key(|&corner| distinct[corner]);
    distinct.rotate_left(earliest.unwrap_or(0));
    Ok(distinct.into_iter().map(|item| items[item].clone()).collect())
}

/// Adding the origin turns −0.0 into 0.0, so that equal points have equal bits.
fn finite_points(items: &[Value]) -> Flow<Vec<Point>> {
    let finite = |item: &Value| match item.place()? + Point::ORIGIN {
        point if point.taxicab() < 1e100 => Ok(point),
        Point { x, y } => {
            let message = format!("the list holds ({x:e}, {y:e}), which is too far away or is not a point");
            Err(Error::new(message).fix("look for a division by zero").into())
        }
    };
    items.iter().map(finite).collect()
}

fn refuse_empty(what: &str, items: &[Value]) -> Flow<()> {
    if items.is_empty() {
        return Err(Error::new(format!("an empty list has no {what}")).fix("test `is_empty()` first").into());
    }
    Ok(())
}
