//! Writes a path of the graph as a script, and has the engine confirm it.

use super::lap::GraphPath;
use super::problem::Problem;
use super::rounds::ChosenRound;
use super::situation::Situation;
use super::slices::pause;
use super::start_set::StartPositions;
use super::state::{SearchRobot, SearchState, members};
use crate::Result;
use crate::engine::{RobotSetup, Run, Setup, Verdict};
use crate::geometry::{Point, rounded};
use crate::model::Fault;
use crate::schedulers::{Round, ScriptedRounds, Step};

/// The engine is given this many repetitions of a loop to recognise it.
const REPETITIONS: usize = 12;

/// How a path fails.
#[derive(Clone, Copy, Debug)]
pub(super) enum Ending {
    /// It repeats from this round.
    Loop(usize),
    /// It parts a gathered swarm.
    Parting,
    /// It breaks the safety condition.
    Violation,
}

/// An execution that the engine has played, and has seen fail.
pub(super) struct Witness {
    /// With the start, the crashes and the script.
    pub(super) setup: Setup,
    pub(super) rounds: Vec<Round>,
    pub(super) loop_from: Option<usize>,
    ending: Ending,
}

impl Witness {
    /// The witness of `path` from `start`, if the engine agrees.
    pub(super) async fn confirmed(
        problem: &Problem,
        positions: &StartPositions,
        start: &SearchState,
        path: &GraphPath,
        ending: Ending,
    ) -> Result<Option<Self>> {
        let mut setup = Setup::clone(&problem.setup);
        let mut rounds = Vec::new();
        match positions {
            StartPositions::Played { rounds: played, .. } if played.is_empty() => {
                // The start may be the scenario's in other colours, and with other crashes.
                for (robot, start) in setup.robots.iter_mut().zip(&start.robots) {
                    *robot = RobotSetup { light: start.colour, fault: None, ..*robot };
                }
            }
            StartPositions::Played { rounds: played, .. } => rounds.clone_from(played),
            StartPositions::Standard(_) | StartPositions::Listed(_) => setup.robots = robots_of(problem, start),
        }
        let loop_from = if let Ending::Loop(from) = ending { Some(rounds.len() + from) } else { None };
        for (state, chosen) in path {
            for action in chosen.actions.iter().filter(|action| action.after.crashed) {
                setup.robots[action.robot].fault.get_or_insert(Fault::Crash { after: rounds.len() as u64 });
            }
            rounds.push(round_of(problem, state, chosen)?);
            pause().await;
        }
        if problem.stops.leaves_delta_open() {
            setup.model.delta =
                rounds.iter().flat_map(|round| round.travel.values()).fold(setup.model.delta, |a, &b| a.min(b));
        }
        setup.script = Some(ScriptedRounds::new(&rounds, loop_from, setup.robots.len())?);
        setup.max_rounds = (rounds.len() + REPETITIONS * (rounds.len() - loop_from.unwrap_or(rounds.len()))) as u64;
        let witness = Self { setup, rounds, loop_from, ending };
        Ok(witness.fails_in(&witness.setup).await.then_some(witness))
    }

    /// Whether the engine, playing the script of `setup`, fails in the way that this witness claims.
    pub(super) async fn fails_in(&self, setup: &Setup) -> bool {
        let mut run = Run::new(setup);
        let mut has_met = false;
        while !run.is_over() {
            has_met |= run.points() == 1;
            if run.step().is_err() {
                return false;
            }
            pause().await;
        }
        let fails = match self.ending {
            Ending::Loop(_) => matches!(run.verdict(), Verdict::Stuck | Verdict::Livelock),
            Ending::Parting => has_met && run.points() > 1,
            Ending::Violation => run.verdict() == Verdict::Violated,
        };
        fails && !run.is_marginal()
    }
}

fn robots_of(problem: &Problem, start: &SearchState) -> Vec<RobotSetup> {
    let noise = 8.0 * f64::EPSILON * problem.scenario_length(start, problem.space.size(start));
    let coordinate = |value: f64| if value.abs() <= noise { 0.0 } else { tidy(value) };
    let place = |at: Point| {
        let Point { x, y } = problem.scenario_point(start, at);
        Point::new(coordinate(x), coordinate(y))
    };
    let robots = start.robots.iter().zip(&problem.frames_of(start).frames);
    robots.map(|(robot, &frame)| RobotSetup { at: place(robot.at), light: robot.colour, frame, fault: None }).collect()
}

fn round_of(problem: &Problem, state: &SearchState, chosen: &ChosenRound) -> Result<Round> {
    let mut situation = Situation::new(problem, state);
    let mut round = Round::new(chosen.step, members(chosen.actors()));
    for action in &chosen.actions {
        let before = SearchRobot { to: action.aim, ..state.robots[action.robot] };
        if chosen.step.looks() && !before.terminates && !action.after.crashed {
            let choices = situation.choices(action.robot, action.aim, action.after.next, action.after.terminates)?;
            round.choices.extend((!choices.is_empty()).then_some((action.robot, choices)));
        }
        if chosen.step == Step::Advance {
            // A share, so that a loop may shrink.
            round.fraction.insert(action.robot, tidy(action.after.done));
        } else if action.is_stopped() {
            let whole = before.at.distance(before.to) / (1.0 - before.done);
            round
                .travel
                .insert(action.robot, tidy(problem.scenario_length(state, whole * before.done_at(action.after.at))));
        }
    }
    Ok(round)
}

/// Takes the rounding out of a number that is a short decimal.
fn tidy(value: f64) -> f64 {
    let short = rounded(value, 10);
    if (short - value).abs() <= 8.0 * f64::EPSILON * value.abs() { short } else { value }
}
