//! What each robot is doing: a ripple for Look, turning arcs for Compute, a ring and a way for Move; and its trail.

use bevy::math::Vec2;

use super::thinning::Thinning;
use super::{RED, Scene, WHITE, calm, robot_size};
use crate::engine::Cue;
use crate::figure::trails::{self, Leg};
use crate::schedulers::CycleState;
use crate::stage::canvas::{Canvas, Pen, Ring, paint, shine};
use crate::stage::ramp;

/// More cues or ways than this at once would hide the robots, so only a sample is drawn.
const MOST_RINGS: usize = 400;
const MOST_WAYS: usize = 60;
/// The length of all trails together, in reaches of the view area. Older ones give way.
const TRAIL_BUDGET: f32 = 130.0;
/// Trails fade between these distances from the middle, or those of a shrinking swarm would cross the captions.
const TRAIL_FADE: [f32; 2] = [1.5, 2.3];

pub(super) fn draw(scene: &Scene, canvas: &mut Canvas) {
    trails(scene, canvas);
    let (placement, calm) = (scene.placement, calm(scene));
    if calm == 0.0 {
        return;
    }
    let is_busy = |&&robot: &&usize| placement.bodies[robot].pose.cue != Cue::Rest(CycleState::Idle);
    // One cue for a tower: more would only be brighter.
    let busy: Vec<usize> =
        placement.towers.iter().filter_map(|tower| placement.members(tower).iter().rfind(is_busy)).copied().collect();
    let strength = 1.0 - 0.6 * ramp(8.0, 80.0, busy.len() as f32);
    let mut thinning = Thinning::new(scene, canvas, 1.5);
    for &robot in busy.iter().filter(|&&robot| robot % busy.len().div_ceil(MOST_RINGS) == 0) {
        if thinning.admits(placement.bodies[robot].at.extend(0.0), placement.bodies[robot].pose.light) {
            rings(scene, canvas, robot, strength, calm);
        }
    }
    let aiming = placement.bodies.iter().filter(|body| body.pose.destination.is_some()).count();
    for robot in (0..placement.bodies.len()).step_by(aiming.div_ceil(MOST_WAYS).max(1)) {
        way(scene, canvas, robot, calm * (1.0 - 0.65 * ramp(4.0, 30.0, aiming as f32)));
    }
    scene
        .selected
        .iter()
        .filter(|&&robot| robot < placement.bodies.len())
        .for_each(|&robot| way(scene, canvas, robot, calm));
}

fn rings(scene: &Scene, canvas: &mut Canvas, robot: usize, strength: f32, calm: f32) {
    let (body, radius) = (&scene.placement.bodies[robot], scene.placement.radius);
    let light = scene.lamp(body.pose.light);
    let ring = match body.pose.cue {
        Cue::Look(through) => {
            let through = through as f32;
            let spread = 1.3 + (0.4 + 1.9 * strength * strength) * through * (2.0 - through);
            Ring::new(
                spread * radius,
                0.07 / spread,
                shine(WHITE, 0.85 * strength * ramp(1.0, 0.4, through) * ramp(-0.1, 0.1, through)),
            )
            .washed(0.3)
        }
        Cue::Compute(through) => {
            Ring::new(1.6 * radius, 0.15, paint(light.lerp(WHITE, 0.3), 0.95)).broken(3, 0.62, 0.6 * through as f32)
        }
        // It holds a snapshot that grows stale.
        Cue::Rest(CycleState::Looked) => Ring::new(1.6 * radius, 0.07, paint(WHITE, 0.7)).broken(14, 0.45, 0.0),
        Cue::Move(_) | Cue::Rest(_) => Ring::new(1.6 * radius, 0.055, paint(light, 0.5 + 0.4 * strength)),
    };
    canvas.ring(body.at, Ring { colour: ring.colour * calm, ..ring });
}

/// A dashed line to the destination, and a target there.
fn way(scene: &Scene, canvas: &mut Canvas, robot: usize, strength: f32) {
    let body = &scene.placement.bodies[robot];
    let Some(destination) = body.pose.destination else { return };
    let Some([from, to]) = canvas.view.place_segment(body.pose.at, destination) else { return };
    let drawn = if let Cue::Compute(through) = body.pose.cue { ramp(0.4, 1.0, through as f32) } else { 1.0 };
    let (colour, size) =
        (paint(scene.lamp(body.pose.light).lerp(WHITE, 0.25), 0.75 * strength * drawn), robot_size(scene, canvas));
    canvas.line(from, to, Pen::new(colour, (0.06 * size).clamp(0.9, 1.8)).dashed());
    canvas.ring(to, Ring::new(0.62 * scene.placement.radius, 0.14, colour));
    canvas.ring(to, Ring::new(0.1 * scene.placement.radius, 2.0, colour));
}

fn trails(scene: &Scene, canvas: &mut Canvas) {
    let (playhead, life) = (scene.playback.playhead(), trails::life(scene.playback.moment()));
    let (size, legs) = (robot_size(scene, canvas), &scene.trails.legs);
    let strength = 1.0 - 0.7 * ramp(10.0, 250.0, legs.len() as f32);
    let (mut budget, mut stops) = (TRAIL_BUDGET, MOST_WAYS);
    for leg in legs.iter().rev() {
        let age = playhead - leg.round as f64;
        let end = if age < 0.0 { scene.placement.bodies[leg.robot].pose.at } else { leg.to };
        let Some([from, to]) =
            canvas.view.place_within(TRAIL_FADE[1].into(), leg.from, end).filter(|[from, to]| from != to)
        else {
            continue;
        };
        let left = (1.0 - age.max(0.0) / life).max(0.0) as f32;
        if scene.presentation.trails && budget > 0.0 {
            budget -= from.distance(to);
            let width = (0.17 * size).clamp(1.0, 5.0);
            let colour =
                shine(scene.lamp(leg.light), 0.85 * strength * left * left * ramp(0.0, 0.3 * TRAIL_BUDGET, budget));
            let fade = |at: Vec2| colour * ramp(TRAIL_FADE[1], TRAIL_FADE[0], at.length());
            let colours = [0.1 * fade(from), fade(to)];
            canvas.line(from, to, Pen { colours, ..Pen::new(colour, width).blurred(1.2 * width) });
        }
        if leg.short_of.is_some() && stops > 0 {
            stops -= 1;
            stop(
                scene,
                canvas,
                leg,
                [from, to],
                calm(scene) * strength.sqrt() * ramp(-0.45, -0.15, age as f32) * ramp(0.55, 0.9, left),
            );
        }
    }
}

/// A red barrier where the adversary ended the move, and faintly the rest of the way.
fn stop(scene: &Scene, canvas: &mut Canvas, leg: &Leg, [from, to]: [Vec2; 2], strength: f32) {
    if strength <= 0.0 {
        return;
    }
    let (at, along, radius) = (canvas.view.place(leg.to), (to - from).normalize_or(Vec2::X), scene.placement.radius);
    let turn = (along.to_angle() - canvas.view.right.truncate().to_angle()) / std::f32::consts::TAU + 0.5;
    canvas.ring(at, Ring::new(1.35 * radius, 0.14, paint(RED, 0.95 * strength)).broken(1, 0.27, turn));
    if let Some([from, to]) = leg.short_of.and_then(|aim| canvas.view.place_segment(leg.to, aim)) {
        canvas.line(from, to, Pen::new(paint(RED, 0.4 * strength), 1.1).dashed());
    }
}
