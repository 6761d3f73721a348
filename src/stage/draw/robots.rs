//! The bodies, with their halos, their pools of light and their shadows.

use std::cmp::Reverse;
use std::f32::consts::PI;

use bevy::math::{FloatOrd, Quat, Vec2, Vec3, Vec3Swizzles};

use super::senses;
use super::thinning::Thinning;
use super::{RED, Scene, WHITE, calm, robot_size};
use crate::engine::{Cue, RobotState};
use crate::model::Fault;
use crate::stage::canvas::{Canvas, Layer, Pen, Ring, paint, shine};
use crate::stage::placement::{Body, Tower};
use crate::stage::ramp;

/// Under this radius in pixels a robot is only its light.
const SMALLEST_BODY: f32 = 5.0;
/// With more points than this, the glows would cost more than they show.
const MOST_GLOWS: usize = 6000;

pub(super) fn draw(scene: &Scene, canvas: &mut Canvas) {
    let (placement, states, calm) = (scene.placement, &scene.playback.moment().robots, calm(scene));
    let beads = robot_size(scene, canvas) * canvas.view.scale < SMALLEST_BODY;
    let mut thinning = Thinning::new(scene, canvas, 1.2);
    for tower in placement.towers.iter().filter(|_| placement.towers.len() <= MOST_GLOWS) {
        if thinning.admits(tower.at.extend(0.0), placement.bodies[placement.members(tower)[0]].pose.light) {
            light_up(scene, canvas, tower, beads);
        }
    }
    let hidden = senses::hidden_towers(scene);
    for robot in back_to_front(scene, canvas) {
        let (body, state) = (&placement.bodies[robot], &states[robot]);
        if beads {
            bead(scene, canvas, body);
        } else {
            let (turn, [kind, eyes, flash]) = (bearing(body, state, calm), expression(body, state, calm));
            // A letter could not be read on a glint.
            let flash = if scene.presentation.letters || scene.is_unlit() { -1.0 } else { flash };
            let opacity = if hidden.get(body.tower) == Some(&true) { 0.35 } else { 1.0 };
            canvas.robot(
                placement.foot(body),
                placement.radius,
                turn,
                scene.lamp(body.pose.light).extend(opacity),
                [kind, eyes, flash],
            );
        }
        mark_fault(scene, canvas, body, state);
    }
}

/// The robots that can be seen.
fn back_to_front(scene: &Scene, canvas: &Canvas) -> Vec<usize> {
    let (placement, view, mut thinning) = (scene.placement, &canvas.view, Thinning::new(scene, canvas, 0.6));
    let foot = |robot: usize| placement.foot(&placement.bodies[robot]);
    let mut seen: Vec<usize> = (0..placement.bodies.len())
        .filter(|&robot| placement.bodies[robot].shown && view.visible(foot(robot), 3.0 * placement.radius).is_some())
        .filter(|&robot| {
            scene.selected.contains(&robot) || thinning.admits(foot(robot), placement.bodies[robot].pose.light)
        })
        .collect();
    seen.sort_by_cached_key(|&robot| Reverse(FloatOrd(view.depth(foot(robot)))));
    seen
}

/// One pool, halo and shadow for each point, however many stand on it.
fn light_up(scene: &Scene, canvas: &mut Canvas, tower: &Tower, beads: bool) {
    let (placement, members) = (scene.placement, scene.placement.members(tower));
    let (bottom, top, radius) =
        (&placement.bodies[members[0]], &placement.bodies[members[members.len() - 1]], placement.radius);
    let at = placement.foot(bottom).xy();
    let crowded = ramp(40.0, 600.0, placement.towers.len() as f32);
    let glow = if scene.is_unlit() { 0.2 } else { 1.0 };
    canvas.pool(
        at,
        (3.6 - 0.8 * crowded) * radius,
        shine(scene.lamp(bottom.pose.light), glow * (0.8 - 0.42 * crowded)),
        3.6,
    );
    if beads {
        return;
    }
    if crowded < 1.0 {
        canvas.glow(
            Layer::Halos,
            placement.foot(top) + Vec3::Z * 1.15 * radius,
            2.1 * radius,
            shine(scene.lamp(top.pose.light), 0.95 * glow * (1.0 - crowded)),
            7.0,
        );
        canvas.pool(at, 1.25 * radius, paint(Vec3::ZERO, 0.9 * ramp(3.0, 0.0, bottom.height)), -0.8);
    }
    let away = Vec2::from_angle(-0.6).rotate(canvas.view.right.xy());
    let length = radius * (1.5 + 0.45 * top.height);
    canvas.stain(
        Layer::Shadows,
        at + away * (length - 0.7 * radius),
        [away * length, away.perp() * 1.15 * radius],
        paint(Vec3::ZERO, 0.5),
        -0.8,
    );
}

fn bead(scene: &Scene, canvas: &mut Canvas, body: &Body) {
    if let Some((at, unit)) = canvas.view.project(scene.placement.foot(body)) {
        let width = (1.4 * scene.placement.radius * unit).max(1.5 / canvas.view.scale);
        // Lit from above, so that beads in a heap stay apart.
        let light = scene.lamp(body.pose.light);
        let colours = [light.lerp(WHITE, 0.5), 0.62 * light].map(|colour| paint(colour, 1.0));
        canvas.stroke(at, at + Vec2::Y * 0.01, Pen { colours, ..Pen::new(colours[0], width).in_air() });
    }
}

/// It leans into a move and away from a knock, and a crashed one lies askew.
fn bearing(body: &Body, state: &RobotState, calm: f32) -> Quat {
    let lean = match body.pose.cue {
        Cue::Move(through) => 0.2 * calm * (PI * through as f32).sin().max(0.0).sqrt(),
        _ => 0.0,
    };
    let askew = if state.crashed { 0.36 } else { 0.0 };
    let knocked = Quat::from_scaled_axis((0.2 * body.knock.clamp_length_max(2.0).perp()).extend(0.0));
    knocked * Quat::from_rotation_z(body.heading) * Quat::from_rotation_y(lean) * Quat::from_rotation_x(askew)
}

/// Its kind, how wide its eyes are, and its lamp's flash.
fn expression(body: &Body, state: &RobotState, calm: f32) -> [f32; 3] {
    let kind = match state.fault {
        Some(Fault::Byzantine) => 2.0,
        _ if state.crashed => 1.0,
        _ => 0.0,
    };
    match body.pose.cue {
        Cue::Look(_) => [kind, 1.0 + 0.45 * calm, 0.0],
        Cue::Compute(through) => [kind, 1.0 - 0.45 * calm, 0.55 * calm * ramp(0.35, 0.0, (through as f32 - 0.5).abs())],
        Cue::Rest(_) if state.terminated => [kind, 0.25, 0.0],
        _ => [kind, 1.0, 0.0],
    }
}

/// On the floor, where it shows from any side and at any size.
fn mark_fault(scene: &Scene, canvas: &mut Canvas, body: &Body, state: &RobotState) {
    let radius = scene.placement.radius.max(4.0 / canvas.view.unit());
    if state.crashed {
        let along = Vec2::from_angle(PI / 4.0).rotate(canvas.view.right.xy());
        canvas.cross(
            body.at,
            along * 2.1 * radius,
            Pen::new(paint(RED, 0.9), (0.16 * radius * canvas.view.unit()).max(1.5)),
        );
    } else if state.fault == Some(Fault::Byzantine) {
        canvas.ring(body.at, Ring::new(1.95 * radius, 0.24, paint(RED, 0.85)).broken(12, 0.4, 0.0));
    } else if state.terminated {
        canvas.ring(body.at, Ring::new(1.5 * radius, 0.16, paint(WHITE, 0.5)).broken(4, 0.8, 0.0));
    }
}
