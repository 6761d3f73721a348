//! The File menu: opening files, saving the document and figures, and copying it as a command.

mod figure;
mod offer;
mod open;
mod path;
mod save;

use bevy::prelude::*;

use crate::viewer::shell::{Activity, KeepAwake};

pub(crate) use offer::{OfferFile, saved};
pub(crate) use open::ChooseFile;
#[cfg(target_family = "wasm")]
pub(crate) use open::OpenFile;
pub(crate) use path::PathField;
pub(crate) use save::Save;

pub(super) fn plugin(app: &mut App) {
    app.add_plugins((figure::plugin, offer::plugin, open::plugin, save::plugin))
        .keep_awake(Activity::Waiting, |fields: Query<&PathField>| fields.iter().any(PathField::is_waiting));
}
