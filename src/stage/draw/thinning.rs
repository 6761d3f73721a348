//! Bounds how often a pixel is painted, however many robots crowd onto it.

use bevy::math::{IVec2, Vec3};
use rustc_hash::FxHashSet;

use super::{Scene, robot_size};
use crate::model::Colour;
use crate::stage::canvas::Canvas;
use crate::stage::view::View;

/// Up to this many points, everything is drawn.
const FEW: usize = 200;

/// Lets through one thing of each colour for each cell of the screen.
pub(super) struct Thinning {
    view: View,
    /// In points; none if there is no crowd.
    cell: Option<f32>,
    taken: FxHashSet<(IVec2, usize)>,
}

impl Thinning {
    /// With cells of this many robot radii.
    pub(super) fn new(scene: &Scene, canvas: &Canvas, radii: f32) -> Self {
        let cell = (scene.placement.towers.len() > FEW).then(|| radii * robot_size(scene, canvas).max(4.0));
        Self { view: canvas.view, cell, taken: FxHashSet::default() }
    }

    pub(super) fn admits(&mut self, at: Vec3, light: Colour) -> bool {
        let Some(cell) = self.cell else { return true };
        self.view.project(at).is_some_and(|(at, _)| self.taken.insert(((at / cell).floor().as_ivec2(), light.index())))
    }
}
