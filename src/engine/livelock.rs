//! Finds that a run whose future is determined has come back to an earlier state.
//!
//! One saved state is enough: it is compared with each later one at the same place in the schedule,
//! and renewed after 1, 2, 4, 8, ... periods. A loop that this misses is `unfinished`, which is safe.

use super::Coordinates;
use super::columns::Columns;
use super::epochs::Events;
use super::swarm::{Rules, Swarm};
use crate::geometry::Point;
use crate::geometry::tolerance::REPEAT;
use crate::model::{Colour, Fault, Movement, Survey, Synchrony};
use crate::schedulers::{CycleState, Step, Stop, Turn};

/// The state is that of an earlier round, so the run repeats for ever.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Repeat {
    pub(crate) since: u64,
    pub(crate) period: u64,
    /// By how much the swarm is scaled each time.
    pub(crate) scale: f64,
    /// Whether the robots are back on the very same points of the scenario.
    pub(crate) is_identical: bool,
}

/// One robot in a saved state: what must be equal, and the points, in near coordinates, that must be similar.
#[derive(Clone, Copy, Debug)]
struct Saved {
    discrete: (Colour, bool, CycleState, Option<(Colour, bool)>),
    /// Its position, and the start and the destination of its move.
    points: [Point; 3],
}

#[derive(Clone, Debug)]
struct State {
    round: u64,
    coordinates: Coordinates,
    robots: Vec<Saved>,
    /// The robot, and which of its points, farthest from robot 0.
    far: (usize, usize),
}

#[derive(Clone, Debug, Default)]
pub(super) struct RepeatFinder {
    saved: Option<State>,
    /// The next round at the same place in the schedule.
    due: u64,
    /// How many periods the saved state has been kept, and how many it will be.
    age: u64,
    lifetime: u64,
    pub(super) found: Option<Repeat>,
}

/// The round from which the schedule repeats, and its period.
fn period(rules: &Rules) -> Option<(u64, u64)> {
    let setup = &rules.setup;
    match &setup.script {
        Some(script) => script.repeated().map(|(from, rounds)| (from, rounds.len() as u64)),
        None if !setup.scheduler.periodic => None,
        None => Some((0, if setup.scheduler.class == Synchrony::RoundRobin { rules.robots.len() as u64 } else { 1 })),
    }
}

impl RepeatFinder {
    /// Starts afresh, after a round that the schedule did not choose.
    pub(super) fn forget(&mut self) {
        *self = Self::default();
    }

    #[inline]
    pub(super) fn is_due(&mut self, rules: &Rules, turn: &Turn) -> bool {
        if turn.round < self.due {
            return false;
        }
        if self.saved.is_none() {
            let crash = |fault: Option<Fault>| if let Some(Fault::Crash { after }) = fault { after } else { 0 };
            let last_crash = rules.setup.robots.iter().map(|robot| crash(robot.fault)).max().unwrap_or(0);
            let first = period(rules).filter(|_| !rules.noisy).map_or(u64::MAX, |(from, _)| from.max(last_crash));
            self.due = first.max(turn.round);
        }
        turn.round >= self.due
    }

    pub(super) fn compare(&mut self, rules: &Rules, swarm: &mut Swarm, turn: &Turn, robots: &Columns) {
        let Some((_, period)) = period(rules) else { return };
        self.due = turn.round + period;
        let now = |robot: usize| saved(robot, swarm, turn, robots);
        if let Some(state) = &self.saved
            // Quiet but not stuck: the choices that would change something are never made.
            && (swarm.progress.changed > state.round || swarm.progress.is_quiet())
            && !swarm.progress.events.random
            && let Some(map) = state.similarity(now, &swarm.survey)
            && (0..rules.robots.len()).all(|robot| turn.looked(robot) > state.round)
        {
            let scale = libm::scalbn(map.length(), swarm.scales.coordinates.exponent - state.coordinates.exponent);
            if repeats(rules, swarm.progress.events, scale, map.with_length(1.0)) {
                let rebase = state.coordinates.rebase_to(swarm.scales.coordinates);
                let is_back = |(robot, then): (usize, &Saved)| {
                    swarm.survey.is_within(rebase.point(then.points[0]).distance(now(robot).points[0]), REPEAT)
                };
                let is_identical = state.robots.iter().enumerate().all(is_back);
                self.found = Some(Repeat { since: state.round, period: turn.round - state.round, scale, is_identical });
                self.due = u64::MAX;
                return;
            }
        }
        self.age += 1;
        if self.age >= self.lifetime {
            (self.age, self.lifetime) = (0, (2 * self.lifetime).max(1));
            self.saved =
                Some(State::new(turn.round, swarm.scales.coordinates, (0..rules.robots.len()).map(now).collect()));
            swarm.progress.events = Events::default();
        }
    }
}

/// Whether a stretch that ends in a copy of its start, scaled and turned so, goes the same way again.
fn repeats(rules: &Rules, events: Events, scale: f64, turn: Point) -> bool {
    let (setup, reads) = (&rules.setup, rules.setup.about().reads);
    let (may_stop, scripted_lengths) = match setup.script.as_ref().and_then(|script| script.repeated()) {
        Some((_, rounds)) => (
            rounds.iter().any(|round| round.has_stops() && round.step != Step::Advance),
            rounds.iter().any(|round| !round.travel.is_empty()),
        ),
        None => (setup.model.movement == Movement::NonRigid && setup.stop != Stop::Full, false),
    };
    let no_length_matters = !reads.any_length()
        && setup.model.visibility.is_none()
        && !scripted_lengths
        && (!may_stop || (!events.long_move && scale < 1.0));
    ((scale - 1.0).abs() <= REPEAT || no_length_matters)
        && (turn.distance(Point::X) <= REPEAT || !(reads.axes || events.chosen))
}

fn saved(robot: usize, swarm: &Swarm, turn: &Turn, robots: &Columns) -> Saved {
    let (position, light, health) = (robots.positions[robot], robots.lights[robot], robots.health[robot]);
    let cycle = robots.cycle(robot);
    let moving = cycle.filter(|cycle| cycle.target.is_some());
    let points = moving.map_or([position.at; 3], |cycle| [position.at, cycle.start, cycle.destination]);
    Saved {
        discrete: (
            light.0,
            health.terminated,
            turn.cycle_states[robot],
            cycle.map(|cycle| (cycle.colour, cycle.terminates)),
        ),
        points: points.map(|point| swarm.scales.near(point)),
    }
}

impl State {
    fn new(round: u64, coordinates: Coordinates, robots: Vec<Saved>) -> Self {
        let away = |&(robot, point): &(usize, usize)| (robots[robot].points[point] - robots[0].points[0]).squared();
        let all = (0..robots.len()).flat_map(|robot| [(robot, 0), (robot, 2)]);
        let far = all.max_by(|a, b| away(a).total_cmp(&away(b))).unwrap_or_default();
        Self { round, coordinates, robots, far }
    }

    /// The complex factor that, with a shift, takes this state to the present one, if any does.
    fn similarity(&self, now: impl Fn(usize) -> Saved, survey: &Survey) -> Option<Point> {
        let (old, new) = (self.robots[0].points[0], now(0).points[0]);
        let (was, is) = (self.robots[self.far.0].points[self.far.1] - old, now(self.far.0).points[self.far.1] - new);
        let map = if was == Point::ORIGIN { Point::X } else { is.times(was.conjugate()) / was.squared() };
        let matches = |(robot, then): (usize, &Saved)| {
            let now = now(robot);
            let near = |(&a, &b): (&Point, &Point)| survey.is_within((a - old).times(map).distance(b - new), REPEAT);
            then.discrete == now.discrete && then.points.iter().zip(&now.points).all(near)
        };
        (map != Point::ORIGIN && self.robots.iter().enumerate().all(matches)).then_some(map)
    }
}
