//! Blocks, branches, loops and exceptions.

use std::cmp::Ordering;
use std::mem::take;

use super::super::values::{Arithmetic, Flow, Interrupt, Map, Value, expected, order, standard};
use super::Interpreter;
use super::tree::{For, Node, Switch, While};
use crate::Error;

impl Interpreter<'_> {
    pub(super) fn block(&mut self, statements: &[Node]) -> Flow {
        let Some((last, others)) = statements.split_last() else { return Ok(Value::Unit) };
        for statement in others {
            self.evaluate(statement)?;
        }
        self.evaluate(last)
    }

    pub(super) fn branch(&mut self, [condition, then, otherwise]: &[Node; 3]) -> Flow {
        let taken = if self.test(condition)? { then } else { otherwise };
        self.evaluate(taken)
    }

    #[inline(never)]
    pub(super) fn switch(&mut self, switch: &Switch) -> Flow {
        let value = self.evaluate(&switch.value)?;
        let cases: Vec<Value> = switch.cases.iter().map(|(case, _)| self.evaluate(case)).collect::<Flow<_>>()?;
        let number = value.as_number().filter(|_| !switch.ranges.is_empty());
        let case = match self.declared.palette.position(&cases, &value) {
            Err(_) if number.is_some() => None,
            found => found?,
        };
        let by_value = case.into_iter().flat_map(|case| switch.cases[case].1.iter().copied());
        let by_range =
            switch.ranges.iter().filter(|range| number.is_some() && range.contains(&standard::export(&value)));
        for arm in by_value.chain(by_range.map(rhai::RangeCase::index)).chain(switch.default) {
            let [condition, result] = &switch.arms[arm];
            if self.test(condition)? {
                return self.evaluate(result);
            }
        }
        Ok(Value::Unit)
    }

    #[inline(never)]
    pub(super) fn repeat_while(&mut self, repeated: &While) -> Flow {
        let mut is_due = repeated.body_first;
        while take(&mut is_due) || self.test(&repeated.condition)? {
            if !self.turn(&repeated.body)? {
                return Ok(take(&mut self.carried));
            }
        }
        Ok(Value::Unit)
    }

    #[inline(never)]
    pub(super) fn repeat_for(&mut self, repeated: &For) -> Flow {
        let items = match self.evaluate(&repeated.items)? {
            foreign @ Value::Foreign(_) => {
                self.admit(&foreign)?;
                standard::items(&foreign)?
            }
            items => items,
        };
        match items {
            Value::List(list) => self.repeat_over(repeated, list.iter().cloned()),
            Value::Range { start, end, inclusive: false } => self.repeat_over(repeated, (start..end).map(Value::Int)),
            Value::Range { start, end, inclusive: true } => self.repeat_over(repeated, (start..=end).map(Value::Int)),
            Value::Stepped(range) => self.repeat_over(repeated, stepped(&range)),
            Value::Text(text) | Value::Colour(text) => self.repeat_over(repeated, text.chars().map(Value::Char)),
            other => Err(expected("a list or a range to go through", &other)),
        }
    }

    #[inline(never)]
    fn repeat_over(&mut self, repeated: &For, items: impl Iterator<Item = Value>) -> Flow {
        for slot in std::iter::once(repeated.item).chain(repeated.counter) {
            self.stack[self.frame + slot] = Value::Unit;
        }
        for (count, item) in items.enumerate() {
            self.write(repeated.item, item);
            if let Some(counter) = repeated.counter {
                self.write(counter, count.into());
            }
            if !self.turn(&repeated.body)? {
                return Ok(take(&mut self.carried));
            }
        }
        Ok(Value::Unit)
    }

    /// One turn of a loop. Gives whether the loop goes on.
    #[inline]
    fn turn(&mut self, body: &Node) -> Flow<bool> {
        self.step()?;
        match self.evaluate(body) {
            Ok(_) | Err(Interrupt::Continue) => Ok(true),
            Err(Interrupt::Break) => Ok(false),
            Err(other) => Err(other),
        }
    }

    pub(super) fn carry(&mut self, value: &Node, interrupt: Interrupt) -> Flow {
        self.carried = self.evaluate(value)?;
        Err(interrupt)
    }

    #[inline(never)]
    pub(super) fn throw(&mut self, value: &Node) -> Flow {
        self.carried = self.evaluate(value)?;
        let message = format!("the script threw: {}", self.declared.palette.display(&self.carried));
        Err(Interrupt::Thrown(Error::new(message)))
    }

    #[inline(never)]
    pub(super) fn attempt(&mut self, [body, handler]: &[Node; 2], slot: Option<usize>) -> Flow {
        let (caught, interrupt) = match self.evaluate(body) {
            Err(thrown @ Interrupt::Thrown(_)) => (take(&mut self.carried), thrown),
            Err(Interrupt::Failed(error)) => (description(&error), Interrupt::Failed(error)),
            other => return other,
        };
        if let Some(slot) = slot {
            self.stack[self.frame + slot] = caught.clone();
        }
        match self.evaluate(handler) {
            // A bare `throw` passes on what was caught.
            Err(Interrupt::Thrown(_)) if matches!(self.carried, Value::Unit) => {
                self.carried = caught;
                Err(interrupt)
            }
            other => other.map(|_| Value::Unit),
        }
    }
}

/// What `catch` is told of an error.
fn description(error: &Error) -> Value {
    let entries = [("message", Value::from(error.message().to_owned())), ("line", error.line().into())];
    entries.into_iter().map(|(key, value)| (key.into(), value)).collect::<Map>().into()
}

/// The numbers from `from` that come before `to`, if `step` leads that way.
fn stepped([from, to, step]: &[Value; 3]) -> impl Iterator<Item = Value> {
    let direction = if step.as_number().is_some_and(|step| step < 0.0) { Ordering::Greater } else { Ordering::Less };
    std::iter::successors(Some(from.clone()), move |last| Arithmetic::Add.on_numbers(last, step))
        .take_while(move |number| order(number, to).is_ok_and(|order| order == Some(direction)))
}
