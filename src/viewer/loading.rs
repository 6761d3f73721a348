//! Turns files into the document, and the document into runs, off the window's thread.

use std::path::{Path, PathBuf};
use std::time::Duration;

use super::document::Document;
use super::job::Job;
use super::lookahead::{self, Lookahead};
use super::watch::FileWatch;
use super::{Intent, Mode, Viewer};
use crate::engine::Playback;
use crate::scenario::{self, Assumption, Scenario};
use crate::stage::Pane;
use crate::study::compare;
use crate::{Catalogue, Error, Result, files, input};

/// Most scenarios load within this, and so show in the very frame that asked for them.
const PATIENCE: Duration = Duration::from_millis(30);

/// What is said of a pane.
pub(super) struct PaneInfo {
    pub(super) label: String,
    pub(super) assumptions: Vec<Assumption>,
}

impl PaneInfo {
    /// Each broken assumption, in a sentence.
    pub(super) fn broken(&self) -> impl Iterator<Item = String> {
        self.assumptions
            .iter()
            .filter_map(|Assumption { text, broken }| Some(format!("Assumes {text}, but {}.", broken.as_ref()?)))
    }
}

type Loaded = Vec<(PaneInfo, (Lookahead, Playback))>;

/// What a user's file turns out to be.
enum OpenedFile {
    Scenario(Box<Scenario>),
    Algorithm(String),
}

impl OpenedFile {
    fn read(path: &Path, catalogue: &Catalogue) -> Result<Self> {
        let error = match Scenario::open(path) {
            // A file that cannot run must not replace the document.
            Ok(scenario) => return scenario.resolve(catalogue).map(|_| Self::Scenario(Box::new(scenario))),
            Err(error) => error,
        };
        let name = path.to_string_lossy().into_owned();
        let user = Scenario { algorithm: Some(name.clone()), ..Scenario::default() };
        // An algorithm with a mistake is taken too: the mistake is then named, and mending it shows at once.
        let has_rules = |text: String| scenario::is_rule_table(&text);
        let is_algorithm = match files::extension(path).as_str() {
            "rhai" => path.is_file(),
            "toml" => user.find_algorithm(catalogue).is_ok() || input::read_text(path).is_ok_and(has_rules),
            _ => false,
        };
        if is_algorithm { Ok(Self::Algorithm(name)) } else { Err(error) }
    }
}

#[derive(Default)]
pub(super) struct Loading {
    file: Option<Job<OpenedFile>>,
    runs: Option<Job<Loaded>>,
    /// Whether the next runs are of another document, and so get cameras of their own.
    fresh: bool,
    /// Why the runs on the stage are not the document's.
    pub(super) failure: Option<Error>,
    watch: Option<FileWatch>,
}

impl Loading {
    /// Whether something has taken longer than a frame.
    pub(super) fn is_slow(&self) -> bool {
        self.runs.is_some() || self.file.is_some()
    }
}

impl Viewer {
    pub(super) fn is_loading(&self) -> bool {
        self.document.stale || self.loading.is_slow()
    }

    /// Opens a scenario, a trace or a table; or takes a file that is an algorithm as the algorithm.
    pub(super) fn open_file(&mut self, path: PathBuf) {
        let catalogue = self.catalogue.clone();
        self.loading.file = Some(Job::start(move || OpenedFile::read(&path, &catalogue)));
    }

    /// Replaces the document, and plays it.
    pub(super) fn open_scenario(&mut self, scenario: Scenario) {
        if !scenario.notes().is_empty() {
            self.tell(scenario.notes().join(" "));
        }
        self.mode = Mode::of(&scenario);
        self.document = Document::new(scenario);
        (self.loading.fresh, self.loading.runs, self.search) = (true, None, None);
        self.clock.play(true);
    }

    fn work(&mut self) -> impl FnOnce() -> Result<Loaded> + Send + 'static {
        self.document.stale = false;
        let (scenario, catalogue) = (self.document.scenario().clone(), self.catalogue.clone());
        let single = self.mode != Mode::Compare;
        move || {
            let panes = if single { vec![(String::new(), scenario)] } else { compare::panes(&scenario)? };
            let load = |(label, scenario): (String, Scenario)| {
                let setup = scenario.resolve(&catalogue)?;
                // Side by side, a finished pane holds its last state, even a livelock.
                let playback = lookahead::playback(&setup, single);
                Ok((
                    PaneInfo { label, assumptions: scenario::assumptions(&setup) },
                    (Lookahead::new(&playback, single), playback),
                ))
            };
            panes.into_iter().map(load).collect()
        }
    }

    pub(super) fn load_now(&mut self) -> Result<()> {
        let loaded = self.work()()?;
        (self.loading.runs, self.loading.failure) = (None, None);
        self.install(loaded);
        Ok(())
    }

    /// Starts what needs loading, and takes in what has loaded.
    pub(super) fn load(&mut self) {
        match Job::finish(&mut self.loading.file, PATIENCE) {
            Some(Ok(OpenedFile::Scenario(scenario))) => self.intend(Intent::Open(scenario)),
            Some(Ok(OpenedFile::Algorithm(file))) => self.document.edit(|scenario| scenario.set_algorithm(&file)),
            Some(Err(error)) => self.problem = Some(error),
            None => {}
        }
        self.watch_algorithms();
        if self.document.stale && self.loading.runs.is_none() {
            self.loading.runs = Some(Job::start(self.work()));
        }
        if let Some(result) = Job::finish(&mut self.loading.runs, PATIENCE) {
            self.loading.failure = result.map(|loaded| self.install(loaded)).err();
            self.problem = None;
        }
    }

    fn install(&mut self, loaded: Loaded) {
        let (pane_infos, (lookaheads, playbacks)): (Vec<_>, (Vec<_>, Vec<_>)) = loaded.into_iter().unzip();
        let (panes, shown) = (&mut self.clock.panes.list, &self.document.scenario().video);
        let fresh = std::mem::take(&mut self.loading.fresh);
        if fresh || panes.len() != playbacks.len() {
            *panes = playbacks.into_iter().map(|playback| Pane::new(playback, shown.clone())).collect();
        } else {
            panes.iter_mut().zip(playbacks).for_each(|(pane, playback)| pane.replace(playback));
        }
        self.pane_infos = pane_infos;
        self.clock.rewind(lookaheads, shown.align);
        if self.mode == Mode::Edit {
            self.clock.play(false);
        }
    }

    fn watch_algorithms(&mut self) {
        let compared = self
            .document
            .scenario()
            .video
            .algorithms
            .iter()
            .map(PathBuf::from)
            .filter(|name| name.extension().is_some());
        let files: Vec<PathBuf> =
            self.document.scenario().algorithm_file().map(Into::into).into_iter().chain(compared).collect();
        self.loading.watch.take_if(|watch| watch.files != files);
        if files.is_empty() {
            return;
        }
        let context = self.context.clone();
        if self
            .loading
            .watch
            .get_or_insert_with(|| FileWatch::new(files, move || context.request_repaint()))
            .take_change()
        {
            self.document.stale = true;
            self.tell("The algorithm's file changed, and was read again.");
        }
    }
}
