//! Algorithms written in Rhai: a function `about()` that describes the rule, and `compute(seen)` that is it.
//!
//! Each call starts from an empty scope, and statements outside functions never run, so nothing is
//! remembered. The script reaches the snapshot only through what [`Snapshot`] itself allows.

mod decisions;
mod declaration;
mod function;
mod phases;
mod points;
mod sandbox;
mod snapshot;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use function::Function;
use rhai::{Dynamic, Engine, EvalAltResult, Module};

use crate::model::{About, Algorithm, Colour, Decision, Snapshot};
use crate::{Error, Result};

/// What a function that scripts call returns.
type Answer<T> = std::result::Result<T, Box<EvalAltResult>>;

/// The most bytes in a script.
const LONGEST: usize = 1 << 20;

/// A compiled script.
pub(super) struct Script {
    about: Arc<About>,
    engine: Engine,
    compute: Function,
    path: PathBuf,
}

impl Script {
    pub(super) fn read(path: &Path, text: &str) -> Result<Self> {
        if text.len() > LONGEST {
            return Err(Error::new("the script is over the limit of 1 MB").fix("shorten it"));
        }
        let mut engine = sandbox::engine();
        points::register(&mut engine);
        phases::register(&mut engine);
        let ast = engine.compile(text).map_err(|error| {
            Error::new(error.err_type().to_string()).at(format!("line {}", error.position().line().unwrap_or(1)))
        })?;
        let mut constants = Module::new();
        for (name, _, value) in ast.iter_literal_variables(true, false) {
            constants.set_var(name, value);
        }
        engine.register_global_module(constants.into());

        let describe = Function::find(&ast, text, "about", &[], "#{ light: \"full\", colours: [\"A\", \"B\"] }")?;
        let compute = Function::find(&ast, text, "compute", &["seen"], "stay(\"rest\")")?;
        let declared = describe.call(&engine)?;
        let about = Arc::new(declaration::read(path, &declared).map_err(|error| error.at(describe.place()))?);
        snapshot::register(&mut engine, &about);
        decisions::register(&mut engine, &about);
        Ok(Self { about, engine, compute, path: path.to_owned() })
    }

    fn decide(&self, seen: &Snapshot) -> Result<Decision> {
        let answer = snapshot::lend(seen, || self.compute.call(&self.engine))?;
        let nonsense = |what: String, fix: &str| Error::new(what).at(self.compute.place()).fix(fix);
        let kind = self.engine.map_type_name(answer.type_name());
        let known = |colour: Colour| colour.index() < self.about.colours.len();
        match answer.try_cast::<Decision>() {
            Some(decision) if decision.colour.is_none_or(known) => Ok(decision),
            Some(decision) => Err(nonsense(
                format!("the built-in branch `{}` needs more colours than the script has", decision.branch),
                "list them in `colours`",
            )),
            None => Err(nonsense(
                format!("`compute` returned {}, not a decision", if kind == "()" { "nothing" } else { kind }),
                "end every branch with `stay(label)` or `move_to(label, point)`",
            )),
        }
    }
}

impl Algorithm for Script {
    fn about(&self) -> &About {
        &self.about
    }

    fn compute(&self, seen: &Snapshot) -> Decision {
        self.decide(seen).unwrap_or_else(|error| seen.fail(error.in_file(&self.path)))
    }
}

/// Hands one of our errors to Rhai, which adds the line.
fn throw(error: Error) -> Box<EvalAltResult> {
    EvalAltResult::ErrorRuntime(Dynamic::from(error), rhai::Position::NONE).into()
}
