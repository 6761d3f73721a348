//! A level waits while the player is in another mode, and a card leads back to it.

use bevy::prelude::*;
use bevy_egui::egui::Ui;

use super::active_game::ActiveGame;
use crate::viewer::document::Document;
use crate::viewer::intent::{Intend, Intent};
use crate::viewer::kit::numbers::counted;
use crate::viewer::kit::widgets::{self, muted};
use crate::viewer::shell::{AddUi, Mode, Slot};

pub(super) fn plugin(app: &mut App) {
    app.add_systems(OnExit(Mode::Play), leave_game).add_ui(Slot::Cards.at(60), offer_return);
}

#[derive(Resource)]
pub(super) struct SetAside(pub(super) ActiveGame);

fn leave_game(world: &mut World) {
    if let Some(mut game) = world.remove_resource::<ActiveGame>().filter(|game| game.level.is_some()) {
        game.search = None;
        world.insert_resource(SetAside(game));
    }
    world.resource_mut::<Document>().stale = true;
}

fn offer_return(InMut(ui): InMut<Ui>, mut commands: Commands, If(set_aside): If<Res<SetAside>>) {
    let SetAside(ActiveGame { level: Some(level), game, .. }) = &*set_aside else { return };
    widgets::card(ui, |ui| {
        ui.label(muted(format!("“{}” waits for you, after {}.", level.title, counted(game.moves() as u64, "move"))));
        ui.horizontal(|ui| {
            if widgets::primary(ui, "Back to the level").clicked() {
                commands.write_message(Intend(Intent::BackToLevel));
            }
            if widgets::button(ui, "Give it up").clicked() {
                commands.remove_resource::<SetAside>();
            }
        });
    });
}
