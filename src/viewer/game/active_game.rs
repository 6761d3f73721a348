//! One game in the window: the move being drafted, the hint, and the pane that shows it all.

use serde_json::{Value, json};

use crate::engine::{Playback, Setup};
use crate::game::{Advice, Draft, Game, Level, Progress, Score};
use crate::schedulers::{Round, ScriptedRounds, Step};
use crate::stage::Pane;
use crate::viewer::job::Job;
use crate::{Result, Work};

/// Rounds a second, for the player's moves and for a loop that plays on.
const PACE: f64 = 1.5;
/// A level that was played with hints earns at most this many stars.
const STARS_WITH_HINTS: u8 = 2;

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
    /// Whether the document is behind the game, and whether it holds any of its moves.
    pub(super) changed: bool,
    pub(super) written: bool,
    /// Whether the playhead has yet to come to rest.
    moving: bool,
}

impl ActiveGame {
    pub(super) fn new(game: Game, level: Option<&'static Level>, pane: &mut Pane, progress: Option<Progress>) -> Self {
        let mut active_game = Self {
            draft: Draft::new(&game),
            game,
            level,
            progress,
            refusal: None,
            search: None,
            advice: None,
            advised: false,
            used_hints: false,
            grip: None,
            pointed: None,
            changed: false,
            written: false,
            moving: false,
        };
        active_game.show(pane, active_game.game.rounds().len());
        active_game
    }

    /// Gives the pane what was played, or the loop that won, with the playhead after `rounds`.
    fn show(&mut self, pane: &mut Pane, rounds: usize) {
        let (setup, proof) = (self.game.setup(), self.game.proof());
        let script =
            proof.and_then(|proof| ScriptedRounds::new(&proof.script, Some(proof.loop_from), setup.robots.len()).ok());
        let mut playback = Playback::new(&Setup { script, ..setup.clone() });
        playback.set_endless(true);
        if proof.is_none() {
            self.refusal =
                self.game.rounds().iter().try_for_each(|round| playback.play(round)).err().map(|it| it.to_string());
        }
        playback.seek(rounds as f64);
        pane.replace(playback);
        self.moving = true;
    }

    pub(super) fn animate(&mut self, pane: &mut Pane, seconds: f64) {
        let playback = &mut pane.playback;
        let goal = match self.game.proof() {
            Some(_) => playback.limit().map_or(f64::INFINITY, |limit| limit as f64),
            None => self.game.rounds().len() as f64,
        };
        // A step that moves nobody need not keep the player waiting.
        let is_still = playback.moment().acts.iter().all(|act| act.from == act.to);
        playback.seek(goal.min(playback.playhead() + seconds * PACE * if is_still { 2.5 } else { 1.0 }));
        self.moving = playback.playhead() < goal;
    }

    pub(crate) fn is_moving(&self) -> bool {
        self.moving || self.changed
    }

    pub(crate) fn is_searching(&self) -> bool {
        self.search.is_some()
    }

    pub(super) fn toggle(&mut self, robot: usize) {
        if self.game.ending().is_none() {
            (self.refusal, self.advised) = (self.draft.toggle(&self.game, robot).err(), false);
        }
    }

    pub(super) fn wake_everyone(&mut self) {
        self.draft = Draft::of(&self.game, &Round::new(Step::Cycle, 0..self.game.moment().robots.len()));
        (self.refusal, self.advised) = (None, false);
    }

    /// Plays the drafted round.
    pub(super) fn commit(&mut self, pane: &mut Pane) {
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
        pane.playback.seek(before as f64);
        if let Err(error) = self.game.play(&round).and_then(|()| pane.playback.play(&round)) {
            return self.refusal = Some(error.to_string());
        }
        self.advice = self.advice.take().filter(|_| follows).and_then(Advice::after_its_move);
        self.turn_over();
        if self.game.proof().is_some() {
            self.show(pane, before);
        }
        if let (Some(score), Some(level), Some(progress)) = (self.score(), self.level, &mut self.progress)
            && score.stars > 0
        {
            progress.record(level, score);
        }
    }

    pub(super) fn undo_to(&mut self, pane: &mut Pane, moves: usize) {
        self.game.undo_to(moves);
        self.used_hints &= moves > 0;
        self.advice = None;
        self.turn_over();
        self.show(pane, self.game.rounds().len());
    }

    /// Clears away what belonged to the last position.
    fn turn_over(&mut self) {
        (self.draft, self.refusal, self.search, self.advised) = (Draft::new(&self.game), None, None, false);
        (self.changed, self.moving, self.grip) = (true, true, None);
    }

    pub(super) fn score(&self) -> Option<Score> {
        let score = self.level?.score(&self.game);
        Some(Score { stars: if self.used_hints { score.stars.min(STARS_WITH_HINTS) } else { score.stars }, ..score })
    }

    pub(super) fn ask_for_hint(&mut self) {
        if let Some(advice) = self.advice.take() {
            self.take_hint(Ok(advice));
        } else if self.game.ending().is_none() && self.search.is_none() {
            let hint = self.game.hint();
            self.search = Some(Job::start(move || hint.finish()));
        }
    }

    pub(super) fn take_hint(&mut self, advice: Result<Advice>) {
        self.refusal = advice.as_ref().err().map(ToString::to_string);
        (self.advice, self.advised) = (advice.ok(), true);
        if let Some(round) = self.advice.as_ref().and_then(Advice::next) {
            (self.draft, self.used_hints) = (Draft::of(&self.game, round), true);
        }
    }

    /// What the window publishes of it for tests.
    pub(crate) fn describe(&self) -> Value {
        json!({
            "level": self.level.map(|level| level.name),
            "moves": self.game.moves(),
            "draft": self.draft.round(),
            "won": self.game.proof().is_some(),
            "stars": self.score().map(|score| score.stars),
            "says": super::controls::message(self).0,
        })
    }
}
