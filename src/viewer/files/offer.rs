//! Hands the user a file that a feature has made: it asks where on the desktop, and is a download in a browser.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use bevy::prelude::*;
use bevy_egui::egui::Ui;

use super::PathField;
use crate::files::{self, IN_BROWSER};
use crate::viewer::notices::Notice;
use crate::viewer::shell::{AddDialog, ViewerSystems, open_dialog};
use crate::{Error, Result};

pub(super) fn plugin(app: &mut App) {
    app.add_message::<OfferFile>().add_dialog(show_offer).add_systems(Update, take_offers.in_set(ViewerSystems::Act));
}

/// A file for the user to keep. It also marks the dialog that asks where.
#[derive(Message, Component, Clone)]
pub(crate) struct OfferFile {
    /// Such as "Save the table".
    pub(crate) title: &'static str,
    /// Such as `Document::suggest` gives.
    pub(crate) suggestion: PathBuf,
    pub(crate) bytes: Arc<[u8]>,
}

impl OfferFile {
    fn write(&self, path: &Path) -> Result<Notice> {
        files::write_bytes(path, &self.bytes).map(|()| saved(path))
    }
}

/// Tells that `path` has been written.
pub(crate) fn saved(path: &Path) -> Notice {
    Notice::Done(format!("{} {}", if IN_BROWSER { "Downloaded" } else { "Saved" }, path.display()))
}

fn take_offers(mut commands: Commands, mut offers: MessageReader<OfferFile>) {
    for offer in offers.read() {
        if IN_BROWSER {
            commands.write_message(offer.write(&offer.suggestion).unwrap_or_else(Notice::Problem));
        } else {
            commands.queue(open_dialog((offer.clone(), Failure(None), PathField::new(&offer.suggestion, true))));
        }
    }
}

#[derive(Component)]
struct Failure(Option<Error>);

fn show_offer(
    InMut(ui): InMut<Ui>,
    dialog: Single<(&OfferFile, &mut Failure, &mut PathField)>,
    mut notices: MessageWriter<Notice>,
) -> bool {
    let (offer, mut failure, mut path_field) = dialog.into_inner();
    let last_failure = failure.0.clone();
    path_field.dialog(ui, [offer.title, "Choose a folder and a name.", "Save"], last_failure.as_ref(), |path| {
        failure.0 = offer.write(&path).map(|notice| notices.write(notice)).err();
        failure.0.is_none()
    })
}
