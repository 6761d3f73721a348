//! The text on robots: the letters of their lights, the counts of towers, and the names of faults.

use bevy::math::{Rect, Vec2, Vec3};

use super::{INK, PALE, RED, Scene, WHITE, ending, robot_size, senses, text_scale};
use crate::engine::RobotState;
use crate::figure::palette;
use crate::model::{Colours, Fault};
use crate::stage::canvas::{Canvas, Rgb, paint, rgb};
use crate::stage::label::width_of;
use crate::stage::placement::Tower;

/// From this many robots a tower is counted; from above, where it looks like one robot, from two.
const TALL: usize = 4;
const MOST_TAGS: usize = 150;
/// A tower's tag lists up to this many colours.
const MOST_LISTED: usize = 4;

pub(super) fn draw(scene: &Scene, canvas: &mut Canvas) {
    let placement = scene.placement;
    let tall = if canvas.view.forward.z < -0.93 || robot_size(scene, canvas) < 6.0 { 2 } else { TALL };
    let hidden = senses::hidden_towers(scene);
    let is_hidden = |tower: &Tower| hidden.get(placement.bodies[placement.members(tower)[0]].tower) == Some(&true);
    let mut towers: Vec<&Tower> = placement
        .towers
        .iter()
        .filter(|tower| {
            scene.presentation.letters
                || placement.members(tower).len() > 1
                || faults(scene, tower).next().is_some()
                || is_hidden(tower)
        })
        .collect();
    // Where tags would overlap, the taller tower's wins, then the nearer one's.
    towers.sort_by_cached_key(|tower| {
        (std::cmp::Reverse(placement.members(tower).len()), (1e4 * canvas.view.depth(tower.at.extend(0.0))) as i64)
    });
    let mut taken: Vec<Rect> = ending::banner_place(scene, canvas).into_iter().collect();
    let bodies = bodies_on_screen(scene, canvas);
    for tower in towers.into_iter().take(4 * MOST_TAGS) {
        let members = placement.members(tower);
        let top = &placement.bodies[members[members.len() - 1]];
        let Some((at, unit)) = canvas
            .view
            .visible(placement.foot(top) + Vec3::Z * 1.05 * placement.radius, 0.0)
            .filter(|_| taken.len() < MOST_TAGS)
        else {
            continue;
        };
        let (radius, mut parts) = (placement.radius * unit, Vec::new());
        if members.len() >= tall || (scene.presentation.letters && members.len() > 1) {
            parts = count(scene, members);
        } else if scene.presentation.letters {
            let name = scene.playback.setup().about().colour_name(top.pose.light);
            let size = 0.68 * radius / (name.chars().count() as f32).sqrt();
            if size < 8.5 {
                parts.push((name.to_owned(), scene.lamp(top.pose.light)));
            } else if !is_covered(scene, canvas, at, unit) {
                canvas
                    .text(name, at, size.min(26.0), rgb(palette::text_on(palette::light(top.pose.light))), 1.0)
                    .bold = true;
            }
        }
        parts.extend(faults(scene, tower).map(|text| (text, RED)));
        parts.extend(is_hidden(tower).then(|| ("hidden".to_owned(), PALE)));
        tag(canvas, &mut taken, &bodies, at, radius, &parts);
    }
}

/// What each body covers of the pane. Of a crowd, among which no tag would find room, nothing.
fn bodies_on_screen(scene: &Scene, canvas: &Canvas) -> Vec<Rect> {
    let placement = scene.placement;
    let shown = placement.bodies.iter().filter(|body| body.shown && placement.towers.len() <= MOST_TAGS);
    let projected = shown.filter_map(|body| canvas.view.project(placement.middle(body)));
    projected.map(|(at, unit)| Rect::from_center_half_size(at, Vec2::new(0.9, 0.7) * placement.radius * unit)).collect()
}

/// Whether a nearer body hides the lamp at `at`, where a unit takes `unit` points.
fn is_covered(scene: &Scene, canvas: &Canvas, at: Vec2, unit: f32) -> bool {
    let mut bodies = scene
        .placement
        .bodies
        .iter()
        .filter(|body| body.shown)
        .filter_map(|body| canvas.view.project(scene.placement.middle(body)));
    bodies.any(|(body, scale)| scale > unit && body.distance(at) < 0.9 * scene.placement.radius * scale)
}

/// `crashed` for one robot, `2 crashed` in a tower.
fn faults(scene: &Scene, tower: &Tower) -> impl Iterator<Item = String> {
    let (states, members) = (&scene.playback.moment().robots, scene.placement.members(tower));
    let count = |test: fn(&RobotState) -> bool| members.iter().filter(|&&robot| test(&states[robot])).count();
    let counts = [
        ("crashed", count(|state| state.crashed)),
        ("Byzantine", count(|state| state.fault == Some(Fault::Byzantine))),
    ];
    let name = move |(name, count): (&str, usize)| {
        if members.len() == 1 { name.to_owned() } else { format!("{count} {name}") }
    };
    counts.into_iter().filter(|&(_, count)| count > 0).map(name)
}

/// `×12`, or with letters `A×9 B×3`.
fn count(scene: &Scene, members: &[usize]) -> Vec<(String, Rgb)> {
    let lights = || members.iter().map(|&robot| scene.placement.bodies[robot].pose.light);
    let colours: Colours = lights().collect();
    if !scene.presentation.letters || colours.len() > MOST_LISTED {
        return vec![(format!("×{}", members.len()), WHITE)];
    }
    let part = |colour| match (
        scene.playback.setup().about().colour_name(colour),
        lights().filter(|&light| light == colour).count(),
    ) {
        (name, 1) => (name.to_owned(), scene.lamp(colour)),
        (name, robots) => (format!("{name}×{robots}"), scene.lamp(colour)),
    };
    colours.iter().map(part).collect()
}

/// Sets it above the lamp of a robot of this `radius`, or beside it if that would cover a body or leave the pane.
fn tag(canvas: &mut Canvas, taken: &mut Vec<Rect>, bodies: &[Rect], lamp: Vec2, radius: f32, parts: &[(String, Rgb)]) {
    let size = 13.0 * text_scale(canvas);
    let room = |text: &str| width_of(text, size) + 0.4 * size;
    let width: f32 = parts.iter().map(|(text, _)| room(text)).sum();
    let plate = Vec2::new(width + 0.6 * size, 1.45 * size);
    let aside = Vec2::new(radius + plate.x / 2.0 + 3.0, 0.0);
    let places =
        [-Vec2::Y * (0.55 * radius + 12.0), aside, -aside].map(|off| Rect::from_center_size(lamp + off, plate));
    let pane = Rect::from_corners(Vec2::ZERO, canvas.view.size);
    let is_free =
        |place: &Rect| pane.union(*place) == pane && bodies.iter().all(|body| body.intersect(*place).is_empty());
    let place = places.into_iter().find(is_free).unwrap_or(places[0]);
    let at = place.center();
    if parts.is_empty() || taken.iter().any(|other| !other.intersect(place).is_empty()) {
        return;
    }
    taken.push(place);
    canvas.plate(at, plate + 2.0, plate.y / 2.0 + 1.0, paint(PALE, 0.35));
    canvas.plate(at, plate, plate.y / 2.0, paint(INK, 0.92));
    let mut left = at.x - width / 2.0;
    for (text, colour) in parts {
        canvas.text(text, Vec2::new(left + room(text) / 2.0, at.y), size, colour.lerp(WHITE, 0.3), 1.0).bold = true;
        left += room(text);
    }
}
