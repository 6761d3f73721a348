//! The flat style: the figures' look in motion, drawn on the CPU.

mod floor;

use super::camera::Field;
use super::renderer::{PaneView, Renderer};
use crate::Result;
use crate::engine::{Playback, Verdict};
use crate::figure::trails::{self, Trails};
use crate::figure::{Area, Contour, Drawing, Ink, Raster, Scene, Theme, Viewport, palette};
use crate::geometry::Point;
use crate::scenario::presentation::Presentation;

const THEME: Theme = Theme::PAPER;

#[derive(Default)]
pub(super) struct FlatStyle {
    panes: Vec<FlatPane>,
}

struct FlatPane {
    playback: Playback,
    trails: Trails,
    /// One of the floor's dots, in near coordinates.
    anchor: Point,
    /// The seconds since the run ended.
    since_end: f64,
    /// The view and the robots' radius in the last frame, if there was one.
    drawn: Option<(Viewport, f64)>,
}

impl Renderer for FlatStyle {
    fn begin(&mut self, playbacks: Vec<Playback>) {
        let pane = |playback| FlatPane {
            playback,
            trails: Trails::default(),
            anchor: Point::ORIGIN,
            since_end: 0.0,
            drawn: None,
        };
        self.panes = playbacks.into_iter().map(pane).collect();
    }

    fn playback(&mut self, pane: usize) -> &mut Playback {
        &mut self.panes[pane].playback
    }

    fn field(&self, room: Area) -> Field {
        let room = without_margin(room);
        Field::Box(room.width.max(1.0) / room.height.max(1.0))
    }

    fn draw(&mut self, seconds: f64, shown: &Presentation, views: &[PaneView], drawing: &mut Drawing) {
        for (pane, view) in self.panes.iter_mut().zip(views) {
            if views.len() > 1 {
                drawing.stroke(Contour::Box(view.area.inset(3.5), 8.0), THEME.faint.pen(1.0));
            }
            pane.advance(seconds);
            pane.draw(drawing, shown, view);
        }
    }

    fn picture(&self, raster: &Raster) -> Result<Vec<u8>> {
        Ok(raster.blank(THEME.background))
    }

    fn robot(&self, pane: usize, robot: usize) -> Option<(Point, f64)> {
        let pane = &self.panes[pane];
        pane.drawn.map(|(view, radius)| (view.place(pane.playback.poses()[robot].at), radius))
    }
}

/// The width of a plain line in a pane of this size.
fn weight(room: Area) -> f64 {
    (room.width.min(room.height) / 240.0).sqrt().clamp(0.7, 1.7)
}

fn without_margin(room: Area) -> Area {
    room.inset((6.0 + 28.0 * weight(room)).min(room.width.min(room.height) / 4.0))
}

impl FlatPane {
    fn advance(&mut self, seconds: f64) {
        let mut note = |playback: &mut Playback| {
            let rebase = playback.take_rebase();
            self.anchor = rebase.point(self.anchor);
            self.trails.rebase(rebase);
            self.trails.note(playback.moment());
        };
        if self.drawn.is_none() {
            trails::replay(&mut self.playback, &mut note);
        }
        note(&mut self.playback);
        let passed = if self.drawn.is_some() { seconds } else { 1.0 };
        self.since_end = if self.playback.has_ended() { self.since_end + passed } else { 0.0 };
    }

    fn draw(
        &mut self,
        drawing: &mut Drawing,
        shown: &Presentation,
        &PaneView { area, covered, aim, marked }: &PaneView,
    ) {
        let (moment, poses, room) =
            (self.playback.moment(), self.playback.poses(), area.trimmed(covered[0], covered[1]));
        let scale = without_margin(room).height.max(1.0) / 2.0 / aim.reach;
        let view = Viewport { area: room.inset(6.0), centre: aim.centre, middle: room.centre(), scale };
        let (setup, weight) = (self.playback.setup(), weight(room));
        let scene = Scene { setup, presentation: shown, moment, poses: &poses, view, weight };
        floor::draw(drawing, view, moment.coordinates, &mut self.anchor);
        if shown.trails {
            self.draw_trails(drawing, &scene);
        }
        if self.since_end > 0.0 && moment.verdict == Verdict::Gathered {
            let spread = 1.0 - (1.0 - self.since_end.min(1.0)).powi(3);
            let correct = moment.robots.iter().find(|robot| robot.fault.is_none());
            correct.into_iter().for_each(|robot| draw_ripples(drawing, &scene, robot.at, spread));
        }
        if let Some(robot) = marked {
            view.ring(drawing, view.place(poses[robot].at), 1.7 * scene.radius(), THEME.text.pen(1.5 * weight));
        }
        scene.draw(drawing);
        scene.draw_ruler(drawing, Point::new(area.left + 18.0, area.bottom() - 16.0), (0.3 * area.width).min(200.0));
        self.drawn = Some((view, scene.radius()));
    }

    /// Each recent move, fainter as it gets older.
    fn draw_trails(&self, drawing: &mut Drawing, scene: &Scene) {
        let life = trails::life(scene.moment);
        let strength = (20.0 / self.trails.legs.len() as f64).sqrt().clamp(0.3, 1.0);
        for leg in self.trails.legs.iter().rev().take(600) {
            let age = self.playback.playhead() - leg.round as f64;
            let end = if age < 0.0 { scene.poses[leg.robot].at } else { leg.to };
            let left = (1.0 - age.max(0.0) / life).max(0.0);
            let ink = Ink::from(palette::lamp(&scene.setup.model, leg.light)).faded(0.32 * strength * left * left);
            if end != leg.from {
                scene.view.line(drawing, &[leg.from, end], ink.pen(0.45 * scene.radius()));
            }
        }
    }
}

/// Rings that spread from the meeting point, and come to rest around it.
fn draw_ripples(drawing: &mut Drawing, scene: &Scene, at: Point, spread: f64) {
    for (reach, opacity) in [(30.0, 0.5), (42.0, 0.22)] {
        let pen = THEME.good.faded(opacity).pen(1.5 * scene.weight);
        scene.view.ring(drawing, scene.view.place(at), reach * scene.weight * spread, pen);
    }
}
