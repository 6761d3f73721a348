//! The chart and the table of a side-by-side. A large window has them under the panes, and a small one in a dialog.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_egui::egui::{Align, Layout, Panel, Popup, Ui, vec2};

use super::replay::Replay;
use super::trials::{SeedCount, Trials};
use super::{outcomes, table};
use crate::engine::Verdict;
use crate::figure::{FigureFormat, results_chart};
use crate::plugin::HostedRun;
use crate::stage::PaneIndex;
use crate::study::{PaneResults, results_csv};
use crate::viewer::clock::Clock;
use crate::viewer::document::Document;
use crate::viewer::files::OfferFile;
use crate::viewer::kit::names::Nameable;
use crate::viewer::kit::theme;
use crate::viewer::kit::widgets::{self, muted, strong};
use crate::viewer::layout::WindowLayout;
use crate::viewer::lookahead::Lookahead;
use crate::viewer::notices::Notice;
use crate::viewer::panels::plots::{self, Curve};
use crate::viewer::panes::PaneInfo;
use crate::viewer::shell::{AddDialog, AddUi, Mode, Slot, open_dialog};

const SEED_COUNTS: [(usize, &str); 3] = [(20, "20 seeds"), (200, "200 seeds"), (2000, "2,000 seeds")];
const FORMATS: [(FigureFormat, &str, &str); 4] = [
    (FigureFormat::Pdf, "pdf", "PDF"),
    (FigureFormat::Svg, "svg", "SVG"),
    (FigureFormat::Png, "png", "PNG"),
    (FigureFormat::Tikz, "tex", "TikZ"),
];

pub(super) fn plugin(app: &mut App) {
    app.add_ui(Slot::Actions.at(50).during(&[Mode::Compare]), offer_results)
        .add_ui(Slot::Panels.at(40).during(&[Mode::Compare]), show_panel)
        .add_dialog(show_dialog);
}

#[derive(Component)]
struct ResultsDialog;

type ComparedPane<'a> = (&'a HostedRun, &'a Lookahead, &'a PaneInfo, &'a Trials, &'a PaneIndex, Option<&'a Replay>);

#[derive(SystemParam)]
struct Results<'w, 's> {
    commands: Commands<'w, 's>,
    panes: Query<'w, 's, ComparedPane<'static>>,
    clock: ResMut<'w, Clock>,
    seed_count: ResMut<'w, SeedCount>,
    document: Res<'w, Document>,
}

fn has_room_for_panel(ui: &Ui) -> bool {
    let size = ui.ctx().content_rect().size();
    size.x >= 1500.0 && size.y >= 900.0
}

fn offer_results(InMut(ui): InMut<Ui>, mut commands: Commands, mut layout: ResMut<WindowLayout>) {
    let hint = "The panes' diameters in one chart, and their numbers in one table";
    if widgets::button(ui, "Chart and table").on_hover_text(hint).clicked() {
        if has_room_for_panel(ui) {
            layout.details ^= true;
        } else {
            commands.queue(open_dialog(ResultsDialog));
        }
    }
}

fn show_panel(InMut(ui): InMut<Ui>, layout: Res<WindowLayout>, mut results: Results) {
    if !layout.details || !has_room_for_panel(ui) {
        return;
    }
    let height = (table::height(results.panes.count()) + 46.0).max(230.0);
    Panel::bottom("results").resizable(false).exact_size(height).frame(theme::bar(12, 6)).show(ui, |ui| {
        let rows = results.gather();
        let chart = vec2((ui.available_width() - 1000.0).clamp(300.0, 760.0), ui.available_height());
        ui.horizontal_top(|ui| {
            ui.allocate_ui_with_layout(chart, Layout::top_down(Align::Min), |ui| results.chart(ui, &rows, chart.y));
            ui.add_space(14.0);
            ui.vertical(|ui| {
                results.table(ui, &rows);
                results.buttons(ui, &rows);
            });
        });
    });
}

fn show_dialog(InMut(ui): InMut<Ui>, _: Single<&ResultsDialog>, mut results: Results) -> bool {
    let rows = results.gather();
    let chart = (ui.ctx().content_rect().height() - table::height(rows.len()) - 170.0).clamp(90.0, 340.0);
    widgets::dialog(ui, "Chart and table", 1060.0, |ui| {
        results.chart(ui, &rows, chart);
        results.table(ui, &rows);
        results.buttons(ui, &rows);
    })
}

impl Results<'_, '_> {
    fn gather(&self) -> Vec<PaneResults> {
        let mut rows: Vec<PaneResults> = Vec::new();
        // A livelock that is known far past its verdict would press the other curves into a corner.
        let last = self.clock.end().map_or(f64::MAX, |end| end.max(self.clock.time().ceil()));
        for (_, lookahead, info, trials, _, replay) in self.panes.iter().sort::<&PaneIndex>() {
            let colour = theme::rgb(info.colour);
            let curve = Curve::new(&lookahead.findings().history, self.clock.unit(), info.colour, |it| it.diameter);
            rows.push(PaneResults {
                label: info.label.clone(),
                replay: replay.map(|replay| replay.title.to_lowercase()),
                colour,
                repeat: rows.iter().filter(|row| row.colour == colour).count(),
                success: Verdict::success(info.setup.goal),
                diameters: curve.points.into_iter().take_while(|&[time, _]| time <= last + 1e-9).collect(),
                seeds: trials.seeds.clone().filter(|_| trials.seed_error.is_none()),
                worst: outcomes::worst(trials).0,
            });
        }
        rows
    }

    fn chart(&mut self, ui: &mut Ui, rows: &[PaneResults], height: f32) {
        let title = format!("The swarm's diameter against {}s", self.clock.unit());
        ui.label(strong(title, 12.0))
            .on_hover_text("The largest distance between two robots. Click to go to that time.");
        let curve = |row: &PaneResults| Curve {
            colour: theme::from_rgb(row.colour),
            repeat: row.repeat,
            points: row.diameters.clone(),
        };
        let curves = rows.iter().map(curve).collect();
        if let Some(time) = plots::diameters(ui, "diameters", curves, self.clock.time(), height - 26.0) {
            self.clock.scrub(time);
        }
    }

    fn table(&self, ui: &mut Ui, rows: &[PaneResults]) {
        let panes = self.panes.iter().sort::<&PaneIndex>().zip(rows);
        let rows =
            panes.map(|((run, _, _, trials, ..), results)| table::Row { results, playback: &run.playback, trials });
        table::show(ui, &rows.collect::<Vec<_>>());
    }

    fn buttons(&mut self, ui: &mut Ui, rows: &[PaneResults]) {
        let is_whole = self.panes.iter().all(|(_, _, _, trials, ..)| !trials.is_running());
        ui.horizontal(|ui| {
            let current = SEED_COUNTS.iter().find(|count| count.0 == self.seed_count.0).map_or("", |count| count.1);
            let options = SEED_COUNTS.map(|(_, name)| (name, "Each pane runs the scenario's seed and those after it."));
            if let Some(place) = widgets::choose(ui, "seeds", 110.0, current, options) {
                self.seed_count.set_if_neq(SeedCount(SEED_COUNTS[place].0));
            }
            if !is_whole {
                ui.label(muted("Still counting…"));
            }
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                if widgets::button_if(ui, is_whole, "Save as CSV…").clicked() {
                    self.offer("Save the table", "csv", results_csv(rows));
                }
                Popup::menu(&widgets::button_if(ui, is_whole, "Save as a figure…")).show(|ui| {
                    for (format, extension, name) in FORMATS {
                        if ui.button(name).named(format_args!("figure: {extension}")).clicked() {
                            self.offer_figure(rows, format, extension);
                        }
                    }
                });
            });
        });
    }

    fn offer_figure(&mut self, rows: &[PaneResults], format: FigureFormat, extension: &str) {
        let title = self.document.caption().map_or("", |[title, _]| title);
        match format.write(&results_chart(title, self.clock.unit(), rows)) {
            Ok(bytes) => self.offer("Save the figure", extension, bytes),
            Err(error) => _ = self.commands.write_message(Notice::Problem(error)),
        }
    }

    fn offer(&mut self, title: &'static str, extension: &str, bytes: Vec<u8>) {
        let suggestion = self.document.folder().join(format!("comparison.{extension}"));
        self.commands.write_message(OfferFile { title, suggestion, bytes: bytes.into() });
    }
}
