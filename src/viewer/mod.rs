//! The window: egui panels around the stage.
//!
//! The [`Document`] holds the scenario, and every change to it is resolved on another thread into the runs of
//! the [`Clock`]. Panels read and change the [`Viewer`] directly; only `app` knows of Bevy.

mod app;
mod clock;
mod dialogs;
mod document;
mod editor;
mod game;
mod input;
mod job;
mod kit;
mod layout;
mod loading;
mod lookahead;
mod panels;
mod probe;
mod watch;

use std::path::Path;
use std::time::{Duration, Instant};

use bevy_egui::egui::{Context, Ui};

pub(crate) use app::has_display;
use clock::Clock;
use dialogs::{Dialog, Recording, Search};
use document::Document;
use editor::Editor;
use layout::Layout;
use loading::{Loading, PaneInfo};
use panels::compared::Compared;

use crate::game::Level;
use crate::scenario::Scenario;
use crate::scenario::presentation::Presentation;
use crate::{Catalogue, Error, Result};

/// What the window opens with.
pub(crate) struct Opening {
    /// It opens side by side if this lists schedulers, algorithms or variants.
    pub(crate) scenario: Scenario,
    pub(crate) paused: bool,
}

/// Opens the window, and returns when it is closed. A bad scenario is refused before it opens.
pub(crate) fn open(opening: Opening, catalogue: &Catalogue) -> Result<()> {
    app::run(Viewer::new(opening, catalogue)?)
}

/// The same, at a level of the game.
pub(crate) fn open_level(level: &'static Level, catalogue: &Catalogue) -> Result<()> {
    let mut viewer = Viewer::new(Opening { scenario: level.scenario.clone(), paused: true }, catalogue)?;
    viewer.open_level(level).and_then(|()| app::run(viewer))
}

/// What the stage and the side panel are used for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Mode {
    Watch,
    Edit,
    Compare,
    Play,
}

impl Mode {
    /// In the order of the top bar, each with its name and what it is for.
    const ALL: &[(Self, &str, &str)] = &[
        (Self::Watch, "Watch", "Watch one run, and see through a robot's eyes"),
        (Self::Edit, "Edit", "Place the robots yourself (E)"),
        (Self::Compare, "Compare", "Run the same start under several schedulers or algorithms"),
        (Self::Play, "Take over", "Be the scheduler yourself, from this moment on"),
    ];

    fn name(self) -> &'static str {
        Self::ALL[self as usize].1
    }

    /// The one that a scenario opens in.
    fn of(scenario: &Scenario) -> Self {
        if Compared::of(&scenario.video).is_empty() { Self::Watch } else { Self::Compare }
    }

    fn has_timeline(self) -> bool {
        matches!(self, Self::Watch | Self::Compare)
    }
}

/// What the user wants that may have to wait for a save.
enum Intent {
    Open(Box<Scenario>),
    Level(&'static Level),
    CopyCommand,
    Quit,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Activity {
    Moving,
    /// Another thread is at work, and worth a look now and then.
    Waiting,
    Idle,
}

/// A line that shows for a few seconds.
struct Notice {
    text: String,
    until: Instant,
}

struct Viewer {
    catalogue: Catalogue,
    document: Document,
    clock: Clock,
    /// One for each pane.
    pane_infos: Vec<PaneInfo>,
    loading: Loading,
    mode: Mode,
    /// The last side-by-side, while there is none.
    compared: Compared,
    layout: Layout,
    editor: Editor,
    /// While the player is the scheduler.
    active_game: Option<game::ActiveGame>,
    dialog: Option<Dialog>,
    search: Option<Search>,
    recording: Option<Recording>,
    /// Why the last thing asked for could not be done.
    problem: Option<Error>,
    notice: Option<Notice>,
    /// For other threads to wake the window with.
    context: Context,
    closed: bool,
}

impl Viewer {
    fn new(Opening { scenario, paused }: Opening, catalogue: &Catalogue) -> Result<Self> {
        let mut viewer = Self {
            catalogue: catalogue.clone(),
            mode: Mode::of(&scenario),
            document: Document::new(scenario),
            clock: Clock::default(),
            pane_infos: Vec::new(),
            loading: Loading::default(),
            compared: Compared::default(),
            layout: Layout::default(),
            editor: Editor::default(),
            active_game: None,
            dialog: None,
            search: None,
            recording: None,
            problem: None,
            notice: None,
            context: Context::default(),
            closed: false,
        };
        viewer.load_now()?;
        viewer.clock.play(!paused);
        Ok(viewer)
    }

    /// One pass of the interface, `seconds` after the last.
    fn frame(&mut self, ui: &mut Ui, seconds: f64) {
        input::keys(ui, self);
        self.notice.take_if(|notice| notice.until < Instant::now());
        layout::show(ui, self, seconds);
        dialogs::show(ui, self);
        if !ui.input(|input| input.pointer.any_down()) && !ui.ctx().text_edit_focused() {
            self.document.end_gesture();
        }
    }

    fn activity(&self) -> Activity {
        let searching = self.search.as_ref().is_some_and(Search::is_running);
        let (moving, hinting) = self
            .active_game
            .as_ref()
            .map_or((false, false), |active_game| (active_game.is_moving(), active_game.is_searching()));
        let playing_ahead = self.clock.lookaheads.iter().any(lookahead::Lookahead::is_playing_ahead);
        if moving || self.clock.is_moving() || self.clock.panes.is_animating() || self.is_loading() {
            Activity::Moving
        } else if searching
            || hinting
            || playing_ahead
            || self.recording.is_some()
            || self.notice.is_some()
            || self.dialog.as_ref().is_some_and(Dialog::is_waiting)
        {
            Activity::Waiting
        } else {
            Activity::Idle
        }
    }

    fn enter(&mut self, mode: Mode) {
        if mode == Mode::Play && self.mode != mode {
            return self.take_over();
        }
        let before = std::mem::replace(&mut self.mode, mode);
        if before == mode {
            return;
        }
        if before == Mode::Compare || mode == Mode::Compare {
            let compared = std::mem::take(&mut self.compared);
            let compared = if mode == Mode::Compare { compared.or_usual() } else { Compared::default() };
            self.document.present(|shown| self.compared = compared.apply(shown));
            self.document.stale = true;
        }
        self.clock.restart();
        self.clock.play(mode != Mode::Edit);
        self.clock.steer(|camera| {
            camera.frame();
            camera.set_top(mode == Mode::Edit);
        });
    }

    fn tell(&mut self, text: impl Into<String>) {
        let text = text.into();
        let until = Instant::now() + Duration::from_millis(2500 + 35 * text.len() as u64);
        self.notice = Some(Notice { text, until });
    }

    /// Does it, or first asks about unsaved edits.
    fn intend(&mut self, intent: Intent) {
        let asks = if matches!(intent, Intent::Quit) {
            self.document.is_unsaved() || self.recording.is_some()
        } else {
            self.document.is_precious()
        };
        if asks {
            self.dialog = Some(Dialog::Unsaved(Some(intent)));
        } else {
            self.carry_out(intent);
        }
    }

    fn carry_out(&mut self, intent: Intent) {
        match intent {
            Intent::Open(scenario) => self.open_scenario(*scenario),
            Intent::Level(level) => self.problem = self.open_level(level).err(),
            Intent::CopyCommand => self.copy_command(),
            Intent::Quit => self.closed = true,
        }
    }

    /// Saves where it was last saved, or asks where. Then it goes on with `next`.
    fn save(&mut self, next: Option<Intent>) {
        match self.document.file.clone() {
            Some(path) => self.problem = self.save_to(&path, &mut { next }).err(),
            None => self.dialog = Some(Dialog::save_as(self, next)),
        }
    }

    fn save_to(&mut self, path: &Path, next: &mut Option<Intent>) -> Result<()> {
        self.document.save(path)?;
        self.tell(format!("Saved {}", path.display()));
        next.take().into_iter().for_each(|intent| self.carry_out(intent));
        Ok(())
    }

    fn copy_command(&mut self) {
        let verb = if self.mode == Mode::Compare { "compare" } else { "play" };
        let shown = &self.document.scenario().video;
        let mut flags = Compared::of(shown).flags();
        if self.mode == Mode::Compare && shown.align != Presentation::default().align {
            flags.extend(["--align".to_owned(), shown.align.to_string()]);
        }
        let flags = shlex::try_join(flags.iter().map(String::as_str)).unwrap_or_default();
        match self.document.scenario().command(verb) {
            Some(command) => {
                let command = format!("{command} {flags}").trim_end().to_owned();
                self.tell(format!("Copied: {command}"));
                self.context.copy_text(command);
            }
            None => {
                self.tell("Flags cannot say all of this. Save it, and the command will name the file.");
                self.dialog = Some(Dialog::save_as(self, Some(Intent::CopyCommand)));
            }
        }
    }
}
