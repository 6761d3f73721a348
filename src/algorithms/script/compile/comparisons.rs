//! Tells a test for "no value yet", as in `let best = 0; .. if best == 0`, from a comparison of unlike types by mistake.

use super::super::interpreter::tree::{Access, Call, Chain, Kind, Link, Literal, Node};
use super::super::values::Comparison;
use super::Compiler;

/// Where a value comes from, or for a variable its first value.
#[derive(Clone)]
pub(super) enum Origin {
    Literal(Literal),
    /// A list or a map that the script writes out.
    Collection,
    /// The script chooses it as it runs, so it may be a number or a truth value that stands for none.
    Chosen,
    Other,
}

impl Compiler<'_> {
    pub(super) fn origin(&self, node: &Node) -> Origin {
        match &node.kind {
            Kind::Literal(literal) => Origin::Literal(literal.clone()),
            Kind::List(_) | Kind::Map(_) => Origin::Collection,
            Kind::Local(slot) => self.scope.variables[*slot].origin.clone(),
            Kind::Constant(constant) => {
                match &self.program.functions[self.program.constants[*constant].function].body.kind {
                    Kind::Literal(literal) => Origin::Literal(literal.clone()),
                    _ => Origin::Other,
                }
            }
            Kind::Call(call) if gives_own_result(call) => Origin::Chosen,
            Kind::Chain(chain) if self.is_chosen(chain) => Origin::Chosen,
            _ if may_give_plain_literal(node) => Origin::Chosen,
            _ => Origin::Other,
        }
    }

    /// Whether it ends in what the script's own code gives, or in a part of the script's own list or map.
    fn is_chosen(&self, chain: &Chain) -> bool {
        let is_part = |link: &Link| match &link.access {
            Access::Property(_, getter) => getter.native.is_none(),
            Access::Index(_) => true,
            Access::Method(_) => false,
        };
        match chain.links.last() {
            Some(Link { access: Access::Method(call), .. }) => gives_own_result(call),
            _ => {
                chain.links.iter().all(is_part)
                    && matches!(self.origin(&chain.root), Origin::Collection | Origin::Chosen)
            }
        }
    }

    pub(super) fn comparison(&self, operator: Comparison, operands: Box<[Node; 2]>) -> Kind {
        let tests_for_none = match (self.origin(&operands[0]), self.origin(&operands[1])) {
            (Origin::Literal(a), Origin::Literal(b)) => {
                a == b || a.value().as_number().is_some_and(|a| b.value().as_number() == Some(a))
            }
            (Origin::Collection, Origin::Collection) => true,
            (Origin::Chosen, Origin::Literal(none)) | (Origin::Literal(none), Origin::Chosen) => is_plain(&none),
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

/// Whether the function of this name hands each result of its callback to the next call, and gives the last.
pub(super) fn is_reduction(name: &str) -> bool {
    matches!(name, "reduce" | "reduce_rev")
}

fn gives_own_result(call: &Call) -> bool {
    !call.own.is_empty() || is_reduction(&call.builtin.name)
}

fn is_plain(literal: &Literal) -> bool {
    matches!(literal, Literal::Bool(_) | Literal::Int(_) | Literal::Float(_))
}

/// Whether one of its branches is a number or a truth value, as in `seen.on_mid ?? 0`.
fn may_give_plain_literal(node: &Node) -> bool {
    match &node.kind {
        Kind::Literal(literal) => is_plain(literal),
        Kind::Block(statements) => statements.last().is_some_and(may_give_plain_literal),
        Kind::If(parts) => parts[1..].iter().any(may_give_plain_literal),
        Kind::Switch(switch) => switch.arms.iter().any(|[_, result]| may_give_plain_literal(result)),
        Kind::Coalesce(operands) => operands.iter().any(may_give_plain_literal),
        _ => false,
    }
}
