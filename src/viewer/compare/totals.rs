//! Under the side-by-side panes: their diameters in one plot, and their totals in one table.

use bevy::prelude::*;
use bevy_egui::egui::{Align, Color32, Grid, Label, Layout, RichText, ScrollArea, Ui, vec2};

use crate::engine::{Moment, Verdict};
use crate::figure::words;
use crate::plugin::HostedRun;
use crate::stage::PaneIndex;
use crate::viewer::clock::Clock;
use crate::viewer::kit::numbers::{brief, grouped};
use crate::viewer::kit::theme::{BAD, GOOD, MUTED, WARN};
use crate::viewer::kit::widgets::{muted, strong};
use crate::viewer::layout::WindowLayout;
use crate::viewer::lookahead::Lookahead;
use crate::viewer::panels::plots::{self, Curve};
use crate::viewer::panels::timeline::details_panel;
use crate::viewer::panes::PaneInfo;
use crate::viewer::shell::{AddUi, Mode, Slot};

pub(super) fn plugin(app: &mut App) {
    app.add_ui(Slot::Panels.at(40).during(&[Mode::Compare]), show_totals);
}

/// Paler than the lights, so that a pane's colour is not taken for one.
const PANE_COLOURS: [u32; 9] =
    [0xa5a8ff, 0x7fe0c8, 0xff9ec4, 0xf2e6a0, 0xffffff, 0xb6e08a, 0xd9a3f5, 0xd8b49a, 0x8fa3b8];

pub(super) fn pane_colour(pane: usize) -> Color32 {
    let [_, r, g, b] = PANE_COLOURS[pane % PANE_COLOURS.len()].to_be_bytes();
    Color32::from_rgb(r, g, b)
}

/// The verdict in a word or two, and its colour.
pub(super) fn verdict(moment: &Moment) -> (String, Color32) {
    let colour = match moment.verdict {
        Verdict::Unfinished if !moment.over && !moment.marginal => return ("running".to_owned(), MUTED),
        Verdict::Unfinished if !moment.over => return ("running (marginal)".to_owned(), WARN),
        verdict if moment.marginal || verdict == Verdict::Unfinished => WARN,
        verdict if verdict.is_success() => GOOD,
        _ => BAD,
    };
    (words::verdict(moment.verdict, moment.marginal), colour)
}

type Panes<'w, 's, 'a> = Query<'w, 's, (&'a HostedRun, &'a Lookahead, &'a PaneInfo, &'a PaneIndex)>;

fn show_totals(InMut(ui): InMut<Ui>, layout: Res<WindowLayout>, mut clock: ResMut<Clock>, panes: Panes) {
    if layout.details {
        details_panel(ui, "scoreboard", 124.0).show(ui, |ui| totals(ui, &mut clock, &panes));
    }
}

fn totals(ui: &mut Ui, clock: &mut Clock, panes: &Panes) {
    let room = ui.available_size();
    let table_width = 500f32.min(room.x * 0.68);
    ui.horizontal_top(|ui| {
        ui.allocate_ui_with_layout(vec2(room.x - table_width - 16.0, room.y), Layout::top_down(Align::Min), |ui| {
            let curve = |(_, lookahead, _, index): (_, &Lookahead, _, &PaneIndex)| {
                Curve::new(&lookahead.findings().history, clock.unit(), pane_colour(index.0), |sample| sample.diameter)
            };
            let curves = panes.iter().sort::<&PaneIndex>().map(curve).collect();
            ui.spacing_mut().item_spacing.y = 0.0;
            ui.label(muted(format!("Diameter against {}s", clock.unit())).small());
            if let Some(time) = plots::diameters(ui, "diameters", curves, clock.time(), room.y - 18.0) {
                clock.scrub(time);
            }
        });
        ui.add_space(10.0);
        ui.vertical(|ui| {
            ScrollArea::both()
                .id_salt("scoreboard")
                .auto_shrink(false)
                .min_scrolled_height(20.0)
                .show(ui, |ui| table(ui, panes))
        });
    });
}

fn table(ui: &mut Ui, panes: &Panes) {
    ui.spacing_mut().interact_size.y = 16.0;
    let number = |ui: &mut Ui, text: RichText| {
        ui.allocate_ui_with_layout(vec2(62.0, 16.0), Layout::right_to_left(Align::Center), |ui| {
            ui.add(Label::new(text.size(12.0)).extend())
        });
    };
    Grid::new("scores").spacing([8.0, 3.0]).min_col_width(62.0).show(ui, |ui| {
        ui.label("");
        ui.label(muted("verdict").size(12.0));
        ["epochs", "rounds", "activations", "distance"].into_iter().for_each(|title| number(ui, muted(title)));
        ui.end_row();
        for (run, _, info, &PaneIndex(index)) in panes.iter().sort::<&PaneIndex>() {
            let (counters, (word, colour)) = (run.playback.moment().counters, verdict(run.playback.moment()));
            ui.label(strong(&info.label, 12.0).color(pane_colour(index)));
            ui.label(RichText::new(word).size(12.0).color(colour));
            let totals = [
                grouped(counters.epochs),
                grouped(counters.rounds),
                grouped(counters.activations),
                brief(counters.distance),
            ];
            totals.into_iter().for_each(|total| number(ui, total.into()));
            ui.end_row();
        }
    });
}
