//! Publishes the window's state, so that tests and benchmarks can wait for it instead of sleeping.
//!
//! With `GATHERLIGHT_WINDOW_STATE=FILE`, every frame replaces that file with one JSON object.

use std::path::PathBuf;

use bevy::ecs::system::SystemId;
use bevy::prelude::*;
use bevy_egui::egui::Event;
use serde::Serialize;
use serde_json::{Value, json};
use web_time::Instant;

use super::mode::Mode;
use super::order::Gui;
use super::slots::run;
use crate::viewer::kit::names;

pub(super) fn plugin(app: &mut App) {
    let Some(file) = std::env::var_os("GATHERLIGHT_WINDOW_STATE").map(PathBuf::from) else { return };
    let draft = file.with_extension("new");
    // It is replaced many times a second, so it is not worth a sync; a reader that misses a frame gets the next.
    publish_with(app, move |state| _ = std::fs::write(&draft, state).and_then(|()| std::fs::rename(&draft, &file)));
}

/// Gives `write` the state after every frame.
pub(crate) fn publish_with(app: &mut App, write: impl Fn(&str) + Send + Sync + 'static) {
    app.insert_resource(Probe { write: Box::new(write), began: Instant::now(), frames: 0, releases: 0 })
        .add_probe("mode", |mode: Res<State<Mode>>| mode.name())
        .add_systems(Last, publish);
}

#[derive(Resource)]
struct Probe {
    write: Box<dyn Fn(&str) + Send + Sync>,
    began: Instant,
    frames: u64,
    /// How many keys and buttons have been let go.
    releases: usize,
}

#[derive(Resource, Default)]
struct Fields(Vec<(&'static str, SystemId<(), Value>)>);

pub(crate) trait AddProbe {
    /// Publishes what `system` returns under `name`, or null while it is skipped.
    fn add_probe<T, M>(&mut self, name: &'static str, system: impl IntoSystem<(), T, M> + 'static) -> &mut Self
    where
        T: Serialize + 'static,
        M: 'static;
}

impl AddProbe for App {
    fn add_probe<T, M>(&mut self, name: &'static str, system: impl IntoSystem<(), T, M> + 'static) -> &mut Self
    where
        T: Serialize + 'static,
        M: 'static,
    {
        let to_json = |value: T| serde_json::to_value(value).unwrap_or_default();
        let system = self.world_mut().register_system(system.map(to_json));
        self.world_mut().get_resource_or_init::<Fields>().0.push((name, system));
        self
    }
}

fn publish(world: &mut World) {
    let gui = world.resource::<Gui>().0.clone();
    let scale = gui.pixels_per_point();
    let released = |event: &&Event| {
        matches!(event, Event::Key { pressed: false, .. } | Event::PointerButton { pressed: false, .. })
    };
    let mut probe = world.resource_mut::<Probe>();
    probe.frames += 1;
    probe.releases += gui.input(|input| input.raw.events.iter().filter(released).count());
    let mut state = json!({
        "frame": probe.frames,
        "seconds": probe.began.elapsed().as_secs_f64(),
        "releases": probe.releases,
        "pointer": gui.pointer_latest_pos().map(|at| [at.x * scale, at.y * scale]),
        "pressed": gui.input(|input| input.pointer.any_down()),
        "widgets": names::collect(&gui),
    });
    for (name, system) in world.resource::<Fields>().0.clone() {
        state[name] = run(world, system, ()).unwrap_or_default();
    }
    (world.resource::<Probe>().write)(&state.to_string());
}
