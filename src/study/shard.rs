//! A share of a plan's runs. Shards take turns run by run, so each gets its part of the slow ones.

use std::fmt;
use std::str::FromStr;

use crate::{Error, Result};

/// The runs whose number leaves the remainder `index` when divided by `count`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Shard {
    pub(crate) index: u64,
    pub(crate) count: u64,
}

impl Shard {
    pub(crate) const WHOLE: Self = Self { index: 0, count: 1 };

    pub(super) fn new(index: u64, count: u64) -> Result<Self> {
        if index < count { Ok(Self { index, count }) } else { Err(no_shard()) }
    }

    /// How many of a plan's `runs` are in it.
    pub(crate) fn size(self, runs: u64) -> u64 {
        runs.saturating_sub(self.index).div_ceil(self.count)
    }

    /// The number of the run in its row `row`, counted from 0.
    pub(super) fn run(self, row: u64) -> u64 {
        row.saturating_mul(self.count).saturating_add(self.index)
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.index, self.count)
    }
}

impl FromStr for Shard {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let number = |text: &str| text.trim().parse().map_err(|_| no_shard());
        let (index, count) = text.split_once('/').ok_or_else(no_shard)?;
        Self::new(number(index)?, number(count)?)
    }
}

fn no_shard() -> Error {
    Error::new("a shard is I/N, with I from 0 to N - 1").fix("of four shards, 0/4 is the first and 3/4 the last")
}

/// Ascending numbers as `0-2,5`, the form that `sbatch --array` takes.
pub(crate) fn ranges(numbers: &[u64]) -> String {
    let spans = numbers.chunk_by(|a, b| a + 1 == *b).map(|span| match span {
        [first, .., last] => format!("{first}-{last}"),
        _ => span[0].to_string(),
    });
    spans.collect::<Vec<_>>().join(",")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_shards_hold_every_run_once() {
        for (runs, count) in [(10, 3), (3, 5), (12, 4), (1, 1)] {
            let shards = (0..count).map(|index| Shard { index, count });
            let mut all: Vec<u64> = shards.flat_map(|it| (0..it.size(runs)).map(move |row| it.run(row))).collect();
            all.sort_unstable();
            assert_eq!(all, (0..runs).collect::<Vec<_>>());
        }
    }

    #[test]
    fn neighbours_are_joined_into_ranges() {
        assert_eq!(ranges(&[0, 1, 2, 5, 7, 8]), "0-2,5,7-8");
    }
}
