//! Turns Rhai's syntax tree into a [`Program`], finding each variable and function once.

mod chains;
mod comparisons;
mod expressions;
mod parse;
mod statements;

use std::collections::{BTreeMap, BTreeSet};
use std::sync::OnceLock;

use comparisons::Origin;
use rhai::{AST, ASTFlags, Position, ScriptFuncDef, Shared, Stmt};

use super::interpreter::tree::{Constant, Function, Kind, Node, Program};
use super::library;
use super::values::Text;
use crate::{Error, Result};

/// The most variables in reach at one place.
const VARIABLES: usize = 1_000;
/// What the script calls the value that a method is called on. It is no variable's name.
const THIS: &str = "this";

/// The program, and the texts that it stores or returns.
pub(super) fn compile(text: &str) -> Result<(Program, BTreeSet<Text>)> {
    let ast = parse::parse(text)?;
    let mut compiler = Compiler::run(&ast, false)?;
    if compiler.program.functions.iter().any(|function| function.uses_this) {
        compiler = Compiler::run(&ast, true)?;
    }
    Ok((compiler.program, compiler.stored))
}

struct Compiler<'a> {
    program: Program,
    stored: BTreeSet<Text>,
    closures: BTreeMap<&'a str, &'a Shared<ScriptFuncDef>>,
    /// The constants in reach: for a constant those before it, and for a function all.
    constants: BTreeMap<Text, usize>,
    /// In a script that uses `this`, any method may change the value that it is called on.
    methods_change: bool,
    /// Whether the next closure is the callback of a reduction, whose first parameter is its own last result.
    in_reduction: bool,
    scope: Scope,
}

/// The variables of the function that is being compiled.
#[derive(Default)]
struct Scope {
    /// Those in reach. A variable's slot is its place here.
    variables: Vec<Variable>,
    slots: usize,
    uses_this: bool,
}

#[derive(Clone)]
struct Variable {
    name: Text,
    is_constant: bool,
    origin: Origin,
}

impl Variable {
    fn new(name: &Text) -> Self {
        Self { name: name.clone(), is_constant: false, origin: Origin::Other }
    }
}

impl Scope {
    fn find(&self, name: &str) -> Option<usize> {
        self.variables.iter().rposition(|variable| variable.name.as_str() == name)
    }

    fn declare(&mut self, variable: Variable, line: usize) -> Result<usize> {
        if self.variables.len() >= VARIABLES {
            return Err(refusal(line, &format!("there are over {VARIABLES} variables"), "keep the values in a list"));
        }
        self.variables.push(variable);
        self.slots = self.slots.max(self.variables.len());
        Ok(self.variables.len() - 1)
    }
}

impl<'a> Compiler<'a> {
    fn run(ast: &'a AST, methods_change: bool) -> Result<Self> {
        let (closures, mut named): (Vec<_>, Vec<_>) = ast.iter_fn_def().partition(|it| it.name.starts_with("anon$"));
        // Rhai keeps functions in an order that differs from run to run.
        named.sort_by_key(|function| (function.this_type.is_none(), function.body.start_position()));
        let mut compiler = Self {
            program: Program {
                functions: Vec::new(),
                by_name: BTreeMap::new(),
                constants: Vec::new(),
                find: library::function,
                prints: false,
            },
            stored: BTreeSet::new(),
            closures: closures.into_iter().map(|closure| (closure.name.as_str(), closure)).collect(),
            constants: BTreeMap::new(),
            methods_change,
            in_reduction: false,
            scope: Scope::default(),
        };
        for (index, function) in named.iter().enumerate() {
            let (parameters, this_type) = (function.params.to_vec(), function.this_type.clone());
            compiler.program.functions.push(Function { parameters, this_type, ..Function::default() });
            compiler.program.by_name.entry(function.name.clone()).or_default().push(index);
        }
        // No other statement outside functions ever runs.
        for statement in ast.statements() {
            if let Stmt::Var(declaration, flags, position) = statement
                && flags.contains(ASTFlags::CONSTANT)
            {
                let (name, value, _) = &**declaration;
                let function =
                    compiler.add_function(Vec::new(), |compiler| compiler.stored(value, line(*position, 1)))?;
                compiler.constants.insert(name.name.clone(), compiler.program.constants.len());
                compiler.program.constants.push(Constant { name: name.name.clone(), function, known: OnceLock::new() });
            }
        }
        for (index, function) in named.into_iter().enumerate() {
            let parameters = function.params.iter().map(Variable::new).collect();
            let compiled = compiler.function(parameters, |compiler| compiler.body(function))?;
            let declared = &mut compiler.program.functions[index];
            *declared = Function { this_type: declared.this_type.take(), is_called: declared.is_called, ..compiled };
        }
        Ok(compiler)
    }

    fn function(
        &mut self,
        parameters: Vec<Variable>,
        body: impl FnOnce(&mut Self) -> Result<Node>,
    ) -> Result<Function> {
        let names = parameters.iter().map(|parameter| parameter.name.clone()).collect();
        let mut variables = parameters;
        variables.push(Variable::new(&THIS.into()));
        let outer = std::mem::replace(&mut self.scope, Scope { slots: variables.len(), variables, uses_this: false });
        let body = body(self)?;
        let Scope { slots, uses_this, .. } = std::mem::replace(&mut self.scope, outer);
        Ok(Function { parameters: names, slots, uses_this, body, ..Function::default() })
    }

    /// Compiles a function that has no name, and gives its place.
    fn add_function(
        &mut self,
        parameters: Vec<Variable>,
        body: impl FnOnce(&mut Self) -> Result<Node>,
    ) -> Result<usize> {
        let function = self.function(parameters, body)?;
        self.program.functions.push(function);
        Ok(self.program.functions.len() - 1)
    }

    /// Its line is where the function begins: the place of a fault that has no better one.
    fn body(&mut self, function: &Shared<ScriptFuncDef>) -> Result<Node> {
        let line = line(function.body.start_position(), 1);
        Ok(Node { line, kind: Kind::Block(self.statements(&parse::body(function), line)?) })
    }
}

fn line(position: Position, otherwise: usize) -> usize {
    position.line().unwrap_or(otherwise)
}

fn refusal(line: usize, message: &str, fix: &str) -> Error {
    Error::new(message).at(format!("line {line}")).fix(fix)
}

fn unknown_syntax(line: usize) -> Error {
    refusal(line, "scripts cannot use this part of Rhai", "write it another way")
}
