//! A lane for each robot: the colours that it showed, and its Looks, Computes and Moves.

use std::ops::Range;

use bevy::prelude::*;
use bevy_egui::egui::{Align2, Color32, Mesh, Painter, Panel, Rangef, Rect, ScrollArea, Sense, Stroke, Ui, pos2, vec2};

use crate::engine::{Playback, Setup};
use crate::plugin::HostedRun;
use crate::schedulers::CycleState;
use crate::viewer::clock::{Clock, rounds_in_an_epoch};
use crate::viewer::kit::names;
use crate::viewer::kit::painted::hint;
use crate::viewer::kit::theme::{self, ACCENT, BAD, CHOSEN, FAINT, MUTED, TEXT};
use crate::viewer::layout::WindowLayout;
use crate::viewer::lookahead::{Cell, Extent, Lookahead};
use crate::viewer::panes::Focused;
use crate::viewer::selection::Selection;
use crate::viewer::shell::{AddUi, Mode, Slot};

const GUTTER: f32 = 30.0;
const KEY: f32 = 70.0;
/// In points. The lanes show the whole run unless its rounds would be narrower.
const NARROWEST_ROUND: f32 = 4.0;
/// Replaying more robots times rounds than this would keep the lanes waiting.
const MOST_CELLS: f64 = 1e6;

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<LaneScale>().add_ui(Slot::Panels.at(40).during(&[Mode::Watch]), show_lanes);
}

/// Where the lanes are across the window, and the rounds that they show there. The scrubber lies right above.
#[derive(Resource, Default)]
pub(super) struct LaneScale(pub(super) Option<(Rangef, Range<f64>)>);

#[derive(Clone, Copy)]
enum Mark {
    Look,
    Compute,
    Move,
    Stop,
    Rest,
}

const MARKS: [(Mark, &str, &str); 5] = [
    (Mark::Look, "Look", "The robot takes a snapshot."),
    (Mark::Compute, "Compute", "From the snapshot it picks a colour and a destination."),
    (Mark::Move, "Move", "It goes towards that destination. The bar has the colour of its light."),
    (Mark::Stop, "stopped", "The adversary ended the move before it arrived."),
    (Mark::Rest, "at rest", "The robot is not woken, or stays where it is."),
];

fn show_lanes(
    InMut(ui): InMut<Ui>,
    layout: Res<WindowLayout>,
    pane: Focused<(&HostedRun, &mut Lookahead)>,
    mut clock: ResMut<Clock>,
    mut selection: ResMut<Selection>,
    mut scale: ResMut<LaneScale>,
) {
    let (HostedRun { playback, .. }, mut lookahead) = pane.into_inner();
    let most = (ui.available_height() * 0.7).max(60.0);
    let panel =
        Panel::bottom("lanes").frame(theme::bar(10, 4)).resizable(true).default_size(84.0).size_range(60.0..=most);
    let show = |ui: &mut Ui| scrolled(ui, playback, &mut lookahead, &mut clock, &mut selection);
    scale.0 = layout.details.then(|| panel.show(ui, show).inner);
}

fn scrolled(
    ui: &mut Ui,
    playback: &Playback,
    lookahead: &mut Lookahead,
    clock: &mut Clock,
    selection: &mut Selection,
) -> (Rangef, Range<f64>) {
    let mut area = ui.available_rect_before_wrap();
    key(ui, playback.setup(), area.with_min_x(area.right() - KEY));
    area.max.x -= KEY + 6.0;
    let robots = playback.setup().robots.len();
    // Thin lanes are better than a scroll bar, up to a point.
    let height =
        Some((area.height() / robots as f32).floor().min(26.0)).filter(|&height| height >= 6.0).unwrap_or(11.0);
    let mut scroll =
        ScrollArea::vertical().id_salt("lanes").auto_shrink(false).min_scrolled_height(20.0).max_width(area.width());
    let before = ui.data_mut(|data| std::mem::replace(data.get_temp_mut_or(ui.id(), None), selection.robot));
    if let Some(robot) =
        selection.robot.filter(|_| before != selection.robot && !selection.guided && !ui.rect_contains_pointer(area))
    {
        scroll = scroll.vertical_scroll_offset((robot as f32 * height - area.height() / 2.0).max(0.0));
    }
    ui.spacing_mut().item_spacing.y = 0.0;
    scroll
        .show_rows(ui, height, robots, |ui, rows| lanes(ui, playback, lookahead, clock, selection, rows, height))
        .inner
}

/// This many `rounds`, or fewer if they are costly to replay.
fn affordable(setup: &Setup, rounds: f64) -> u64 {
    rounds.min((MOST_CELLS / setup.robots.len() as f64).max(4.0)) as u64
}

/// Where a view of `span` rounds around the playhead begins, and the rounds of its page.
fn around(playhead: f64, span: u64, known: u64) -> (f64, Range<u64>) {
    let first = (playhead - span as f64 * 0.6).clamp(0.0, known.saturating_sub(span) as f64);
    // Pages overlap, so that the next has come before the view leaves this one.
    let start = first as u64 / span * span;
    (first, start..(start + span * 5 / 2).min(known))
}

fn lanes(
    ui: &mut Ui,
    playback: &Playback,
    lookahead: &mut Lookahead,
    clock: &mut Clock,
    selection: &mut Selection,
    rows: Range<usize>,
    height: f32,
) -> (Rangef, Range<f64>) {
    let (response, painter) = ui.allocate_painter(vec2(ui.available_width(), height * rows.len() as f32), Sense::CLICK);
    let (rect, robots) = (response.rect, playback.setup().robots.len());
    let (known, playhead) = (clock.length() as u64, playback.playhead());
    let most = f64::from((rect.width() - GUTTER) / NARROWEST_ROUND).min(MOST_CELLS / robots as f64);
    let is_whole = known as f64 <= most;
    let few_epochs = (2.5 * rounds_in_an_epoch(playback.setup())).clamp(20.0, 160.0);
    let span = if is_whole { known.max(1) } else { affordable(playback.setup(), few_epochs).min(known) };
    let (first, rounds) = around(playhead, span, known);
    let width = (rect.width() - GUTTER) / span as f32;
    let x = |time: f64| rect.left() + GUTTER + (time - first) as f32 * width;

    let page =
        lookahead.page(Extent { rounds, robots: rows.start / 16 * 16..rows.end.next_multiple_of(16).min(robots) });

    let within = rect.with_min_x(rect.left() + GUTTER);
    let mut bars = Bars::new(within, x(playhead));
    for (row, robot) in rows.clone().enumerate() {
        let lane = Rangef::new(rect.top() + row as f32 * height, rect.top() + (row + 1) as f32 * height);
        let chosen = selection.robot == Some(robot);
        if chosen {
            painter.rect_filled(Rect::from_x_y_ranges(rect.x_range(), lane), 3, CHOSEN);
        }
        let at = pos2(rect.left() + GUTTER - 5.0, lane.center());
        if chosen || height >= 10.0 {
            painter.text(at, Align2::RIGHT_CENTER, robot, theme::regular(9.5), if chosen { TEXT } else { FAINT });
        }
        for round in first as u64..=first as u64 + span {
            if let Some(cell) = page.cell(robot, round) {
                let across = x(round as f64)..=x(round as f64 + 1.0);
                bars.cell(Rect::from_x_y_ranges(across, lane.shrink((height * 0.14).round())), playback.setup(), cell);
            }
        }
    }
    painter.add(bars.mesh);
    painter.vline(x(playhead), rect.y_range(), Stroke::new(1.5, ACCENT));

    if let Some(pointer) = response.interact_pointer_pos().filter(|_| response.clicked()) {
        selection.choose(Some((rows.start + ((pointer.y - rect.top()) / height) as usize).min(robots - 1)));
        let round = (first + f64::from((pointer.x - x(first)) / width)) as u64 + 1;
        if pointer.x >= x(first) && round <= known {
            clock.show_round(round, &lookahead.findings().history);
        }
    }
    names::note(ui.ctx(), "lanes", within.intersect(response.interact_rect));
    (within.x_range(), first..first + span as f64)
}

/// A few epochs around the playhead, of as many robots as fit, in `rect`.
pub(crate) fn strip(painter: &Painter, rect: Rect, playback: &Playback, lookahead: &mut Lookahead) {
    let setup = playback.setup();
    let robots = setup.robots.len().min((rect.height() / 2.5) as usize).max(1);
    let known = lookahead.findings().history.rounds();
    let span = affordable(setup, (3.0 * rounds_in_an_epoch(setup)).clamp(8.0, 60.0)).min(known.max(1));
    let (first, rounds) = around(playback.playhead(), span, known);
    let x = |time: f64| rect.left() + rect.width() * ((time - first) / span as f64) as f32;
    let page = lookahead.page(Extent { rounds, robots: 0..robots });
    let height = (rect.height() / robots as f32).min(9.0);
    let top = rect.center().y - height * robots as f32 / 2.0;
    let mut bars = Bars::new(rect, x(playback.playhead()));
    for robot in 0..robots {
        let lane = (top + robot as f32 * height).round()..=(top + (robot + 1) as f32 * height).round() - 1.0;
        for round in first as u64..=first as u64 + span {
            let Some(cell) = page.cell(robot, round) else { continue };
            bars.woken(Rect::from_x_y_ranges(x(round as f64)..=x(round as f64 + 1.0), lane.clone()), setup, cell);
        }
    }
    painter.add(bars.mesh);
    painter.vline(x(playback.playhead()), rect.y_range(), Stroke::new(1.0, TEXT));
}

/// Plain rectangles in one mesh: thousands of smoothed shapes would cost a software renderer dearly.
struct Bars {
    mesh: Mesh,
    within: Rect,
    /// What lies to the right of this is still to come, and dim.
    now: f32,
}

impl Bars {
    fn new(within: Rect, now: f32) -> Self {
        Self { mesh: Mesh::default(), within, now }
    }

    fn fill(&mut self, rect: Rect, colour: Color32) {
        let (past, future) = (self.within.with_max_x(self.now), self.within.with_min_x(self.now));
        for (part, colour) in [(rect.intersect(past), colour), (rect.intersect(future), colour.gamma_multiply(0.42))] {
            if part.is_positive() {
                self.mesh.add_colored_rect(part, colour);
            }
        }
    }

    fn mark(&mut self, rect: Rect, mark: Mark, light: Color32) {
        let band = |height: f32| rect.shrink2(vec2(0.0, (rect.height() - height) / 2.0));
        match mark {
            Mark::Look => self.fill(band(rect.height() * 0.7), TEXT.gamma_multiply(0.8)),
            Mark::Compute => self.fill(rect, light.gamma_multiply(0.45)),
            Mark::Move => self.fill(rect, light),
            Mark::Stop => self.fill(rect.with_min_x(rect.right() - 2.5), BAD),
            Mark::Rest => self.fill(band(if rect.height() > 8.0 { 2.0 } else { 1.0 }), light.gamma_multiply(0.7)),
        }
    }

    /// One bar for a whole cycle, whether or not the robot moves in it.
    fn woken(&mut self, rect: Rect, setup: &Setup, cell: &Cell) {
        let light = theme::lamp(&setup.model, cell.light);
        let goes_on = cell.cycle_state != CycleState::Idle;
        if cell.act.is_some() || goes_on {
            self.fill(
                rect.with_max_x(rect.right() - if goes_on { 0.0 } else { (0.15 * rect.width()).clamp(1.0, 3.0) }),
                light,
            );
        } else {
            self.fill(rect.shrink2(vec2(0.0, (rect.height() - 1.0) / 2.0)), theme::HOVER);
        }
    }

    fn cell(&mut self, rect: Rect, setup: &Setup, cell: &Cell) {
        let light = theme::lamp(&setup.model, cell.light);
        let Some(act) = cell.act else {
            // Under ASYNC a span lasts until the robot's next step.
            let mark = match cell.cycle_state {
                CycleState::Idle => Mark::Rest,
                CycleState::Looked => Mark::Compute,
                CycleState::Moving => Mark::Move,
            };
            return self.mark(rect, mark, light);
        };
        let [looked, computed] = act.phases().map(|share| rect.left() + rect.width() * share as f32);
        let stays = act.from == act.to && cell.cycle_state != CycleState::Moving;
        self.mark(rect.with_max_x(looked), Mark::Look, light);
        self.mark(rect.with_min_x(looked).with_max_x(computed), Mark::Compute, light);
        self.mark(rect.with_min_x(computed), if stays { Mark::Rest } else { Mark::Move }, light);
        if act.stopped {
            self.mark(rect, Mark::Stop, light);
        }
    }
}

fn key(ui: &Ui, setup: &Setup, area: Rect) {
    let painter = ui.painter();
    let step = (area.height() / 5.0).min(16.0);
    let mut bars = Bars::new(area, area.right());
    for (row, (mark, name, meaning)) in MARKS.into_iter().enumerate() {
        let swatch = Rect::from_center_size(area.min + vec2(7.0, step * (row as f32 + 0.5)), vec2(13.0, 9.0));
        bars.mark(swatch, mark, theme::lamp(&setup.model, crate::Colour::A));
        hint(ui, swatch.with_max_x(area.right()).expand2(vec2(0.0, 2.0)), meaning);
        painter.text(swatch.right_center() + vec2(6.0, 0.0), Align2::LEFT_CENTER, name, theme::regular(11.0), MUTED);
    }
    painter.add(bars.mesh);
}
