//! A state for every number of robots: the places and colours that are taken, and not by how many.

use smallvec::SmallVec;

use crate::geometry::Point;
use crate::model::Colour;
use crate::verify::lattice::{STEP, gcd};
use crate::verify::problem::{Problem, Stops};
use crate::verify::state::{SearchRobot, SearchState};

/// A set of the classes of a state, or of the targets of its rounds, a bit for each.
pub(super) type ClassSet = u64;
pub(super) const MOST_CLASSES: usize = ClassSet::BITS as usize;

/// How many robots a class holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Height {
    One,
    Many,
    /// One or many: the robots cannot tell.
    Any,
}

impl Height {
    pub(super) fn least(self) -> usize {
        if self == Self::Many { 2 } else { 1 }
    }
}

/// The robots that share a point and a colour.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Class {
    pub(super) at: i64,
    pub(super) colour: Colour,
    pub(super) terminates: bool,
    pub(super) height: Height,
}

impl Class {
    /// That of an idle robot on the lattice.
    pub(super) fn of(robot: &SearchRobot, height: Height) -> Self {
        Self { at: robot.at.x as i64, colour: robot.colour, terminates: robot.terminates, height }
    }
}

/// Classes in order, from 0 and with no common divisor, seen from the end that makes their list the smaller.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct ClassState {
    pub(super) classes: SmallVec<[Class; 8]>,
    /// How long the problem's base length is, or 0 if no length can matter any more.
    base_length: i64,
}

/// How the lengths of some classes compare with the problem's.
#[derive(Clone, Copy)]
pub(super) struct Scale {
    base_length: i64,
    /// The largest span at which no length matters, if there is one.
    free_span: Option<f64>,
}

impl Scale {
    /// That of the coordinates of `state`.
    pub(super) fn of(problem: &Problem, state: &SearchState) -> Self {
        let is_stoppable = problem.stops == Stops::AfterDelta && !state.scale_free;
        let span = if is_stoppable { problem.length(state, problem.setup.model.delta) } else { f64::INFINITY };
        Self { base_length: state.base_length as i64, free_span: problem.is_scale_invariant().then_some(span) }
    }
}

impl ClassState {
    /// The state of `classes`, which are in order and not empty, and whether it is their mirror image.
    pub(super) fn of(classes: &[Class], scale: Scale) -> (Self, bool) {
        let (left, right) = (classes[0].at, classes[classes.len() - 1].at);
        let is_free = scale.free_span.is_some_and(|span| (right - left) as f64 <= span);
        let base_length = if is_free { 0 } else { scale.base_length };
        let divisor = classes.iter().fold(base_length as u64, |divisor, class| gcd((class.at - left) as u64, divisor));
        let divisor = divisor.max(1) as i64;
        let seen_from = |end: i64| {
            let mut seen = SmallVec::from_slice(classes);
            seen.iter_mut().for_each(|class: &mut Class| class.at = (class.at - end).abs() / divisor);
            seen
        };
        let plain = seen_from(left);
        let mut mirrored = seen_from(right);
        mirrored.sort_unstable();
        let is_mirrored = mirrored < plain;
        (Self { classes: if is_mirrored { mirrored } else { plain }, base_length: base_length / divisor }, is_mirrored)
    }

    pub(super) fn is_gathered(&self) -> bool {
        self.classes.iter().all(|class| class.at == 0)
    }

    /// Whether it can have as many robots as `count`, or more.
    pub(super) fn has_room_for(&self, count: usize) -> bool {
        self.classes.len() >= count || self.classes.iter().any(|class| class.height != Height::One)
    }

    /// The smallest swarm that it stands for. Robot i is of class i.
    pub(super) fn smallest_swarm(&self) -> SearchState {
        let robot = |class: &Class| SearchRobot {
            terminates: class.terminates,
            ..SearchRobot::idle(Point::new(class.at as f64 * STEP, 0.0), class.colour)
        };
        let seconds = self.classes.iter().filter(|class| class.height == Height::Many);
        SearchState {
            robots: self.classes.iter().chain(seconds).map(robot).collect(),
            base_length: self.base_length.max(1) as f64 * STEP,
            scale_free: self.base_length == 0,
            ..SearchState::default()
        }
    }
}
