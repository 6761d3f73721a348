//! The functions that belong to the language: printing, ranges, function values, and what a robot may not do.

use std::io::Write;
use std::rc::Rc;
use std::sync::atomic::Ordering::Relaxed;

use super::super::interpreter::Interpreter;
use super::super::interpreter::tree::Native;
use super::super::values::{Flow, Interrupt, List, Map, Text, Value};
use crate::Error;

const PRINTED_LINES: usize = 1_000;

pub(super) fn property(name: &str) -> Option<Native> {
    function(name).filter(|_| matches!(name, "name" | "is_anonymous" | "tag"))
}

pub(super) fn function(name: &str) -> Option<Native> {
    Some(match name {
        "print" => native!(interpreter,
            [] => print(interpreter, ""),
            [value] => print(interpreter, &interpreter.declared.palette.display(value)),
        ),
        "debug" => native!(interpreter,
            [] => print(interpreter, ""),
            [value] => print(interpreter, &interpreter.declared.palette.debug(value)),
        ),
        "to_string" => native!(interpreter, [value] => interpreter.declared.palette.display(value)),
        "to_debug" => native!(interpreter, [value] => interpreter.declared.palette.debug(value)),
        "type_of" => native!(_, [value] => value.type_name().to_owned()),
        "take" => native!(_, [value] => std::mem::take(value)),
        ".." => native!(_, [Value::Int(start), Value::Int(end)] => range(*start, *end, false)),
        "..=" => native!(_, [Value::Int(start), Value::Int(end)] => range(*start, *end, true)),
        "range" => native!(_,
            [Value::Int(start), Value::Int(end)] => range(*start, *end, false),
            [Value::Range { start, end, inclusive: false }, step] => stepped(&(*start).into(), &(*end).into(), step)?,
            [from, to, step] => stepped(from, to, step)?,
        ),
        "Fn" => native!(_, [name] => Value::function(name.text()?.clone(), None, List::default())),
        "call" => native!(interpreter,
            [Value::Function(function), arguments @ ..] => interpreter.call_value(function, arguments, None)?,
            [this, Value::Function(function), arguments @ ..] => interpreter.call_value(function, arguments, Some(this))?,
        ),
        "curry" => native!(_, [Value::Function(function), more @ ..] => {
            let bound = function.bound.iter().chain(more.iter()).cloned().collect();
            Value::function(function.name.clone(), function.closure, List::new(bound))
        }),
        "name" => native!(_, [Value::Function(function)] => function.name.clone()),
        "is_anonymous" => native!(_, [Value::Function(function)] => function.closure.is_some()),
        "is_def_fn" => native!(interpreter, [name, Value::Int(count)] => {
            let name = name.text()?;
            usize::try_from(*count).is_ok_and(|count| interpreter.program.named(name, count).is_some())
        }),
        // Rhai's own would run the text as a script, outside the limits.
        "parse_json" => native!(_, [text] => {
            from_json(serde_json::from_str(text.text()?).map_err(|error| Error::new(format!("bad JSON: {error}")))?)
        }),
        "exit" => |interpreter, arguments| {
            interpreter.carried = arguments.first().cloned().unwrap_or_default();
            Err(Interrupt::Exit)
        },
        "sleep" => |_, _| Err(Error::new("a robot has no clock to sleep by").fix("remove `sleep`").into()),
        // Only a variable can be shared, and the compiler answers for those.
        "is_shared" => native!(_, [_] => false),
        "tag" | "set_tag" | "get_fn_metadata_list" => |_, _| {
            let message = "scripts have no tags, and cannot look into the interpreter";
            Err(Error::new(message).fix("keep what you need in a map").into())
        },
        _ => return None,
    })
}

fn range(start: i64, end: i64, inclusive: bool) -> Value {
    Value::Range { start, end, inclusive }
}

fn stepped(from: &Value, to: &Value, step: &Value) -> Flow {
    if step.number()? == 0.0 {
        return Err(Error::new("the step of a range cannot be zero").into());
    }
    Ok(Value::Stepped(Rc::new(match [from, to, step] {
        whole @ [Value::Int(_), Value::Int(_), Value::Int(_)] => whole.map(Value::clone),
        _ => [from.number()?, to.number()?, step.number()?].map(Value::Float),
    })))
}

fn from_json(json: serde_json::Value) -> Value {
    use serde_json::Value as Json;
    match json {
        Json::Null => Value::Unit,
        Json::Bool(truth) => truth.into(),
        Json::Number(number) => number.as_i64().map_or_else(|| number.as_f64().into(), Value::Int),
        Json::String(text) => text.into(),
        Json::Array(items) => items.into_iter().map(from_json).collect(),
        Json::Object(entries) => {
            entries.into_iter().map(|(key, value)| (Text::from(key), from_json(value))).collect::<Map>().into()
        }
    }
}

/// To standard error, where it cannot spoil a result.
fn print(interpreter: &Interpreter, text: &str) {
    let line = match interpreter.declared.printed_lines.fetch_add(1, Relaxed) {
        ..PRINTED_LINES => text.replace(|c: char| c.is_control() && c != '\n', " "),
        PRINTED_LINES => "(the script's further output is left out)".to_owned(),
        _ => return,
    };
    // A closed standard error is no reason to end the run.
    let _ = writeln!(std::io::stderr(), "{line}");
}
