//! Where a dragged robot lands: freely, on the floor's grid, or on a regular polygon.

use std::f64::consts::TAU;

use bevy::prelude::*;

use crate::geometry::Point;
use crate::model::named;
use crate::stage::Pane;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Target {
    Nothing,
    Grid,
    Polygon,
}
named!(Target, "snap", { Nothing => "nothing", Grid => "the grid", Polygon => "a polygon" });

#[derive(Resource)]
pub(super) struct Snap {
    pub(super) target: Target,
    /// Of the polygon, which is centred on the origin.
    pub(super) sides: usize,
    pub(super) radius: f64,
}

impl Default for Snap {
    fn default() -> Self {
        Self { target: Target::Nothing, sides: 6, radius: 10.0 }
    }
}

/// Corner `place` of a regular polygon around the origin.
pub(super) fn corner(place: usize, sides: usize, radius: f64) -> Point {
    Point::polar(radius, TAU * place as f64 / sides as f64)
}

impl Snap {
    /// The polygon's corners and centre, if it is the target.
    pub(super) fn corners(&self) -> impl Iterator<Item = Point> {
        let corners = (0..self.sides).map(|place| corner(place, self.sides, self.radius));
        corners.chain([Point::ORIGIN]).filter(|_| self.target == Target::Polygon)
    }

    pub(super) fn point(&self, wish: Point, pane: &Pane) -> Point {
        // Even a free point is rounded below what can be seen, so that the saved file is readable.
        let step = if self.target == Target::Grid {
            pane.grid_step()
        } else {
            10f64.powf(pane.grid_step().log10().floor() - 2.0)
        };
        let nearest = self.corners().min_by(|a, b| a.distance(wish).total_cmp(&b.distance(wish)));
        nearest.unwrap_or_else(|| Point::new(round(wish.x, step), round(wish.y, step)))
    }

    pub(super) fn angle(&self, degrees: f64) -> f64 {
        round(degrees, if self.target == Target::Nothing { 1.0 } else { 15.0 })
    }
}

/// Dividing by the whole number of steps in a unit gives 0.3, where multiplying by 0.1 does not.
fn round(value: f64, step: f64) -> f64 {
    let steps = (value / step).round() + 0.0;
    if step < 1.0 { steps / step.recip().round() } else { steps * step }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn snapped_values_are_the_short_decimals() {
        assert_eq!(
            [round(0.31, 0.1), round(-0.01, 0.5), round(37.0, 15.0)].map(|value| value.to_string()),
            ["0.3", "0", "30"]
        );
    }
}
