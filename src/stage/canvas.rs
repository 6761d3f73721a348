//! Turns shapes on the stage into the quads of `assets/shaders/stage.wgsl`.

use std::f32::consts::TAU;

use bevy::math::{Mat3, Quat, Vec2, Vec3, Vec3Swizzles, Vec4};

use super::Label;
use super::view::View;

/// Its place, then `uv`, `colour`, `a` and `b`, which each brush reads in its own way.
pub(super) type Corner = [f32; 17];
pub(super) type Quad = [Corner; 4];
pub(super) type Quads = [Vec<Quad>; Layer::ALL.len()];

/// Bounds the memory and the time of a frame, whatever the run.
const MOST_QUADS: usize = 1 << 17;
const CORNERS: [Vec2; 4] = [Vec2::new(-1.0, -1.0), Vec2::new(1.0, -1.0), Vec2::new(1.0, 1.0), Vec2::new(-1.0, 1.0)];
/// The height of the middle of a robot of radius 1, as in the shader.
pub(super) const ROBOT_MIDDLE: f32 = 0.66;

/// In the order of painting. There is no depth buffer.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Layer {
    Floor,
    Pools,
    Shadows,
    Lines,
    Rings,
    Halos,
    Robots,
    Flashes,
    Air,
}

impl Layer {
    pub(super) const ALL: [Self; 9] = [
        Self::Floor,
        Self::Pools,
        Self::Shadows,
        Self::Lines,
        Self::Rings,
        Self::Halos,
        Self::Robots,
        Self::Flashes,
        Self::Air,
    ];
}

/// sRGB, each from 0 to 1.
pub(super) type Rgb = Vec3;

pub(super) fn rgb(colour: [u8; 3]) -> Rgb {
    Vec3::from(colour.map(f32::from)) / 255.0
}

/// Paint that covers this share of what is under it.
pub(super) fn paint(colour: Rgb, opacity: f32) -> Vec4 {
    colour.extend(1.0) * opacity
}

/// Light that mostly adds to what is under it. Many together come to its own colour, not to white.
pub(super) fn shine(colour: Rgb, strength: f32) -> Vec4 {
    colour.extend(0.8) * strength
}

/// How a line is drawn. Lengths are in points.
#[derive(Clone, Copy)]
pub(super) struct Pen {
    pub(super) layer: Layer,
    /// At its start and at its end.
    pub(super) colours: [Vec4; 2],
    pub(super) width: f32,
    pub(super) blur: f32,
    /// From one dash to the next, or 0.
    pub(super) dash: f32,
}

impl Pen {
    pub(super) fn new(colour: Vec4, width: f32) -> Self {
        Self { layer: Layer::Lines, colours: [colour; 2], width, blur: 0.0, dash: 0.0 }
    }

    pub(super) fn dashed(self) -> Self {
        Self { dash: 7.0 + 2.0 * self.width, ..self }
    }

    pub(super) fn blurred(self, blur: f32) -> Self {
        Self { blur, ..self }
    }

    /// Starts with this share of its strength.
    pub(super) fn fading_in(self, share: f32) -> Self {
        Self { colours: [self.colours[0] * share, self.colours[1]], ..self }
    }

    /// In front of the robots.
    pub(super) fn in_air(self) -> Self {
        Self { layer: Layer::Air, ..self }
    }
}

/// A small ring on the floor.
#[derive(Clone, Copy)]
pub(super) struct Ring {
    pub(super) radius: f32,
    /// As a share of the radius.
    pub(super) width: f32,
    pub(super) colour: Vec4,
    /// How many arcs it is broken into, the share of it that they cover, and their turns from the screen's right.
    pub(super) arcs: [f32; 3],
    /// The strength of the wash inside it.
    pub(super) wash: f32,
}

impl Ring {
    pub(super) fn new(radius: f32, width: f32, colour: Vec4) -> Self {
        Self { radius, width, colour, arcs: [1.0, 2.0, 0.0], wash: 0.0 }
    }

    pub(super) fn broken(self, arcs: u8, cover: f32, turn: f32) -> Self {
        Self { arcs: [arcs.into(), cover, turn], ..self }
    }

    pub(super) fn washed(self, wash: f32) -> Self {
        Self { wash, ..self }
    }
}

/// One pane's picture in the making.
pub(super) struct Canvas {
    pub(super) view: View,
    pub(super) quads: Quads,
    pub(super) labels: Vec<Label>,
}

impl Canvas {
    pub(super) fn new(view: View) -> Self {
        Self { view, quads: Default::default(), labels: Vec::new() }
    }

    /// `corner` gives, for each corner of the square from −1 to 1, its homogeneous place on screen, uv and colour.
    fn quad(&mut self, layer: Layer, a: [f32; 4], b: [f32; 4], corner: impl Fn(&View, Vec2) -> (Vec3, Vec2, Vec4)) {
        let (view, quads) = (&self.view, &mut self.quads[layer as usize]);
        if quads.len() < MOST_QUADS {
            quads.push(CORNERS.map(|square| {
                let (at, uv, colour) = corner(view, square);
                let (x, y, [red, green, blue, alpha]) =
                    (2.0 * at.x / view.size.x - at.z, at.z - 2.0 * at.y / view.size.y, colour.to_array());
                [x, y, at.z, uv.x, uv.y, red, green, blue, alpha, a[0], a[1], a[2], a[3], b[0], b[1], b[2], b[3]]
            }));
        }
    }

    /// The floor, with a grid of `step` and one of ten times that, through `crossing`.
    pub(super) fn floor(&mut self, step: f32, crossing: Vec2, weights: [f32; 2]) {
        let (half, offset) = (self.view.size * self.view.scale / 2.0, -crossing / step);
        let grid = [offset.x, offset.y, 1.0 / step, 0.45 * self.view.scale.max(1.0)];
        self.quad(Layer::Floor, grid, [weights[0], weights[1], 1.0 / half.x, 1.0 / half.y], |view, square| {
            let screen = (square + 1.0) * view.size / 2.0;
            (screen.extend(1.0), square * half, view.under(screen).extend(0.0))
        });
    }

    /// A soft ellipse on the floor, with these half axes. The higher its `peak`, the more of it is in its middle.
    pub(super) fn stain(&mut self, layer: Layer, at: Vec2, [x, y]: [Vec2; 2], colour: Vec4, peak: f32) {
        if self.view.visible(at.extend(0.0), x.length()).is_some() {
            self.quad(layer, [peak, 0.0, 0.0, 0.0], [0.0; 4], |view, square| {
                (view.homogeneous((at + square.x * x + square.y * y).extend(0.0)), square, colour)
            });
        }
    }

    pub(super) fn pool(&mut self, at: Vec2, radius: f32, colour: Vec4, peak: f32) {
        self.stain(
            Layer::Pools,
            at,
            [self.view.right.xy() * radius, self.view.right.xy().perp() * radius],
            colour,
            peak,
        );
    }

    /// A glow that faces the eye.
    pub(super) fn glow(&mut self, layer: Layer, at: Vec3, radius: f32, colour: Vec4, peak: f32) {
        if let Some((at, unit)) = self.view.visible(at, radius) {
            self.quad(layer, [peak, 0.0, 0.0, 0.0], [0.0; 4], |_, square| {
                ((at + square * radius * unit).extend(1.0), square, colour)
            });
        }
    }

    pub(super) fn ring(&mut self, at: Vec2, ring: Ring) {
        if let Some((_, unit)) = self.view.visible(at.extend(0.0), ring.radius) {
            let rim = 1.0 + ring.width + 3.0 / (ring.radius * unit).max(1.0);
            let [arcs, cover, turn] = ring.arcs;
            self.quad(
                Layer::Rings,
                [ring.width / 2.0, arcs, cover, turn],
                [ring.wash, 0.0, 0.0, 0.0],
                |view, square| {
                    let uv = square * rim;
                    (view.homogeneous((at + view.right.xy().rotate(uv) * ring.radius).extend(0.0)), uv, ring.colour)
                },
            );
        }
    }

    /// A robot that stands at `foot`. `look` is its kind, how wide its eyes are, and its lamp's flash.
    pub(super) fn robot(&mut self, foot: Vec3, radius: f32, turn: Quat, light: Vec4, look: [f32; 3]) {
        let middle = foot + turn * Vec3::Z * ROBOT_MIDDLE * radius;
        if let Some((_, unit)) = self.view.visible(middle, 1.2 * radius) {
            let back = (self.view.eye - middle).normalize();
            let right = self.view.up.cross(back).normalize();
            let up = back.cross(right);
            let pixel = 1.0 / (radius * unit * self.view.scale);
            let own = turn.inverse() * Quat::from_mat3(&Mat3::from_cols(right, up, back));
            self.quad(Layer::Robots, own.to_array(), [look[0], look[1], look[2], pixel], |view, square| {
                let uv = square * (1.08 + pixel);
                (view.homogeneous(middle + (uv.x * right + uv.y * up) * radius), uv, light)
            });
        }
    }

    /// A rounded box on screen, whose first half axis runs `along`.
    fn rounded(&mut self, middle: Vec2, along: Vec2, half: Vec2, radius: f32, pen: Pen) {
        let scale = self.view.scale;
        let blur = (pen.blur * scale).max(1.5);
        // Below a pixel, a line gets fainter and not thinner.
        let (strength, half) = ((2.0 * half.y * scale).min(1.0), (half * scale).max(Vec2::new(0.0, 0.5)));
        let dashes = if pen.dash > 0.0 { 1.0 / (pen.dash * scale) } else { 0.0 };
        // Dashes are counted from the end, which stays put while a robot travels.
        let offset = 0.5 - (half.x * dashes).fract();
        // Square ends are cut off hard, so that the pieces of a path join without a seam.
        let (length, margin) =
            if radius > 0.0 { (half.x, Vec2::splat(blur / 2.0)) } else { (half.x + blur, Vec2::Y * blur / 2.0) };
        self.quad(pen.layer, [length, half.y, radius * scale, 1.0 / blur], [dashes, offset, 0.0, 0.0], |_, square| {
            let uv = square * (half + margin);
            ((middle + along.rotate(uv) / scale).extend(1.0), uv, pen.colours[usize::from(square.x > 0.0)] * strength)
        });
    }

    /// A box on screen, in front of the robots.
    pub(super) fn plate(&mut self, middle: Vec2, size: Vec2, radius: f32, colour: Vec4) {
        self.rounded(middle, Vec2::X, size / 2.0, radius, Pen::new(colour, 0.0).in_air());
    }

    /// A line on screen, with round ends.
    pub(super) fn stroke(&mut self, from: Vec2, to: Vec2, pen: Pen) {
        self.capped(from, to, pen, pen.width / 2.0);
    }

    fn capped(&mut self, from: Vec2, to: Vec2, pen: Pen, cap: f32) {
        let margin = pen.width + pen.blur;
        if from.max(to).min_element() > -margin && (from.min(to) - self.view.size).max_element() < margin {
            let half = Vec2::new(from.distance(to) / 2.0 + cap, pen.width / 2.0);
            self.rounded(from.midpoint(to), (to - from).normalize_or(Vec2::X), half, cap, pen);
        }
    }

    pub(super) fn beam(&mut self, from: Vec3, to: Vec3, pen: Pen) {
        if let Some([from, to]) = self.view.project_segment(from, to) {
            self.stroke(from, to, pen);
        }
    }

    /// A line on the floor.
    pub(super) fn line(&mut self, from: Vec2, to: Vec2, pen: Pen) {
        self.beam(from.extend(0.0), to.extend(0.0), pen);
    }

    /// Lines on the floor that continue one another.
    pub(super) fn path(&mut self, points: impl IntoIterator<Item = Vec2>, pen: Pen) {
        let mut points = points.into_iter().map(|point| point.extend(0.0));
        let Some(mut last) = points.next() else { return };
        for next in points {
            if let Some([from, to]) = self.view.project_segment(std::mem::replace(&mut last, next), next) {
                self.capped(from, to, pen, 0.0);
            }
        }
    }

    /// A circle on the floor, of any size. Unlike a ring it costs only its outline.
    pub(super) fn circle(&mut self, centre: Vec2, radius: f32, pen: Pen) {
        if radius < 1e4 {
            let sides = (9.0 * (radius * self.view.unit()).sqrt()).clamp(12.0, 400.0) as u16;
            self.path(
                (0..=sides).map(|side| centre + radius * Vec2::from_angle(TAU * f32::from(side) / f32::from(sides))),
                pen,
            );
        }
    }

    /// A cross on the floor, with `along` as one arm.
    pub(super) fn cross(&mut self, at: Vec2, along: Vec2, pen: Pen) {
        self.line(at - along, at + along, pen);
        self.line(at - along.perp(), at + along.perp(), pen);
    }

    pub(super) fn arrow(&mut self, from: Vec2, to: Vec2, head: f32, pen: Pen) {
        self.line(from, to, pen);
        for side in [-0.5, 0.5] {
            self.line(to, to + Vec2::from_angle(side).rotate((from - to).normalize_or_zero()) * head, pen);
        }
    }

    /// Adds text that is centred on `at`, and returns it for any change.
    pub(super) fn text(
        &mut self,
        text: impl Into<String>,
        at: Vec2,
        size: f32,
        colour: Rgb,
        opacity: f32,
    ) -> &mut Label {
        let colour = colour.extend(opacity).to_array().map(|channel| (255.0 * channel).round() as u8);
        self.labels.push_mut(Label { text: text.into(), at, align: 0.5, size, colour, bold: false })
    }
}
