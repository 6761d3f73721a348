//! The integration tests, linked as one binary.

mod algorithms;
mod docs;
mod game;
mod media;
mod run;
mod study;
mod verify;
#[cfg(feature = "gui")]
mod window;
