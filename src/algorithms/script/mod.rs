//! Algorithms written in Rhai: a function `about()` that describes the rule, and `compute(seen)` that is it.
//!
//! Rhai parses a script, and the interpreter here runs it. Rhai's own allocates for every point, compares numbers
//! loosely, calls values of unlike types unequal and loses errors in callbacks, and none of that can be set.
//! Each of [`values`], [`interpreter`], [`library`] and [`compile`] uses only those before it.
//!
//! Each call starts afresh, and statements outside functions never run, so nothing is remembered. The script reaches
//! the snapshot only through what [`Snapshot`] itself allows.

mod compile;
mod constants;
mod criteria;
mod declaration;
mod interpreter;
mod library;
mod shared;
mod values;

use std::path::{Path, PathBuf};

pub(crate) use constants::{Constant, Constants};
use criteria::Hooks;
use interpreter::Interpreter;
use interpreter::tree::Program;
use shared::Declared;
use values::{Value, standard};

use crate::model::{About, Algorithm, Criteria, Decision, Snapshot};
use crate::{Error, Result};

/// A compiled script.
pub(super) struct Script {
    program: Program,
    declared: Declared,
    compute: usize,
    hooks: Hooks,
    path: PathBuf,
}

impl Script {
    /// The script with `constants` in place of its own of those names.
    pub(super) fn read(path: &Path, text: &str, constants: &Constants) -> Result<Self> {
        let (program, stored) = compile::compile(text)?;
        constants::settle(&program, constants)?;
        let describe = required(&program, "about", &[], "#{ light: \"full\", colours: [\"A\", \"B\"] }")?;
        let compute = required(&program, "compute", &["seen"], "stay(\"rest\")")?;
        let hooks = Hooks::of(&program);
        let description = Interpreter::new(&program, &Declared::nothing(), None, 0).run(describe, &mut [])?;
        let about = declaration::read(path, &standard::export(&description), hooks.has_goal())
            .map_err(|error| error.at(beginning(&program, describe)))?;
        Ok(Self { program, declared: Declared::new(about, stored), compute, hooks, path: path.to_owned() })
    }

    fn decide(&self, seen: &Snapshot) -> Result<Decision> {
        let mut interpreter = Interpreter::new(&self.program, &self.declared, Some(*seen), seen.points());
        let nonsense = |what: String, fix: &str| Error::new(what).at(beginning(&self.program, self.compute)).fix(fix);
        match interpreter.run(self.compute, &mut [Value::Seen])? {
            Value::Decision(decision) if decision.has_colour_under(self.about().colours.len()) => Ok(*decision),
            Value::Decision(decision) => Err(nonsense(
                format!("the built-in branch `{}` needs more colours than the script has", decision.branch),
                "list them in `colours`",
            )),
            other => Err(nonsense(
                format!("`compute` returned {}, not a decision", other.type_name().replace("()", "nothing")),
                "end every branch with `stay(label)` or `move_to(label, point)`",
            )),
        }
    }
}

impl Algorithm for Script {
    fn about(&self) -> &About {
        &self.declared.about
    }

    fn compute(&self, seen: &Snapshot) -> Decision {
        self.decide(seen).unwrap_or_else(|error| seen.fail(error.in_file(&self.path)))
    }

    fn criteria(&self) -> Option<&dyn Criteria> {
        self.hooks.any().then_some(self)
    }

    fn is_worth_threads(&self) -> bool {
        // What it prints must come in the robots' order.
        !self.program.prints
    }
}

/// One of the two functions that every script has.
fn required(program: &Program, name: &str, parameters: &[&str], example: &str) -> Result<usize> {
    program.named(name, parameters.len()).ok_or_else(|| {
        let head = format!("fn {name}({})", parameters.concat());
        let error = Error::new(format!("the script has no `{head}`"));
        let namesake = program.by_name.get(name).and_then(|functions| functions.first());
        match namesake {
            Some(&function) => error.at(beginning(program, function)).fix(format!("begin this function with {head}")),
            None => error.fix(format!("add one, such as {head} {{ {example} }}")),
        }
    })
}

/// Where a function begins: the place of a fault in what it returns.
fn beginning(program: &Program, function: usize) -> String {
    format!("line {}", program.functions[function].body.line)
}
