//! A game: a run whose rounds the player chooses, under a referee and a judge.

use super::likeness::Arrangement;
use super::{NearMiss, Picture, Referee};
use crate::engine::{Checkpoint, Moment, Run, Setup, Verdict};
use crate::model::{Colour, Goal};
use crate::scenario::Scenario;
use crate::schedulers::{Round, Step};
use crate::{Error, Result};

/// A take-over shows what each robot would do, and writes down every round before it. These keep both quick.
const MOST_ROBOTS: usize = 1000;
const MOST_ROBOT_ROUNDS: u64 = 1_000_000;

/// How a game ended.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Ending {
    Won(Proof),
    Gathered,
    /// Robots came so close that the tolerance may decide, so nothing more can be proved.
    Marginal,
}

/// A fair, legal and endless schedule under which the engine found that the robots never gather.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Proof {
    /// Stuck or livelock.
    pub(crate) verdict: Verdict,
    pub(crate) script: Vec<Round>,
    pub(crate) loop_from: usize,
}

/// All that undoing a move brings back.
pub(super) struct GameState {
    checkpoint: Checkpoint,
    pub(super) arrangement: Arrangement,
    pub(super) referee: Referee,
    /// The colour that each robot that has only looked will show.
    pub(super) pending: Vec<Option<Colour>>,
    ending: Option<Ending>,
    near_miss: Option<NearMiss>,
}

pub(crate) struct Game {
    /// Without its script.
    scenario: Scenario,
    pub(super) run: Run,
    pub(super) moment: Moment,
    /// Every round since the start, those before the take-over included.
    pub(super) rounds: Vec<Round>,
    /// How many rounds came before the take-over.
    pub(super) opening: usize,
    /// At the take-over, and after each move.
    pub(super) positions: Vec<GameState>,
    epochs_before: u64,
}

impl Game {
    /// Takes over from the scheduler or the script of `setup`, which is `scenario` resolved, after `rounds`.
    pub(crate) fn take_over(scenario: &Scenario, setup: &Setup, rounds: u64) -> Result<Self> {
        if setup.goal != Goal::Gather || setup.algorithm.criteria().is_some() {
            let error = Error::new("the game is about keeping robots from gathering, and this run has another goal");
            return Err(error.fix("take over a run whose goal is just `gather`"));
        }
        if setup.model.random {
            let error = Error::new("this rule tosses a coin, so a loop that you play would prove nothing");
            return Err(error.fix("take over a rule without chance"));
        }
        if setup.robots.len() > MOST_ROBOTS {
            return Err(Error::new("you can schedule at most 1,000 robots by hand").fix("use fewer"));
        }
        if rounds.saturating_mul(setup.robots.len() as u64 + 20) > MOST_ROBOT_ROUNDS {
            return Err(Error::new("too much has happened to write it all down").fix("take over earlier in the run"));
        }
        let (mut theirs, mut opening) = (Run::new(setup), Vec::new());
        while theirs.rounds() < rounds && theirs.can_step() {
            let scripted = setup.script.as_ref().and_then(|script| script.after(theirs.rounds()));
            theirs.step()?;
            opening.push(scripted.map_or_else(|| theirs.last_round(), |round| Round::clone(round)));
        }
        Self::after(scenario, setup, opening)
    }

    /// Takes over after `opening`, whoever chose those rounds.
    pub(crate) fn after(scenario: &Scenario, setup: &Setup, opening: Vec<Round>) -> Result<Self> {
        let setup = Setup { script: None, max_rounds: u64::MAX, ..setup.clone() };
        let (mut run, mut pending) = (Run::new(&setup), vec![None; setup.robots.len()]);
        opening.iter().try_for_each(|round| advance(&mut run, &mut pending, round))?;
        let referee = Referee::after(&setup, &opening);
        let mut game = Self {
            scenario: Scenario { script: Vec::new(), loop_from: None, max_rounds: None, ..scenario.clone() },
            moment: run.moment(),
            epochs_before: run.counters().epochs,
            run,
            opening: opening.len(),
            rounds: opening,
            positions: Vec::new(),
        };
        game.record(referee, pending);
        Ok(game)
    }

    /// Plays `round`. If the scheduler or the model forbids it, nothing changes.
    pub(crate) fn play(&mut self, round: &Round) -> Result<()> {
        if self.ending().is_some() {
            return Err(Error::new("The game is over. Undo a move to play on."));
        }
        let (mut referee, mut pending) = (self.referee().clone(), self.position().pending.clone());
        referee.admit(round)?;
        advance(&mut self.run, &mut pending, round)?;
        self.rounds.push(round.clone());
        self.moment = self.run.moment();
        self.record(referee, pending);
        Ok(())
    }

    fn record(&mut self, referee: Referee, pending: Vec<Option<Colour>>) {
        let (checkpoint, arrangement) = (self.run.checkpoint(), Arrangement::of(&self.moment));
        self.positions.push(GameState { checkpoint, arrangement, referee, pending, ending: None, near_miss: None });
        let (judged, moves) = (self.judge(), self.moves());
        let position = &mut self.positions[moves];
        (position.ending, position.near_miss) = judged;
    }

    /// Takes moves back until only this many are left.
    pub(crate) fn undo_to(&mut self, moves: usize) {
        self.positions.truncate(moves + 1);
        self.rounds.truncate(self.opening + moves);
        self.run.restore(&self.positions[self.positions.len() - 1].checkpoint);
        self.moment = self.run.moment();
    }

    pub(super) fn position(&self) -> &GameState {
        &self.positions[self.moves()]
    }

    /// How many rounds the player has chosen.
    pub(crate) fn moves(&self) -> usize {
        self.rounds.len() - self.opening
    }

    /// The epochs for which the player has kept the robots apart. Starving a robot earns none.
    pub(crate) fn epochs(&self) -> u64 {
        self.moment.counters.epochs - self.epochs_before
    }

    pub(crate) fn rounds(&self) -> &[Round] {
        &self.rounds
    }

    /// Those that the player has chosen.
    pub(crate) fn own_rounds(&self) -> &[Round] {
        &self.rounds[self.opening..]
    }

    pub(crate) fn run(&self) -> &Run {
        &self.run
    }

    /// Without a script or a round limit.
    pub(crate) fn setup(&self) -> &Setup {
        self.run.setup()
    }

    pub(crate) fn moment(&self) -> &Moment {
        &self.moment
    }

    pub(crate) fn referee(&self) -> &Referee {
        &self.position().referee
    }

    pub(crate) fn ending(&self) -> Option<&Ending> {
        self.position().ending.as_ref()
    }

    pub(crate) fn proof(&self) -> Option<&Proof> {
        if let Some(Ending::Won(proof)) = self.ending() { Some(proof) } else { None }
    }

    /// After which move the arrangement stood that a win has brought back. For stuck robots that may be the last.
    pub(crate) fn repeat_from(&self) -> Option<usize> {
        self.proof().map(|proof| proof.loop_from - self.opening)
    }

    /// The robots after this many moves.
    pub(crate) fn picture(&self, moves: usize) -> Picture {
        self.positions[moves].arrangement.picture()
    }

    pub(crate) fn near_miss(&self) -> Option<&NearMiss> {
        self.position().near_miss.as_ref()
    }

    /// What was played, as a scripted scenario. That of a win loops.
    pub(crate) fn scenario(&self) -> Scenario {
        let (script, loop_from) =
            self.proof().map_or((&self.rounds, None), |proof| (&proof.script, Some(proof.loop_from)));
        Scenario { script: script.clone(), loop_from, ..self.scenario.clone() }
    }
}

/// Plays `round`, and notes the colours that its Looks decide.
fn advance(run: &mut Run, pending: &mut [Option<Colour>], round: &Round) -> Result<()> {
    for &robot in round.active.iter().filter(|_| round.step == Step::Look) {
        pending[robot] = run.look(robot, Some(round), |_, decision, _| decision.colour)?;
    }
    run.play(round)
}
