//! The top bar: the menus, the modes, and what can be made of a run.

use bevy::prelude::*;
use bevy_egui::egui::{Align, Layout, Panel, Popup, PopupCloseBehavior, Sense, Ui, Vec2, vec2};

use crate::model::Colour;
use crate::viewer::clock::Clock;
use crate::viewer::kit::theme::{self, WELL};
use crate::viewer::kit::widgets::{flat, strong};
use crate::viewer::panes::steer;
use crate::viewer::shell::{AddUi, Mode, Slot, SwitchMode, ViewerSystems, fill};

pub(super) fn plugin(app: &mut App) {
    app.add_ui(Slot::Panels.at(10), show_bar)
        .add_ui(Slot::Menus.at(50), show_menus)
        .add_ui(Slot::Actions.at(30), end_icons)
        .add_systems(Update, switch_mode.in_set(ViewerSystems::Act));
}

fn show_bar(InMut(ui): InMut<Ui>, world: &mut World) {
    Panel::top("menus").frame(theme::bar(10, 6)).show(ui, |ui| {
        let roomy = ui.available_width() > 940.0;
        if ui.available_width() < 850.0 {
            ui.spacing_mut().button_padding.x = 6.0;
        }
        ui.horizontal(|ui| {
            ui.set_height(28.0);
            ui.spacing_mut().item_spacing.x = 2.0;
            logo(ui, roomy);
            fill(world, Slot::Menus, ui);
            ui.add_space(if roomy { 28.0 } else { 6.0 });
            if let Some(mode) = modes(ui, *world.resource::<State<Mode>>().get()) {
                world.write_message(SwitchMode(mode));
            }
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| fill(world, Slot::Actions, ui));
        });
    });
}

fn logo(ui: &mut Ui, with_name: bool) {
    let (rect, _) = ui.allocate_exact_size(vec2(26.0, 24.0), Sense::hover());
    for (place, degrees) in [-90.0f32, 30.0, 150.0].into_iter().enumerate() {
        let at = rect.center() + vec2(-1.0, 1.5) + Vec2::angled(degrees.to_radians()) * 6.0;
        ui.painter().circle_filled(at, 4.0, theme::light(Colour::new(place)));
    }
    if with_name {
        ui.label(strong("gatherlight", 15.0));
        ui.add_space(14.0);
    }
}

fn show_menus(InMut(ui): InMut<Ui>, world: &mut World) {
    Popup::menu(&flat(ui, false, "File")).show(|ui| {
        ui.spacing_mut().item_spacing.y = 2.0;
        fill(world, Slot::FileMenu, ui);
    });
    Popup::menu(&flat(ui, false, "View")).close_behavior(PopupCloseBehavior::CloseOnClickOutside).show(|ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        fill(world, Slot::ViewMenu, ui);
    });
}

/// The actions before this are icons, and those after it are buttons, which need more room.
fn end_icons(InMut(ui): InMut<Ui>) {
    ui.spacing_mut().item_spacing.x = 6.0;
    ui.add_space(6.0);
}

/// Returns the one that is clicked.
fn modes(ui: &mut Ui, current: Mode) -> Option<Mode> {
    let mut clicked = None;
    theme::bar(2, 2).fill(WELL).corner_radius(7).show(ui, |ui| {
        for &(mode, name, hint) in Mode::ALL {
            if flat(ui, current == mode, name).on_hover_text(hint).clicked() {
                clicked = Some(mode);
            }
        }
    });
    clicked
}

/// Each mode begins at the start of the run, but for the game, which takes over where the run is.
fn switch_mode(
    mut commands: Commands,
    mut switches: MessageReader<SwitchMode>,
    current: Res<State<Mode>>,
    mut next: ResMut<NextState<Mode>>,
    mut clock: ResMut<Clock>,
) {
    let Some(&SwitchMode(mode)) = switches.read().last() else { return };
    if mode == **current || matches!(mode, Mode::Play | Mode::Design) {
        return;
    }
    next.set(mode);
    clock.restart();
    clock.play(mode != Mode::Edit);
    commands.queue(steer(move |camera| {
        camera.frame();
        camera.set_top(mode == Mode::Edit);
    }));
}
