//! The algorithms, a plugin each, and the readers of users' own.
//!
//! Each rule is a decision list: the first condition that holds decides. In a label such as `1.18`, the
//! numbers are the paper's algorithm and line; `+` marks a repair, and `-` a case for which it has no line.

mod cited;
mod code;
mod declared;
mod guards;
mod lightless;
mod line;
mod pair;
mod paper;
mod phase;
mod plane;
mod rule;
mod script;
pub(crate) mod shipped;
mod table;
#[cfg(test)]
mod tests;
mod transitions;

use std::path::Path;
use std::sync::Arc;

use bevy::app::App;

pub(crate) use cited::simulation::{ASYNC_PREFIX, simulated};
pub use code::RuleCode;
pub(crate) use guards::{Guard, GuardAction, Guards, Way};
pub use phase::Phase;
pub(crate) use script::{Constant, Constants};
pub(crate) use table::table_text;
pub(crate) use transitions::transitions;

use crate::model::Algorithm;
use crate::{Error, Result, files};

pub(crate) fn plugin(app: &mut App) {
    app.add_plugins((paper::plugin, plane::plugin, lightless::plugin, cited::plugin));
}

/// The algorithm in a user's file, given its text. The extension tells a rule table from a script.
pub(crate) fn load(path: &Path, text: &str) -> Result<Arc<dyn Algorithm>> {
    load_with(path, text, &Constants::new())
}

/// The same, with other values for some constants of a script.
pub(crate) fn load_with(path: &Path, text: &str, constants: &Constants) -> Result<Arc<dyn Algorithm>> {
    let loaded: Result<Arc<dyn Algorithm>> = match files::extension(path).as_str() {
        "toml" => table::Table::read(path, text).map(|table| Arc::new(table) as _),
        "rhai" => script::Script::read(path, text, constants).map(|script| Arc::new(script) as _),
        _ => Err(Error::new("this is not an algorithm's file")
            .fix("end its name in .toml for a rule table, or in .rhai for a script")),
    };
    loaded.map_err(|error| error.in_file(path))
}
