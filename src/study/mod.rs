//! Comparisons, sweeps and their statistics.

pub(crate) mod compare;
mod merge;
mod plan;
mod report;
mod results;
mod results_writer;
mod shard;
mod shell;
mod slurm;
mod statistics;
mod sweep;
mod tally;

pub(crate) use merge::merge;
pub(crate) use plan::Plan;
pub(crate) use report::report;
pub(crate) use results_writer::{Existing, ResultsWriter};
pub(crate) use shard::Shard;
pub(crate) use shell::shell_word;
pub(crate) use slurm::Submission;
pub(crate) use sweep::sweep;
pub(crate) use tally::Tally;
