//! The rule editor: the player builds a rule by clicking, and the verifier attacks it.
//!
//! The [`Designer`] holds the rule. What it puts on the stage is an ordinary document, which the window's clock plays.

mod controls;
mod designer;
mod panel;
mod rows;
mod staging;

use bevy::prelude::*;

use designer::Designer;

pub(super) fn plugin(app: &mut App) {
    app.add_plugins((staging::plugin, controls::plugin, panel::plugin));
}
