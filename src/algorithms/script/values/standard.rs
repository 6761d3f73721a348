//! Rhai's standard library, for whatever is seldom needed in a rule: most of text, maps, blobs and bits.
//!
//! Nothing that calls a script back, compares values or uses the platform's maths is left to it.

use std::ops::{Range, RangeInclusive};
use std::rc::Rc;
use std::sync::LazyLock;

use rhai::{Dynamic, Engine, EvalAltResult, NativeCallContext, Position, Scope};

use super::collections::{ITEMS, TEXT};
use super::{Flow, Interrupt, Map, Value, too_large};
use crate::Error;

/// How the name of a property's function begins.
pub(in super::super) const GETTER: &str = "get$";

static ENGINE: LazyLock<Engine> = LazyLock::new(|| {
    let mut engine = Engine::new();
    engine.set_max_array_size(ITEMS).set_max_map_size(ITEMS).set_max_string_size(TEXT);
    engine
});

/// Stands in for a value that Rhai does not know, by its place among those set aside.
#[derive(Clone)]
struct StandIn(usize);

/// The values that are set aside during one call of Rhai.
#[derive(Default)]
struct Exchange(Vec<Value>);

impl Exchange {
    fn export(&mut self, value: &Value) -> Dynamic {
        match value {
            Value::Unit => Dynamic::UNIT,
            Value::Bool(truth) => (*truth).into(),
            Value::Int(whole) => (*whole).into(),
            Value::Float(number) => (*number).into(),
            Value::Char(letter) => (*letter).into(),
            Value::Text(text) | Value::Colour(text) => text.clone().into(),
            Value::List(list) => Dynamic::from_array(list.iter().map(|item| self.export(item)).collect()),
            Value::Map(map) => {
                Dynamic::from_map(map.iter().map(|(key, value)| (key.as_str().into(), self.export(value))).collect())
            }
            Value::Range { start, end, inclusive: false } => Dynamic::from(*start..*end),
            Value::Range { start, end, inclusive: true } => Dynamic::from(*start..=*end),
            Value::Foreign(value) => Dynamic::clone(value),
            other => {
                self.0.push(other.clone());
                Dynamic::from(StandIn(self.0.len() - 1))
            }
        }
    }

    fn import(&self, value: &Dynamic) -> Value {
        let range = |start, end, inclusive| Value::Range { start, end, inclusive };
        if value.is_unit() {
            Value::Unit
        } else if let Ok(truth) = value.as_bool() {
            truth.into()
        } else if let Ok(whole) = value.as_int() {
            whole.into()
        } else if let Ok(number) = value.as_float() {
            number.into()
        } else if let Ok(letter) = value.as_char() {
            Value::Char(letter)
        } else if let Ok(text) = value.as_immutable_string_ref() {
            Value::Text(text.clone())
        } else if let Ok(list) = value.as_array_ref() {
            list.iter().map(|item| self.import(item)).collect()
        } else if let Ok(map) = value.as_map_ref() {
            map.iter().map(|(key, value)| (key.as_str().into(), self.import(value))).collect::<Map>().into()
        } else if let Some(stand_in) = value.read_lock::<StandIn>() {
            self.0[stand_in.0].clone()
        } else if let Some(span) = value.read_lock::<Range<i64>>() {
            range(span.start, span.end, false)
        } else if let Some(span) = value.read_lock::<RangeInclusive<i64>>() {
            range(*span.start(), *span.end(), true)
        } else {
            Value::Foreign(Rc::new(value.clone()))
        }
    }
}

pub(in super::super) fn import(value: &Dynamic) -> Value {
    Exchange::default().import(value)
}

pub(in super::super) fn export(value: &Value) -> Dynamic {
    Exchange::default().export(value)
}

pub(super) fn type_name(value: &Dynamic) -> &'static str {
    if value.is_blob() { "blob" } else { "range" }
}

/// Calls a function or an operator. If it `changes` its first argument, so is the one in `args`.
pub(in super::super) fn call(name: &str, args: &mut [Value], changes: bool) -> Flow {
    refuse_overgrowth(name, args)?;
    let mut exchange = Exchange::default();
    let mut exported: Vec<Dynamic> = args.iter().map(|arg| exchange.export(arg)).collect();
    let state = ENGINE.new_global_runtime_state();
    let context = NativeCallContext::from((&*ENGINE, name, None, &state, Position::NONE));
    let result = context.call_native_fn_raw(name, !args.is_empty(), &mut exported.iter_mut().collect::<Vec<_>>());
    let result = result.map_err(|error| explain(&error, name, args))?;
    if changes && let Some(first) = args.first_mut() {
        *first = exchange.import(&exported[0]);
    }
    Ok(exchange.import(&result))
}

/// A letter of a text, a byte of a blob or the bits of a number.
pub(in super::super) fn part(whole: &Value, index: &Value) -> Flow {
    evaluate("a[b]", "[]", &[whole.clone(), index.clone()])
}

pub(in super::super) fn with_part(whole: &Value, index: &Value, part: Value) -> Flow {
    evaluate("a[b] = c; a", "[]", &[whole.clone(), index.clone(), part])
}

/// What a `for` loop gets from a blob or from one of Rhai's iterators.
pub(in super::super) fn items(iterable: &Value) -> Flow {
    evaluate("let items = []; for item in a { items.push(item); } items", "for", std::slice::from_ref(iterable))
}

/// Runs a line of Rhai on `operands`, which it knows as a, b and c.
fn evaluate(line: &str, name: &str, operands: &[Value]) -> Flow {
    let (mut exchange, mut scope) = (Exchange::default(), Scope::new());
    for (variable, operand) in ["a", "b", "c"].into_iter().zip(operands) {
        scope.push_dynamic(variable, exchange.export(operand));
    }
    let result = ENGINE.eval_with_scope::<Dynamic>(&mut scope, line);
    Ok(exchange.import(&result.map_err(|error| explain(&error, name, operands))?))
}

/// Rhai checks a result once it is made. These would take all memory or all time before that.
fn refuse_overgrowth(name: &str, args: &[Value]) -> Flow<()> {
    let text = |value: &Value| match value {
        Value::Char(letter) => Some(letter.to_string()),
        other => other.as_text().map(ToString::to_string),
    };
    match (name, args) {
        ("pad", [Value::List(_), Value::Int(length), _]) if *length > ITEMS as i64 => Err(too_large("number of items")),
        ("pad", [Value::Text(short) | Value::Colour(short), Value::Int(length), Value::Text(padding)])
            if padding.is_empty() && (short.chars().count() as i64) < *length =>
        {
            let error = Error::new("the script did not answer: padding with empty text never ends");
            Err(Interrupt::Limit(error.fix("pad with at least one character")))
        }
        ("replace", [Value::Text(whole) | Value::Colour(whole), old, new]) => {
            let (old, new) = (text(old).unwrap_or_default(), text(new).unwrap_or_default());
            let added = whole.matches(old.as_str()).count().saturating_mul(new.len());
            if added > TEXT { Err(too_large("length of text")) } else { Ok(()) }
        }
        _ => Ok(()),
    }
}

fn explain(error: &EvalAltResult, name: &str, args: &[Value]) -> Interrupt {
    let kinds: Vec<String> = args.iter().map(Value::kind).collect();
    let is_word = name.starts_with(char::is_alphanumeric);
    let error = match (error.unwrap_inner(), name.strip_prefix(GETTER)) {
        (EvalAltResult::ErrorDataTooLarge(what, _), _) => return too_large(&what.to_lowercase()),
        (_, Some(property)) => Error::new(format!("{} has no property `{property}`", kinds.concat()))
            .fix(args.first().map_or("", properties)),
        (EvalAltResult::ErrorFunctionNotFound(..), _) if is_word => {
            Error::new(format!("Function not found: `{name}` for ({})", kinds.join(", ")))
                .fix("check its name, and the number and types of its arguments")
        }
        (EvalAltResult::ErrorFunctionNotFound(..) | EvalAltResult::ErrorIndexingType(..), _) => {
            let has_spot = args.iter().any(|arg| matches!(arg, Value::Spot(_)));
            Error::new(format!("`{name}` does not work on {}", kinds.join(" and "))).fix(if has_spot {
                "a spot's point is its `at`"
            } else {
                "check the types on both sides"
            })
        }
        (other, _) => {
            // The position would be in a line of ours.
            let message = other.to_string();
            Error::new(message.split(" (line ").next().unwrap_or_default())
        }
    };
    error.into()
}

fn properties(value: &Value) -> &'static str {
    match value {
        Value::Unit => "test for `()` first",
        Value::Point(_) => "a point has `x`, `y`, `length` and `angle`",
        Value::Spot(_) => "a spot has `at` and `colours`, and its distance is `at.length`",
        Value::Robot(..) => "a robot has `at`, `light` and `is_faulty`",
        Value::Circle(_) => "a circle has `centre` and `radius`",
        Value::Decision(_) => "a decision has `label` and `destination`",
        _ => "check its spelling, and whether it is a function that needs `()`",
    }
}
