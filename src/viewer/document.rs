//! The scenario being worked on, with undo and redo.

use std::path::{Path, PathBuf};

use bevy::prelude::*;
use bevy_egui::egui::{Key, Ui};

use super::kit::widgets;
use super::shell::{AddKey, AddProbe, AddUi, Gui, Shortcut, Slot, ViewerSystems};
use crate::model::About;
use crate::scenario::presentation::Presentation;
use crate::scenario::{GalleryEntry, gallery};
use crate::{Result, Scenario};

/// Undo goes back this many steps, or fewer if together they list more robots and rounds than the second.
const STEPS_KEPT: usize = 200;
const ENTRIES_KEPT: usize = 500_000;

pub(super) fn plugin(app: &mut App) {
    let redo = |mut document: ResMut<Document>| document.redo();
    app.add_key(Shortcut::command(Key::Z), |mut document: ResMut<Document>| document.undo())
        .add_key(Shortcut::command(Key::Z).shifted(), redo)
        .add_key(Shortcut::command(Key::Y), redo)
        .add_ui(Slot::FileMenu.at(20), offer_undo)
        .add_systems(Update, (end_gesture, name_window).in_set(ViewerSystems::Present))
        .add_probe("title", |document: Res<Document>| document.title())
        .add_probe("unsaved", |document: Res<Document>| document.is_unsaved());
}

#[derive(Resource)]
pub(crate) struct Document {
    scenario: Scenario,
    /// As it was opened or last saved.
    saved: Scenario,
    /// Where the user has saved it. An opened file is never overwritten unasked: it may be a table, or have comments.
    pub(super) file: Option<PathBuf>,
    past: Vec<Scenario>,
    future: Vec<Scenario>,
    unsaved: bool,
    /// Whether the run on the stage is out of date.
    pub(super) stale: bool,
    /// Whether it has replaced another since it was last loaded, and so is to get cameras of its own.
    pub(super) fresh: bool,
    /// Whether the present drag or typing has made its undo step.
    in_gesture: bool,
    revision: u64,
    /// The file that it was opened from, which names it until it is saved.
    opened: Option<PathBuf>,
}

impl Document {
    /// One whose runs are on the stage already.
    pub(super) fn loaded(scenario: Scenario) -> Self {
        let saved = scenario.clone();
        Self {
            opened: scenario.opened_file().map(Path::to_owned),
            revision: 0,
            scenario,
            saved,
            file: None,
            past: Vec::new(),
            future: Vec::new(),
            unsaved: false,
            stale: false,
            fresh: false,
            in_gesture: false,
        }
    }

    /// Becomes another document, with nothing to undo.
    pub(super) fn open(&mut self, scenario: Scenario) {
        *self = Self { stale: true, fresh: true, revision: self.revision + 1, ..Self::loaded(scenario) };
    }

    /// Becomes a scenario that was never saved. Undo brings back what it was.
    pub(super) fn restore(&mut self, scenario: Scenario) {
        self.present(|shown| shown.clone_from(&scenario.video));
        let before = self.replace(scenario);
        self.remember(before);
        self.file = None;
        self.opened = None;
        self.stale = true;
        self.fresh = true;
    }

    /// It grows with every edit.
    pub(super) fn revision(&self) -> u64 {
        self.revision
    }

    pub(crate) fn scenario(&self) -> &Scenario {
        &self.scenario
    }

    /// The file that it was last saved in, or else opened from.
    pub(super) fn path(&self) -> Option<&Path> {
        self.file.as_deref().or(self.opened.as_deref())
    }

    pub(super) fn file_name(&self) -> Option<String> {
        Some(self.path()?.file_name()?.to_string_lossy().into_owned())
    }

    pub(super) fn title(&self) -> String {
        self.scenario.title.clone().or_else(|| self.file_name()).unwrap_or_else(|| "Untitled".to_owned())
    }

    /// Its title and its description, unless they are the gallery's and tell of other panes than are shown.
    pub(super) fn caption(&self) -> Option<[&str; 2]> {
        let Scenario { title, description, video, .. } = &self.scenario;
        let entry = gallery().iter().find(|entry| words(&entry.scenario) == words(&self.scenario));
        let fits = entry.map(|entry| &entry.scenario.video).is_none_or(|told| {
            (&told.schedulers, &told.algorithms, &told.variants)
                == (&video.schedulers, &video.algorithms, &video.variants)
        });
        Some([title.as_deref().filter(|_| fits)?, description.as_deref().unwrap_or_default()])
    }

    /// Where to look for files.
    pub(super) fn folder(&self) -> PathBuf {
        self.path().and_then(Path::parent).map(|folder| folder.join("")).unwrap_or_default()
    }

    /// A file there that is named after `algorithm`.
    pub(super) fn suggest(&self, algorithm: &About, extension: &str) -> PathBuf {
        let name = algorithm.name.replace(|sign: char| !sign.is_alphanumeric(), "-");
        self.folder().join(format!("{name}-run.{extension}"))
    }

    pub(super) fn is_unsaved(&self) -> bool {
        self.unsaved
    }

    /// Whether what is unsaved is more than a few settings tried on an example.
    pub(crate) fn is_precious(&self) -> bool {
        let listed = !self.scenario.robots.is_empty() && (self.scenario.robots != self.saved.robots);
        let scripted = !self.scenario.script.is_empty() && self.scenario.script != self.saved.script;
        let directed = self.scenario.video.shots != self.saved.video.shots;
        let written =
            self.scenario.algorithm_text.is_some() && self.scenario.algorithm_text != self.saved.algorithm_text;
        self.unsaved && (listed || scripted || directed || written || self.file.is_some())
    }

    /// Makes a change that can be undone. All changes until [`Document::end_gesture`] are one step.
    pub(super) fn edit(&mut self, change: impl FnOnce(&mut Scenario)) {
        let mut changed = self.scenario.clone();
        change(&mut changed);
        if changed != self.scenario {
            // The gallery's words are about one run, and would mislead about another.
            let is_entry = |entry: &GalleryEntry| words(&entry.scenario) == words(&changed);
            if !is_same_run(&changed, &self.scenario) && gallery().iter().any(is_entry) {
                changed.title = None;
                changed.description = None;
            }
            let before = self.replace(changed);
            if !std::mem::replace(&mut self.in_gesture, true) {
                self.remember(before);
            }
        }
    }

    /// Changes how the scenario is shown. That is saved with it, but is no edit, as a change of its shots is.
    pub(super) fn present(&mut self, change: impl FnOnce(&mut Presentation)) {
        change(&mut self.scenario.video);
        let shots = std::mem::take(&mut self.saved.video.shots);
        self.saved.video = Presentation { shots, ..self.scenario.video.clone() };
    }

    pub(super) fn end_gesture(&mut self) {
        self.in_gesture = false;
    }

    fn remember(&mut self, before: Scenario) {
        let kept = (ENTRIES_KEPT / (1 + before.robots.len() + before.script.len())).clamp(1, STEPS_KEPT);
        self.past.push(before);
        self.past.drain(..self.past.len().saturating_sub(kept));
        self.future.clear();
    }

    fn replace(&mut self, mut scenario: Scenario) -> Scenario {
        scenario.video = Presentation { shots: scenario.video.shots, ..self.scenario.video.clone() };
        self.stale |= !is_same_run(&scenario, &self.scenario);
        self.unsaved = scenario != self.saved;
        self.revision += 1;
        std::mem::replace(&mut self.scenario, scenario)
    }

    pub(super) fn can_undo(&self) -> bool {
        !self.past.is_empty()
    }

    pub(super) fn can_redo(&self) -> bool {
        !self.future.is_empty()
    }

    pub(super) fn undo(&mut self) {
        if let Some(earlier) = self.past.pop() {
            let undone = self.replace(earlier);
            self.future.push(undone);
        }
        self.end_gesture();
    }

    pub(super) fn redo(&mut self) {
        if let Some(later) = self.future.pop() {
            let before = self.replace(later);
            self.past.push(before);
        }
        self.end_gesture();
    }

    pub(super) fn save(&mut self, path: &Path) -> Result<()> {
        self.scenario.save(path)?;
        // From now on a command for it names this file.
        self.scenario.origin = Scenario::open(path)?.origin;
        self.saved = self.scenario.clone();
        self.file = Some(path.to_owned());
        self.unsaved = false;
        Ok(())
    }
}

fn offer_undo(InMut(ui): InMut<Ui>, mut document: ResMut<Document>) {
    if widgets::menu_item(ui, document.can_undo(), "Undo", "Ctrl+Z") {
        document.undo();
    }
    if widgets::menu_item(ui, document.can_redo(), "Redo", "Ctrl+Shift+Z") {
        document.redo();
    }
}

fn end_gesture(gui: Res<Gui>, mut document: ResMut<Document>) {
    if document.in_gesture && !gui.input(|input| input.pointer.any_down()) && !gui.text_edit_focused() {
        document.end_gesture();
    }
}

fn name_window(document: Res<Document>, mut window: Single<&mut Window>) {
    let file = document.file_name().filter(|name| *name != document.title());
    let file = file.map(|name| format!(" ({name})")).unwrap_or_default();
    let title = format!("{}{file}{} · gatherlight", document.title(), if document.is_unsaved() { " *" } else { "" });
    if window.title != title {
        window.title = title;
    }
}

fn words(scenario: &Scenario) -> [&Option<String>; 2] {
    [&scenario.title, &scenario.description]
}

/// Whether they differ at most in their words and in how they are shown.
pub(super) fn is_same_run(a: &Scenario, b: &Scenario) -> bool {
    let bare = |scenario: &Scenario| Scenario {
        title: None,
        description: None,
        video: Presentation::default(),
        ..scenario.clone()
    };
    bare(a) == bare(b)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_drag_is_one_step_and_undoing_all_leaves_nothing_unsaved() {
        let mut document = Document::loaded(Scenario::default());
        (1..=3).for_each(|seed| document.edit(|scenario| scenario.seed = Some(seed)));
        document.end_gesture();
        document.edit(|scenario| scenario.seed = Some(9));
        document.undo();
        assert_eq!((document.scenario().seed, document.is_unsaved()), (Some(3), true));
        document.undo();
        assert_eq!((document.scenario().seed, document.is_unsaved(), document.can_undo()), (None, false, false));
        document.redo();
        assert_eq!(document.scenario().seed, Some(3));
        document.edit(|scenario| scenario.seed = Some(4));
        assert!(!document.can_redo());
    }

    #[test]
    fn an_example_that_is_changed_loses_its_words_until_that_is_undone() {
        let mut document = Document::loaded(gallery()[0].scenario.clone());
        document.edit(|scenario| scenario.set_scheduler("async"));
        assert_eq!(words(document.scenario()), [&None, &None]);
        document.undo();
        assert_eq!(*document.scenario(), gallery()[0].scenario);
    }

    #[test]
    fn a_new_title_does_not_restart_the_run() {
        let mut document = Document::loaded(Scenario::default());
        document.edit(|scenario| scenario.title = Some("Mine".to_owned()));
        assert_eq!((document.stale, document.is_unsaved()), (false, true));
    }
}
