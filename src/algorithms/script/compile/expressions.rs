//! Compiles expressions.

use rhai::{Dynamic, Expr, FnCallExpr, FnPtr, Ident};

use super::super::interpreter::tree::{Call, Effect, Kind, Literal, Node};
use super::super::library;
use super::super::values::{Arithmetic, Comparison, Text, Value};
use super::comparisons::{Origin, is_reduction};
use super::parse::GLOBAL;
use super::{Compiler, THIS, VARIABLES, Variable, line, refusal, unknown_syntax};
use crate::Result;

impl Compiler<'_> {
    pub(super) fn expression(&mut self, expression: &Expr, outer_line: usize) -> Result<Node> {
        let line = line(expression.position(), outer_line);
        let kind = match expression {
            Expr::Stmt(block) => return self.block(block.statements(), line),
            Expr::Dot(..) | Expr::Index(..) => return self.chain_value(expression, line),
            Expr::Unit(_) => Ok(Kind::Literal(Literal::Unit)),
            Expr::BoolConstant(truth, _) => Ok(Kind::Literal(Literal::Bool(*truth))),
            Expr::IntegerConstant(whole, _) => Ok(Kind::Literal(Literal::Int(*whole))),
            Expr::FloatConstant(number, _) => Ok(Kind::Literal(Literal::Float(**number))),
            Expr::CharConstant(letter, _) => Ok(Kind::Literal(Literal::Char(*letter))),
            Expr::StringConstant(text, _) => Ok(Kind::Literal(Literal::Text(text.clone()))),
            Expr::DynamicConstant(closure, _) => self.closure(closure, 0, line),
            Expr::InterpolatedString(parts, _) => self.expressions(parts, line).map(Kind::Interpolation),
            Expr::Array(items, _) => self.expressions(items, line).map(Kind::List),
            Expr::Map(entries, _) => self.map(&entries.0, line),
            Expr::Variable(variable, ..) => Ok(self.variable(&variable.1)),
            Expr::ThisPtr(_) => {
                self.scope.uses_this = true;
                Ok(self.variable(&THIS.into()))
            }
            Expr::FnCall(call, _) => self.call(call, line),
            Expr::And(operands, _) => self.expressions(operands, line).map(Kind::And),
            Expr::Or(operands, _) => self.expressions(operands, line).map(Kind::Or),
            Expr::Coalesce(operands, _) => {
                operands.iter().for_each(|operand| self.note_stored(operand));
                self.expressions(operands, line).map(Kind::Coalesce)
            }
            _ => Err(unknown_syntax(line)),
        };
        Ok(Node { line, kind: kind? })
    }

    fn expressions(&mut self, expressions: &[Expr], line: usize) -> Result<Vec<Node>> {
        let mut nodes = Vec::with_capacity(expressions.len());
        for expression in expressions {
            nodes.push(self.expression(expression, line)?);
        }
        Ok(nodes)
    }

    fn map(&mut self, entries: &[(Ident, Expr)], line: usize) -> Result<Kind> {
        let mut nodes = Vec::with_capacity(entries.len());
        for (key, value) in entries {
            nodes.push((key.name.clone(), self.stored(value, line)?));
        }
        Ok(Kind::Map(nodes))
    }

    fn variable(&mut self, name: &Text) -> Kind {
        let global = || self.constants.get(name.strip_prefix(GLOBAL)?);
        if let Some(slot) = self.scope.find(name) {
            Kind::Local(slot)
        } else if let Some(&constant) = self.constants.get(name).or_else(global) {
            Kind::Constant(constant)
        } else if self.note_named(name) {
            Kind::Function(name.clone(), None, Vec::new())
        } else {
            Kind::Undeclared(name.replace(GLOBAL, "global::").into())
        }
    }

    /// Notes that the script mentions the functions of this name, and tells whether it has any.
    fn note_named(&mut self, name: &str) -> bool {
        let named = self.program.by_name.get(name);
        named.into_iter().flatten().for_each(|&function| self.program.functions[function].is_called = true);
        named.is_some()
    }

    /// The first `mentioned` of its parameters are the outer names that it mentions. It captures the variables.
    pub(super) fn closure(&mut self, pointer: &Dynamic, mentioned: usize, line: usize) -> Result<Kind> {
        let name = pointer.read_lock::<FnPtr>().map(|pointer| pointer.fn_name().to_owned());
        let closure = *name.and_then(|name| self.closures.get(name.as_str())).ok_or_else(|| unknown_syntax(line))?;
        let (outer, own) = closure.params.split_at(mentioned);
        let slots: Vec<usize> = outer.iter().filter_map(|name| self.scope.find(name)).collect();
        let captured = slots.iter().map(|&slot| self.scope.variables[slot].clone());
        let mut parameters: Vec<Variable> = captured.chain(own.iter().map(Variable::new)).collect();
        if std::mem::take(&mut self.in_reduction)
            && let Some(so_far) = parameters.get_mut(slots.len())
        {
            so_far.origin = Origin::Chosen;
        }
        let function = self.add_function(parameters, |compiler| compiler.body(closure))?;
        Ok(Kind::Function("closure".into(), Some(function), slots))
    }

    /// An operator, or a function that is not called as a method.
    pub(super) fn call(&mut self, call: &FnCallExpr, line: usize) -> Result<Kind> {
        let name = call.name.as_str();
        match (name, call.args.as_slice()) {
            (_, [a, b]) if let Some(operator) = Arithmetic::of(name) => {
                self.operands(a, b, line).map(|operands| Kind::Arithmetic(operator, operands))
            }
            (_, [a, b]) if let Some(operator) = Comparison::of(name) => {
                self.operands(a, b, line).map(|operands| self.comparison(operator, operands))
            }
            ("!", [operand]) => self.expression(operand, line).map(Box::new).map(Kind::Not),
            ("-", [operand]) => self.expression(operand, line).map(Box::new).map(Kind::Negate),
            ("is_def_var", [Expr::StringConstant(name, _)]) => {
                Ok(Kind::Literal(Literal::Bool(self.scope.find(name).is_some())))
            }
            ("is_shared", [Expr::Variable(variable, ..)]) if let Some(slot) = self.scope.find(&variable.1) => {
                Ok(Kind::IsCaptured(slot))
            }
            _ => self.function_call(call, line),
        }
    }

    fn operands(&mut self, a: &Expr, b: &Expr, line: usize) -> Result<Box<[Node; 2]>> {
        Ok(Box::new([self.expression(a, line)?, self.expression(b, line)?]))
    }

    fn function_call(&mut self, written: &FnCallExpr, line: usize) -> Result<Kind> {
        let mut call = Box::new(self.callee(written, line)?);
        call.own.retain(|&function| self.program.functions[function].this_type.is_none());
        if written.capture_parent_scope {
            call.lent = self.scope.variables.iter().map(|variable| variable.name.clone()).zip(0..).collect();
        }
        // `push(list, item)` is `list.push(item)`.
        let changes = call.own.is_empty() && call.builtin.effect != Effect::Reads;
        if changes && call.arguments.first().is_some_and(|first| self.is_variable(first)) {
            return Ok(Kind::Change(Box::new(call.arguments.remove(0).into()), call, false));
        }
        Ok(Kind::Call(call))
    }

    pub(super) fn callee(&mut self, call: &FnCallExpr, line: usize) -> Result<Call> {
        if call.args.len() > VARIABLES {
            return Err(refusal(line, &format!("there are over {VARIABLES} arguments"), "pass them in a list"));
        }
        let mut own = self.program.by_name.get(&call.name).cloned().unwrap_or_default();
        own.retain(|&function| self.program.functions[function].parameters.len() == call.args.len());
        own.iter().for_each(|&function| self.program.functions[function].is_called = true);
        let builtin = library::function(&call.name);
        self.program.prints |= matches!(call.name.as_str(), "print" | "debug");
        for argument in call.args.iter() {
            if builtin.effect != Effect::Reads {
                self.note_stored(argument);
            }
            if let ("Fn" | "map" | "filter" | "some" | "all" | "sort", Expr::StringConstant(name, _)) =
                (call.name.as_str(), argument)
            {
                self.note_named(name);
            }
        }
        self.in_reduction = is_reduction(&call.name);
        let arguments = self.expressions(&call.args, line)?;
        self.in_reduction = false;
        Ok(Call { own, builtin, arguments, lent: Vec::new() })
    }
}

/// A value that is written out in full, as the case of a `switch` is.
pub(super) fn literal(value: &Value, line: usize) -> Result<Node> {
    let kind = match value {
        Value::List(list) => Kind::List(list.iter().map(|item| literal(item, line)).collect::<Result<_>>()?),
        Value::Map(map) => {
            Kind::Map(map.iter().map(|(key, value)| Ok((key.clone(), literal(value, line)?))).collect::<Result<_>>()?)
        }
        plain => Kind::Literal(Literal::of(plain).ok_or_else(|| unknown_syntax(line))?),
    };
    Ok(Node { line, kind })
}
