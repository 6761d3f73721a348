//! The integration tests, linked as one binary.

mod algorithms;
mod docs;
mod folder;
mod game;
mod media;
mod run;
mod shell;
mod study;
mod verify;
#[cfg(feature = "gui")]
mod window;
