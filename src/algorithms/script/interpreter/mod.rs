//! Runs one call of a compiled script.

mod calls;
mod control;
mod limits;
pub(super) mod tree;
mod variables;

use limits::Meter;
use tree::{Kind, Node, Program};

use super::shared::Declared;
use super::values::{Arithmetic, Captured, Comparison, Flow, Interrupt, List, Map, Text, Value, negate};
use crate::Result;
use crate::model::Snapshot;

/// The state of one call. Nothing of it outlives the call, so a robot remembers nothing.
pub(super) struct Interpreter<'a> {
    pub(super) program: &'a Program,
    pub(super) declared: &'a Declared,
    /// None outside `compute`.
    pub(super) seen: Option<Snapshot<'a>>,
    /// The lists of the snapshot that the script has asked for.
    pub(super) lists: [Option<Value>; 4],
    /// The value of a `break`, `return`, `exit` or `throw` on its way.
    pub(super) carried: Value,
    /// The slots of all functions in progress. The innermost one's begin at `frame`.
    stack: Vec<Value>,
    frame: usize,
    /// The constants that this call has worked out.
    constants: Vec<Option<Value>>,
    /// Every captured variable is held here too, so that dropping a closure never drops a chain of others.
    captured: Vec<Captured>,
    lent: Vec<(Text, Captured)>,
    meter: Meter,
}

impl<'a> Interpreter<'a> {
    /// `points` is the size of what the script has to work on, with which its limits grow.
    pub(super) fn new(program: &'a Program, declared: &'a Declared, seen: Option<Snapshot<'a>>, points: usize) -> Self {
        Self {
            program,
            declared,
            seen,
            lists: Default::default(),
            carried: Value::Unit,
            stack: Vec::with_capacity(16),
            frame: 0,
            constants: Vec::new(),
            captured: Vec::new(),
            lent: Vec::new(),
            meter: Meter::new(points),
        }
    }

    /// Calls a function from outside the script.
    pub(super) fn run(&mut self, function: usize, arguments: &mut [Value]) -> Result<Value> {
        match self.enter(function, arguments, None) {
            Ok(value) => Ok(value),
            Err(Interrupt::Exit) => Ok(std::mem::take(&mut self.carried)),
            Err(other) => Err(other.at(self.program.functions[function].body.line).into_error()),
        }
    }

    /// Variables and literals are most of all nodes, so they take no call.
    #[inline]
    fn evaluate(&mut self, node: &Node) -> Flow {
        match &node.kind {
            Kind::Local(slot) => Ok(self.read(*slot)),
            Kind::Literal(literal) => Ok(literal.value()),
            _ => self.evaluate_kind(node).map_err(|interrupt| interrupt.at(node.line)),
        }
    }

    #[inline(never)]
    fn evaluate_kind(&mut self, node: &Node) -> Flow {
        match &node.kind {
            Kind::Literal(_) | Kind::Local(_) => self.evaluate(node),
            Kind::Constant(constant) => self.constant(*constant),
            Kind::Undeclared(name) => self.undeclared(name),
            Kind::IsCaptured(slot) => Ok(matches!(self.stack[self.frame + slot], Value::Captured(_)).into()),
            Kind::List(items) => self.list(items),
            Kind::Map(entries) => self.map(entries),
            Kind::Interpolation(parts) => self.interpolate(parts),
            Kind::Function(name, closure, slots) => self.function_value(name, *closure, slots),
            Kind::Arithmetic(operator, operands) => self.arithmetic(*operator, operands),
            Kind::Comparison(operator, operands) => self.compare(*operator, operands),
            Kind::Not(operand) => self.test(operand).map(|truth| Value::Bool(!truth)),
            Kind::Negate(operand) => self.evaluate(operand).and_then(negate),
            Kind::And(operands) => self.short_circuit(operands, false),
            Kind::Or(operands) => self.short_circuit(operands, true),
            Kind::Coalesce(operands) => self.coalesce(operands),
            Kind::Call(call) => self.call(call, node.line),
            Kind::Chain(chain) => self.chain(chain),
            Kind::Change(target, call, is_optional) => self.change(target, call, *is_optional),
            Kind::Let(slot, value) => self.declare(*slot, value),
            Kind::Assign(target, operator, value) => self.assign(target, *operator, value),
            Kind::Block(statements) => self.block(statements),
            Kind::If(parts) => self.branch(parts),
            Kind::Switch(switch) => self.switch(switch),
            Kind::While(repeated) => self.repeat_while(repeated),
            Kind::For(repeated) => self.repeat_for(repeated),
            Kind::Try(parts, slot) => self.attempt(parts, *slot),
            Kind::Continue => Err(Interrupt::Continue),
            Kind::Break(value) => self.carry(value, Interrupt::Break),
            Kind::Return(value) => self.carry(value, Interrupt::Return),
            Kind::Throw(value) => self.throw(value),
        }
    }

    fn test(&mut self, condition: &Node) -> Flow<bool> {
        self.evaluate(condition)?.truth()
    }

    fn arithmetic(&mut self, operator: Arithmetic, [a, b]: &[Node; 2]) -> Flow {
        let (a, b) = (self.evaluate(a)?, self.evaluate(b)?);
        if let Some(result) = operator.on_numbers(&a, &b) {
            return Ok(result);
        }
        let result = operator.on_others(a, b, &self.declared.palette)?;
        self.admit(&result)?;
        Ok(result)
    }

    fn compare(&mut self, operator: Comparison, [a, b]: &[Node; 2]) -> Flow {
        let (a, b) = (self.evaluate(a)?, self.evaluate(b)?);
        self.admit(&a)?;
        operator.holds(&a, &b, &self.declared.palette).map(Value::Bool)
    }

    /// Stops at the first operand that is `decisive`.
    fn short_circuit(&mut self, operands: &[Node], decisive: bool) -> Flow {
        for operand in operands {
            if self.test(operand)? == decisive {
                return Ok(decisive.into());
            }
        }
        Ok((!decisive).into())
    }

    #[inline(never)]
    fn coalesce(&mut self, operands: &[Node]) -> Flow {
        let mut values = operands.iter().map(|operand| self.evaluate(operand));
        values.find(|value| !matches!(value, Ok(Value::Unit))).unwrap_or(Ok(Value::Unit))
    }

    #[inline(never)]
    fn list(&mut self, items: &[Node]) -> Flow {
        let mut list = List::default();
        for item in items {
            list.push(self.evaluate(item)?);
            self.check(list.size())?;
        }
        Ok(list.into())
    }

    #[inline(never)]
    fn map(&mut self, entries: &[(Text, Node)]) -> Flow {
        let mut map = Map::default();
        for (key, value) in entries {
            map.insert(key.clone(), self.evaluate(value)?);
            self.check(map.size())?;
        }
        Ok(map.into())
    }

    #[inline(never)]
    fn interpolate(&mut self, parts: &[Node]) -> Flow {
        let mut text = Text::new();
        for part in parts {
            let part = self.evaluate(part)?;
            text += self.declared.palette.display(&part).as_str();
            self.admit(&Value::Text(text.clone()))?;
        }
        Ok(text.into())
    }
}

impl Drop for Interpreter<'_> {
    /// A closure may have captured the variable that holds it.
    fn drop(&mut self) {
        for variable in &self.captured {
            variable.take();
        }
    }
}
