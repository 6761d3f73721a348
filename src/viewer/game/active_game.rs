//! One game in the window: the move being drafted, the hint, and the pane that shows it all.

use bevy::prelude::*;

use super::scores::{after_hints, stored_progress};
use super::victory::Victory;
use super::win::victory;
use crate::Result;
use crate::engine::{Playback, Setup};
use crate::game::{Advice, Draft, Game, Level, Progress, Score};
use crate::schedulers::{Round, ScriptedRounds, Step};
use crate::stage::Pane;
use crate::viewer::job::Job;
use crate::viewer::lookahead;

/// Rounds a second, for the player's moves and for a loop that plays on.
const PACE: f64 = 1.5;

/// It exists just while the mode is `Play`.
#[derive(Resource)]
pub(crate) struct ActiveGame {
    pub(super) game: Game,
    pub(super) level: Option<&'static Level>,
    pub(super) progress: Option<Progress>,
    pub(super) draft: Draft,
    /// Why the last click or move was refused.
    pub(super) refusal: Option<String>,
    pub(super) search: Option<Job<Advice>>,
    /// The last hint, while the player follows it, and whether its next move is in the draft.
    pub(super) advice: Option<Advice>,
    pub(super) advised: bool,
    pub(super) used_hints: bool,
    /// The robot whose stop is being dragged, and the one that the list points at.
    pub(super) grip: Option<usize>,
    pub(super) pointed: Option<usize>,
    /// The robot whose snapshot is shown: the last that was pointed at or woken.
    pub(super) observer: usize,
    pub(super) victory: Option<Victory>,
    /// Whether the document is behind the game, and whether it holds any of its moves.
    pub(super) changed: bool,
    pub(super) written: bool,
    /// Whether the pane has been given this game's run.
    pub(super) shown: bool,
    /// Whether the playhead has yet to come to rest.
    moving: bool,
}

impl ActiveGame {
    pub(crate) fn new(game: Game, level: Option<&'static Level>) -> Self {
        Self {
            draft: Draft::new(&game),
            game,
            level,
            progress: level.map(|_| stored_progress()),
            refusal: None,
            search: None,
            advice: None,
            advised: false,
            used_hints: false,
            grip: None,
            pointed: None,
            observer: 0,
            victory: None,
            changed: false,
            written: false,
            shown: false,
            moving: true,
        }
    }

    /// Gives the pane what was played, or the loop that won, with the playhead after `rounds`.
    pub(super) fn show(&mut self, pane: &mut Pane, shown: &mut Playback, rounds: usize) {
        let (setup, proof) = (self.game.setup(), self.game.proof());
        let script =
            proof.and_then(|proof| ScriptedRounds::new(&proof.script, Some(proof.loop_from), setup.robots.len()).ok());
        let mut playback = lookahead::playback(&Setup { script, ..setup.clone() });
        if proof.is_none() {
            self.refusal =
                self.game.rounds().iter().try_for_each(|round| playback.play(round)).err().map(|it| it.to_string());
        }
        playback.seek(rounds as f64);
        *shown = playback;
        pane.change_run(shown);
        self.shown = true;
        self.moving = true;
    }

    /// Where the playhead is to be after `seconds` more.
    pub(super) fn animate(&mut self, playback: &Playback, seconds: f64) -> f64 {
        let goal = match self.game.proof() {
            Some(_) => playback.limit().map_or(f64::INFINITY, |limit| limit as f64),
            None => self.game.rounds().len() as f64,
        };
        // A step that moves nobody need not keep the player waiting.
        let is_still = playback.moment().acts.iter().all(|act| act.from == act.to);
        let next = goal.min(playback.playhead() + seconds * PACE * if is_still { 2.5 } else { 1.0 });
        self.moving = next < goal;
        next
    }

    pub(crate) fn is_moving(&self) -> bool {
        self.moving || self.changed
    }

    pub(crate) fn is_searching(&self) -> bool {
        self.search.is_some()
    }

    pub(super) fn toggle(&mut self, robot: usize) {
        if self.game.ending().is_none() {
            self.refusal = self.draft.toggle(&self.game, robot).err();
            self.advised = false;
            self.observer = robot;
        }
    }

    pub(super) fn wake_everyone(&mut self) {
        self.draft = Draft::of(&self.game, &Round::new(Step::Cycle, 0..self.game.moment().robots.len()));
        self.refusal = None;
        self.advised = false;
    }

    /// Plays the drafted round.
    pub(super) fn commit(&mut self, pane: &mut Pane, playback: &mut Playback) {
        if self.game.ending().is_some() {
            return;
        }
        if self.draft.picks().is_empty() {
            return self.refusal = Some("Click a robot first.".to_owned());
        }
        let (round, before) = (self.draft.round(), self.game.rounds().len());
        let follows = self
            .advice
            .as_ref()
            .and_then(Advice::next)
            .is_some_and(|next| Draft::of(&self.game, next).round() == round);
        playback.seek(before as f64);
        if let Err(error) = self.game.play(&round).and_then(|()| playback.play(&round)) {
            return self.refusal = Some(error.to_string());
        }
        self.advice = self.advice.take().filter(|_| follows).and_then(Advice::after_its_move);
        self.begin_move();
        if self.game.proof().is_some() {
            self.show(pane, playback, before);
        }
        if let (Some(score), Some(level), Some(progress)) = (self.score(), self.level, &mut self.progress)
            && score.stars > 0
        {
            progress.record(level, score);
        }
        self.victory = victory(self);
    }

    pub(super) fn undo_to(&mut self, pane: &mut Pane, playback: &mut Playback, moves: usize) {
        self.game.undo_to(moves);
        self.used_hints &= moves > 0;
        self.advice = None;
        self.begin_move();
        self.show(pane, playback, self.game.rounds().len());
    }

    /// Clears away what belonged to the last position.
    fn begin_move(&mut self) {
        self.draft = Draft::new(&self.game);
        self.refusal = None;
        self.search = None;
        self.advised = false;
        self.changed = true;
        self.moving = true;
        self.grip = None;
        self.victory = None;
    }

    pub(super) fn score(&self) -> Option<Score> {
        Some(after_hints(self.level?.score(&self.game), self.used_hints))
    }

    pub(super) fn ask_for_hint(&mut self) {
        if let Some(advice) = self.advice.take() {
            self.take_hint(Ok(advice));
        } else if self.game.ending().is_none() && self.search.is_none() {
            self.search = Some(Job::start(self.game.hint()));
        }
    }

    pub(super) fn take_hint(&mut self, advice: Result<Advice>) {
        self.refusal = advice.as_ref().err().map(ToString::to_string);
        self.advice = advice.ok();
        self.advised = true;
        if let Some(round) = self.advice.as_ref().and_then(Advice::next) {
            self.draft = Draft::of(&self.game, round);
            self.used_hints = true;
        }
    }
}
