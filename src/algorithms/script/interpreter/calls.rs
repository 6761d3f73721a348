//! Calls of functions and methods, and chains of properties, indices and methods.

use std::mem::{replace, take};

use smallvec::SmallVec;

use super::super::values::{Flow, FunctionValue, Interrupt, Value, expected, standard};
use super::Interpreter;
use super::tree::{Access, Builtin, Call, Chain, Effect, Node};
use crate::Error;

pub(super) type Arguments = SmallVec<[Value; 3]>;

impl Interpreter<'_> {
    /// Runs one of the script's functions, which takes the `arguments` and may change `this`.
    #[inline(never)]
    pub(super) fn enter(&mut self, function: usize, arguments: &mut [Value], this: Option<&mut Value>) -> Flow {
        let function = &self.program.functions[function];
        self.meter.check_nesting()?;
        self.step()?;
        let outer = replace(&mut self.frame, self.stack.len());
        self.stack.extend(arguments.iter_mut().map(take));
        self.stack.resize_with(self.frame + function.slots, Value::default);
        let mut this = this.filter(|_| function.uses_this);
        if let Some(this) = &mut this {
            self.write(function.parameters.len(), take(&mut **this));
        }
        self.meter.nested_calls += 1;
        let result = self.evaluate(&function.body);
        self.meter.nested_calls -= 1;
        if let Some(this) = this {
            *this = self.read(function.parameters.len());
        }
        self.stack.truncate(self.frame);
        self.frame = outer;
        match result {
            Err(Interrupt::Return) => Ok(take(&mut self.carried)),
            other => other,
        }
    }

    #[inline]
    pub(super) fn push_arguments(&mut self, nodes: &[Node], arguments: &mut Arguments) -> Flow<()> {
        for node in nodes {
            arguments.push(self.evaluate(node)?);
        }
        Ok(())
    }

    #[inline(never)]
    pub(super) fn call(&mut self, call: &Call, line: usize) -> Flow {
        let mut arguments = Arguments::new();
        self.push_arguments(&call.arguments, &mut arguments)?;
        let Some(&function) = call.own.first() else {
            return self.apply(&call.builtin, &mut arguments);
        };
        let (lent, outermost) = (self.lent.len(), self.meter.outermost_call);
        self.meter.outermost_call = outermost.or(Some(line));
        for (name, slot) in &call.lent {
            let variable = self.capture(*slot)?;
            self.lent.push((name.clone(), variable));
        }
        let result = self.enter(function, &mut arguments, None);
        self.lent.truncate(lent);
        self.meter.outermost_call = outermost;
        result
    }

    /// Calls a method on the first of `arguments`, and leaves that as the method has made it.
    pub(super) fn call_method(&mut self, call: &Call, arguments: &mut [Value]) -> Flow {
        let (this, others) = arguments.split_at_mut(1);
        let this = &mut this[0];
        if let Value::Map(map) = this
            && let Some(Value::Function(function)) = map.get(&call.builtin.name).cloned()
        {
            return self.call_value(&function, others, Some(this));
        }
        let fits = |&function: &usize| {
            self.program.functions[function].this_type.as_ref().is_none_or(|name| name.as_str() == this.type_name())
        };
        match call.own.iter().copied().find(fits) {
            Some(function) => self.enter(function, others, Some(this)),
            None => self.apply(&call.builtin, arguments),
        }
    }

    /// The script's function that `function` stands for when it is given this many arguments.
    pub(in super::super) fn resolve(&self, function: &FunctionValue, arguments: usize) -> Option<usize> {
        let arguments = function.bound.len() + arguments;
        match function.closure {
            Some(closure) => (self.program.functions[closure].parameters.len() == arguments).then_some(closure),
            None => self.program.named(&function.name, arguments),
        }
    }

    /// Calls a closure, or a function by its name.
    pub(in super::super) fn call_value(
        &mut self,
        function: &FunctionValue,
        arguments: &mut [Value],
        this: Option<&mut Value>,
    ) -> Flow {
        let given = arguments.len();
        let mut all: Arguments = function.bound.iter().cloned().chain(arguments.iter_mut().map(take)).collect();
        match (self.resolve(function, given), function.closure) {
            (Some(own), _) => self.enter(own, &mut all, this),
            (None, Some(_)) => {
                let message = format!("the closure does not take the {given} argument(s) that it is given");
                Err(Error::new(message).fix("change its parameters").into())
            }
            (None, None) => {
                // `call` can be given itself, by name, without end.
                self.meter.check_nesting()?;
                self.step()?;
                if let Some(this) = this {
                    all.insert(0, this.clone());
                }
                self.apply(&(self.program.find)(&function.name), &mut all)
            }
        }
    }

    /// Calls a built-in function.
    #[inline]
    fn apply(&mut self, builtin: &Builtin, arguments: &mut [Value]) -> Flow {
        let result = match builtin.native.map(|native| native(self, arguments)) {
            None | Some(Err(Interrupt::Mismatch)) => {
                standard::call(&builtin.name, arguments, builtin.effect != Effect::Reads)?
            }
            Some(result) => result?,
        };
        if let Some(first) = arguments.first() {
            self.admit(first)?;
        }
        self.admit(&result)?;
        Ok(result)
    }

    pub(super) fn chain(&mut self, chain: &Chain) -> Flow {
        let mut value = self.evaluate(&chain.root)?;
        for link in &chain.links {
            if link.is_optional && matches!(value, Value::Unit) {
                break;
            }
            let next = match &link.access {
                Access::Property(key, getter) => self.property(&mut value, key, getter),
                Access::Index(index) => self.evaluate(index).and_then(|index| item(&value, &index)),
                Access::Method(call) => self.call_on_copy(value, call),
            };
            value = next.map_err(|interrupt| interrupt.at(link.line))?;
        }
        Ok(value)
    }

    #[inline]
    pub(super) fn property(&mut self, value: &mut Value, key: &str, getter: &Builtin) -> Flow {
        if let Value::Map(map) = value {
            return map.entry(key).cloned();
        }
        // A property is never larger than the limits allow.
        let value = std::slice::from_mut(value);
        match getter.native.map(|native| native(self, value)) {
            None | Some(Err(Interrupt::Mismatch)) => standard::call(&getter.name, value, false),
            Some(result) => result,
        }
    }

    #[inline(never)]
    fn call_on_copy(&mut self, this: Value, call: &Call) -> Flow {
        let mut arguments = Arguments::new();
        arguments.push(this);
        self.push_arguments(&call.arguments, &mut arguments)?;
        refuse_lost_change(call, &arguments[0])?;
        self.call_method(call, &mut arguments)
    }
}

/// Refuses a method that does nothing but change `copy`, which no variable holds.
pub(super) fn refuse_lost_change(call: &Call, copy: &Value) -> Flow<()> {
    if call.builtin.effect == Effect::OnlyChanges && call.own.is_empty() && matches!(copy, Value::List(_)) {
        let message = format!("`{}` would change a copy of the list, and gives nothing", call.builtin.name);
        return Err(Error::new(message).fix("put the list in a variable with `let`, and call it on that").into());
    }
    Ok(())
}

#[inline]
pub(super) fn item(whole: &Value, index: &Value) -> Flow {
    match (whole, index) {
        (Value::List(list), &Value::Int(index)) => Ok(list[list.place(index)?].clone()),
        (Value::List(_), Value::Float(_)) => {
            Err(Error::new("an index must be a whole number").fix("convert it with `to_int()`").into())
        }
        (Value::List(_), index) => Err(expected("a whole number as the index", index)),
        (Value::Map(map), key) => map.entry(key.text()?).cloned(),
        _ => standard::part(whole, index),
    }
}
