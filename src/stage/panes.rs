//! The panes side by side: their layout, their clock and their linked cameras.

use bevy::ecs::resource::Resource;
use bevy::math::{Rect, URect, Vec2};

use super::painter::PaneImage;
use super::view::within;
use super::{Pane, PaneCamera};
use crate::figure::grid;
use crate::geometry::Point;

/// Between two panes, in points.
const GAP: f32 = 2.0;
/// The longest that a frame counts for, in seconds; and the first one after a rest, which may have been of any length.
const LONGEST_FRAME: f64 = 1.0;
const WAKING_FRAME: f64 = 0.05;

/// Everything that is on the stage.
#[derive(Resource)]
pub(crate) struct Panes {
    pub(crate) list: Vec<Pane>,
    /// Whether one camera serves them all.
    pub(crate) linked: bool,
    /// Pixels per point.
    pub(crate) scale: f32,
    /// Whether collisions knock bodies aside.
    pub(crate) physics: bool,
}

impl Default for Panes {
    fn default() -> Self {
        Self { list: Vec::new(), linked: false, scale: 1.0, physics: true }
    }
}

impl Panes {
    /// Lays the panes out in `area`, all of one size and on whole pixels.
    pub(crate) fn tile(&mut self, area: Rect) {
        let (corner, size) = ((area.min * self.scale).round(), (area.size() * self.scale).round());
        let cells = grid(self.list.len(), [0.0, 0.0, size.x, size.y], (GAP * self.scale).round());
        // Shaders smooth edges within blocks of two by two pixels, so equal panes must lie alike on those.
        let block = if cells.len() > 1 { 2.0 } else { 1.0 };
        let snap = |pixels: Vec2| (pixels / block).floor().max(Vec2::ZERO) * block;
        for (pane, [left, top, width, height]) in self.list.iter_mut().zip(cells) {
            let (min, size) = (corner + snap(Vec2::new(left, top)), snap(Vec2::new(width, height)));
            pane.rect = Rect { min: min / self.scale, max: (min + size) / self.scale };
        }
    }

    /// Does `how` to the camera of `pane`, or to all if they are linked.
    pub(crate) fn steer(&mut self, pane: usize, how: impl Fn(&mut PaneCamera)) {
        self.list
            .iter_mut()
            .enumerate()
            .filter(|&(index, _)| self.linked || index == pane)
            .for_each(|(_, pane)| how(&mut pane.camera));
    }

    /// Lets `seconds` pass and composes a frame. Call it once for each, after seeking and tiling.
    pub(crate) fn advance(&mut self, seconds: f64) {
        let seconds = seconds.clamp(0.0, if self.is_animating() { LONGEST_FRAME } else { WAKING_FRAME });
        self.list.iter_mut().for_each(Pane::catch_up);
        let is_free = !self.linked || self.list.len() == 1;
        self.list.iter_mut().for_each(|pane| pane.make_way(seconds, is_free));
        if self.linked && self.list.iter().all(|pane| pane.camera.following().is_none()) {
            self.aim_together(seconds);
        } else {
            self.list.iter_mut().for_each(|pane| pane.aim(seconds, &pane.extent()));
        }
        self.list.iter_mut().for_each(|pane| pane.compose(seconds, self.scale, self.physics));
    }

    /// Whether the next frame would differ even if no playhead moved.
    pub(crate) fn is_animating(&self) -> bool {
        self.list.iter().any(Pane::is_animating)
    }

    pub(crate) fn pane_images(&self) -> Vec<PaneImage> {
        let pixels = |point: Vec2| (point * self.scale).round().as_uvec2();
        self.list
            .iter()
            .map(|pane| PaneImage {
                place: URect { min: pixels(pane.rect.min), max: pixels(pane.rect.max) },
                quads: pane.quads.clone(),
            })
            .collect()
    }

    /// Frames all swarms in one view area. It is taken in the coarsest coordinates, in which the others cannot overflow.
    fn aim_together(&mut self, seconds: f64) {
        let coordinates = |pane: &Pane| pane.playback.moment().coordinates;
        let Some(leader) = (0..self.list.len()).rev().max_by_key(|&index| coordinates(&self.list[index]).exponent)
        else {
            return;
        };
        let shared = coordinates(&self.list[leader]);
        let seen = |pane: &Pane| {
            let near = within(coordinates(pane), shared);
            pane.extent().into_iter().map(move |point| near.to_scenario(point))
        };
        let points: Vec<Point> = self.list.iter().flat_map(seen).collect();
        self.list[leader].aim(seconds, &points);
        let camera = self.list[leader].camera.clone();
        self.list.iter_mut().for_each(|pane| pane.camera = camera.clone());
    }
}
