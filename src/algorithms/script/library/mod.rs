//! The functions and properties that a script can use. Each module finds its own by name.

/// A built-in function, as patterns for its arguments, each with its result.
macro_rules! native {
    ($interpreter:pat, $($arguments:pat $(if $guard:expr)? => $result:expr),+ $(,)?) => {
        |$interpreter, arguments| match arguments {
            $($arguments $(if $guard)? => Ok(Value::from($result)),)+
            _ => Err(Interrupt::Mismatch),
        }
    };
}

mod callbacks;
mod decisions;
mod language;
mod lists;
mod maths;
mod points;
mod snapshot;

use super::interpreter::tree::{Builtin, Effect};
use super::values::standard::GETTER;

/// The functions, ours and Rhai's, that change their first argument and give a result.
const CHANGING: &[&str] = &["drain", "for_each", "pop", "remove", "retain", "shift", "split", "take"];

/// Those that change it and give nothing.
const ONLY_CHANGING: &[&str] = &[
    "append",
    "chop",
    "clear",
    "crop",
    "dedup",
    "fill_with",
    "insert",
    "make_lower",
    "make_upper",
    "mixin",
    "pad",
    "push",
    "replace",
    "reverse",
    "set",
    "set_bit",
    "set_bits",
    "sort",
    "sort_by",
    "sort_desc",
    "splice",
    "trim",
    "truncate",
    "write_ascii",
    "write_be",
    "write_le",
    "write_utf8",
];

pub(super) fn function(name: &str) -> Builtin {
    let modules = [
        callbacks::function,
        decisions::function,
        language::function,
        lists::function,
        maths::function,
        points::function,
        snapshot::function,
    ];
    let effect = match name {
        _ if ONLY_CHANGING.contains(&name) => Effect::OnlyChanges,
        _ if CHANGING.contains(&name) => Effect::Changes,
        _ => Effect::Reads,
    };
    Builtin { name: name.into(), native: modules.iter().find_map(|find| find(name)), effect }
}

pub(super) fn property(name: &str) -> Builtin {
    let modules = [decisions::property, language::property, lists::property, points::property, snapshot::property];
    let native = modules.iter().find_map(|find| find(name));
    Builtin { name: format!("{GETTER}{name}").into(), native, effect: Effect::Reads }
}
