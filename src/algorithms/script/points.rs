//! Points, circles and numbers, as scripts use them.

use rhai::{Dynamic, Engine};

use super::{Answer, throw};
use crate::Error;
use crate::geometry::{Circle, Point};
use crate::model::Spot;

pub(super) fn register(engine: &mut Engine) {
    let show = |point: &mut Point| format!("({}, {})", point.x, point.y);
    engine
        .register_type_with_name::<Point>("point")
        .register_fn("point", |x: Dynamic, y: Dynamic| -> Answer<_> { Ok(Point::new(number(&x)?, number(&y)?)) })
        .register_get("x", |point: &mut Point| point.x)
        .register_get("y", |point: &mut Point| point.y)
        .register_get("length", |point: &mut Point| point.length())
        .register_get("angle", |point: &mut Point| point.angle())
        .register_fn("to_string", show)
        .register_fn("to_debug", show)
        .register_fn("+", |a: Point, b: Point| a + b)
        .register_fn("-", |a: Point, b: Point| a - b)
        .register_fn("-", |a: Point| -a)
        .register_fn("*", |a: Point, by: f64| a * by)
        .register_fn("*", |a: Point, by: i64| a * by as f64)
        .register_fn("*", |by: f64, a: Point| a * by)
        .register_fn("*", |by: i64, a: Point| a * by as f64)
        .register_fn("/", |a: Point, by: f64| a / by)
        .register_fn("/", |a: Point, by: i64| a / by as f64)
        .register_fn("dot", Point::dot)
        .register_fn("cross", Point::cross)
        .register_fn("distance", |a: Dynamic, b: Dynamic| -> Answer<_> { Ok(place(&a)?.distance(place(&b)?)) })
        .register_fn("midpoint", |a: Dynamic, b: Dynamic| -> Answer<_> { Ok(place(&a)?.midpoint(place(&b)?)) })
        .register_fn("distance_to_segment", |p: Dynamic, a: Dynamic, b: Dynamic| -> Answer<_> {
            Ok(place(&p)?.distance_to_segment(place(&a)?, place(&b)?))
        })
        .register_fn("with_length", |a: Point, length: Dynamic| -> Answer<_> { Ok(a.with_length(number(&length)?)) })
        .register_fn("turned", |a: Point, by: Dynamic| -> Answer<_> { Ok(a.turned(number(&by)?)) });
    // Without these Rhai would call any two points different.
    let inexact = || -> Answer<bool> {
        let fix = "compare spots, or write `seen.same(distance(a, b), 0)`";
        Err(throw(Error::new("computed points differ by rounding, so `==` cannot compare them").fix(fix)))
    };
    for operator in ["==", "!="] {
        engine.register_fn(operator, move |_: Point, _: Point| inexact());
        engine.register_fn(operator, move |_: Spot, _: Point| inexact());
        engine.register_fn(operator, move |_: Point, _: Spot| inexact());
    }
    engine
        .register_type_with_name::<Circle>("circle")
        .register_get("centre", |circle: &mut Circle| circle.centre)
        .register_get("radius", |circle: &mut Circle| circle.radius);
}

/// A whole or a floating-point number.
pub(super) fn number(value: &Dynamic) -> Answer<f64> {
    value.as_float().or_else(|_| value.as_int().map(|whole| whole as f64)).map_err(|_| wrong(value, "a number"))
}

/// A point, or where a spot is.
pub(super) fn place(value: &Dynamic) -> Answer<Point> {
    let point = value.read_lock::<Point>().map(|point| *point);
    point.or_else(|| value.read_lock::<Spot>().map(|spot| spot.at)).ok_or_else(|| wrong(value, "a point or a spot"))
}

pub(super) fn wrong(value: &Dynamic, expected: &str) -> Box<rhai::EvalAltResult> {
    let found = match value.type_name().rsplit("::").next().unwrap_or_default() {
        "()" => "nothing".to_owned(),
        "i64" | "f64" => "a number".to_owned(),
        kind => format!("a value of type {}", kind.to_lowercase()),
    };
    throw(Error::new(format!("expected {expected}, but found {found}")))
}
