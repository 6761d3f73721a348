//! The integration tests, linked as one binary.

mod verify;
#[cfg(feature = "gui")]
mod window;
