//! The graphs that one search builds in turn: exactly on a line where it can, and otherwise in the plane.
//!
//! A pass explores one [`Problem`] from some starts. The passes share the limits, and the first failure ends the search.

use super::every_n::EveryN;
use super::explore::explore;
use super::limits::{Doubt, Limits};
use super::problem::{Problem, StopOptions, Stops};
use super::start_set::StartSet;
use super::verdict::VerifierVerdict;
use super::witness::Witness;
use crate::Result;

/// How a search ended.
pub(super) struct Conclusion {
    /// That of the last pass, which the verdict is about.
    pub(super) problem: Problem,
    pub(super) starts: StartSet,
    pub(super) witness: Option<Witness>,
    pub(super) limits: Limits,
    /// Set if it is about every number of robots, and not about the problem's.
    pub(super) every_n: Option<EveryN>,
}

impl Conclusion {
    pub(super) fn verdict(&self) -> VerifierVerdict {
        match self.witness {
            Some(_) => VerifierVerdict::Fails,
            None if self.limits.doubts.is_empty() => VerifierVerdict::Holds,
            None => VerifierVerdict::Bounded,
        }
    }
}

/// The problem that a pass explored, and the failure that it found.
type PassResult = (Problem, Option<Witness>);

pub(super) async fn run(mut problem: Problem, starts: StartSet, mut limits: Limits) -> Result<Conclusion> {
    // A bound is kept by counting each robot's turns, so robots cannot be renamed under one.
    let renames_unbounded = problem.renames;
    problem.renames &= problem.bound.is_none();
    let (problem, witness) = match on_a_line(&problem, renames_unbounded, &starts, &mut limits).await? {
        Some(result) => result,
        None => in_the_plane(problem, &starts, &mut limits).await?,
    };
    Ok(Conclusion { problem, starts, witness, limits, every_n: None })
}

/// The exact passes. They give nothing if a start or a destination cannot be held exactly on a line.
async fn on_a_line(
    problem: &Problem,
    renames_unbounded: bool,
    starts: &StartSet,
    limits: &mut Limits,
) -> Result<Option<PassResult>> {
    let Some(exact) = starts.direction().and_then(|along| problem.on_line(along)) else { return Ok(None) };
    if starts.list(problem).next().flatten().is_some_and(|start| exact.state_of(&start).is_none()) {
        return Ok(None);
    }
    // Counting turns makes a graph far larger, and what holds for all schedules holds for the bounded ones.
    if exact.bound.is_some() {
        let unbounded = Problem { bound: None, renames: renames_unbounded, ..exact.clone() };
        limits.share(2);
        if explore(&unbounded, starts, limits).await?.is_none() && limits.doubts.is_empty() {
            return Ok(Some((exact, None)));
        }
        limits.doubts.clear();
    }
    limits.share(1);
    let witness = explore(&exact, starts, limits).await?;
    let is_spent = limits.doubts.first().is_some_and(|&doubt| doubt <= Doubt::Memory);
    let is_final = witness.is_some() || is_spent || !limits.doubts.contains(&Doubt::Inexact);
    Ok(is_final.then_some((exact, witness)))
}

/// The passes within the engine's tolerance, which can find a failure but not rule one out.
async fn in_the_plane(problem: Problem, starts: &StartSet, limits: &mut Limits) -> Result<PassResult> {
    limits.doubt(Doubt::Tolerance);
    // The fewer the stops, the deeper a graph of the same size reaches.
    let mut passes = Vec::new();
    if problem.stops == Stops::AfterDelta {
        passes.push(Problem { stops: Stops::Never, ..problem.clone() });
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
