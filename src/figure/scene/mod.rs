//! The swarm from above, as figures and flat videos show it.

mod legend;
mod overlays;
mod robots;
mod ruler;

pub(crate) use legend::Legend;
pub(crate) use robots::Stack;

use super::{Area, Contour, Drawing, LineStyle};
use crate::engine::{Moment, Pose, Setup};
use crate::geometry::Point;
use crate::scenario::presentation::Presentation;

/// Maps near coordinates to the page, with y up.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Viewport {
    /// Nothing is drawn outside it.
    pub(crate) area: Area,
    /// The near point that is drawn at `middle`.
    pub(crate) centre: Point,
    pub(crate) middle: Point,
    /// Points to the near unit.
    pub(crate) scale: f64,
}

impl Viewport {
    /// The view in which the box `bounds` just fills `room`. A box of one point gets the size `fallback`.
    pub(crate) fn fitting([low, high]: [Point; 2], fallback: f64, room: Area, area: Area) -> Self {
        let span = if low == high { Point::new(fallback, fallback) } else { high - low };
        let scale = (room.width.max(1.0) / span.x).min(room.height.max(1.0) / span.y).min(1e300);
        Self { area, centre: low.midpoint(high), middle: room.centre(), scale }
    }

    pub(crate) fn place(&self, near: Point) -> Point {
        self.middle + (near - self.centre).conjugate() * self.scale
    }

    pub(crate) fn line(&self, drawing: &mut Drawing, near: &[Point], pen: LineStyle) {
        drawing.line_within(self.area, &near.iter().map(|&point| self.place(point)).collect::<Vec<_>>(), pen);
    }

    /// Strokes what can be seen of a circle on the page.
    pub(crate) fn ring(&self, drawing: &mut Drawing, centre: Point, radius: f64, pen: LineStyle) {
        if radius < self.area.width.min(self.area.height) / 2.0 && self.area.inset(radius).contains(centre) {
            return drawing.stroke(Contour::Circle(centre, radius), pen);
        }
        let points = (0..=120).map(|step| centre + Point::polar(radius, f64::from(step * 3).to_radians()));
        drawing.line_within(self.area, &points.collect::<Vec<_>>(), pen);
    }
}

/// A run at one instant, and how to draw it.
pub(crate) struct Scene<'a> {
    pub(crate) setup: &'a Setup,
    pub(crate) presentation: &'a Presentation,
    pub(crate) moment: &'a Moment,
    pub(crate) poses: &'a [Pose],
    pub(crate) view: Viewport,
    /// The width of a plain line. Other marks and the small text are sized by it.
    pub(crate) weight: f64,
}

impl Scene<'_> {
    pub(crate) fn draw(&self, drawing: &mut Drawing) {
        self.draw_sight(drawing);
        self.draw_overlays(drawing);
        self.draw_cues(drawing);
        self.draw_robots(drawing);
    }

    /// The radius of a robot on the page. It shrinks in a crowd.
    pub(crate) fn radius(&self) -> f64 {
        (8.5 * self.weight * (16.0 / self.poses.len() as f64).powf(0.4).min(1.0)).max(0.9 * self.weight)
    }

    fn text_size(&self) -> f64 {
        3.0 + 8.0 * self.weight
    }
}
