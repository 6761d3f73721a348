//! What a scheduler allows. The engine itself checks the stops, and the order of a robot's steps.

use std::sync::Arc;

use crate::engine::Setup;
use crate::model::Synchrony;
use crate::schedulers::{Round, Step, Turn};
use crate::{Error, Result};

#[derive(Clone)]
pub(crate) struct Referee {
    class: Synchrony,
    bound: Option<u32>,
    /// The schedulers' own record of who has looked when, so that a bound means here what it means there.
    turn: Turn,
    /// Under round-robin, the order as far as it is fixed. The adversary chooses it in the first pass.
    order: Vec<usize>,
}

impl Referee {
    /// The referee of the setup's scheduler after `played`. If those rounds break its rules, as a script's
    /// may, it is that of the widest class that they fit.
    pub(super) fn after(setup: &Setup, played: &[Round]) -> Self {
        let follow = |class, bound| {
            let turn = Turn::new(setup.robots.len(), setup.seed, bound);
            let mut referee = Self { class, bound, turn, order: Vec::new() };
            played.iter().try_for_each(|round| referee.admit(round)).is_ok().then_some(referee)
        };
        follow(setup.scheduler.class, setup.bound())
            .or_else(|| follow(Synchrony::Ssync, None))
            .or_else(|| follow(Synchrony::Async, None))
            .expect("ASYNC allows every round that the engine has played")
    }

    pub(crate) fn class(&self) -> Synchrony {
        self.class
    }

    #[cfg(test)]
    pub(super) fn bound(&self) -> Option<u32> {
        self.bound
    }

    /// The rules, in words for the player.
    pub(crate) fn rules(&self) -> String {
        let class = match self.class {
            Synchrony::Fsync => "FSYNC: every robot wakes in every round.",
            Synchrony::Ssync => "SSYNC: wake any robots. They all look, then all move.",
            Synchrony::Cent => "CENT: wake one robot in each round.",
            Synchrony::RoundRobin => "Round-robin: one robot in each round. Your first pass fixes the order for ever.",
            Synchrony::Async => "ASYNC: you step each robot's Look, Compute and Move, in any order.",
            Synchrony::AsyncLcAtomic => "LC-atomic ASYNC: Look and Compute are one step; the Move may come later.",
            Synchrony::AsyncMoveAtomic => "Move-atomic ASYNC: single steps, but no robot is seen in mid-move.",
            Synchrony::AsyncCmAtomic => {
                "CM-atomic ASYNC: a Look is one step; Compute and Move, together, may come later."
            }
            Synchrony::Permutation => {
                "Permutation: one robot in each round, and each once in every pass, in any order."
            }
            Synchrony::Rsynch => {
                "RSYNCH: wake all robots for as long as you like; after that, never one twice in a row."
            }
        };
        let bound = self.bound.map(|k| format!(" {k}-bounded: no robot gets more than {k} turns while another waits."));
        format!("{class}{}", bound.unwrap_or_default())
    }

    /// The robot whose turn it is, once round-robin's order is fixed.
    pub(crate) fn next_in_order(&self) -> Option<usize> {
        let robots = self.turn.robots();
        (self.order.len() == robots).then(|| self.order[self.turn.round as usize % robots])
    }

    /// Orders that round-robin may still come to, and whether they are all. Other classes have just one.
    pub(super) fn orders(&self) -> (Vec<Vec<usize>>, bool) {
        let rest: Vec<usize> = (0..self.turn.robots()).filter(|robot| !self.order.contains(robot)).collect();
        let is_open = self.class == Synchrony::RoundRobin && rest.len() > 1;
        let reversed = is_open.then(|| self.order.iter().chain(rest.iter().rev()).copied().collect());
        ([[&self.order[..], &rest].concat()].into_iter().chain(reversed).collect(), !is_open || rest.len() == 2)
    }

    /// Why `robot` may not begin a cycle now, if it may not.
    pub(crate) fn objection(&mut self, robot: usize) -> Option<String> {
        // The referee's turn is still at the last round.
        self.turn.round += 1;
        let is_too_soon = !self.turn.class_allows(self.class, robot);
        self.turn.round -= 1;
        if is_too_soon {
            return Some(format!("Robot {robot} has had its turn, and must wait for others."));
        }
        match (self.next_in_order(), self.bound) {
            (Some(next), _) if next != robot => Some(format!("The order is fixed, and it is robot {next}'s turn.")),
            (None, _) if self.order.contains(&robot) => Some(format!("Robot {robot} has had its turn in this pass.")),
            (_, Some(bound)) if !self.turn.bound_allows(robot) => {
                let waiting = self.turn.longest_waiting();
                Some(format!("Robot {robot} has had {bound} turns while robot {waiting} waited."))
            }
            _ => None,
        }
    }

    /// Records `round`, or says why the scheduler could not have chosen it.
    pub(super) fn admit(&mut self, round: &Round) -> Result<()> {
        round.check(self.turn.robots())?;
        let fits = match (self.class, round.step) {
            (Synchrony::Fsync, Step::Cycle) => round.active.len() == self.turn.robots(),
            (class, Step::Cycle) if class.is_one_by_one() => round.active.len() == 1,
            (class, step) => step.fits(class),
        };
        if !fits {
            return Err(Error::new(self.rules()));
        }
        if let Some(objection) =
            round.active.iter().filter(|_| round.step.looks()).find_map(|&robot| self.objection(robot))
        {
            return Err(Error::new(objection));
        }
        if self.class == Synchrony::RoundRobin && self.next_in_order().is_none() {
            self.order.push(round.active[0]);
        }
        self.turn.begin();
        self.turn.follow(Arc::new(round.clone()));
        self.turn.close();
        Ok(())
    }

    /// The rounds since `robot` last looked.
    pub(crate) fn waited(&self, robot: usize) -> u64 {
        self.turn.waited(robot)
    }

    /// A wait of this many rounds is too long: about three turns of everyone else.
    pub(crate) fn patience(&self) -> u64 {
        let robots = self.turn.robots() as u64;
        match self.class {
            Synchrony::Fsync | Synchrony::Ssync => 4,
            class if class.is_one_by_one() => 3 * robots,
            _ => 8 * robots,
        }
    }

    /// Rounds that give every robot one whole cycle, as any scheduler of the class allows when all are idle.
    pub(super) fn epoch(&self) -> Vec<Round> {
        let mut robots: Vec<usize> = (0..self.turn.robots()).collect();
        if self.class == Synchrony::Fsync {
            return vec![Round::new(Step::Cycle, robots)];
        }
        robots.sort_by_key(|&robot| self.turn.looked(robot));
        robots.into_iter().map(|robot| Round::new(Step::Cycle, [robot])).collect()
    }
}
