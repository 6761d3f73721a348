//! Opens whatever can stand for a scenario, and saves scenarios.

use std::path::Path;

use super::origin::{Lines, Opened};
use super::{Scenario, VERSION, gallery, pieces, points, trace};
use crate::input::{self, Source};
use crate::{Error, Result, files};

impl Scenario {
    /// Opens a scenario file, a trace or a table of points, or else a scenario of the gallery.
    pub fn open(name_or_path: impl AsRef<Path>) -> Result<Self> {
        let path = name_or_path.as_ref();
        let is_name = path.extension().is_none() && path.components().count() == 1;
        if is_name && !path.metadata().is_ok_and(|found| !found.is_dir()) {
            let names: Vec<&str> = gallery().iter().map(|exhibit| exhibit.name).collect();
            let index = input::choose("scenario or file", &path.to_string_lossy(), &names)?;
            return Ok(gallery()[index].scenario.clone());
        }
        let mut opened = read_file(path).map_err(|error| error.in_file(path))?;
        opened.scenario.find_algorithm_beside(path);
        Ok(opened.named(path))
    }

    /// Reads a scenario in TOML or JSON.
    pub fn from_text(text: &str) -> Result<Self> {
        input::check_version(text, "scenario", VERSION)?;
        pieces::parse(text)
    }

    /// Writes TOML or JSON, by the extension.
    pub(crate) fn save(&self, path: &Path) -> Result<()> {
        let mut saved = Self { version: Some(VERSION), ..self.clone() };
        saved.name_algorithm_from(path);
        let text = match extension(path).as_str() {
            "toml" => saved.to_toml(),
            "json" => serde_json::to_string_pretty(&saved).expect("all keys of a scenario are text") + "\n",
            _ => {
                let error = Error::new("a scenario is saved as TOML or JSON");
                return Err(error.in_file(path).fix("end the name in .toml or .json"));
            }
        };
        files::write_bytes(path, text.as_bytes())
    }

    pub(crate) fn to_toml(&self) -> String {
        toml::to_string(self).expect("TOML has a form for every value of a scenario")
    }
}

pub(super) fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

fn read_file(path: &Path) -> Result<Opened> {
    let source = Source::open(path)?;
    // A trace has no size limit, so it is streamed.
    if trace::begins(&String::from_utf8_lossy(source.head())) {
        return source.outer_lines(trace::read);
    }
    read(source.text()?, &extension(path))
}

/// Tells the kind of a text by its file's extension, or else by how it begins.
pub(super) fn read(text: String, extension: &str) -> Result<Opened> {
    if trace::begins(&text) || extension == "jsonl" {
        let mut lines = text.lines().filter(|line| !line.trim().is_empty());
        let [first, last, before] = [lines.next(), lines.next_back(), lines.next_back()].map(Option::unwrap_or_default);
        return trace::read([first, before, last]);
    }
    match extension {
        "csv" | "tsv" => points::read(&text),
        "rhai" => Err(not_a_scenario()),
        "json" if !text.trim_start().starts_with('{') => {
            Err(Error::new("a scenario in JSON is one object, with no comment before it")
                .at("line 1")
                .fix(r#"write it as {"robots": [{"x": 0, "y": 0}, ...]}"#))
        }
        "toml" | "json" => read_document(text),
        _ if looks_like_a_document(&text) => read_document(text),
        _ => points::read(&text),
    }
}

fn read_document(text: String) -> Result<Opened> {
    match Scenario::from_text(&text) {
        Ok(scenario) if text.trim().is_empty() => {
            let notes = vec!["the file is empty, so every setting has its default".to_owned()];
            Ok(Opened { notes, ..Opened::new(scenario, Lines::Document(text)) })
        }
        Ok(scenario) => Ok(Opened::new(scenario, Lines::Document(text))),
        Err(_) if text.lines().take(100).any(|line| line == "[[rule]]") && !text.contains("algorithm_text") => {
            Err(not_a_scenario())
        }
        Err(error) => Err(error),
    }
}

fn not_a_scenario() -> Error {
    Error::new("this is an algorithm, not a scenario").fix("give it with --algorithm")
}

fn looks_like_a_document(text: &str) -> bool {
    let first = text.lines().map(str::trim).find(|line| !line.is_empty() && !line.starts_with('#')).unwrap_or_default();
    let is_key = |key: &str| key.len() > 3 && key.chars().all(|c| c.is_ascii_alphabetic() || "_-.".contains(c));
    first.starts_with(['{', '[']) || first.split_once('=').is_some_and(|(key, _)| is_key(key.trim()))
}
