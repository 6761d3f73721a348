//! A comparison's results over many seeds: how many runs reached the goal, and how long each took.

use crate::figure::{Area, Contour, Drawing, TextStyle, Theme, words};
use crate::geometry::Point;
use crate::model::Goal;
use crate::study::compare::USUAL_SCHEDULERS;
use crate::study::{ComparedRuns, Comparison, RunStatistics};
use crate::{Catalogue, Result, Scenario};

const USUAL_RUNS: u64 = 30;
/// More dots than this in a row could not be told apart.
const MOST_DOTS: usize = 300;

/// The runs of a [`Comparison`], played one seed at a time.
pub(in crate::record) struct ComparedSeeds {
    scenario: Scenario,
    catalogue: Catalogue,
    runs: u64,
    played: u64,
    panes: Vec<ComparedRuns>,
}

impl ComparedSeeds {
    /// Without lists it compares what `compare` does.
    pub(in crate::record) fn new(mut scenario: Scenario, catalogue: &Catalogue, runs: Option<u64>) -> Result<Self> {
        if !scenario.video.has_lists() {
            scenario.video.schedulers = USUAL_SCHEDULERS.map(str::to_owned).into();
        }
        Comparison::new(&scenario, catalogue).warnings()?;
        Ok(Self {
            scenario,
            catalogue: catalogue.clone(),
            runs: runs.unwrap_or(USUAL_RUNS),
            played: 0,
            panes: Vec::new(),
        })
    }

    /// Plays one seed in every pane. Returns false if none is left.
    pub(in crate::record) fn step(&mut self) -> Result<bool> {
        if self.played == self.runs {
            return Ok(false);
        }
        let scenario = self.scenario.clone().with_seed(self.scenario.seed.unwrap_or(0).wrapping_add(self.played));
        let panes = Comparison::new(&scenario, &self.catalogue).run_with(|summary| summary.robots = Vec::new())?;
        if self.panes.is_empty() {
            self.panes = panes;
        } else {
            self.panes.iter_mut().zip(panes).for_each(|(all, one)| all.runs.extend(one.runs));
        }
        self.played += 1;
        Ok(true)
    }

    /// Draws a `share` of the runs, and returns their heading.
    pub(super) fn draw(&self, drawing: &mut Drawing, theme: Theme, area: Area, share: f64) -> String {
        let shown = ((share * self.runs as f64).ceil() as usize).clamp(1, self.runs as usize);
        let (named, small) = (TextStyle::new(22.0, theme.text).bold(), TextStyle::new(18.0, theme.muted));
        let names = self.panes.iter().map(|pane| named.width(&pane.label)).fold(0.0, f64::max).min(0.28 * area.width);
        let pitch = ((area.height - 76.0) / self.panes.len() as f64).min(96.0);
        let rows = Area::around(area.centre() + Point::new(0.0, 2.0), area.width, pitch * self.panes.len() as f64);
        let rest = area.width - names - 24.0;
        let bars = Area::new(area.left + names + 24.0, rows.top, 0.25 * rest, rows.height);
        let dots = Area::new(bars.left + 0.42 * rest, rows.top, 0.57 * rest, rows.height);
        let epochs = |pane: &ComparedRuns, count: usize| {
            let successes = pane.runs[..count].iter().filter(|run| run.verdict.is_success());
            successes.map(|run| run.epochs as f64).collect::<Vec<_>>()
        };
        let most = self.panes.iter().flat_map(|pane| epochs(pane, pane.runs.len())).fold(1.0, f64::max);
        let x = |epochs: f64| dots.left + dots.width * epochs / most;
        let gathers = self.panes.iter().all(|pane| pane.runs[0].goal == Goal::Gather);
        let titles =
            [(bars, if gathers { "gathered" } else { "solved" }), (dots, "epochs that each took, and their median")];
        for (column, title) in titles {
            drawing.text_within(title, Point::new(column.left, rows.top - 18.0), small, column.width);
        }
        for mark in words::ticks(0.0, most, 8.0).filter(|mark| mark.fract() == 0.0) {
            drawing.line(Point::new(x(mark), rows.top), Point::new(x(mark), rows.bottom()), theme.faint.pen(1.0));
            drawing.text(&words::number(mark), Point::new(x(mark), rows.bottom() + 18.0), small.centred());
        }
        let schedulers: Vec<&str> = self.panes.iter().map(|pane| pane.scheduler.as_str()).collect();
        for (index, pane) in self.panes.iter().enumerate() {
            let (ink, y) = (super::series_ink(theme, &schedulers, index), rows.top + pitch * (index as f64 + 0.5));
            drawing.text_within(&pane.label, Point::new(area.left, y), TextStyle { ink, ..named }, names);
            let statistics = RunStatistics::of(&pane.runs[..shown]);
            let bar = Area::new(bars.left, y - 0.16 * pitch, bars.width, 0.32 * pitch);
            drawing.fill(Contour::Box(bar, 4.0), theme.faint);
            let width = bar.width * statistics.gathered as f64 / self.runs as f64;
            drawing.fill(Contour::Box(Area { width, ..bar }, 4.0), ink);
            let count = format!("{} of {shown}", statistics.gathered);
            drawing.text_within(
                &count,
                Point::new(bar.right() + 12.0, y),
                TextStyle::new(20.0, theme.text),
                0.15 * rest,
            );
            for (dot, epochs) in epochs(pane, shown).into_iter().take(MOST_DOTS).enumerate() {
                // Spread up and down, so that equal runs can be counted.
                let aside = ((dot as f64 * 0.618).fract() - 0.5) * 0.56 * pitch;
                drawing.fill(Contour::Circle(Point::new(x(epochs), y + aside), 4.5), ink.faded(0.7));
            }
            if let Some([_, median, _]) = statistics.epochs {
                let [top, bottom] = [-0.36, 0.36].map(|side| Point::new(x(median), y + side * pitch));
                drawing.line(top, bottom, theme.text.pen(2.5));
            }
        }
        format!("{} of each", words::counted(self.runs, "run"))
    }
}
