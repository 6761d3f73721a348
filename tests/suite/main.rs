//! The integration tests, linked as one binary.

mod media;
mod verify;
#[cfg(feature = "gui")]
mod window;
