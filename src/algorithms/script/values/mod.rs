//! The values of a script, and what operators do with them.

mod arithmetic;
mod collections;
mod comparison;
mod interrupt;
pub(super) mod standard;
mod text;

use std::cell::RefCell;
use std::rc::Rc;

pub(super) use arithmetic::{Arithmetic, negate};
pub(super) use collections::{ITEMS, List, Map, Size};
pub(super) use comparison::{Comparison, Palette, order};
pub(super) use interrupt::{Flow, Interrupt, expected, too_large};
pub(super) use rhai::ImmutableString as Text;

use crate::geometry::{Circle, Point};
use crate::model::{Decision, PlacedRobot, Spot};

/// A variable that a closure has captured.
pub(super) type Captured = Rc<RefCell<Value>>;

/// Numbers, points and spots need no allocation. A list or a map is shared until one of its holders changes it.
#[derive(Clone, Default)]
pub(super) enum Value {
    #[default]
    Unit,
    Bool(bool),
    Int(i64),
    Float(f64),
    Char(char),
    Text(Text),
    /// The name of a light's colour: text, which cannot be compared with a misspelt name.
    Colour(Text),
    Point(Point),
    Spot(Spot),
    Circle(Circle),
    /// One of `world.robots`, with its place there.
    Robot(PlacedRobot, usize),
    /// Stands for the snapshot of the call in progress.
    Seen,
    Decision(Rc<Decision>),
    List(Rc<List>),
    Map(Rc<Map>),
    Range {
        start: i64,
        end: i64,
        inclusive: bool,
    },
    /// What `range(from, to, step)` gives: three numbers of one type.
    Stepped(Rc<[Value; 3]>),
    Function(Rc<FunctionValue>),
    /// Stands in a variable's slot once a closure has captured it. No expression gives one.
    Captured(Captured),
    /// A value that only Rhai's standard library knows, such as a blob.
    Foreign(Rc<rhai::Dynamic>),
}

/// A closure, or a function by its name.
pub(super) struct FunctionValue {
    pub(super) name: Text,
    /// A closure's place among the program's functions.
    pub(super) closure: Option<usize>,
    /// The first arguments: captured variables, then curried values.
    pub(super) bound: List,
}

impl Value {
    pub(super) fn function(name: Text, closure: Option<usize>, bound: List) -> Self {
        Self::Function(Rc::new(FunctionValue { name, closure, bound }))
    }

    /// What `type_of` gives.
    pub(super) fn type_name(&self) -> &'static str {
        match self {
            Self::Unit | Self::Captured(_) => "()",
            Self::Bool(_) => "bool",
            Self::Int(_) => "i64",
            Self::Float(_) => "f64",
            Self::Char(_) => "char",
            Self::Text(_) | Self::Colour(_) => "string",
            Self::Point(_) => "point",
            Self::Spot(_) => "spot",
            Self::Circle(_) => "circle",
            Self::Robot(..) => "robot",
            Self::Seen => "snapshot",
            Self::Decision(_) => "decision",
            Self::List(_) => "array",
            Self::Map(_) => "map",
            Self::Range { inclusive: true, .. } => "range=",
            Self::Range { .. } | Self::Stepped(_) => "range",
            Self::Function(_) => "Fn",
            Self::Foreign(value) => standard::type_name(value),
        }
    }

    /// Its type, in the words of a message.
    pub(super) fn kind(&self) -> String {
        match self {
            Self::Unit => "nothing".to_owned(),
            Self::Bool(_) => "a truth value".to_owned(),
            Self::Int(_) | Self::Float(_) => "a number".to_owned(),
            Self::Text(_) => "text".to_owned(),
            Self::Colour(_) => "a colour".to_owned(),
            Self::List(_) => "a list".to_owned(),
            Self::Function(_) => "a function".to_owned(),
            other => format!("a {}", other.type_name()),
        }
    }

    #[inline]
    pub(super) fn as_number(&self) -> Option<f64> {
        match *self {
            Self::Float(number) => Some(number),
            Self::Int(whole) => Some(whole as f64),
            _ => None,
        }
    }

    pub(super) fn as_text(&self) -> Option<&Text> {
        match self {
            Self::Text(text) | Self::Colour(text) => Some(text),
            _ => None,
        }
    }

    #[inline]
    pub(super) fn number(&self) -> Flow<f64> {
        self.as_number().ok_or_else(|| expected("a number", self))
    }

    /// A point, or where a spot or a robot is.
    #[inline]
    pub(super) fn place(&self) -> Flow<Point> {
        match self {
            Self::Point(at) | Self::Spot(Spot { at, .. }) | Self::Robot(PlacedRobot { at, .. }, _) => Ok(*at),
            _ => Err(expected("a point or a spot", self)),
        }
    }

    pub(super) fn text(&self) -> Flow<&Text> {
        self.as_text().ok_or_else(|| expected("text", self))
    }

    #[inline]
    pub(super) fn truth(&self) -> Flow<bool> {
        match *self {
            Self::Bool(truth) => Ok(truth),
            _ => Err(expected("true or false", self)),
        }
    }
}

macro_rules! conversions {
    ($($from:ty => $convert:expr,)*) => {$(
        impl From<$from> for Value {
            #[inline]
            fn from(value: $from) -> Self {
                let convert: fn($from) -> Self = $convert;
                convert(value)
            }
        }
    )*};
}

conversions! {
    () => |()| Value::Unit,
    bool => Value::Bool,
    i64 => Value::Int,
    usize => |count| Value::Int(count as i64),
    f64 => Value::Float,
    Text => Value::Text,
    String => |text| Value::Text(text.into()),
    Point => Value::Point,
    Spot => Value::Spot,
    Circle => Value::Circle,
    Decision => |decision| Value::Decision(Rc::new(decision)),
    List => |list| Value::List(Rc::new(list)),
    Map => |map| Value::Map(Rc::new(map)),
}

impl<T: Into<Value>> From<Option<T>> for Value {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Unit, Into::into)
    }
}

impl<T: Into<Value>> FromIterator<T> for Value {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        List::new(items.into_iter().map(Into::into).collect()).into()
    }
}
