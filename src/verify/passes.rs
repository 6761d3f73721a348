//! The graphs that one search builds in turn: exactly on a line where it can, and otherwise in the plane.

use super::Answer;
use super::explore::explore;
use super::limits::{Budget, Doubt};
use super::problem::{Problem, Start, StopOptions, Stops};
use super::witness::{PathStart, Witness};
use crate::Result;
use crate::geometry::Point;

/// Lists the starts anew for each graph.
pub(super) type Starts<'a> = &'a dyn Fn() -> Box<dyn Iterator<Item = Option<Start>> + 'a>;

/// How the search of `problem` ended, and the last graph's problem, which the answer is about.
pub(super) struct Ending<'a> {
    pub(super) verdict: Answer,
    pub(super) problem: Problem<'a>,
    pub(super) witness: Option<Witness>,
}

/// `line` is the direction of the line that the starts are on, if they are.
pub(super) fn search<'a>(
    problem: Problem<'a>,
    origin: PathStart,
    starts: Starts,
    line: Option<Point>,
    budget: &mut Budget,
) -> Result<Ending<'a>> {
    let ending = |problem, witness: Option<Witness>, budget: &Budget| {
        let without_failure = if budget.doubts.is_empty() { Answer::Holds } else { Answer::Bounded };
        Ok(Ending { verdict: if witness.is_some() { Answer::Fails } else { without_failure }, problem, witness })
    };
    // A bound is kept by counting each robot's turns, so robots cannot be renamed under one.
    let renames = problem.renames;
    let problem = Problem { renames: renames && problem.bound.is_none(), ..problem };
    let holds_starts = |exact: &Problem| starts().next().flatten().is_none_or(|start| exact.state_of(&start).is_some());
    if let Some(exact) = line.and_then(|along| problem.on_line(along)).filter(holds_starts) {
        // Counting turns makes a graph far larger, and what holds for all schedules holds for the bounded ones.
        if exact.bound.is_some() {
            let unbounded = Problem { bound: None, renames, ..exact.clone() };
            budget.share(2);
            if explore(&unbounded, origin, &mut starts(), budget)?.is_none() && budget.doubts.is_empty() {
                return ending(exact, None, budget);
            }
            budget.doubts.clear();
        }
        budget.share(1);
        let witness = explore(&exact, origin, &mut starts(), budget)?;
        let is_spent = budget.doubts.first().is_some_and(|&doubt| doubt <= Doubt::Memory);
        if witness.is_some() || is_spent || !budget.doubts.contains(&Doubt::Inexact) {
            return ending(exact, witness, budget);
        }
    }
    budget.doubt(Doubt::Tolerance);
    // The fewer the stops, the deeper a graph of the same size reaches.
    let mut passes = Vec::new();
    if problem.stops == Stops::AfterDelta {
        passes.push(Problem { stops: Stops::Never, ..problem.clone() });
        passes.push(Problem { menu: StopOptions::Earliest, ..problem.clone() });
    }
    for (done, pass) in passes.iter().chain([&problem]).enumerate() {
        budget.share(passes.len() + 1 - done);
        if let Some(witness) = explore(pass, origin, &mut starts(), budget)? {
            return ending(pass.clone(), Some(witness), budget);
        }
    }
    ending(problem, None, budget)
}
