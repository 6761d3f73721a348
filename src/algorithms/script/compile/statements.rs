//! Compiles statements.

use rhai::{ASTFlags, Expr, FlowControl, Ident, OpAssignment, Stmt, SwitchCasesCollection};

use super::super::interpreter::tree::{For, Kind, Literal, Node, Switch, While};
use super::super::values::{Arithmetic, Value, standard};
use super::expressions::literal;
use super::{Compiler, Variable, line, unknown_syntax};
use crate::Result;

impl Compiler<'_> {
    /// The variables that they declare are in reach only among them.
    pub(super) fn statements(&mut self, statements: &[Stmt], outer_line: usize) -> Result<Vec<Node>> {
        // This is how Rhai writes a closure that captures.
        if let [Stmt::Share(names), Stmt::Expr(curried)] = statements
            && let Expr::FnCall(curry, position) = &**curried
            && let Some(Expr::DynamicConstant(closure, _)) = curry.args.first()
        {
            let line = line(*position, outer_line);
            return Ok(vec![Node { line, kind: self.closure(closure, names.len(), line)? }]);
        }
        if let Some(Stmt::Expr(result)) = statements.last() {
            self.note_stored(result);
        }
        let (in_reach, mut nodes) = (self.scope.variables.len(), Vec::new());
        for statement in statements {
            nodes.push(self.statement(statement, outer_line)?);
        }
        self.scope.variables.truncate(in_reach);
        Ok(nodes)
    }

    pub(super) fn block(&mut self, statements: &[Stmt], line: usize) -> Result<Node> {
        Ok(match <[Node; 1]>::try_from(self.statements(statements, line)?) {
            Ok([only]) => only,
            Err(nodes) => Node { line, kind: Kind::Block(nodes) },
        })
    }

    fn statement(&mut self, statement: &Stmt, outer_line: usize) -> Result<Node> {
        let line = line(statement.position(), outer_line);
        let kind = match statement {
            Stmt::Expr(expression) => return self.expression(expression, line),
            Stmt::Block(block) => return self.block(block.statements(), line),
            Stmt::Noop(_) => Ok(Kind::Literal(Literal::Unit)),
            Stmt::FnCall(call, _) => self.call(call, line),
            Stmt::Var(declaration, flags, _) => self.declaration(&declaration.0, &declaration.1, *flags, line),
            Stmt::Assignment(parts) => self.assignment(&parts.0, &parts.1.lhs, &parts.1.rhs, line),
            Stmt::If(flow, _) => self.branch(flow, line),
            Stmt::Switch(parts, _) => self.switch(&parts.0, &parts.1, line),
            Stmt::While(flow, _) => self.repeat_while(flow, None, line),
            Stmt::Do(flow, flags, _) => self.repeat_while(flow, Some(*flags), line),
            Stmt::For(parts, _) => self.repeat_for(&parts.0, parts.1.as_ref(), &parts.2, line),
            Stmt::TryCatch(flow, _) => self.attempt(flow, line),
            Stmt::BreakLoop(_, flags, _) if !flags.contains(ASTFlags::BREAK) => Ok(Kind::Continue),
            Stmt::BreakLoop(value, ..) => self.carried(value.as_deref(), line).map(Kind::Break),
            Stmt::Return(value, flags, _) => {
                let kind = if flags.contains(ASTFlags::BREAK) { Kind::Throw } else { Kind::Return };
                self.carried(value.as_deref(), line).map(kind)
            }
            _ => Err(unknown_syntax(line)),
        };
        Ok(Node { line, kind: kind? })
    }

    /// An expression whose value the script keeps or returns.
    pub(super) fn stored(&mut self, value: &Expr, line: usize) -> Result<Node> {
        self.note_stored(value);
        self.expression(value, line)
    }

    pub(super) fn note_stored(&mut self, value: &Expr) {
        if let Expr::StringConstant(text, _) = value {
            self.stored.insert(text.clone());
        }
    }

    fn carried(&mut self, value: Option<&Expr>, line: usize) -> Result<Box<Node>> {
        value.map_or(Ok(Node::default()), |value| self.stored(value, line)).map(Box::new)
    }

    fn declaration(&mut self, name: &Ident, value: &Expr, flags: ASTFlags, line: usize) -> Result<Kind> {
        let value = self.stored(value, line)?;
        let (is_constant, origin) = (flags.contains(ASTFlags::CONSTANT), self.origin(&value));
        let variable = Variable { name: name.name.clone(), is_constant, origin };
        Ok(Kind::Let(self.scope.declare(variable, line)?, Box::new(value)))
    }

    fn assignment(&mut self, operator: &OpAssignment, target: &Expr, value: &Expr, line: usize) -> Result<Kind> {
        let operator = operator.get_op_assignment_info().map(|(.., symbol)| Arithmetic::of(symbol));
        let operator = operator.map(|known| known.ok_or_else(|| unknown_syntax(line))).transpose()?;
        Ok(Kind::Assign(Box::new(self.chain(target, line)?), operator, Box::new(self.stored(value, line)?)))
    }

    fn branch(&mut self, flow: &FlowControl, line: usize) -> Result<Kind> {
        let condition = self.expression(&flow.expr, line)?;
        let then = self.block(flow.body.statements(), line)?;
        Ok(Kind::If(Box::new([condition, then, self.block(flow.branch.statements(), line)?])))
    }

    fn switch(&mut self, value: &Expr, collection: &SwitchCasesCollection, line: usize) -> Result<Kind> {
        let mut switch = Box::new(Switch {
            value: self.expression(value, line)?,
            cases: Vec::new(),
            ranges: collection.ranges.to_vec(),
            default: collection.def_case,
            arms: Vec::new(),
        });
        let mut cases: Vec<_> = collection.cases.values().collect();
        cases.retain(|case| !matches!(standard::import(&case.value), Value::Range { .. }));
        cases.sort_by_cached_key(|case| (case.blocks.first().copied(), case.value.to_string()));
        for case in cases {
            switch.cases.push((literal(&standard::import(&case.value), line)?, case.blocks.to_vec()));
        }
        for arm in collection.expressions.iter() {
            switch.arms.push([self.expression(&arm.lhs, line)?, self.stored(&arm.rhs, line)?]);
        }
        Ok(Kind::Switch(switch))
    }

    /// `loop` and `while`, or `do` with its flags.
    fn repeat_while(&mut self, flow: &FlowControl, of_do: Option<ASTFlags>, line: usize) -> Result<Kind> {
        let mut condition = match flow.expr {
            Expr::Unit(_) => Node { line, kind: Kind::Literal(Literal::Bool(true)) },
            _ => self.expression(&flow.expr, line)?,
        };
        if of_do.is_some_and(|flags| flags.contains(ASTFlags::NEGATED)) {
            condition = Node { line, kind: Kind::Not(Box::new(condition)) };
        }
        let body = self.block(flow.body.statements(), line)?;
        Ok(Kind::While(Box::new(While { condition, body, body_first: of_do.is_some() })))
    }

    fn repeat_for(&mut self, item: &Ident, counter: Option<&Ident>, flow: &FlowControl, line: usize) -> Result<Kind> {
        let (items, in_reach) = (self.expression(&flow.expr, line)?, self.scope.variables.len());
        let counter = counter.map(|counter| self.scope.declare(Variable::new(&counter.name), line)).transpose()?;
        let item = self.scope.declare(Variable::new(&item.name), line)?;
        let body = self.block(flow.body.statements(), line)?;
        self.scope.variables.truncate(in_reach);
        Ok(Kind::For(Box::new(For { item, counter, items, body })))
    }

    fn attempt(&mut self, flow: &FlowControl, line: usize) -> Result<Kind> {
        let (body, in_reach) = (self.block(flow.body.statements(), line)?, self.scope.variables.len());
        let slot = match &flow.expr {
            Expr::Variable(variable, ..) => Some(self.scope.declare(Variable::new(&variable.1), line)?),
            _ => None,
        };
        let handler = self.block(flow.branch.statements(), line)?;
        self.scope.variables.truncate(in_reach);
        Ok(Kind::Try(Box::new([body, handler]), slot))
    }
}
