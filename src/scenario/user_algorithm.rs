//! Finds a scenario's algorithm, which may be in a user's file.

use std::cell::RefCell;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::Scenario;
use crate::algorithms::{self, ASYNC_PREFIX, Constants, RuleCode};
use crate::engine::Catalogue;
use crate::files::extension;
use crate::model::{Algorithm, Synchrony};
use crate::{Error, Result, input};

const DEFAULT: &str = "full-light";
/// How many compiled files a thread keeps.
const KEPT: usize = 8;

type Compiled = (PathBuf, String, Constants, Arc<dyn Algorithm>);

impl Scenario {
    pub(crate) fn find_algorithm(&self, catalogue: &Catalogue) -> Result<Arc<dyn Algorithm>> {
        if let Some(name) = self.constants.keys().next().filter(|_| !self.algorithm_is_a_script()) {
            let error = Error::new(format!("unknown constant `{name}`: only a script has constants"));
            return Err(self.blame(error.fix("leave it out, or give an algorithm that ends in .rhai"), "constants"));
        }
        let Some((prefix, path)) = self.prefix_and_file() else {
            if self.algorithm_text.is_some() {
                let error = Error::new("`algorithm_text` needs a file's name in `algorithm`");
                return Err(self.blame(error.fix("give one that ends in .toml or .rhai"), "algorithm_text"));
            }
            let name = self.algorithm.as_deref().unwrap_or(DEFAULT);
            return self.named_algorithm(name, catalogue).map_err(|error| self.blame(error, "algorithm"));
        };
        let algorithm = match &self.algorithm_text {
            Some(text) => compile(path, text, &self.constants)?,
            None => compile(path, &input::read_text(path)?, &self.constants)?,
        };
        wrapped(prefix, algorithm)
    }

    /// The one of this name in the catalogue, or else the one of which it is the code.
    fn named_algorithm(&self, name: &str, catalogue: &Catalogue) -> Result<Arc<dyn Algorithm>> {
        let (prefix, inner) = split_prefix(name);
        match catalogue.algorithm(name, self.variant.unwrap_or_default()) {
            Err(_) if RuleCode::is_meant(inner) => {
                // A code names no scheduler, so none breaks its assumptions. The wrapper needs a rule for SSYNC.
                let given = self.scheduler.kind.as_deref().and_then(|kind| kind.parse().ok());
                let scheduler = given.filter(|_| prefix.is_empty()).unwrap_or(Synchrony::Ssync);
                wrapped(prefix, RuleCode::parse(inner, self.model.light)?.algorithm_under(scheduler))
            }
            found => found,
        }
    }

    /// Whether the algorithm is a script.
    pub(super) fn algorithm_is_a_script(&self) -> bool {
        self.prefix_and_file().is_some_and(|(_, path)| extension(path) == "rhai")
    }

    /// The file that resolving reads the algorithm from, if it reads one.
    pub(crate) fn algorithm_file(&self) -> Option<&Path> {
        self.prefix_and_file().filter(|_| self.algorithm_text.is_none()).map(|(_, path)| path)
    }

    /// Takes in the text of the algorithm's file, so that the scenario stands alone.
    pub(crate) fn embed_algorithm(&mut self) -> Result<()> {
        if let Some(path) = self.algorithm_file() {
            self.algorithm_text = Some(input::read_text(path)?);
        }
        Ok(())
    }

    /// In a file, paths are relative to that file. In memory they are to the working folder.
    pub(super) fn find_files_beside(&mut self, scenario: &Path) {
        self.change_paths(&|path| Some(scenario.parent()?.join(path)));
    }

    pub(super) fn name_files_from(&mut self, scenario: &Path) {
        self.change_paths(&|path| {
            let (path, scenario) = (std::path::absolute(path).ok()?, std::path::absolute(scenario).ok()?);
            Some(path.strip_prefix(scenario.parent()?).unwrap_or(&path).to_owned())
        });
    }

    pub(super) fn change_paths(&mut self, change: &dyn Fn(&Path) -> Option<PathBuf>) {
        self.change_algorithm_path(change);
        self.change_shot_paths(change);
    }

    pub(super) fn change_algorithm_path(&mut self, change: impl FnOnce(&Path) -> Option<PathBuf>) {
        if let (Some((prefix, path)), None) = (self.prefix_and_file(), &self.algorithm_text)
            && let Some(path) = change(path)
        {
            self.algorithm = Some(format!("{prefix}{}", path.display()));
        }
    }

    /// The wrapper's prefix, or nothing, and the path after it.
    pub(super) fn prefix_and_file(&self) -> Option<(&str, &Path)> {
        let name = self.algorithm.as_deref().filter(|name| name.contains(['.', '/', '\\']))?;
        let (prefix, path) = split_prefix(name);
        let is_file = matches!(extension(Path::new(path)).as_str(), "toml" | "rhai") || Path::new(path).is_file();
        is_file.then_some((prefix, Path::new(path)))
    }
}

/// The wrapper's prefix, or nothing, and the rest of `name`.
fn split_prefix(name: &str) -> (&str, &str) {
    let parts = name.split_at_checked(ASYNC_PREFIX.len());
    parts.filter(|(start, _)| input::same_name(start, ASYNC_PREFIX)).unwrap_or(("", name))
}

fn wrapped(prefix: &str, algorithm: Arc<dyn Algorithm>) -> Result<Arc<dyn Algorithm>> {
    if prefix.is_empty() { Ok(algorithm) } else { algorithms::simulated(algorithm) }
}

/// A sweep resolves thousands of scenarios a second, and must not compile for each.
fn compile(path: &Path, text: &str, constants: &Constants) -> Result<Arc<dyn Algorithm>> {
    thread_local!(static RECENT: RefCell<Vec<Compiled>> = const { RefCell::new(Vec::new()) });
    RECENT.with_borrow_mut(|recent| {
        let is_same = |known: &&Compiled| known.0 == path && known.1 == text && known.2 == *constants;
        if let Some((.., algorithm)) = recent.iter().find(is_same) {
            return Ok(Arc::clone(algorithm));
        }
        let algorithm = algorithms::load_with(path, text, constants)?;
        recent.truncate(KEPT - 1);
        recent.insert(0, (path.to_owned(), text.to_owned(), constants.clone(), Arc::clone(&algorithm)));
        Ok(algorithm)
    })
}
