//! A tail behind each robot, which tapers to where it was a moment ago.

use std::collections::VecDeque;

use crate::engine::{Pose, Rebase};
use crate::figure::{Contour, Drawing, Ink, Scene, palette};
use crate::geometry::Point;

/// In seconds.
const LIFE: f64 = 0.9;
const MOST_ROBOTS: usize = 500;

/// The robots' points in the latest frames, newest first, each with its age.
#[derive(Default)]
pub(super) struct FlatTrails(VecDeque<(f64, Vec<Point>)>);

impl FlatTrails {
    pub(super) fn advance(&mut self, seconds: f64, rebase: Rebase, poses: &[Pose]) {
        for (age, points) in &mut self.0 {
            *age += seconds;
            points.iter_mut().for_each(|point| *point = rebase.point(*point));
        }
        self.0.retain(|&(age, _)| age < LIFE);
        if poses.len() <= MOST_ROBOTS {
            self.0.push_front((0.0, poses.iter().map(|pose| pose.at).collect()));
        }
    }

    pub(super) fn draw(&self, drawing: &mut Drawing, scene: &Scene) {
        for (robot, pose) in scene.poses.iter().enumerate().filter(|_| self.0.len() > 1) {
            let widths = self
                .0
                .iter()
                .map(|(age, points)| (scene.view.place(points[robot]), 0.45 * scene.radius() * (1.0 - age / LIFE)));
            let mut spine: Vec<(Point, f64)> = widths.take_while(|&(at, _)| scene.view.area.contains(at)).collect();
            spine.dedup_by(|older, newer| older.0.distance(newer.0) < 1.0);
            let side = |index: usize, sign: f64| {
                let along = spine[(index + 1).min(spine.len() - 1)].0 - spine[index.saturating_sub(1)].0;
                spine[index].0 + Point::new(-along.y, along.x).with_length(sign * spine[index].1)
            };
            if spine.len() > 1 {
                let outline = (0..spine.len())
                    .map(|index| side(index, 1.0))
                    .chain((0..spine.len()).rev().map(|index| side(index, -1.0)));
                drawing.fill(Contour::Polygon(outline.collect()), Ink::from(palette::light(pose.light)).faded(0.32));
            }
        }
    }
}
