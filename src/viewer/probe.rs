//! Publishes the window's state, so that tests and benchmarks can wait for it instead of sleeping.
//!
//! With `GATHERLIGHT_WINDOW_STATE=FILE`, every frame replaces that file with one JSON object.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::path::PathBuf;
use std::sync::LazyLock;
use std::time::Instant;

use bevy_egui::egui::{Context, Event, Id, Rect, Response};
use serde_json::{Value, json};

use super::Viewer;
use crate::stage::Pane;

static FILE: LazyLock<Option<PathBuf>> =
    LazyLock::new(|| std::env::var_os("GATHERLIGHT_WINDOW_STATE").map(PathBuf::from));

/// Only the first robots are published.
const ROBOTS: usize = 64;

/// The visible part of each named widget, in pixels: left, top, right, bottom.
type Widgets = BTreeMap<String, [f32; 4]>;

pub(crate) trait Probed {
    /// Publishes this widget's place under `name`, if it can be seen and used.
    fn named(self, name: impl Display) -> Self;
}

impl Probed for Response {
    fn named(self, text: impl Display) -> Self {
        if self.enabled() && self.interact_rect.is_positive() {
            name(&self.ctx, text, self.interact_rect);
        }
        self
    }
}

/// Publishes the place of something that is only painted.
pub(super) fn name(context: &Context, name: impl Display, rect: Rect) {
    if FILE.is_some() {
        let rect = rect * context.pixels_per_point();
        let place = [rect.left(), rect.top(), rect.right(), rect.bottom()];
        context.data_mut(|data| data.get_temp_mut_or_default::<Widgets>(Id::NULL).insert(name.to_string(), place));
    }
}

pub(super) struct Probe {
    began: Instant,
    frames: u64,
    /// How many keys and buttons have been let go.
    releases: usize,
    /// Of the last frame, kept apart from a pass that egui discards.
    widgets: Widgets,
}

impl Default for Probe {
    fn default() -> Self {
        Self { began: Instant::now(), frames: 0, releases: 0, widgets: Widgets::new() }
    }
}

impl Probe {
    /// Call it at the end of each pass.
    pub(super) fn collect(&mut self, context: &Context) {
        let released = |event: &&Event| {
            matches!(event, Event::Key { pressed: false, .. } | Event::PointerButton { pressed: false, .. })
        };
        self.releases += context.input(|input| input.raw.events.iter().filter(released).count());
        self.widgets = context.data_mut(|data| data.remove_temp(Id::NULL)).unwrap_or_default();
    }

    pub(super) fn publish(&mut self, viewer: &Viewer, context: &Context, idle: bool) {
        let Some(file) = &*FILE else { return };
        self.frames += 1;
        let (theatre, scale) = (&viewer.theatre, context.pixels_per_point());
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
            "problem": viewer.problem.as_ref().map(ToString::to_string),
            "notice": viewer.notice.as_ref().map(|notice| &notice.text),
            "playing": theatre.is_playing(),
            "time": theatre.time(),
            "length": theatre.length(),
            "selected": theatre.selected,
            "branch": theatre.reel().findings().sight.as_deref().and_then(|sight| Some(sight.as_ref().ok()?.decision.branch)),
            "game": viewer.seat.as_ref().map(super::game::Seat::describe),
            "panes": theatre.panes.list.iter().map(|pane| describe(pane, scale)).collect::<Value>(),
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
