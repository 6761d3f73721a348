//! Edits the start on the stage: add, drag, stack, delete and recolour robots, and turn their frames.

mod panel;
mod snap;

use bevy_egui::egui::{Align2, Color32, CursorIcon, Painter, PointerButton, Pos2, Rect, Response, Stroke, Vec2};

pub(super) use panel::show as panel;
use snap::Snap;

use super::Viewer;
use super::input::{from_stage, to_stage};
use super::kit::names;
use super::kit::theme::{self, ACCENT, MUTED};
use super::kit::widgets::arrow;
use crate::engine::RobotSetup;
use crate::geometry::Point;
use crate::scenario::{Frame, RobotEntry};
use crate::stage::{Mark, Pane, PaneCamera};

/// How near, in points, the pointer must be to take a handle or to stack on a robot.
const REACH: f32 = 14.0;
/// The length of the drawn axes, in robot radii.
const AXIS: f64 = 4.0;

#[derive(Clone, Copy)]
enum Grip {
    /// A robot, and how far its point is from the floor under the pointer.
    Robot(usize, Point),
    Axis(usize),
}

#[derive(Default)]
pub(super) struct Editor {
    snap: Snap,
    grip: Option<Grip>,
}

/// Changes the listed robots. A script was made for the old ones, so it goes.
fn edit(viewer: &mut Viewer, change: impl FnOnce(&mut Vec<RobotEntry>)) {
    // A camera that kept framing would pull the floor from under the pointer.
    viewer.clock.steer(PaneCamera::hold);
    let setup = viewer.clock.setup();
    viewer.document.edit(|scenario| {
        if scenario.robots.is_empty() {
            scenario.list_robots(setup);
        }
        (scenario.script, scenario.loop_from) = (Vec::new(), None);
        change(&mut scenario.robots);
    });
}

fn edit_robot(viewer: &mut Viewer, robot: usize, change: impl FnOnce(&mut RobotEntry)) {
    edit(viewer, |robots| robots.get_mut(robot).map_or((), change));
}

fn chosen(viewer: &Viewer) -> Option<(usize, RobotSetup)> {
    let robot = viewer.clock.selected?;
    Some((robot, *viewer.clock.setup().robots.get(robot)?))
}

fn add(viewer: &mut Viewer, at: Point) {
    let mut place = 0;
    edit(viewer, |robots| {
        place = robots.len();
        robots.push(RobotEntry::at(at));
    });
    viewer.clock.selected = Some(place);
}

/// Deletes the chosen robot, unless it is the last.
pub(super) fn delete(viewer: &mut Viewer) {
    if let Some(robot) = viewer.clock.selected.take() {
        edit(viewer, |robots| {
            if robot < robots.len() && robots.len() > 1 {
                robots.remove(robot);
            }
        });
    }
}

/// Acts on the pointer. Returns whether it is dragging something.
pub(super) fn pointer(stage: &Response, viewer: &mut Viewer) -> bool {
    let corners = viewer.editor.snap.corners().map(|at| Mark::Ring { at, radius: 0.7, colour: theme::rgb(MUTED) });
    viewer.clock.pane_mut().marks = corners.collect();
    if stage.drag_started_by(PointerButton::Primary) {
        viewer.editor.grip =
            stage.ctx.input(|input| input.pointer.press_origin()).and_then(|origin| grip_at(viewer, origin));
    }
    let dragging = viewer.editor.grip.is_some();
    if let Some(pointer) = stage.interact_pointer_pos().or(stage.hover_pos()) {
        match viewer.editor.grip {
            Some(grip) => drag(viewer, grip, pointer),
            None if !stage.dragged() => hover(stage, viewer, pointer),
            None => {}
        }
    }
    if !stage.dragged() {
        viewer.editor.grip = None;
    }
    dragging
}

fn grip_at(viewer: &Viewer, pointer: Pos2) -> Option<Grip> {
    let pane = viewer.clock.pane();
    if let Some((robot, _)) =
        chosen(viewer).filter(|(_, robot)| axes(pane, robot).is_some_and(|[_, x, _]| x.distance(pointer) < REACH))
    {
        return Some(Grip::Axis(robot));
    }
    let robot = pane.robot_at(to_stage(pointer))?;
    Some(Grip::Robot(robot, pane.playback.setup().robots.get(robot)?.at - pane.floor_at(to_stage(pointer))?))
}

fn hover(stage: &Response, viewer: &mut Viewer, pointer: Pos2) {
    let pane = viewer.clock.pane();
    let free = pane.floor_at(to_stage(pointer)).map(|at| viewer.editor.snap.point(at, pane));
    match (grip_at(viewer, pointer), free) {
        (Some(Grip::Robot(robot, _)), _) => {
            stage.ctx.set_cursor_icon(CursorIcon::Grab);
            viewer.clock.pane_mut().hovered = Some(robot);
            if stage.clicked() || stage.secondary_clicked() {
                viewer.clock.selected = Some(robot);
            }
            if stage.secondary_clicked() {
                delete(viewer);
            }
        }
        (Some(Grip::Axis(_)), _) => stage.ctx.set_cursor_icon(CursorIcon::Grab),
        (None, Some(at)) if stage.clicked() => add(viewer, at),
        (None, Some(at)) => viewer.clock.pane_mut().marks.push(Mark::Ghost { at, light: crate::Colour::A }),
        (None, None) => {}
    }
}

fn drag(viewer: &mut Viewer, grip: Grip, pointer: Pos2) {
    let pane = viewer.clock.pane();
    let (Some(floor), robots) = (pane.floor_at(to_stage(pointer)), &pane.playback.setup().robots) else { return };
    match grip {
        Grip::Robot(robot, offset) => {
            let (wish, reach) = (floor + offset, 1.5 * pane.robot_radius());
            let others = robots.iter().enumerate().filter(|&(other, _)| other != robot).map(|(_, other)| other.at);
            let under = others
                .filter(|at| at.distance(wish) < reach)
                .min_by(|a, b| a.distance(wish).total_cmp(&b.distance(wish)));
            let to = under.unwrap_or_else(|| viewer.editor.snap.point(wish, pane));
            viewer.clock.selected = Some(robot);
            edit_robot(viewer, robot, |entry| (entry.x, entry.y) = (to.x, to.y));
        }
        Grip::Axis(robot) => {
            let Some(&RobotSetup { at, frame, .. }) = robots.get(robot) else { return };
            let angle = viewer.editor.snap.angle((floor - at).angle().to_degrees());
            edit_robot(viewer, robot, |entry| entry.frame = Some(Frame { angle, ..frame.into() }));
        }
    }
}

/// On the screen: the robot's point, and the tips of its x and y axes.
fn axes(pane: &Pane, robot: &RobotSetup) -> Option<[Pos2; 3]> {
    let x = robot.frame.axis * (AXIS * pane.robot_radius());
    let y = Point::new(-x.y, x.x) * if robot.frame.mirrored { -0.7 } else { 0.7 };
    let [origin, x, y] = [robot.at, robot.at + x, robot.at + y].map(|point| pane.on_screen(point).map(from_stage));
    Some([origin?, x?, y?])
}

/// Draws the chosen robot's frame, with a handle to turn it by.
pub(super) fn paint(painter: &Painter, viewer: &Viewer) {
    let Some([origin, x, y]) = chosen(viewer).and_then(|(_, robot)| axes(viewer.clock.pane(), &robot)) else {
        return;
    };
    painter.line_segment([origin.lerp(x, 0.3), x], Stroke::new(2.0, ACCENT));
    arrow(painter, origin.lerp(y, 0.43), y, Stroke::new(1.5, MUTED));
    painter.text(y + (y - origin).normalized() * 8.0, Align2::CENTER_CENTER, "y", theme::regular(12.0), MUTED);
    painter.circle(x, 8.0, ACCENT, Stroke::new(1.0, Color32::WHITE));
    painter.text(x - Vec2::Y, Align2::CENTER_CENTER, "x", theme::bold(12.0), theme::WELL);
    names::note(painter.ctx(), "axis handle", Rect::from_pos(x).expand(8.0));
}
