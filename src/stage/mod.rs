//! The 3-D stage, shared by the window and the video. It draws runs at their playheads and never writes back.
//!
//! Each frame moves the cameras and the rapier bodies, and composes each pane into a few lists of quads:
//! [`compose_panes`] for the entities of an `App`, and [`Panes::advance`] for a video.
//! A [`Painter`] draws those. Robots are ray-cast and every edge is smoothed in its shader, which
//! is what keeps the stage both sharp and fast on a software renderer.

mod adapter;
mod camera;
mod canvas;
mod draw;
mod entities;
mod hits;
mod label;
mod painter;
mod pane;
mod panes;
mod physics;
mod placement;
#[cfg(test)]
pub(crate) mod samples;
#[cfg(test)]
mod tests;
mod view;
mod view_area;
#[cfg(target_family = "wasm")]
mod webgl;

pub(crate) use adapter::{find_adapter, open_painter};
pub(crate) use camera::PaneCamera;
pub(crate) use draw::Mark;
pub(crate) use entities::{PaneIndex, compose_panes};
pub(crate) use label::Label;
pub(crate) use painter::{Painter, PaneImage};
pub(crate) use pane::Pane;
pub(crate) use panes::{Panes, Stage};
#[cfg(target_family = "wasm")]
pub(crate) use webgl::Fence;

/// The share of what is left that something covers in `seconds`, if it closes in at `rate` a second.
fn ease(rate: f32, seconds: f32) -> f32 {
    1.0 - libm::expf(-rate * seconds)
}

/// Moves `value` that share of the way to `goal`, and all the way once it is close, so that motion ends.
fn approach(value: &mut f32, goal: f32, share: f32) {
    *value += (goal - *value) * share;
    if (goal - *value).abs() < 2e-3 {
        *value = goal;
    }
}

/// 0 at `from`, 1 at `to`, and smooth between.
fn ramp(from: f32, to: f32, value: f32) -> f32 {
    let share = ((value - from) / (to - from)).clamp(0.0, 1.0);
    share * share * (3.0 - 2.0 * share)
}
