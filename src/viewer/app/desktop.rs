//! The window on a desktop: opens it, and waits until it is closed.

use std::panic::{AssertUnwindSafe, catch_unwind};

use bevy::app::TerminalCtrlCHandlerPlugin;
use bevy::prelude::*;
use bevy::render::pipelined_rendering::PipelinedRenderingPlugin;
use bevy::window::WindowResizeConstraints;

use super::{SMALLEST, display, interrupt, render};
use crate::scenario::presentation::Size;
use crate::stage::find_adapter;
use crate::{Error, Result, files};

/// An app with an empty window, or what this machine lacks for one.
pub(crate) fn new() -> Result<App> {
    let resize_constraints =
        WindowResizeConstraints { min_width: SMALLEST[0] as f32, min_height: SMALLEST[1] as f32, ..default() };
    let window =
        Window { title: "gatherlight".to_owned(), resolution: size()?.into(), resize_constraints, ..default() };
    display::choose()?;
    find_adapter()?;
    let plugins = DefaultPlugins
        .set(task_pools())
        // A frame in flight would show the last input only after the next, and an idle window has no next.
        .disable::<PipelinedRenderingPlugin>()
        // It would leave Ctrl-C to the next frame, which an idle window never draws.
        .disable::<TerminalCtrlCHandlerPlugin>();
    let mut app = render::window_app(window, plugins);
    app.add_plugins(interrupt::plugin);
    Ok(app)
}

/// Returns when the window is closed.
pub(crate) fn run(mut app: App) -> Result<()> {
    // Save writes over the file that was opened.
    files::stop_guarding();
    render::run_on_one_thread(app.world_mut());
    // Bevy's renderer panics if the graphics device is lost in the middle of a frame.
    match catch_unwind(AssertUnwindSafe(|| app.run())).unwrap_or_else(|_| AppExit::error()) {
        _ if files::interrupt::was_heard() => files::interrupt::exit(),
        AppExit::Success => Ok(()),
        AppExit::Error(_) => Err(Error::new("the window has crashed, or has lost its graphics device")
            .of_kind(crate::ErrorKind::Requirement)
            .fix("open it again, and it offers any unsaved edits; `gatherlight run` needs no graphics")),
    }
}

/// The size to open at, in points.
fn size() -> Result<[u32; 2]> {
    const VARIABLE: &str = "GATHERLIGHT_WINDOW_SIZE";
    let Some(text) = std::env::var(VARIABLE).ok().filter(|text| !text.is_empty()) else { return Ok([1280, 720]) };
    let Size { width, height } = text.parse().map_err(|error: Error| error.at(VARIABLE))?;
    Ok([width.max(SMALLEST[0]), height.max(SMALLEST[1])])
}

/// Enough threads for jobs that a slow slice of one, such as a large frame of a video, holds up no other.
fn task_pools() -> TaskPoolPlugin {
    let mut plugin = TaskPoolPlugin::default();
    let jobs = &mut plugin.task_pool_options.async_compute;
    jobs.min_threads = 5;
    jobs.max_threads = 12;
    jobs.percent = 0.75;
    plugin
}
