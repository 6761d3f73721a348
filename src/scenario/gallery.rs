//! The built-in scenarios.

use std::path::Path;
use std::sync::LazyLock;

use super::Scenario;
use super::origin::{Lines, Opened};

/// Each name with its group and the text of its file.
macro_rules! shelves {
    ($($group:literal: [$($name:literal),* $(,)?],)*) => {
        &[$($(($name, $group, include_str!(concat!("../../assets/scenarios/", $name, ".toml"))),)*)*]
    };
}

const FILES: &[(&str, &str, &str)] = shelves! {
    "The paper's algorithms": ["full-light"],
};

/// A scenario of the gallery.
pub(crate) struct Exhibit {
    pub(crate) name: &'static str,
    pub(crate) group: &'static str,
    pub(crate) scenario: Scenario,
}

impl Exhibit {
    pub(crate) fn title(&self) -> &str {
        self.scenario.title.as_deref().unwrap_or(self.name)
    }

    pub(crate) fn description(&self) -> &str {
        self.scenario.description.as_deref().unwrap_or_default()
    }
}

/// The gallery, group by group. The first is the one to open on.
pub(crate) fn gallery() -> &'static [Exhibit] {
    static ALL: LazyLock<Vec<Exhibit>> = LazyLock::new(|| {
        let exhibit = |&(name, group, text): &(&'static str, &'static str, &str)| {
            let scenario = Scenario::from_text(text).expect("a test opens every scenario of the gallery");
            Exhibit {
                name,
                group,
                scenario: Opened::new(scenario, Lines::Document(text.to_owned())).named(Path::new(name)),
            }
        };
        FILES.iter().map(exhibit).collect()
    });
    &ALL
}
