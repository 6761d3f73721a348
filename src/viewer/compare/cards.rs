//! The card around each pane: its header, the state of its run, and a strip of lanes.

use std::f32::consts::FRAC_PI_2;

use bevy::ecs::query::QueryData;
use bevy::prelude::*;
use bevy_egui::egui::epaint::TextShape;
use bevy_egui::egui::text::LayoutJob;
use bevy_egui::egui::{Align2, Color32, Rect, Stroke, StrokeKind, Ui, vec2};

use super::arrangement::{Card, Differences};
use super::outcomes::{self, Outcomes};
use super::replay::{PlayInPane, Replay};
use super::trials::Trials;
use crate::Scenario;
use crate::plugin::HostedRun;
use crate::stage::{Pane, PaneIndex, Stage};
use crate::viewer::document::Document;
use crate::viewer::intent::{Intend, Intent};
use crate::viewer::kit::column::Column;
use crate::viewer::kit::glossary;
use crate::viewer::kit::icons::Icon;
use crate::viewer::kit::names;
use crate::viewer::kit::numbers::counted;
use crate::viewer::kit::painted::{chip, hint, line, take_top};
use crate::viewer::kit::theme::{self, ACCENT, LINE, MUTED, TEXT, WARN};
use crate::viewer::layout::{StageArea, WindowLayout};
use crate::viewer::lookahead::Lookahead;
use crate::viewer::panels::lanes;
use crate::viewer::panes::{Focus, PaneInfo, to_stage};
use crate::viewer::shell::{Gui, Mode, ViewerSystems};

/// The line at the top of a pane's stage, which the robots keep clear of.
const RUN_LINE: f32 = 24.0;
const PADDING: f32 = 9.0;

pub(super) fn plugin(app: &mut App) {
    app.add_systems(Update, show_cards.run_if(in_state(Mode::Compare)).in_set(ViewerSystems::Prepare));
}

#[derive(QueryData)]
#[query_data(mutable)]
struct CardPane {
    entity: Entity,
    pane: &'static mut Pane,
    lookahead: &'static mut Lookahead,
    run: &'static HostedRun,
    info: &'static PaneInfo,
    index: &'static PaneIndex,
    trials: &'static Trials,
    replay: Option<&'static Replay>,
    is_focused: Has<Focus>,
}

fn show_cards(
    mut commands: Commands,
    gui: Res<Gui>,
    area: Res<StageArea>,
    stage: Res<Stage>,
    document: Res<Document>,
    layout: Res<WindowLayout>,
    mut panes: Query<CardPane>,
) {
    let mut panes: Vec<_> = panes.iter_mut().sort::<&PaneIndex>().collect();
    let labels: Vec<&str> = panes.iter().map(|pane| pane.info.label.as_str()).collect();
    if labels.is_empty() {
        return;
    }
    let ui = &gui.ui_at("cards of panes", area.rect);
    let mut room = area.rect.shrink(6.0);
    if let Some([title, description]) = document.caption().filter(|_| room.height() > 420.0) {
        room.min.y = introduce(ui, room, title, description);
    }
    let differences = Differences::of(&labels);
    let most_epochs = outcomes::most_epochs(panes.iter().map(|pane| pane.trials));
    for ((pane, card), names) in panes.iter_mut().zip(differences.cards(room)).zip(&differences.names) {
        pane.pane.rect = stage.snap(bevy::math::Rect::from_corners(to_stage(card.stage.min), to_stage(card.stage.max)));
        // The verdict has a line of its own, and the rest is for the counts on top of towers.
        pane.pane.banner = false;
        pane.pane.inset = [RUN_LINE + 12.0, 0.0];
        // Ended runs would hold the camera of the others wide, and be left at its edge.
        pane.pane.has_own_camera = pane.replay.is_some() || pane.run.has_ended();

        let is_outlined = pane.is_focused && layout.shows_side(Mode::Compare);
        frame(ui, &card, pane.info, is_outlined);
        headers(ui, &card, pane.info, names, differences.columns.is_some());
        run_line(ui, card.stage.with_max_y(card.stage.top() + RUN_LINE), pane, &mut commands);
        let strip = card.lanes.shrink2(vec2(5.0, 3.0));
        lanes::strip(ui.painter(), strip, &pane.run.playback, &mut pane.lookahead);
        hint(ui, strip, "A lane for each robot, with a bar wherever the scheduler wakes it. Time runs to the right.");
        let outcomes = Outcomes { trials: pane.trials, info: pane.info, index: pane.index.0, most_epochs };
        if let Some(replay) = outcomes.show(ui, card.outcomes.shrink2(vec2(PADDING, 5.0))) {
            commands.write_message(PlayInPane(pane.entity, Some(replay)));
        }
        names::note(
            ui.ctx(),
            format_args!("stage {}", pane.index.0),
            card.stage.with_min_y(card.stage.top() + RUN_LINE),
        );
    }
}

/// Says what the comparison is about. Returns where that ends.
fn introduce(ui: &Ui, room: Rect, title: &str, description: &str) -> f32 {
    let mut column = Column { painter: ui.painter(), at: room.min + vec2(4.0, 0.0), width: room.width() - 8.0 };
    column.line(title, theme::bold(15.0), TEXT, 1);
    if !description.is_empty() {
        column.line(description, theme::regular(12.0), MUTED, 2);
    }
    column.at.y.round() + 6.0
}

fn frame(ui: &Ui, card: &Card, info: &PaneInfo, is_outlined: bool) {
    let rim = Stroke::new(1.0, if is_outlined { info.colour } else { LINE });
    ui.painter().rect_stroke(card.whole, 3, rim, StrokeKind::Outside);
    ui.painter().rect_filled(card.whole.expand(1.0).with_max_y(card.whole.top() + 1.0), 1, info.colour);
}

/// `names` are those in which the pane differs from others.
fn headers(ui: &Ui, card: &Card, info: &PaneInfo, names: &[&str], is_matrix: bool) {
    let titles = |names: &[&str]| names.iter().map(|name| glossary::title(name)).collect::<Vec<_>>().join(" · ");
    let (row, column) = names.split_at(if is_matrix { names.len() - 1 } else { 0 });
    let setup = &info.setup;
    if let Some(header) = card.header {
        let mut room = header.shrink2(vec2(PADDING, 3.0));
        let scheduler = glossary::scheduler(setup.scheduler_name()).title;
        let told = glossary::scheduler_line(setup.scheduler_name(), &setup.scheduler.summary);
        let title = Some(titles(column)).filter(|title| !title.is_empty()).unwrap_or_else(|| scheduler.to_owned());
        let told = if title.ends_with(scheduler) { told.to_owned() } else { format!("{scheduler}: {told}") };
        line(ui, take_top(&mut room, 20.0), Align2::LEFT_CENTER, title, theme::bold(14.0), info.colour);
        line(ui, room, Align2::LEFT_CENTER, told, theme::regular(11.5), MUTED);
        let about = setup.about();
        let algorithm = if is_matrix { String::new() } else { format!("\n\n`{}`: {}", about.name, about.summary) };
        hint(ui, header, format!("`{}`: {}{algorithm}", setup.scheduler.name, setup.scheduler.summary));
    }
    if let Some(header) = card.row_header {
        let mut job = LayoutJob::simple(titles(row), theme::bold(12.5), TEXT, header.height() - 4.0);
        job.wrap.max_rows = 1;
        job.wrap.break_anywhere = true;
        let galley = ui.painter().layout_job(job);
        let corner = header.center() + vec2(-galley.size().y / 2.0 - 2.0, galley.size().x / 2.0);
        ui.painter().add(TextShape::new(corner.round(), galley, TEXT).with_angle(-FRAC_PI_2));
        hint(ui, header, format!("`{}`: {}", setup.about().name, setup.about().summary));
    }
}

/// Which run the pane shows, and how far that has come.
fn run_line(ui: &Ui, room: Rect, pane: &CardPaneItem, commands: &mut Commands) {
    let mut room = room.shrink2(vec2(PADDING, 0.0));
    let playback = &pane.run.playback;
    if let Some(replay) = pane.replay {
        room.max.x = leave_replay(ui, room, pane, replay, commands) - 4.0;
    } else if let Some(broken) = pane.info.broken().reduce(|all, next| format!("{all}\n{next}")) {
        Icon::Warning.paint(ui.painter(), room.right_center() - vec2(6.0, 0.0), 11.0, WARN);
        let mut place = room.with_min_x(room.right() - 14.0);
        if room.width() > 380.0 {
            let beside = room.with_max_x(place.left() - 4.0);
            place |= line(ui, beside, Align2::RIGHT_CENTER, "outside its assumptions", theme::regular(11.0), WARN);
        }
        hint(ui, place, broken);
        room.max.x = place.left() - 4.0;
    }
    let is_roomy = room.width() > 200.0;
    let mut write = |text: String, font, colour: Color32| {
        let place = line(ui, room, Align2::LEFT_CENTER, text, font, colour);
        room.min.x = place.right() + 6.0;
        place
    };
    match pane.replay {
        Some(replay) if is_roomy => _ = write(replay.title.to_uppercase(), theme::bold(10.0), ACCENT),
        None if is_roomy => _ = write("THIS RUN".to_owned(), theme::bold(10.0), MUTED),
        _ => {}
    }
    let (word, colour) = outcomes::verdict(playback);
    let reason = &playback.moment().reason;
    let place = write(word, theme::bold(12.5), colour);
    if !reason.is_empty() {
        hint(ui, place, reason);
    }
    let epochs = write(counted(playback.moment().counters.epochs, "epoch"), theme::regular(11.5), MUTED);
    hint(ui, epochs, glossary::EPOCH);
}

/// Returns where its buttons begin.
fn leave_replay(ui: &Ui, room: Rect, pane: &CardPaneItem, replay: &Replay, commands: &mut Commands) -> f32 {
    let name = format!("own run {}", pane.index.0);
    let back = chip(ui, &name, room.right_center(), Icon::Cross, "");
    let left = back.rect.left();
    if back.on_hover_text(format!("{} is playing. Go back to this pane's own run.", replay.title)).clicked() {
        commands.write_message(PlayInPane(pane.entity, None));
    }
    if room.width() < 330.0 {
        return left;
    }
    let name = format!("watch alone {}", pane.index.0);
    let alone = chip(ui, &name, [left - 4.0, room.center().y].into(), Icon::Next, "alone");
    let left = alone.rect.left();
    if alone.on_hover_text("Open this run by itself, to inspect, save or record it").clicked() {
        let mut scenario: Scenario = replay.scenario.clone();
        scenario.video = default();
        commands.write_message(Intend(Intent::Open(Box::new(scenario))));
    }
    left
}
