//! Hit-and-run: finds whom a colliding move runs through, and when, and has rapier knock the two aside.

use bevy::ecs::entity::Entity;
use bevy::math::Vec2;

use super::physics::{Physics, STEP};
use super::placement::Placement;
use super::ramp;
use crate::engine::{Act, Moment, Rebase};
use crate::geometry::Point;

/// How long a hit is shown, in steps.
const STEPS: u32 = 132;
const BAYS: usize = 16;
/// The angle between a mover's way and the direction in which it pushes its victim.
const GRAZE: f32 = 0.8;

/// A mover passing through another robot.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Crossing {
    /// The mover, then its victim.
    pub(super) robots: [usize; 2],
    /// The playhead at which their bodies touch.
    pub(super) playhead: f64,
    /// Where the victim then is, in near coordinates.
    pub(super) at: Point,
    pub(super) along: Vec2,
}

pub(super) struct Hit {
    pub(super) crossing: Crossing,
    bodies: [Entity; 2],
    bay: usize,
    steps: u32,
}

impl Hit {
    /// In seconds.
    pub(super) fn age(&self) -> f32 {
        self.steps as f32 * STEP
    }
}

#[derive(Default)]
pub(super) struct Hits {
    /// Made at the first hit.
    physics: Option<Box<Physics>>,
    pub(super) live: Vec<Hit>,
    /// Those of the round that the playhead is in, which it has not reached yet.
    ahead: Vec<Crossing>,
    playhead: f64,
    /// The round of the last hit that was reached, and its movers that have hit so far.
    reached: (u64, Vec<usize>),
    /// The time that is not yet a whole step.
    owed: f64,
}

impl Hits {
    pub(super) fn rebase(&mut self, rebase: Rebase) {
        let crossings = self.live.iter_mut().map(|hit| &mut hit.crossing).chain(&mut self.ahead);
        crossings.for_each(|crossing| crossing.at = rebase.point(crossing.at));
    }

    /// Goes to `playhead` with no hit showing.
    pub(super) fn skip_to(&mut self, playhead: f64) {
        self.end(|_| true);
        self.ahead.clear();
        self.reached.1.clear();
        self.playhead = playhead;
    }

    /// Starts the hits up to `playhead`, and lets `seconds` pass. Bodies touch at `contact`, a near length.
    pub(super) fn advance(&mut self, seconds: f64, moment: &Moment, playhead: f64, contact: f64) {
        let last = std::mem::replace(&mut self.playhead, playhead);
        if playhead < last {
            self.skip_to(playhead);
        } else if playhead > last {
            if playhead.ceil() > last.ceil() || self.ahead.is_empty() {
                self.ahead.extend(crossings(moment, contact).into_iter().filter(|crossing| crossing.playhead > last));
            }
            let reached: Vec<Crossing> = self.ahead.extract_if(.., |crossing| crossing.playhead <= playhead).collect();
            reached.into_iter().for_each(|crossing| self.start(crossing));
        }
        self.owed = if self.live.is_empty() { 0.0 } else { self.owed + seconds / f64::from(STEP) };
        while let Some(physics) = self.physics.as_mut().filter(|_| self.owed > 0.999 && !self.live.is_empty()) {
            physics.step();
            self.owed -= 1.0;
            self.live.iter_mut().for_each(|hit| hit.steps += 1);
            self.end(|hit| hit.steps >= STEPS);
        }
    }

    /// Whether the playhead has passed a hit by `mover` in `round`.
    pub(super) fn has_shown(&self, mover: usize, round: u64) -> bool {
        self.reached.0 == round && self.reached.1.contains(&mover)
    }

    /// Pushes the bodies off their points. A tower sways as a whole, and most at its top.
    pub(super) fn knock(&self, placement: &mut Placement) {
        let Some(physics) = self.physics.as_ref().filter(|_| !self.live.is_empty()) else { return };
        let mut knocks = vec![Vec2::ZERO; placement.towers.len()];
        for hit in &self.live {
            let left = ramp(STEPS as f32, 0.7 * STEPS as f32, hit.steps as f32);
            for (robot, body) in hit.crossing.robots.into_iter().zip(hit.bodies) {
                knocks[placement.bodies[robot].tower] += left * physics.offset(body);
            }
        }
        for body in &mut placement.bodies {
            body.knock = knocks[body.tower].clamp_length_max(2.4) * (1.0 + 0.1 * body.height.min(6.0));
        }
    }

    fn start(&mut self, crossing: Crossing) {
        let [mover, victim] = crossing.robots;
        let round = crossing.playhead.ceil() as u64;
        if self.reached.0 != round {
            self.reached = (round, Vec::new());
        }
        self.reached.1.push(mover);
        let showing = self
            .live
            .iter()
            .any(|hit| hit.steps < STEPS / 4 && [[mover, victim], [victim, mover]].contains(&hit.crossing.robots));
        let Some(bay) = (0..BAYS).find(|&bay| !showing && self.live.iter().all(|hit| hit.bay != bay)) else { return };
        let contact = Vec2::from_angle(if (mover + victim) % 2 == 0 { GRAZE } else { -GRAZE }).rotate(crossing.along);
        let bodies = self.physics.get_or_insert_with(|| Box::new(Physics::new())).throw(bay, crossing.along, contact);
        self.live.push(Hit { crossing, bodies, bay, steps: 0 });
    }

    fn end(&mut self, is_over: impl Fn(&Hit) -> bool) {
        if let Some(physics) = &mut self.physics {
            self.live
                .extract_if(.., |hit| is_over(hit))
                .flat_map(|hit| hit.bodies)
                .for_each(|body| physics.remove(body));
        }
    }
}

/// Some of the crossings in the round that led to `moment`: only moves that the engine counted have any.
pub(super) fn crossings(moment: &Moment, contact: f64) -> Vec<Crossing> {
    let mut colliding = moment.acts.iter().filter(|act| act.collided).take(BAYS).peekable();
    if colliding.peek().is_none() {
        return Vec::new();
    }
    let mut ways: Vec<[Point; 2]> = moment.robots.iter().map(|robot| [robot.at; 2]).collect();
    moment.acts.iter().for_each(|act| ways[act.robot] = [act.from, act.to]);
    colliding.flat_map(|act| crossings_of(act, &ways, moment.counters.rounds as f64 - 1.0, contact)).collect()
}

fn crossings_of(act: &Act, ways: &[[Point; 2]], start: f64, contact: f64) -> Vec<Crossing> {
    let ([_, moves_from], way) = (act.phases(), (act.to - act.from).with_length(1.0));
    let crossing = |(victim, &[from, to]): (usize, &[Point; 2])| {
        // Seen from the mover, the victim goes from `before` to `after`, right through it.
        let (before, after) = (from - act.from, to - act.to);
        let closing = before.distance(after);
        (before.dot(after) < 0.0 && before.cross(after).abs() <= 1e-6 * closing * closing).then(|| {
            let through = ((before.length() - contact) / closing).max(1e-3);
            let playhead = start + moves_from + through * (1.0 - moves_from);
            Crossing {
                robots: [act.robot, victim],
                playhead,
                at: from.lerp(to, through),
                along: Vec2::new(way.x as f32, way.y as f32),
            }
        })
    };
    let mut found: Vec<Crossing> = ways.iter().enumerate().filter_map(crossing).collect();
    found.sort_by(|a, b| a.playhead.total_cmp(&b.playhead));
    // A tower is hit once.
    found.dedup_by_key(|crossing| crossing.at);
    found.truncate(BAYS);
    found
}
