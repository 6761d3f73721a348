//! "Copy link", in the File menu.

use bevy::prelude::*;
use bevy_egui::egui::Ui;

use super::link::{Link, Target};
use super::page;
use crate::When;
use crate::viewer::parts::{AddUi, Clock, Document, Notice, Slot, widgets};

pub(super) fn plugin(app: &mut App) {
    app.add_ui(Slot::FileMenu.at(17), offer_links);
}

fn offer_links(InMut(ui): InMut<Ui>, document: Res<Document>, clock: Res<Clock>, mut notices: MessageWriter<Notice>) {
    let whole = widgets::menu_item(ui, true, "Copy link", "");
    let bare = widgets::menu_item(ui, true, "Copy link without panels", "");
    if !whole && !bare {
        return;
    }
    let target = Target::Scenario(Box::new(document.scenario().clone()));
    let link = Link { target, at: Some(When::After(clock.time())), plays: clock.is_playing(), bare };
    notices.write(match link.write() {
        Ok(fragment) => {
            page::copy_link(&fragment, whole);
            Notice::Done("Copied a link to this moment of the run.".to_owned())
        }
        Err(error) => Notice::Problem(error),
    });
}
