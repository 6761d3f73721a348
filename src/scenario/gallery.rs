//! The built-in scenarios and films.

use std::path::Path;
use std::sync::LazyLock;

use super::Scenario;
use super::read::read_document;
use crate::algorithms::shipped::SCRIPTS;

/// Each name with its group and the text of its file.
macro_rules! grouped_files {
    ($folder:literal, $($group:literal: [$($name:literal),* $(,)?],)*) => {
        &[$($(($name, $group, include_str!(concat!("../../assets/", $folder, "/", $name, ".toml"))),)*)*]
    };
}

const FILES: &[(&str, &str, &str)] = grouped_files! {
    "scenarios",
    "The paper's algorithms": [
        "full-light", "external-3", "external-2", "internal-2", "cent-external", "cent-arbitrary",
        "round-robin-internal",
    ],
    "Comparisons": [
        "four-schedulers", "lucky-seeds", "lights-or-none", "all-at-once", "printed-or-repaired",
    ],
    "Symmetric starts": [
        "regular-polygon", "perfect-symmetry", "rectangle", "walking-the-circle", "stacked-polygon",
    ],
    "Printed and repaired": [
        "hidden-a-printed", "hidden-a-repaired", "lone-b-printed", "lone-b-repaired", "arrival-printed",
        "arrival-repaired", "short-line-printed", "short-line-repaired", "on-an-edge-printed", "on-an-edge-repaired",
        "at-the-centre-printed", "at-the-centre-repaired", "two-partners-printed", "two-partners-repaired",
        "off-the-circle-printed", "off-the-circle-repaired", "overshoot-printed", "overshoot-repaired",
        "in-and-out-printed", "in-and-out-repaired", "small-triangle-printed", "small-triangle-repaired",
        "shrinking-square-printed", "shrinking-square-repaired", "base-swap-printed", "base-swap-repaired",
    ],
    "Why it is hard": [
        "endless-halving", "endless-swap", "spoiler", "converging", "two-towers",
    ],
    "Collisions and faults": [
        "hit-and-run", "crash", "byzantine", "short-sight", "sensor-error",
    ],
    "Cited algorithms": [
        "async-10", "multiplicity-odd", "multiplicity-async", "rendezvous-full-2", "rendezvous-external-3",
        "rendezvous-external-12", "rendezvous-external-3-delta", "rendezvous-internal-6",
        "rendezvous-internal-3-delta", "viglietta-2", "viglietta-3", "okumura-3", "okumura-4", "okumura-5",
        "simulated-viglietta-2",
    ],
    "Other problems": [
        "go-to-the-centre", "centre-of-gravity", "compass", "coin", "one-crash", "circle", "mutual-visibility",
    ],
};

const FILMS: &[(&str, &str, &str)] = grouped_files! {
    "films",
    "Films": ["trailer", "why-lights", "algorithm-1", "schedulers"],
};

/// A scenario of the gallery, or a film.
pub(crate) struct GalleryEntry {
    pub(crate) name: &'static str,
    pub(crate) group: &'static str,
    pub(crate) scenario: Scenario,
}

impl GalleryEntry {
    pub(crate) fn title(&self) -> &str {
        self.scenario.title.as_deref().unwrap_or(self.name)
    }

    pub(crate) fn description(&self) -> &str {
        self.scenario.description.as_deref().unwrap_or_default()
    }
}

/// The gallery, group by group. The first is the one to open on.
pub(crate) fn gallery() -> &'static [GalleryEntry] {
    static ALL: LazyLock<Vec<GalleryEntry>> = LazyLock::new(|| FILES.iter().map(entry).collect());
    &ALL
}

/// The scenarios that are films of several shots.
pub(crate) fn films() -> &'static [GalleryEntry] {
    static ALL: LazyLock<Vec<GalleryEntry>> = LazyLock::new(|| FILMS.iter().map(entry).collect());
    &ALL
}

fn entry(&(name, group, text): &(&'static str, &'static str, &str)) -> GalleryEntry {
    let mut opened = read_document(text.to_owned()).expect("a test opens every built-in scenario");
    embed_shipped_script(&mut opened.scenario);
    GalleryEntry { name, group, scenario: opened.named(Path::new(name)) }
}

/// An installed program has no `assets/` to read a scenario's script from.
fn embed_shipped_script(scenario: &mut Scenario) {
    let name = scenario.algorithm.as_deref().and_then(|path| path.strip_prefix("../scripts/"));
    if let Some(script) = SCRIPTS.iter().find(|script| Some(script.name) == name) {
        scenario.algorithm = Some(script.name.to_owned());
        scenario.algorithm_text = Some(script.text.to_owned());
    }
}

/// The scenario of the gallery that has this name.
pub(crate) fn built_in(name: &str) -> &'static Scenario {
    &gallery().iter().find(|entry| entry.name == name).expect("the program names only what it ships").scenario
}

/// The comparison to open on.
pub(crate) fn first_comparison() -> &'static Scenario {
    built_in("four-schedulers")
}
