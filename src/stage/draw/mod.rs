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

pub(super) use ending::FINALE;
pub(super) use grid::Grid;
pub(crate) use marks::Mark;
pub(super) use overlays::Shapes;

use super::canvas::{Canvas, Rgb, rgb};
use super::hits::Hits;
use super::placement::Placement;
use super::ramp;
use super::view::View;
use crate::engine::Playback;
use crate::figure::palette;
use crate::figure::trails::Trails;
use crate::model::{Colour, LightModel};
use crate::scenario::presentation::Presentation;
use crate::schedulers::Step;

// What is not a light is kept pale or red, so that it is not taken for one.
const WHITE: Rgb = Vec3::new(0.94, 0.96, 1.0);
const PALE: Rgb = Vec3::new(0.66, 0.72, 0.86);
const RED: Rgb = Vec3::new(1.0, 0.33, 0.36);
const INK: Rgb = Vec3::new(0.025, 0.033, 0.065);

/// All that a picture is drawn from. The fields mean what those of a pane do.
pub(super) struct Scene<'a> {
    pub(super) playback: &'a Playback,
    pub(super) presentation: &'a Presentation,
    pub(super) placement: &'a Placement,
    pub(super) trails: &'a Trails,
    pub(super) hits: &'a Hits,
    pub(super) shapes: &'a Shapes,
    pub(super) grid: Grid,
    pub(super) selected: &'a [usize],
    pub(super) hovered: Option<usize>,
    pub(super) marks: &'a [Mark],
    pub(super) banner: bool,
    pub(super) inset: [f32; 2],
    pub(super) ending: Option<f32>,
    pub(super) pace: f32,
}

pub(super) fn compose(scene: &Scene, view: View) -> Canvas {
    let mut canvas = Canvas::new(view);
    scene.grid.draw(&mut canvas);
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
    steps.into_iter().for_each(|draw| draw(scene, &mut canvas));
    canvas
}

impl Scene<'_> {
    fn is_unlit(&self) -> bool {
        self.playback.setup().model.light == LightModel::None
    }

    fn lamp(&self, light: Colour) -> Rgb {
        rgb(palette::lamp(&self.playback.setup().model, light))
    }
}

/// How much of the cues is shown. In a run that is played fast they would only flicker.
fn calm(scene: &Scene) -> f32 {
    let rounds_per_cycle =
        if scene.playback.moment().acts.first().is_some_and(|act| act.step != Step::Cycle) { 12.0 } else { 1.0 };
    ramp(9.0, 4.0, scene.pace / rounds_per_cycle)
}

/// A robot's radius on screen at the middle of the stage, in points.
fn robot_size(scene: &Scene, canvas: &Canvas) -> f32 {
    scene.placement.radius * canvas.view.unit()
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
