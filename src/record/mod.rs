//! Videos, films and stills. Time is fixed-step: frame k shows time k/fps, however long it takes to draw.
//!
//! A [`Video`] says what to show. Its [`Recording`] goes through these steps, each a piece at a time:
//!
//! 1. `explain` writes the shots, if that was asked for.
//! 2. `plan` checks the shots, and finds their runs. A plain video is a film of one shot.
//! 3. `measure` plays each run to learn its length, and the `track` of its camera.
//! 4. `timing` gives each shot its frames and its `pace`.
//! 5. `frames` draws them, and `encode` writes them.

mod camera;
mod charts;
mod draw;
mod encode;
mod explain;
mod flat;
mod frames;
mod layout;
mod measure;
#[cfg(feature = "gui")]
mod offscreen;
mod pace;
mod plan;
mod preview;
mod recording;
mod renderer;
#[cfg(feature = "gui")]
mod stage_style;
mod staging;
mod subtitles;
#[cfg(test)]
mod tests;
mod timing;
mod track;
mod video;

use web_time::Instant;

pub(crate) use encode::VideoFormat;
pub(crate) use explain::Explanation;
pub(crate) use preview::{Preview, PreviewFrame};
pub use recording::{Recorded, Recording};
pub use video::Video;

/// Whether a slice of work is over. One without a deadline never is.
fn has_passed(deadline: Option<Instant>) -> bool {
    deadline.is_some_and(|deadline| Instant::now() >= deadline)
}

/// 0 up to 0, 1 from 1 on, and smooth between.
fn smooth(share: f64) -> f64 {
    let share = share.clamp(0.0, 1.0);
    share * share * (3.0 - 2.0 * share)
}
