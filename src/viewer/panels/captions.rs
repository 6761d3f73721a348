//! The words on the stage: what a single pane shows and how far it has come, and the stage's own labels.

use bevy::prelude::*;
use bevy_egui::egui::text::{LayoutJob, TextFormat};
use bevy_egui::egui::{Align, Align2, Color32, Painter, Pos2, vec2};

use crate::engine::Playback;
use crate::model::Colour;
use crate::plugin::HostedRun;
use crate::stage::Pane;
use crate::viewer::document::Document;
use crate::viewer::kit::column::Column;
use crate::viewer::kit::numbers::grouped;
use crate::viewer::kit::theme::{self, MUTED, TEXT};
use crate::viewer::layout::WindowLayout;
use crate::viewer::panes::{from_stage, pane_rect};
use crate::viewer::shell::{Gui, Mode, ViewerSystems};

pub(super) fn plugin(app: &mut App) {
    app.add_systems(Update, caption_single_pane.in_set(ViewerSystems::Prepare))
        .add_systems(Update, set_labels.after(ViewerSystems::Compose).before(ViewerSystems::Present));
}

fn caption_single_pane(
    gui: Res<Gui>,
    only: Single<(&mut Pane, &HostedRun)>,
    document: Res<Document>,
    layout: Res<WindowLayout>,
    mode: Res<State<Mode>>,
) {
    let (mut pane, HostedRun { playback, .. }) = only.into_inner();
    let rect = pane_rect(&pane);
    let painter = &gui.painter_at(rect);
    let scenario = document.scenario();
    let about = playback.setup().about();
    let size = if layout.presenting { (rect.height() / 560.0).max(1.0) } else { 1.0 };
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
    if *mode != Mode::Edit {
        status(painter, rect.right_top() + vec2(-14.0, 10.0) * size, playback, size);
    }
    pane.inset[0] = column.covers(rect);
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

/// Sets the text that the stage has placed.
fn set_labels(gui: Res<Gui>, panes: Query<&Pane>) {
    panes.iter().for_each(|pane| labels(&gui.painter_at(pane_rect(pane)), pane));
}

fn labels(painter: &Painter, pane: &Pane) {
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
