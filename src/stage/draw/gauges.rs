//! The foot of a pane: the scale bar with the model's lengths on it, and the count of collisions.

use bevy::math::Vec2;

use super::{PALE, Scene, WHITE, text_scale};
use crate::figure::words;
use crate::model::{Model, Movement};
use crate::scenario::shown;
use crate::stage::canvas::{Canvas, Pen, paint};
use crate::stage::label::width_of;

const MARGIN: f32 = 16.0;
/// A lower pane has only a bare scale bar, since more would lie on the robots.
const SMALL_PANE: f32 = 230.0;
/// The room that the gauges take at the foot of a pane of full size.
pub(super) const HEIGHT: f32 = 46.0;
pub(super) const WIDTH: f32 = 390.0;

pub(super) fn draw(scene: &Scene, canvas: &mut Canvas) {
    let (model, size) = (&scene.playback.setup().model, 12.0 * text_scale(canvas));
    if canvas.view.size.y < SMALL_PANE {
        let y = (canvas.view.size.y - scene.inset[1] - size).round() + 0.5;
        return scale_bar(canvas, Vec2::new(MARGIN / 2.0, y), 0.9 * size, &[]);
    }
    let start = Vec2::new(MARGIN, (canvas.view.size.y - scene.inset[1] - 2.0 * size).round() + 0.5);
    scale_bar(canvas, start, size, &lengths(model));
    let mut notes: Vec<String> =
        lengths(model).into_iter().map(|(name, value)| format!("{name} = {}", shown(value))).collect();
    if model.has_sensor_error() {
        notes.push(format!("sensor error ±{}%, ±{}°", shown(100.0 * model.distance_error), shown(model.angle_error)));
    }
    if !notes.is_empty() {
        canvas.text(notes.join(",  "), start + Vec2::Y * 1.1 * size, 0.92 * size, PALE, 0.85).align = 0.0;
    }
    collisions(scene, canvas, start.y, size);
}

/// True at the middle of the stage. It grows, within reason, to have all of `lengths` on it.
fn scale_bar(canvas: &mut Canvas, start: Vec2, size: f32, lengths: &[(&str, f64)]) {
    let view = canvas.view;
    let within = |points: f32| {
        let (share, text) = round_length(view.magnitude() + f64::from(points / view.unit()).log10());
        (points * share as f32, text)
    };
    let (usual, longest) = (within((0.2 * view.size.x).min(170.0)), within((0.45 * view.size.x).min(WIDTH - 60.0)));
    let marks = lengths.iter().map(|&(name, value)| (name, view.length(value) * view.unit()));
    let marks: Vec<(&str, f32)> = marks.filter(|&(_, along)| along <= longest.0 + 0.5).collect();
    let (length, text) = if marks.iter().all(|&(_, along)| along <= usual.0 + 0.5) { usual } else { longest };
    let (end, pen) = (start + Vec2::X * length, Pen::new(paint(PALE, 0.9), 1.2).in_air());
    canvas.stroke(start, end, pen);
    [start, end].into_iter().for_each(|at| canvas.stroke(at - Vec2::Y * 4.0, at + Vec2::Y * 4.0, pen));
    canvas.text(text, end + Vec2::X * 7.0, size, WHITE, 0.9).align = 0.0;
    let mut last = f32::MIN;
    for (name, along) in marks {
        let at = start + Vec2::X * along;
        canvas.stroke(at, at - Vec2::Y * 7.0, Pen::new(paint(WHITE, 1.0), 1.8).in_air());
        last = at.x.max(last + size);
        canvas.text(name, Vec2::new(last, at.y - 7.0 - 0.65 * size), size, WHITE, 1.0);
    }
}

/// δ, the paper's D and the visibility radius, shortest first.
fn lengths(model: &Model) -> Vec<(&'static str, f64)> {
    let delta = (model.movement == Movement::NonRigid || model.knows_delta).then_some(model.delta);
    let mut lengths: Vec<_> = [("δ", delta), ("D", model.distant), ("V", model.visibility)]
        .into_iter()
        .filter_map(|(name, value)| Some((name, value?)))
        .collect();
    lengths.sort_by(|a, b| a.1.total_cmp(&b.1));
    lengths
}

fn collisions(scene: &Scene, canvas: &mut Canvas, y: f32, size: f32) {
    let moment = scene.playback.moment();
    // A move's collision is counted when it is seen, or else when the round ends.
    let is_seen = |robot: usize| scene.playback.share() >= 1.0 || scene.hits.has_shown(robot, moment.counters.rounds);
    let count = moment
        .counters
        .collisions
        .saturating_sub(moment.acts.iter().filter(|act| act.collided && !is_seen(act.robot)).count() as u64);
    if count > 0 {
        let text = words::counted(count, "collision");
        let (end, colour) = (Vec2::new(canvas.view.size.x - MARGIN, y), super::sparks::EMBER);
        let star = end - Vec2::X * (width_of(&text, size) + 9.0);
        for ray in (0..4).map(|ray| 5.5 * Vec2::from_angle(0.785 * ray as f32) * if ray % 2 == 0 { 1.0 } else { 0.7 }) {
            canvas.stroke(star - ray, star + ray, Pen::new(paint(colour, 1.0), 1.3).in_air());
        }
        canvas.text(text, end, size, WHITE, 0.9).align = 1.0;
    }
}

/// The longest round length up to ten to the power `magnitude`: as a share of that, and written out.
fn round_length(magnitude: f64) -> (f64, String) {
    let (digit, power) = words::round_below(magnitude);
    let text = if power.abs() < 5.0 { shown(digit * 10f64.powf(power)) } else { format!("{digit}e{power}") };
    (digit * 10f64.powf(power - magnitude), text)
}

#[test]
fn the_scale_bar_is_a_round_length_at_any_magnitude() {
    for (magnitude, share, text) in
        [(7.3f64.log10(), 5.0 / 7.3, "5"), (0.025f64.log10(), 0.8, "0.02"), (-1504.0 + 1.25f64.log10(), 0.8, "1e-1504")]
    {
        let found = round_length(magnitude);
        assert!((found.0 - share).abs() < 1e-9 && found.1 == text, "{found:?}");
    }
}
