//! The bars and panels around the stage.

mod captions;
mod choosers;
mod diagram;
mod inspector;
mod lanes;
mod menus;
pub(super) mod plots;
mod settings;
mod snapshot;
pub(super) mod timeline;

use bevy::prelude::*;

pub(super) fn plugin(app: &mut App) {
    app.add_plugins((
        menus::plugin,
        choosers::plugin,
        captions::plugin,
        timeline::plugin,
        lanes::plugin,
        inspector::plugin,
        diagram::plugin,
        plots::plugin,
        settings::plugin,
    ));
}
