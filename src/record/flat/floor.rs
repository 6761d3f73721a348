//! The flat style's floor, which shows how the camera moves.

use crate::engine::Coordinates;
use crate::figure::{Area, Contour, Drawing, Theme, Viewport};
use crate::geometry::Point;

/// The least distance between its dots, in points.
const PITCH: f64 = 24.0;

/// Dots at a power of two apart. Those in between fade in as the camera comes closer.
///
/// One is on the scenario's origin. `anchor` is kept on another, for when the coordinates can no longer tell where that is.
pub(super) fn draw(drawing: &mut Drawing, view: Viewport, coordinates: Coordinates, anchor: &mut Point) {
    let step = libm::exp2(libm::log2(PITCH / view.scale).ceil());
    let is_near = |point: &Point| point.distance(view.centre) < 1e12 * step;
    let known = [coordinates.to_near(Point::ORIGIN), *anchor].into_iter().find(is_near).unwrap_or(view.centre);
    let away = (view.centre - known) / (64.0 * step);
    *anchor = known + Point::new(away.x.round(), away.y.round()) * (64.0 * step);
    let (pitch, origin, area) = (step * view.scale, view.place(*anchor), view.area.inset(4.0));
    let indices = |from: f64, to: f64, origin: f64| {
        ((from - origin) / pitch).ceil() as i32..=((to - origin) / pitch).floor() as i32
    };
    for row in indices(area.top, area.bottom(), origin.y).take(200) {
        for column in indices(area.left, area.right(), origin.x).take(200) {
            let opacity = if (row | column) & 1 == 0 { 1.0 } else { pitch / PITCH - 1.0 };
            let dot = Area::around(origin + Point::new(column.into(), row.into()) * pitch, 2.2, 2.2);
            drawing.fill(Contour::Box(dot, 0.0), Theme::PAPER.faint.faded(opacity));
        }
    }
}
