//! The geometry that the algorithms speak of: hull, SEC, LDS, midpoint, and each robot's own axes.

use bevy::math::{Vec2, Vec3};

use super::{PALE, RED, Scene, WHITE, robot_size, text_scale};
use crate::geometry::{Circle, Hull, Lds, Marginal, Point, Tolerance};
use crate::scenario::presentation::{Overlay, Presentation};
use crate::stage::canvas::{Canvas, Pen, Rgb, Ring, paint};
use crate::stage::placement::Placement;

const HULL: Rgb = Vec3::new(0.5, 0.86, 0.76);
const SEC: Rgb = Vec3::new(0.7, 0.66, 1.0);
const Y_AXIS: Rgb = Vec3::new(0.55, 0.78, 1.0);
const MOST_SEGMENTS: usize = 200;
const MOST_AXES: usize = 400;
/// Axes are named only while that leaves the robots to be seen.
const MOST_NAMED_AXES: usize = 16;

/// The shapes of the occupied points, in near coordinates, kept while no robot moves.
#[derive(Default)]
pub(in crate::stage) struct Shapes {
    points: Vec<Point>,
    hull: Vec<Point>,
    sec: Option<Circle>,
    lds: Vec<[Point; 2]>,
}

impl Shapes {
    pub(in crate::stage) fn update(&mut self, placement: &Placement, presentation: &Presentation) {
        let points = placement.towers.iter().map(|tower| tower.point);
        if presentation.overlays.iter().all(|&overlay| overlay == Overlay::Axes)
            || points.clone().eq(self.points.iter().copied())
        {
            return;
        }
        *self = Self { points: points.collect(), ..Self::default() };
        if self.points.len() > 1 {
            // A flag of its own: drawing cannot make a run marginal.
            let (points, marginal) = (&self.points, Marginal::default());
            let lds = Lds::of(points, &marginal);
            self.hull = Hull::of(points, Tolerance::new(lds.size, &marginal))
                .corners
                .iter()
                .map(|&corner| points[corner])
                .collect();
            self.sec = Some(Circle::enclosing(points));
            self.lds = lds.pairs.iter().take(MOST_SEGMENTS).map(|pair| pair.map(|end| points[end])).collect();
        }
    }
}

pub(super) fn draw(scene: &Scene, canvas: &mut Canvas) {
    let (shapes, view) = (scene.shapes, canvas.view);
    for overlay in &scene.presentation.overlays {
        match overlay {
            Overlay::Hull => canvas.path(
                shapes.hull.iter().chain(shapes.hull.first()).map(|&corner| view.place(corner)),
                Pen::new(paint(HULL, 0.6), 1.5),
            ),
            Overlay::Sec => shapes.sec.iter().for_each(|&circle| sec(canvas, circle)),
            Overlay::Lds => lds(canvas, &shapes.lds),
            Overlay::Midpoint => midpoints(scene, canvas),
            Overlay::Axes => axes(scene, canvas),
        }
    }
}

fn name(canvas: &mut Canvas, text: &str, at: Vec2, below: f32, colour: Rgb) {
    if let Some((at, _)) = canvas.view.visible(at.extend(0.0), 0.0) {
        canvas.text(text, at + Vec2::Y * below, 12.0 * text_scale(canvas), colour, 0.9);
    }
}

fn sec(canvas: &mut Canvas, circle: Circle) {
    let (centre, radius, right) =
        (canvas.view.place(circle.centre), canvas.view.near_length(circle.radius), canvas.view.right.truncate());
    let pen = Pen::new(paint(SEC, 0.7), 1.6);
    canvas.circle(centre, radius, pen);
    canvas.cross(centre, right * 7.0 / canvas.view.unit(), pen);
    name(canvas, "SEC", centre + Vec2::from_angle(-1.1).rotate(right) * radius, 14.0, SEC);
}

fn lds(canvas: &mut Canvas, segments: &[[Point; 2]]) {
    for &[a, b] in segments {
        if let Some([a, b]) = canvas.view.place_segment(a, b) {
            canvas.line(a, b, Pen::new(paint(WHITE, 0.25 + 0.5 / segments.len() as f32), 2.0));
        }
    }
    if let Some(&[a, b]) = segments.first() {
        name(canvas, "LDS", canvas.view.place(a.lerp(b, 0.3)), 13.0, WHITE);
    }
}

/// Of each longest segment.
fn midpoints(scene: &Scene, canvas: &mut Canvas) {
    let radius = (0.55 * scene.placement.radius).max(7.0 / canvas.view.unit());
    for &[a, b] in &scene.shapes.lds {
        let at = canvas.view.place(a.midpoint(b));
        canvas.path(
            [Vec2::X, Vec2::Y, -Vec2::X, -Vec2::Y, Vec2::X].map(|corner| at + corner * radius),
            Pen::new(paint(WHITE, 0.9), 1.6),
        );
        canvas.ring(at, Ring::new(0.12 * radius, 2.0, paint(WHITE, 0.9)));
    }
    if let [[a, b]] = scene.shapes.lds[..] {
        name(canvas, "midpoint", canvas.view.place(a.midpoint(b)), radius * canvas.view.unit() + 8.0, PALE);
    }
}

/// Longer for a larger unit, but never so long or short as to be useless.
fn axes(scene: &Scene, canvas: &mut Canvas) {
    let (placement, states) = (scene.placement, &scene.playback.moment().robots);
    let width = (0.08 * robot_size(scene, canvas)).clamp(1.0, 2.0);
    for (body, state) in
        placement.bodies.iter().zip(states).filter(|(body, _)| body.shown).step_by(states.len().div_ceil(MOST_AXES))
    {
        let x = Vec2::new(state.frame.axis.x as f32, state.frame.axis.y as f32);
        let y = if state.frame.mirrored { -x.perp() } else { x.perp() };
        let length = placement.radius * (1.5 + 1.3 * state.frame.unit.clamp(0.25, 3.0) as f32);
        for (text, along, colour) in [("x", x, RED), ("y", y, Y_AXIS)] {
            canvas.arrow(
                body.at,
                body.at + along * length,
                0.42 * placement.radius,
                Pen::new(paint(colour, 0.9), width),
            );
            if states.len() <= MOST_NAMED_AXES {
                name(canvas, text, body.at + along * (length + 0.45 * placement.radius), 0.0, colour);
            }
        }
    }
}
