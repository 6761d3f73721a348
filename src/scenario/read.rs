//! Tells what kind of file stands for a scenario, and reads it.

use std::path::Path;

use super::origin::{Lines, Opened};
use super::{Scenario, VERSION, points, trace};
use crate::files::extension;
use crate::input::{Document, Source};
use crate::{Error, Result};

const AS_JSON: &str = r#"write it as [[0, 0], [4, 3]], or as {"robots": [{"x": 0, "y": 0}, {"x": 4, "y": 3}]}"#;

pub(super) fn read_file(path: &Path) -> Result<Opened> {
    let source = Source::open(path)?;
    // A trace has no size limit, so it is streamed.
    if trace::begins(&String::from_utf8_lossy(source.head())) {
        return source.outer_lines(trace::read);
    }
    read(source.text()?, &extension(path))
}

/// Tells the kind of a text by its file's extension, or else by how it begins.
pub(super) fn read(text: String, extension: &str) -> Result<Opened> {
    if trace::begins(&text) {
        return trace::read_whole(&text);
    }
    if !matches!(extension, "toml" | "rhai")
        && let Some(opened) = points::try_read_brackets(&text)
    {
        return opened;
    }
    match extension {
        "jsonl" => trace::read_whole(&text),
        "csv" | "tsv" => points::read_table(&text),
        "rhai" => Err(not_a_scenario()),
        "json" if text.trim_start().starts_with('[') => points::read_brackets(&text),
        "json" if text.trim().is_empty() => Err(Error::new("the file is empty").fix(AS_JSON)),
        "json" if !text.trim_start().starts_with('{') => {
            Err(Error::new("JSON is one scenario or one list of robots, with no comment before it")
                .at("line 1")
                .fix(AS_JSON))
        }
        "toml" | "json" => read_document(text),
        _ if looks_like_a_document(&text) => read_document(text),
        _ => points::read_table(&text),
    }
}

pub(super) fn read_document(text: String) -> Result<Opened> {
    let document = Document::new(text)?;
    let text = document.text();
    let scenario = Scenario::from_document(&document)
        .map_err(|error| if is_rule_table(text) { not_a_scenario() } else { error })?;
    let note = text.trim().is_empty().then(|| "the file is empty, so every setting has its default".to_owned());
    Ok(Opened { notes: note.into_iter().collect(), ..Opened::new(scenario, Lines::Document(document)) })
}

impl Scenario {
    pub(super) fn from_document(document: &Document) -> Result<Self> {
        document.check_version("scenario", VERSION)?;
        let (mut robots, mut script) = (Vec::new(), Vec::new());
        let take_lists = |mut piece: Self| {
            robots.append(&mut piece.robots);
            script.append(&mut piece.script);
        };
        let mut scenario = document.parse_in_pieces(take_lists)?;
        scenario.robots.splice(..0, robots);
        scenario.script.splice(..0, script);
        scenario.move_short_keys().map_err(|(key, error)| document.point_at(error, key))?;
        Ok(scenario)
    }

    /// Moves `axes` and `opaque` into `model`. An error comes with the key that caused it.
    pub(super) fn move_short_keys(&mut self) -> Result<(), (&'static str, Error)> {
        self.model.axes = self.model.axes.or_else(|| self.axes.take());
        self.model.opaque = self.model.opaque.or_else(|| self.opaque.take());
        match self.axes.map(|_| "axes").or(self.opaque.map(|_| "opaque")) {
            Some(key) => Err((key, Error::new(format!("`{key}` is given here and in `[model]`")).fix("give it once"))),
            None => Ok(()),
        }
    }
}

/// Whether a text that is no good scenario was meant as a rule table. A scenario may quote one.
pub(crate) fn is_rule_table(text: &str) -> bool {
    text.contains("[[rule]]") && !text.contains("algorithm_text")
}

fn not_a_scenario() -> Error {
    Error::new("this is an algorithm, not a scenario").fix("give it with --algorithm")
}

fn looks_like_a_document(text: &str) -> bool {
    let first = text.lines().map(str::trim).find(|line| !line.is_empty() && !line.starts_with('#')).unwrap_or_default();
    let is_key = |key: &str| key.len() > 3 && key.chars().all(|c| c.is_ascii_alphabetic() || "_-.".contains(c));
    first.starts_with(['{', '[']) || first.split_once('=').is_some_and(|(key, _)| is_key(key.trim()))
}
