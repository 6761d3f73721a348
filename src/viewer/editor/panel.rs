//! The editor's side panel.

use bevy::prelude::*;
use bevy_egui::egui::{Align, Align2, Color32, Layout, ScrollArea, Sense, Stroke, Ui, Vec2};

use super::robots::StartRobots;
use super::snap::{Snap, Target, corner};
use crate::engine::RobotSetup;
use crate::model::{Colour, Fault};
use crate::scenario::{FaultKind, Frame};
use crate::stage::Pane;
use crate::viewer::kit::icons::Icon;
use crate::viewer::kit::names::Nameable;
use crate::viewer::kit::theme;
use crate::viewer::kit::widgets::{self, FIELD, button, field, icon_button, muted, number, real, section, strong};
use crate::viewer::panes::Focused;
use crate::viewer::shell::{Mode, SwitchMode};

const FAULTS: [(&str, Option<FaultKind>); 3] =
    [("none", None), ("crash", Some(FaultKind::Crash)), ("Byzantine", Some(FaultKind::Byzantine))];

pub(super) fn show_panel(
    InMut(ui): InMut<Ui>,
    mut start: StartRobots,
    pane: Focused<&Pane>,
    mut snap: ResMut<Snap>,
    mut switches: MessageWriter<SwitchMode>,
) {
    let start = &mut start;
    ui.add_space(6.0);
    ui.horizontal(|ui| {
        ui.label(strong("Edit the start", 15.0));
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            if widgets::primary(ui, "Run it").clicked() {
                switches.write(SwitchMode(Mode::Watch));
            }
            let mut step = |enabled, icon, name, hint| {
                ui.add_enabled_ui(enabled, |ui| icon_button(ui, icon, name, &widgets::keys(hint))).inner.clicked()
            };
            if step(start.document.can_redo(), Icon::Redo, "redo", "Redo (Ctrl+Shift+Z)") {
                start.document.redo();
            }
            if step(start.document.can_undo(), Icon::Undo, "undo", "Undo (Ctrl+Z)") {
                start.document.undo();
            }
        });
    });
    ScrollArea::vertical().id_salt("editor").auto_shrink(false).show(ui, |ui| {
        ui.label(muted("Click the floor to add a robot. Drag one to move it, or onto another to stack them. A right click deletes it."));
        snapping(ui, start, &pane, &mut snap);
        if let Some((place, robot)) = start.chosen() {
            section(ui, &format!("Robot {place}"));
            position(ui, start, place, &robot);
            colour(ui, start, place, robot.light);
            frame(ui, start, place, robot.frame.into());
            fault(ui, start, place, robot.fault);
            ui.horizontal(|ui| {
                if button(ui, "Stack another on it").clicked() {
                    start.add(robot.at);
                }
                if widgets::button_if(ui, start.setup().robots.len() > 1, "Delete").clicked() {
                    start.delete();
                }
            });
        }
    });
}

fn snapping(ui: &mut Ui, start: &mut StartRobots, pane: &Pane, snap: &mut Snap) {
    let target = field(ui, "Snap to", "Where a dragged or new robot lands", |ui| {
        widgets::choose_value(ui, "Snap to", FIELD, snap.target)
    });
    snap.target = target.unwrap_or(snap.target);
    match snap.target {
        Target::Nothing => {}
        Target::Grid => {
            if button(ui, "Snap every robot").clicked() {
                let points: Vec<_> = start.setup().robots.iter().map(|robot| snap.point(robot.at, pane)).collect();
                start.edit(|robots| {
                    robots.iter_mut().zip(points).for_each(|(robot, at)| (robot.x, robot.y) = (at.x, at.y))
                });
            }
        }
        Target::Polygon => {
            field(ui, "Corners, radius", "The polygon is centred on the origin", |ui| {
                snap.radius = real(ui, "radius", snap.radius, 1e-9..=1e9).unwrap_or(snap.radius);
                snap.sides =
                    number(ui, "corners", snap.sides, |field| field.range(2..=64).speed(0.05)).unwrap_or(snap.sides);
            });
            let (sides, radius) = (snap.sides, snap.radius);
            if button(ui, "Deal every robot onto it").clicked() {
                let corners = (0..sides).map(|place| corner(place, sides, radius)).cycle();
                start.edit(|robots| {
                    robots.iter_mut().zip(corners).for_each(|(robot, at)| (robot.x, robot.y) = (at.x, at.y))
                });
            }
        }
    }
}

fn position(ui: &mut Ui, start: &mut StartRobots, place: usize, robot: &RobotSetup) {
    let anywhere = || -1e300..=1e300;
    let typed = field(ui, "Position", "x and y", |ui| {
        [real(ui, "y", robot.at.y, anywhere()), real(ui, "x", robot.at.x, anywhere())]
    });
    if let [y @ Some(_), x] | [y, x @ Some(_)] = typed {
        start.edit_one(place, |entry| (entry.x, entry.y) = (x.unwrap_or(entry.x), y.unwrap_or(entry.y)));
    }
}

fn colour(ui: &mut Ui, start: &mut StartRobots, place: usize, current: Colour) {
    let names = start.setup().about().colours.clone();
    ui.horizontal_wrapped(|ui| {
        ui.label(muted("Colour"));
        ui.add_space((ui.available_size_before_wrap().x - 30.0 * names.len() as f32).max(0.0));
        for (index, name) in names.into_iter().enumerate() {
            let (rect, response) = ui.allocate_exact_size(Vec2::splat(24.0), Sense::click());
            let ring = Stroke::new(2.0, if current.index() == index { Color32::WHITE } else { Color32::TRANSPARENT });
            ui.painter().circle_filled(rect.center(), 9.0, theme::light(Colour::new(index)));
            ui.painter().circle_stroke(rect.center(), 11.0, ring);
            ui.painter().text(
                rect.center(),
                Align2::CENTER_CENTER,
                name.chars().take(2).collect::<String>(),
                theme::bold(10.5),
                theme::WELL,
            );
            if response.on_hover_text(&name).named(format_args!("colour: {name}")).clicked() {
                start.edit_one(place, |entry| entry.light = Some(name));
            }
        }
    });
}

fn frame(ui: &mut Ui, start: &mut StartRobots, place: usize, before: Frame) {
    let Frame { angle, unit, mut mirrored } = before;
    let turn = |ui: &mut Ui| number(ui, "angle", angle, |field| field.suffix("°").max_decimals(1));
    let angle =
        field(ui, "Its x axis", "The direction of its frame. Or drag the handle on the stage.", turn).unwrap_or(angle);
    let unit =
        field(ui, "Its unit", "The length that it calls 1", |ui| real(ui, "unit", unit, 1e-9..=1e9)).unwrap_or(unit);
    field(ui, "Mirrored", "A left-handed frame. The robots then lose their chirality.", |ui| {
        widgets::toggle(ui, "Mirrored", &mut mirrored)
    });
    let after = Frame { angle, unit, mirrored };
    if after != before {
        start.edit_one(place, |entry| entry.frame = Some(after));
        if mirrored {
            start.document.edit(|scenario| scenario.model.chirality = Some(false));
        }
    }
}

fn fault(ui: &mut Ui, start: &mut StartRobots, place: usize, fault: Option<Fault>) {
    let (current, _) = FAULTS[fault.map_or(0, |fault| if fault == Fault::Byzantine { 2 } else { 1 })];
    let list = |ui: &mut Ui| widgets::choose(ui, "Fault", FIELD, current, FAULTS.map(|(name, _)| (name, "")));
    if let Some(chosen) = field(ui, "Fault", "A faulty robot need not gather", list) {
        start.edit_one(place, |entry| (entry.fault, entry.crash_after) = (FAULTS[chosen].1, None));
    }
    if let Some(Fault::Crash { after }) = fault
        && let Some(after) = field(ui, "…after round", "It works until then", |ui| {
            number(ui, "crash after", after, |field| field.speed(0.1))
        })
    {
        start.edit_one(place, |entry| entry.crash_after = Some(after));
    }
}
