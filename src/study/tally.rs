//! How many runs ended in each way.

use std::fmt;
use std::ops::AddAssign;

use super::results::{ERROR, ResultRow};
use crate::engine::Verdict;

/// The ways for a run to end, in the order of [`SweepTally::endings`].
pub(super) const ENDINGS: [&str; 7] = ["gathered", "solved", "stuck", "livelock", "violated", "unfinished", ERROR];

/// How many runs of a [`Sweep`](crate::Sweep) ended in each way. It prints as one line.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct SweepTally {
    pub(super) endings: [u64; ENDINGS.len()],
    /// Counted among the endings as well.
    pub(super) marginal: u64,
}

/// The index of the row's ending in [`ENDINGS`].
pub(super) fn ending(row: &ResultRow) -> usize {
    row.outcome.as_ref().map_or(6, |outcome| verdict_index(outcome.verdict))
}

fn verdict_index(verdict: Verdict) -> usize {
    match verdict {
        Verdict::Gathered => 0,
        Verdict::Solved => 1,
        Verdict::Stuck => 2,
        Verdict::Livelock => 3,
        Verdict::Violated => 4,
        Verdict::Unfinished => 5,
    }
}

impl SweepTally {
    pub(super) fn add_row(&mut self, row: &ResultRow) {
        self.endings[ending(row)] += 1;
        self.marginal += u64::from(row.outcome.as_ref().is_ok_and(|outcome| outcome.marginal));
    }

    /// All of the runs.
    pub fn runs(self) -> u64 {
        self.endings.iter().sum()
    }

    pub(super) fn gathered(self) -> u64 {
        self.endings[0] + self.endings[1]
    }

    /// The runs with this verdict.
    pub fn count(self, verdict: Verdict) -> u64 {
        self.endings[verdict_index(verdict)]
    }

    /// The runs that ended in an error, and so have no verdict.
    pub fn errors(self) -> u64 {
        self.endings[6]
    }
}

impl AddAssign for SweepTally {
    fn add_assign(&mut self, other: Self) {
        self.endings.iter_mut().zip(other.endings).for_each(|(count, more)| *count += more);
        self.marginal += other.marginal;
    }
}

impl fmt::Display for SweepTally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.runs(), if self.runs() == 1 { "run" } else { "runs" })?;
        for (index, (count, name)) in self.endings.iter().zip(ENDINGS).filter(|(count, _)| **count > 0).enumerate() {
            let name = if name == ERROR { "in error" } else { name };
            write!(f, "{} {count} {name}", if index == 0 { ":" } else { "," })?;
        }
        if self.marginal > 0 {
            write!(f, "; {} marginal", self.marginal)?;
        }
        Ok(())
    }
}
