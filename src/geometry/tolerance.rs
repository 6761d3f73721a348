//! When two lengths are equal. Every constant is a fraction of the swarm's size, its largest distance.
//!
//! Their order matters: `SNAP < EPSILON < FLATTEN`, and `WELD` and `THRESHOLD` exceed `2 * EPSILON`.

use std::cmp::Ordering;
use std::sync::atomic::{AtomicU8, Ordering::Relaxed};

/// Lengths this near are equal.
pub(crate) const EPSILON: f64 = 1e-9;
/// A destination or a stop this near a known point joins it.
pub(crate) const SNAP: f64 = EPSILON / 2.0;
/// A swarm this near a line is laid on it.
pub(crate) const FLATTEN: f64 = 2.0 * EPSILON;
/// Occupied points this near become one.
pub(crate) const WELD: f64 = 4.0 * EPSILON;
/// A length this near a threshold of a rule, such as D/2, equals it.
pub(crate) const THRESHOLD: f64 = 4.0 * EPSILON;
/// A stop this near the destination arrives.
pub(crate) const SLIVER: f64 = 1e-6;
/// Differences up to this are rounding noise.
pub(crate) const GREY_LOW: f64 = 1e-11;
/// Differences from this on are real.
pub(crate) const GREY_HIGH: f64 = 1e-8;
/// Two states of a run this near are the same state.
pub(crate) const REPEAT: f64 = 1e-12;

/// What was asked when a difference turned out to be neither noise nor clearly real.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Question {
    EqualLengths = 1,
    FarthestPair,
    OnALine,
    SamePoint,
}

impl Question {
    /// It completes "too close to call".
    pub(crate) fn words(self) -> &'static str {
        match self {
            Self::EqualLengths => "whether two lengths are equal",
            Self::FarthestPair => "which pair of points is farthest apart",
            Self::OnALine => "whether the robots are on one line",
            Self::SamePoint => "whether two points are the same",
        }
    }
}

/// Raised, for good, once a comparison meets a difference that is neither noise nor clearly real.
#[derive(Debug, Default)]
pub(crate) struct Marginal(AtomicU8);

impl Marginal {
    #[cold]
    pub(crate) fn raise(&self, question: Question) {
        // Only the first question is kept.
        let _ = self.0.compare_exchange(0, question as u8, Relaxed, Relaxed);
    }

    pub(crate) fn is_raised(&self) -> bool {
        self.0.load(Relaxed) != 0
    }

    /// The question that raised it.
    pub(crate) fn question(&self) -> Option<Question> {
        let all = [Question::EqualLengths, Question::FarthestPair, Question::OnALine, Question::SamePoint];
        all.into_iter().find(|&question| question as u8 == self.0.load(Relaxed))
    }
}

impl Clone for Marginal {
    fn clone(&self) -> Self {
        Self(AtomicU8::new(self.0.load(Relaxed)))
    }
}

/// Compares lengths in a swarm of a given size. Never give it squares, areas or angles.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tolerance<'a> {
    pub(crate) size: f64,
    pub(crate) marginal: &'a Marginal,
}

impl<'a> Tolerance<'a> {
    pub(crate) fn new(size: f64, marginal: &'a Marginal) -> Self {
        Self { size, marginal }
    }

    /// Whether `difference` is at most `share` of the size, either way.
    #[inline]
    pub(crate) fn within(self, difference: f64, share: f64) -> bool {
        self.answer(Question::EqualLengths, difference, share)
    }

    /// The same, to settle another question.
    #[inline]
    pub(crate) fn answer(self, question: Question, difference: f64, share: f64) -> bool {
        let difference = difference.abs();
        if difference < GREY_HIGH * self.size && difference > GREY_LOW * self.size {
            self.marginal.raise(question);
        }
        difference <= share * self.size
    }

    /// a ≈ b.
    #[inline]
    pub(crate) fn same(self, a: f64, b: f64) -> bool {
        self.within(a - b, EPSILON)
    }

    /// Orders a length and a threshold of a rule, with the wider tolerance that thresholds need.
    pub(crate) fn compare(self, length: f64, threshold: f64) -> Ordering {
        if self.within(length - threshold, THRESHOLD) { Ordering::Equal } else { length.total_cmp(&threshold) }
    }
}

/// `length` to this many significant digits, so that rounding noise does not show in what people read.
pub(crate) fn rounded(length: f64, digits: usize) -> f64 {
    format!("{length:.*e}", digits - 1).parse().unwrap_or(length)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_differences_in_the_grey_band_are_marginal() {
        for (difference, same, grey) in
            [(1e-13, true, false), (5e-10, true, true), (5e-9, false, true), (1e-7, false, false)]
        {
            let marginal = Marginal::default();
            assert_eq!(Tolerance::new(1e6, &marginal).same(1e6, 1e6 + difference * 1e6), same);
            assert_eq!(marginal.is_raised(), grey, "{difference}");
        }
    }
}
