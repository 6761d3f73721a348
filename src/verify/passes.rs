//! The graphs that one search builds in turn: exactly on a line where it can, and otherwise in the plane.
//!
//! A pass explores one [`Problem`] from some starts. The passes share the limits, and the first failure ends the search.

use super::explore::explore;
use super::limits::{Doubt, Limits};
use super::problem::{Problem, StopOptions, Stops};
use super::start_set::StartSet;
use super::witness::Witness;
use crate::Result;

/// The problem that a pass explored, and the failure that it found.
type PassResult = (Problem, Option<Witness>);

pub(super) async fn run(mut problem: Problem, starts: &StartSet, limits: &mut Limits) -> Result<PassResult> {
    // A bound is kept by counting each robot's turns, so robots cannot be renamed under one.
    let renames_unbounded = problem.renames;
    problem.renames &= problem.bound.is_none();
    match on_a_line(&problem, renames_unbounded, starts, limits).await? {
        Some(result) => Ok(result),
        None => in_the_plane(problem, starts, limits).await,
    }
}

/// The exact passes. They give nothing if a start or a destination cannot be held exactly on a line.
async fn on_a_line(
    problem: &Problem,
    renames_unbounded: bool,
    starts: &StartSet,
    limits: &mut Limits,
) -> Result<Option<PassResult>> {
    let Some(mut exact) = starts.direction().and_then(|along| problem.on_line(along)) else { return Ok(None) };
    if starts.list(problem).next().flatten().is_some_and(|start| exact.state_of(&start).is_none()) {
        return Ok(None);
    }
    if exact.has_own_criteria() {
        // Merged states lead to real failures, and sooner. But only a graph that merges nothing can rule them out.
        limits.share(2);
        if let Some(witness) = explore(&exact, starts, limits).await? {
            return Ok(Some((exact, Some(witness))));
        }
        limits.doubts.retain(|&doubt| doubt == Doubt::Undeclared);
        exact = Problem { renames: false, keeps_places: true, ..exact };
    } else if exact.bound.is_some() {
        // Counting turns makes a graph far larger, and what holds for all schedules holds for the bounded ones.
        let unbounded = Problem { bound: None, renames: renames_unbounded, ..exact.clone() };
        limits.share(2);
        if explore(&unbounded, starts, limits).await?.is_none() && limits.doubts.is_empty() {
            return Ok(Some((exact, None)));
        }
        limits.doubts.clear();
    }
    limits.share(1);
    let witness = explore(&exact, starts, limits).await?;
    let is_spent = limits.doubts.iter().any(|&doubt| doubt.is_limit() || doubt == Doubt::Undeclared);
    let is_final = witness.is_some() || is_spent || !limits.doubts.contains(&Doubt::Inexact);
    Ok(is_final.then_some((exact, witness)))
}

/// The passes within the engine's tolerance, which can find a failure but not rule one out.
async fn in_the_plane(problem: Problem, starts: &StartSet, limits: &mut Limits) -> Result<PassResult> {
    limits.doubt(Doubt::Tolerance);
    // The fewer the stops, the deeper a graph of the same size reaches.
    let mut passes = Vec::new();
    if problem.stops == Stops::AfterDelta {
        // The second pass has a rigid adversary of its own.
        passes.extend((!problem.is_sample).then(|| Problem { stops: Stops::Never, ..problem.clone() }));
        passes.push(Problem { stop_options: StopOptions::Earliest, ..problem.clone() });
    }
    passes.push(problem.clone());
    let count = passes.len();
    for (done, pass) in passes.into_iter().enumerate() {
        limits.share(count - done);
        if let Some(witness) = explore(&pass, starts, limits).await? {
            return Ok((pass, Some(witness)));
        }
    }
    Ok((problem, None))
}
