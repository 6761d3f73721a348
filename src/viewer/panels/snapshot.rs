//! Draws a snapshot as its robot has it: itself at the origin, its own x axis to the right.

use std::f32::consts::TAU;

use bevy_egui::egui::{Align2, Color32, Painter, Pos2, Rect, Sense, Shape, Stroke, Ui, Vec2, vec2};

use crate::engine::{Seen, SnapshotCopy};
use crate::geometry::{Point, bounds};
use crate::model::{About, Colours};
use crate::viewer::kit::names::Nameable;
use crate::viewer::kit::theme::{self, FAINT, HOVER, MUTED, TEXT, WELL};
use crate::viewer::kit::widgets::{arrow, canvas, fit};

pub(crate) fn show(ui: &mut Ui, snapshot: &SnapshotCopy, about: &About, height: f32) {
    let (response, painter) = canvas(ui, height, Sense::hover());
    let (rect, destination) = (response.rect, snapshot.decision.destination);
    let place = fit(
        bounds(snapshot.others.iter().map(|seen| seen.at).chain([Point::ORIGIN, destination])),
        rect.shrink2(vec2(38.0, 26.0)),
    );
    let origin = place(Point::ORIGIN);
    axes(&painter, rect, origin);
    if let Some(delta) = snapshot.delta {
        let radius = place(Point::new(delta, 0.0)).distance(origin);
        if (14.0..rect.width()).contains(&radius) {
            painter.circle_stroke(origin, radius, Stroke::new(1.0, HOVER));
            painter.text(
                origin + Vec2::angled(-0.8) * (radius + 7.0),
                Align2::CENTER_CENTER,
                "δ",
                theme::regular(11.0),
                MUTED,
            );
        }
    }
    let radius = (40.0 / (snapshot.points as f32).sqrt()).clamp(1.2, 8.0);
    snapshot.others.iter().for_each(|seen| spot(&painter, place(seen.at), radius, seen, about));
    if destination != Point::ORIGIN {
        let (to, way) = (place(destination), (place(destination) - origin).normalized());
        // A destination on a robot is ringed, so that its letter can still be read.
        let ring =
            if snapshot.others.iter().any(|seen| place(seen.at).distance(to) < 2.0) { radius + 2.0 } else { 3.5 };
        if to.distance(origin) > 16.0 + ring {
            arrow(&painter, origin + way * 12.0, to - way * (ring + 1.5), Stroke::new(1.6, TEXT));
        }
        painter.circle_stroke(to, ring, Stroke::new(1.2, TEXT));
    }
    spot(
        &painter,
        origin,
        8.0,
        &Seen { colours: snapshot.own.map_or(snapshot.me.colours, |own| snapshot.me.colours.with(own)), ..snapshot.me },
        about,
    );
    painter.circle_stroke(origin, 11.0, Stroke::new(1.5, Color32::WHITE));
    painter.text(origin + vec2(-10.0, 9.0), Align2::RIGHT_TOP, "me", theme::bold(10.5), TEXT);
    let hint = "The snapshot, in the robot's own frame. Robots agree on neither direction nor unit, and a grey dot is a light that it cannot see.";
    response.on_hover_text(hint).named("snapshot");
}

fn axes(painter: &Painter, rect: Rect, origin: Pos2) {
    let (inner, stroke) = (rect.shrink(6.0), Stroke::new(1.0, HOVER));
    let (right, top) = (Pos2::new(inner.right(), origin.y), Pos2::new(origin.x, inner.top()));
    arrow(painter, Pos2::new(inner.left(), origin.y), right, stroke);
    arrow(painter, Pos2::new(origin.x, inner.bottom()), top, stroke);
    painter.text(right + vec2(0.0, 3.0), Align2::RIGHT_TOP, "its x", theme::regular(10.0), FAINT);
    painter.text(top + vec2(6.0, -3.0), Align2::LEFT_TOP, "its y", theme::regular(10.0), FAINT);
}

/// A disc with a slice for each colour, or a grey one if none can be seen.
fn spot(painter: &Painter, at: Pos2, radius: f32, seen: &Seen, about: &About) {
    let first = seen.colours.iter().next();
    let fill = first.map_or(FAINT, theme::light);
    if radius < 2.0 {
        painter.rect_filled(Rect::from_center_size(at, Vec2::splat(2.0)), 0, fill);
        return;
    }
    painter.circle_filled(at, radius, fill);
    slices(painter, at, radius, seen.colours);
    let name = first.map_or("?", |colour| about.colour_name(colour));
    if radius >= 7.0 && seen.colours.len() <= 1 && name.chars().count() == 1 && about.colours.len() > 1 {
        painter.text(at, Align2::CENTER_CENTER, name, theme::bold(10.0), WELL);
    }
    let crowd = seen.count.filter(|&count| count > 1).map(|count| format!("×{count}"));
    if let Some(text) = crowd.or_else(|| (seen.crowded == Some(true)).then(|| "several".to_owned())) {
        painter.text(at + vec2(radius + 3.0, -radius), Align2::LEFT_CENTER, text, theme::regular(10.5), TEXT);
    }
}

fn slices(painter: &Painter, at: Pos2, radius: f32, colours: Colours) {
    let angle = TAU / colours.len().max(1) as f32;
    for (place, colour) in colours.iter().enumerate().skip(1) {
        let rim = (0..=8u8)
            .map(|step| at + Vec2::angled(angle * (place as f32 + f32::from(step) / 8.0) + TAU / 4.0) * radius);
        painter.add(Shape::convex_polygon(rim.chain([at]).collect(), theme::light(colour), Stroke::NONE));
    }
}
