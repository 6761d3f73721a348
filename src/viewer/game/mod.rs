//! The game's interface: the player is the scheduler or, in [`design`], the algorithm.
//!
//! The [`ActiveGame`](active_game::ActiveGame) drives the one pane by itself, and keeps the document equal to what was
//! played, so that saving, recording and watching need nothing of their own.

mod active_game;
mod controls;
mod design;
mod map;
mod moves;
mod panel;
mod play;
mod pointing;
mod robot_view;
mod scores;
mod set_aside;
mod victory;
mod win;

use bevy::prelude::*;

pub(super) use map::open_map;

pub(super) fn plugin(app: &mut App) {
    app.add_plugins((
        play::plugin,
        controls::plugin,
        panel::plugin,
        pointing::plugin,
        robot_view::plugin,
        win::plugin,
        set_aside::plugin,
        map::plugin,
        design::plugin,
    ));
}
