//! A compiled script: trees in which every variable is a slot and every function is already found.

use std::collections::BTreeMap;
use std::sync::OnceLock;

use super::super::values::{Arithmetic, Comparison, Flow, Text, Value};
use super::Interpreter;
use crate::geometry::Point;

/// A built-in function. It leaves its first argument in place, since that may be a variable's value.
pub(in super::super) type Native = fn(&mut Interpreter, &mut [Value]) -> Flow;

pub(in super::super) struct Program {
    /// The named functions, the constants and the closures.
    pub(in super::super) functions: Vec<Function>,
    /// The named functions, with those for one type of `this` first.
    pub(in super::super) by_name: BTreeMap<Text, Vec<usize>>,
    pub(in super::super) constants: Vec<Constant>,
    /// Finds a built-in function whose name is known only when the script runs.
    pub(in super::super) find: fn(&str) -> Builtin,
    pub(in super::super) prints: bool,
}

impl Program {
    /// The named function that takes this many arguments.
    pub(in super::super) fn named(&self, name: &str, arguments: usize) -> Option<usize> {
        let fits = |function: &Function| function.parameters.len() == arguments && function.this_type.is_none();
        self.by_name.get(name)?.iter().copied().find(|&index| fits(&self.functions[index]))
    }
}

#[derive(Default)]
pub(in super::super) struct Function {
    /// They take the first slots.
    pub(in super::super) parameters: Vec<Text>,
    pub(in super::super) slots: usize,
    /// Whether it mentions `this`, whose slot follows the parameters'.
    pub(in super::super) uses_this: bool,
    pub(in super::super) this_type: Option<Text>,
    /// Whether the script itself calls it or names it.
    pub(in super::super) is_called: bool,
    pub(in super::super) body: Node,
}

/// A `const` outside functions.
pub(in super::super) struct Constant {
    pub(in super::super) name: Text,
    /// The function that works it out, once in each call that reads it.
    pub(in super::super) function: usize,
    /// Its value, if that is plain and was worked out on loading.
    pub(in super::super) known: OnceLock<Literal>,
}

/// A value that threads can share.
#[derive(Clone, Default, PartialEq)]
pub(in super::super) enum Literal {
    #[default]
    Unit,
    Bool(bool),
    Int(i64),
    Float(f64),
    Char(char),
    Text(Text),
    Point(Point),
}

impl Literal {
    pub(in super::super) fn of(value: &Value) -> Option<Self> {
        Some(match value {
            Value::Unit => Self::Unit,
            Value::Bool(truth) => Self::Bool(*truth),
            Value::Int(whole) => Self::Int(*whole),
            Value::Float(number) => Self::Float(*number),
            Value::Char(letter) => Self::Char(*letter),
            Value::Text(text) => Self::Text(text.clone()),
            Value::Point(point) => Self::Point(*point),
            _ => return None,
        })
    }

    #[inline]
    pub(in super::super) fn value(&self) -> Value {
        match self {
            Self::Unit => Value::Unit,
            Self::Bool(truth) => Value::Bool(*truth),
            Self::Int(whole) => Value::Int(*whole),
            Self::Float(number) => Value::Float(*number),
            Self::Char(letter) => Value::Char(*letter),
            Self::Text(text) => Value::Text(text.clone()),
            Self::Point(point) => Value::Point(*point),
        }
    }
}

/// An expression or a statement.
pub(in super::super) struct Node {
    pub(in super::super) line: usize,
    pub(in super::super) kind: Kind,
}

impl Default for Node {
    fn default() -> Self {
        Self { line: 1, kind: Kind::Literal(Literal::Unit) }
    }
}

pub(in super::super) enum Kind {
    Literal(Literal),
    Local(usize),
    Constant(usize),
    /// A name that no `let` or parameter in reach declares: `seen`, a variable that the caller lends, or a mistake.
    Undeclared(Text),
    /// Rhai's `is_shared` of the variable in this slot.
    IsCaptured(usize),
    List(Vec<Node>),
    Map(Vec<(Text, Node)>),
    Interpolation(Vec<Node>),
    /// A function as a value. A closure has its place among the functions, and the slots that it captures.
    Function(Text, Option<usize>, Vec<usize>),
    Arithmetic(Arithmetic, Box<[Node; 2]>),
    Comparison(Comparison, Box<[Node; 2]>),
    Not(Box<Node>),
    Negate(Box<Node>),
    And(Vec<Node>),
    Or(Vec<Node>),
    Coalesce(Vec<Node>),
    Call(Box<Call>),
    Chain(Box<Chain>),
    /// A method that may change the variable, or the part of one, that it is called on; and whether it follows `?.`.
    Change(Box<Chain>, Box<Call>, bool),
    Let(usize, Box<Node>),
    Assign(Box<Chain>, Option<Arithmetic>, Box<Node>),
    Block(Vec<Node>),
    /// The condition and the two branches.
    If(Box<[Node; 3]>),
    Switch(Box<Switch>),
    While(Box<While>),
    For(Box<For>),
    /// The body and the handler, and the slot for what is caught.
    Try(Box<[Node; 2]>, Option<usize>),
    Continue,
    Break(Box<Node>),
    Return(Box<Node>),
    Throw(Box<Node>),
}

/// What a built-in function does to its first argument.
#[derive(Clone, Copy, PartialEq)]
pub(in super::super) enum Effect {
    Reads,
    Changes,
    /// It changes it and gives nothing, so a call on a copy is a mistake.
    OnlyChanges,
}

#[derive(Clone)]
pub(in super::super) struct Builtin {
    pub(in super::super) name: Text,
    /// If there is none, or it does not take the arguments, Rhai's standard library is asked.
    pub(in super::super) native: Option<Native>,
    pub(in super::super) effect: Effect,
}

pub(in super::super) struct Call {
    /// The script's own functions of this name and number of arguments. They come before the built-in one.
    pub(in super::super) own: Vec<usize>,
    pub(in super::super) builtin: Builtin,
    /// For a method, all but the value that it is called on.
    pub(in super::super) arguments: Vec<Node>,
    /// The variables that `name!(..)` lets the function use, with their slots.
    pub(in super::super) lent: Vec<(Text, usize)>,
}

/// A value with properties, indices and methods after it.
pub(in super::super) struct Chain {
    pub(in super::super) root: Node,
    pub(in super::super) links: Vec<Link>,
}

pub(in super::super) struct Link {
    pub(in super::super) line: usize,
    /// After `?.` or `?[`, nothing gives nothing for the whole chain.
    pub(in super::super) is_optional: bool,
    pub(in super::super) access: Access,
}

pub(in super::super) enum Access {
    /// Its key in a map, and its function for other values.
    Property(Text, Builtin),
    Index(Node),
    Method(Call),
}

pub(in super::super) struct Switch {
    pub(in super::super) value: Node,
    /// The values of the cases, each with the arms to try.
    pub(in super::super) cases: Vec<(Node, Vec<usize>)>,
    pub(in super::super) ranges: Vec<rhai::RangeCase>,
    pub(in super::super) default: Option<usize>,
    /// Each one's condition and result.
    pub(in super::super) arms: Vec<[Node; 2]>,
}

pub(in super::super) struct While {
    pub(in super::super) condition: Node,
    pub(in super::super) body: Node,
    /// Whether the first turn comes before the condition, as in `do`.
    pub(in super::super) body_first: bool,
}

pub(in super::super) struct For {
    pub(in super::super) item: usize,
    pub(in super::super) counter: Option<usize>,
    pub(in super::super) items: Node,
    pub(in super::super) body: Node,
}
