//! Comparisons, sweeps and their statistics.

pub(crate) mod compare;
pub(crate) mod statistics;
mod timeline;

pub(crate) use timeline::Timeline;
