//! The transport buttons and the scrubber.

use bevy_egui::egui::{Align, Color32, Layout, Popup, Rect, Sense, Stroke, Ui, Vec2, pos2, vec2};

use crate::viewer::kit::icons::Icon;
use crate::viewer::kit::names::Nameable;
use crate::viewer::kit::numbers::grouped;
use crate::viewer::kit::theme::{self, ACCENT, HOVER, WELL};
use crate::viewer::kit::widgets::{self, icon_button, muted};
use crate::viewer::reel::Event;
use crate::viewer::theatre::Theatre;

/// `details` is whether the part under it shows.
pub(crate) fn show(ui: &mut Ui, theatre: &mut Theatre, details: &mut bool) {
    ui.horizontal(|ui| {
        ui.set_height(32.0);
        ui.spacing_mut().item_spacing.x = 2.0;
        buttons(ui, theatre);
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            *details ^= icon_button(ui, Icon::Lanes, "details", "Show or hide the part under the timeline").clicked();
            jumps(ui, theatre);
            speed(ui, theatre);
            ui.add_space(6.0);
            clock(ui, theatre);
            scrubber(ui, theatre);
        });
    });
}

fn buttons(ui: &mut Ui, theatre: &mut Theatre) {
    if icon_button(ui, Icon::Restart, "restart", "Restart (R)").clicked() {
        theatre.restart();
    }
    if icon_button(ui, Icon::StepBack, "step back", "Step back (←)").clicked() {
        theatre.step_back();
    }
    let (rect, play) = ui.allocate_exact_size(Vec2::splat(32.0), Sense::CLICK);
    ui.painter().circle_filled(rect.center(), 15.0, if play.hovered() { Color32::WHITE } else { ACCENT });
    (if theatre.is_playing() { Icon::Pause } else { Icon::Play }).paint(ui.painter(), rect.center(), 13.0, WELL);
    if play.on_hover_text("Play or pause (Space)").named("play").clicked() {
        theatre.toggle();
    }
    if icon_button(ui, Icon::StepForward, "step", "Step (→)").clicked() {
        theatre.step();
    }
    if icon_button(ui, Icon::End, "end", "Go to the end (End)").clicked() {
        theatre.finish();
    }
}

fn jumps(ui: &mut Ui, theatre: &mut Theatre) {
    Popup::menu(&widgets::flat(ui, false, "Jump")).show(|ui| {
        for (event, text) in
            [(Event::Phase, "To the next change of phase (N)"), (Event::Collision, "To the next collision (C)")]
        {
            if widgets::button_if(ui, theatre.next(event).is_some(), text).clicked() {
                theatre.jump(event);
            }
        }
    });
}

fn speed(ui: &mut Ui, theatre: &mut Theatre) {
    let text = |speed: f64| if speed < 1.0 { format!("1/{}×", 1.0 / speed) } else { format!("{speed}×") };
    if icon_button(ui, Icon::Next, "faster", "Faster (↑)").clicked() {
        theatre.hasten(1);
    }
    ui.label(text(theatre.speed())).on_hover_text("Speed");
    if icon_button(ui, Icon::Previous, "slower", "Slower (↓)").clicked() {
        theatre.hasten(-1);
    }
}

/// The time, which can be typed. It takes the room of the longest, so that the scrubber keeps still.
fn clock(ui: &mut Ui, theatre: &mut Theatre) {
    let length = grouped(theatre.length().ceil() as u64);
    ui.label(muted(format!("of {length}{}", if theatre.is_complete() { "" } else { "+" })));
    ui.add_space(3.0);
    ui.spacing_mut().interact_size.x = 20.0 + 7.5 * length.len() as f32;
    if let Some(time) = widgets::number(ui, "time", theatre.time().ceil() as u64, |field| field.speed(0.2)) {
        theatre.scrub(time as f64);
    }
    ui.add_space(3.0);
    ui.label(muted(theatre.unit().to_string()));
}

fn scrubber(ui: &mut Ui, theatre: &mut Theatre) {
    let (response, painter) =
        ui.allocate_painter(vec2(ui.available_width().max(30.0), 28.0), Sense::CLICK | Sense::DRAG);
    let track = Rect::from_center_size(response.rect.center(), vec2(response.rect.width() - 24.0, 5.0));
    let (length, unit) = (theatre.length().max(1e-9), theatre.unit());
    if let Some(pointer) = response.interact_pointer_pos() {
        let time = f64::from((pointer.x - track.left()) / track.width()).clamp(0.0, 1.0) * length;
        // A click means a round; a drag shows the motion between rounds too.
        theatre.scrub(if response.clicked() || length > 200.0 { time.round() } else { time });
    }
    let x = |time: f64| track.left() + track.width() * (time / length).min(1.0) as f32;
    painter.rect_filled(track, 3, HOVER);
    painter.rect_filled(track.with_max_x(x(theatre.time())), 3, ACCENT);
    let history = &theatre.reel().findings().history;
    let gap = (history.rounds() as f32 * 4.0 / track.width()) as u64;
    for (event, colour, top) in
        [(Event::Phase, theme::MUTED, track.top() - 8.0), (Event::Collision, theme::BAD, track.bottom() + 3.0)]
    {
        for round in std::iter::successors(history.next(event, 0), |round| history.next(event, round + gap)) {
            painter.vline(x(history.time_at(unit, round as f64)), top..=top + 5.0, Stroke::new(1.0, colour));
        }
    }
    painter.circle_filled(pos2(x(theatre.time()), track.center().y), 6.5, Color32::WHITE);
    response.on_hover_text("Ticks above: changes of phase. Ticks below: collisions.").named("scrubber");
}
