//! Comparisons. Numbers compare as IEEE 754 says, and a comparison that could never be true is an error.

use std::cmp::Ordering;
use std::collections::BTreeSet;

use super::{Flow, Interrupt, Text, Value};
use crate::model::{Colour, Colours};
use crate::{Error, input};

#[derive(Clone, Copy)]
pub(in super::super) enum Comparison {
    Equal,
    Unequal,
    /// `==` and `!=` with a value that stands for none, and so may be of another type.
    Is,
    IsNot,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

impl Comparison {
    pub(in super::super) fn of(symbol: &str) -> Option<Self> {
        Some(match symbol {
            "==" => Self::Equal,
            "!=" => Self::Unequal,
            "<" => Self::Less,
            "<=" => Self::AtMost,
            ">" => Self::Greater,
            ">=" => Self::AtLeast,
            _ => return None,
        })
    }

    #[inline]
    pub(in super::super) fn holds(self, a: &Value, b: &Value, palette: &Palette) -> Flow<bool> {
        Ok(match self {
            Self::Equal => palette.equal(a, b)?,
            Self::Unequal => !palette.equal(a, b)?,
            Self::Is => palette.equal_if_alike(a, b)? == Some(true),
            Self::IsNot => palette.equal_if_alike(a, b)? != Some(true),
            Self::Less => order(a, b)?.is_some_and(Ordering::is_lt),
            Self::AtMost => order(a, b)?.is_some_and(Ordering::is_le),
            Self::Greater => order(a, b)?.is_some_and(Ordering::is_gt),
            Self::AtLeast => order(a, b)?.is_some_and(Ordering::is_ge),
        })
    }
}

/// None if a number is NaN.
#[inline]
pub(in super::super) fn order(a: &Value, b: &Value) -> Flow<Option<Ordering>> {
    match (a, b) {
        (Value::Float(a), Value::Float(b)) => Ok(a.partial_cmp(b)),
        (Value::Int(a), Value::Int(b)) => Ok(Some(a.cmp(b))),
        _ => order_of_others(a, b).ok_or_else(|| {
            let message = format!("{} is neither less nor greater than {}", a.kind(), b.kind());
            Error::new(message).fix("compare two numbers, such as lengths, or two texts").into()
        }),
    }
}

fn order_of_others(a: &Value, b: &Value) -> Option<Option<Ordering>> {
    let order = match (a, b) {
        (Value::Bool(a), Value::Bool(b)) => a.cmp(b),
        (Value::Char(a), Value::Char(b)) => a.cmp(b),
        (&Value::Char(a), b) => std::iter::once(a).cmp(b.as_text()?.chars()),
        (a, &Value::Char(b)) => a.as_text()?.chars().cmp([b]),
        (Value::Text(a) | Value::Colour(a), b) => a.cmp(b.as_text()?),
        _ => return Some(a.as_number()?.partial_cmp(&b.as_number()?)),
    };
    Some(Some(order))
}

/// A script's colours.
#[derive(Default)]
pub(in super::super) struct Palette {
    names: Vec<Text>,
    /// The texts that the script stores or returns. One of them, such as "none", may stand for no value.
    stored: BTreeSet<Text>,
}

impl Palette {
    pub(in super::super) fn new(names: &[String], stored: BTreeSet<Text>) -> Self {
        Self { names: names.iter().map(|name| name.as_str().into()).collect(), stored }
    }

    pub(in super::super) fn name(&self, colour: Colour) -> Value {
        self.names.get(colour.index()).cloned().map_or(Value::Unit, Value::Colour)
    }

    pub(in super::super) fn names(&self, colours: Colours) -> Value {
        colours.iter().map(|colour| self.name(colour)).collect()
    }

    /// The colour of this name, in any letter case.
    pub(in super::super) fn colour(&self, name: &Value) -> Flow<Colour> {
        Ok(Colour::new(input::choose("colour", name.text()?, &self.names)?))
    }

    pub(in super::super) fn equal(&self, a: &Value, b: &Value) -> Flow<bool> {
        match self.equal_if_alike(a, b)? {
            Some(equal) => Ok(equal),
            None if self.stands_for_none(a) || self.stands_for_none(b) => Ok(false),
            None => Err(unlike(a, b)),
        }
    }

    /// Where `wanted` first is among `items`. It is an error if none is of its type.
    pub(in super::super) fn position(&self, items: &[Value], wanted: &Value) -> Flow<Option<usize>> {
        let mut any_alike = false;
        for (place, item) in items.iter().enumerate() {
            match self.equal_if_alike(item, wanted)? {
                Some(true) => return Ok(Some(place)),
                Some(false) => any_alike = true,
                None => {}
            }
        }
        if any_alike || self.stands_for_none(wanted) {
            return Ok(None);
        }
        items.iter().find(|item| !self.stands_for_none(item)).map_or(Ok(None), |item| Err(unlike(wanted, item)))
    }

    /// Whether it is `()`, or a text such as "none" that the script stores and that names no colour.
    fn stands_for_none(&self, value: &Value) -> bool {
        match value {
            Value::Unit => true,
            Value::Text(text) => {
                self.stored.contains(text) && !self.names.iter().any(|name| input::same_name(name, text))
            }
            _ => false,
        }
    }

    fn equal_if_alike(&self, a: &Value, b: &Value) -> Flow<Option<bool>> {
        Ok(Some(match (a, b) {
            (Value::Int(a), Value::Int(b)) => a == b,
            (Value::Spot(a), Value::Spot(b)) => a == b,
            (Value::Robot(_, a), Value::Robot(_, b)) => a == b,
            (Value::Unit, Value::Unit) => true,
            (Value::Colour(colour), Value::Text(text)) | (Value::Text(text), Value::Colour(colour)) => {
                self.is_named(colour, text)?
            }
            (Value::Colour(colour), &Value::Char(letter)) | (&Value::Char(letter), Value::Colour(colour)) => {
                self.is_named(colour, &letter.to_string())?
            }
            (Value::Point(_) | Value::Spot(_), Value::Point(_) | Value::Spot(_)) => {
                let fix = "compare spots, or write `seen.same(distance(a, b), 0)`; in a goal, compare `distance(a, b)`";
                let message = "computed points differ by rounding, so `==` cannot compare them";
                return Err(Error::new(message).fix(fix).into());
            }
            (Value::List(a), Value::List(b)) => a.len() == b.len() && self.all_equal(a.iter().zip(b.iter()))?,
            (Value::Map(a), Value::Map(b)) => a.keys().eq(b.keys()) && self.all_equal(a.values().zip(b.values()))?,
            (Value::Range { .. }, Value::Range { .. }) => self.display(a) == self.display(b),
            (Value::Foreign(a), Value::Foreign(b)) => match (a.as_blob_ref(), b.as_blob_ref()) {
                (Ok(a), Ok(b)) => *a == *b,
                _ => return Ok(None),
            },
            _ => return Ok(order_of_others(a, b).map(|order| order == Some(Ordering::Equal))),
        }))
    }

    fn all_equal<'v>(&self, pairs: impl Iterator<Item = (&'v Value, &'v Value)>) -> Flow<bool> {
        for (a, b) in pairs {
            if !self.equal(a, b)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn is_named(&self, colour: &str, text: &str) -> Flow<bool> {
        if self.names.iter().any(|name| name.as_str() == text) {
            return Ok(colour == text);
        }
        match input::choose("colour", text, &self.names) {
            Ok(meant) => {
                let fix = format!("write \"{}\": a comparison tells small letters from capitals", self.names[meant]);
                Err(Error::new(format!("no colour is spelt `{text}`")).fix(fix).into())
            }
            Err(_) if text.is_empty() || self.stored.contains(text) => Ok(false),
            Err(error) => Err(error.into()),
        }
    }
}

#[cold]
fn unlike(a: &Value, b: &Value) -> Interrupt {
    let fix = match (a, b) {
        (Value::List(_), other) | (other, Value::List(_)) if other.as_text().is_some() => {
            "write `\"A\" in list` to look for one item, or `list == [\"A\"]` to compare the whole list"
        }
        (Value::Spot(_), other) | (other, Value::Spot(_)) if other.as_text().is_some() => {
            "write `spot.shows(\"A\")` to test a spot's colour"
        }
        (Value::Decision(_), Value::Decision(_)) => "compare their `label`",
        _ => "compare values of one type, and let `()` stand for no value",
    };
    Error::new(format!("{} cannot be compared with {}", a.kind(), b.kind())).fix(fix).into()
}
