//! The Bevy app of the window: the window itself, its renderer and egui.

mod display;
mod frame;
mod interrupt;
mod render;

use bevy::prelude::*;
use bevy::window::WindowResizeConstraints;

pub(crate) use display::has_display;

use crate::scenario::presentation::Size;
use crate::{Error, Result};

/// In points.
const SMALLEST: [u32; 2] = [800, 500];

/// An app with an empty window, or what this machine lacks for one.
pub(super) fn new() -> Result<App> {
    let resize_constraints =
        WindowResizeConstraints { min_width: SMALLEST[0] as f32, min_height: SMALLEST[1] as f32, ..default() };
    let window =
        Window { title: "gatherlight".to_owned(), resolution: size()?.into(), resize_constraints, ..default() };
    let mut app = render::window_app(window)?;
    app.add_plugins((frame::plugin, interrupt::plugin));
    Ok(app)
}

/// Returns when the window is closed.
pub(super) fn run(mut app: App) -> Result<()> {
    // Save writes over the file that was opened.
    crate::files::stop_guarding();
    render::run_on_one_thread(app.world_mut());
    match app.run() {
        AppExit::Success => Ok(()),
        AppExit::Error(status) if status.get() == interrupt::STATUS => std::process::exit(interrupt::STATUS.into()),
        AppExit::Error(_) => Err(Error::new("the window stopped after a graphics error")
            .of_kind(crate::ErrorKind::Requirement)
            .fix("`gatherlight run` needs no graphics")),
    }
}

/// The size to open at, in points.
fn size() -> Result<[u32; 2]> {
    const VARIABLE: &str = "GATHERLIGHT_WINDOW_SIZE";
    let Some(text) = std::env::var(VARIABLE).ok().filter(|text| !text.is_empty()) else { return Ok([1280, 720]) };
    let Size { width, height } = text.parse().map_err(|error: Error| error.at(VARIABLE))?;
    Ok([width.max(SMALLEST[0]), height.max(SMALLEST[1])])
}
