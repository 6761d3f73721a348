//! The editor on the stage: the pointer, and the chosen robot's axes.

use bevy::prelude::*;
use bevy_egui::egui::{Align2, Color32, CursorIcon, PointerButton, Pos2, Rect, Response, Stroke, Vec2};

use super::robots::StartRobots;
use super::snap::Snap;
use crate::engine::RobotSetup;
use crate::geometry::Point;
use crate::model::Colour;
use crate::plugin::HostedRun;
use crate::scenario::Frame;
use crate::stage::{Mark, Pane};
use crate::viewer::kit::names;
use crate::viewer::kit::theme::{self, ACCENT, MUTED};
use crate::viewer::kit::widgets::arrow;
use crate::viewer::layout::StageArea;
use crate::viewer::panes::{Focused, from_stage, pane_rect, to_stage};
use crate::viewer::selection::Selection;
use crate::viewer::shell::{Gui, Mode, ViewerSystems};

/// How near, in points, the pointer must be to take a handle or to stack on a robot.
const REACH: f32 = 14.0;
/// The length of the drawn axes, in robot radii.
const AXIS: f64 = 4.0;

pub(super) fn plugin(app: &mut App) {
    let systems = (
        follow_pointer.in_set(ViewerSystems::Point),
        hide_banner.in_set(ViewerSystems::Prepare),
        paint_axes.in_set(ViewerSystems::Present),
    );
    // Each asks for itself, since the mode may change between them.
    app.add_systems(Update, systems.distributive_run_if(in_state(Mode::Edit)));
}

#[derive(Clone, Copy)]
enum Grip {
    /// A robot, and how far its point is from the floor under the pointer.
    Robot(usize, Point),
    Axis(usize),
}

fn follow_pointer(
    mut stage: ResMut<StageArea>,
    mut robots: StartRobots,
    mut pane: Focused<&mut Pane>,
    snap: Res<Snap>,
    mut grip: Local<Option<Grip>>,
) {
    pane.marks.extend(snap.corners().map(|at| Mark::Ring { at, radius: 0.7, colour: theme::rgb(MUTED) }));
    if stage.drag_started_by(PointerButton::Primary) {
        let origin = stage.ctx.input(|input| input.pointer.press_origin());
        *grip = origin.and_then(|origin| grip_at(&robots, &pane, origin));
    }
    stage.is_dragging = grip.is_some();
    if let Some(pointer) = stage.interact_pointer_pos().or(stage.hover_pos()) {
        match *grip {
            Some(grip) => drag(&mut robots, &pane, &snap, grip, pointer),
            None if !stage.dragged() => hover(&stage, &mut robots, &mut pane, &snap, pointer),
            None => {}
        }
    }
    if !stage.dragged() {
        *grip = None;
    }
}

fn grip_at(robots: &StartRobots, pane: &Pane, pointer: Pos2) -> Option<Grip> {
    let is_at_handle = |robot: &RobotSetup| axes(pane, robot).is_some_and(|[_, x, _]| x.distance(pointer) < REACH);
    if let Some((robot, _)) = robots.chosen().filter(|(_, robot)| is_at_handle(robot)) {
        return Some(Grip::Axis(robot));
    }
    let robot = pane.robot_at(to_stage(pointer))?;
    Some(Grip::Robot(robot, robots.setup().robots.get(robot)?.at - pane.floor_at(to_stage(pointer))?))
}

fn hover(stage: &Response, robots: &mut StartRobots, pane: &mut Pane, snap: &Snap, pointer: Pos2) {
    let free = pane.floor_at(to_stage(pointer)).map(|at| snap.point(at, pane));
    match (grip_at(robots, pane, pointer), free) {
        (Some(Grip::Robot(robot, _)), _) => {
            stage.ctx.set_cursor_icon(CursorIcon::Grab);
            pane.hovered = Some(robot);
            if stage.clicked() || stage.secondary_clicked() {
                robots.selection.robot = Some(robot);
            }
            if stage.secondary_clicked() {
                robots.delete();
            }
        }
        (Some(Grip::Axis(_)), _) => stage.ctx.set_cursor_icon(CursorIcon::Grab),
        (None, Some(at)) if stage.clicked() => robots.add(at),
        (None, Some(at)) => pane.marks.push(Mark::Ghost { at, light: Colour::A }),
        (None, None) => {}
    }
}

fn drag(robots: &mut StartRobots, pane: &Pane, snap: &Snap, grip: Grip, pointer: Pos2) {
    let Some(floor) = pane.floor_at(to_stage(pointer)) else { return };
    let all = &robots.setup().robots;
    match grip {
        Grip::Robot(robot, offset) => {
            let (wish, reach) = (floor + offset, 1.5 * pane.robot_radius());
            let others = all.iter().enumerate().filter(|&(other, _)| other != robot).map(|(_, other)| other.at);
            let under = others
                .filter(|at| at.distance(wish) < reach)
                .min_by(|a, b| a.distance(wish).total_cmp(&b.distance(wish)));
            let to = under.unwrap_or_else(|| snap.point(wish, pane));
            robots.selection.robot = Some(robot);
            robots.edit_one(robot, |entry| (entry.x, entry.y) = (to.x, to.y));
        }
        Grip::Axis(robot) => {
            let Some(&RobotSetup { at, frame, .. }) = all.get(robot) else { return };
            let angle = snap.angle((floor - at).angle().to_degrees());
            robots.edit_one(robot, |entry| entry.frame = Some(Frame { angle, ..frame.into() }));
        }
    }
}

/// A start that is already gathered needs no verdict over it.
fn hide_banner(mut panes: Query<&mut Pane>) {
    panes.iter_mut().for_each(|mut pane| pane.banner = false);
}

/// On the screen: the robot's point, and the tips of its x and y axes.
fn axes(pane: &Pane, robot: &RobotSetup) -> Option<[Pos2; 3]> {
    let x = robot.frame.axis * (AXIS * pane.robot_radius());
    let y = Point::new(-x.y, x.x) * if robot.frame.mirrored { -0.7 } else { 0.7 };
    let [origin, x, y] = [robot.at, robot.at + x, robot.at + y].map(|point| pane.on_screen(point).map(from_stage));
    Some([origin?, x?, y?])
}

/// Draws the chosen robot's frame, with a handle to turn it by.
fn paint_axes(gui: Res<Gui>, pane: Focused<(&Pane, &HostedRun)>, selection: Res<Selection>) {
    let (pane, run) = *pane;
    let chosen = selection.robot.and_then(|robot| run.playback.setup().robots.get(robot));
    let Some([origin, x, y]) = chosen.and_then(|robot| axes(pane, robot)) else { return };
    let painter = &gui.painter_at(pane_rect(pane));
    painter.line_segment([origin.lerp(x, 0.3), x], Stroke::new(2.0, ACCENT));
    arrow(painter, origin.lerp(y, 0.43), y, Stroke::new(1.5, MUTED));
    painter.text(y + (y - origin).normalized() * 8.0, Align2::CENTER_CENTER, "y", theme::regular(12.0), MUTED);
    painter.circle(x, 8.0, ACCENT, Stroke::new(1.0, Color32::WHITE));
    painter.text(x - Vec2::Y, Align2::CENTER_CENTER, "x", theme::bold(12.0), theme::WELL);
    names::note(painter.ctx(), "axis handle", Rect::from_pos(x).expand(8.0));
}
