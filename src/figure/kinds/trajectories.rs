//! The whole way of each robot, from a hollow mark at its start to the robot at the end.

use super::tracks::before;
use super::{FigurePage, MARGIN, PageBuilder, THEME};
use crate::Result;
use crate::engine::{Moment, Pose};
use crate::figure::{Area, Contour, Ink, Scene, Viewport, palette};
use crate::geometry::{Point, bounds};

const WIDTH: f64 = 260.0;
const PADDING: f64 = 16.0;

impl PageBuilder<'_> {
    pub(super) async fn trajectories(&self) -> Result<FigurePage> {
        let (tracks, run) = self.tracks().await?;
        let mut page = self.page(WIDTH);
        let [low, high] = bounds(tracks.samples().map(|sample| sample.at));
        let tallness = ((high.y - low.y) / (high.x - low.x)).min(1.0);
        let needed = (WIDTH - 2.0 * (MARGIN + PADDING)) * tallness + 2.0 * PADDING + 14.0;
        let area = page.extend(self.spare_over_caption(&page, &run).unwrap_or(needed));
        let room = Area::around(
            area.trimmed(0.0, 10.0).centre(),
            area.width - 2.0 * PADDING,
            area.height - 2.0 * PADDING - 10.0,
        );
        let view = Viewport::fitting([low, high], 1.0, room, area);
        let weight = if tracks.robots.len() > 40 { 0.45 } else { 0.8 };
        let drawing = &mut page.drawing;
        for (light, samples) in tracks.stretches() {
            let mut points: Vec<Point> = samples.iter().map(|sample| view.place(sample.at)).collect();
            points.dedup();
            let ink = Ink::from(palette::lamp(&self.setup.model, light));
            drawing.line_within(area, &points, ink.pen(weight));
            for &point in points[1..].iter().filter(|_| tracks.is_sparse()) {
                drawing.fill(Contour::Circle(point, 1.1), ink);
            }
        }
        for first in tracks.robots.iter().map(|track| track[0]) {
            let pen = Ink::from(palette::lamp(&self.setup.model, first.light)).pen(1.2 * weight);
            drawing.edged(Contour::Circle(view.place(first.at), 3.2 * weight), THEME.background, pen);
        }

        let moment = Moment { coordinates: tracks.start.coordinates, ..run.moment() };
        let caption = self.caption_of(&run);
        drop(run);
        let poses: Vec<Pose> = (moment.poses(1.0).into_iter())
            .map(|pose| Pose { at: before(tracks.rebase, pose.at), destination: None, ..pose })
            .collect();
        let poses = keep_apart(poses, &moment);
        let scene = Scene {
            setup: &self.setup,
            presentation: self.presentation,
            moment: &moment,
            poses: &poses,
            view,
            weight: 0.58,
        };
        scene.draw(drawing);
        scene.draw_ruler(drawing, Point::new(area.left + 5.0, area.bottom() - 5.0), area.width * 0.25);
        page.caption(caption);
        page.notices = tracks.notices();
        Ok(page)
    }
}

/// Points that have only come too close for the start's coordinates must not be counted as one stack.
fn keep_apart(mut poses: Vec<Pose>, moment: &Moment) -> Vec<Pose> {
    for (pose, robot) in poses.iter_mut().zip(&moment.robots) {
        pose.at.x += robot.point as f64 * 1e-14 * (1.0 + pose.at.x.abs());
    }
    poses
}
