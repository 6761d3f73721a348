//! Arithmetic, with the same bits on every platform.

use std::rc::Rc;

use super::{Flow, Palette, Value, standard};

#[derive(Clone, Copy, PartialEq)]
pub(in super::super) enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Power,
    And,
    Or,
    Xor,
    ShiftLeft,
    ShiftRight,
}

const SYMBOLS: [(&str, Arithmetic); 11] = [
    ("+", Arithmetic::Add),
    ("-", Arithmetic::Subtract),
    ("*", Arithmetic::Multiply),
    ("/", Arithmetic::Divide),
    ("%", Arithmetic::Remainder),
    ("**", Arithmetic::Power),
    ("&", Arithmetic::And),
    ("|", Arithmetic::Or),
    ("^", Arithmetic::Xor),
    ("<<", Arithmetic::ShiftLeft),
    (">>", Arithmetic::ShiftRight),
];

impl Arithmetic {
    pub(in super::super) fn of(symbol: &str) -> Option<Self> {
        SYMBOLS.iter().find(|(known, _)| *known == symbol).map(|&(_, operator)| operator)
    }

    fn symbol(self) -> &'static str {
        SYMBOLS.iter().find(|(_, known)| *known == self).map_or("", |&(symbol, _)| symbol)
    }

    /// The result for numbers and points, unless it is an error.
    #[inline]
    pub(in super::super) fn on_numbers(self, a: &Value, b: &Value) -> Option<Value> {
        Some(match (a, b, self) {
            (&Value::Float(a), &Value::Float(b), _) => self.on_floats(a, b)?.into(),
            (&Value::Int(a), &Value::Int(b), _) => self.on_whole_numbers(a, b)?.into(),
            (&Value::Point(a), &Value::Point(b), Self::Add) => (a + b).into(),
            (&Value::Point(a), &Value::Point(b), Self::Subtract) => (a - b).into(),
            (&Value::Point(a), by, Self::Multiply) | (by, &Value::Point(a), Self::Multiply) => {
                (a * by.as_number()?).into()
            }
            (&Value::Point(a), by, Self::Divide) => (a / by.as_number()?).into(),
            _ => self.on_floats(a.as_number()?, b.as_number()?)?.into(),
        })
    }

    /// The result where [`Arithmetic::on_numbers`] has none.
    pub(in super::super) fn on_others(self, a: Value, b: Value, palette: &Palette) -> Flow {
        let is_foreign = |value: &Value| matches!(value, Value::Foreign(_));
        let joins_text = (a.as_text().is_some() || b.as_text().is_some()) && !is_foreign(&a) && !is_foreign(&b);
        match (a, b, self) {
            (a, b, Self::Add) if joins_text => Ok((palette.display(&a) + palette.display(&b).as_str()).into()),
            (Value::List(mut a), Value::List(b), Self::Add) => {
                Rc::make_mut(&mut a).append(&b);
                Ok(Value::List(a))
            }
            (a, b, _) => standard::call(self.symbol(), &mut [a, b], false),
        }
    }

    /// Does `+=` and its like.
    pub(in super::super) fn assign(self, target: &mut Value, value: Value, palette: &Palette) -> Flow<()> {
        match (&mut *target, value, self) {
            (Value::List(list), Value::List(more), Self::Add) => Rc::make_mut(list).append(&more),
            (Value::List(list), item, Self::Add) => Rc::make_mut(list).push(item),
            (Value::Foreign(_), value, Self::Add) => {
                let mut operands = [target.clone(), value];
                standard::call("append", &mut operands, true)?;
                [*target, _] = operands;
            }
            (_, value, _) => match self.on_numbers(target, &value) {
                Some(result) => *target = result,
                None => *target = self.on_others(target.clone(), value, palette)?,
            },
        }
        Ok(())
    }

    #[inline]
    fn on_floats(self, a: f64, b: f64) -> Option<f64> {
        match self {
            Self::Add => Some(a + b),
            Self::Subtract => Some(a - b),
            Self::Multiply => Some(a * b),
            Self::Divide => Some(a / b),
            Self::Remainder => Some(a % b),
            // A product is rounded correctly, which `pow` does not promise.
            Self::Power if b == 2.0 => Some(a * a),
            Self::Power => Some(libm::pow(a, b)),
            _ => None,
        }
    }

    #[inline]
    fn on_whole_numbers(self, a: i64, b: i64) -> Option<i64> {
        match self {
            Self::Add => a.checked_add(b),
            Self::Subtract => a.checked_sub(b),
            Self::Multiply => a.checked_mul(b),
            Self::Divide => a.checked_div(b),
            Self::Remainder => a.checked_rem(b),
            Self::Power => a.checked_pow(b.try_into().ok()?),
            Self::And => Some(a & b),
            Self::Or => Some(a | b),
            Self::Xor => Some(a ^ b),
            Self::ShiftLeft => a.checked_shl(b.try_into().ok()?),
            Self::ShiftRight => a.checked_shr(b.try_into().ok()?),
        }
    }
}

pub(in super::super) fn negate(value: Value) -> Flow {
    match value {
        Value::Float(number) => Ok((-number).into()),
        Value::Int(whole) if whole != i64::MIN => Ok((-whole).into()),
        Value::Point(point) => Ok((-point).into()),
        other => standard::call("-", &mut [other], false),
    }
}
