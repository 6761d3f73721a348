//! The position that a run has reached, as a start for the search.

use super::problem::SearchStart;
use super::slices::pause;
use super::state::SearchRobot;
use crate::Result;
use crate::engine::{Run, Setup};
use crate::geometry::Point;
use crate::model::Movement;
use crate::schedulers::{CycleState, Round, Step};

/// The robots of `setup` after `played`, with their half-done cycles.
pub(super) async fn after(setup: &Setup, played: &[Round]) -> Result<SearchStart> {
    let mut run = Run::new(&Setup { script: None, ..setup.clone() });
    for round in played {
        run.play(round)?;
        pause().await;
    }
    let now = run.moment();
    // What a robot has decided at its Look is hidden until it acts, so let each one finish its cycle.
    for (index, robot) in now.robots.iter().enumerate() {
        if robot.cycle_state == CycleState::Looked {
            run.play(&Round::new(Step::Compute, [index]))?;
        }
    }
    let shown = run.moment().robots;
    for (index, robot) in shown.iter().enumerate() {
        if robot.cycle_state == CycleState::Moving {
            run.play(&Round::new(Step::End, [index]))?;
        }
    }
    let delta = if setup.model.movement == Movement::Rigid {
        f64::INFINITY
    } else {
        now.coordinates.near_length(setup.model.delta)
    };
    let robots = now.robots.iter().zip(shown).zip(run.moment().robots).map(|((robot, shown), last)| {
        let idle = SearchRobot::idle(robot.at, robot.light);
        let standing =
            SearchRobot { cycle_state: robot.cycle_state, next: shown.light, terminates: last.terminated, ..idle };
        let Some([from, to]) = robot.way else { return standing };
        let earliest = if from.distance(to) <= delta { to } else { from + (to - from).with_length(delta) };
        let setting_out = SearchRobot { at: from, to, earliest, ..standing };
        if robot.at == from { setting_out } else { setting_out.advanced_to(robot.at) }
    });
    let looked =
        |round: &Round| round.active.iter().filter(|_| round.step.looks()).fold(0, |set, robot| set | 1 << robot);
    Ok(SearchStart {
        robots: robots.collect(),
        origin: now.coordinates.to_scenario(Point::ORIGIN),
        unit: now.coordinates.near_length(1.0),
        frames: 0,
        is_marginal: now.marginal,
        history: played.iter().map(looked).collect(),
    })
}
