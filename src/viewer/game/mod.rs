//! The game's interface: the player is the scheduler.
//!
//! The [`ActiveGame`] drives the one pane by itself, and keeps the document equal to what was played, so that saving,
//! recording and watching need nothing of their own.

mod active_game;
mod controls;
mod map;
mod panel;
mod play;
mod pointing;
mod scores;

use bevy::prelude::*;

pub(super) use active_game::ActiveGame;
pub(super) use map::open_map;

pub(super) fn plugin(app: &mut App) {
    app.add_plugins((play::plugin, controls::plugin, panel::plugin, pointing::plugin, map::plugin));
}
