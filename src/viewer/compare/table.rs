//! The table of a side-by-side: a row for each pane, with its run, its seeds and its worst case.

use bevy_egui::egui::{Align2, Color32, Rect, Sense, Shape, Stroke, Ui, pos2, vec2};

use super::outcomes;
use super::trials::Trials;
use crate::engine::Playback;
use crate::figure::words;
use crate::study::PaneResults;
use crate::viewer::kit::glossary;
use crate::viewer::kit::numbers::{brief, grouped};
use crate::viewer::kit::painted::{hint, line, take_top};
use crate::viewer::kit::theme::{self, HOVER, LINE, MUTED, TEXT};

const ROW: f32 = 21.0;

/// Each column's title, its share of the width, whether it is set to the right, and what it means.
const COLUMNS: [(&str, f32, bool, &str); 10] = [
    ("", 0.205, false, ""),
    ("verdict", 0.08, false, "How the run stands at the playhead."),
    ("epochs", 0.055, true, glossary::EPOCH),
    ("rounds", 0.055, true, glossary::ROUND),
    ("activations", 0.075, true, glossary::ACTIVATION),
    ("distance", 0.07, true, "How far all robots have moved together."),
    ("", 0.06, false, ""),
    ("share (95%)", 0.125, false, "The share of the seeds that reached the goal, with Wilson's 95% interval."),
    ("epochs", 0.095, false, "The median and the quartiles, of the seeds that reached the goal."),
    ("", 0.18, false, ""),
];

pub(super) struct Row<'a> {
    pub(super) results: &'a PaneResults,
    pub(super) playback: &'a Playback,
    pub(super) trials: &'a Trials,
}

pub(super) fn height(panes: usize) -> f32 {
    ROW * (panes + 2) as f32
}

fn cell(row: Rect, column: usize) -> Rect {
    let left = row.left() + row.width() * COLUMNS[..column].iter().map(|column| column.1).sum::<f32>();
    Rect::from_x_y_ranges(
        left..=left + row.width() * COLUMNS[column].1 - if column == 5 { 14.0 } else { 4.0 },
        row.y_range(),
    )
}

fn write(ui: &Ui, row: Rect, column: usize, text: impl Into<String>, colour: Color32) {
    let align = if COLUMNS[column].2 { Align2::RIGHT_CENTER } else { Align2::LEFT_CENTER };
    line(ui, cell(row, column), align, text, theme::regular(12.0), colour);
}

pub(super) fn show(ui: &mut Ui, rows: &[Row]) {
    let (mut room, _) = ui.allocate_exact_size(vec2(ui.available_width(), height(rows.len())), Sense::hover());
    let [groups, titles] = [(); 2].map(|()| take_top(&mut room, ROW));
    let success = rows.first().map(|row| row.results.success.to_string()).unwrap_or_default();
    for (column, title) in [(1, "this run".to_owned()), (6, format!("seeds that {success}")), (9, "worst case".into())]
    {
        let place = groups.with_min_x(cell(groups, column).left());
        line(ui, place, Align2::LEFT_CENTER, title.to_uppercase(), theme::bold(10.0), MUTED);
    }
    for (column, &(title, .., meaning)) in COLUMNS.iter().enumerate().filter(|(_, column)| !column.0.is_empty()) {
        write(ui, titles, column, title, MUTED);
        hint(ui, cell(titles, column), meaning);
    }
    for row in rows {
        let place = take_top(&mut room, ROW);
        ui.painter().hline(place.x_range(), place.top(), Stroke::new(1.0, LINE));
        row.show(ui, place);
    }
}

impl Row<'_> {
    fn show(&self, ui: &Ui, row: Rect) {
        let PaneResults { label, colour, repeat, seeds, .. } = self.results;
        let colour = theme::from_rgb(*colour);
        let name = cell(row, 0);
        let sample = [name.left_center(), name.left_center() + vec2(18.0, 0.0)];
        let dash = [18.0, 7.0, 2.0][repeat % 3];
        ui.painter().extend(Shape::dashed_line(&sample, Stroke::new(2.0, colour), dash, 3.0));
        line(
            ui,
            name.with_min_x(name.left() + 25.0),
            Align2::LEFT_CENTER,
            self.results.title(),
            theme::bold(12.0),
            colour,
        );
        hint(ui, name, label.split(" · ").map(glossary::title).collect::<Vec<_>>().join(" · "));

        let (verdict, verdict_colour) = outcomes::verdict(self.playback);
        write(ui, row, 1, verdict, verdict_colour);
        let counters = self.playback.moment().counters;
        let totals = [counters.epochs, counters.rounds, counters.activations].map(grouped);
        for (place, total) in totals.into_iter().chain([brief(counters.distance)]).enumerate() {
            write(ui, row, 2 + place, total, TEXT);
        }
        if let Some(seeds) = seeds {
            let [share, low, high] = seeds.statistics.percents();
            let track = cell(row, 6).shrink2(vec2(0.0, 7.0)).with_max_x(cell(row, 6).right() - 4.0);
            ui.painter().rect_filled(track, 2, HOVER);
            let end = pos2(track.left() + track.width() * share as f32 / 100.0, track.bottom());
            ui.painter().rect_filled(Rect { max: end, ..track }, 2, colour);
            write(ui, row, 7, format!("{share}% ({low}–{high})"), outcomes::share_colour(seeds));
            write(ui, row, 8, words::quartiles(seeds.statistics.epochs), TEXT);
        }
        let (worst, worst_colour, told) = outcomes::worst(self.trials);
        write(ui, row, 9, worst, worst_colour);
        hint(ui, cell(row, 9), told);
    }
}
