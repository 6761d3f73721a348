//! The transport buttons and the scrubber.

use std::ops::Range;

use bevy::prelude::*;
use bevy_egui::egui::{
    Align, Color32, Key, Layout, Panel, Popup, Pos2, Rect, Sense, Shape, Stroke, Ui, Vec2, pos2, vec2,
};

use super::lanes::LaneScale;
use crate::engine::{Event, History};
use crate::viewer::clock::Clock;
use crate::viewer::kit::glossary;
use crate::viewer::kit::icons::Icon;
use crate::viewer::kit::names::Nameable;
use crate::viewer::kit::numbers::grouped;
use crate::viewer::kit::theme::{self, ACCENT, HOVER, WELL};
use crate::viewer::kit::widgets::{self, icon_button, muted, text_width};
use crate::viewer::layout::WindowLayout;
use crate::viewer::lookahead::Lookahead;
use crate::viewer::panes::Focused;
use crate::viewer::shell::{AddKey, AddUi, Mode, Shortcut, Slot};

/// The room for the scrubber's knob at each end of its track.
const TRACK_MARGIN: f32 = 12.0;
/// The widths of the transport buttons, of all that follows the time, and of the shortest useful scrubber.
const BUTTONS: f32 = 146.0;
const TOOLS: f32 = 186.0;
const LEAST_SCRUBBER: f32 = 100.0;
/// On each side of the field for the time.
const TIME_GAP: f32 = 5.0;

pub(super) fn plugin(app: &mut App) {
    app.add_ui(Slot::Panels.at(50).during(Mode::TIMED), show_timeline);
    let mut bind = |key, act: fn(&mut Clock, &History)| {
        let press = move |mut clock: ResMut<Clock>, lookahead: Focused<&Lookahead>| {
            act(&mut clock, &lookahead.findings().history);
        };
        app.add_key(Shortcut::plain(key).during(Mode::TIMED), press);
    };
    bind(Key::Space, |clock, _| clock.toggle());
    bind(Key::ArrowRight, |clock, _| clock.step());
    bind(Key::ArrowLeft, |clock, _| clock.step_back());
    bind(Key::ArrowUp, |clock, _| clock.hasten(1));
    bind(Key::ArrowDown, |clock, _| clock.hasten(-1));
    bind(Key::R, |clock, _| clock.restart());
    bind(Key::Home, |clock, _| clock.restart());
    bind(Key::End, |clock, _| clock.finish());
    bind(Key::N, |clock, history| clock.jump(Event::Phase, history));
    bind(Key::C, |clock, history| clock.jump(Event::Collision, history));
}

fn show_timeline(
    InMut(ui): InMut<Ui>,
    mut clock: ResMut<Clock>,
    lookahead: Focused<&Lookahead>,
    mut layout: ResMut<WindowLayout>,
    scale: Res<LaneScale>,
    mode: Res<State<Mode>>,
) {
    let (clock, has_lanes) = (&mut *clock, *mode == Mode::Watch);
    let lanes = scale.0.clone().filter(|_| has_lanes);
    Panel::bottom("timeline").frame(theme::bar(8, 3)).show(ui, |ui| {
        ui.spacing_mut().item_spacing = vec2(2.0, 0.0);
        let spare = ui.available_width() - BUTTONS - time_width(ui, clock) - TOOLS;
        let is_scrubber_in_row = lanes.is_none() && spare >= LEAST_SCRUBBER;
        let mut menus = |ui: &mut Ui, clock: &mut Clock| {
            if has_lanes {
                layout.details ^= icon_button(ui, Icon::Lanes, "details", "Show or hide the lanes").clicked();
            }
            jumps(ui, clock, &lookahead);
        };
        if spare < 0.0 {
            row(ui, clock, buttons, speed);
            row(ui, clock, time_field, menus);
        } else {
            row(ui, clock, buttons, |ui, clock| {
                menus(ui, clock);
                speed(ui, clock);
                ui.add_space(6.0);
                time_field(ui, clock);
                if is_scrubber_in_row {
                    let (rect, _) = ui.allocate_exact_size(vec2(ui.available_width(), 28.0), Sense::hover());
                    scrubber(ui, rect, clock, &lookahead);
                }
            });
        }
        if !is_scrubber_in_row {
            let (mut rect, _) = ui.allocate_exact_size(vec2(ui.available_width(), 20.0), Sense::hover());
            if let Some((across, rounds)) = lanes {
                rect = Rect::from_x_y_ranges(across.expand(TRACK_MARGIN), rect.y_range());
                join_to_lanes(ui, rect.shrink2(vec2(TRACK_MARGIN, 0.0)), rounds, clock.length());
            }
            scrubber(ui, rect, clock, &lookahead);
        }
    });
}

/// A row that is filled from both ends.
fn row(ui: &mut Ui, clock: &mut Clock, left: fn(&mut Ui, &mut Clock), right: impl FnOnce(&mut Ui, &mut Clock)) {
    ui.horizontal(|ui| {
        ui.set_height(32.0);
        left(ui, clock);
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| right(ui, clock));
    });
}

/// Where the lanes show only some `rounds` of a long run, fans out from those on the scrubber to the lanes' width.
fn join_to_lanes(ui: &Ui, track: Rect, rounds: Range<f64>, length: f64) {
    if rounds.end - rounds.start < length {
        let x = |time: f64| track.left() + track.width() * (time / length).min(1.0) as f32;
        let (top, bottom) = (track.center().y + 2.0, track.bottom() + 4.0);
        let corners = [(x(rounds.start), top), (x(rounds.end), top), (track.right(), bottom), (track.left(), bottom)]
            .map(Pos2::from);
        ui.painter().add(Shape::convex_polygon(corners.into(), theme::CHOSEN, Stroke::NONE));
    }
}

fn buttons(ui: &mut Ui, clock: &mut Clock) {
    if icon_button(ui, Icon::Restart, "restart", "Restart (R)").clicked() {
        clock.restart();
    }
    if icon_button(ui, Icon::StepBack, "step back", "Step back (←)").clicked() {
        clock.step_back();
    }
    let (rect, play) = ui.allocate_exact_size(Vec2::splat(32.0), Sense::CLICK);
    ui.painter().circle_filled(rect.center(), 15.0, if play.hovered() { Color32::WHITE } else { ACCENT });
    (if clock.is_playing() { Icon::Pause } else { Icon::Play }).paint(ui.painter(), rect.center(), 13.0, WELL);
    if play.on_hover_text("Play or pause (Space)").named("play").clicked() {
        clock.toggle();
    }
    if icon_button(ui, Icon::StepForward, "step", "Step (→)").clicked() {
        clock.step();
    }
    if icon_button(ui, Icon::End, "end", "Go to the end (End)").clicked() {
        clock.finish();
    }
}

fn jumps(ui: &mut Ui, clock: &mut Clock, lookahead: &Lookahead) {
    Popup::menu(&widgets::flat(ui, false, "Jump")).show(|ui| {
        let history = &lookahead.findings().history;
        for (event, text) in
            [(Event::Phase, "To the next change of phase (N)"), (Event::Collision, "To the next collision (C)")]
        {
            if widgets::button_if(ui, clock.next(event, history).is_some(), text).clicked() {
                clock.jump(event, history);
            }
        }
    });
}

fn speed(ui: &mut Ui, clock: &mut Clock) {
    let text = |speed: f64| if speed < 1.0 { format!("1/{}×", 1.0 / speed) } else { format!("{speed}×") };
    if icon_button(ui, Icon::Next, "faster", "Faster (↑)").clicked() {
        clock.hasten(1);
    }
    ui.label(text(clock.speed())).on_hover_text("Speed");
    if icon_button(ui, Icon::Previous, "slower", "Slower (↓)").clicked() {
        clock.hasten(-1);
    }
}

/// What follows the time, and the width of its field: that of the longest time, so that the scrubber keeps still.
fn time_parts(clock: &Clock) -> (String, f32) {
    let length = grouped(clock.length().ceil() as u64);
    (format!("of {length}{}", if clock.is_complete() { "" } else { "+" }), 20.0 + 7.5 * length.len() as f32)
}

fn time_width(ui: &Ui, clock: &Clock) -> f32 {
    let (length, field) = time_parts(clock);
    (text_width(ui, &clock.unit().to_string()) + field + text_width(ui, &length) + 2.0 * TIME_GAP).ceil()
}

/// The time, which can be typed.
fn time_field(ui: &mut Ui, clock: &mut Clock) {
    let (length, field) = time_parts(clock);
    widgets::together(ui, time_width(ui, clock), |ui| {
        ui.spacing_mut().item_spacing.x = TIME_GAP;
        ui.spacing_mut().interact_size.x = field;
        ui.label(muted(clock.unit().to_string())).on_hover_text(glossary::meaning(clock.unit()));
        if let Some(time) = widgets::number(ui, "time", clock.time().ceil() as u64, |field| field.speed(0.2)) {
            clock.scrub(time as f64);
        }
        ui.label(muted(length));
    });
}

fn scrubber(ui: &Ui, rect: Rect, clock: &mut Clock, lookahead: &Lookahead) {
    let response = ui.interact(rect, ui.id().with("scrubber"), Sense::CLICK | Sense::DRAG);
    let painter = ui.painter();
    let track = Rect::from_center_size(rect.center(), vec2(rect.width() - 2.0 * TRACK_MARGIN, 5.0));
    let (length, unit) = (clock.length().max(1e-9), clock.unit());
    if let Some(pointer) = response.interact_pointer_pos() {
        let time = f64::from((pointer.x - track.left()) / track.width()).clamp(0.0, 1.0) * length;
        // A click means a round; a drag shows the motion between rounds too.
        clock.scrub(if response.clicked() || length > 200.0 { time.round() } else { time });
    }
    let x = |time: f64| track.left() + track.width() * (time / length).min(1.0) as f32;
    painter.rect_filled(track, 3, HOVER);
    painter.rect_filled(track.with_max_x(x(clock.time())), 3, ACCENT);
    let history = &lookahead.findings().history;
    let gap = (history.rounds() as f32 * 4.0 / track.width()) as u64;
    for (event, colour, top) in
        [(Event::Phase, theme::MUTED, track.top() - 8.0), (Event::Collision, theme::BAD, track.bottom() + 3.0)]
    {
        for round in std::iter::successors(history.next(event, 0), |round| history.next(event, round + gap)) {
            painter.vline(x(history.time_at(unit, round as f64)), top..=top + 5.0, Stroke::new(1.0, colour));
        }
    }
    painter.circle_filled(pos2(x(clock.time()), track.center().y), 6.5, Color32::WHITE);
    response
        .on_hover_text("Ticks above: the colours or the shape of the swarm change. Ticks below: collisions.")
        .named("scrubber");
}
