//! Several runs side by side, from the same start.

mod captions;
mod lists;
mod totals;

use bevy::prelude::*;

pub(super) fn plugin(app: &mut App) {
    app.add_plugins((lists::plugin, captions::plugin, totals::plugin));
}
