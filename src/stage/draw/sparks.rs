//! A hit-and-run: a flash, sparks, and the true points of the bodies that were knocked off them.

use std::f32::consts::TAU;

use bevy::math::{Vec2, Vec3, Vec3Swizzles};

use super::{Scene, WHITE, robot_size, scatter};
use crate::stage::canvas::{Canvas, Layer, Pen, Rgb, Ring, paint, shine};
use crate::stage::hits::Hit;
use crate::stage::ramp;

const HOT: Rgb = Vec3::new(1.0, 0.95, 0.62);
pub(super) const EMBER: Rgb = Vec3::new(1.0, 0.5, 0.14);
const SPARKS: usize = 36;

pub(super) fn draw(scene: &Scene, canvas: &mut Canvas) {
    for hit in &scene.hits.live {
        burst(scene, canvas, hit);
        for body in hit.crossing.robots.iter().filter_map(|&robot| scene.placement.bodies.get(robot)) {
            let (colour, radius) = (paint(WHITE, 0.95 * ramp(1.1, 0.7, hit.age())), scene.placement.radius);
            canvas.cross(body.at, canvas.view.right.xy() * 0.55 * radius, Pen::new(colour, 1.6).in_air());
            canvas.ring(body.at, Ring::new(0.33 * radius, 0.2, colour));
            canvas.line(body.at, scene.placement.foot(body).xy(), Pen::new(colour * 0.6, 1.2));
        }
    }
}

fn burst(scene: &Scene, canvas: &mut Canvas, hit: &Hit) {
    let (age, radius, crossing) = (hit.age(), scene.placement.radius, hit.crossing);
    let origin = (canvas.view.place(crossing.at) - 0.8 * radius * crossing.along).extend(0.5 * radius);
    if age < 0.3 {
        let flash = ramp(0.3, 0.0, age);
        canvas.glow(Layer::Flashes, origin, (2.0 + 5.0 * age) * radius, shine(HOT, flash), 9.0);
        canvas.ring(origin.xy(), Ring::new((1.0 + 9.0 * age) * radius, 0.03, shine(EMBER, 0.8 * flash)).washed(0.3));
    }
    let width = (0.1 * robot_size(scene, canvas)).clamp(1.4, 3.2);
    for spark in 0..SPARKS {
        let rng = |index: usize| scatter(crossing.robots[0] + 31 * crossing.robots[1], 4 * spark + index);
        let left = 1.0 - age / (0.35 + 0.5 * rng(0));
        let speed =
            (Vec2::from_angle(TAU * rng(1)) * (5.0 + 15.0 * rng(2)) + 3.0 * crossing.along).extend(4.0 + 11.0 * rng(3));
        let at = |time: f32| {
            let flown = origin + radius * (speed * time * (1.0 - 0.45 * time) - Vec3::Z * 15.0 * time * time);
            // It bounces.
            flown.with_z(flown.z.max(-0.3 * flown.z))
        };
        if left > 0.0 {
            canvas.beam(
                at((age - 0.06).max(0.0)),
                at(age),
                Pen::new(shine(EMBER.lerp(HOT, (1.6 * left).min(1.0)), (2.5 * left).min(1.0)), width)
                    .fading_in(0.15)
                    .in_air(),
            );
        }
    }
}
