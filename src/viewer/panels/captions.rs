//! The words on each pane: what is being shown, how far it has come, and the stage's own labels.

use bevy_egui::egui::text::{LayoutJob, TextFormat};
use bevy_egui::egui::{Align, Align2, Color32, FontId, Painter, Pos2, Rect, Stroke, StrokeKind, Ui, vec2};

use super::totals::{pane_colour, verdict};
use crate::engine::Playback;
use crate::model::Colour;
use crate::stage::Pane;
use crate::viewer::input::from_stage;
use crate::viewer::kit::numbers::{counted, grouped};
use crate::viewer::kit::theme::{self, MUTED, TEXT, WARN};
use crate::viewer::{Mode, Viewer};

/// Writes lines downwards from a corner.
struct Column<'a> {
    painter: &'a Painter,
    at: Pos2,
    width: f32,
}

impl Column<'_> {
    fn line(&mut self, text: impl Into<String>, font: FontId, colour: Color32, most_rows: usize) {
        let mut job = LayoutJob::simple(text.into(), font, colour, self.width);
        job.wrap.max_rows = most_rows;
        let galley = self.painter.layout_job(job);
        self.painter.galley(self.at, galley.clone(), colour);
        self.at.y += galley.size().y + 1.0;
    }
}

pub(crate) fn show(ui: &Ui, viewer: &mut Viewer) {
    let count = viewer.clock.panes.list.len();
    let caption = |index: usize| {
        let rect = place(&viewer.clock.panes.list[index]);
        let painter = ui.painter_at(rect);
        let bottom = if count > 1 { compared(&painter, rect, viewer, index) } else { single(&painter, rect, viewer) };
        (bottom - rect.top()).min(rect.height() / 4.0)
    };
    // The same for all, so that equal runs look equal.
    let inset = (0..count).map(caption).fold(0.0, f32::max);
    viewer.clock.panes.list.iter_mut().for_each(|pane| pane.inset[0] = inset);
}

fn place(pane: &Pane) -> Rect {
    Rect::from_min_max(from_stage(pane.rect.min), from_stage(pane.rect.max))
}

/// Returns where the text ends.
fn single(painter: &Painter, rect: Rect, viewer: &Viewer) -> f32 {
    let (playback, scenario) = (viewer.clock.playback(), viewer.document.scenario());
    let about = playback.setup().about();
    let size = if viewer.layout.presenting { (rect.height() / 560.0).max(1.0) } else { 1.0 };
    let mut column = Column {
        painter,
        at: rect.min + vec2(14.0, 10.0) * size,
        width: (rect.width() - 200.0 * size).min(680.0 * size),
    };
    column.line(scenario.title.clone().unwrap_or_else(|| about.name.clone()), theme::bold(16.0 * size), TEXT, 1);
    column.line(
        scenario.description.clone().unwrap_or_else(|| about.summary.clone()),
        theme::regular(12.0 * size),
        MUTED,
        4,
    );
    if viewer.mode != Mode::Edit {
        status(painter, rect.right_top() + vec2(-14.0, 10.0) * size, playback, size);
    }
    column.at.y
}

/// The colour configuration, the counters and the legend, down from `corner`.
fn status(painter: &Painter, corner: Pos2, playback: &Playback, size: f32) {
    let (moment, about) = (playback.moment(), playback.setup().about());
    let line = |top: f32, text: String, font, colour| {
        painter.text(corner + vec2(0.0, top * size), Align2::RIGHT_TOP, text, font, colour)
    };
    let mut name = moment.configuration.name(&about.colours);
    if name.chars().count() > 16 {
        name = name.chars().take(15).chain(['…']).collect();
    }
    line(0.0, name, theme::bold(16.0 * size), TEXT);
    line(
        23.0,
        format!("round {} · epoch {}", grouped(moment.counters.rounds), grouped(moment.counters.epochs)),
        theme::regular(12.0 * size),
        MUTED,
    );
    let mut legend = LayoutJob { halign: Align::RIGHT, ..LayoutJob::default() };
    legend.wrap.max_width = 170.0 * size;
    for (index, name) in about.colours.iter().enumerate().take(if about.colours.len() > 1 { 12 } else { 0 }) {
        let format = |colour| TextFormat::simple(theme::regular(12.0 * size), colour);
        legend.append(if index == 0 { "●" } else { "   ●" }, 0.0, format(theme::light(Colour::new(index))));
        legend.append(&format!("\u{a0}{name}"), 0.0, format(MUTED));
    }
    painter.galley(corner + vec2(0.0, 41.0 * size), painter.layout_job(legend), MUTED);
}

fn compared(painter: &Painter, rect: Rect, viewer: &Viewer, index: usize) -> f32 {
    let (pane_info, playback) = (&viewer.pane_infos[index], &viewer.clock.panes.list[index].playback);
    let counters = playback.moment().counters;
    painter.rect_filled(rect.with_max_y(rect.top() + 2.0), 0, pane_colour(index));
    if viewer.clock.focus == index && viewer.layout.shows_side(viewer.mode) {
        painter.rect_stroke(rect, 0, Stroke::new(1.0, pane_colour(index)), StrokeKind::Inside);
    }
    let (word, colour) = verdict(playback.moment());
    let said = painter.text(rect.right_top() + vec2(-10.0, 9.0), Align2::RIGHT_TOP, word, theme::bold(12.0), colour);
    let mut column = Column { painter, at: rect.min + vec2(10.0, 7.0), width: said.left() - rect.left() - 16.0 };
    column.line(&pane_info.label, theme::bold(14.0), pane_colour(index), 1);
    column.width = rect.width() - 20.0;
    let totals = [
        counted(counters.epochs, "epoch"),
        counted(counters.rounds, "round"),
        counted(counters.activations, "activation"),
    ];
    column.line(totals.join(" · "), theme::regular(11.5), MUTED, 1);
    let broken: Vec<String> = pane_info.broken().collect();
    if !broken.is_empty() {
        column.line(broken.join(" "), theme::regular(11.5), WARN, 2);
    }
    column.at.y
}

/// Sets the text that the stage has placed in `pane`.
pub(crate) fn labels(ui: &Ui, pane: &Pane) {
    let painter = ui.painter_at(place(pane));
    for label in pane.labels() {
        let [r, g, b, a] = label.colour;
        let colour = Color32::from_rgba_unmultiplied(r, g, b, a);
        // Whole sizes, so that a zoom does not fill the font atlas.
        let size = label.size.round();
        let font = if label.bold { theme::bold(size) } else { theme::regular(size) };
        let galley = painter.layout_no_wrap(label.text.clone(), font, colour);
        painter.galley(from_stage(label.at) - galley.size() * vec2(label.align, 0.5), galley, colour);
    }
}
