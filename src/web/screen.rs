//! Fits the window into the page: the loading screen, the tab's title, small screens, and buttons in place of keys.

use bevy::diagnostic::FrameCount;
use bevy::prelude::*;
use bevy::winit::{EventLoopProxyWrapper, WinitUserEvent};
use bevy_egui::egui::Ui;
use wasm_bindgen::closure::Closure;

use super::page;
use crate::viewer::parts::{
    Activity, AddUi, Clock, Document, Gui, Icon, LostOnQuit, SMALLEST, Slot, ViewerSystems, WindowLayout, is_loading,
    publish_with, theme, widgets,
};

/// Before this frame, Bevy may not have all its pipelines.
const FIRST_WHOLE_FRAME: u32 = 4;

pub(super) fn plugin(app: &mut App) {
    app.add_systems(Startup, let_the_page_wake)
        .add_systems(Update, (is_loading.pipe(reveal), describe_document, fit_panels).in_set(ViewerSystems::Report))
        .add_systems(Last, (|| page::fail("The graphics stopped working.")).run_if(on_message::<AppExit>))
        .add_ui(Slot::Cards.at(90), show_bare_controls);
    if page::is_probed() {
        publish_with(app, page::publish);
    }
}

/// A window that sleeps would not notice a dropped file or a new address.
fn let_the_page_wake(proxy: Res<EventLoopProxyWrapper>) {
    let proxy = (**proxy).clone();
    let wake = Closure::<dyn Fn()>::new(move || _ = proxy.send_event(WinitUserEvent::WakeUp));
    page::wake_with(&wake.into_js_value());
}

fn reveal(In(is_loading): In<bool>, frames: Res<FrameCount>, mut activity: ResMut<Activity>, mut done: Local<bool>) {
    if *done {
        return;
    }
    activity.raise(Activity::Moving);
    *done = frames.0 >= FIRST_WHOLE_FRAME && !is_loading;
    if *done {
        page::reveal();
    }
}

fn describe_document(window: Single<&Window>, document: Res<Document>, unfinished: Query<(), With<LostOnQuit>>) {
    page::describe_document(&window.title, document.is_precious() || !unfinished.is_empty());
}

/// A page can be smaller than any window, so there the panels shrink until they fit.
fn fit_panels(window: Single<&Window>, layout: Res<WindowLayout>, gui: Res<Gui>, mut fitted: Local<Option<f32>>) {
    let room = (window.size() / UVec2::from(SMALLEST).as_vec2()).min_element();
    let zoom = room.clamp(if layout.presenting { 0.75 } else { 0.4 }, 1.0);
    if fitted.replace(zoom) != Some(zoom) {
        gui.set_zoom_factor(zoom);
    }
}

/// A slide or a tablet has no Space and no Esc.
fn show_bare_controls(InMut(ui): InMut<Ui>, mut layout: ResMut<WindowLayout>, mut clock: ResMut<Clock>) {
    if !layout.presenting {
        return;
    }
    theme::floating().inner_margin(3).show(ui, |ui| {
        ui.horizontal(|ui| {
            if widgets::icon_button(ui, Icon::Restart, "restart", "Restart (R)").clicked() {
                clock.restart();
            }
            let icon = if clock.is_playing() { Icon::Pause } else { Icon::Play };
            if widgets::icon_button(ui, icon, "play", "Play or pause (Space)").clicked() {
                clock.toggle();
            }
            if widgets::icon_button(ui, Icon::Sidebar, "panels", "Show the panels (Esc)").clicked() {
                layout.presenting = false;
            }
        });
    });
}
