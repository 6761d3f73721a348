//! The window: small plugins on top of [`GatherlightPlugin`], with egui panels around the stage.
//!
//! `shell` has the order of a frame and the places that features fill. The [`Document`] holds the scenario, and
//! `loading` turns each change of it into panes, which are entities. Every other module is one feature.

mod app;
mod camera;
mod clock;
mod compare;
mod dialogs;
mod document;
mod editor;
mod files;
mod film;
mod game;
mod intent;
mod job;
mod kit;
mod layout;
mod loading;
mod lookahead;
mod notices;
mod panels;
mod panes;
mod rescue;
mod run_errors;
mod script_editor;
mod selection;
mod shell;
mod tour;
mod watch;

use bevy::prelude::*;

#[cfg(not(target_family = "wasm"))]
pub(crate) use app::has_display;
use clock::Clock;
use document::Document;
use shell::Mode;

use crate::game::Level;
use crate::game::design::Design;
use crate::{Catalogue, GatherlightPlugin, Result, Scenario};

/// What the browser's front end builds its own plugins from.
#[cfg(target_family = "wasm")]
pub(crate) mod parts {
    pub(crate) use super::app::SMALLEST;
    pub(crate) use super::clock::Clock;
    pub(crate) use super::document::Document;
    pub(crate) use super::files::{ChooseFile, OpenFile};
    pub(crate) use super::intent::{Intend, Intent, LostOnQuit, Proceed};
    pub(crate) use super::kit::{icons::Icon, theme, widgets};
    pub(crate) use super::layout::WindowLayout;
    pub(crate) use super::loading::is_loading;
    pub(crate) use super::notices::Notice;
    pub(crate) use super::shell::{Activity, AddProbe, AddUi, Gui, KeepAwake, Slot, ViewerSystems, publish_with};
}

/// What the window opens with.
pub(crate) struct Opening {
    /// It opens side by side if this lists schedulers, algorithms or variants.
    pub(crate) scenario: Scenario,
    pub(crate) paused: bool,
}

/// Opens the window, and returns when it is closed. A bad scenario is refused before it opens.
pub(crate) fn open(opening: Opening, catalogue: &Catalogue) -> Result<()> {
    open_with(opening, catalogue, |_| {})
}

/// The same, with what a front end adds.
pub(crate) fn open_with(opening: Opening, catalogue: &Catalogue, add: impl FnOnce(&mut App)) -> Result<()> {
    let mut app = window(Mode::of(&opening.scenario), opening, catalogue)?;
    add(&mut app);
    app::run(app)
}

/// The same with nothing named: on the first scenario of the gallery, and with the tour until that has been seen.
#[cfg(not(target_family = "wasm"))]
pub(crate) fn open_first_screen(paused: bool, catalogue: &Catalogue) -> Result<()> {
    let scenario = crate::scenario::gallery()[0].scenario.clone();
    open_with(Opening { scenario, paused }, catalogue, offer_tour)
}

/// Begins the tour in a window on the first scenario of the gallery, unless it has been seen.
pub(crate) fn offer_tour(app: &mut App) {
    if let Some(tour) = tour::Tour::unless_seen() {
        app.insert_resource(tour);
    }
}

/// Opens the window at a level of the game.
pub(crate) fn open_level(level: &'static Level, catalogue: &Catalogue) -> Result<()> {
    let scenario = level.design.as_ref().map_or(level.scenario.clone(), |task| Design::blank(task.setting).trial(1));
    let mut app = window(Mode::Watch, Opening { scenario, paused: true }, catalogue)?;
    app.world_mut().write_message(intent::Proceed(intent::Intent::Level(level)));
    app::run(app)
}

fn window(mode: Mode, Opening { scenario, paused }: Opening, catalogue: &Catalogue) -> Result<App> {
    let runs = loading::set_up(&scenario, catalogue, mode)?;
    let mut app = app::new()?;
    app.add_plugins((GatherlightPlugin, foundations, features))
        .insert_resource(catalogue.clone())
        .insert_resource(Document::loaded(scenario))
        .insert_state(mode);
    app.world_mut().resource_mut::<Clock>().play(!paused);
    app.world_mut().run_system_cached_with(loading::install, runs).expect("the plugins have added its resources");
    Ok(app)
}

/// What the features build on.
fn foundations(app: &mut App) {
    app.add_plugins((
        shell::plugin,
        layout::plugin,
        notices::plugin,
        document::plugin,
        panes::plugin,
        lookahead::plugin,
        clock::plugin,
        selection::plugin,
        loading::plugin,
        intent::plugin,
    ));
}

fn features(app: &mut App) {
    app.add_plugins((
        camera::plugin,
        files::plugin,
        watch::plugin,
        panels::plugin,
        dialogs::plugin,
        film::plugin,
        editor::plugin,
        script_editor::plugin,
        compare::plugin,
        game::plugin,
        run_errors::plugin,
        rescue::plugin,
        tour::plugin,
    ));
}
