//! Opens whatever can stand for a scenario, and saves scenarios.

use std::path::Path;

use super::read::read_file;
use super::{Scenario, VERSION, films, gallery};
use crate::input::{self, Document};
use crate::{Error, Result, files};

impl Scenario {
    /// Opens a scenario file, a trace or a table of points, or else a built-in scenario or film.
    pub fn open(name_or_path: impl AsRef<Path>) -> Result<Self> {
        let path = name_or_path.as_ref();
        if files::is_bare_name(path) {
            let entries: Vec<_> = gallery().iter().chain(films()).collect();
            let names: Vec<&str> = entries.iter().map(|entry| entry.name).collect();
            let index = input::choose("scenario or file", &path.to_string_lossy(), &names)?;
            return Ok(entries[index].scenario.clone());
        }
        let mut opened = read_file(path).map_err(|error| error.in_file(path))?;
        opened.scenario.find_files_beside(path);
        Ok(opened.named(path))
    }

    /// Reads a scenario in TOML or JSON.
    pub fn from_text(text: &str) -> Result<Self> {
        Self::from_document(&Document::new(text)?)
    }

    /// Writes TOML or JSON, by the extension.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        let mut saved = Self { version: Some(VERSION), ..self.clone() };
        saved.name_files_from(path);
        files::write_bytes(path, Self::encoder(path)?(&saved).as_bytes())
    }

    /// As TOML that can be opened from any folder.
    pub(crate) fn standing_alone(&self) -> String {
        let mut saved = Self { version: Some(VERSION), ..self.clone() };
        saved.change_paths(&|path| std::path::absolute(path).ok());
        saved.to_toml()
    }

    /// What writes the format that the extension names.
    pub(crate) fn encoder(path: &Path) -> Result<fn(&Self) -> String> {
        match files::extension(path).as_str() {
            "toml" => Ok(Self::to_toml),
            "json" => Ok(|it| serde_json::to_string_pretty(it).expect("all keys of a scenario are text") + "\n"),
            _ => Err(Error::new("a scenario is saved as TOML or JSON")
                .in_file(path)
                .fix("end the name in .toml or .json")),
        }
    }

    pub(crate) fn to_toml(&self) -> String {
        toml::to_string(self).expect("TOML has a form for every value of a scenario")
    }
}
