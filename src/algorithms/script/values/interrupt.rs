//! The ways in which an expression can end without a value.

use super::Value;
use super::collections::{ITEMS, NESTING, TEXT};
use crate::Error;

pub(in super::super) type Flow<T = Value> = Result<T, Interrupt>;

/// The value of a `break`, `return`, `exit` or `throw` waits in the interpreter.
pub(in super::super) enum Interrupt {
    Break,
    Continue,
    Return,
    Exit,
    /// A built-in function does not take arguments of these types. One of Rhai's may.
    Mismatch,
    Thrown(Error),
    Failed(Error),
    /// Unlike the two above, no `catch` stops it.
    Limit(Error),
}

impl Interrupt {
    /// With this line, unless it has one nearer to the cause.
    #[cold]
    pub(in super::super) fn at(self, line: usize) -> Self {
        let placed = |error: Error| if error.place().is_some() { error } else { error.at(format!("line {line}")) };
        match self {
            Self::Thrown(error) => Self::Thrown(placed(error)),
            Self::Failed(error) => Self::Failed(placed(error)),
            Self::Limit(error) => Self::Limit(placed(error)),
            other => other,
        }
    }

    pub(in super::super) fn into_error(self) -> Error {
        match self {
            Self::Thrown(error) | Self::Failed(error) | Self::Limit(error) => error,
            _ => Error::new("the script ended without an answer"),
        }
    }
}

impl From<Error> for Interrupt {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

#[cold]
pub(in super::super) fn expected(what: &str, found: &Value) -> Interrupt {
    Error::new(format!("expected {what}, but found {}", found.kind())).into()
}

#[cold]
pub(in super::super) fn too_large(what: &str) -> Interrupt {
    let fix = format!("keep each value to {ITEMS} items, {TEXT} bytes of text and {NESTING} levels of nesting");
    Interrupt::Limit(Error::new(format!("the script uses too much memory ({what})")).fix(fix))
}
