//! The algorithms, a plugin each.

use bevy::app::App;

pub(crate) fn plugin(_app: &mut App) {}
