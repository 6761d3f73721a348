//! The floor's grid, at powers of ten of the scenario's unit. One fades into the next, so a zoom has no end.

use std::f32::consts::PI;

use bevy::math::Vec2;

use crate::geometry::Point;
use crate::stage::canvas::Canvas;
use crate::stage::ramp;
use crate::stage::view::View;

/// The closest that lines are, in points.
const CLOSEST: f32 = 9.0;

#[derive(Clone, Copy, Debug, Default)]
pub(in crate::stage) struct Grid {
    /// The fine step is ten to this power, in the scenario's unit.
    power: f64,
    /// From 0, when the fine lines are closest and unseen, to 1, when they are about to be the coarse ones.
    openness: f32,
    step: f32,
    crossing: Vec2,
}

impl Grid {
    /// `crossing`, in the view area's coordinates, is moved to a crossing of coarse lines near the view area.
    pub(in crate::stage) fn new(view: &View, crossing: &mut Point) -> Self {
        let closest = view.magnitude() + f64::from(CLOSEST / view.unit()).log10();
        let power = closest.ceil();
        let step = 10f64.powf(power - view.magnitude());
        // Two powers up, so that the lines stay put when the grid changes to the next.
        let (centre, period) = (view.view_area.centre, 100.0 * step * view.view_area.reach);
        let zero = view.coordinates.to_near(Point::ORIGIN);
        let known =
            [zero, *crossing].into_iter().find(|point| point.distance(centre) < 1e11 * period).unwrap_or(centre);
        let periods = (centre - known) / period;
        *crossing = known + Point::new(periods.x.round(), periods.y.round()) * period;
        let off = (*crossing - centre) / view.view_area.reach;
        Self {
            power,
            openness: (power - closest) as f32,
            step: step as f32,
            crossing: Vec2::new(off.x as f32, off.y as f32),
        }
    }

    pub(in crate::stage) fn scenario_step(&self) -> f64 {
        let power = if self.openness < 0.2 { self.power + 1.0 } else { self.power };
        10f64.powi(power as i32).max(f64::MIN_POSITIVE)
    }

    pub(super) fn draw(&self, canvas: &mut Canvas) {
        canvas.floor(
            self.step,
            self.crossing,
            [0.7 * ramp(0.0, 0.8, self.openness), 0.7 + 0.6 * (PI * self.openness).sin()],
        );
    }
}
