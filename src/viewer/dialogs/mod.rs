//! Features that are a button with a dialog or a card behind it.

mod gallery;
mod help;
mod record;
mod recording;
mod search;

use bevy::prelude::*;

pub(crate) use record::OpenRecordForm;

pub(super) fn plugin(app: &mut App) {
    app.add_plugins((gallery::plugin, help::plugin, record::plugin, recording::plugin, search::plugin));
}
