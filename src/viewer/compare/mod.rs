//! Several runs side by side. Each pane shows its run, how many other seeds go, and its worst case.

mod arrangement;
mod cards;
mod lists;
mod outcomes;
mod replay;
mod results;
mod table;
mod trials;

use bevy::prelude::*;

pub(super) fn plugin(app: &mut App) {
    app.add_plugins((lists::plugin, trials::plugin, replay::plugin, cards::plugin, results::plugin));
}
