//! Merging states is sound only for a rule that reads no more than it declares, so that is put to the test.

use super::problem::Problem;
use super::situation::Situation;
use super::state::SearchState;
use crate::Result;
use crate::geometry::tolerance::EPSILON;
use crate::geometry::{Point, power_of_two_above};
use crate::model::{LocalFrame, Model, Observer, Outcome, Reads};

/// The swarm is shown about 2 to these powers long: beyond any threshold, on either side.
const EXTREMES: [i32; 2] = [-100, 100];
/// A rule may also single out a band of lengths. So many octaves around 1 are searched for one, each in four steps.
const OCTAVES: i32 = 12;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum ProbedScales {
    Extremes,
    /// Those, and the octaves between.
    Many,
}

/// What a rule is taken to read once its declaration has proved wrong.
pub(super) fn all_that_shows(reads: Reads, model: &Model) -> Reads {
    Reads { unit: true, axes: true, delta: model.knows_delta, distant: model.distant.is_some(), ..reads }
}

/// Whether every robot answers alike when the robots' order, and all that the rule is taken not to read, are changed.
pub(super) fn reads_as_declared(problem: &Problem, state: &SearchState, scales: ProbedScales) -> Result<bool> {
    let mut reversed = state.clone();
    reversed.robots.reverse();
    let mut usual = Situation::new(problem, state);
    let mut changed = Situation::new(problem, &reversed);
    if usual.is_too_fine() {
        return Ok(true);
    }
    let slack = EPSILON * usual.largest_length();
    let alike = |a: &Outcome, b: &Outcome| {
        (a.decision.colour, a.decision.terminates) == (b.decision.colour, b.decision.terminates)
            && a.destination.distance(b.destination) <= slack
    };
    let are_among = |some: &[Outcome], all: &[Outcome]| some.iter().all(|a| all.iter().any(|b| alike(a, b)));
    let lengths = lengths(scales, usual.size);
    for index in (0..state.robots.len()).filter(|&index| state.robots[index].follows_rule()) {
        let observer = usual.observer(index);
        let expected = usual.outcomes(index, observer)?;
        for &length in &lengths {
            // An error at one scale and not at another is a difference too.
            let found = changed.outcomes(state.robots.len() - 1 - index, disguised(problem, observer, length));
            let is_alike = found.is_ok_and(|found| are_among(&found, &expected) && are_among(&expected, &found));
            // Samples of the ties need not be the same.
            if !is_alike && usual.doubts.is_empty() {
                return Ok(false);
            }
        }
    }
    Ok(true)
}

/// The lengths that stand in turn for those that the rule is taken not to read.
fn lengths(scales: ProbedScales, size: f64) -> Vec<f64> {
    let exponent = if size > 0.0 { power_of_two_above(size) } else { 0 };
    let mut lengths: Vec<f64> = EXTREMES.map(|power| libm::scalbn(1.0, exponent - power)).into();
    if scales == ProbedScales::Many {
        let octave = |power: i32| [1.0, 1.25, 1.5, 1.75].map(|step| libm::scalbn(step, exponent - power));
        lengths.extend((-OCTAVES..=OCTAVES).flat_map(octave));
    }
    lengths
}

fn disguised(problem: &Problem, usual: Observer, length: f64) -> Observer {
    let (reads, frame) = (problem.reads, usual.frame);
    let unless = |is_read: bool, usual: f64| if is_read { usual } else { length };
    let axis = if reads.axes { frame.axis } else { frame.axis.times(Point::new(-0.6, -0.8)) };
    Observer {
        frame: LocalFrame { axis, unit: unless(reads.unit, frame.unit), ..frame },
        // A snapshot converts the visibility by way of δ.
        delta: unless(reads.delta || problem.setup.model.knows_visibility, usual.delta),
        distant: usual.distant.map(|distant| unless(reads.distant, distant)),
        ..usual
    }
}
