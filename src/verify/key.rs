//! Canonical forms: states that differ only by a symmetry get the same key.

use smallvec::SmallVec;

use super::lattice::STEP;
use super::problem::Problem;
use super::space::Space;
use super::state::{SearchRobot, SearchState};
use crate::geometry::tolerance::EPSILON;
use crate::geometry::{Point, bounds};
use crate::model::Synchrony;

/// In the plane, points are told apart to this many parts of the size.
const PARTS: f64 = (1_u64 << 30) as f64;

/// What a key keeps beyond the shape and the colours.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Keep {
    Nothing,
    /// Who has acted in this lap.
    Marks,
    /// Which robot is which.
    Names,
}

/// A robot as numbers: all that is discrete, then its position, its way, and its way to the earliest stop.
type KeyRow = [i64; 7];
/// An origin and a complex factor.
type Viewpoint = (Point, Point);

/// Makes keys, reusing its buffers.
#[derive(Default)]
pub(super) struct KeyBuilder {
    least: Vec<KeyRow>,
    rows: Vec<KeyRow>,
    bytes: Vec<u8>,
}

impl KeyBuilder {
    pub(super) fn of(&mut self, problem: &Problem, state: &SearchState, keep: Keep) -> &[u8] {
        let renames = problem.renames && keep != Keep::Names;
        let (scale, viewpoints) = match problem.space {
            Space::Line => on_line(state, renames),
            Space::Plane => in_plane(state, renames, !problem.reads.axes),
        };
        self.least.clear();
        for viewpoint in viewpoints {
            self.rows.clear();
            self.rows.extend(state.robots.iter().enumerate().map(|(index, robot)| {
                row(robot, keep == Keep::Marks && robot.marked, problem.is_mirrored(state, index), viewpoint)
            }));
            match (renames, problem.class) {
                (false, _) => {}
                (true, Synchrony::RoundRobin) => self.rows.rotate_left(state.turn.into()),
                (true, _) => self.rows.sort_unstable(),
            }
            if self.least.is_empty() || self.rows < self.least {
                std::mem::swap(&mut self.rows, &mut self.least);
            }
        }
        self.bytes.clear();
        self.bytes.extend([state.stops, state.frames, if renames { 0 } else { state.turn }, state.scale_free.into()]);
        self.bytes.extend(&state.looks_since);
        push(&mut self.bytes, if state.scale_free { 0 } else { scale });
        if problem.keeps_places {
            let origin = state.origin / problem.base_length * PARTS;
            [origin.x, origin.y].into_iter().for_each(|number| push(&mut self.bytes, whole(number)));
        }
        for row in &self.least {
            let used = row.iter().rposition(|&number| number != 0).map_or(0, |last| last + 1);
            self.bytes.push(used as u8);
            row[..used].iter().for_each(|&number| push(&mut self.bytes, number));
        }
        &self.bytes
    }
}

/// The base length, and the views from either end or else from robot 0.
fn on_line(state: &SearchState, renames: bool) -> (i64, SmallVec<[Viewpoint; 2]>) {
    let (factor, scale) = (Point::X / STEP, whole(state.base_length / STEP));
    if renames {
        let [left, right] = bounds(state.points());
        (scale, [(left, factor), (right, -factor)].into())
    } else {
        (scale, std::iter::once((state.robots[0].at, factor)).collect())
    }
}

/// The size, and the views along every longest segment or else along one from robot 0.
fn in_plane(state: &SearchState, renames: bool, turns: bool) -> (i64, SmallVec<[Viewpoint; 2]>) {
    let origins = state.points().take(if renames { usize::MAX } else { 1 });
    let segments = || origins.clone().flat_map(|a| state.points().map(move |b| (a, b - a)));
    let squared = segments().map(|(_, way)| way.squared()).fold(0.0, f64::max);
    if squared == 0.0 {
        return (0, std::iter::once((state.robots[0].at, Point::X)).collect());
    }
    let mut viewpoints = SmallVec::new();
    for (origin, way) in segments().filter(|(_, way)| way.squared() >= squared * (1.0 - EPSILON)) {
        let way = if turns { way } else { Point::X * squared.sqrt() };
        let viewpoint = (origin, way.conjugate() * (PARTS / squared));
        if !viewpoints.contains(&viewpoint) && (renames || viewpoints.is_empty()) {
            viewpoints.push(viewpoint);
        }
    }
    (whole(libm::log2(squared.sqrt() / state.base_length) * PARTS), viewpoints)
}

fn row(robot: &SearchRobot, marked: bool, mirrored: bool, (origin, factor): Viewpoint) -> KeyRow {
    let flags = [marked, mirrored, robot.advanced, robot.terminates]
        .into_iter()
        .fold(0, |all, flag| all << 1 | usize::from(flag));
    let change = robot.next.index() ^ robot.colour.index();
    let rare = usize::from(robot.waits) | usize::from(robot.crashed) << 1;
    let discrete =
        (robot.colour.index() | (robot.cycle_state as usize) << 6 | flags << 8 | change << 12 | rare << 18) as i64;
    let seen = |offset: Point| {
        let Point { x, y } = offset.times(factor);
        (whole(x), whole(y))
    };
    let at = seen(robot.at - origin);
    if !robot.has_pending_move() {
        return [discrete, at.0, at.1, 0, 0, 0, 0];
    }
    let (way, to_earliest) = (seen(robot.to - robot.at), seen(robot.earliest - robot.at));
    [discrete, at.0, at.1, way.0, way.1, to_earliest.0, to_earliest.1]
}

/// Rounds without calling into the maths library.
fn whole(value: f64) -> i64 {
    (value + 0.5_f64.copysign(value)) as i64
}

/// Appends `number`, in fewer bytes the smaller it is.
fn push(bytes: &mut Vec<u8>, number: i64) {
    let mut rest = (number << 1 ^ number >> 63) as u64;
    while rest >= 0x80 {
        bytes.push(rest as u8 | 0x80);
        rest >>= 7;
    }
    bytes.push(rest as u8);
}
