//! How many runs ended in each way.

use std::fmt;
use std::ops::AddAssign;

use super::results::{ERROR, Row};
use crate::engine::Verdict;

/// The ways for a run to end, in the order of [`Tally::endings`].
pub(super) const ENDINGS: [&str; 5] = ["gathered", "stuck", "livelock", "unfinished", ERROR];

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Tally {
    pub(super) endings: [u64; 5],
    /// Counted among the endings as well.
    pub(super) marginal: u64,
}

/// The index of the row's ending in [`ENDINGS`].
pub(super) fn ending(row: &Row) -> usize {
    row.outcome.as_ref().map_or(4, |outcome| match outcome.verdict {
        Verdict::Gathered => 0,
        Verdict::Stuck => 1,
        Verdict::Livelock => 2,
        Verdict::Unfinished => 3,
    })
}

impl Tally {
    pub(super) fn count(&mut self, row: &Row) {
        self.endings[ending(row)] += 1;
        self.marginal += u64::from(row.outcome.as_ref().is_ok_and(|outcome| outcome.marginal));
    }

    pub(crate) fn rows(self) -> u64 {
        self.endings.iter().sum()
    }

    pub(super) fn gathered(self) -> u64 {
        self.endings[0]
    }

    pub(crate) fn errors(self) -> u64 {
        self.endings[4]
    }
}

impl AddAssign for Tally {
    fn add_assign(&mut self, other: Self) {
        self.endings.iter_mut().zip(other.endings).for_each(|(count, more)| *count += more);
        self.marginal += other.marginal;
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.rows(), if self.rows() == 1 { "run" } else { "runs" })?;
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
