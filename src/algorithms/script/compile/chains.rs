//! Compiles chains such as `a.b[c].d(e)`, which Rhai nests to the right.

use rhai::{ASTFlags, Expr};

use super::super::interpreter::tree::{Access, Chain, Effect, Kind, Link, Node};
use super::super::library;
use super::{Compiler, line, unknown_syntax};
use crate::Result;

impl From<Node> for Chain {
    fn from(root: Node) -> Self {
        Self { root, links: Vec::new() }
    }
}

impl Compiler<'_> {
    pub(super) fn chain(&mut self, expression: &Expr, line: usize) -> Result<Chain> {
        let (Expr::Dot(parts, ..) | Expr::Index(parts, ..)) = expression else {
            return Ok(self.expression(expression, line)?.into());
        };
        let mut chain = Chain::from(self.expression(&parts.lhs, line)?);
        let (mut parent, mut rest) = (expression, &parts.rhs);
        loop {
            match rest {
                // The flag says that an index is itself a chain, and does not go on with this one.
                Expr::Dot(parts, ..) | Expr::Index(parts, ..) if !parent.options().contains(ASTFlags::BREAK) => {
                    chain.links.push(self.link(parent, &parts.lhs, line)?);
                    parent = rest;
                    rest = &parts.rhs;
                }
                last => {
                    chain.links.push(self.link(parent, last, line)?);
                    return Ok(chain);
                }
            }
        }
    }

    /// A chain that is not assigned to. Its first method may change the variable that it begins with.
    pub(super) fn chain_value(&mut self, expression: &Expr, line: usize) -> Result<Node> {
        let mut chain = self.chain(expression, line)?;
        if let Kind::Local(slot) = chain.root.kind
            && let Some(Link { access: Access::Method(call), .. }) = chain.links.first()
            && call.builtin.name.as_str() == "is_shared"
        {
            chain.root.kind = Kind::IsCaptured(slot);
            chain.links.remove(0);
        }
        let first_method = chain.links.iter().position(|link| matches!(link.access, Access::Method(_)));
        let changes = |link: &Link| match &link.access {
            Access::Method(call) => self.methods_change || call.builtin.effect != Effect::Reads,
            _ => false,
        };
        if let Some(place) = first_method.filter(|&place| self.is_variable(&chain.root) && changes(&chain.links[place]))
        {
            let links = chain.links.split_off(place + 1);
            let Some(Link { line, is_optional, access: Access::Method(call) }) = chain.links.pop() else {
                return Err(unknown_syntax(line));
            };
            let kind = Kind::Change(Box::new(chain), Box::new(call), is_optional);
            chain = Chain { root: Node { line, kind }, links };
        }
        Ok(if chain.links.is_empty() { chain.root } else { Node { line, kind: Kind::Chain(Box::new(chain)) } })
    }

    /// Whether the script may change it.
    pub(super) fn is_variable(&self, node: &Node) -> bool {
        match &node.kind {
            Kind::Local(slot) => !self.scope.variables[*slot].is_constant,
            Kind::Undeclared(name) => name.as_str() != "seen",
            _ => false,
        }
    }

    fn link(&mut self, parent: &Expr, written: &Expr, outer_line: usize) -> Result<Link> {
        let line = line(written.position(), outer_line);
        let access = match (parent, written) {
            (Expr::Index(..), index) => Access::Index(self.expression(index, line)?),
            (_, Expr::Property(names, _)) => Access::Property(names.2.clone(), library::property(&names.2)),
            (_, Expr::MethodCall(call, _)) => Access::Method(self.callee(call, line)?),
            _ => return Err(unknown_syntax(line)),
        };
        Ok(Link { line, is_optional: parent.options().contains(ASTFlags::NEGATED), access })
    }
}
