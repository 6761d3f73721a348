//! Follows a run's goal and its safety condition, in any run but one of correct robots that only gather.

use super::Verdict;
use super::columns::Columns;
use super::rest::{nobody_will_move, remember};
use super::swarm::{Rules, Scales, Swarm};
use crate::geometry::{Circle, Point};
use crate::model::{Colour, Fault, Goal, PlacedRobot};
use crate::{ErrorKind, Result};

/// The decimal logarithm of the share of its first size at which a swarm counts as converging.
const CONVERGED: f64 = -9.0;

#[derive(Clone, Default)]
pub(super) struct GoalProgress {
    /// The last change that has been judged.
    judged: Option<u64>,
    /// The round since which the goal has been met without a break.
    pub(super) met_since: Option<u64>,
    /// The round that broke the safety condition.
    pub(super) violated: Option<u64>,
    /// The logarithm of the correct robots' size at the start.
    first_magnitude: Option<f64>,
    pub(super) has_converged: bool,
    /// Whether nobody will move again, with the last change or crash before that was asked.
    stays: Option<(u64, bool)>,
}

impl GoalProgress {
    /// The verdict, if the goal is met for good or the safety condition is broken.
    #[inline(never)]
    pub(super) fn judge(&mut self, rules: &Rules, swarm: &Swarm, robots: &Columns) -> Result<Option<Verdict>> {
        let round = swarm.counters.rounds;
        if self.judged != Some(swarm.progress.changed) {
            self.follow_change(rules, swarm, robots)
                .map_err(|error| error.of_kind(ErrorKind::Algorithm).at(format!("round {round}")))?;
            self.judged = Some(swarm.progress.changed);
        }
        if self.violated.is_some() {
            return Ok(Some(Verdict::Violated));
        }
        let stays = self.met_since.is_some() && {
            let crashes = rules.setup.robots.iter().filter_map(|robot| match robot.fault {
                Some(Fault::Crash { after }) if after <= round => Some(after),
                _ => None,
            });
            let keeps = |everyone: &[(Point, Colour)]| {
                let reads_lights = rules.setup.goal == Goal::Own;
                (!reads_lights || is_met(rules, swarm, everyone) == Ok(true))
                    && is_safe(rules, swarm, everyone) == Ok(true)
            };
            let since = crashes.fold(swarm.progress.changed, u64::max);
            remember(&mut self.stays, since, || nobody_will_move(rules, swarm, robots, keeps))
        };
        Ok((stays || self.has_converged).then_some(Verdict::success(rules.setup.goal)))
    }

    fn follow_change(&mut self, rules: &Rules, swarm: &Swarm, robots: &Columns) -> Result<()> {
        let round = swarm.counters.rounds;
        // Most rounds of most runs are settled by the number of points, with no look at each robot.
        let points = swarm.survey.points().len();
        let may_be_met = match rules.setup.goal {
            Goal::Gather | Goal::GatherWithCrashed | Goal::Converge => points <= rules.faulty + 1,
            Goal::Scatter | Goal::Circle | Goal::MutualVisibility => points + rules.faulty >= rules.robots.len(),
            Goal::Own => true,
        };
        let is_met = may_be_met && is_met(rules, swarm, &robots.everyone())?;
        self.met_since = self.met_since.or(Some(round)).filter(|_| is_met);
        let checks_safety = rules.setup.algorithm.criteria().is_some_and(|criteria| criteria.checks_safety());
        if checks_safety && self.violated.is_none() && !is_safe(rules, swarm, &robots.everyone())? {
            self.violated = Some(round);
        }
        if rules.setup.goal == Goal::Converge {
            let magnitude = swarm.scales.coordinates.magnitude(correct_size(rules, swarm, robots));
            let first = *self.first_magnitude.get_or_insert(magnitude);
            // Robots on one point may yet leave it, which is a question for their rule.
            self.has_converged = magnitude.is_finite() && magnitude - first <= CONVERGED;
        }
        Ok(())
    }
}

fn correct_size(rules: &Rules, swarm: &Swarm, robots: &Columns) -> f64 {
    if rules.faulty == 0 {
        return swarm.survey.reach();
    }
    let correct = robots.positions.iter().zip(&rules.setup.robots).filter(|(_, robot)| robot.fault.is_none());
    2.0 * Circle::enclosing(&correct.map(|(position, _)| position.at).collect::<Vec<Point>>()).radius
}

fn is_met(rules: &Rules, swarm: &Swarm, everyone: &[(Point, Colour)]) -> Result<bool> {
    let goal = rules.setup.goal;
    // The engine's coordinates tell apart what the scenario's cannot.
    let robots = placed(rules, (goal == Goal::Own).then_some(&swarm.scales), everyone.iter().copied());
    goal.is_met(&robots, rules.setup.algorithm.criteria(), swarm.scales.visibility, &swarm.marginal)
}

fn is_safe(rules: &Rules, swarm: &Swarm, everyone: &[(Point, Colour)]) -> Result<bool> {
    let criteria = rules.setup.algorithm.criteria().filter(|criteria| criteria.checks_safety());
    criteria.map_or(Ok(true), |criteria| criteria.safe(&placed(rules, Some(&swarm.scales), everyone.iter().copied())))
}

/// The robots with their faults: in the scenario's coordinates given `scales`, and else in the engine's.
pub(super) fn placed(
    rules: &Rules,
    scales: Option<&Scales>,
    everyone: impl Iterator<Item = (Point, Colour)>,
) -> Vec<PlacedRobot> {
    let robots = everyone.zip(&rules.setup.robots).map(|((at, light), robot)| PlacedRobot {
        at: scales.map_or(at, |scales| scales.scenario(at)),
        light,
        fault: robot.fault.map(Fault::kind),
    });
    robots.collect()
}
