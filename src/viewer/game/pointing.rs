//! The game on the stage: clicking robots, seeing where they would go, and dragging their stops.

use std::collections::BTreeMap;

use bevy::prelude::*;
use bevy_egui::egui::{Align2, Color32, CursorIcon, PointerButton, Pos2, Rect, Response, Stroke, Vec2, vec2};

use super::active_game::ActiveGame;
use crate::engine::Playback;
use crate::game::Prospect;
use crate::geometry::Point;
use crate::plugin::HostedRun;
use crate::schedulers::{CycleState, Step};
use crate::stage::{Mark, Pane};
use crate::viewer::kit::names;
use crate::viewer::kit::theme::{self, ACCENT, BAD, FAINT, MUTED, PANEL, TEXT, WELL, rgb};
use crate::viewer::layout::StageArea;
use crate::viewer::panes::{Focused, from_stage, pane_rect, to_stage};
use crate::viewer::shell::{Gui, Mode, ViewerSystems};

/// How near, in points, the pointer must be to take a stop or to snap it.
const REACH: f32 = 16.0;
/// The radius of a robot's number.
const CHIP: f32 = 10.0;
/// More robots than this are not numbered on the stage.
const MOST_NUMBERED: usize = 24;

pub(super) fn plugin(app: &mut App) {
    let systems = (
        follow_pointer.in_set(ViewerSystems::Point),
        mark_draft.in_set(ViewerSystems::Prepare),
        paint_numbers.in_set(ViewerSystems::Present),
    );
    // Each asks for itself, since the mode can change between them.
    app.add_systems(Update, systems.distributive_run_if(in_state(Mode::Play)));
}

fn on_screen(pane: &Pane, point: Point) -> Option<Pos2> {
    pane.on_screen(point).map(from_stage)
}

/// Each robot's number, in a row under its point. They make each robot of a tower clickable.
fn chips(pane: &Pane, playback: &Playback) -> Vec<(usize, Pos2)> {
    let (moment, mut towers) = (playback.moment(), BTreeMap::<[i32; 2], (Pos2, Vec<usize>)>::new());
    let poses = if moment.robots.len() <= MOST_NUMBERED { playback.poses() } else { Vec::new() };
    for (robot, pose) in poses.iter().enumerate() {
        let at = moment.coordinates.to_scenario(pose.at);
        let beside = on_screen(pane, at + Point::X * pane.robot_radius());
        if let (Some(foot), Some(beside)) = (on_screen(pane, at), beside) {
            let below = foot + vec2(0.0, foot.distance(beside) + 2.0 * CHIP);
            towers.entry([foot.x as i32, foot.y as i32]).or_insert((below, Vec::new())).1.push(robot);
        }
    }
    let row = |(middle, robots): (Pos2, Vec<usize>)| {
        let first = middle - vec2((robots.len() - 1) as f32 * (CHIP + 1.5), 0.0);
        robots
            .into_iter()
            .enumerate()
            .map(move |(place, robot)| (robot, first + vec2(place as f32 * (2.0 * CHIP + 3.0), 0.0)))
    };
    towers.into_values().flat_map(row).collect()
}

/// The stops that can be dragged: the robot, and where its way begins and its stop is on the screen.
fn handles<'a>(active_game: &'a ActiveGame, pane: &'a Pane) -> impl Iterator<Item = (usize, [Pos2; 2])> + 'a {
    active_game.draft.picks().iter().filter_map(move |(&robot, pick)| {
        let earliest = active_game.draft.earliest_stop(&active_game.game, robot)?;
        let [earliest, stop] =
            [earliest, pick.stop().unwrap_or(pick.prospect().length)].map(|it| pick.prospect().at(it));
        Some((robot, [on_screen(pane, earliest)?, on_screen(pane, stop)?]))
    })
}

/// The stop under `origin`. Of several on one spot, the one whose way the pointer has gone along.
fn grip_at(active_game: &ActiveGame, pane: &Pane, origin: Pos2, pointer: Pos2) -> Option<usize> {
    let near = handles(active_game, pane).filter(|(_, [_, stop])| stop.distance(origin) <= REACH);
    let fit = |[earliest, stop]: [Pos2; 2]| {
        (earliest - stop).normalized().dot((pointer - origin).normalized()) - stop.distance(origin) / 4.0
    };
    near.min_by(|a, b| fit(b.1).total_cmp(&fit(a.1))).map(|(robot, _)| robot)
}

fn follow_pointer(
    mut stage: ResMut<StageArea>,
    active_game: ResMut<ActiveGame>,
    pane: Focused<(&mut Pane, &HostedRun)>,
) {
    let active_game = active_game.into_inner();
    let (pane, HostedRun { playback, .. }) = pane.into_inner();
    let pane = pane.into_inner();
    if active_game.game.ending().is_some() {
        return;
    }
    let pointer = stage.interact_pointer_pos().or(stage.hover_pos());
    if stage.drag_started_by(PointerButton::Primary) {
        let origin = stage.ctx.input(|input| input.pointer.press_origin());
        active_game.grip =
            origin.zip(pointer).and_then(|(origin, pointer)| grip_at(active_game, pane, origin, pointer));
    }
    stage.is_dragging = active_game.grip.is_some();
    match (active_game.grip, pointer) {
        (Some(robot), Some(pointer)) => drag(active_game, pane, robot, pointer),
        (None, Some(pointer)) if !stage.dragged() => hover(&stage, active_game, pane, playback, pointer),
        _ => {}
    }
    active_game.grip = active_game.grip.filter(|_| stage.dragged());
    pane.hovered = pane.hovered.or(active_game.pointed.take());
    active_game.observer = pane.hovered.unwrap_or(active_game.observer);
}

fn mark_draft(active_game: Res<ActiveGame>, mut pane: Focused<&mut Pane>) {
    pane.selected = active_game.draft.picks().keys().copied().collect();
    pane.banner = false;
    pane.frames_destinations = true;
    // Room for the numbers under the lowest robots.
    pane.inset[1] = 4.0 * CHIP;
    if active_game.game.ending().is_none() && !active_game.is_moving() {
        pane.marks = marks(&active_game, pane.hovered);
    }
}

fn drag(active_game: &mut ActiveGame, pane: &Pane, robot: usize, pointer: Pos2) {
    let floor = |offset: Vec2| pane.floor_at(to_stage(pointer + offset));
    if let (Some(pick), Some(at), Some(beside)) =
        (active_game.draft.picks().get(&robot), floor(Vec2::ZERO), floor(vec2(REACH / 2.0, 0.0)))
    {
        let [from, to] = pick.prospect().way;
        active_game.draft.hold(
            &active_game.game,
            robot,
            (at - from).dot((to - from).with_length(1.0)),
            at.distance(beside),
        );
    }
}

fn hover(stage: &Response, active_game: &mut ActiveGame, pane: &mut Pane, playback: &Playback, pointer: Pos2) {
    let chip =
        chips(pane, playback).into_iter().find(|(_, at)| at.distance(pointer) <= CHIP + 2.0).map(|(robot, _)| robot);
    let robots = &active_game.game.moment().robots;
    // A click on a tower wakes its next sleeper, so that nobody has to hit one robot among many.
    let in_tower = pane.robot_at(to_stage(pointer)).map(|hit| {
        let sleeps =
            |robot: &usize| robots[*robot].point == robots[hit].point && !active_game.draft.picks().contains_key(robot);
        Some(hit).filter(sleeps).or_else(|| (0..robots.len()).find(sleeps)).unwrap_or(hit)
    });
    pane.hovered = chip.or(in_tower);
    if handles(active_game, pane).any(|(_, [_, stop])| stop.distance(pointer) <= REACH) {
        stage.ctx.set_cursor_icon(CursorIcon::Grab);
    } else if pane.hovered.is_some() {
        stage.ctx.set_cursor_icon(CursorIcon::PointingHand);
    }
    if let Some(robot) = pane.hovered.filter(|_| stage.clicked()) {
        active_game.toggle(robot);
    }
}

/// The ways of the woken robots, and more faintly of the one pointed at and of those in mid-cycle.
fn marks(active_game: &ActiveGame, hovered: Option<usize>) -> Vec<Mark> {
    let mut marks = Vec::new();
    for (robot, state) in active_game.game.moment().robots.iter().enumerate() {
        let pick = active_game.draft.picks().get(&robot);
        let faint = || {
            (hovered == Some(robot) || state.cycle_state != CycleState::Idle)
                .then(|| active_game.game.prospect(robot, &[]))?
        };
        let Some(prospect) = pick.map(|pick| pick.prospect().clone()).or_else(faint) else { continue };
        let Prospect { colour: light, length, covered, .. } = prospect;
        let [now, stop, end] =
            [covered, pick.and_then(|pick| pick.stop()).unwrap_or(length), length].map(|it| prospect.at(it));
        if length > 0.0 {
            marks.push(Mark::Path {
                from: now,
                to: stop,
                colour: rgb(if pick.is_some() { ACCENT } else { MUTED }),
                dashed: pick.is_none(),
            });
            marks.push(Mark::Ghost { at: stop, light });
        } else if light != state.light {
            marks.push(Mark::Ring { at: now, radius: 2.2, colour: rgb(theme::light(light)) });
        }
        if stop != end {
            marks.push(Mark::Path { from: stop, to: end, colour: rgb(FAINT), dashed: true });
        }
    }
    marks
}

/// Draws the robots' numbers and the stops over the stage.
fn paint_numbers(gui: Res<Gui>, active_game: Res<ActiveGame>, pane: Focused<(&Pane, &HostedRun)>) {
    if active_game.game.ending().is_some() {
        return;
    }
    let active_game = &*active_game;
    let (pane, HostedRun { playback, .. }) = *pane;
    let painter = gui.painter_at(pane_rect(pane));
    let publish =
        |name: String, at: Pos2| names::note(painter.ctx(), name, Rect::from_center_size(at, Vec2::splat(CHIP)));
    for (robot, at) in chips(pane, playback) {
        let referee = active_game.game.referee();
        let (fill, ink) = if active_game.draft.picks().contains_key(&robot) { (ACCENT, WELL) } else { (PANEL, TEXT) };
        let rim = match referee.waited(robot) >= referee.patience() {
            true => BAD,
            false if pane.hovered == Some(robot) => TEXT,
            false => FAINT,
        };
        painter.circle(at, CHIP, fill, Stroke::new(1.5, rim));
        painter.text(at, Align2::CENTER_CENTER, robot, theme::bold(11.5), ink);
        publish(format!("number {robot}"), at);
    }
    for (robot, [earliest, stop]) in handles(active_game, pane).filter(|_| !active_game.is_moving()) {
        painter.circle_filled(earliest, 3.0, TEXT);
        if active_game.draft.step() != Step::Advance {
            painter.text(earliest + vec2(0.0, 20.0), Align2::CENTER_CENTER, "δ", theme::regular(13.0), TEXT);
        }
        painter.circle(stop, 8.0, ACCENT.gamma_multiply(0.35), Stroke::new(2.5, Color32::WHITE));
        publish(format!("stop {robot}"), stop);
        publish(format!("earliest stop {robot}"), earliest);
    }
}
