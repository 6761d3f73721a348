//! The top bar: the modes, the menus, and what can be made of a run.

use bevy_egui::egui::{Align, Button, Layout, Popup, PopupCloseBehavior, Sense, Ui, Vec2, vec2};

use crate::model::{Colour, Named};
use crate::scenario::presentation::Overlay;
use crate::viewer::dialogs::{Dialog, Search};
use crate::viewer::kit::icons::Icon;
use crate::viewer::kit::names::Nameable;
use crate::viewer::kit::theme::{self, WELL};
use crate::viewer::kit::widgets::{self, check, flat, icon_button, section, strong};
use crate::viewer::{Intent, Mode, Viewer};

pub(crate) fn show(ui: &mut Ui, viewer: &mut Viewer) {
    let roomy = ui.available_width() > 940.0;
    ui.horizontal(|ui| {
        ui.set_height(28.0);
        ui.spacing_mut().item_spacing.x = 2.0;
        logo(ui, roomy);
        if flat(ui, false, "Gallery").on_hover_text("Ready-made scenarios (G)").clicked() {
            viewer.dialog = Some(Dialog::gallery(viewer));
        }
        if flat(ui, false, "Levels").on_hover_text("A game in which you are the scheduler").clicked() {
            viewer.dialog = Some(Dialog::Levels(crate::viewer::game::Map::new()));
        }
        Popup::menu(&flat(ui, false, "File")).show(|ui| file(ui, viewer));
        Popup::menu(&flat(ui, false, "View"))
            .close_behavior(PopupCloseBehavior::CloseOnClickOutside)
            .show(|ui| view(ui, viewer));
        ui.add_space(if roomy { 28.0 } else { 6.0 });
        modes(ui, viewer);
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| actions(ui, viewer));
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

fn modes(ui: &mut Ui, viewer: &mut Viewer) {
    theme::bar(2, 2).fill(WELL).corner_radius(7).show(ui, |ui| {
        for &(mode, name, hint) in Mode::ALL {
            if flat(ui, viewer.mode == mode, name).on_hover_text(hint).clicked() {
                viewer.enter(mode);
            }
        }
    });
}

fn actions(ui: &mut Ui, viewer: &mut Viewer) {
    *viewer.layout.side(viewer.mode) ^=
        icon_button(ui, Icon::Sidebar, "side panel", "Show or hide the side panel").clicked();
    if icon_button(ui, Icon::Help, "keys", "The keys, and how to read the stage (?)").clicked() {
        viewer.dialog = Some(Dialog::help());
    }
    ui.spacing_mut().item_spacing.x = 6.0;
    ui.add_space(6.0);
    if widgets::button_if(ui, viewer.recording.is_none(), "Record").on_hover_text("Make a video of this").clicked() {
        viewer.dialog = Some(Dialog::record(viewer));
    }
    let hint = "Search every schedule for one under which the robots never gather, and play it";
    if viewer.mode != Mode::Compare && widgets::button(ui, "Find a bad schedule").on_hover_text(hint).clicked() {
        viewer.search = Some(Search::start(viewer));
    }
}

fn item(ui: &mut Ui, enabled: bool, text: &str, keys: &str) -> bool {
    ui.add_enabled(enabled, Button::new(text).shortcut_text(widgets::keys(keys))).named(text).clicked()
}

fn file(ui: &mut Ui, viewer: &mut Viewer) {
    ui.spacing_mut().item_spacing.y = 2.0;
    type Act = fn(&mut Viewer);
    let items: [(&str, &str, bool, Act); 8] = [
        ("Open…", "Ctrl+O", true, |viewer| viewer.dialog = Some(Dialog::open(viewer))),
        ("Open an algorithm…", "", true, |viewer| viewer.dialog = Some(Dialog::algorithm(viewer))),
        ("Save", "Ctrl+S", true, |viewer| viewer.save(None)),
        ("Save as…", "Ctrl+Shift+S", true, |viewer| viewer.dialog = Some(Dialog::save_as(viewer, None))),
        ("Copy as command", "", true, Viewer::copy_command),
        ("Undo", "Ctrl+Z", viewer.document.can_undo(), |viewer| viewer.document.undo()),
        ("Redo", "Ctrl+Shift+Z", viewer.document.can_redo(), |viewer| viewer.document.redo()),
        ("Quit", "Ctrl+Q", true, |viewer| viewer.intend(Intent::Quit)),
    ];
    for (text, keys, enabled, act) in items {
        if item(ui, enabled, text, keys) {
            act(viewer);
        }
    }
}

fn view(ui: &mut Ui, viewer: &mut Viewer) {
    ui.spacing_mut().item_spacing.y = 0.0;
    let clock = &mut viewer.clock;
    let camera = clock.pane().camera.clone();
    section(ui, "Camera");
    if check(ui, &mut camera.is_framing(), "Keep the swarm framed (A)").changed() {
        clock.steer(|other| if camera.is_framing() { other.hold() } else { other.frame() });
    }
    if check(ui, &mut camera.following().is_some(), "Follow the chosen robot (F)").changed() {
        clock.toggle_following();
    }
    if check(ui, &mut camera.is_top(), "Look from above (T)").changed() {
        clock.toggle_top();
    }
    if check(ui, &mut camera.is_turning(), "Circle slowly").changed() {
        clock.steer(|other| other.set_turning(!camera.is_turning()));
    }
    if clock.lookaheads.len() > 1 {
        check(ui, &mut clock.panes.linked, "One camera for all panes");
    }
    section(ui, "Show");
    check(ui, &mut clock.panes.physics, "Collisions knock bodies aside");
    viewer.document.present(|shown| {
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
    ui.add_space(6.0);
    if item(ui, true, "Present: hide the panels", "P") {
        viewer.layout.presenting = true;
        viewer.tell("Esc brings the panels back.");
    }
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
