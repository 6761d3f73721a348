//! Builds the graph from ever wider starts, so that a search that is cut short still says something.

use super::classes::{Class, ClassState, Height, MOST_CLASSES, Scale};
use super::fairness::rounds_remain;
use super::graph::ClassGraph;
use crate::Result;
use crate::model::{Colour, Multiplicity};
use crate::verify::lattice::common_measure;
use crate::verify::limits::{Doubt, Limits};
use crate::verify::problem::Problem;
use crate::verify::slices::pause;
use crate::verify::state::SearchState;

/// A graph with fewer rounds than this is finished before it is tested.
const FIRST_TEST: usize = 20_000;

/// All non-empty sets of the points 0 to `last` that span at least `least_span`, with `least` robots or more.
#[derive(Clone, Copy, Debug)]
pub(super) struct ClassStarts {
    pub(super) last: usize,
    pub(super) least_span: usize,
    /// The distance between two points, in the scenario's unit.
    pub(super) step: f64,
    /// Robots start in any of the first so many colours.
    pub(super) colours: usize,
    pub(super) least: usize,
}

/// What the graph has shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Finding {
    /// Every run gathers from the starts up to this span. If there are wider ones, the limits say why they were left.
    Holds { span: usize },
    /// Some number of robots may fail.
    Suspect,
    /// Not even the narrowest starts were finished.
    Nothing,
}

pub(super) async fn widen(problem: &Problem, starts: ClassStarts, limits: &mut Limits) -> Result<Finding> {
    let mut graph = ClassGraph::new(problem, starts.least);
    let finding = examine(&mut graph, problem, starts, limits).await;
    graph.release().await;
    finding
}

async fn examine(
    graph: &mut ClassGraph<'_>,
    problem: &Problem,
    starts: ClassStarts,
    limits: &mut Limits,
) -> Result<Finding> {
    let Some(measure) = common_measure([starts.step, problem.base_length].into_iter()) else {
        limits.doubt(Doubt::Inexact);
        return Ok(Finding::Nothing);
    };
    let coordinates = SearchState { base_length: (problem.base_length / measure).round(), ..SearchState::default() };
    let step = (starts.step / measure).round() as i64;
    let scale = Scale::of(problem, &coordinates);
    let mut finding = Finding::Nothing;
    let mut next_test = FIRST_TEST;
    'spans: for span in starts.least_span..=starts.last {
        limits.doubts.extend(((span + 1) * starts.colours > MOST_CLASSES).then_some(Doubt::Sampled));
        for classes in starts.spanning(span, step, heights(problem, starts.least)) {
            if limits.is_halted() || !limits.doubts.is_empty() {
                break 'spans;
            }
            graph.add(ClassState::of(&classes, scale).0, limits);
            while !graph.is_complete() && !limits.is_halted() && limits.doubts.is_empty() {
                graph.grow(limits).await?;
                let is_due = graph.rounds >= next_test;
                if graph.comes_apart || (is_due && rounds_remain(graph).await) {
                    return Ok(Finding::Suspect);
                }
                if is_due {
                    next_test = 4 * graph.rounds;
                }
            }
            pause().await;
        }
        if !limits.doubts.is_empty() {
            break;
        }
        finding = Finding::Holds { span };
    }
    if limits.doubts.contains(&Doubt::Cancelled) {
        return Ok(Finding::Nothing);
    }
    Ok(if rounds_remain(graph).await { Finding::Suspect } else { finding })
}

/// Heights are kept if the robots can tell them, or if they are needed to leave out a pair of robots.
fn heights(problem: &Problem, least: usize) -> &'static [Height] {
    let model = &problem.setup.model;
    let matter = model.local_aware || model.multiplicity != Multiplicity::None || least > 2;
    if matter { &[Height::One, Height::Many] } else { &[Height::Any] }
}

impl ClassStarts {
    /// Those whose ends are 0 and `span`, with points `step` apart.
    fn spanning(self, span: usize, step: i64, heights: &'static [Height]) -> impl Iterator<Item = Vec<Class>> {
        // A digit for each point and colour: 0 if no robot is there, and otherwise its height.
        let mut digits = vec![0; (span + 1) * self.colours];
        // Counting up from here, the first point is never empty.
        digits[self.colours - 1] = 1;
        let next = move |digits: &Vec<usize>| {
            let place = digits.iter().rposition(|&digit| digit < heights.len())?;
            let mut next = digits.clone();
            next[place] += 1;
            next[place + 1..].fill(0);
            Some(next)
        };
        let colours = self.colours;
        let reaches_the_end = move |digits: &Vec<usize>| digits[span * colours..].iter().any(|&digit| digit > 0);
        std::iter::successors(Some(digits), next).filter(reaches_the_end).map(move |digits| {
            let class = |(place, digit): (usize, usize)| Class {
                at: (place / colours) as i64 * step,
                colour: Colour::new(place % colours),
                terminates: false,
                height: heights[digit - 1],
            };
            digits.into_iter().enumerate().filter(|&(_, digit)| digit > 0).map(class).collect()
        })
    }
}
