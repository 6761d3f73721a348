//! Tells a test for "no value yet", as in `let best = 0; .. if best == 0`, from a comparison of unlike types by mistake.

use super::super::interpreter::tree::{Kind, Literal, Node};
use super::super::values::Comparison;
use super::Compiler;

/// Where a value comes from, or for a variable its first value.
#[derive(Clone)]
pub(super) enum Origin {
    Literal(Literal),
    OwnFunction,
    Other,
}

impl Compiler<'_> {
    pub(super) fn origin(&self, node: &Node) -> Origin {
        match &node.kind {
            Kind::Literal(literal) => Origin::Literal(literal.clone()),
            Kind::Local(slot) => self.scope.variables[*slot].origin.clone(),
            Kind::Constant(constant) => {
                match &self.program.functions[self.program.constants[*constant].function].body.kind {
                    Kind::Literal(literal) => Origin::Literal(literal.clone()),
                    _ => Origin::Other,
                }
            }
            Kind::Call(call) if !call.own.is_empty() => Origin::OwnFunction,
            _ => Origin::Other,
        }
    }

    pub(super) fn comparison(&self, operator: Comparison, operands: Box<[Node; 2]>) -> Kind {
        let is_plain = |literal: &Literal| matches!(literal, Literal::Bool(_) | Literal::Int(_) | Literal::Float(_));
        let tests_for_none = match (self.origin(&operands[0]), self.origin(&operands[1])) {
            (Origin::Literal(a), Origin::Literal(b)) => a == b,
            (Origin::OwnFunction, Origin::Literal(none)) | (Origin::Literal(none), Origin::OwnFunction) => {
                is_plain(&none)
            }
            _ => false,
        };
        let operator = match operator {
            Comparison::Equal if tests_for_none => Comparison::Is,
            Comparison::Unequal if tests_for_none => Comparison::IsNot,
            other => other,
        };
        Kind::Comparison(operator, operands)
    }
}
