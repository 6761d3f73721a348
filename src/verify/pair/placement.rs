//! Where two robots and their destinations are on a line, up to all that keeps their order.
//!
//! A robot that reads no length can tell only whether the two share a point. So the few hundred orders of four points
//! stand for all distances, and their transitions are worked out once.

use std::cmp::Ordering;
use std::sync::LazyLock;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

/// A placement, by its place in [`PLACEMENTS`].
pub(super) type PlacementId = u16;
/// Two robots apart, with no move pending.
pub(super) const APART: PlacementId = 0;

pub(super) static PLACEMENTS: LazyLock<Vec<Transitions>> = LazyLock::new(all_transitions);

/// The end of a move, or of a part of it.
#[derive(Clone, Copy)]
pub(super) struct Moved {
    pub(super) to: PlacementId,
    /// Whether the four points now span less.
    pub(super) shrinks: bool,
}

/// What one robot can do in a placement.
#[derive(Default)]
pub(super) struct RobotTransitions {
    /// If it is idle: for each way, where its destination may be. With more than one, the order does not tell which.
    pub(super) aims: [Vec<PlacementId>; 3],
    /// Set if it has a move pending.
    pub(super) arrival: Option<Moved>,
    /// Going to each point inside its way, and ending the move there or not.
    pub(super) stops: Vec<Moved>,
    pub(super) advances: Vec<Moved>,
}

pub(super) struct Transitions {
    pub(super) is_together: bool,
    /// Together, with no move pending.
    pub(super) is_gathered: bool,
    pub(super) robots: [RobotTransitions; 2],
}

/// The points are numbered 0, 2, 4, ... along the line, so that a new one fits between any two.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Placement {
    at: [i8; 2],
    to: [i8; 2],
    /// On which side of the robots' midpoint each destination is, if that is known.
    sides: [Option<Ordering>; 2],
}

impl Placement {
    fn points(self) -> [i8; 4] {
        [self.at[0], self.at[1], self.to[0], self.to[1]]
    }

    fn ends(self) -> [i8; 2] {
        let mut points = self.points();
        points.sort_unstable();
        [points[0], points[3]]
    }

    fn is_between_robots(self, point: i8) -> bool {
        self.at[0].min(self.at[1]) < point && point < self.at[0].max(self.at[1])
    }

    /// Renumbered, with the sides that follow from the order, and seen from the end that makes it the smaller.
    fn normal(mut self) -> Self {
        for robot in 0..2 {
            if !self.is_between_robots(self.to[robot]) {
                self.sides[robot] = Some((2 * self.to[robot]).cmp(&(self.at[0] + self.at[1])));
            }
        }
        if self.to[0] == self.to[1] {
            self.sides = [self.sides[0].or(self.sides[1]); 2];
        }
        let mut points = self.points().to_vec();
        points.sort_unstable();
        points.dedup();
        let number = |point: i8| 2 * points.partition_point(|&other| other < point) as i8;
        let mirrored = |point: i8| 2 * (points.len() as i8 - 1) - number(point);
        let plain = Self { at: self.at.map(number), to: self.to.map(number), ..self };
        let sides = self.sides.map(|side| side.map(Ordering::reverse));
        plain.min(Self { at: self.at.map(mirrored), to: self.to.map(mirrored), sides })
    }

    fn aiming(mut self, robot: usize, point: i8) -> Self {
        self.to[robot] = point;
        self
    }

    /// Each way that it can be once an idle robot aims at the midpoint.
    fn aiming_halfway(mut self, robot: usize) -> Vec<Self> {
        let other = 1 - robot;
        self.sides[robot] = Some(Ordering::Equal);
        if !self.is_between_robots(self.to[other]) {
            return vec![self.aiming(robot, (self.at[0] + self.at[1]) / 2)];
        }
        let sides = [Ordering::Less, Ordering::Equal, Ordering::Greater];
        let with_side = |side: Ordering| {
            let mut placement = self.aiming(robot, self.to[other] - side as i8);
            placement.sides[other] = Some(side);
            placement
        };
        sides.into_iter().filter(|&side| self.sides[other].is_none_or(|known| known == side)).map(with_side).collect()
    }

    /// With the robot at `point`. The midpoint goes the same way, and so leaves behind what was not ahead of it.
    fn moved(mut self, robot: usize, point: i8) -> Self {
        let ahead = point.cmp(&self.at[robot]);
        self.sides = self.sides.map(|side| side.filter(|&side| side != ahead).map(|_| ahead.reverse()));
        self.at[robot] = point;
        self
    }
}

fn all_transitions() -> Vec<Transitions> {
    let mut known: IndexSet<Placement, FxBuildHasher> = IndexSet::default();
    known.insert(Placement { at: [0, 2], to: [0, 2], sides: [None; 2] }.normal());
    let mut all = Vec::new();
    while let Some(&placement) = known.get_index(all.len()) {
        let mut id_of = |placement: Placement| known.insert_full(placement.normal()).0 as PlacementId;
        let robots = [0, 1].map(|robot| transitions_of(placement, robot, &mut id_of));
        let [low, high] = placement.ends();
        all.push(Transitions { is_together: placement.at[0] == placement.at[1], is_gathered: low == high, robots });
    }
    all
}

fn transitions_of(
    before: Placement,
    robot: usize,
    id_of: &mut impl FnMut(Placement) -> PlacementId,
) -> RobotTransitions {
    let at = before.at[robot];
    let to = before.to[robot];
    if at == to {
        let ways = [vec![before], before.aiming_halfway(robot), vec![before.aiming(robot, before.at[1 - robot])]];
        let aims = ways.map(|options| options.into_iter().map(&mut *id_of).collect());
        return RobotTransitions { aims, ..RobotTransitions::default() };
    }
    let mut moved = |after: Placement| Moved { to: id_of(after), shrinks: after.ends() != before.ends() };
    let inside = at.min(to) + 1..at.max(to);
    RobotTransitions {
        aims: Default::default(),
        arrival: Some(moved(before.moved(robot, to))),
        stops: inside.clone().map(|point| moved(before.moved(robot, point).aiming(robot, point))).collect(),
        advances: inside.map(|point| moved(before.moved(robot, point))).collect(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::{RandomStream, Stream};

    /// Whether all that the placement says is true of these positions and destinations.
    fn describes(placement: Placement, real: [i64; 4]) -> bool {
        let points = placement.points();
        let is_in_order = (0..16).all(|it| points[it / 4].cmp(&points[it % 4]) == real[it / 4].cmp(&real[it % 4]));
        let side = |robot: usize| (2 * real[2 + robot]).cmp(&(real[0] + real[1]));
        is_in_order && (0..2).all(|robot| placement.sides[robot].is_none_or(|known| known == side(robot)))
    }

    #[test]
    fn each_step_of_a_run_in_whole_numbers_is_one_of_the_transitions() {
        for seed in 0..500 {
            let mut rng = RandomStream::new(seed, Stream::Schedule);
            let mut real = [0, 1 << 60, 0, 1 << 60];
            let mut placement = Placement { at: [0, 2], to: [0, 2], sides: [None; 2] }.normal();
            for _ in 0..25 {
                if !describes(placement, real) {
                    real = real.map(|point| -point);
                }
                let robot = rng.below(2);
                let [at, to] = [placement.at[robot], placement.to[robot]];
                let options = if at != to {
                    let quarters = [1, 2, 4, 4][rng.below(4)];
                    real[robot] += (real[2 + robot] - real[robot]) / 4 * quarters;
                    (at.min(to)..=at.max(to))
                        .filter(|&point| point != at)
                        .map(|it| placement.moved(robot, it))
                        .collect()
                } else if rng.chance(0.6) {
                    real[2 + robot] = (real[0] + real[1]) / 2;
                    placement.aiming_halfway(robot)
                } else {
                    real[2 + robot] = real[1 - robot];
                    vec![placement.aiming(robot, placement.at[1 - robot])]
                };
                let fits = |option: &Placement| describes(*option, real) || describes(*option, real.map(|it| -it));
                placement = options.into_iter().map(Placement::normal).find(fits).unwrap_or_else(|| panic!("{seed}"));
            }
        }
    }
}
