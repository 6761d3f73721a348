//! The flat style: the figures' look in motion, drawn on the CPU.

mod framing;
mod trails;

use framing::Framing;
use trails::FlatTrails;

use super::layout::FrameLayout;
use super::measure::MeasuredRun;
use super::renderer::Renderer;
use crate::Result;
use crate::engine::{Moment, Playback, Verdict};
use crate::figure::{Area, Contour, Drawing, Ink, Raster, Scene, TextStyle, Theme, words};
use crate::geometry::Point;
use crate::scenario::presentation::{Camera, Presentation};

const THEME: Theme = Theme::PAPER;

pub(super) struct FlatStyle {
    panes: Vec<FlatPane>,
    shown: Presentation,
    covered: f64,
}

struct FlatPane {
    playback: Playback,
    area: Area,
    framing: Framing,
    trails: FlatTrails,
    /// The seconds since the run ended.
    since_end: f64,
}

impl FlatStyle {
    pub(super) fn new(measured: &[MeasuredRun], shown: &Presentation, layout: &FrameLayout) -> Self {
        let pane = |(run, &area): (&MeasuredRun, &Area)| {
            let playback = Playback::new(&run.setup);
            FlatPane {
                framing: Framing::new(&playback, shown),
                playback,
                area,
                trails: FlatTrails::default(),
                since_end: 0.0,
            }
        };
        Self {
            panes: measured.iter().zip(&layout.panes).map(pane).collect(),
            shown: shown.clone(),
            covered: layout.covered,
        }
    }
}

impl Renderer for FlatStyle {
    fn theme(&self) -> Theme {
        THEME
    }

    fn playback(&mut self, pane: usize) -> &mut Playback {
        &mut self.panes[pane].playback
    }

    fn draw(&mut self, seconds: f64, raster: &Raster, drawing: &mut Drawing) -> Result<Vec<u8>> {
        let several = self.panes.len() > 1;
        for pane in &mut self.panes {
            if several {
                drawing.stroke(Contour::Box(pane.area.inset(3.5), 8.0), THEME.faint.pen(1.0));
            }
            pane.draw(drawing, &self.shown, self.covered, seconds);
        }
        Ok(raster.blank(THEME.background))
    }
}

impl FlatPane {
    fn draw(&mut self, drawing: &mut Drawing, shown: &Presentation, covered: f64, seconds: f64) {
        let (rebase, poses) = (self.playback.take_rebase(), self.playback.poses());
        let (moment, area) =
            (self.playback.moment(), self.area.trimmed(covered.min(self.area.height / 2.0), 0.0).inset(6.0));
        let weight = (area.width.min(area.height) / 330.0).sqrt().clamp(0.7, 1.5);
        let ended = moment.over && self.playback.share() >= 1.0;
        self.since_end += if ended { seconds } else { 0.0 };
        let settled = 1.0 - (1.0 - self.since_end.min(1.0)).powi(3);
        // The swarm makes way for the verdict.
        let foot = if shown.camera == Camera::Fixed { 0.0 } else { settled * 0.2 * area.height };
        let room = area.trimmed(0.0, foot).inset((24.0 * weight).min(area.height / 5.0));
        let view = self.framing.advance(seconds, rebase, &self.playback, &poses, [room, area]);
        let scene = Scene { setup: self.playback.setup(), presentation: shown, moment, poses: &poses, view, weight };
        self.framing.draw_floor(drawing, view);
        if shown.trails {
            self.trails.advance(seconds, rebase, &poses);
            self.trails.draw(drawing, &scene);
        }
        if ended && moment.verdict == Verdict::Gathered {
            let correct = moment.robots.iter().find(|robot| robot.fault.is_none());
            correct.into_iter().for_each(|robot| draw_ripples(drawing, &scene, robot.at, settled));
        }
        scene.draw(drawing);
        scene.draw_ruler(drawing, Point::new(area.left + 12.0, area.bottom() - 10.0), (0.3 * area.width).min(200.0));
        if ended {
            draw_verdict(drawing, area, moment);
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

fn draw_verdict(drawing: &mut Drawing, area: Area, moment: &Moment) {
    let size = (area.width / 22.0).min(area.height / 14.0).clamp(11.0, 22.0);
    let (headline, reason) =
        (TextStyle::new(size, Ink::WHITE).bold().centred(), TextStyle::new(0.7 * size, THEME.text).centred());
    let lines = if area.height > 400.0 || (moment.verdict != Verdict::Gathered && size > 14.0) {
        reason.wrap(&moment.reason, area.width - 30.0)
    } else {
        Vec::new()
    };
    let text = words::verdict(moment.verdict, moment.marginal);
    let mut at = Point::new(area.centre().x, area.bottom() - 26.0 - size * (0.6 + lines.len().min(2) as f64));
    let plate = Area::around(at, (headline.width(&text) + 1.6 * size).min(area.width), 1.7 * size);
    drawing.fill(Contour::Box(plate, plate.height / 2.0), THEME.verdict(moment.verdict));
    drawing.text_within(&text, at, headline, area.width);
    at.y += 0.5 * size;
    for line in lines.iter().take(2) {
        at.y += size;
        drawing.fill(Contour::Box(Area::around(at, reason.width(line) + 8.0, size), 4.0), THEME.background.faded(0.85));
        drawing.text(line, at, reason);
    }
}
