//! Functions of numbers. They come from `libm`, which gives the same bits on every platform.

use std::f64::consts::{E, PI};

use super::super::interpreter::tree::Native;
use super::super::values::{Flow, Interrupt, Value};
use crate::Error;

pub(super) fn function(name: &str) -> Option<Native> {
    Some(match name {
        "PI" => native!(_, [] => PI),
        "E" => native!(_, [] => E),
        "sqrt" => native!(_, [x] => x.number()?.sqrt()),
        "exp" => native!(_, [x] => libm::exp(x.number()?)),
        "ln" => native!(_, [x] => libm::log(x.number()?)),
        "log" => native!(_,
            [x] => libm::log10(x.number()?),
            [x, base] => libm::log(x.number()?) / libm::log(base.number()?),
        ),
        "sin" => native!(_, [x] => libm::sin(x.number()?)),
        "cos" => native!(_, [x] => libm::cos(x.number()?)),
        "tan" => native!(_, [x] => libm::tan(x.number()?)),
        "asin" => native!(_, [x] => libm::asin(x.number()?)),
        "acos" => native!(_, [x] => libm::acos(x.number()?)),
        "atan" => native!(_, [x] => libm::atan(x.number()?), [y, x] => libm::atan2(y.number()?, x.number()?)),
        "sinh" => native!(_, [x] => libm::sinh(x.number()?)),
        "cosh" => native!(_, [x] => libm::cosh(x.number()?)),
        "tanh" => native!(_, [x] => libm::tanh(x.number()?)),
        "asinh" => native!(_, [x] => libm::asinh(x.number()?)),
        "acosh" => native!(_, [x] => libm::acosh(x.number()?)),
        "atanh" => native!(_, [x] => libm::atanh(x.number()?)),
        "hypot" => native!(_, [x, y] => libm::hypot(x.number()?, y.number()?)),
        "to_radians" => native!(_, [x] => x.number()?.to_radians()),
        "to_degrees" => native!(_, [x] => x.number()?.to_degrees()),
        "floor" => native!(_, [x] => x.number()?.floor()),
        "ceiling" => native!(_, [x] => x.number()?.ceil()),
        "round" => native!(_, [x] => x.number()?.round()),
        "abs" => native!(_, [Value::Float(x)] => x.abs(), [Value::Int(x)] if *x != i64::MIN => x.abs()),
        "sign" => native!(_,
            [Value::Float(x)] if !x.is_nan() => i64::from(*x > 0.0) - i64::from(*x < 0.0),
            [Value::Int(x)] => x.signum(),
        ),
        "min" => native!(_,
            [Value::Int(a), Value::Int(b)] => i64::min(*a, *b),
            [a, b] if a.as_number().is_some() => pick(a.number()?, b.number()?, |a, b| a <= b),
        ),
        "max" => native!(_,
            [Value::Int(a), Value::Int(b)] => i64::max(*a, *b),
            [a, b] if a.as_number().is_some() => pick(a.number()?, b.number()?, |a, b| a >= b),
        ),
        "to_float" => native!(_, [x] => x.number()?),
        "to_int" => native!(_, [Value::Float(x)] => whole(*x)?, [Value::Int(x)] => *x),
        _ => return None,
    })
}

/// NaN in either place gives NaN, so that no mistake is lost.
fn pick(a: f64, b: f64, prefers_first: fn(f64, f64) -> bool) -> f64 {
    if a.is_nan() || prefers_first(a, b) { a } else { b }
}

fn whole(number: f64) -> Flow<i64> {
    if (i64::MIN as f64..i64::MAX as f64).contains(&number) {
        return Ok(number as i64);
    }
    Err(Error::new(format!("{number:e} cannot be made a whole number")).fix("look for a division by zero").into())
}
