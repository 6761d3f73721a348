//! The integration tests, linked as one binary.

mod algorithms;
mod api;
mod copied_rule;
mod docs;
mod folder;
mod game;
mod library;
mod media;
mod outside;
mod run;
mod shell;
mod study;
mod verify;
#[cfg(feature = "gui")]
mod window;
