//! Publishes the window's state, so that tests and benchmarks can wait for it instead of sleeping.
//!
//! With `GATHERLIGHT_WINDOW_STATE=FILE`, every frame replaces that file with one JSON object.

use std::path::PathBuf;
use std::time::Instant;

use bevy_egui::egui::{Context, Event};
use serde_json::{Value, json};

use super::Viewer;
use super::kit::names::{self, Places};
use crate::stage::Pane;

/// Only the first robots are published.
const ROBOTS: usize = 64;

pub(super) struct Probe {
    file: Option<PathBuf>,
    began: Instant,
    frames: u64,
    /// How many keys and buttons have been let go.
    releases: usize,
    /// Of the last frame, kept apart from a pass that egui discards.
    widgets: Places,
}

impl Default for Probe {
    fn default() -> Self {
        let file = std::env::var_os("GATHERLIGHT_WINDOW_STATE").map(PathBuf::from);
        Self { file, began: Instant::now(), frames: 0, releases: 0, widgets: Places::new() }
    }
}

impl Probe {
    /// Call it at the end of each pass.
    pub(super) fn collect(&mut self, context: &Context) {
        if self.file.is_none() {
            return;
        }
        let released = |event: &&Event| {
            matches!(event, Event::Key { pressed: false, .. } | Event::PointerButton { pressed: false, .. })
        };
        self.releases += context.input(|input| input.raw.events.iter().filter(released).count());
        self.widgets = names::collect(context);
    }

    pub(super) fn publish(&mut self, viewer: &Viewer, context: &Context, idle: bool) {
        let Some(file) = &self.file else { return };
        self.frames += 1;
        let (clock, scale) = (&viewer.clock, context.pixels_per_point());
        let state = json!({
            "frame": self.frames,
            "seconds": self.began.elapsed().as_secs_f64(),
            "idle": idle,
            "releases": self.releases,
            "pointer": context.pointer_latest_pos().map(|at| [at.x * scale, at.y * scale]),
            "pressed": context.input(|input| input.pointer.any_down()),
            "widgets": self.widgets,
            "mode": viewer.mode.name(),
            "title": viewer.document.title(),
            "unsaved": viewer.document.is_unsaved(),
            "loading": viewer.is_loading(),
            "problem": viewer.problem.as_ref().or(viewer.loading.failure.as_ref()).map(ToString::to_string),
            "notice": viewer.notice.as_ref().map(|notice| &notice.text),
            "playing": clock.is_playing(),
            "time": clock.time(),
            "length": clock.length(),
            "selected": clock.selected,
            "branch": clock.lookahead().findings().snapshot_copy.as_deref().and_then(|snapshot_copy| Some(snapshot_copy.as_ref().ok()?.decision.branch)),
            "game": viewer.active_game.as_ref().map(super::game::ActiveGame::describe),
            "panes": clock.panes.list.iter().map(|pane| describe(pane, scale)).collect::<Value>(),
        });
        // It is replaced many times a second, so it is not worth a sync; a reader that misses a frame gets the next.
        let draft = file.with_extension("new");
        std::fs::write(&draft, state.to_string()).and_then(|()| std::fs::rename(&draft, file)).ok();
    }
}

fn describe(pane: &Pane, scale: f32) -> Value {
    let mut summary = pane.playback.run().summary();
    summary.robots.truncate(ROBOTS);
    let pixels = |robot| pane.robot_on_screen(robot).map(|at| (at * scale).to_array());
    json!({
        "playhead": pane.playback.playhead(),
        "over": pane.playback.moment().over,
        "count": pane.playback.setup().robots.len(),
        "pixels": (0..summary.robots.len()).map(pixels).collect::<Vec<_>>(),
        "summary": summary,
    })
}
