//! Comparisons, sweeps and their statistics.

pub(crate) mod compare;
mod comparison;
mod merge;
mod parallel;
mod plan;
mod report;
mod results;
mod results_writer;
mod shard;
mod shell;
mod statistics;
mod sweep;
mod sweep_row;
mod tally;

pub(crate) use comparison::{ComparedPane, MOST_COMPARED_RUNS};
pub use comparison::{ComparedRuns, Comparison, RunStatistics};
pub(crate) use merge::merge;
pub(crate) use plan::Plan;
pub(crate) use report::report;
pub use results_writer::IfExists;
pub(crate) use results_writer::{already_there, read_so_far};
pub(crate) use shard::{Shard, ranges};
pub(crate) use shell::shell_word;
pub use sweep::Sweep;
pub use sweep_row::{SweepOutcome, SweepRow};
pub use tally::SweepTally;
