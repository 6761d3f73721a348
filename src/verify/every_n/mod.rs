//! One search for every number of robots.
//!
//! A robot that cannot count does the same however many others share a point and a colour. So a state is a set of such
//! [`classes`], and their [`fates`] give its rounds. [`widening`] builds the [`graph`], and [`fairness`] tests it. The
//! test can only acquit: a failure is left to the search of 2, 3, ... robots, whose runs the engine replays.

mod classes;
mod fairness;
mod fates;
mod flow;
mod graph;
mod refusal;
#[cfg(test)]
mod tests;
mod widening;

use std::sync::Arc;

use self::classes::MOST_CLASSES;
use self::widening::{ClassStarts, Finding, widen};
use super::adversary::Adversary;
use super::conclusion::Conclusion;
use super::frames::FrameSet;
use super::limits::{Doubt, Limits};
use super::options::VerifierOptions;
use super::problem::Problem;
use super::search::{self, SearchFrom};
use super::slices::WorkStatus;
use super::standard_starts::StandardStarts;
use super::start_set::{StartPositions, StartSet};
use crate::Result;
use crate::engine::Setup;
use crate::geometry::Point;
use crate::model::{LocalFrame, Precondition};

/// The most robots with which a failure is looked for.
pub(super) const MOST_TRIED: usize = 8;
/// Starts that span fewer steps than this beyond the narrowest are too few for a verdict.
const LEAST_WIDENING: usize = 2;

/// Marks a conclusion as one about every number of robots.
#[derive(Clone, Copy, Debug)]
pub(super) struct EveryN {
    /// The fewest robots that the rule is for.
    pub(super) least: usize,
    /// Whether the standard starts were too many, so that only narrower ones are covered.
    is_narrowed: bool,
}

impl EveryN {
    /// What the scope must add about the starts.
    pub(super) fn remark(self) -> &'static str {
        if self.is_narrowed { " (the widest whose graph could be finished)" } else { "" }
    }
}

/// Whether one search can cover every number of robots in this setup.
pub(super) fn is_possible(setup: &Setup) -> bool {
    refusal::check(setup, false, &VerifierOptions::default()).is_ok()
}

/// Searches the standard starts with any number of robots. The setup's own number is searched as usual too.
pub(super) async fn search(
    setup: Setup,
    from: SearchFrom,
    options: &VerifierOptions,
    status: Arc<WorkStatus>,
) -> Result<Conclusion> {
    refusal::check(&setup, matches!(from, SearchFrom::Played(_)), options)?;
    search::check(&setup, &from)?;
    let gives_delta = matches!(from, SearchFrom::Standard { gives_delta: true });
    let preconditions = &setup.about().preconditions;
    let any_colours = options.any_colours || !preconditions.contains(&Precondition::InitialColour);
    let (mut problem, mut standard, starts) = prepare(&setup, options.wide, any_colours);
    let mut limits = Limits::new(options, Arc::clone(&status));
    let began = status.time();
    limits.share(2);
    let finding = if let Some(line) = problem.on_line(Point::X) {
        problem = line;
        widen(&problem, starts, &mut limits).await?
    } else {
        limits.doubt(Doubt::Inexact);
        Finding::Nothing
    };
    let mut every_n = EveryN { least: starts.least, is_narrowed: false };
    let is_too_large =
        |doubt: &Doubt| matches!(doubt, Doubt::Time | Doubt::States | Doubt::Memory | Doubt::Sampled | Doubt::TooFine);
    let counts: Vec<usize> = if finding == (Finding::Holds { span: starts.last }) {
        vec![setup.robots.len()]
    } else {
        let is_odd = preconditions.contains(&Precondition::Odd);
        (starts.least.max(2)..=MOST_TRIED).filter(|count| count % 2 == 1 || !is_odd).collect()
    };
    match finding {
        Finding::Suspect => limits.doubt(Doubt::RoundsRemain),
        Finding::Holds { span }
            if span >= starts.least_span + LEAST_WIDENING && limits.doubts.iter().all(is_too_large) =>
        {
            limits.doubts.clear();
            standard.narrow(span);
            every_n.is_narrowed = span < starts.last;
        }
        Finding::Holds { .. } | Finding::Nothing => {}
    }
    // The searches share what is left of the limits.
    let mut states = limits.states;
    let mut second_pass = None;
    for (done, &count) in counts.iter().enumerate().take_while(|_| !status.is_stopped()) {
        let searches = counts.len() - done;
        let options = VerifierOptions {
            max_states: options.max_states.saturating_sub(states).div_ceil(searches),
            max_time: options.max_time.saturating_sub(status.time() - began) / searches as u32,
            quick: options.quick || count != setup.robots.len() || finding == Finding::Suspect,
            ..options.clone()
        };
        let from = SearchFrom::Standard { gives_delta };
        let mut conclusion = search::search(with_robots(&setup, count), from, &options, Arc::clone(&status)).await?;
        states += conclusion.limits.states;
        if conclusion.witness.is_some() {
            conclusion.limits.states = states;
            return Ok(conclusion);
        }
        limits.doubts.extend(conclusion.limits.doubts.get(&Doubt::Undeclared));
        second_pass = second_pass.or(conclusion.second_pass);
    }
    limits.doubts.extend(status.is_stopped().then_some(Doubt::Cancelled));
    let starts = StartSet { positions: StartPositions::Standard(standard), any_colours };
    Ok(Conclusion { problem, starts, witness: None, limits, second_pass, every_n: Some(every_n) })
}

/// The problem and the standard starts of a swarm, and those starts as sets of classes.
fn prepare(setup: &Setup, wide: bool, any_colours: bool) -> (Problem, StandardStarts, ClassStarts) {
    // Pairs have standard starts of their own.
    let mut problem = Problem::new(Arc::new(with_robots(setup, 3)), Adversary::of(setup), setup.about().reads, wide);
    let standard = StandardStarts::fit(&mut problem, true);
    problem.frames = vec![FrameSet::new(2 * MOST_CLASSES, |_| LocalFrame::default())];
    let at_least = |precondition: &Precondition| match *precondition {
        Precondition::AtLeast(least) => least,
        _ => 1,
    };
    let about = setup.about();
    let (step, spans) = standard.grid();
    let starts = ClassStarts {
        last: *spans.end(),
        least_span: *spans.start(),
        step,
        colours: if any_colours { about.colours.len() } else { 1 },
        least: about.preconditions.iter().map(at_least).max().unwrap_or(1),
    };
    (problem, standard, starts)
}

/// `setup` with this many robots, which the standard starts will place.
fn with_robots(setup: &Setup, count: usize) -> Setup {
    Setup { robots: vec![setup.robots[0]; count], ..setup.clone() }
}
