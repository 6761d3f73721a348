//! What robots can see: how far, whom, and how wrongly.

use bevy::math::Vec2;

use super::{PALE, Scene, WHITE, calm};
use crate::engine::Cue;
use crate::geometry::{Marginal, Point, Tolerance};
use crate::model::out_of_sight;
use crate::stage::canvas::{Canvas, Pen, Ring, paint};
use crate::stage::ramp;

/// Up to this many points each has its circle of sight; with more, only the watcher's is drawn.
const MOST_CIRCLES: usize = 40;
const MOST_SEEN: usize = 80;

pub(super) fn draw(scene: &Scene, canvas: &mut Canvas) {
    let (placement, model, acts) = (scene.placement, &scene.playback.setup().model, &scene.playback.moment().acts);
    let range = model.visibility.map(|radius| canvas.view.length(radius));
    if let Some(range) = range.filter(|_| placement.towers.len() <= MOST_CIRCLES) {
        let pen = Pen::new(paint(PALE, 0.3 - 0.17 * ramp(3.0, 25.0, placement.towers.len() as f32)), 1.0);
        placement.towers.iter().for_each(|tower| canvas.circle(tower.at, range, pen));
    }
    let chosen = chosen(scene);
    let watcher = &placement.bodies[chosen.or(acts.first().map(|act| act.robot)).unwrap_or(0)];
    let light = scene.lamp(watcher.pose.light);
    if let Some(range) = range {
        canvas.circle(watcher.at, range, Pen::new(paint(light, 0.14), 9.0).blurred(9.0));
        canvas.circle(watcher.at, range, Pen::new(paint(light, 0.7), 1.4));
    }
    let hidden = hidden_towers(scene);
    let is_hidden = |index: usize| hidden.get(index) == Some(&true);
    for (_, tower) in placement.towers.iter().enumerate().filter(|&(index, _)| is_hidden(index)).take(MOST_SEEN) {
        canvas.line(watcher.at, tower.at, Pen::new(paint(PALE, 0.45), 1.0).dashed());
        canvas.ring(tower.at, Ring::new(1.5 * placement.radius, 0.07, paint(PALE, 0.7)).broken(10, 0.5, 0.0));
    }
    let offsets = placement.towers.iter().enumerate().filter(|&(index, _)| !is_hidden(index));
    let offsets = offsets.map(|(_, tower)| tower.at - watcher.at);
    for off in offsets.filter(|&off| off != Vec2::ZERO && off.length() <= range.unwrap_or(f32::MAX)).take(MOST_SEEN) {
        if let (Cue::Look(through), true) = (watcher.pose.cue, acts.len() == 1 || chosen.is_some()) {
            let colour = paint(WHITE, 0.34 * calm(scene) * ramp(1.0, 0.6, through as f32));
            canvas.line(
                watcher.at,
                watcher.at + off * ramp(0.0, 0.5, through as f32),
                Pen::new(colour, 1.0).fading_in(0.25),
            );
        }
        if model.has_sensor_error() {
            outline_error(
                canvas,
                watcher.at,
                off,
                [model.distance_error as f32, model.angle_error.to_radians() as f32],
                Pen::new(paint(WHITE, 0.6), 1.2).in_air(),
            );
        }
    }
}

/// The robot whose senses are shown in full.
fn chosen(scene: &Scene) -> Option<usize> {
    scene.selected.iter().chain(&scene.hovered).copied().find(|&robot| robot < scene.placement.bodies.len())
}

/// For each tower, whether another hides it from the chosen robot. Empty unless one is chosen and robots are opaque.
pub(super) fn hidden_towers(scene: &Scene) -> Vec<bool> {
    let Some(robot) = chosen(scene).filter(|_| scene.playback.setup().model.opaque) else { return Vec::new() };
    let eye = scene.placement.bodies[robot].pose.at;
    let offsets: Vec<Point> = scene.placement.towers.iter().map(|tower| tower.point - eye).collect();
    let size = offsets.iter().map(|off| off.length()).fold(scene.playback.moment().size, f64::max);
    // Drawing decides nothing in the run, so it must not make the run marginal.
    out_of_sight(&offsets, None, true, Tolerance::new(size, &Marginal::default()))
}

/// Outlines where a robot at `off` from `eye` may be seen to be.
fn outline_error(canvas: &mut Canvas, eye: Vec2, off: Vec2, [distance, angle]: [f32; 2], pen: Pen) {
    let sides = (20.0 * angle).clamp(1.0, 40.0) as i8;
    let edge = |sign: f32| {
        (-sides..=sides).map(move |side| {
            eye + Vec2::from_angle(sign * angle * f32::from(side) / f32::from(sides)).rotate(off)
                * (1.0 + sign * distance)
        })
    };
    canvas.path(edge(1.0).chain(edge(-1.0)).chain(edge(1.0).take(1)), pen);
}
