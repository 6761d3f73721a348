//! The words on the stage: what a single pane shows and how far it has come, and the stage's own labels.

use bevy::prelude::*;
use bevy_egui::egui::text::{LayoutJob, TextFormat};
use bevy_egui::egui::{Align, Align2, Color32, Painter, Pos2, Rect, Ui, vec2};

use crate::engine::Playback;
use crate::model::{Colour, Configuration, LightModel};
use crate::plugin::HostedRun;
use crate::stage::Pane;
use crate::viewer::document::Document;
use crate::viewer::kit::column::Column;
use crate::viewer::kit::glossary;
use crate::viewer::kit::numbers::grouped;
use crate::viewer::kit::painted::hint;
use crate::viewer::kit::prose::quoted;
use crate::viewer::kit::theme::{self, MUTED, TEXT};
use crate::viewer::layout::WindowLayout;
use crate::viewer::panes::{from_stage, pane_rect};
use crate::viewer::shell::{Gui, Mode, ViewerSystems};

pub(super) fn plugin(app: &mut App) {
    app.add_systems(
        Update,
        (caption_single_pane, explain_scale.run_if(in_state(Mode::Watch))).in_set(ViewerSystems::Prepare),
    )
    .add_systems(Update, set_labels.after(ViewerSystems::Compose).before(ViewerSystems::Present));
}

fn caption_single_pane(
    gui: Res<Gui>,
    only: Single<(&mut Pane, &HostedRun)>,
    document: Res<Document>,
    layout: Res<WindowLayout>,
    mode: Res<State<Mode>>,
) {
    if *mode == Mode::Compare {
        return;
    }
    let (mut pane, HostedRun { playback, .. }) = only.into_inner();
    let rect = pane_rect(&pane);
    let painter = &gui.painter_at(rect);
    let about = playback.setup().about();
    let size = if layout.presenting { (rect.height() / 560.0).max(1.0) } else { 1.0 };
    let mut column = Column {
        painter,
        at: rect.min + vec2(14.0, 10.0) * size,
        width: (rect.width() - 200.0 * size).min(680.0 * size),
    };
    let [title, description] = document.caption().unwrap_or_default();
    let untitled = || document.file_name().unwrap_or_else(|| glossary::algorithm(&about.name).1.to_owned());
    column.line(if title.is_empty() { untitled() } else { title.to_owned() }, theme::bold(16.0 * size), TEXT, 1);
    let own = document.scenario().description.as_deref().filter(|_| document.scenario().title.is_none());
    let usual = || format!("The robots are to {}. {}", playback.setup().goal.aim(), about.summary);
    let description = Some(description).filter(|text| !text.is_empty()).or(own).map_or_else(usual, str::to_owned);
    column.line(description, theme::regular(12.0 * size), MUTED, 4);
    if *mode != Mode::Edit {
        status(&gui.ui_at("status", rect), rect.right_top() + vec2(-14.0, 10.0) * size, playback, size);
    }
    pane.inset[0] = column.covers(rect);
}

/// How the robots stand, the counters and the legend, down from `corner`.
fn status(ui: &Ui, corner: Pos2, playback: &Playback, size: f32) {
    let (moment, setup) = (playback.moment(), playback.setup());
    let about = setup.about();
    let painter = ui.painter();
    let line = |top: f32, text: String, font, colour| {
        painter.text(corner + vec2(0.0, top * size), Align2::RIGHT_TOP, text, font, colour)
    };
    let points = grouped(moment.points as u64);
    let shape = match moment.configuration {
        Configuration::Gathered => "On one point".to_owned(),
        Configuration::Line { .. } if moment.points > 2 => format!("{points} points in line"),
        _ => format!("On {points} points"),
    };
    let name = moment.configuration.name(&about.colours);
    let told = format!("This configuration is `{name}`. {}", glossary::CONFIGURATION);
    hint(ui, line(0.0, shape, theme::bold(16.0 * size), TEXT), told);
    let counters = format!("round {} · epoch {}", grouped(moment.counters.rounds), grouped(moment.counters.epochs));
    hint(ui, line(23.0, counters, theme::regular(12.0 * size), MUTED), [glossary::ROUND, glossary::EPOCH].join("\n\n"));
    if setup.model.light == LightModel::None {
        line(41.0, "no lights".to_owned(), theme::regular(12.0 * size), MUTED);
        return;
    }
    let mut legend = LayoutJob { halign: Align::RIGHT, ..LayoutJob::default() };
    legend.wrap.max_width = 170.0 * size;
    for (index, name) in about.colours.iter().enumerate().take(if about.colours.len() > 1 { 12 } else { 0 }) {
        let format = |colour| TextFormat::simple(theme::regular(12.0 * size), colour);
        legend.append(if index == 0 { "●" } else { "   ●" }, 0.0, format(theme::light(Colour::new(index))));
        legend.append(&format!("\u{a0}{name}"), 0.0, format(MUTED));
    }
    let (at, legend) = (corner + vec2(0.0, 41.0 * size), painter.layout_job(legend));
    let told = "The colours that a robot's light can show, with their names. The light is all that it remembers.";
    hint(ui, legend.rect.translate(at.to_vec2()), told);
    painter.galley(at, legend, MUTED);
}

/// Sets the text that the stage has placed.
fn set_labels(gui: Res<Gui>, panes: Query<&Pane>) {
    for pane in &panes {
        labels(&gui.painter_at(pane_rect(pane)), pane);
    }
}

/// Says what the stage's scale bar and its letters are.
fn explain_scale(gui: Res<Gui>, pane: Single<&Pane>) {
    let rect = pane_rect(&pane);
    let foot = Rect::from_min_size(rect.left_bottom() - vec2(0.0, pane.inset[1] + 46.0), vec2(170.0, 46.0));
    let told = "The scale, true at the middle of the stage. δ is how far a move goes at least before the adversary may \
        stop it. D is the least distance between robots at the start, and V is how far they see.";
    hint(&gui.ui_at("scale", rect), foot, told);
}

fn labels(painter: &Painter, pane: &Pane) {
    for label in pane.labels() {
        let [r, g, b, a] = label.colour;
        let colour = Color32::from_rgba_unmultiplied(r, g, b, a);
        // Whole sizes, so that a zoom does not fill the font atlas.
        let size = label.size.round();
        let font = if label.bold { theme::bold(size) } else { theme::regular(size) };
        let galley = painter.layout_no_wrap(quoted(&label.text), font, colour);
        painter.galley(from_stage(label.at) - galley.size() * vec2(label.align, 0.5), galley, colour);
    }
}
