//! The automatic camera's way through a run.
//!
//! It depends on the rounds alone, never on the frames, so a moment looks the same in every shot and clip. The camera
//! holds still while the swarm shrinks, which is how progress is seen, and then glides closer.

use super::smooth;
use crate::engine::{Moment, Rebase, Run};
use crate::figure::aim::{Aim, PITCH, across, farthest_pair};
use crate::geometry::{Point, bounds};

/// The camera closes in on a swarm that fills less than this of its view.
const SLACK: f64 = 0.42;
/// A swarm that shrinks this many times at once would look gathered, so the camera closes in during the move.
const SUDDEN: f64 = 7.0;
/// Past this many the track ends, and each moment is framed by itself.
const MOST_KEYS: usize = 100_000;

/// What the camera frames, in near coordinates.
#[derive(Clone, Copy, Debug)]
pub(super) struct Framing {
    pub(super) aim: Aim,
    /// Half the sides of the swarm's box as shares of the reach: along the scenario's axes, and as the yaw turns them.
    pub(super) sides: [Point; 2],
}

/// A glide, in the near coordinates that hold from `round` until the next key.
#[derive(Clone, Copy)]
struct Key {
    round: u64,
    from: Framing,
    to: Framing,
    /// The playhead at which it begins, and the rounds that it takes.
    begins: f64,
    span: f64,
}

pub(super) struct CameraTrack {
    keys: Vec<Key>,
    /// The rounds and the activations when the swarm was last looked at.
    checked: [u64; 2],
}

impl Framing {
    /// Of robots on one point, it has this `fallback` for a reach.
    fn around(points: &[Point], yaw: f64, fallback: f64) -> Self {
        let [low, high] = bounds(points.iter().copied());
        let centre = low.midpoint(high);
        let reach = points.iter().map(|point| point.distance(centre)).fold(0.0, f64::max);
        let aim = Aim { centre, reach, yaw, pitch: PITCH };
        if !aim.is_usable() {
            return Self { aim: Aim { reach: fallback, ..aim }, sides: [Point::new(1.0, 1.0); 2] };
        }
        let sides = [0.0, yaw].map(|yaw| {
            let back = Point::polar(1.0 / reach, -yaw);
            let [low, high] = bounds(points.iter().map(|&point| (point - centre).times(back)));
            high.upper(low * -1.0)
        });
        Self { aim, sides }
    }

    fn of(moment: &Moment, yaw: f64) -> Self {
        let points: Vec<Point> = moment.robots.iter().map(|robot| robot.at).collect();
        Self::around(&points, yaw, moment.coordinates.near_length(5.0).clamp(1e-100, 1e100))
    }

    pub(super) fn rebased(self, rebase: Rebase) -> Self {
        let aim = Aim { centre: rebase.point(self.aim.centre), reach: rebase.length(self.aim.reach), ..self.aim };
        Self { aim, ..self }
    }
}

impl Key {
    fn at(&self, playhead: f64) -> Framing {
        let share = smooth((playhead - self.begins) / self.span);
        let sides = [0, 1].map(|turned| self.from.sides[turned].lerp(self.to.sides[turned], share));
        Framing { aim: self.from.aim.towards(self.to.aim, share), sides }
    }
}

impl CameraTrack {
    pub(super) fn new(start: &Moment) -> Self {
        let framing = Framing::of(start, 0.0);
        Self { keys: vec![Key { round: 0, from: framing, to: framing, begins: 0.0, span: 1.0 }], checked: [0; 2] }
    }

    /// In the near coordinates of the start.
    pub(super) fn start(&self) -> Framing {
        self.keys[0].from
    }

    /// `moment` is that of the round which `playhead` is in.
    pub(super) fn at(&self, playhead: f64, moment: &Moment) -> Framing {
        let next = self.keys.partition_point(|key| key.round <= moment.counters.rounds);
        let framing = self.keys[next - 1].at(playhead);
        if next < MOST_KEYS && framing.aim.is_usable() { framing } else { Framing::of(moment, framing.aim.yaw) }
    }

    /// Takes in the round that `run` has just played. Give it every round once, in order.
    pub(super) fn note(&mut self, run: &Run) {
        let (counters, rebase) = (run.counters(), run.rebase());
        let is_rebased = rebase != Rebase::default();
        // Looking costs a step for each robot, so a large swarm and a long run are looked at less often.
        let is_due = counters.rounds > self.checked[0] + counters.rounds / 2000
            && counters.activations >= self.checked[1] + run.setup().robots.len() as u64 / 16;
        if self.keys.len() >= MOST_KEYS || !(is_due || is_rebased || run.is_over()) {
            return;
        }
        self.checked = [counters.rounds, counters.activations];
        let last = self.keys[self.keys.len() - 1];
        let key = Key { round: counters.rounds, from: last.from.rebased(rebase), to: last.to.rebased(rebase), ..last };
        self.keys.extend(is_rebased.then_some(key));
        self.keys.extend(next_glide(key, &run.moment()));
    }
}

/// The glide that takes over from `key`, if the swarm no longer suits where that leads.
fn next_glide(key: Key, moment: &Moment) -> Option<Key> {
    if moment.points == 1 {
        // There is no size to frame, but the point must be in view.
        let (at, Aim { centre, reach, .. }) = (moment.robots[0].at, key.to.aim);
        let (to, begins) = (Framing { aim: Aim { centre: at, ..key.to.aim }, ..key.to }, key.round as f64 - 1.0);
        return (at.distance(centre) > 1.05 * reach).then(|| Key {
            from: key.at(begins),
            to,
            begins,
            span: 1.0,
            ..key
        });
    }
    let points: Vec<Point> = moment.robots.iter().map(|robot| robot.at).collect();
    let (held, round) = (key.to.aim, key.round as f64);
    // Most rules make a line of the two farthest robots, so it turns to those at once, while the start is still slow.
    let yaw =
        if key.round == 1 { farthest_pair(&points).map_or(held.yaw, |pair| across(&pair, held.yaw)) } else { held.yaw };
    let to = Framing::around(&points, across(&points, yaw), held.reach);
    let escapes = points.iter().any(|point| point.distance(held.centre) > 1.05 * held.reach);
    let is_sudden = to.aim.reach * SUDDEN < held.reach;
    if !escapes && to.aim.reach >= SLACK * held.reach && to.aim.yaw == held.yaw {
        return None;
    }
    // A turn or two of each robot, and longer in a long run, which is played faster; but over before the next is due.
    let turn = points.len() as f64 * round / (moment.counters.activations as f64).max(1.0);
    let since_last = if key.begins > 0.0 { round - key.begins } else { f64::MAX };
    let span = (1.5 * turn).max(0.04 * round).min(since_last).max(1.0);
    if !is_sudden && !escapes {
        return Some(Key { round: key.round + 1, from: key.at(round), to, begins: round, span });
    }
    let [begins, span] = if is_sudden { [round - 0.4, 0.4] } else { [round - 1.0, span] };
    Some(Key { from: key.at(round - 1.0), to, begins, span, ..key })
}
