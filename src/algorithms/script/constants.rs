//! The constants outside a script's functions, and the values that a scenario gives them.

use std::collections::BTreeMap;
use std::fmt;

use serde::de::Visitor;
use serde::{Deserialize, Deserializer, Serialize};

use super::interpreter::Interpreter;
use super::interpreter::tree::{Literal, Program};
use super::shared::Declared;
use crate::{Error, Result, input};

/// Values for a script's constants, by name.
pub(crate) type Constants = BTreeMap<String, Constant>;

/// A value as a user gives it. It takes the type of the constant that it replaces.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(untagged)]
pub(crate) enum Constant {
    Flag(bool),
    Whole(i64),
    Number(f64),
    Text(String),
}

impl Constant {
    /// From a command line, where all is text. What it prints as is read back as the same.
    pub(crate) fn read(text: &str) -> Self {
        let number = text.parse().ok().filter(|number: &f64| number.is_finite());
        let typed =
            text.parse().ok().map(Self::Flag).or(text.parse().ok().map(Self::Whole)).or(number.map(Self::Number));
        typed.filter(|typed| typed.to_string() == text).unwrap_or_else(|| Self::Text(text.to_owned()))
    }

    /// A whole number must not replace a fraction as it is, since `1 / 2` is 0.
    fn in_place_of(&self, name: &str, own: Option<&Literal>) -> Result<Literal> {
        let text = self.to_string();
        let number = text.trim().parse().ok().filter(|number: &f64| number.is_finite());
        let is_whole = |number: &f64| number.fract() == 0.0 && number.abs() < 1e15;
        let whole = text.trim().parse().ok().or(number.filter(is_whole).map(|number| number as i64));
        let (literal, wanted) = match own {
            Some(Literal::Bool(_)) => (text.trim().to_lowercase().parse().ok().map(Literal::Bool), "true or false"),
            Some(Literal::Int(_)) if number.is_some() => {
                (whole.map(Literal::Int), "a whole number, or write the script's value with a decimal point")
            }
            Some(Literal::Int(_) | Literal::Float(_)) => (number.map(Literal::Float), "a number"),
            Some(Literal::Text(_)) => (Some(Literal::Text(text.as_str().into())), "text"),
            _ => (None, "one only to a constant that is a number, text, true or false"),
        };
        literal.ok_or_else(|| {
            Error::new(format!("the constant `{name}` cannot be `{text}`")).fix(format!("give {wanted}"))
        })
    }
}

impl fmt::Display for Constant {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Flag(flag) => write!(f, "{flag}"),
            Self::Whole(whole) => write!(f, "{whole}"),
            Self::Number(number) => write!(f, "{number:?}"),
            Self::Text(text) => f.write_str(text),
        }
    }
}

impl<'de> Deserialize<'de> for Constant {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        from.deserialize_any(AnyConstant)
    }
}

struct AnyConstant;

impl Visitor<'_> for AnyConstant {
    type Value = Constant;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a number, text, true or false")
    }

    fn visit_bool<E>(self, flag: bool) -> Result<Constant, E> {
        Ok(Constant::Flag(flag))
    }

    fn visit_i64<E>(self, whole: i64) -> Result<Constant, E> {
        Ok(Constant::Whole(whole))
    }

    fn visit_u64<E>(self, whole: u64) -> Result<Constant, E> {
        Ok(whole.try_into().map_or(Constant::Number(whole as f64), Constant::Whole))
    }

    fn visit_f64<E>(self, number: f64) -> Result<Constant, E> {
        Ok(if number.is_finite() { Constant::Number(number) } else { Constant::Text(number.to_string()) })
    }

    fn visit_str<E>(self, text: &str) -> Result<Constant, E> {
        Ok(Constant::Text(text.to_owned()))
    }
}

/// Works out each constant that is a plain value, in order, so that one that is `given` counts in those after it.
/// One that fails is an error only in a call that reads it.
pub(super) fn settle(program: &Program, given: &Constants) -> Result<()> {
    let mut replacements = BTreeMap::new();
    let names: Vec<&str> = program.constants.iter().map(|constant| constant.name.as_str()).collect();
    for (name, value) in given {
        if names.is_empty() {
            return Err(Error::new(format!("unknown constant `{name}`")).fix(format!("add `const {name} = {value};`")));
        }
        if replacements.insert(names[input::choose("constant", name, &names)?], value).is_some() {
            return Err(Error::new(format!("the constant `{name}` is given twice")).fix("give it once"));
        }
    }
    let nothing = Declared::nothing();
    let mut interpreter = Interpreter::new(program, &nothing, None, 0);
    for (index, constant) in program.constants.iter().enumerate() {
        let own = if interpreter.is_exhausted() { None } else { interpreter.work_out_constant(index).ok() };
        let own = own.as_ref().and_then(Literal::of);
        let known = match replacements.get(constant.name.as_str()) {
            Some(value) => Some(value.in_place_of(&constant.name, own.as_ref())?),
            None => own,
        };
        if let Some(known) = known {
            constant.known.get_or_init(|| known);
        }
    }
    Ok(())
}
