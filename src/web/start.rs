//! Starts the window in the page.

use std::process::ExitCode;

use super::{opening, page, picking, screen, sharing};
use crate::scenario::gallery;
use crate::viewer::{self, Opening};
use crate::{Catalogue, Result};

/// Opens the window on the page's canvas, with the algorithms and schedulers of `catalogue`. It returns at once.
pub fn main(catalogue: &Catalogue) -> ExitCode {
    report_panics();
    start(catalogue).map_or_else(
        |error| {
            page::fail(&error.to_string());
            ExitCode::from(2)
        },
        |()| ExitCode::SUCCESS,
    )
}

fn start(catalogue: &Catalogue) -> Result<()> {
    // Once the browser is busy drawing, making the recorder's shaders would hold the page. A recording reports a failure.
    crate::stage::open_painter().ok();
    // What a link names replaces this behind the loading screen, in the same way as a link that is followed later.
    let scenario = gallery().first().map(|first| first.scenario.clone()).unwrap_or_default();
    viewer::open_with(Opening { scenario, paused: false }, catalogue, |app| {
        app.add_plugins((opening::plugin, picking::plugin, screen::plugin, sharing::plugin));
        if !page::has_fragment() {
            viewer::offer_tour(app);
        }
        // Bevy has put in a hook of its own.
        report_panics();
    })
}

/// A panic ends the program, and would otherwise leave a picture that no longer answers.
fn report_panics() {
    std::panic::set_hook(Box::new(|panic| page::fail(&panic.to_string())));
}
