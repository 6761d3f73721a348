//! Videos and stills. Time is fixed-step: frame k shows time k/fps, however long it takes to draw.
//!
//! A [`Video`] says what to show. Its [`Recording`] plays each pane's run once to learn its length (`measure`),
//! draws the frames (`frames`), and hands them to an encoder (`encode`).

mod captions;
mod encode;
mod flat;
mod frames;
mod layout;
mod measure;
#[cfg(feature = "gui")]
mod offscreen;
mod pace;
mod recording;
mod renderer;
#[cfg(feature = "gui")]
mod stage_style;
#[cfg(test)]
mod tests;
mod video;

pub(crate) use encode::VideoFormat;
pub use recording::{Recorded, Recording};
pub use video::Video;
