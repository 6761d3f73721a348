//! Finds that an arrangement is an earlier one again: moved, turned, mirrored, scaled, or with robots in each other's places.
//!
//! It only proposes. Whether the play really goes on for ever is for the engine to say.

use crate::engine::Moment;
use crate::geometry::Point;
use crate::geometry::tolerance::EPSILON;
use crate::model::Colour;
use crate::schedulers::CycleState;

/// Among more robots than this, each must be back in its own place.
const MOST_PERMUTED: usize = 64;

/// The robots after a round.
#[derive(Clone)]
pub(super) struct Arrangement {
    robots: Vec<Piece>,
    size: f64,
    /// The scenario's length of one unit here.
    unit: f64,
    /// The number of occupied points.
    points: usize,
}

#[derive(Clone, Copy)]
struct Piece {
    state: (Colour, CycleState, Option<&'static str>),
    /// Its position, and the start and the destination of its move, from the robots' centroid.
    points: [Point; 3],
}

/// An arrangement, to be drawn.
pub(crate) struct Picture {
    /// Each robot's light, its place, and where it is bound for. The scale is arbitrary.
    pub(crate) robots: Vec<(Colour, [Point; 2])>,
    /// The largest distance of any of those points from the robots' centroid, in the scenario's unit.
    pub(crate) reach: f64,
}

/// For each robot of an earlier arrangement, the robot that now plays its part.
pub(super) type Roles = Vec<usize>;

impl Arrangement {
    pub(super) fn of(moment: &Moment) -> Self {
        let centroid = moment.robots.iter().map(|robot| robot.at).sum::<Point>() / moment.robots.len() as f64;
        let robots = moment.robots.iter().map(|robot| {
            let [start, destination] = robot.way.unwrap_or([robot.at; 2]);
            let points = [robot.at, start, destination].map(|point| point - centroid);
            Piece { state: (robot.light, robot.cycle_state, robot.branch), points }
        });
        let unit = moment.coordinates.scenario_length(1.0);
        Self { robots: robots.collect(), size: moment.size, unit, points: moment.points }
    }

    pub(super) fn picture(&self) -> Picture {
        let robots: Vec<_> =
            self.robots.iter().map(|piece| (piece.state.0, [piece.points[0], piece.points[2]])).collect();
        let reach = robots.iter().flat_map(|(_, way)| way).map(|point| point.length()).fold(0.0, f64::max);
        Picture { robots, reach: reach * self.unit }
    }

    /// The ways in which `later` repeats this arrangement, those that keep more robots in their places first.
    pub(super) fn likenesses(&self, later: &Self) -> Vec<Roles> {
        let count = self.robots.len();
        let reach = |&(robot, point): &(usize, usize)| self.robots[robot].points[point].squared();
        let all = (0..count).flat_map(|robot| [(robot, 0), (robot, 2)]);
        let Some((anchor, point)) = all.max_by(|a, b| reach(a).total_cmp(&reach(b))) else { return Vec::new() };
        if self.points != later.points || reach(&(anchor, point)) == 0.0 {
            return Vec::new();
        }
        let mut found: Vec<Roles> = Vec::new();
        let images = (0..count).filter(|&image| count <= MOST_PERMUTED || image == anchor);
        for (image, mirrored) in images.flat_map(|image| [(image, false), (image, true)]) {
            let flip = |point: Point| if mirrored { point.conjugate() } else { point };
            let was = flip(self.robots[anchor].points[point]);
            let map = later.robots[image].points[point].times(was.conjugate()) / was.squared();
            let fits = |old: usize, new: usize| {
                let (old, new) = (&self.robots[old], &later.robots[new]);
                let near = |(&a, &b): (&Point, &Point)| flip(a).times(map).distance(b) <= EPSILON * later.size;
                old.state == new.state && old.points.iter().zip(&new.points).all(near)
            };
            if let Some(roles) = matching(count, fits)
                && !found.contains(&roles)
            {
                found.push(roles);
            }
        }
        found.sort_by_key(|roles| roles.iter().enumerate().filter(|(robot, heir)| robot != *heir).count());
        found
    }
}

/// A matching that keeps all the robots it can in their places, if there is any matching.
/// Robots that fit one place are alike, so taking the first that fits cannot spoil it.
fn matching(count: usize, fits: impl Fn(usize, usize) -> bool) -> Option<Vec<usize>> {
    let displaced: Vec<usize> = (0..count).filter(|&robot| !fits(robot, robot)).take(MOST_PERMUTED + 1).collect();
    if count > MOST_PERMUTED && !displaced.is_empty() {
        return None;
    }
    let (mut roles, mut free): (Vec<usize>, _) = ((0..count).collect(), displaced.clone());
    for robot in displaced {
        roles[robot] = free.remove(free.iter().position(|&heir| fits(robot, heir))?);
    }
    Some(roles)
}
