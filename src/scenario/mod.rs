//! Scenario files.

pub(crate) mod presentation;
