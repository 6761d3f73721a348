//! The frames that are tried for a rule that reads its unit or its axes.

use super::problem::Problem;
use crate::geometry::Point;
use crate::model::{Axes, LocalFrame};

/// The units of the odd-numbered robots, if the rule reads its own. The sign is the direction of the axis.
const UNITS: [f64; 6] = [1.0, -1.0, 1.5, -2.0, 4.0, -1.25];
/// In degrees: along the axes, on their diagonals, and on either side of those.
const ANGLES: [f64; 16] =
    [0.0, 90.0, 180.0, 270.0, 45.0, 135.0, 225.0, 315.0, 20.0, 110.0, 200.0, 290.0, 70.0, 160.0, 250.0, 340.0];
/// How many of those the line takes in the standard search, if the robots agree on an axis.
const STANDARD_DIRECTIONS: usize = 8;

/// One way of choosing the frames of all robots.
#[derive(Clone, Debug)]
pub(super) struct FrameSet {
    /// In the scenario's coordinates.
    pub(super) frames: Vec<LocalFrame>,
    /// The direction in the scenario of the search's x axis. Frames that agree cannot turn, so the start turns instead.
    pub(super) along: Point,
}

impl FrameSet {
    pub(super) fn new(robots: usize, frame: impl Fn(usize) -> LocalFrame) -> Self {
        Self { frames: (0..robots).map(frame).collect(), along: Point::X }
    }

    /// A robot's frame in the search's coordinates.
    pub(super) fn frame(&self, robot: usize) -> LocalFrame {
        let frame = self.frames[robot];
        LocalFrame { axis: frame.axis.times(self.along.conjugate()), ..frame }
    }
}

/// Those of the standard search. The even-numbered robots keep the frame of the line.
pub(super) fn standard(problem: &Problem) -> Vec<FrameSet> {
    let reads = problem.reads;
    if reads.axes && problem.setup.model.axes != Axes::None {
        return agreed(problem, &ANGLES[..STANDARD_DIRECTIONS]);
    }
    let units = &UNITS[..if reads.unit { UNITS.len() } else { 1 + usize::from(reads.axes) }];
    let frame = |unit: f64| LocalFrame::new(if unit < 0.0 { 180.0 } else { 0.0 }, unit.abs(), false);
    units.iter().map(|&unit| alternating(problem, frame(1.0), frame(unit))).collect()
}

/// Frames that are turned off the line, and against each other.
pub(super) fn turned(problem: &Problem) -> Vec<FrameSet> {
    if problem.setup.model.axes != Axes::None {
        return agreed(problem, &ANGLES);
    }
    let mut sets = Vec::new();
    for mirrored in hands(problem) {
        for angle in ANGLES {
            let even = LocalFrame::new(angle, 1.0, false);
            let odd = [0.0, 90.0, 180.0, 270.0].map(|turn| LocalFrame::new(angle + turn, 1.0, mirrored));
            sets.extend(odd.map(|odd| alternating(problem, even, odd)));
        }
    }
    sets
}

/// For a start in the plane: all frames alike, some mirrored, and those in which a regular polygon looks alike to all.
pub(super) fn in_the_plane(problem: &Problem) -> Vec<FrameSet> {
    if problem.reads.axes && problem.setup.model.axes != Axes::None {
        return agreed(problem, &[0.0, 90.0, 200.0]);
    }
    let odd = hands(problem).map(|mirrored| LocalFrame::new(0.0, 1.0, mirrored));
    let mut sets: Vec<FrameSet> = odd.map(|odd| alternating(problem, LocalFrame::default(), odd)).collect();
    if problem.reads.axes {
        let robots = problem.setup.robots.len();
        sets.push(FrameSet::new(robots, |robot| LocalFrame::new(360.0 * robot as f64 / robots as f64, 1.0, false)));
    }
    sets
}

/// Frames whose units are far apart.
pub(super) fn unequal(problem: &Problem) -> Vec<FrameSet> {
    let odd = [-20, -7, 7, 20].map(|exponent| LocalFrame::new(180.0, libm::scalbn(1.0, exponent), false));
    odd.map(|odd| alternating(problem, LocalFrame::default(), odd)).into()
}

/// Frames that agree, with the start turned by each of these angles.
fn agreed(problem: &Problem, angles: &[f64]) -> Vec<FrameSet> {
    let mut sets = Vec::new();
    for mirrored in hands(problem) {
        for (&angle, unit) in angles.iter().zip(UNITS.iter().cycle()) {
            let odd = LocalFrame::new(0.0, if problem.reads.unit { unit.abs() } else { 1.0 }, mirrored);
            let along = LocalFrame::new(angle, 1.0, false).axis;
            sets.push(FrameSet { along, ..alternating(problem, LocalFrame::default(), odd) });
        }
    }
    sets
}

/// Whether a frame is mirrored, in each way that the model allows.
fn hands(problem: &Problem) -> impl Iterator<Item = bool> {
    std::iter::once(false).chain((!problem.setup.model.chirality).then_some(true))
}

fn alternating(problem: &Problem, even: LocalFrame, odd: LocalFrame) -> FrameSet {
    let setup = &problem.setup;
    FrameSet::new(setup.robots.len(), |robot| if robot % 2 == 0 { even } else { odd }.agreeing_on(setup.model.axes))
}
