//! The moves of the last few epochs, as far as the playhead has seen them.

use std::collections::VecDeque;

use crate::engine::{Moment, Playback, Rebase};
use crate::geometry::Point;
use crate::model::Colour;

/// How many times a robot is activated, on average, before a trail has faded.
const LIFE: f64 = 3.0;
const MOST_LEGS: usize = 2500;
/// A picture that begins in mid-run replays at most this many robots times rounds, to have trails.
const MOST_REPLAYED: f64 = 100_000.0;

/// One straight move, in near coordinates.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Leg {
    pub(crate) robot: usize,
    pub(crate) round: u64,
    pub(crate) from: Point,
    pub(crate) to: Point,
    pub(crate) light: Colour,
    /// Where it aimed, if the adversary stopped it.
    pub(crate) short_of: Option<Point>,
}

#[derive(Default)]
pub(crate) struct Trails {
    /// Oldest first.
    pub(crate) legs: VecDeque<Leg>,
    /// The last round seen, and where it left each robot.
    seen: Option<(u64, Vec<Point>)>,
}

/// The rounds in which a trail fades: more of them where few robots act in each.
pub(crate) fn life(moment: &Moment) -> f64 {
    LIFE * moment.robots.len() as f64 * (moment.counters.rounds as f64 / moment.counters.activations.max(1) as f64)
}

/// Shows `note` the rounds that still have trails at the playhead, and goes back there.
pub(crate) fn replay(playback: &mut Playback, mut note: impl FnMut(&mut Playback)) {
    let (playhead, moment) = (playback.playhead(), playback.moment());
    let rounds = life(moment).min(MOST_REPLAYED / moment.robots.len() as f64).ceil();
    for round in (playhead - rounds).max(1.0) as u64..playhead.ceil() as u64 {
        playback.seek(round as f64);
        note(playback);
    }
    playback.seek(playhead);
}

impl Trails {
    pub(crate) fn rebase(&mut self, rebase: Rebase) {
        for leg in &mut self.legs {
            leg.from = rebase.point(leg.from);
            leg.to = rebase.point(leg.to);
            leg.short_of = leg.short_of.map(|point| rebase.point(point));
        }
        self.seen.iter_mut().flat_map(|(_, points)| points).for_each(|point| *point = rebase.point(*point));
    }

    /// Takes in the round that led to `moment`.
    pub(crate) fn note(&mut self, moment: &Moment) {
        let (round, life) = (moment.counters.rounds, life(moment));
        // The same round can be played anew, by hand, so its legs are always made afresh.
        self.legs.retain(|leg| {
            leg.round < round && ((round - leg.round) as f64) < life + 1.0 && leg.from.is_finite() && leg.to.is_finite()
        });
        if self.seen.as_ref().is_none_or(|&(last, _)| last != round) {
            let before = self.seen.replace((round, moment.robots.iter().map(|robot| robot.at).collect()));
            // Over a short gap a robot has hardly moved twice, so a straight line is the way that it went.
            if let Some((_, points)) =
                before.filter(|&(last, _)| last + 1 < round && ((round - last) as f64) < life / LIFE)
            {
                self.bridge(&points, moment);
            }
        }
        self.legs.extend(moment.acts.iter().filter(|act| act.from != act.to).take(MOST_LEGS).map(|act| Leg {
            robot: act.robot,
            round,
            from: act.from,
            to: act.to,
            light: act.after,
            short_of: act.stopped.then_some(act.destination),
        }));
        self.legs.drain(..self.legs.len().saturating_sub(MOST_LEGS));
    }

    fn bridge(&mut self, before: &[Point], moment: &Moment) {
        let mut starts: Vec<Point> = moment.robots.iter().map(|robot| robot.at).collect();
        moment.acts.iter().for_each(|act| starts[act.robot] = act.from);
        for (robot, (&from, to)) in before.iter().zip(starts).enumerate() {
            if from.distance(to) > 1e-6 * moment.size {
                self.legs.push_back(Leg {
                    robot,
                    round: moment.counters.rounds - 1,
                    from,
                    to,
                    light: moment.robots[robot].light,
                    short_of: None,
                });
            }
        }
    }
}
