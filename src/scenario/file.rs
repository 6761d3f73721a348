//! Opens whatever can stand for a scenario, and saves scenarios.

use std::path::Path;

use super::read::{extension, read_file};
use super::{Scenario, VERSION, gallery};
use crate::input::{self, Document};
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
        Self::from_document(&Document::new(text)?)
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
