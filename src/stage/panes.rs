//! The panes side by side: their layout, their clock and their linked cameras.

use bevy::ecs::resource::Resource;
use bevy::math::{Rect, URect, Vec2};

use super::Pane;
use super::painter::PaneImage;
use super::view::within;
use crate::engine::Playback;
use crate::figure::grid;
use crate::geometry::{Point, bounds};
use crate::scenario::presentation::Presentation;

/// Between two panes, in points.
const GAP: f32 = 2.0;
/// The longest that a frame counts for, in seconds; and the first one after a rest, which may have been of any length.
const LONGEST_FRAME: f64 = 1.0;
const WAKING_FRAME: f64 = 0.05;

/// What all panes share.
#[derive(Resource)]
pub(crate) struct Stage {
    /// Whether one camera serves them all.
    pub(crate) linked: bool,
    /// Pixels per point.
    pub(crate) scale: f32,
    /// Whether collisions knock bodies aside.
    pub(crate) physics: bool,
}

impl Default for Stage {
    fn default() -> Self {
        Self { linked: false, scale: 1.0, physics: true }
    }
}

impl Stage {
    /// Lays the panes out in `area`, all of one size and on whole pixels.
    pub(crate) fn tile(&self, panes: &mut [&mut Pane], area: Rect) {
        let (corner, size) = ((area.min * self.scale).round(), (area.size() * self.scale).round());
        let cells = grid(panes.len(), [0.0, 0.0, size.x, size.y], (GAP * self.scale).round());
        // Shaders smooth edges within blocks of two by two pixels, so equal panes must lie alike on those.
        let block = if cells.len() > 1 { 2.0 } else { 1.0 };
        let snap = |pixels: Vec2| (pixels / block).floor().max(Vec2::ZERO) * block;
        for (pane, [left, top, width, height]) in panes.iter_mut().zip(cells) {
            let (min, size) = (corner + snap(Vec2::new(left, top)), snap(Vec2::new(width, height)));
            pane.rect = Rect { min: min / self.scale, max: (min + size) / self.scale };
        }
    }

    /// The most of `rect` that lies on whole blocks of two by two pixels.
    pub(crate) fn snap(&self, rect: Rect) -> Rect {
        let block = 2.0 / self.scale;
        let min = (rect.min / block).ceil() * block;
        Rect { min, max: ((rect.max / block).floor() * block).max(min + block) }
    }

    /// Lets `seconds` pass and composes a frame. Call it once for each, after seeking and tiling.
    pub(super) fn advance(&self, panes: &mut [(&mut Pane, &mut Playback)], seconds: f64) {
        let is_animating = panes.iter().any(|(pane, playback)| pane.is_animating(playback));
        let seconds = seconds.clamp(0.0, if is_animating { LONGEST_FRAME } else { WAKING_FRAME });
        let is_free = !self.linked || panes.len() == 1;
        for (pane, playback) in &mut *panes {
            pane.catch_up(playback);
            pane.make_way(playback, seconds, is_free);
        }
        let links = self.linked && panes.iter().all(|(pane, _)| pane.camera.following().is_none());
        let mut linked = Vec::new();
        for (pane, playback) in &mut *panes {
            if links && !pane.has_own_camera {
                linked.push((&mut **pane, &mut **playback));
            } else {
                pane.aim(playback, seconds, &pane.extent(playback));
            }
        }
        aim_together(&mut linked, seconds);
        panes.iter_mut().for_each(|(pane, playback)| pane.compose(playback, seconds, self.scale, self.physics));
    }

    /// What was last composed of `pane`, for a painter.
    pub(crate) fn image(&self, pane: &Pane) -> PaneImage {
        let pixels = |point: Vec2| (point * self.scale).round().as_uvec2();
        PaneImage { place: URect { min: pixels(pane.rect.min), max: pixels(pane.rect.max) }, quads: pane.quads.clone() }
    }
}

/// Frames all swarms in one view area. It is taken in the coarsest coordinates, in which the others cannot overflow.
fn aim_together(panes: &mut [(&mut Pane, &mut Playback)], seconds: f64) {
    let coordinates = |index: usize| panes[index].1.moment().coordinates;
    let Some(leader) = (0..panes.len()).rev().max_by_key(|&index| coordinates(index).exponent) else { return };
    let seen = |(index, (pane, playback)): (usize, &(&mut Pane, &mut Playback))| {
        let near = within(coordinates(index), coordinates(leader));
        pane.extent(playback).into_iter().map(move |point| near.to_scenario(point))
    };
    let mut points: Vec<Point> = panes.iter().enumerate().flat_map(seen).collect();
    // Runs that have all gathered on the same point differ by rounding, which is nothing to zoom in on.
    if panes.iter().all(|(_, playback)| playback.moment().points == 1) {
        let size = |[low, high]: [Point; 2]| low.distance(high);
        let start = size(bounds(panes[leader].1.setup().robots.iter().map(|robot| robot.at)));
        if coordinates(leader).scenario_length(size(bounds(points.iter().copied()))) < 1e-9 * start {
            points = panes[leader].0.extent(panes[leader].1);
        }
    }
    let (pane, playback) = &mut panes[leader];
    pane.aim(playback, seconds, &points);
    let camera = pane.camera.clone();
    panes.iter_mut().for_each(|(pane, _)| pane.camera = camera.clone());
}

/// A stage with its panes and their runs, for drawing outside any `App`.
#[derive(Default)]
pub(crate) struct Panes {
    pub(crate) stage: Stage,
    pub(crate) list: Vec<Pane>,
    /// One for each pane.
    pub(crate) playbacks: Vec<Playback>,
}

impl Panes {
    /// Adds a pane that shows `playback`, and returns it to be placed.
    pub(crate) fn add(&mut self, mut playback: Playback, presentation: Presentation) -> &mut Pane {
        let pane = Pane::new(&mut playback, presentation);
        self.playbacks.push(playback);
        self.list.push_mut(pane)
    }

    /// Lets `seconds` pass and composes a frame. Call it once for each, after seeking.
    pub(crate) fn advance(&mut self, seconds: f64) {
        let mut panes: Vec<_> = self.list.iter_mut().zip(&mut self.playbacks).collect();
        panes.iter_mut().for_each(|(pane, playback)| pane.poses = playback.poses());
        self.stage.advance(&mut panes, seconds);
    }

    pub(crate) fn pane_images(&self) -> Vec<PaneImage> {
        self.list.iter().map(|pane| self.stage.image(pane)).collect()
    }
}
