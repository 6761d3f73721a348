//! Reads a script's text with Rhai's parser.

use rhai::{AST, ASTNode, Engine, Module, OptimizationLevel, ScriptFuncDef, Shared, Stmt, Token};

use super::super::values::ITEMS;
use crate::{Error, Result};

/// The most bytes in a script.
const LONGEST: usize = 1 << 20;
const EXPRESSION_DEPTH: usize = 96;
/// Rhai is built without modules, so `global::NAME` is parsed as one name with this prefix.
pub(super) const GLOBAL: &str = "global__";
const WRITTEN_GLOBAL: &str = "global::";

pub(super) fn parse(text: &str) -> Result<AST> {
    if text.len() > LONGEST {
        return Err(Error::new("the script is over the limit of 1 MB").fix("shorten it"));
    }
    let mut parser = Engine::new_raw();
    parser
        .set_optimization_level(OptimizationLevel::None)
        .set_max_expr_depths(EXPRESSION_DEPTH, EXPRESSION_DEPTH)
        .set_max_array_size(ITEMS)
        .set_max_map_size(ITEMS)
        .disable_symbol("eval");
    if text.contains(WRITTEN_GLOBAL) {
        let restored = |text: &str| Box::new(text.replace(GLOBAL, WRITTEN_GLOBAL).into());
        #[expect(deprecated, reason = "Rhai marks this hook as deprecated to say that it may change")]
        parser.on_parse_token(move |token, _, _| match token {
            Token::StringConstant(text) => Token::StringConstant(restored(&text)),
            Token::InterpolatedString(text) => Token::InterpolatedString(restored(&text)),
            other => other,
        });
    }
    parser.compile(text.replace(WRITTEN_GLOBAL, GLOBAL)).map_err(|error| {
        Error::new(error.err_type().to_string()).at(format!("line {}", error.position().line().unwrap_or(1)))
    })
}

/// The statements of a function, which Rhai shows only to a walk.
pub(super) fn body(function: &Shared<ScriptFuncDef>) -> Vec<Stmt> {
    let (mut alone, mut statements) = (Module::new(), Vec::new());
    alone.set_script_fn(Shared::clone(function));
    AST::new_from_module(alone).walk(&mut |path: &[ASTNode]| {
        if let [ASTNode::Stmt(statement)] = path {
            statements.push(Stmt::clone(statement));
        }
        true
    });
    statements
}
