//! Keys, and the pointer on the stage.

use bevy::math::Vec2;
use bevy_egui::egui::{self, CursorIcon, Event, Key, Modifiers, PointerButton, Response, Ui};

use super::clock::Clock;
use super::dialogs::Dialog;
use super::{Intent, Mode, Viewer, lookahead};

/// From egui's points to the stage's, which are the same.
pub(super) fn to_stage(point: impl Into<[f32; 2]>) -> Vec2 {
    Vec2::from_array(point.into())
}

pub(super) fn from_stage(point: Vec2) -> egui::Pos2 {
    point.to_array().into()
}

/// Acts on each key in the order of pressing, so that none is lost in a slow frame.
pub(super) fn keys(ui: &Ui, viewer: &mut Viewer) {
    if viewer.dialog.is_some() || ui.ctx().text_edit_focused() {
        return;
    }
    let in_menu = ui.ctx().any_popup_open();
    for event in ui.input(|input| input.events.clone()) {
        match event {
            Event::Text(text) if text == "?" => viewer.dialog = Some(Dialog::help()),
            Event::Key { key, pressed: true, modifiers, .. }
                if !in_menu && super::game::key(viewer, key, modifiers) => {}
            Event::Key { key, pressed: true, modifiers, .. } if modifiers.command => command(viewer, key, modifiers),
            Event::Key { key, pressed: true, .. } if !in_menu => plain(viewer, key),
            _ => {}
        }
    }
}

fn command(viewer: &mut Viewer, key: Key, modifiers: Modifiers) {
    match key {
        Key::O => viewer.dialog = Some(Dialog::open(viewer)),
        Key::S if modifiers.shift => viewer.dialog = Some(Dialog::save_as(viewer, None)),
        Key::S => viewer.save(None),
        Key::Q | Key::W => viewer.intend(Intent::Quit),
        Key::Z if !modifiers.shift => viewer.document.undo(),
        Key::Z | Key::Y => viewer.document.redo(),
        _ => {}
    }
}

fn plain(viewer: &mut Viewer, key: Key) {
    let clock = &mut viewer.clock;
    match key {
        Key::A => clock.steer(|camera| camera.frame()),
        Key::F => clock.toggle_following(),
        Key::T => clock.toggle_top(),
        Key::L => viewer.document.present(|shown| shown.letters ^= true),
        Key::P => viewer.layout.presenting ^= true,
        Key::G => viewer.dialog = Some(Dialog::gallery(viewer)),
        Key::F1 => viewer.dialog = Some(Dialog::help()),
        Key::Escape if viewer.layout.presenting => viewer.layout.presenting = false,
        Key::Escape => clock.select(None),
        Key::E => viewer.enter(if viewer.mode == Mode::Edit { Mode::Watch } else { Mode::Edit }),
        Key::Delete | Key::Backspace if viewer.mode == Mode::Edit => super::editor::delete(viewer),
        Key::Space if viewer.mode == Mode::Edit => viewer.enter(Mode::Watch),
        _ if viewer.mode.has_timeline() => transport(clock, key),
        _ => {}
    }
}

fn transport(clock: &mut Clock, key: Key) {
    match key {
        Key::Space => clock.toggle(),
        Key::ArrowRight => clock.step(),
        Key::ArrowLeft => clock.step_back(),
        Key::ArrowUp => clock.hasten(1),
        Key::ArrowDown => clock.hasten(-1),
        Key::R | Key::Home => clock.restart(),
        Key::End => clock.finish(),
        Key::N => clock.jump(lookahead::Event::Phase),
        Key::C => clock.jump(lookahead::Event::Collision),
        _ => {}
    }
}

/// Orbits, pans and zooms. The primary button is left alone if something else is `dragging` with it.
pub(super) fn steer(stage: &Response, clock: &mut Clock, dragging: bool) {
    let (shift, scroll, pinch) =
        stage.ctx.input(|input| (input.modifiers.shift, input.smooth_scroll_delta().y, input.zoom_delta()));
    let (drag, primary) = (to_stage(stage.drag_delta()), stage.dragged_by(PointerButton::Primary));
    if drag != Vec2::ZERO && !(primary && dragging) {
        clock.steer(|camera| if primary && !shift { camera.orbit(drag) } else { camera.pan(drag) });
    }
    let factor = pinch * (scroll / 400.0).exp();
    if stage.hovered() && factor != 1.0 {
        clock.steer(|camera| camera.zoom(factor));
    }
}

/// Marks the robot under the pointer, and chooses it and its pane on a click.
pub(super) fn pick(stage: &Response, clock: &mut Clock) {
    let Some(pointer) = stage.hover_pos().map(to_stage).filter(|_| !stage.dragged()) else { return };
    let Some((place, pane)) = clock.panes.list.iter_mut().enumerate().find(|(_, pane)| pane.rect.contains(pointer))
    else {
        return;
    };
    pane.hovered = pane.robot_at(pointer);
    if pane.hovered.is_some() {
        stage.ctx.set_cursor_icon(CursorIcon::PointingHand);
    }
    if stage.clicked() {
        clock.focus = place;
        if let Some(robot) = pane.hovered {
            clock.select(Some(robot));
        }
    }
}
