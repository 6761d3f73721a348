//! Draws constructions on the swarm, and the limits of the robots' sight.

use super::Scene;
use super::robots::MOST_MARKED;
use crate::engine::Cue;
use crate::figure::aim::distinct;
use crate::figure::{Contour, Drawing, Ink, Theme};
use crate::geometry::{Circle, Hull, Lds, Marginal, Point, Tolerance};
use crate::scenario::presentation::Overlay;

const HULL: Ink = Ink::hex(0x7A86A8);
const SEC: Ink = Ink::hex(0x8E6BBF);
const LDS: Ink = Ink::hex(0x39425A);

impl Scene<'_> {
    fn distinct_points(&self) -> Vec<Point> {
        distinct(self.poses.iter().map(|pose| pose.at))
    }

    pub(super) fn draw_overlays(&self, drawing: &mut Drawing) {
        let (view, shown) = (self.view, self.presentation);
        if shown.shows(Overlay::Axes) && self.poses.len() <= MOST_MARKED {
            self.draw_axes(drawing);
        }
        let points = if shown.overlays.is_empty() { Vec::new() } else { self.distinct_points() };
        if points.len() < 2 {
            return;
        }
        let marginal = Marginal::default();
        let lds = Lds::of(&points, &marginal);
        if shown.shows(Overlay::Hull) {
            let corners = Hull::of(&points, Tolerance::new(lds.size, &marginal)).corners;
            let border: Vec<Point> = corners.iter().chain(corners.first()).map(|&corner| points[corner]).collect();
            view.line(drawing, &border, HULL.pen(self.weight));
        }
        if shown.shows(Overlay::Sec) {
            let Circle { centre, radius } = Circle::enclosing(&points);
            view.ring(drawing, view.place(centre), radius * view.scale, SEC.pen(self.weight).dashed());
            view.ring(drawing, view.place(centre), self.weight, SEC.pen(2.0 * self.weight));
        }
        for [from, to] in lds.pairs.iter().take(MOST_MARKED).map(|pair| pair.map(|end| points[end])) {
            if shown.shows(Overlay::Lds) {
                view.line(drawing, &[from, to], LDS.pen(1.3 * self.weight));
            }
            let middle = view.place(from.midpoint(to));
            if shown.shows(Overlay::Midpoint) && view.area.contains(middle) {
                let corner = |quarter: f64| middle + Point::polar(4.5 * self.weight, (quarter * 90.0).to_radians());
                drawing.edged(
                    Contour::Polygon([0.0, 1.0, 2.0, 3.0].map(corner).into()),
                    Ink::WHITE,
                    LDS.pen(self.weight),
                );
            }
        }
    }

    /// An arrow along each robot's x axis, and a plain line along its y axis.
    fn draw_axes(&self, drawing: &mut Drawing) {
        let (reach, ink) = (2.8 * self.radius(), Theme::PAPER.muted);
        for (pose, robot) in self.poses.iter().zip(&self.moment.robots) {
            let (at, x) = (self.view.place(pose.at), robot.frame.axis.conjugate() * reach);
            let y = Point::new(x.y, -x.x) * if robot.frame.mirrored { -0.75 } else { 0.75 };
            if self.view.area.inset(reach / 2.0).contains(at) {
                drawing.stroke(Contour::Line(vec![at + y, at, at + x * 0.85]), ink.pen(0.9 * self.weight));
                drawing.arrowhead(at, at + x, reach / 4.0, ink);
            }
        }
    }

    /// How far each robot sees, and where the first that is looking may believe the others to be.
    pub(super) fn draw_sight(&self, drawing: &mut Drawing) {
        let model = &self.setup.model;
        if self.poses.len() > MOST_MARKED {
            return;
        }
        let reach = model.visibility.map(|radius| self.moment.coordinates.near_length(radius));
        if let Some(radius) = reach.map(|reach| reach * self.view.scale).filter(|&radius| radius < 1e5) {
            let pen = HULL.faded(0.45).pen(0.7 * self.weight);
            self.distinct_points().iter().for_each(|&at| self.view.ring(drawing, self.view.place(at), radius, pen));
        }
        let busy = self.poses.iter().find(|pose| matches!(pose.cue, Cue::Look(_) | Cue::Compute(_)));
        let still = self.poses.first().filter(|_| self.poses.iter().all(|pose| matches!(pose.cue, Cue::Rest(_))));
        if let Some(looker) = busy.or(still).filter(|_| model.has_sensor_error()) {
            let seen = |at: &Point| *at != looker.at && reach.is_none_or(|reach| at.distance(looker.at) <= reach);
            self.distinct_points().into_iter().filter(seen).for_each(|at| self.draw_doubt(drawing, looker.at, at));
        }
    }

    /// The patch in which a robot at `from` may see one at `at`.
    fn draw_doubt(&self, drawing: &mut Drawing, from: Point, at: Point) {
        let (way, model) = (at - from, &self.setup.model);
        let arc = |side: f64| {
            (-4..=4).map(move |step| {
                let turn = (side * model.angle_error * f64::from(step) / 4.0).to_radians();
                self.view.place(from + way.times(Point::polar(1.0 + side * model.distance_error, turn)))
            })
        };
        let patch: Vec<Point> = arc(1.0).chain(arc(-1.0)).collect();
        if patch.iter().all(|&corner| self.view.area.contains(corner)) {
            drawing.edged(Contour::Polygon(patch), SEC.faded(0.14), SEC.faded(0.5).pen(0.6 * self.weight));
        }
    }
}
