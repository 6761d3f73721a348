//! Aligns panes: turns a shared clock, in epochs, rounds or activations, into each run's own playhead.

use super::Run;
use crate::model::named;

/// A curve is thinned to half when it has this many marks, so that memory does not grow with the run.
const MARKS: usize = 8192;

/// What the panes of a side-by-side have in common at each instant.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Align {
    /// The fair measure: a CENT round is one activation, and an FSYNC round is n.
    #[default]
    Epoch,
    Round,
    Activation,
}
named!(Align, "alignment", { Epoch => "epoch", Round => "round", Activation => "activation" });

/// When a run's epochs and activations happened. The rounds of an epoch share it evenly.
#[derive(Clone, Debug, Default)]
pub(crate) struct Timeline {
    epochs: CountCurve,
    activations: CountCurve,
    rounds: u64,
    over: bool,
}

impl Timeline {
    /// Takes note of the round that `run` has just played. Give it every round once, in order.
    pub(crate) fn note(&mut self, run: &Run) {
        let counters = run.counters();
        self.rounds = counters.rounds;
        self.over = run.is_over();
        self.epochs.note(counters.epochs, run.epochs(), counters.rounds);
        self.activations.note(counters.activations, counters.activations as f64, counters.rounds);
    }

    /// The clock at the last round noted.
    pub(crate) fn end(&self, align: Align) -> f64 {
        self.curve(align).map_or(self.rounds as f64, |curve| curve.tip[0])
    }

    /// Whether more rounds can no longer change the playhead at `clock`.
    pub(crate) fn covers(&self, align: Align, clock: f64) -> bool {
        self.over || clock <= self.curve(align).map_or(self.rounds as f64, |curve| curve.last()[0])
    }

    /// The playhead at `clock`. Past the end it holds the last round.
    pub(crate) fn playhead(&self, align: Align, clock: f64) -> f64 {
        self.curve(align).map_or(clock.min(self.rounds as f64), |curve| curve.read(0, clock))
    }

    /// The clock at `playhead`.
    pub(crate) fn clock(&self, align: Align, playhead: f64) -> f64 {
        self.curve(align).map_or(playhead, |curve| curve.read(1, playhead))
    }

    fn curve(&self, align: Align) -> Option<&CountCurve> {
        match align {
            Align::Epoch => Some(&self.epochs),
            Align::Activation => Some(&self.activations),
            Align::Round => None,
        }
    }
}

/// A rising line through marks `[count, round]`, from the origin to a tip.
#[derive(Clone, Debug, Default)]
struct CountCurve {
    marks: Vec<[f64; 2]>,
    tip: [f64; 2],
    /// Marks are at least 2^`thinned` apart in their count.
    thinned: u32,
}

impl CountCurve {
    fn last(&self) -> [f64; 2] {
        self.marks.last().copied().unwrap_or_default()
    }

    fn note(&mut self, whole: u64, exact: f64, round: u64) {
        let (last, round) = (self.last(), round as f64);
        if whole as f64 >= last[0] + f64::from(self.thinned).exp2() {
            if self.marks.len() == MARKS {
                self.marks = self.marks.iter().copied().skip(1).step_by(2).collect();
                self.thinned += 1;
            }
            self.marks.push([whole as f64, round]);
            self.tip = self.last();
        } else {
            // Rounds that have completed nothing yet still take some time.
            self.tip = [exact.max(last[0] + 0.05), round];
        }
    }

    /// The other coordinate where coordinate `known` has this value.
    fn read(&self, known: usize, value: f64) -> f64 {
        let next = self.marks.partition_point(|mark| mark[known] <= value);
        let from = next.checked_sub(1).map_or([0.0; 2], |index| self.marks[index]);
        let to = self.marks.get(next).copied().unwrap_or(self.tip);
        if value >= to[known] {
            return to[1 - known];
        }
        from[1 - known] + (to[1 - known] - from[1 - known]) * (value - from[known]) / (to[known] - from[known])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_curve_stays_small_and_true() {
        let mut curve = CountCurve::default();
        (1..=300_001).for_each(|round| curve.note(round / 3, round as f64 / 3.0, round));
        assert!(curve.marks.len() <= MARKS);
        for epoch in [0.0, 0.5, 77_777.0, 100_000.0] {
            assert!((curve.read(0, epoch) - 3.0 * epoch).abs() < 1e-6);
            assert!((curve.read(1, 3.0 * epoch) - epoch).abs() < 1e-6);
        }
        assert_eq!(curve.read(0, 1e9), 300_001.0);
    }
}
