//! The Look: each active robot decides, and its destination is snapped.

use super::Setup;
use super::columns::Columns;
use super::cycle::{Cycle, Latest};
use super::snapshots::{Looker, Snapshots};
use super::swarm::{Rules, Swarm};
use crate::geometry::Point;
use crate::geometry::tolerance::{FLATTEN, REPEAT, SNAP};
use crate::model::{Choices, Decision, Movement, Position, SiteId};
use crate::schedulers::{CycleState, Forecast, Step, Stop, Turn};
use crate::{Error, ErrorKind, Result};

/// Tells a scheduler that looks ahead what each robot would do.
pub(super) fn forecast(rules: &Rules, swarm: &Swarm, turn: &mut Turn, robots: &Columns) {
    let snapshots = Snapshots::new(rules, swarm.scales, turn.round, None, || robots.everyone());
    turn.forecasts.clear();
    turn.forecasts.extend((0..rules.robots.len()).map(|robot| {
        let who = snapshots.looker_in(robots, robot);
        // A rule that fails will do so again when the robot really looks.
        // The adversary cannot foresee a coin, so it tosses one of its own.
        let choices = snapshots.choices(robot).with_coin(!snapshots.seed(robot));
        let decision = snapshots.decide(&swarm.survey, &swarm.marginal, &who, &choices);
        let (decision, colour) = (decision.unwrap_or(Decision::stay("")), who.observer.colour);
        Forecast {
            from: who.at,
            to: who.at + who.observer.offset(decision.destination),
            colour,
            changes: decision.changes(colour),
        }
    }));
}

#[cold]
fn out_of_turn(cycle_state: CycleState, step: Step) -> Error {
    let (state, next) = match cycle_state {
        CycleState::Idle => ("is idle", "`look`"),
        CycleState::Looked => ("has looked but not computed", "`compute`"),
        CycleState::Moving => ("has a move to finish", "`advance` or `end`"),
    };
    Error::new(format!("the robot {state}, so it cannot take a `{step}` step"))
        .of_kind(ErrorKind::IllegalRound)
        .fix(format!("its next step is {next}"))
}

impl Swarm {
    /// The active robots take their snapshots, which fixes each one's colour and destination.
    /// Returns whether any may have something to show.
    #[inline]
    pub(super) fn look(&mut self, rules: &Rules, turn: &Turn, robots: &Columns) -> Result<bool> {
        self.cycles.clear();
        self.answers.clear();
        if !turn.step.looks() {
            return self.resume_all(turn, robots).map(|()| true);
        }
        let snapshots = Snapshots::new(rules, self.scales, turn.round, turn.orders.as_deref(), || robots.everyone());
        self.counters.activations += turn.active.len() as u64;
        let mut waiting = turn.active.as_slice();
        if self.begin_side_by_side(&snapshots, turn, robots)? {
            waiting = &[];
        }
        loop {
            if snapshots.is_plain() {
                waiting =
                    snapshots.begin_plainly(&self.survey, &self.marginal, waiting, turn, robots, &mut self.cycles);
            }
            let Some(&robot) = waiting.split_off_first() else { break };
            self.decide(&snapshots, turn, robots, robot).map_err(|error| turn.blame(robot, error))?;
        }
        Ok(self.aim_all(&rules.setup, turn.orders.is_some()))
    }

    /// Under ASYNC, the active robots take up their half-done cycles.
    fn resume_all(&mut self, turn: &Turn, robots: &Columns) -> Result<()> {
        for &robot in &turn.active {
            match (turn.cycle_states[robot], turn.step) {
                // A script cannot know whether a robot had anywhere to go.
                (CycleState::Idle, Step::Advance | Step::End) if turn.looked(robot) > 0 => {}
                (CycleState::Looked, Step::Compute | Step::ComputeMove)
                | (CycleState::Moving, Step::Advance | Step::End) => {
                    let Position { at, site } = robots.positions[robot];
                    let latest = Latest::standing(at, site, robots.lights[robot].0);
                    self.cycles.extend(robots.cycle(robot).map(|&cycle| Cycle { latest, ..cycle }));
                }
                (cycle_state, step) => return Err(turn.blame(robot, out_of_turn(cycle_state, step))),
            }
        }
        Ok(())
    }

    #[inline(never)]
    fn decide(&mut self, snapshots: &Snapshots, turn: &Turn, robots: &Columns, robot: usize) -> Result<()> {
        if turn.cycle_states[robot] != CycleState::Idle {
            return Err(out_of_turn(turn.cycle_states[robot], turn.step));
        }
        let (who, choices) = (snapshots.looker_in(robots, robot), snapshots.choices(robot));
        let decision = snapshots.decide(&self.survey, &self.marginal, &who, &choices)?;
        self.begin(snapshots, &who, &choices, &decision)
    }

    /// Begins the cycle of a robot that has decided.
    #[inline(always)]
    pub(super) fn begin(
        &mut self,
        snapshots: &Snapshots,
        who: &Looker,
        choices: &Choices,
        decision: &Decision,
    ) -> Result<()> {
        if choices.any() {
            self.progress.events.chosen = true;
            self.progress.events.random |= snapshots.draws_views() || choices.has_tossed();
            self.answers.extend(Some((who.robot, choices.answers())).filter(|(_, answers)| !answers.is_empty()));
        }
        let destination = who.destination(decision).ok_or_else(|| too_far(decision))?;
        self.cycles.push(Cycle { chosen: choices.any(), ..who.begin(decision, destination) });
        Ok(())
    }

    /// Snaps each destination and holds its site, and plans where the scheduler will stop the move.
    ///
    /// This is a loop of its own, short enough for the processor to work on several robots at once.
    /// It finds in passing whether any cycle shows something.
    fn aim_all(&mut self, setup: &Setup, scripted: bool) -> bool {
        let mut cycles = std::mem::take(&mut self.cycles);
        let delta = if setup.model.movement == Movement::Rigid { f64::INFINITY } else { self.scales.delta };
        let stop = if scripted { Stop::Full } else { setup.stop };
        let (mut last, mut moving, mut long_move, mut shows) = (None, 0, false, false);
        for cycle in &mut cycles {
            shows |= cycle.shows();
            if cycle.target.is_none() {
                continue;
            }
            let (destination, target) = self.aim(cycle.destination, last);
            if target == cycle.latest.from_site {
                (cycle.destination, cycle.target) = (cycle.start, None);
                continue;
            }
            self.survey.hold(target);
            (last, moving) = (Some((destination, target)), moving + 1);
            let length = cycle.start.distance(destination);
            (cycle.destination, cycle.target, cycle.length, cycle.stop) = (destination, Some(target), length, length);
            if length > delta {
                long_move = true;
                cycle.stop = stop.distance([cycle.start, destination], length, delta, &self.survey, &mut self.stops);
            }
        }
        self.moving += moving;
        self.progress.events.long_move |= long_move;
        self.progress.events.random |= long_move && stop.is_random();
        self.cycles = cycles;
        shows
    }

    /// The snapped destination and its site. Robots mostly aim where the `last` one did.
    #[inline(always)]
    fn aim(&mut self, mut destination: Point, last: Option<(Point, SiteId)>) -> (Point, SiteId) {
        if self.flattened {
            self.flattened = self.survey.within(destination.y.abs(), FLATTEN, &self.marginal);
            destination.y = if self.flattened { 0.0 } else { destination.y };
        }
        last.filter(|&(at, _)| self.survey.is_within((at - destination).taxicab(), REPEAT)).unwrap_or_else(|| {
            let site = self.snap(destination, SNAP);
            (self.survey.at(site), site)
        })
    }
}

#[cold]
fn too_far(decision: &Decision) -> Error {
    let message = format!("branch `{}` aims more than 1e100 times the swarm's size away", decision.branch);
    Error::new(message).of_kind(ErrorKind::Algorithm).fix("look for a division by nearly zero in that branch")
}
