//! The round that the player is putting together: who wakes, with which choice, and where each is stopped.

use std::collections::BTreeMap;

use super::Game;
use crate::geometry::Point;
use crate::geometry::tolerance::EPSILON;
use crate::model::{Colour, Movement, Synchrony, View};
use crate::schedulers::{CycleState, Round, Step};

/// What a robot would do if it took its next step. Points and lengths are the scenario's.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Prospect {
    pub(crate) branch: &'static str,
    pub(crate) colour: Colour,
    /// Where its move begins and where it aims.
    pub(crate) way: [Point; 2],
    pub(crate) length: f64,
    /// How far along the way it is already.
    pub(crate) covered: f64,
    /// The answers to its free ties and arbitrary views that lead to this.
    choices: Vec<usize>,
}

impl Prospect {
    pub(crate) fn at(&self, distance: f64) -> Point {
        if self.length > 0.0 { self.way[0].lerp(self.way[1], distance / self.length) } else { self.way[0] }
    }
}

/// A robot that is to act.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Pick {
    /// One for each different outcome of the adversary's free choices, the chosen one first.
    prospects: Vec<Prospect>,
    /// The distance from the start of its way at which it is held, if it does not arrive.
    stop: Option<f64>,
}

impl Pick {
    pub(crate) fn prospect(&self) -> &Prospect {
        &self.prospects[0]
    }

    pub(crate) fn has_choice(&self) -> bool {
        self.prospects.len() > 1
    }

    pub(crate) fn stop(&self) -> Option<f64> {
        self.stop
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Draft {
    picks: BTreeMap<usize, Pick>,
    /// The step that all of them take.
    step: Step,
}

impl Game {
    /// The step that `robot` takes next. A move can also be taken in parts.
    pub(crate) fn next_step(&self, robot: usize) -> Step {
        match (self.moment.robots[robot].cycle_state, self.referee().class()) {
            (CycleState::Idle, Synchrony::AsyncLcAtomic) => Step::LookCompute,
            (CycleState::Idle, class) if class.is_async() => Step::Look,
            (CycleState::Idle, _) => Step::Cycle,
            (CycleState::Looked, Synchrony::AsyncCmAtomic) => Step::ComputeMove,
            (CycleState::Looked, _) => Step::Compute,
            (CycleState::Moving, _) => Step::End,
        }
    }

    /// What `robot` would do, or is in the middle of, given these answers to its free choices.
    pub(crate) fn prospect(&self, robot: usize, choices: &[usize]) -> Option<Prospect> {
        let (state, coordinates) = (self.moment.robots[robot], self.moment.coordinates);
        let (branch, colour, [from, to]) = if let Some(branch) = state.branch {
            let pending = self.position().pending[robot].filter(|_| state.cycle_state == CycleState::Looked);
            (branch, pending, state.way.unwrap_or([state.at; 2]))
        } else {
            let orders = Round { choices: [(robot, choices.to_vec())].into(), ..Round::default() };
            let (decision, to) = self.run.look(robot, Some(&orders), |_, decision, to| (decision, to)).ok()?;
            (
                decision.branch,
                decision.colour,
                [state.at, if decision.destination == Point::ORIGIN { state.at } else { to }],
            )
        };
        Some(Prospect {
            branch,
            colour: colour.unwrap_or(state.light),
            way: [from, to].map(|point| coordinates.to_scenario(point)),
            length: coordinates.scenario_length(from.distance(to)),
            covered: coordinates.scenario_length(from.distance(state.at)),
            choices: choices.to_vec(),
        })
    }

    /// The different things that `robot` could do. It tries the first few options of its first few choices.
    fn prospects(&self, robot: usize, first: &[usize]) -> Vec<Prospect> {
        let has_many_choices = self.setup().model.view == View::Arbitrary && self.moment.robots.len() <= 16;
        let few = if has_many_choices { 0..64 } else { 0..4 };
        let answers = few.map(|n: usize| {
            [n % 4, n / 4 % 4, n / 16][..(n > 0) as usize + (n > 3) as usize + (n > 15) as usize].to_vec()
        });
        let mut found: Vec<Prospect> = Vec::new();
        for new in std::iter::once(first.to_vec()).chain(answers).filter_map(|choices| self.prospect(robot, &choices)) {
            if !found.iter().any(|old| (old.way, old.colour) == (new.way, new.colour)) {
                found.push(new);
            }
        }
        found
    }
}

impl Draft {
    /// What the player starts a move from: the robots that the scheduler leaves no choice about.
    pub(crate) fn new(game: &Game) -> Self {
        let forced: Vec<usize> = match game.referee().class() {
            _ if game.ending().is_some() => Vec::new(),
            Synchrony::Fsync => (0..game.moment.robots.len()).collect(),
            _ => game.referee().next_in_order().into_iter().collect(),
        };
        Self::of(game, &Round::new(Step::Cycle, forced))
    }

    /// The draft that gives `round`, as for a hint.
    pub(crate) fn of(game: &Game, round: &Round) -> Self {
        let pick = |&robot: &usize| {
            let prospects = game.prospects(robot, round.choices.get(&robot).map_or(&[], Vec::as_slice));
            let Prospect { length, covered, .. } = *prospects.first()?;
            let stop =
                round.travel.get(&robot).copied().or_else(|| round.fraction.get(&robot).map(|share| share * length));
            let halfway = (round.step == Step::Advance).then(|| covered.midpoint(length));
            Some((robot, Pick { prospects, stop: stop.or(halfway) }))
        };
        Self { picks: round.active.iter().filter_map(pick).collect(), step: round.step }
    }

    pub(crate) fn picks(&self) -> &BTreeMap<usize, Pick> {
        &self.picks
    }

    pub(crate) fn step(&self) -> Step {
        self.step
    }

    /// Wakes `robot`, or lets it sleep again. Where only one may act, it takes the other's place.
    pub(crate) fn toggle(&mut self, game: &Game, robot: usize) -> Result<(), String> {
        let (class, step) = (game.referee().class(), game.next_step(robot));
        if class == Synchrony::Fsync {
            return Err(game.referee().rules());
        }
        if self.picks.remove(&robot).is_some() {
            return Ok(());
        }
        if let Some(objection) = game.referee().clone().objection(robot).filter(|_| step.looks()) {
            return Err(objection);
        }
        if step != self.step || !matches!(step, Step::Cycle | Step::LookCompute) || class.is_one_by_one() {
            self.picks.clear();
        }
        let new = Self::of(game, &Round::new(step, [robot]));
        if new.picks.is_empty() {
            return Err(format!("The algorithm fails on what robot {robot} sees."));
        }
        self.step = step;
        self.picks.extend(new.picks);
        Ok(())
    }

    /// Takes the next outcome of a free tie or an arbitrary view.
    pub(crate) fn choose_otherwise(&mut self, robot: usize) {
        if let Some(pick) = self.picks.get_mut(&robot) {
            pick.prospects.rotate_left(1);
            pick.stop = None;
        }
    }

    /// Under ASYNC, lets the move go only part of the way and stay under way, or lets it end.
    pub(crate) fn set_partway(&mut self, partway: bool) {
        self.step = if partway { Step::Advance } else { Step::End };
        for pick in self.picks.values_mut() {
            pick.stop = partway.then(|| pick.prospect().covered.midpoint(pick.prospect().length));
        }
    }

    /// The least distance at which `robot` may be held in this step, if it may be held short at all.
    pub(crate) fn earliest_stop(&self, game: &Game, robot: usize) -> Option<f64> {
        let (prospect, model) = (self.picks.get(&robot)?.prospect(), game.setup().model);
        let earliest = match self.step {
            Step::Advance => prospect.covered,
            Step::Cycle | Step::End | Step::ComputeMove if model.movement == Movement::NonRigid => {
                prospect.covered.max(model.delta)
            }
            _ => return None,
        };
        (earliest < prospect.length * (1.0 - EPSILON)).then_some(earliest)
    }

    /// Holds `robot` as near to `distance` along its way as the model allows. Within `snap` of a landmark it is
    /// held exactly there, since a loop needs exact stops: δ and its multiples, the middle, or another robot.
    pub(crate) fn hold(&mut self, game: &Game, robot: usize, distance: f64, snap: f64) {
        let (Some(earliest), Some(pick)) = (self.earliest_stop(game, robot), self.picks.get_mut(&robot)) else {
            return;
        };
        let (&Prospect { way: [from, to], length, .. }, delta) = (pick.prospect(), game.setup().model.delta);
        let distance = distance.clamp(earliest, length);
        let places = game.moment.robots.iter().map(|other| game.moment.coordinates.to_scenario(other.at));
        let passed =
            places.filter(|at| at.distance_to_segment(from, to) <= EPSILON * length).map(|at| at.distance(from));
        let landmarks = [length, earliest, length / 2.0].into_iter().chain(passed);
        let multiple = (delta > 3.0 * snap).then(|| (distance / delta).round() * delta);
        let near = |landmark: &f64| (earliest..=length).contains(landmark) && (landmark - distance).abs() <= snap;
        let nearest =
            landmarks.chain(multiple).filter(near).min_by(|a, b| (a - distance).abs().total_cmp(&(b - distance).abs()));
        pick.stop = Some(nearest.unwrap_or(distance)).filter(|&stop| stop < length || self.step == Step::Advance);
    }

    pub(crate) fn round(&self) -> Round {
        let mut round = Round::new(self.step, self.picks.keys().copied());
        for (&robot, pick) in &self.picks {
            let Prospect { length, choices, .. } = pick.prospect();
            match pick.stop {
                // No δ binds a move under way, so as a share it can repeat at any scale.
                Some(stop) if self.step == Step::Advance => round.fraction.insert(robot, (stop / length).min(1.0)),
                Some(stop) => round.travel.insert(robot, stop),
                None => None,
            };
            if !choices.is_empty() && self.step.looks() {
                round.choices.insert(robot, choices.clone());
            }
        }
        round
    }
}
