//! Hints: the verifier searches from the present position, and the game's own judge checks what it finds.

use std::collections::VecDeque;
use std::sync::Arc;
use std::time::Duration;

use super::judge::renumbered;
use super::{Game, Referee};
use crate::Result;
use crate::engine::{Catalogue, Run, Setup};
use crate::model::Synchrony;
use crate::scenario::Scenario;
use crate::schedulers::{Round, Stop};
use crate::verify::{self, Sliced, VerifierOptions, VerifierVerdict, WorkStatus, pause};

/// The longest search, for each order of the robots.
const MAX_TIME: Duration = Duration::from_secs(6);
/// A loop of the verifier's is played this often before it is given up.
const MOST_LAPS: usize = 4;

/// A copy of the position, so that the game can go on while it is searched.
struct Question {
    setup: Setup,
    played: Vec<Round>,
    referee: Referee,
}

/// What the search found.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Advice {
    /// These moves win.
    Win(VecDeque<Round>),
    /// It knows no win. If it searched everything there is none; the move, if any, only delays.
    Delay { searched_all: bool, next: Option<Round> },
}

/// The search for a hint, as a [`Work`](crate::Work).
pub(crate) type HintSearch = Sliced<Advice>;

impl Game {
    /// Starts looking for a win from the present position.
    pub(crate) fn hint(&self) -> HintSearch {
        let question =
            Question { setup: self.setup().clone(), played: self.rounds.clone(), referee: self.referee().clone() };
        Sliced::new(|status| question.answer(status))
    }
}

impl Question {
    async fn answer(self, status: Arc<WorkStatus>) -> Result<Advice> {
        let options = VerifierOptions { max_time: MAX_TIME, ..VerifierOptions::default() };
        let mut searched_all = true;
        let (orders, are_all) = self.referee.orders();
        for order in orders {
            // The verifier's round-robin goes by number, so the robots are renumbered in the player's order.
            let mut places = vec![0; order.len()];
            order.iter().enumerate().for_each(|(place, &robot)| places[robot] = place);
            let setup =
                Setup { robots: order.iter().map(|&robot| self.setup.robots[robot]).collect(), ..self.setup.clone() };
            let played: Vec<Round> = self.played.iter().map(|round| renumbered(round, &places)).collect();
            let hint = verify::hint(&setup, &played, &options, Arc::clone(&status)).await?;
            let rounds: Vec<Round> = hint.rounds.iter().map(|round| renumbered(round, &order)).collect();
            if let Some(moves) = self.until_won(&rounds, hint.loop_from).await {
                return Ok(Advice::Win(moves));
            }
            searched_all &= hint.verdict == VerifierVerdict::Holds;
        }
        Ok(Advice::Delay { searched_all: searched_all && are_all, next: self.hostile_move().await })
    }

    /// As many of the rounds as the judge needs to see a win.
    async fn until_won(&self, rounds: &[Round], loop_from: Option<usize>) -> Option<VecDeque<Round>> {
        if rounds.is_empty() {
            return None;
        }
        let mut game = Game::after(&Scenario::default(), &self.setup, self.played.clone()).ok()?;
        let repeated = &rounds[loop_from.unwrap_or(rounds.len())..];
        for round in rounds.iter().chain(repeated.iter().cycle().take(MOST_LAPS * repeated.len())) {
            pause().await;
            game.play(round).ok()?;
            if game.proof().is_some() {
                return Some(game.own_rounds().iter().cloned().collect());
            }
        }
        None
    }

    /// What the most hostile built-in scheduler of the class would play, with every stop at δ.
    async fn hostile_move(&self) -> Option<Round> {
        let name = match self.referee.class() {
            Synchrony::Ssync => "hostile",
            Synchrony::Cent => "cent",
            _ => return None,
        };
        let mut run = Run::new(&Setup {
            scheduler: Catalogue::default().scheduler(name).ok()?,
            stop: Stop::Delta,
            ..self.setup.clone()
        });
        for round in &self.played {
            run.play(round).ok()?;
            pause().await;
        }
        run.step().ok()?;
        Some(run.last_round()).filter(|round| self.referee.clone().admit(round).is_ok())
    }
}

impl Advice {
    pub(crate) fn next(&self) -> Option<&Round> {
        match self {
            Self::Win(moves) => moves.front(),
            Self::Delay { next, .. } => next.as_ref(),
        }
    }

    /// What is left of it once its next move is played.
    pub(crate) fn after_its_move(self) -> Option<Self> {
        let Self::Win(mut moves) = self else { return None };
        moves.pop_front();
        (!moves.is_empty()).then_some(Self::Win(moves))
    }

    pub(crate) fn words(&self) -> String {
        match self {
            Self::Win(moves) if moves.len() == 1 => {
                "The verifier finds that this move wins. It is ready to play.".to_owned()
            }
            Self::Win(moves) => {
                format!("The verifier finds a win in {} moves from here. The first is ready to play.", moves.len())
            }
            Self::Delay { searched_all, next } => {
                let found = match searched_all {
                    true => "The verifier finds no win from here: every fair schedule that it tries gathers.",
                    false => "The verifier found no win from here, but could not search everything.",
                };
                let way = if next.is_some() {
                    "Undo, or play the delaying move that is ready."
                } else {
                    "Try undoing a move."
                };
                format!("{found} {way}")
            }
        }
    }
}
