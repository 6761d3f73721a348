//! Reading, changing and capturing variables.

use std::cell::RefCell;
use std::mem::take;
use std::rc::Rc;

use super::super::values::{Arithmetic, Captured, Flow, Interrupt, List, Text, Value, standard};
use super::Interpreter;
use super::calls::{Arguments, item, refuse_lost_change};
use super::tree::{Access, Call, Chain, Effect, Kind, Link, Node};
use crate::Error;

/// What is done to a variable, or to a part of one.
enum Edit<'e> {
    Assign(Option<Arithmetic>, Value),
    /// The arguments begin with room for the value that the method is called on.
    Method {
        call: &'e Call,
        arguments: Arguments,
        is_optional: bool,
    },
}

impl Interpreter<'_> {
    #[inline]
    pub(super) fn read(&self, slot: usize) -> Value {
        match &self.stack[self.frame + slot] {
            Value::Captured(variable) => variable.borrow().clone(),
            value => value.clone(),
        }
    }

    #[inline]
    pub(super) fn write(&mut self, slot: usize, value: Value) {
        match &mut self.stack[self.frame + slot] {
            Value::Captured(variable) => *variable.borrow_mut() = value,
            slot => *slot = value,
        }
    }

    /// A `let` makes a new variable, even if a closure has captured the last one in its slot.
    pub(super) fn declare(&mut self, slot: usize, value: &Node) -> Flow {
        self.stack[self.frame + slot] = self.evaluate(value)?;
        Ok(Value::Unit)
    }

    pub(super) fn constant(&mut self, index: usize) -> Flow {
        match self.program.constants[index].known.get() {
            Some(literal) => Ok(literal.value()),
            None => self.work_out_constant(index),
        }
    }

    #[inline(never)]
    pub(in super::super) fn work_out_constant(&mut self, index: usize) -> Flow {
        self.constants.resize(self.program.constants.len(), None);
        if let Some(value) = &self.constants[index] {
            return Ok(value.clone());
        }
        let value = self.enter(self.program.constants[index].function, &mut [], None)?;
        Ok(self.constants[index].insert(value).clone())
    }

    #[inline(never)]
    pub(super) fn undeclared(&self, name: &str) -> Flow {
        match self.borrowed(name) {
            Err(_) if name == "seen" && self.seen.is_some() => Ok(Value::Seen),
            variable => Ok(variable?.borrow().clone()),
        }
    }

    /// A variable that a caller has lent.
    fn borrowed(&self, name: &str) -> Flow<Captured> {
        let lent = self.lent.iter().rfind(|(lent, _)| lent.as_str() == name);
        lent.map(|(_, variable)| Rc::clone(variable)).ok_or_else(|| {
            let fix = "declare it with `let`. Robots remember nothing, so outside functions only a `const` counts";
            Error::new(format!("unknown variable `{name}`")).fix(fix).into()
        })
    }

    pub(super) fn capture(&mut self, slot: usize) -> Flow<Captured> {
        if let Value::Captured(variable) = &self.stack[self.frame + slot] {
            return Ok(Rc::clone(variable));
        }
        self.sweep_captured()?;
        let variable = Rc::new(RefCell::new(take(&mut self.stack[self.frame + slot])));
        self.stack[self.frame + slot] = Value::Captured(Rc::clone(&variable));
        self.captured.push(Rc::clone(&variable));
        Ok(variable)
    }

    #[inline(never)]
    pub(super) fn function_value(&mut self, name: &Text, closure: Option<usize>, slots: &[usize]) -> Flow {
        let bound = slots.iter().map(|&slot| self.capture(slot).map(Value::Captured)).collect::<Flow<_>>()?;
        Ok(Value::function(name.clone(), closure, List::new(bound)))
    }

    pub(super) fn assign(&mut self, target: &Chain, operator: Option<Arithmetic>, value: &Node) -> Flow {
        let value = self.evaluate(value)?;
        if let (&Kind::Local(slot), []) = (&target.root.kind, target.links.as_slice()) {
            let Some(operator) = operator else {
                self.write(slot, value);
                return Ok(Value::Unit);
            };
            let variable = &mut self.stack[self.frame + slot];
            if let Some(result) = operator.on_numbers(variable, &value) {
                *variable = result;
                return Ok(Value::Unit);
            }
        }
        self.edit(target, Edit::Assign(operator, value), true)
    }

    #[inline(never)]
    pub(super) fn change(&mut self, target: &Chain, call: &Call, is_optional: bool) -> Flow {
        let mut arguments = Arguments::new();
        arguments.push(Value::Unit);
        self.push_arguments(&call.arguments, &mut arguments)?;
        let calls_back = !call.own.is_empty() || arguments.iter().any(|value| matches!(value, Value::Function(_)));
        let taken = call.builtin.effect != Effect::Reads && !calls_back;
        self.edit(target, Edit::Method { call, arguments, is_optional }, taken)
    }

    /// If no other part of the script can run meanwhile, the value is `taken` from its variable, and not copied.
    #[inline(never)]
    fn edit(&mut self, target: &Chain, edit: Edit, taken: bool) -> Flow {
        let mut keys = Arguments::new();
        for link in &target.links {
            keys.push(match &link.access {
                Access::Property(key, _) => key.clone().into(),
                Access::Index(index) => self.evaluate(index)?,
                Access::Method(_) => return Err(cannot_assign("what a method gives")),
            });
        }
        let edit_in = |interpreter: &mut Self, mut value: Value| {
            let result = interpreter.edit_part(&mut value, &target.links, &keys, edit);
            (interpreter.admit(&value).and(result), value)
        };
        let captured = match &target.root.kind {
            &Kind::Local(slot) => match &mut self.stack[self.frame + slot] {
                Value::Captured(variable) => Rc::clone(variable),
                value => {
                    let value = take(value);
                    let (result, value) = edit_in(self, value);
                    self.write(slot, value);
                    return result;
                }
            },
            Kind::Undeclared(name) => self.borrowed(name)?,
            _ => return Err(cannot_assign("a constant")),
        };
        let value = if taken { captured.take() } else { captured.borrow().clone() };
        let (result, value) = edit_in(self, value);
        captured.replace(value);
        result
    }

    fn edit_part(&mut self, whole: &mut Value, links: &[Link], keys: &[Value], edit: Edit) -> Flow {
        let (Some((link, links)), Some((key, keys))) = (links.split_first(), keys.split_first()) else {
            return self.edit_whole(whole, edit);
        };
        match (&mut *whole, &link.access) {
            (Value::Unit, _) if link.is_optional => Ok(Value::Unit),
            (Value::Map(map), _) => {
                let (map, key) = (Rc::make_mut(map), key.text()?);
                if !matches!((&edit, links), (Edit::Assign(..), [])) {
                    map.entry(key)?;
                }
                let mut part = map.insert(key.clone(), Value::Unit).unwrap_or_default();
                let result = self.edit_part(&mut part, links, keys, edit);
                map.insert(key.clone(), part);
                result
            }
            (_, Access::Property(name, getter)) => {
                let mut copy = self.property(whole, name, getter)?;
                match &edit {
                    Edit::Assign(..) => return Err(cannot_assign(&format!("the `{name}` of {}", whole.kind()))),
                    Edit::Method { call, .. } => refuse_lost_change(call, &copy)?,
                }
                self.edit_part(&mut copy, links, keys, edit)
            }
            (Value::List(list), _) if let &Value::Int(index) = key => {
                let (place, list) = (list.place(index)?, Rc::make_mut(list));
                let mut part = list.replace(place, Value::Unit);
                let result = self.edit_part(&mut part, links, keys, edit);
                list.replace(place, part);
                result
            }
            _ => {
                let mut part = item(whole, key)?;
                let result = self.edit_part(&mut part, links, keys, edit)?;
                *whole = standard::with_part(whole, key, part)?;
                Ok(result)
            }
        }
    }

    fn edit_whole(&mut self, whole: &mut Value, edit: Edit) -> Flow {
        match edit {
            Edit::Assign(None, value) => *whole = value,
            Edit::Assign(Some(operator), value) => operator.assign(whole, value, &self.declared.palette)?,
            Edit::Method { is_optional: true, .. } if matches!(whole, Value::Unit) => {}
            Edit::Method { call, mut arguments, .. } => {
                arguments[0] = take(whole);
                let result = self.call_method(call, &mut arguments);
                *whole = take(&mut arguments[0]);
                return result;
            }
        }
        Ok(Value::Unit)
    }
}

fn cannot_assign(what: &str) -> Interrupt {
    Error::new(format!("{what} cannot be changed")).fix("make a new value, and keep it with `let`").into()
}
