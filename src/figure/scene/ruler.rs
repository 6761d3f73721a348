//! The scale bar.

use super::Scene;
use crate::figure::{Contour, Drawing, TextStyle, Theme, words};
use crate::geometry::Point;
use crate::model::Movement;

impl Scene<'_> {
    /// A bar of a round length from `start` rightwards, with δ and D marked on it where they fit.
    pub(crate) fn draw_ruler(&self, drawing: &mut Drawing, start: Point, room: f64) {
        let (coordinates, ink) = (self.moment.coordinates, Theme::PAPER.muted);
        let log = coordinates.magnitude(room / self.view.scale);
        if !log.is_finite() {
            return;
        }
        let (digit, power) = words::round_below(log);
        let length = room * digit * 10_f64.powf(power - log);
        let label =
            if power.abs() < 4.0 { words::number(digit * 10_f64.powf(power)) } else { format!("{digit}e{power}") };
        let (tick, end) = (Point::new(0.0, -3.0 * self.weight), start + Point::X * length);
        let (pen, style) = (ink.pen(self.weight), TextStyle::new(0.9 * self.text_size(), ink));
        drawing.stroke(Contour::Line(vec![start + tick, start, end, end + tick]), pen);
        drawing.text(&label, end + Point::new(0.4 * style.size, tick.y / 2.0), style);

        let model = &self.setup.model;
        let delta = (model.movement == Movement::NonRigid).then_some(model.delta);
        let mut last = f64::MIN;
        for (name, size) in [("δ", delta), ("D", model.distant)] {
            let along = size.map_or(0.0, |size| coordinates.near_length(size) * self.view.scale);
            if (self.weight..=length * 1.001).contains(&along) && (along - last).abs() > 0.7 * style.size {
                let at = start + Point::X * along;
                drawing.line(at, at + tick, pen);
                drawing.text(name, at + tick + Point::new(0.0, -0.65 * style.size), style.centred());
                last = along;
            }
        }
    }
}
