//! A robot's-eye view: its snapshot in its own frame, and the line of its rule that this leads to.

use super::text::{draw_lit, fitted};
use crate::Result;
use crate::engine::{Playback, Seen, SnapshotCopy};
use crate::figure::{Area, Contour, Drawing, Stack, TextStyle, Theme, Viewport, palette};
use crate::geometry::{Point, bounds};
use crate::model::{About, Colour};
use crate::schedulers::CycleState;

const MARGIN: f64 = 18.0;
const RULE_SIZE: f64 = 21.0;

/// The snapshot that a robot acts on in the next round, or would take in it.
pub(in crate::record) struct Inset {
    /// The rounds before that one.
    pub(in crate::record) round: u64,
    pub(in crate::record) snapshot: SnapshotCopy,
    /// Whether the robot took it earlier, and has yet to end that cycle.
    is_old: bool,
}

impl Inset {
    /// Of a playback that is between two rounds.
    pub(in crate::record) fn take(playback: &mut Playback, robot: usize) -> Result<Self> {
        let (round, state) = (playback.moment().counters.rounds, playback.moment().robots[robot]);
        Ok(Self {
            round,
            snapshot: SnapshotCopy::take(playback, robot)?,
            is_old: state.cycle_state != CycleState::Idle,
        })
    }
}

pub(in crate::record) fn draw_inset(
    drawing: &mut Drawing,
    theme: Theme,
    area: Area,
    inset: &Inset,
    playback: &Playback,
) {
    let (area, about) = (area.inset(MARGIN.min(area.width / 20.0)), playback.setup().about());
    let (snapshot, robot) = (&inset.snapshot, inset.snapshot.robot);
    let sleeps =
        playback.playhead() > inset.round as f64 && playback.moment().acts.iter().all(|act| act.robot != robot);
    let verb = match (inset.is_old, sleeps) {
        (true, _) => "saw earlier",
        (_, true) => "would see",
        _ => "sees",
    };
    let heading = format!("What robot {robot} {verb}");
    let style = TextStyle::new(22.0, theme.text).bold();
    drawing.text_within(&heading, Point::new(area.left, area.top + 6.0), style, area.width);

    // The rule has the same room whatever it says, so that the plot keeps its size.
    let foot = (0.34 * area.height).min(170.0);
    draw_snapshot(drawing, theme, area.trimmed(30.0, foot), snapshot, about);
    let label = snapshot.decision.branch;
    let listed = about.branches.iter().find(|branch| branch.label == label);
    let mut at = Point::new(area.left, area.bottom() - foot + 24.0);
    let source = if listed.is_some() { format!("Its rule ({label})") } else { "Its rule".to_owned() };
    drawing.text_within(&source, at, TextStyle::new(16.0, theme.muted), area.width);
    let line = listed.map_or(label, |branch| &branch.explanation);
    let (lines, style) = fitted(line, TextStyle::new(RULE_SIZE, theme.text), [area.width, foot - 36.0], 1.3);
    for line in &lines {
        at.y += 1.3 * style.size;
        let named = |word: &str| about.colours.iter().position(|name| name == word).filter(|_| about.colours.len() > 1);
        draw_lit(drawing, theme, line, at + Point::new(0.0, 2.0), style, |word| named(word).map(Colour::new));
    }
}

fn draw_snapshot(drawing: &mut Drawing, theme: Theme, area: Area, snapshot: &SnapshotCopy, about: &About) {
    drawing.edged(Contour::Box(area, 10.0), theme.background, theme.faint.pen(1.0));
    let destination = snapshot.decision.destination;
    let all = snapshot.others.iter().map(|seen| seen.at).chain([Point::ORIGIN, destination]);
    let view = Viewport::fitting(bounds(all), 1.0, area.inset(42.0_f64.min(area.width.min(area.height) / 6.0)), area);
    let (origin, inner) = (view.place(Point::ORIGIN), area.inset(10.0));
    let small = TextStyle::new(13.0, theme.muted);
    for (name, from, to, aside) in [
        ("its x", Point::new(inner.left, origin.y), Point::new(inner.right(), origin.y), Point::new(-14.0, -13.0)),
        ("its y", Point::new(origin.x, inner.bottom()), Point::new(origin.x, inner.top), Point::new(22.0, 5.0)),
    ] {
        drawing.line(from, to, theme.faint.pen(1.2));
        drawing.arrowhead(from, to, 9.0, theme.muted);
        drawing.text(name, to + aside, small.centred());
    }
    let radius = (36.0 / (snapshot.points as f64).sqrt()).clamp(1.5, 13.0).min(area.width.min(area.height) / 20.0);
    let to = view.place(destination);
    let lands = snapshot.others.iter().any(|seen| view.place(seen.at).distance(to) < radius);
    let ring = if lands { radius + 4.0 } else { 5.0 };
    if to.distance(origin) > radius + ring + 20.0 {
        let way = (to - origin).with_length(1.0);
        let tip = to - way * (ring + 2.0);
        drawing.line(origin + way * (radius + 6.0), tip - way * 8.0, theme.text.pen(2.4));
        drawing.arrowhead(origin, tip, 15.0, theme.text);
    }
    for seen in &snapshot.others {
        draw_spot(drawing, theme, view.place(seen.at), radius, seen, about);
    }
    if destination != Point::ORIGIN {
        drawing.stroke(Contour::Circle(to, ring), theme.text.pen(1.6));
    }
    let colours = snapshot.own.map_or(snapshot.me.colours, |own| snapshot.me.colours.with(own));
    let radius = radius.max(6.0);
    draw_spot(drawing, theme, origin, radius, &Seen { colours, ..snapshot.me }, about);
    drawing.stroke(Contour::Circle(origin, radius + 4.5), theme.text.pen(2.2));
    let away = if to.y > origin.y { -1.0 } else { 1.0 };
    let style = TextStyle::new(15.0, theme.text).bold().centred();
    drawing.text("me", origin + Point::new(-radius - 8.0, away * (radius + 11.0)), style);
}

/// A disc with a sector for each colour, or a grey one if none can be seen.
fn draw_spot(drawing: &mut Drawing, theme: Theme, at: Point, radius: f64, seen: &Seen, about: &About) {
    match seen.colours.iter().next().filter(|_| about.colours.len() > 1) {
        None => drawing.fill(Contour::Circle(at, radius), theme.muted),
        Some(light) => {
            Stack { at, lights: seen.colours, ..Stack::default() }.draw(drawing, radius, theme);
            let name = about.colour_name(light);
            if radius >= 8.0 && seen.colours.len() == 1 && name.chars().count() == 1 {
                let ink = palette::text_on(palette::light(light)).into();
                drawing.text(name, at, TextStyle::new(1.15 * radius, ink).bold().centred());
            }
        }
    }
    let crowd = seen.count.filter(|&count| count > 1).map(|count| format!("×{count}"));
    if let Some(text) = crowd.or_else(|| (seen.crowded == Some(true)).then(|| "several".to_owned())) {
        drawing.text(&text, at + Point::new(0.0, -radius - 12.0), TextStyle::new(14.0, theme.text).centred());
    }
}
