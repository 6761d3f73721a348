//! The end of a run: a burst of light if the robots gathered, and a banner with the verdict and its reason.

use std::f32::consts::TAU;

use bevy::math::{Rect, Vec2, Vec3};

use super::{INK, PALE, RED, Scene, WHITE, gauges, robot_size, scatter, text_scale};
use crate::engine::Verdict;
use crate::stage::canvas::{Canvas, Layer, Pen, Rgb, Ring, paint, shine};
use crate::stage::label::{width_of, wrap};
use crate::stage::ramp;

/// Seconds from a verdict until all that marks it has come to rest.
pub(in crate::stage) const FINALE: f32 = 1.5;
const GREEN: Rgb = Vec3::new(0.42, 0.92, 0.66);
const AMBER: Rgb = Vec3::new(1.0, 0.78, 0.36);
const MARGINAL: &str = "Marginal: the tolerance may have decided this run.";
const MOTES: usize = 70;
const TITLE_SIZE: f32 = 20.0;
const LINE_SIZE: f32 = 13.0;

pub(super) fn celebrate(scene: &Scene, canvas: &mut Canvas) {
    let moment = scene.playback.moment();
    let Some(age) = scene.ending.filter(|_| moment.verdict == Verdict::Gathered).map(|age| age / FINALE) else {
        return;
    };
    let body = &scene.placement.bodies[moment.robots.iter().position(|robot| robot.fault.is_none()).unwrap_or(0)];
    let (at, light, radius) = (body.at, scene.lamp(body.pose.light), scene.placement.radius.max(0.04));
    let (risen, flash) = (ramp(0.0, 0.2, age), ramp(0.0, 0.06, age) * ramp(0.6, 0.06, age));
    canvas.pool(at, 9.0 * radius, shine(light, 0.4 * risen + 0.4 * flash), 4.0);
    canvas.glow(Layer::Flashes, at.extend(2.0 * radius), 6.0 * radius, shine(light.lerp(WHITE, 0.6), 0.7 * flash), 8.0);
    let size = robot_size(scene, canvas).max(8.0);
    for (width, strength) in [(2.6, 0.2), (0.7, 0.45)] {
        let pen = Pen::new(shine(light.lerp(WHITE, 0.2), (strength + 0.4 * flash) * risen), width * size)
            .blurred(width * size);
        canvas.beam(at.extend(1.15 * risen), at.extend(1.2 * radius), pen.fading_in(0.0));
    }
    for (delay, rest) in [(0.0, 5.6), (0.1, 4.1), (0.2, 2.7)] {
        let spread = 1.0 - (1.0 - ((age - delay) / (1.0 - delay)).max(0.0)).powi(3);
        canvas.ring(
            at,
            Ring::new(rest * radius * spread + 1e-4, 0.05 / rest, shine(light, 1.7 / rest * ramp(0.0, 0.3, spread)))
                .washed(0.14),
        );
    }
    if age < 1.0 {
        let wave = 1.7 * age * (2.0 - age);
        canvas.circle(at, wave, Pen::new(shine(light, 0.35 * (1.0 - age)), 14.0).blurred(14.0));
        canvas.circle(at, wave, Pen::new(shine(light.lerp(WHITE, 0.5), 1.0 - age), 2.0));
        motes(canvas, at, age, light);
    }
}

fn motes(canvas: &mut Canvas, at: Vec2, age: f32, light: Rgb) {
    for mote in 0..MOTES {
        let rng = |index: usize| scatter(7, 4 * mote + index);
        let speed = (Vec2::from_angle(TAU * rng(0)) * (0.15 + 0.7 * rng(1))).extend(0.35 + 0.65 * rng(2));
        let place = |age: f32| at.extend(0.1) + speed * (1.0 - (1.0 - age).powi(3)) - Vec3::Z * 0.3 * age * age;
        let colour = shine(light.lerp(WHITE, rng(3)), ramp(1.0, 0.3 + 0.5 * rng(3), age));
        canvas.beam(
            place((age - 0.03).max(0.0)),
            place(age),
            Pen::new(colour, 1.6 + 1.6 * rng(1)).fading_in(0.3).in_air(),
        );
    }
}

struct Banner {
    title: &'static str,
    colour: Rgb,
    lines: Vec<(String, Rgb)>,
    place: Rect,
}

impl Banner {
    fn of(scene: &Scene, canvas: &Canvas) -> Option<Self> {
        scene.ending.filter(|_| scene.banner)?;
        let (moment, size, scale) = (scene.playback.moment(), canvas.view.size, text_scale(canvas));
        let (title, colour) = match moment.verdict {
            _ if scene.playback.failure().is_some() => ("Error", RED),
            Verdict::Gathered => ("Gathered", GREEN),
            Verdict::Solved => ("Solved", GREEN),
            Verdict::Violated => ("Violated", RED),
            Verdict::Stuck => ("Stuck", RED),
            Verdict::Livelock => ("Livelock", AMBER),
            Verdict::Unfinished => ("Unfinished", PALE),
        };
        let (line_size, room) = (LINE_SIZE * scale, (size.x - 56.0).min(620.0));
        let mut lines: Vec<(String, Rgb)> =
            wrap(&moment.reason, line_size, room, 4).into_iter().map(|line| (line, PALE.lerp(WHITE, 0.5))).collect();
        if moment.marginal {
            lines.extend(wrap(MARGINAL, line_size, room, 2).into_iter().map(|line| (line, AMBER)));
        }
        let width =
            lines.iter().map(|(line, _)| width_of(line, line_size)).fold(width_of(title, TITLE_SIZE * scale), f32::max)
                + 30.0;
        let height = (TITLE_SIZE * 2.0 + 1.35 * LINE_SIZE * lines.len() as f32) * scale;
        // Between the gauges if there is room for it, else above them.
        let lift = if size.x - width > 2.0 * gauges::WIDTH { 16.0 } else { gauges::HEIGHT * scale + 4.0 };
        let middle = Vec2::new(size.x / 2.0, size.y - scene.inset[1] - lift - height / 2.0);
        Some(Self { title, colour, lines, place: Rect::from_center_size(middle, Vec2::new(width, height)) })
    }
}

pub(super) fn banner_place(scene: &Scene, canvas: &Canvas) -> Option<Rect> {
    Banner::of(scene, canvas).map(|banner| banner.place)
}

pub(super) fn announce(scene: &Scene, canvas: &mut Canvas) {
    let (Some(age), Some(Banner { title, colour, lines, place })) = (scene.ending, Banner::of(scene, canvas)) else {
        return;
    };
    let (shown, scale) = (ramp(0.0, 0.3, age), text_scale(canvas));
    // Text is set over the whole picture, so what the plate covers must go.
    canvas.labels.retain(|label| !place.contains(label.at));
    canvas.plate(place.center(), place.size() + 2.4, 11.2, paint(colour, 0.6 * shown));
    canvas.plate(place.center(), place.size(), 10.0, paint(INK, 0.95 * shown));
    let row = |y: f32| Vec2::new(place.center().x, place.min.y + y * scale);
    canvas.text(title, row(0.95 * TITLE_SIZE), TITLE_SIZE * scale, colour, shown).bold = true;
    for (index, (line, colour)) in lines.into_iter().enumerate() {
        canvas.text(
            line,
            row(1.6 * TITLE_SIZE + LINE_SIZE * (0.65 + 1.35 * index as f32)),
            LINE_SIZE * scale,
            colour,
            shown,
        );
    }
}
