//! A state of the search: all that the future of a run depends on.

use crate::geometry::Point;
use crate::model::{Colour, Synchrony};
use crate::schedulers::CycleState;

/// A set of robots, a bit for each.
pub(super) type RobotSet = u32;
pub(super) const MOST_ROBOTS: usize = RobotSet::BITS as usize;

/// The bits that are set, lowest first.
pub(super) fn members(set: impl Into<u64>) -> impl Iterator<Item = usize> {
    let mut set: u64 = set.into();
    std::iter::from_fn(move || {
        let first = (set != 0).then(|| set.trailing_zeros() as usize);
        set &= set.wrapping_sub(1);
        first
    })
}

/// One robot. Between its cycles all three points are equal, and so are both colours.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct SearchRobot {
    pub(super) at: Point,
    /// The destination of its half-done cycle.
    pub(super) to: Point,
    /// The first point of the way at which it may be stopped.
    pub(super) earliest: Point,
    /// The share of its move that is behind it. Only scripts need it: the future does not depend on it.
    pub(super) done: f64,
    pub(super) colour: Colour,
    /// The colour that it is about to show.
    pub(super) next: Colour,
    pub(super) cycle_state: CycleState,
    /// Whether it has been seen in the middle of this move.
    pub(super) advanced: bool,
    /// Whether this cycle is its last, or its last is over.
    pub(super) terminates: bool,
    /// Whether the adversary has made it crash.
    pub(super) crashed: bool,
    /// Whether the scheduler may not activate it next, under `permutation` and `rsynch`.
    pub(super) waits: bool,
    /// Whether it has acted in the lap being looked for.
    pub(super) marked: bool,
}

impl SearchRobot {
    pub(super) fn idle(at: Point, colour: Colour) -> Self {
        Self {
            at,
            to: at,
            earliest: at,
            done: 0.0,
            colour,
            next: colour,
            cycle_state: CycleState::Idle,
            advanced: false,
            terminates: false,
            crashed: false,
            waits: false,
            marked: false,
        }
    }

    pub(super) fn has_pending_move(&self) -> bool {
        self.at != self.to
    }

    /// Whether it still asks its rule.
    pub(super) fn follows_rule(&self) -> bool {
        !(self.terminates || self.crashed)
    }

    /// After its Compute.
    pub(super) fn computed(self) -> Self {
        Self {
            colour: self.next,
            cycle_state: if self.has_pending_move() { CycleState::Moving } else { CycleState::Idle },
            ..self
        }
    }

    /// The share of its move that is behind it once it is at `point`.
    pub(super) fn done_at(&self, point: Point) -> f64 {
        self.done + (1.0 - self.done) * self.at.distance(point) / self.at.distance(self.to)
    }

    /// After going on to `point` without ending its move.
    pub(super) fn advanced_to(self, point: Point) -> Self {
        let past = self.at.distance(point) >= self.at.distance(self.earliest);
        let earliest = if past { point } else { self.earliest };
        Self { at: point, earliest, done: self.done_at(point), advanced: true, ..self }
    }

    /// After its move has ended at `point`.
    pub(super) fn ended_at(self, point: Point) -> Self {
        let Self { terminates, crashed, waits, marked, .. } = self;
        Self { terminates, crashed, waits, marked, ..Self::idle(point, self.next) }
    }
}

/// The whole swarm. It keeps the robots' numbers and the direction of the plane, which only its key ignores.
#[derive(Clone, Debug, Default)]
pub(super) struct SearchState {
    pub(super) robots: Vec<SearchRobot>,
    /// The point of the scenario that is the origin of these coordinates.
    pub(super) origin: Point,
    /// How long the problem's base length is in these coordinates.
    pub(super) base_length: f64,
    /// Whether no length can matter any more, so that this state stands for its scaled copies too.
    pub(super) scale_free: bool,
    /// The early stops that are left, under a budget.
    pub(super) stops: u8,
    /// Whose turn it is, under round-robin.
    pub(super) turn: u8,
    /// Which of the problem's sets of frames the robots have.
    pub(super) frames: u8,
    /// Under a bound, for each robot and each other: how often it has looked since the other last did.
    pub(super) looks_since: Vec<u8>,
}

impl SearchState {
    /// Becomes a copy of `other` without allocating.
    pub(super) fn copy_from(&mut self, other: &Self) {
        let (mut robots, mut looks_since) = (std::mem::take(&mut self.robots), std::mem::take(&mut self.looks_since));
        robots.clone_from(&other.robots);
        looks_since.clone_from(&other.looks_since);
        *self = Self { robots, looks_since, ..*other };
    }

    pub(super) fn everyone(&self) -> RobotSet {
        RobotSet::MAX >> (MOST_ROBOTS - self.robots.len())
    }

    /// The positions and the pending destinations.
    pub(super) fn points(&self) -> impl Iterator<Item = Point> + Clone {
        let pending = self.robots.iter().filter(|robot| robot.has_pending_move());
        self.robots.iter().map(|robot| robot.at).chain(pending.map(|robot| robot.to))
    }

    pub(super) fn map_points(&mut self, map: impl Fn(Point) -> Point) {
        for robot in &mut self.robots {
            robot.at = map(robot.at);
            robot.to = map(robot.to);
            robot.earliest = map(robot.earliest);
        }
    }

    /// The number of occupied points.
    pub(super) fn occupied(&self) -> usize {
        let is_first =
            |&(index, robot): &(usize, &SearchRobot)| self.robots[..index].iter().all(|other| other.at != robot.at);
        self.robots.iter().enumerate().filter(is_first).count()
    }

    /// One point, and no move pending.
    pub(super) fn is_gathered(&self) -> bool {
        self.points().all(|point| point == self.robots[0].at)
    }

    pub(super) fn crashes(&self) -> usize {
        self.robots.iter().filter(|robot| robot.crashed).count()
    }

    /// Notes who may act after a round of the robots in `set`.
    pub(super) fn pass_turn(&mut self, class: Synchrony, set: RobotSet) {
        match class {
            Synchrony::RoundRobin => self.turn = (self.turn + 1) % self.robots.len() as u8,
            Synchrony::Permutation | Synchrony::Rsynch => {
                for (index, robot) in self.robots.iter_mut().enumerate() {
                    robot.waits = set >> index & 1 == 1 || (robot.waits && class == Synchrony::Permutation);
                }
                // The epoch is over, or the rounds of all robots are not.
                if self.robots.iter().all(|robot| robot.waits) {
                    self.robots.iter_mut().for_each(|robot| robot.waits = false);
                }
            }
            _ => {}
        }
    }

    /// Whether the robots in `set` may look together without passing another more than `bound` times.
    pub(super) fn may_look(&self, set: RobotSet, bound: u8) -> bool {
        let count = self.robots.len();
        members(set)
            .all(|robot| members(self.everyone() & !set).all(|other| self.looks_since[robot * count + other] < bound))
    }

    pub(super) fn note_looks(&mut self, set: RobotSet) {
        let count = self.robots.len();
        for (index, looks_since) in self.looks_since.iter_mut().enumerate() {
            let looks = |robot: usize| set >> robot & 1 == 1;
            *looks_since =
                if looks(index % count) { 0 } else { looks_since.saturating_add(u8::from(looks(index / count))) };
        }
    }

    pub(super) fn heap_bytes(&self) -> usize {
        size_of_val(&*self.robots) + self.looks_since.len()
    }
}
