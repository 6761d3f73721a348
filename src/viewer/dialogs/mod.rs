//! Features that are a button with a dialog or a card behind it.

mod gallery;
mod help;
mod search;
mod thumbnail;

use bevy::prelude::*;

pub(super) use gallery::open_gallery;

pub(super) fn plugin(app: &mut App) {
    app.add_plugins((gallery::plugin, help::plugin, search::plugin));
}
