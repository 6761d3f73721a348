//! Videos and films: the form behind the Record button, the list of shots, a preview, and recording in the background.

mod form;
mod preview;
mod recording;
mod shots;

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;

pub(crate) use form::OpenRecordForm;

use super::clock::Clock;
use super::panes::Focused;
use super::shell::Mode;
use crate::plugin::HostedRun;
use crate::scenario::presentation::Presentation;
use crate::stage::Pane;

pub(super) fn plugin(app: &mut App) {
    app.add_plugins((form::plugin, preview::plugin, recording::plugin, shots::plugin));
}

/// What the stage shows just now.
#[derive(SystemParam)]
struct OnScreen<'w, 's> {
    pane: Focused<'w, 's, (&'static Pane, &'static HostedRun)>,
    clock: Res<'w, Clock>,
    mode: Res<'w, State<Mode>>,
}

impl OnScreen<'_, '_> {
    /// As a video counts it: in rounds, or side by side in what the panes are aligned by.
    fn time(&self) -> f64 {
        let time = if *self.mode == Mode::Compare { self.clock.time() } else { self.pane.1.rounds() };
        (100.0 * time).round() / 100.0
    }

    /// `shown` with the stage's camera: just as it is now if `exactly`, and else as it would go on.
    fn camera(&self, shown: &Presentation, exactly: bool) -> Presentation {
        let mut shown = shown.clone();
        // Side by side, each pane's camera is somewhere else.
        self.pane.0.camera.describe(exactly && *self.mode != Mode::Compare, &mut shown);
        shown
    }
}
