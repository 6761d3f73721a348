//! The integration tests, linked as one binary.

mod algorithms;
mod api;
mod copied_rule;
mod docs;
mod every_n;
mod folder;
mod game;
mod library;
mod media;
mod nothing_lost;
mod outside;
mod points;
mod printed_text;
mod run;
mod shell;
#[cfg(any(unix, feature = "gui"))]
mod signal;
mod study;
mod synth;
mod synth_counts;
mod verify;
#[cfg(feature = "gui")]
mod window;
