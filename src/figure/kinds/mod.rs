//! The kinds of figure, each sized for the text of a paper.

mod panels;
mod results;
mod spacetime;
mod tiles;
mod tracks;
mod trajectories;
mod transitions;

use std::sync::Arc;

use bevy::tasks::futures_lite::future::yield_now;

pub(crate) use results::results_chart;

use super::{Area, Drawing, Ink, Legend, TextStyle, Theme, words};
use crate::Result;
use crate::engine::{Run, Setup, Verdict};
use crate::geometry::Point;
use crate::model::named;
use crate::scenario::When;
use crate::scenario::presentation::Presentation;

/// In points: 121 mm, which fits the text of LaTeX's article and of Springer's lecture notes.
const TEXT_WIDTH: f64 = 343.0;
const MARGIN: f64 = 4.0;
const THEME: Theme = Theme::PAPER;

/// What a [`Figure`](crate::Figure) shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FigureKind {
    /// The robots at one point of the run.
    Configuration,
    /// The same at several, side by side.
    Strip,
    /// The path of each robot.
    Trajectories,
    /// Each robot's position against the rounds.
    SpaceTime,
    /// The colour configurations, and the changes between them.
    Transitions,
}
named!(FigureKind, "kind of figure", {
    Configuration => "configuration",
    Strip => "strip",
    Trajectories => "trajectories",
    SpaceTime => "space-time",
    Transitions => "transitions",
});

/// Lays out a figure. Each kind adds its method in a file of its own.
///
/// The methods that play the run are `async` only so that they can pause between rounds.
pub(crate) struct PageBuilder<'a> {
    pub(crate) setup: Arc<Setup>,
    pub(crate) presentation: &'a Presentation,
    pub(crate) kind: FigureKind,
    /// The panels of a configuration or a strip. For the other kinds, the latest is where the run is cut off.
    pub(crate) at: &'a [When],
    /// For a transition diagram: whether to draw every known edge however many there are, and to mark the run's.
    pub(crate) all_edges: bool,
    pub(crate) mark_run: bool,
    /// The width and the height to fill. Without them the figure is as high as it needs.
    pub(crate) shape: Option<[f64; 2]>,
    /// If it is one of several on a page, the ink of its title.
    pub(crate) tile: Option<Ink>,
}

/// A drawing that grows downwards, with what its reader should be told.
pub(crate) struct FigurePage {
    pub(crate) drawing: Drawing,
    pub(crate) notices: Vec<String>,
}

impl FigurePage {
    /// Makes the page this much longer, and returns the new part.
    fn extend(&mut self, height: f64) -> Area {
        self.drawing.height += height;
        Area::new(MARGIN, self.drawing.height - height, self.drawing.width - 2.0 * MARGIN, height)
    }

    fn caption(&mut self, text: Option<String>) {
        if let Some(text) = text {
            self.paragraph(&text, TextStyle::new(8.0, THEME.text));
        }
    }

    fn paragraph(&mut self, text: &str, style: TextStyle) {
        for line in style.wrap(text, self.drawing.width - 2.0 * MARGIN).iter().take(12) {
            let row = self.extend(1.4 * style.size);
            self.drawing.text_within(line, row.centre(), style.centred(), row.width);
        }
    }
}

impl PageBuilder<'_> {
    pub(crate) async fn draw(&self) -> Result<FigurePage> {
        let mut page = match self.kind {
            FigureKind::Configuration | FigureKind::Strip => self.panels().await?,
            FigureKind::Trajectories => self.trajectories().await?,
            FigureKind::SpaceTime => self.space_time().await?,
            FigureKind::Transitions => self.transitions().await?,
        };
        self.own_footer(&mut page);
        Ok(page)
    }

    fn own_footer(&self, page: &mut FigurePage) {
        self.footer(page, std::slice::from_ref(&self.setup));
    }

    /// The legend and the bottom margin.
    fn footer(&self, page: &mut FigurePage, setups: &[Arc<Setup>]) {
        if self.presentation.legend && self.kind != FigureKind::Transitions {
            let legend = Legend::of(setups, 7.0, THEME);
            let room = page.extend(0.0);
            let area = Area::around(room.centre() + Point::new(0.0, 51.0), legend.width().min(room.width), 100.0);
            page.drawing.height += legend.draw(&mut page.drawing, area) + 1.0;
            page.paragraph(&words::sensing_limits(&self.setup).join(" · "), TextStyle::new(7.0, THEME.muted));
        }
        page.extend(MARGIN);
    }

    /// If the figure has a shape to fill: the height that is left on `page`, once all that goes `below` is added.
    fn spare(&self, page: &FigurePage, below: impl FnOnce(&mut FigurePage)) -> Option<f64> {
        let [width, height] = self.shape?;
        let mut rest = FigurePage { drawing: Drawing::new(width, 0.0), notices: Vec::new() };
        below(&mut rest);
        Some((height - page.drawing.height - rest.drawing.height).max(0.4 * height))
    }

    /// The same, for a figure of a whole run.
    fn spare_over_caption(&self, page: &FigurePage, run: &Run) -> Option<f64> {
        self.spare(page, |below| {
            below.caption(self.caption_of(run));
            self.own_footer(below);
        })
    }

    /// Of this width, unless the figure has a shape.
    fn page(&self, width: f64) -> FigurePage {
        let width = self.shape.map_or(width, |[width, _]| width);
        let mut page = FigurePage { drawing: Drawing::new(width, MARGIN), notices: Vec::new() };
        if let Some(title) = self.presentation.title.as_deref().filter(|title| !title.is_empty()) {
            page.paragraph(title, TextStyle::new(9.0, self.tile.unwrap_or(THEME.text)).bold());
            page.extend(3.0);
        }
        page
    }

    /// Plays the run up to the latest instant asked for, showing `watch` the start and every round.
    async fn play(&self, mut watch: impl FnMut(&Run)) -> Result<Run> {
        let last = self.at.iter().map(|instant| instant.playhead()).reduce(f64::max).unwrap_or(f64::MAX);
        let mut run = Run::new(&self.setup);
        watch(&run);
        // A livelock has rounds past the one in which it was found.
        let loops = |run: &Run| {
            last < f64::MAX
                && run.verdict() == Verdict::Livelock
                && run.can_step()
                && run.rounds() < self.setup.max_rounds
        };
        while (!run.is_over() || loops(&run)) && (run.rounds() as f64) < last {
            run.step()?;
            watch(&run);
            yield_now().await;
        }
        Ok(run)
    }

    /// Says under a figure of a whole run how it ended.
    fn caption_of(&self, run: &Run) -> Option<String> {
        self.presentation.captions.then(|| {
            let (verdict, rounds) =
                (words::verdict(run.verdict(), run.is_marginal()), words::counted(run.rounds(), "round"));
            let named = format!("{} under {}: ", self.setup.about().name, self.setup.scheduler_name());
            format!("{}{verdict} after {rounds}", if self.tile.is_some() { "" } else { &named })
        })
    }
}
