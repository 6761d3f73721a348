//! Comparisons, sweeps and their statistics.

pub(crate) mod compare;
mod comparison;
mod merge;
mod pane_results;
mod parallel;
mod plan;
mod report;
mod results;
mod results_writer;
mod seeds;
mod shard;
mod shell;
mod statistics;
mod sweep;
mod sweep_row;
mod tally;
mod worst_case;

pub(crate) use comparison::{ComparedPane, MOST_COMPARED_RUNS};
pub use comparison::{ComparedRuns, Comparison, RunStatistics};
pub(crate) use merge::merge;
pub(crate) use pane_results::{PaneResults, results_csv};
pub(crate) use plan::Plan;
pub(crate) use report::report;
pub use results_writer::IfExists;
pub(crate) use results_writer::{already_there, read_so_far};
pub(crate) use seeds::{SeedResults, SeedRuns};
pub(crate) use shard::{Shard, ranges};
pub(crate) use shell::shell_word;
pub use sweep::Sweep;
pub use sweep_row::{SweepOutcome, SweepRow};
pub use tally::SweepTally;
pub(crate) use worst_case::{SearchProgress, WorstCase, WorstCaseSearch};
