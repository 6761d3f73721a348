//! Decides whether the player has won.
//!
//! A repeat of the arrangement is only a candidate. It is turned into a looping script, which the referee must
//! allow lap after lap, and which the engine, playing it from the start, must find stuck or in a livelock.

use std::collections::BTreeMap;

use super::likeness::Roles;
use super::state::Proof;
use super::{Ending, Game};
use crate::engine::{RobotState, Run, Setup, Verdict};
use crate::schedulers::{CycleState, Round, ScriptedRounds};

/// The most repeats that the engine is asked about after one move.
const MOST_TRIALS: usize = 12;
/// The most laps of a repeat before every robot must be back in its own part.
const MOST_LAPS: usize = 60;
/// The engine is given this many loops to see that they repeat.
const LOOPS_TO_PROVE: usize = 24;
/// Among more robots than this, a deadlock shows only once the player has woken them all.
const MOST_PROBED: usize = 256;

/// Why an arrangement that looks like an earlier one is no win.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum NearMiss {
    /// These robots did not wake in between.
    Unfair(Vec<usize>),
    /// The same moves would not do again: a stop, a length or the scheduler's order forbids it.
    CannotLast,
}

impl Game {
    /// How the game stands after the last move.
    pub(super) fn judge(&self) -> (Option<Ending>, Option<NearMiss>) {
        match self.run.verdict() {
            _ if self.run.is_marginal() => return (Some(Ending::Marginal), None),
            Verdict::Gathered => return (Some(Ending::Gathered), None),
            _ => {}
        }
        if self.is_at_rest()
            && let Some(proof) = self.prove(self.rounds.len(), self.position().referee.epoch())
        {
            return (Some(Ending::Won(proof)), None);
        }
        let (now, mut near_miss, mut trials) = (self.position(), None, 0);
        for (earlier, since) in self.positions.iter().rev().zip((0..=self.rounds.len()).rev()).skip(1) {
            let mut likenesses = earlier.arrangement.likenesses(&now.arrangement);
            if likenesses.is_empty() {
                continue;
            }
            let (stretch, robots) = (&self.rounds[since..], 0..self.moment.robots.len());
            let is_starved = |robot: &usize| now.referee.waited(*robot) >= stretch.len() as u64;
            let starved: Vec<usize> = robots.clone().filter(is_starved).collect();
            if !starved.is_empty() {
                near_miss.get_or_insert(NearMiss::Unfair(starved));
                continue;
            }
            // Round-robin forbids most changes of parts, and the same turns may do again all the same.
            if !likenesses[0].is_sorted() {
                likenesses.push(robots.collect());
            }
            for roles in likenesses.iter().take(MOST_TRIALS - trials) {
                trials += 1;
                match laps(stretch, roles).and_then(|rounds| self.prove(since, rounds)) {
                    Some(proof) => return (Some(Ending::Won(proof)), None),
                    None => near_miss = Some(NearMiss::CannotLast),
                }
            }
        }
        (None, near_miss)
    }

    /// Whether no robot would change anything if woken now.
    fn is_at_rest(&self) -> bool {
        let rests = |(robot, state): (usize, &RobotState)| {
            state.cycle_state == CycleState::Idle
                && self.run.look(robot, Some(&Round::default()), |_, decision, _| !decision.changes(state.light))
                    == Ok(true)
        };
        self.run.verdict() == Verdict::Stuck
            || (self.moment.robots.len() <= MOST_PROBED && self.moment.robots.iter().enumerate().all(rests))
    }

    /// The proof that the first `since` rounds, and then `repeated` for ever, keep the robots apart.
    pub(super) fn prove(&self, since: usize, repeated: Vec<Round>) -> Option<Proof> {
        let mut referee = self.positions[since - self.opening].referee.clone();
        // Every robot looks in each loop, so the third meets the referee as all later ones do.
        (0..3).flat_map(|_| &repeated).try_for_each(|round| referee.admit(round)).ok()?;
        let max_rounds = (since + LOOPS_TO_PROVE * repeated.len()) as u64;
        let script = [&self.rounds[..since], &repeated].concat();
        let looping = ScriptedRounds::new(&script, Some(since), self.moment.robots.len()).ok()?;
        let mut run = Run::new(&Setup { script: Some(looping), max_rounds, ..Setup::clone(self.run.setup()) });
        run.finish().ok()?;
        let proved = matches!(run.verdict(), Verdict::Stuck | Verdict::Livelock) && !run.is_marginal();
        proved.then(|| Proof { verdict: run.verdict(), script, loop_from: since })
    }
}

/// `stretch`, then the same for the roles, and for theirs, until every robot has its own part again.
fn laps(stretch: &[Round], roles: &Roles) -> Option<Vec<Round>> {
    let (mut rounds, mut parts): (Vec<Round>, Roles) = (Vec::new(), (0..roles.len()).collect());
    for _ in 0..MOST_LAPS {
        rounds.extend(stretch.iter().map(|round| renumbered(round, &parts)));
        parts.iter_mut().for_each(|robot| *robot = roles[*robot]);
        if parts.is_sorted() {
            return Some(rounds);
        }
    }
    None
}

/// `round` with each robot replaced by the one that has its part.
pub(super) fn renumbered(round: &Round, parts: &Roles) -> Round {
    fn keys<T: Clone>(map: &BTreeMap<usize, T>, parts: &Roles) -> BTreeMap<usize, T> {
        map.iter().map(|(&robot, value)| (parts[robot], value.clone())).collect()
    }
    Round {
        travel: keys(&round.travel, parts),
        fraction: keys(&round.fraction, parts),
        choices: keys(&round.choices, parts),
        ..Round::new(round.step, round.active.iter().map(|&robot| parts[robot]))
    }
}
