//! The game's interface: the player is the scheduler.
//!
//! The [`ActiveGame`] drives the one pane by itself, and keeps the document equal to what was played, so that saving,
//! recording and watching need nothing of their own.

mod active_game;
mod controls;
mod map;
mod panel;
mod pointing;

use std::time::Duration;

use bevy_egui::egui::{Key, Modifiers};

pub(super) use active_game::ActiveGame;
pub(super) use controls::show as controls;
pub(super) use map::Map;
pub(super) use panel::show as panel;
pub(super) use pointing::{paint, pointer};

use super::document::Document;
use super::job::Job;
use super::{Mode, Viewer};
use crate::game::{Game, Level, Progress};
use crate::scenario::Scenario;
use crate::{Error, Result};

/// The player's stars, from the user's data folder.
fn progress() -> Progress {
    let folders = directories::ProjectDirs::from("", "", "gatherlight");
    Progress::open(folders.as_ref().map_or(".".as_ref(), |folders| folders.data_dir()))
}

impl Viewer {
    /// Takes over from the scheduler at the playhead.
    pub(super) fn take_over(&mut self) {
        let (scenario, rounds) = (self.document.scenario(), self.clock.playback().moment().counters.rounds);
        let game = if self.mode == Mode::Compare {
            Err(Error::new("you can take over one run, not several").fix("go to Watch first"))
        } else {
            scenario.resolve(&self.catalogue).and_then(|setup| Game::take_over(scenario, &setup, rounds))
        };
        self.problem = game.and_then(|game| self.sit(game, None)).err();
    }

    pub(super) fn open_level(&mut self, level: &'static Level) -> Result<()> {
        let game = level.begin(&self.catalogue)?;
        self.open_scenario(game.scenario());
        self.sit(game, Some(level))
    }

    fn sit(&mut self, game: Game, level: Option<&'static Level>) -> Result<()> {
        if self.is_loading() {
            self.load_now()?;
        }
        (self.mode, self.layout.presenting) = (Mode::Play, false);
        self.clock.play(false);
        self.clock.steer(|camera| camera.frame());
        self.active_game = Some(ActiveGame::new(game, level, self.clock.pane_mut(), level.map(|_| progress())));
        Ok(())
    }

    /// Moves the game's playhead on. The game ends if the mode or the document was changed from outside.
    pub(super) fn run_game(&mut self, seconds: f64) {
        if self.mode != Mode::Play || self.document.stale {
            if self.active_game.take().is_some() {
                (self.document.stale, self.clock.pane_mut().inset[1]) = (true, 0.0);
                self.mode = if self.mode == Mode::Play { Mode::Watch } else { self.mode };
            }
            return;
        }
        let Some(active_game) = &mut self.active_game else { return };
        if let Some(hint) = Job::finish(&mut active_game.search, Duration::ZERO) {
            active_game.take_hint(hint);
        }
        active_game.animate(self.clock.pane_mut(), seconds);
        if std::mem::take(&mut active_game.changed) {
            let played = Scenario { video: self.document.scenario().video.clone(), ..active_game.game.scenario() };
            if active_game.level.is_some() {
                // A level's moves are not worth a question before the next level opens.
                self.document = Document::new(played);
            } else {
                // One step of the document's undo holds all the moves, so that it brings back the scheduler.
                if active_game.written {
                    self.document.undo();
                }
                active_game.written = played != *self.document.scenario();
                self.document.edit(|scenario| *scenario = played);
            }
            self.document.stale = false;
        }
    }
}

/// Acts on a key during a game. Returns whether it was one of the game's.
pub(super) fn key(viewer: &mut Viewer, key: Key, modifiers: Modifiers) -> bool {
    let Some(active_game) = &mut viewer.active_game else { return false };
    let pane = viewer.clock.pane_mut();
    match (key, modifiers.command) {
        // The game has no redo, and the document's would end it.
        (Key::Y, true) => {}
        (Key::Z, true) if modifiers.shift => {}
        (Key::Enter | Key::Space, false) => active_game.commit(pane),
        (Key::Backspace, false) | (Key::Z, true) => {
            active_game.undo_to(pane, active_game.game.moves().saturating_sub(1))
        }
        (Key::R, false) => active_game.undo_to(pane, 0),
        (Key::H, false) => active_game.ask_for_hint(),
        (key, false) => match key.name().parse() {
            Ok(robot) if robot < active_game.game.moment().robots.len() => active_game.toggle(robot),
            _ => return false,
        },
        _ => return false,
    }
    true
}
