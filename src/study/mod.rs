//! Comparisons, sweeps and their statistics.

pub(crate) mod statistics;
mod timeline;

pub(crate) use timeline::Timeline;
