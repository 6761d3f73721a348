//! The bars and panels around the stage.

mod algorithm_list;
mod captions;
mod choosers;
mod diagram;
pub(super) mod inspector;
pub(super) mod lanes;
mod menus;
pub(super) mod plots;
mod settings;
pub(super) mod snapshot;
mod timeline;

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
