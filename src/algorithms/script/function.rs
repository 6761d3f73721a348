//! Calls one of the two functions that every script has, and says on which line it failed.

use rhai::{AST, CallFnOptions, Dynamic, Engine, EvalAltResult, Scope};

use super::sandbox;
use super::snapshot::Seen;
use crate::{Error, Result};

pub(super) struct Function {
    name: &'static str,
    /// What the script calls the snapshot, if the function takes it.
    parameter: Option<String>,
    ast: AST,
    /// Where it begins: the place of a fault that has no better one.
    line: usize,
    /// The script with this function's head cut off, so that its body runs at the top level.
    unwrapped: String,
}

impl Function {
    pub(super) fn find(ast: &AST, text: &str, name: &'static str, parameters: &[&str], example: &str) -> Result<Self> {
        let found = ast.iter_functions().find(|it| it.name == name && it.params.len() == parameters.len());
        let found = found.ok_or_else(|| {
            let head = format!("fn {name}({})", parameters.concat());
            Error::new(format!("the script has no `{head}`")).fix(format!("add one, such as {head} {{ {example} }}"))
        })?;
        let mut lines: Vec<&str> = text.lines().collect();
        let head = lines.iter().enumerate().find_map(|(index, line)| Some((index, after_head(line, name)?)));
        if let Some((index, body)) = head {
            lines[index] = body;
        }
        Ok(Self {
            name,
            parameter: found.params.first().map(|&parameter| parameter.to_owned()),
            ast: ast.clone(),
            line: head.map_or(1, |(index, _)| index + 1),
            unwrapped: lines.join("\n"),
        })
    }

    pub(super) fn place(&self) -> String {
        format!("line {}", self.line)
    }

    pub(super) fn call(&self, engine: &Engine) -> Result<Dynamic> {
        let (options, mut scope) = (CallFnOptions::new().eval_ast(false), Scope::new());
        sandbox::start_meter();
        let answer = match self.parameter {
            Some(_) => engine.call_fn_with_options(options, &mut scope, &self.ast, self.name, (Seen,)),
            None => engine.call_fn_with_options(options, &mut scope, &self.ast, self.name, ()),
        };
        answer.map_err(|error| {
            let line = if error.unwrap_inner().position().is_none() { self.line_of_overrun(engine) } else { None };
            explain(*error, line.unwrap_or(self.line))
        })
    }

    /// Rhai forgets where a limit was passed as it leaves a function, so this runs the body again outside one.
    fn line_of_overrun(&self, engine: &Engine) -> Option<usize> {
        let ast = engine.compile(&self.unwrapped).ok()?;
        let mut scope = Scope::new();
        if let Some(parameter) = &self.parameter {
            scope.push(parameter, Seen);
        }
        sandbox::start_meter();
        engine.run_ast_with_scope(&mut scope, &ast).err()?.position().line()
    }
}

/// The rest of `line`, if it begins with `fn name(..)`.
fn after_head<'a>(line: &'a str, name: &str) -> Option<&'a str> {
    let rest = line.trim_start().strip_prefix("fn")?.trim_start().strip_prefix(name)?;
    Some(rest.trim_start().strip_prefix('(')?.split_once(')')?.1)
}

/// The innermost cause, at the innermost line that is known.
fn explain(mut error: EvalAltResult, line: usize) -> Error {
    let line = error.take_position().line().unwrap_or(line);
    let explained = match error {
        EvalAltResult::ErrorInFunctionCall(_, _, inner, _) => return explain(*inner, line),
        EvalAltResult::ErrorRuntime(value, _) | EvalAltResult::ErrorTerminated(value, _) => {
            value.clone().try_cast::<Error>().unwrap_or_else(|| Error::new(format!("the script threw: {value}")))
        }
        EvalAltResult::ErrorStackOverflow(_) => {
            Error::new("the script's calls nest too deeply").fix("look for endless recursion")
        }
        EvalAltResult::ErrorDataTooLarge(what, _) => {
            Error::new(format!("the script uses too much memory ({})", what.to_lowercase()))
                .fix(sandbox::memory_limits())
        }
        EvalAltResult::ErrorVariableNotFound(name, _) => Error::new(format!("unknown variable `{name}`"))
            .fix("robots remember nothing: outside functions only a `const` with a plain value counts"),
        other => Error::new(other.to_string()),
    };
    explained.at(format!("line {line}"))
}
