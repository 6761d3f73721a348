//! Edits the start on the stage: add, drag, stack, delete and recolour robots, and turn their frames.

mod panel;
mod pointing;
mod robots;
mod snap;

use bevy::prelude::*;
use bevy_egui::egui::Key;

use crate::viewer::shell::{AddKey, AddUi, Mode, Shortcut, Slot, SwitchMode};
use robots::StartRobots;

const EDITING: &[Mode] = &[Mode::Edit];

pub(super) fn plugin(app: &mut App) {
    let delete = |mut robots: StartRobots| robots.delete();
    app.init_resource::<snap::Snap>()
        .add_plugins(pointing::plugin)
        .add_ui(Slot::Side.at(0).during(EDITING), panel::show_panel)
        .add_key_message(Shortcut::plain(Key::E), SwitchMode(Mode::Edit))
        .add_key_message(Shortcut::plain(Key::E).during(EDITING), SwitchMode(Mode::Watch))
        .add_key_message(Shortcut::plain(Key::Space).during(EDITING), SwitchMode(Mode::Watch))
        .add_key(Shortcut::plain(Key::Delete).during(EDITING), delete)
        .add_key(Shortcut::plain(Key::Backspace).during(EDITING), delete);
}
