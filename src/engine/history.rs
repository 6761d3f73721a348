//! What plots, jumps and the diagram need of a whole run, in memory that does not grow with it.

use super::{Align, Counters, Moment, Run, Timeline};
use crate::model::Configuration;

const SAMPLES_KEPT: usize = 2048;
const MARKS_KEPT: usize = 1 << 18;
const TRANSITIONS_KEPT: usize = 256;

/// A run after one round.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Sample {
    pub(crate) counters: Counters,
    /// The logarithm to base 10, since a diameter can shrink past the range of a float.
    pub(crate) diameter: f64,
    pub(crate) points: usize,
    /// How many robots show each colour.
    pub(crate) lights: Vec<u32>,
}

/// A change of configuration, and the first round that made it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Transition {
    pub(crate) from: Configuration,
    pub(crate) to: Configuration,
    pub(crate) round: u64,
}

/// What the timeline can jump to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Event {
    Phase,
    Collision,
}

/// A sequence that keeps every second item when it gets too long, and from then on takes half as many.
struct Thinned<T> {
    items: Vec<T>,
    most: usize,
    stride: u64,
    offered: u64,
}

impl<T> Thinned<T> {
    fn new(most: usize) -> Self {
        Self { items: Vec::new(), most, stride: 1, offered: 0 }
    }

    fn offer(&mut self, item: impl FnOnce() -> T) {
        if self.offered.is_multiple_of(self.stride) {
            self.items.push(item());
        }
        self.offered += 1;
        if self.items.len() > self.most {
            self.items = std::mem::take(&mut self.items).into_iter().step_by(2).collect();
            self.stride *= 2;
        }
    }
}

pub(crate) struct History {
    samples: Thinned<Sample>,
    timeline: Timeline,
    /// The rounds of each kind of [`Event`].
    marks: [Thinned<u64>; 2],
    transitions: Vec<Transition>,
    configuration: Configuration,
    /// Its diameter and points are only as new as the last [`History::measure`].
    latest: Sample,
}

impl History {
    pub(crate) fn new(run: &Run, moment: &Moment) -> Self {
        let latest = Sample::of(run, moment);
        let (mut samples, timeline) = (Thinned::new(SAMPLES_KEPT), Timeline::default());
        samples.offer(|| latest.clone());
        let marks = [MARKS_KEPT; 2].map(Thinned::new);
        Self { samples, timeline, marks, transitions: Vec::new(), configuration: moment.configuration, latest }
    }

    /// Takes in the round that `run` has just played.
    pub(crate) fn note(&mut self, run: &Run) {
        let (before, now) = (self.latest.counters, run.counters());
        for act in run.acts().filter(|act| act.before != act.after) {
            self.latest.lights[act.before.index()] -= 1;
            self.latest.lights[act.after.index()] += 1;
        }
        self.latest.counters = now;
        self.samples.offer(|| self.latest.clone().measured(run));
        self.timeline.note(run);
        if now.collisions > before.collisions {
            self.marks[Event::Collision as usize].offer(|| now.rounds);
        }
        let (from, to) = (self.configuration, run.configuration());
        if from != to {
            self.configuration = to;
            self.marks[Event::Phase as usize].offer(|| now.rounds);
            if self.transitions.len() < TRANSITIONS_KEPT
                && !self.transitions.iter().any(|old| (old.from, old.to) == (from, to))
            {
                self.transitions.push(Transition { from, to, round: now.rounds });
            }
        }
    }

    /// Completes the latest sample, if `run` is at it.
    pub(crate) fn measure(&mut self, run: &Run) {
        if run.rounds() == self.rounds() {
            self.latest = self.latest.clone().measured(run);
        }
    }

    /// How many rounds it covers.
    pub(crate) fn rounds(&self) -> u64 {
        self.latest.counters.rounds
    }

    /// From the start to the latest round.
    pub(crate) fn samples(&self) -> impl Iterator<Item = &Sample> + Clone {
        self.samples.items.iter().filter(|sample| sample.counters.rounds < self.rounds()).chain([&self.latest])
    }

    pub(crate) fn transitions(&self) -> &[Transition] {
        &self.transitions
    }

    /// The first round after `round` with such an event.
    pub(crate) fn next(&self, event: Event, round: u64) -> Option<u64> {
        let marks = &self.marks[event as usize].items;
        marks.get(marks.partition_point(|&mark| mark <= round)).copied()
    }

    /// How much time it covers.
    pub(crate) fn length(&self, unit: Align) -> f64 {
        if unit == Align::Round { self.rounds() as f64 } else { self.timeline.end(unit) }
    }

    /// The playhead at this time, as far as the run is known.
    pub(crate) fn playhead_at(&self, unit: Align, time: f64) -> f64 {
        self.timeline.playhead(unit, time)
    }

    /// The time at this playhead.
    pub(crate) fn time_at(&self, unit: Align, playhead: f64) -> f64 {
        self.timeline.clock(unit, playhead)
    }
}

impl Sample {
    fn of(run: &Run, moment: &Moment) -> Self {
        let mut lights = vec![0; run.setup().about().colours.len()];
        moment.robots.iter().for_each(|robot| lights[robot.light.index()] += 1);
        Self { counters: run.counters(), diameter: 0.0, points: 0, lights }.measured(run)
    }

    fn measured(self, run: &Run) -> Self {
        Self { diameter: run.coordinates().magnitude(run.size()), points: run.points(), ..self }
    }
}
