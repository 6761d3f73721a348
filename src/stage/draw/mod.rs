//! Composes a pane's picture. Each module draws one kind of thing, and none changes anything but the canvas.

mod cues;
mod ending;
mod gauges;
mod grid;
mod marks;
mod overlays;
mod robots;
mod senses;
mod sparks;
mod tags;
mod thinning;

use bevy::math::Vec3;

pub(super) use grid::Grid;
pub(crate) use marks::Mark;
pub(super) use overlays::Shapes;

use super::canvas::{Canvas, Rgb, rgb};
use super::view::View;
use super::{Pane, ramp};
use crate::figure::palette;
use crate::model::Colour;
use crate::schedulers::Step;

// What is not a light is kept pale or red, so that it is not taken for one.
const WHITE: Rgb = Vec3::new(0.94, 0.96, 1.0);
const PALE: Rgb = Vec3::new(0.66, 0.72, 0.86);
const RED: Rgb = Vec3::new(1.0, 0.33, 0.36);
const INK: Rgb = Vec3::new(0.025, 0.033, 0.065);

pub(super) fn compose(pane: &Pane, view: View) -> Canvas {
    let mut canvas = Canvas::new(view);
    pane.grid.draw(&mut canvas);
    let steps = [
        overlays::draw,
        senses::draw,
        cues::draw,
        robots::draw,
        marks::draw,
        sparks::draw,
        ending::celebrate,
        tags::draw,
        gauges::draw,
        ending::announce,
    ];
    steps.into_iter().for_each(|draw| draw(pane, &mut canvas));
    canvas
}

fn lamp(light: Colour) -> Rgb {
    rgb(palette::light(light))
}

/// How much of the cues is shown. In a run that is played fast they would only flicker.
fn calm(pane: &Pane) -> f32 {
    let rounds_per_cycle =
        if pane.playback.moment().acts.first().is_some_and(|act| act.step != Step::Cycle) { 12.0 } else { 1.0 };
    ramp(9.0, 4.0, pane.pace / rounds_per_cycle)
}

/// A robot's radius on screen at the middle of the stage, in points.
fn robot_size(pane: &Pane, canvas: &Canvas) -> f32 {
    pane.placement.radius * canvas.view.unit()
}

/// How much smaller than usual text is set in a small pane.
fn text_scale(canvas: &Canvas) -> f32 {
    (canvas.view.size.x / 640.0).min(canvas.view.size.y / 420.0).clamp(0.78, 1.0)
}

/// A number from 0 to 1 that depends only on the two given, to scatter sparks.
fn scatter(seed: usize, index: usize) -> f32 {
    let mixed = (seed as u32).wrapping_mul(0x9E37_79B9) ^ (index as u32 + 1).wrapping_mul(0x85EB_CA6B);
    ((mixed ^ mixed >> 15).wrapping_mul(0x2C1B_3C6D) >> 8) as f32 / (1 << 24) as f32
}
