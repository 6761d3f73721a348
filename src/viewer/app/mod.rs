//! The Bevy app of the window: the window itself, its renderer and egui.

mod decode;
#[cfg(not(target_family = "wasm"))]
mod desktop;
#[cfg(not(target_family = "wasm"))]
mod display;
mod frame;
#[cfg(not(target_family = "wasm"))]
mod interrupt;
mod pipelines;
mod render;

#[cfg(target_family = "wasm")]
use bevy::prelude::*;

#[cfg(not(target_family = "wasm"))]
pub(super) use desktop::{new, run};
#[cfg(not(target_family = "wasm"))]
pub(crate) use display::has_display;

/// The least room that the panels need, in points.
pub(crate) const SMALLEST: [u32; 2] = [800, 500];

/// An app that draws on the page's canvas. The page has made sure of WebGL2.
#[cfg(target_family = "wasm")]
pub(super) fn new() -> crate::Result<App> {
    let window = Window { canvas: Some("#gatherlight".to_owned()), fit_canvas_to_parent: true, ..default() };
    Ok(render::window_app(window, DefaultPlugins.build()))
}

/// Returns at once, and the browser asks for each frame.
#[cfg(target_family = "wasm")]
pub(super) fn run(mut app: App) -> crate::Result<()> {
    app.run();
    Ok(())
}
