//! Remembers where a scenario came from, so that a later error can point at the line.

use std::fmt::Debug;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::Scenario;
use super::trace::StoredEnd;
use crate::Error;
use crate::input::Document;

/// The file that a scenario was opened from, if any. It is no part of the scenario's value.
#[derive(Clone, Debug, Default)]
pub(crate) struct Origin(pub(super) Option<Arc<Opened>>);

impl PartialEq for Origin {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

#[derive(Debug)]
pub(super) struct Opened {
    /// A path, or a name of the gallery.
    pub(super) name: PathBuf,
    /// As it was before any flag or edit.
    pub(super) scenario: Scenario,
    pub(super) lines: Lines,
    pub(super) notes: Vec<String>,
    /// Why its robots may not be those that were meant.
    pub(super) warnings: Vec<String>,
    /// Only a trace has one.
    pub(super) end: Option<StoredEnd>,
}

/// What finds the line of a setting.
#[derive(Debug)]
pub(super) enum Lines {
    Document(Document),
    /// The line of each robot of a table.
    Rows(Vec<usize>),
    /// All of a trace's settings are on its first line.
    First,
}

impl Opened {
    pub(super) fn new(scenario: Scenario, lines: Lines) -> Self {
        Self { name: PathBuf::new(), scenario, lines, notes: Vec::new(), warnings: Vec::new(), end: None }
    }

    pub(super) fn named(mut self, name: &Path) -> Scenario {
        name.clone_into(&mut self.name);
        let scenario = self.scenario.clone();
        Scenario { origin: Origin(Some(Arc::new(self))), ..scenario }
    }
}

impl Scenario {
    /// What the reader passed over or had to assume. Show them to the user.
    pub fn notes(&self) -> &[String] {
        self.origin.0.as_ref().map_or(&[], |opened| &opened.notes)
    }

    /// The reader's doubts about the robots, while they are still the file's.
    pub(crate) fn reader_warnings(&self) -> &[String] {
        match self.origin.0.as_deref() {
            Some(opened) if !opened.warnings.is_empty() && opened.scenario.robots == self.robots => &opened.warnings,
            _ => &[],
        }
    }

    /// The file that it was opened from, if it was. A name of the gallery is none.
    pub(crate) fn opened_file(&self) -> Option<&Path> {
        self.origin.0.as_ref().map(|opened| opened.name.as_path()).filter(|name| name.extension().is_some())
    }

    /// Points `error` at the setting with this path, such as `robots/2/light`, if its value is still the file's.
    #[cold]
    pub(super) fn blame(&self, error: Error, path: &str) -> Error {
        let mut steps = path.split('/');
        let (list, index) = (steps.next(), steps.next().and_then(|index| index.parse::<usize>().ok()));
        let is_unchanged = |opened: &&Opened| match (list, index) {
            (Some("robots"), Some(index)) => same(opened.scenario.robots.get(index), self.robots.get(index)),
            (Some("script"), Some(index)) => same(opened.scenario.script.get(index), self.script.get(index)),
            _ => opened.scenario.setting(path).is_some_and(|value| Some(value) == self.setting(path)),
        };
        let Some(opened) = self.origin.0.as_deref().filter(is_unchanged) else { return error };
        let error = match &opened.lines {
            Lines::Document(document) => document.point_at(error, path),
            Lines::Rows(lines) => error.at(format!("line {}", lines[index.unwrap_or(0)])),
            Lines::First => error.at("line 1"),
        };
        error.in_file(&opened.name)
    }

    /// Names the scenario's file in an error that its script met in mid-run.
    pub(crate) fn blame_script(&self, error: Error) -> Error {
        match self.origin.0.as_deref() {
            Some(opened) if !self.script.is_empty() && opened.scenario.script == self.script => {
                error.in_file(&opened.name)
            }
            _ => error,
        }
    }

    fn setting(&self, path: &str) -> Option<serde_json::Value> {
        let settings = Self { robots: Vec::new(), script: Vec::new(), ..self.clone() };
        serde_json::to_value(settings).ok()?.pointer(&format!("/{path}")).cloned()
    }
}

/// Equality under which NaN, a likely cause of the error, equals itself.
fn same<T: Debug>(a: T, b: T) -> bool {
    format!("{a:?}") == format!("{b:?}")
}
