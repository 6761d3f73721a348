//! The small picture of a scenario on its card in the gallery: where its robots go, and how that ends.

use bevy_egui::egui::{Color32, Painter, Rect, Stroke, Vec2, vec2};

use crate::engine::{Run, Verdict};
use crate::geometry::{Point, bounds};
use crate::scenario::GalleryEntry;
use crate::schedulers::scheduler_colour;
use crate::study::compare::panes;
use crate::verify::{Sliced, pause};
use crate::viewer::kit::theme::{self, WELL};
use crate::viewer::kit::{glossary, widgets};
use crate::{Catalogue, Result};

/// More legs would be a tangle, and a run that is longer gets no verdict on its card.
const MOST_LEGS: usize = 90;
const MOST_ROUNDS: u64 = 3000;

pub(super) struct Thumbnail {
    start: Vec<(Point, Color32)>,
    legs: Vec<([Point; 2], Color32)>,
    end: Vec<(Point, Color32)>,
    /// Of a comparison, the colour of each pane.
    panes: Vec<Color32>,
    pub(super) verdict: Option<Verdict>,
    /// Its robots and its scheduler, in a few words.
    pub(super) facts: String,
}

/// One for each of `entries`.
pub(super) fn thumbnails(entries: Vec<&'static GalleryEntry>, catalogue: Catalogue) -> Sliced<Vec<Thumbnail>> {
    Sliced::new(|_| async move {
        let mut all = Vec::new();
        for entry in entries {
            all.push(Thumbnail::of(entry, &catalogue).await?);
        }
        Ok(all)
    })
}

fn robots(run: &Run) -> Vec<(Point, Color32)> {
    let place = |at: Point| run.coordinates().to_scenario(at);
    run.moment().robots.iter().map(|robot| (place(robot.at), theme::lamp(&run.setup().model, robot.light))).collect()
}

impl Thumbnail {
    async fn of(entry: &GalleryEntry, catalogue: &Catalogue) -> Result<Self> {
        let setup = entry.scenario.resolve(catalogue)?;
        let mut run = Run::new(&setup);
        let count = format!("{} robots", setup.robots.len());
        let facts = format!("{count} · {}", glossary::title(setup.scheduler_name()));
        let mut thumbnail =
            Self { start: robots(&run), legs: Vec::new(), end: Vec::new(), panes: Vec::new(), verdict: None, facts };
        let compared = panes(&entry.scenario)?;
        if compared.len() > 1 {
            let colour = |name: &Option<String>| theme::from_rgb(scheduler_colour(name.as_deref().unwrap_or_default()));
            thumbnail.panes = compared.iter().map(|(_, pane)| colour(&pane.scheduler.kind)).collect();
            thumbnail.facts = format!("{count} · {} panes", compared.len());
            return Ok(thumbnail);
        }
        while !run.is_over() && run.rounds() < MOST_ROUNDS {
            run.step()?;
            let moves = run.acts().filter(|act| act.from != act.to).take(MOST_LEGS - thumbnail.legs.len());
            let place = |at: Point| run.coordinates().to_scenario(at);
            let legs = moves.map(|act| ([place(act.from), place(act.to)], theme::lamp(&setup.model, act.after)));
            thumbnail.legs.extend(legs);
            pause().await;
        }
        thumbnail.end = robots(&run);
        thumbnail.verdict = run.is_over().then(|| run.verdict());
        Ok(thumbnail)
    }

    /// Rings where the robots begin, and dots where they end.
    pub(super) fn paint(&self, painter: &Painter, rect: Rect) {
        if !self.panes.is_empty() {
            return self.paint_panes(painter, rect.shrink(7.0));
        }
        let painter = painter.with_clip_rect(rect);
        let place = widgets::fit(bounds(self.start.iter().map(|&(at, _)| at)), rect.shrink(11.0));
        for &(ends, colour) in &self.legs {
            painter.line_segment(ends.map(&place), Stroke::new(1.0, colour.gamma_multiply(0.55)));
        }
        let radius = (8.0 / (self.start.len() as f32).sqrt()).clamp(1.0, 3.0);
        for &(at, colour) in &self.start {
            painter.circle(place(at), radius, WELL, Stroke::new(1.0, colour));
        }
        for &(at, colour) in &self.end {
            painter.circle_filled(place(at), 4.0, colour);
        }
    }

    fn paint_panes(&self, painter: &Painter, rect: Rect) {
        let columns = if self.panes.len() == 4 { 2 } else { 3 };
        let size = rect.size() / vec2(columns as f32, self.panes.len().div_ceil(columns) as f32);
        for (place, &colour) in self.panes.iter().enumerate() {
            let corner = rect.min + size * vec2((place % columns) as f32, (place / columns) as f32);
            let cell = Rect::from_min_size(corner, size).shrink2(Vec2::splat(2.0));
            painter.rect_filled(cell, 2, colour.gamma_multiply(0.25));
            painter.rect_filled(cell.with_max_y(cell.top() + 3.0), 1, colour);
        }
    }
}
