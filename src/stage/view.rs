//! The projection of one pane in one frame.
//!
//! *Stage* coordinates are `f32`, with z up, the origin where the camera looks and the view area's reach as unit. So
//! they are as good for a swarm of size 1e-400 as for one of size 10. *Screen* coordinates are points from the
//! pane's top left.

use bevy::math::{Vec2, Vec3, Vec3Swizzles};

use super::PaneCamera;
use super::view_area::ViewArea;
use crate::engine::Coordinates;
use crate::geometry::Point;

/// From the eye to the origin.
const DISTANCE: f32 = 3.6;
/// Nothing nearer to the eye is drawn.
const NEAREST: f32 = 0.3;
/// The room that is left above the far edge of the view area, for towers.
const HEADROOM: f32 = 0.36;
/// Nothing further from the origin is drawn.
const HORIZON: f64 = 40.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct View {
    /// The coordinates of the view area.
    pub(super) coordinates: Coordinates,
    pub(super) view_area: ViewArea,
    /// The pane's near coordinates, as seen from those.
    near: Coordinates,
    pub(super) eye: Vec3,
    pub(super) right: Vec3,
    pub(super) up: Vec3,
    pub(super) forward: Vec3,
    focal: f32,
    /// Where the origin is on screen.
    middle: Vec2,
    /// How many times wider than the view area the pane is.
    pub(super) room: f32,
    pub(super) size: Vec2,
    /// Pixels per point.
    pub(super) scale: f32,
}

impl View {
    /// The view that fits the camera's view area into `size`, clear of `inset` at the top and bottom.
    pub(super) fn new(camera: &PaneCamera, near: Coordinates, size: Vec2, inset: [f32; 2], scale: f32) -> Self {
        let ((sin, cos), right) = (camera.attitude.pitch.sin_cos(), Vec2::from_angle(camera.attitude.yaw));
        let forward = (right.perp() * cos).extend(-sin);
        let rim = 1.12;
        let above = (rim * sin + HEADROOM * cos) / (DISTANCE + rim * cos - HEADROOM * sin);
        let below = rim * sin / (DISTANCE - rim * cos);
        let beside = rim / (DISTANCE * DISTANCE - (rim * cos).powi(2)).sqrt();
        let height = (size.y - inset[0] - inset[1]).max(0.5 * size.y);
        // In a narrow pane the robots are larger, and need a margin that is more than its share.
        let half_width = (0.47 * size.x).min(0.5 * size.x - 16.0).max(0.35 * size.x);
        let focal = (0.94 * height / (above + below)).min(half_width / beside).max(1.0);
        let middle = Vec2::new(size.x, size.y + inset[0] - inset[1] + focal * (above - below)) / 2.0;
        let near = within(near, camera.coordinates);
        let right = right.extend(0.0);
        Self {
            coordinates: camera.coordinates,
            view_area: camera.view_area(),
            near,
            eye: -DISTANCE * forward,
            right,
            up: right.cross(forward),
            forward,
            focal,
            middle,
            room: half_width / beside / focal,
            size,
            scale,
        }
    }

    /// How many points a unit takes at the origin.
    pub(super) fn unit(&self) -> f32 {
        self.focal / DISTANCE
    }

    /// The [`Coordinates::magnitude`] of a unit.
    pub(super) fn magnitude(&self) -> f64 {
        self.coordinates.magnitude(self.view_area.reach)
    }

    fn in_view_area(&self, point: Point) -> Point {
        let off = point - self.view_area.centre;
        Point::new(off.x / self.view_area.reach, off.y / self.view_area.reach)
    }

    /// A near point on the stage. One that is far off keeps only its direction.
    pub(super) fn place(&self, near: Point) -> Vec2 {
        narrow(self.in_view_area(if self.near == Coordinates::default() { near } else { self.near.to_scenario(near) }))
    }

    pub(super) fn place_scenario(&self, point: Point) -> Vec2 {
        narrow(self.in_view_area(self.coordinates.to_near(point)))
    }

    /// The part of a segment between near points that is within the horizon, on the stage.
    pub(super) fn place_segment(&self, from: Point, to: Point) -> Option<[Vec2; 2]> {
        self.place_within(HORIZON, from, to)
    }

    /// The same, within `radius` of the origin.
    pub(super) fn place_within(&self, radius: f64, from: Point, to: Point) -> Option<[Vec2; 2]> {
        let [from, to] = [from, to].map(|near| self.in_view_area(self.near.to_scenario(near)));
        if from.squared().max(to.squared()) < radius * radius {
            return Some([narrow(from), narrow(to)]);
        }
        // From the nearer end, where the precision is.
        let swapped = from.squared() > to.squared();
        let (start, end) = if swapped { (to, from) } else { (from, to) };
        let along = (end - start).with_length(1.0);
        let (nearest, half) = (-start.dot(along), (radius * radius - start.cross(along).powi(2)).sqrt());
        let (enters, leaves) = ((nearest - half).max(0.0), (nearest + half).min(start.distance(end)));
        let ends = if swapped { [leaves, enters] } else { [enters, leaves] };
        (half > 0.0 && enters < leaves).then(|| ends.map(|distance| narrow(start + along * distance)))
    }

    /// A length of the scenario on the stage.
    pub(super) fn length(&self, scenario: f64) -> f32 {
        (self.coordinates.near_length(scenario) / self.view_area.reach).min(1e12) as f32
    }

    pub(super) fn near_length(&self, near: f64) -> f32 {
        (self.near.scenario_length(near) / self.view_area.reach).min(1e12) as f32
    }

    pub(super) fn scenario_point(&self, stage: Vec2) -> Point {
        self.coordinates
            .to_scenario(self.view_area.centre + Point::new(stage.x.into(), stage.y.into()) * self.view_area.reach)
    }

    pub(super) fn depth(&self, point: Vec3) -> f32 {
        (point - self.eye).dot(self.forward)
    }

    /// Its place on screen times its depth, and its depth.
    pub(super) fn homogeneous(&self, point: Vec3) -> Vec3 {
        let depth = self.depth(point);
        (self.middle * depth + self.focal * Vec2::new(point.dot(self.right), -point.dot(self.up))).extend(depth)
    }

    /// Its place on screen, and how many points a unit takes there.
    pub(super) fn project(&self, point: Vec3) -> Option<(Vec2, f32)> {
        let seen = self.homogeneous(point);
        (seen.z > NEAREST).then(|| (seen.xy() / seen.z, self.focal / seen.z))
    }

    /// The same, if a ball of this radius around it could show in the pane.
    pub(super) fn visible(&self, point: Vec3, radius: f32) -> Option<(Vec2, f32)> {
        self.project(point)
            .filter(|&(at, unit)| ((at - self.size / 2.0).abs() - self.size / 2.0).max_element() < 1.3 * radius * unit)
    }

    /// The part of a segment that is in front of the eye, on screen.
    pub(super) fn project_segment(&self, from: Vec3, to: Vec3) -> Option<[Vec2; 2]> {
        let (a, b) = (self.homogeneous(from), self.homogeneous(to));
        let cut = |end: Vec3, other: Vec3| {
            if end.z < NEAREST { end.lerp(other, (NEAREST - end.z) / (other.z - end.z)) } else { end }
        };
        (a.z.max(b.z) > NEAREST).then(|| [cut(a, b), cut(b, a)].map(|end| end.xy() / end.z))
    }

    /// The floor's point under a place on screen, homogeneous: z is not positive above the horizon.
    pub(super) fn under(&self, screen: Vec2) -> Vec3 {
        let off = (screen - self.middle) / self.focal;
        let ray = self.forward + off.x * self.right - off.y * self.up;
        (ray.xy() * self.eye.z - self.eye.xy() * ray.z).extend(-ray.z)
    }
}

/// The coordinates from the near coordinates of `inner` to those of `outer`, in place of the scenario's.
pub(super) fn within(inner: Coordinates, outer: Coordinates) -> Coordinates {
    Coordinates { origin: outer.to_near(inner.origin), exponent: inner.exponent.saturating_sub(outer.exponent) }
}

fn narrow(point: Point) -> Vec2 {
    let far = 1e6;
    let point = if point.squared() < far * far { point } else { point.with_length(far) };
    if point.is_finite() { Vec2::new(point.x as f32, point.y as f32) } else { Vec2::splat(far as f32) }
}
