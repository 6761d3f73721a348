//! Holds a state against the run's goal and the algorithm's safety condition.

use super::limits::{Doubt, Limits};
use super::problem::{Problem, Stops};
use super::rounds::{ChosenRound, RobotAction};
use super::state::{SearchRobot, SearchState};
use crate::Result;
use crate::geometry::tolerance::EPSILON;
use crate::geometry::{Marginal, Point};
use crate::model::{Criteria, FaultKind, Goal, PlacedRobot};

impl Problem {
    /// Whether the goal is met. Robots have not gathered while one of them has a move pending.
    pub(super) fn is_met(&self, state: &SearchState, limits: &mut Limits) -> Result<bool> {
        let goal = self.setup.goal;
        if goal.is_gathering() {
            let mut counted = state.robots.iter().filter(|robot| !robot.crashed || goal == Goal::GatherWithCrashed);
            let point = counted.clone().next().map(|robot| robot.at);
            return Ok(counted.all(|robot| Some(robot.at) == point && !robot.has_pending_move()));
        }
        let robots = placed(state, |at| if goal == Goal::Own { self.scenario_point(state, at) } else { at });
        let visibility = self.setup.model.visibility.map(|radius| self.length(state, radius));
        let marginal = Marginal::default();
        let is_met = goal.is_met(&robots, self.setup.algorithm.criteria(), visibility, &marginal)?;
        limits.doubts.extend(marginal.is_raised().then_some(Doubt::Marginal));
        Ok(is_met)
    }

    pub(super) fn is_safe(&self, state: &SearchState) -> Result<bool> {
        self.safety().map_or(Ok(true), |criteria| criteria.safe(&placed(state, |at| self.scenario_point(state, at))))
    }

    pub(super) fn safety(&self) -> Option<&dyn Criteria> {
        self.setup.algorithm.criteria().filter(|criteria| criteria.checks_safety())
    }

    /// Whether the algorithm judges its run itself. It then sees real coordinates and names, which no symmetry keeps.
    pub(super) fn has_own_criteria(&self) -> bool {
        self.setup.goal == Goal::Own || self.safety().is_some()
    }

    /// Whether a failing run can take this round again and again.
    ///
    /// Where no round spreads the swarm, one that shrinks it for ever makes it converge, since the graph is finite.
    pub(super) fn may_repeat(&self, before: &SearchState, chosen: &ChosenRound, after: &SearchState) -> bool {
        let is_stop = self.stops == Stops::Finitely && chosen.actions.iter().any(RobotAction::is_stopped);
        let is_progress = self.setup.goal == Goal::Converge && self.is_larger(before, after);
        !(is_stop || is_progress)
    }

    pub(super) fn is_larger(&self, one: &SearchState, other: &SearchState) -> bool {
        let size = |state: &SearchState| self.scenario_length(state, self.space.size(state));
        size(one) > size(other) * (1.0 + EPSILON / 1024.0)
    }
}

fn placed(state: &SearchState, place: impl Fn(Point) -> Point) -> Vec<PlacedRobot> {
    let placed = |robot: &SearchRobot| PlacedRobot {
        at: place(robot.at),
        light: robot.colour,
        fault: robot.crashed.then_some(FaultKind::Crash),
    };
    state.robots.iter().map(placed).collect()
}
