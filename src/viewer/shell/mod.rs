//! What every feature of the window plugs into: the order of a frame, the mode, and the places for its parts.
//!
//! Nothing here knows of any feature.

mod activity;
mod dialog;
mod keys;
mod mode;
mod order;
mod probe;
mod slots;

use bevy::prelude::*;

pub(crate) use activity::{Activity, KeepAwake};
pub(crate) use dialog::{AddDialog, open_dialog, show_dialog};
pub(crate) use keys::{AddKey, Shortcut};
pub(crate) use mode::{Mode, SwitchMode};
pub(crate) use order::{FrameSeconds, Gui, ViewerSystems};
pub(crate) use probe::AddProbe;
#[cfg(target_family = "wasm")]
pub(crate) use probe::publish_with;
pub(crate) use slots::{AddUi, Slot, fill, tab_titles};

pub(super) fn plugin(app: &mut App) {
    app.add_plugins((order::plugin, activity::plugin, mode::plugin, keys::plugin, probe::plugin));
}
