//! How the stage is looked at: the camera's gestures, keys and menu, and what is drawn besides the robots.

use bevy::prelude::*;
use bevy_egui::egui::{Key, PointerButton, Ui};

use super::document::Document;
use super::kit::widgets::{check, section};
use super::layout::StageArea;
use super::panes::{Focused, steer, to_stage};
use super::selection::Selection;
use super::shell::{AddKey, AddUi, Shortcut, Slot, ViewerSystems};
use crate::model::Named;
use crate::scenario::presentation::Overlay;
use crate::stage::{Pane, PaneCamera, Stage};

pub(super) fn plugin(app: &mut App) {
    app.add_systems(Update, steer_by_pointer.after(ViewerSystems::Point).before(ViewerSystems::Act))
        .add_key(Shortcut::plain(Key::A), |mut commands: Commands| commands.queue(steer(PaneCamera::frame)))
        .add_key(Shortcut::plain(Key::F), toggle_following)
        .add_key(Shortcut::plain(Key::T), toggle_top)
        .add_key(Shortcut::plain(Key::L), toggle_letters)
        .add_ui(Slot::ViewMenu.at(10), offer_camera)
        .add_ui(Slot::ViewMenu.at(20), offer_overlays);
}

/// Orbits, pans and zooms.
fn steer_by_pointer(mut commands: Commands, stage: Res<StageArea>) {
    let (shift, scroll, pinch) =
        stage.ctx.input(|input| (input.modifiers.shift, input.smooth_scroll_delta().y, input.zoom_delta()));
    let drag = to_stage(stage.drag_delta());
    let primary = stage.dragged_by(PointerButton::Primary);
    if let Some(fingers) = stage.ctx.multi_touch().filter(|_| stage.hovered()) {
        commands.queue(steer(move |camera| camera.pan(to_stage(fingers.translation_delta))));
    } else if drag != Vec2::ZERO && !(primary && stage.is_dragging) {
        commands.queue(steer(move |camera| if primary && !shift { camera.orbit(drag) } else { camera.pan(drag) }));
    }
    let factor = pinch * (scroll / 400.0).exp();
    if stage.hovered() && factor != 1.0 {
        commands.queue(steer(move |camera| camera.zoom(factor)));
    }
}

fn toggle_following(mut commands: Commands, pane: Focused<&Pane>, mut selection: ResMut<Selection>) {
    let robot = selection.robot.filter(|_| pane.camera.following() != selection.robot);
    commands.queue(steer(move |camera| camera.follow(robot)));
    selection.guided = false;
}

fn toggle_top(mut commands: Commands, pane: Focused<&Pane>) {
    let top = !pane.camera.is_top();
    commands.queue(steer(move |camera| camera.set_top(top)));
}

fn toggle_letters(mut document: ResMut<Document>) {
    document.present(|shown| shown.letters ^= true);
}

fn offer_camera(
    InMut(ui): InMut<Ui>,
    mut commands: Commands,
    pane: Focused<&Pane>,
    panes: Query<(), With<Pane>>,
    mut stage: ResMut<Stage>,
) {
    section(ui, "Camera");
    let mut framing = pane.camera.is_framing();
    if check(ui, &mut framing, "Keep the swarm framed (A)").changed() {
        commands.queue(steer(if framing { PaneCamera::frame } else { PaneCamera::hold }));
    }
    if check(ui, &mut pane.camera.following().is_some(), "Follow the chosen robot (F)").changed() {
        commands.run_system_cached(toggle_following);
    }
    if check(ui, &mut pane.camera.is_top(), "Look from above (T)").changed() {
        commands.run_system_cached(toggle_top);
    }
    let mut turning = pane.camera.is_turning();
    if check(ui, &mut turning, "Circle slowly").changed() {
        commands.queue(steer(move |camera| camera.set_turning(turning)));
    }
    if panes.count() > 1 {
        check(ui, &mut stage.linked, "One camera for all panes");
    }
}

fn offer_overlays(InMut(ui): InMut<Ui>, mut stage: ResMut<Stage>, mut document: ResMut<Document>) {
    section(ui, "Show");
    check(ui, &mut stage.physics, "Collisions knock bodies aside");
    document.present(|shown| {
        check(ui, &mut shown.letters, "Letters on the lights (L)");
        check(ui, &mut shown.trails, "Trails");
        for &overlay in Overlay::ALL {
            let mut on = shown.overlays.contains(&overlay);
            if check(ui, &mut on, overlay_name(overlay)).changed() {
                shown.overlays.retain(|&other| other != overlay);
                shown.overlays.extend(on.then_some(overlay));
            }
        }
    });
}

fn overlay_name(overlay: Overlay) -> &'static str {
    match overlay {
        Overlay::Hull => "Convex hull",
        Overlay::Sec => "Smallest enclosing circle",
        Overlay::Lds => "Longest distance segments",
        Overlay::Midpoint => "Midpoint",
        Overlay::Axes => "Each robot's own axes",
    }
}
