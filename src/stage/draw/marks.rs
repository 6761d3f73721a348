//! What the window adds: the selection, and the marks of the editor and the game.

use std::f32::consts::FRAC_PI_2;

use bevy::math::{Quat, Vec2};

use super::{Scene, WHITE};
use crate::geometry::Point;
use crate::model::Colour;
use crate::stage::canvas::{Canvas, Pen, Ring, paint, rgb};

/// Something drawn on the floor, in the scenario's coordinates.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Mark {
    /// Its radius is in robot radii.
    Ring {
        at: Point,
        radius: f32,
        colour: [u8; 3],
    },
    Path {
        from: Point,
        to: Point,
        colour: [u8; 3],
        dashed: bool,
    },
    /// A robot that is not there.
    Ghost {
        at: Point,
        light: Colour,
    },
}

pub(super) fn draw(scene: &Scene, canvas: &mut Canvas) {
    let (placement, view) = (scene.placement, canvas.view);
    let radius = placement.radius.max(5.0 / view.unit());
    for body in scene.hovered.iter().filter_map(|&robot| placement.bodies.get(robot)) {
        canvas.ring(body.at, Ring::new(2.0 * radius, 0.04, paint(WHITE, 0.55)).washed(0.15));
    }
    for body in scene.selected.iter().filter_map(|&robot| placement.bodies.get(robot)) {
        canvas.ring(body.at, Ring::new(2.0 * radius, 0.09, paint(WHITE, 0.95)).broken(4, 0.7, 0.0).washed(0.12));
        // A pointer beside the body tells which storey of a tower is meant.
        if let Some((at, unit)) = view.project(placement.foot(body).with_z((body.height + 0.5) * placement.radius)) {
            let tip = at - Vec2::X * (1.2 * radius * unit + 3.0);
            [-6.0, 6.0].into_iter().for_each(|side| {
                canvas.stroke(tip, tip + Vec2::new(-7.0, side), Pen::new(paint(WHITE, 1.0), 2.4).in_air())
            });
        }
    }
    let place = |point| view.place_scenario(point);
    for &mark in scene.marks {
        match mark {
            Mark::Ring { at, radius: radii, colour } => {
                canvas.ring(place(at), Ring::new(radii * radius, 0.13 / radii.max(0.1), paint(rgb(colour), 0.95)))
            }
            Mark::Path { from, to, colour, dashed } => {
                let pen = Pen::new(paint(rgb(colour), 0.9), 2.2);
                canvas.line(place(from), place(to), if dashed { pen.dashed() } else { pen });
            }
            Mark::Ghost { at, light } => {
                let facing = Quat::from_rotation_z(view.right.truncate().to_angle() - FRAC_PI_2);
                canvas.robot(
                    place(at).extend(0.0),
                    placement.radius,
                    facing,
                    scene.lamp(light).extend(0.42),
                    [0.0, 1.0, 0.0],
                );
            }
        }
    }
}
