//! A lane for each robot: the colours that it showed, and its Looks, Computes and Moves.

use std::ops::Range;

use bevy_egui::egui::{Align2, Color32, Painter, Rangef, Rect, ScrollArea, Sense, Stroke, StrokeKind, Ui, pos2, vec2};

use crate::engine::Setup;
use crate::schedulers::{Stage, Step};
use crate::viewer::kit::theme::{self, ACCENT, BAD, CHOSEN, FAINT, MUTED, PANEL, TEXT, WELL};
use crate::viewer::probe::Probed;
use crate::viewer::reel::{Cell, Extent};
use crate::viewer::theatre::{Theatre, rounds_in_an_epoch};

const GUTTER: f32 = 30.0;
const KEY: f32 = 70.0;

#[derive(Clone, Copy)]
enum Phase {
    Look,
    Compute,
    Move,
}

pub(crate) fn show(ui: &mut Ui, theatre: &mut Theatre) {
    let mut area = ui.available_rect_before_wrap();
    key(ui.painter(), area.with_min_x(area.right() - KEY));
    area.max.x -= KEY + 6.0;
    let robots = theatre.setup().robots.len();
    let height = (area.height() / robots as f32).floor().clamp(11.0, 26.0);
    let mut scroll =
        ScrollArea::vertical().id_salt("lanes").auto_shrink(false).min_scrolled_height(20.0).max_width(area.width());
    let before = ui.data_mut(|data| std::mem::replace(data.get_temp_mut_or(ui.id(), None), theatre.selected));
    if let Some(robot) = theatre
        .selected
        .filter(|_| before != theatre.selected && !theatre.is_guided() && !ui.rect_contains_pointer(area))
    {
        scroll = scroll.vertical_scroll_offset((robot as f32 * height - area.height() / 2.0).max(0.0));
    }
    ui.spacing_mut().item_spacing.y = 0.0;
    scroll.show_rows(ui, height, robots, |ui, rows| lanes(ui, theatre, rows, height));
}

/// How many rounds show at once: a few epochs, or less if they are costly to replay.
fn span(setup: &Setup) -> u64 {
    (2.5 * rounds_in_an_epoch(setup)).clamp(20.0, 160.0).min((1e6 / setup.robots.len() as f64).max(4.0)) as u64
}

fn lanes(ui: &mut Ui, theatre: &mut Theatre, rows: Range<usize>, height: f32) {
    let (response, painter) = ui.allocate_painter(vec2(ui.available_width(), height * rows.len() as f32), Sense::CLICK);
    let (rect, robots) = (response.rect, theatre.setup().robots.len());
    let (known, playhead) = (theatre.length() as u64, theatre.playback().playhead());
    let span = span(theatre.setup()).min(if theatre.is_complete() { known.max(8) } else { u64::MAX });
    let last_first = if theatre.is_complete() { known.saturating_sub(span) as f64 } else { f64::MAX };
    let first = (playhead - span as f64 * 0.6).clamp(0.0, last_first);
    let width = (rect.width() - GUTTER) / span as f32;
    let x = |time: f64| rect.left() + GUTTER + (time - first) as f32 * width;

    // Pages overlap, so that the next has come before the view leaves this one.
    let start = first as u64 / span * span;
    let rounds = start..(start + span * 5 / 2).min(known);
    let page = theatre
        .parts()
        .0
        .page(Extent { rounds, robots: rows.start / 16 * 16..rows.end.next_multiple_of(16).min(robots) });

    let track = painter.with_clip_rect(rect.with_min_x(rect.left() + GUTTER));
    for (row, robot) in rows.clone().enumerate() {
        let lane = Rangef::new(rect.top() + row as f32 * height, rect.top() + (row + 1) as f32 * height);
        let chosen = theatre.selected == Some(robot);
        if chosen {
            painter.rect_filled(Rect::from_x_y_ranges(rect.x_range(), lane), 3, CHOSEN);
        }
        let at = pos2(rect.left() + GUTTER - 5.0, lane.center());
        painter.text(at, Align2::RIGHT_CENTER, robot, theme::regular(9.5), if chosen { TEXT } else { FAINT });
        for round in first as u64..=first as u64 + span {
            if let Some(cell) = page.cell(robot, round) {
                paint(
                    &track,
                    Rect::from_x_y_ranges(x(round as f64)..=x(round as f64 + 1.0), lane.shrink(height * 0.16)),
                    cell,
                );
            }
        }
    }
    track.rect_filled(rect.with_min_x(x(playhead)), 0, PANEL.gamma_multiply(0.6));
    painter.vline(x(playhead), rect.y_range(), Stroke::new(1.5, ACCENT));

    if let Some(pointer) = response.interact_pointer_pos().filter(|_| response.clicked()) {
        theatre.select(Some((rows.start + ((pointer.y - rect.top()) / height) as usize).min(robots - 1)));
        let round = (first + f64::from((pointer.x - x(first)) / width)) as u64 + 1;
        if pointer.x >= x(first) && round <= known {
            theatre.show_round(round);
        }
    }
    response.named("lanes");
}

fn paint(painter: &Painter, rect: Rect, cell: &Cell) {
    let light = theme::light(cell.light);
    let Some(act) = cell.act else {
        // Under ASYNC a span lasts until the robot's next step.
        return match cell.stage {
            Stage::Idle => rest(painter, rect, light),
            Stage::Looked => span_of(painter, rect, Phase::Compute, light),
            Stage::Moving => span_of(painter, rect, Phase::Move, light),
        };
    };
    let rect = if act.step == Step::Cycle { rect.with_max_x(rect.right() - 2.0) } else { rect };
    let [looked, computed] = act.phases().map(|share| rect.left() + rect.width() * share as f32);
    span_of(painter, rect.with_max_x(looked), Phase::Look, light);
    span_of(painter, rect.with_min_x(looked).with_max_x(computed), Phase::Compute, light);
    if act.from == act.to {
        rest(painter, rect.with_min_x(computed), light);
    } else {
        span_of(painter, rect.with_min_x(computed), Phase::Move, light);
    }
    if act.stopped {
        stop(painter, rect);
    }
    if act.collided {
        painter.circle(pos2(f32::midpoint(computed, rect.right()), rect.center().y), 2.5, BAD, Stroke::new(1.0, WELL));
    }
}

fn rest(painter: &Painter, rect: Rect, light: Color32) {
    painter.rect_filled(rect.shrink2(vec2(0.0, rect.height() / 2.0 - 1.0)), 0, light.gamma_multiply(0.7));
}

fn stop(painter: &Painter, rect: Rect) {
    painter.rect_filled(rect.with_min_x(rect.right() - 2.5).expand2(vec2(0.0, 1.0)), 0, BAD);
}

fn span_of(painter: &Painter, rect: Rect, phase: Phase, light: Color32) {
    if rect.width() > 0.0 {
        match phase {
            Phase::Look => painter.rect_stroke(rect, 2, Stroke::new(1.0, MUTED), StrokeKind::Inside),
            Phase::Compute => painter.rect_filled(rect, 0, light.gamma_multiply(0.4)),
            Phase::Move => painter.rect_filled(rect, 0, light),
        };
    }
}

fn key(painter: &Painter, area: Rect) {
    let light = theme::light(crate::Colour::A);
    let step = (area.height() / 5.0).min(16.0);
    for (row, name) in ["Look", "Compute", "Move", "stopped", "at rest"].into_iter().enumerate() {
        let swatch = Rect::from_center_size(area.min + vec2(7.0, step * (row as f32 + 0.5)), vec2(13.0, 8.0));
        match row {
            0..3 => span_of(painter, swatch, [Phase::Look, Phase::Compute, Phase::Move][row], light),
            3 => stop(painter, swatch.translate(vec2(-5.0, 0.0))),
            _ => rest(painter, swatch, light),
        }
        painter.text(swatch.right_center() + vec2(6.0, 0.0), Align2::LEFT_CENTER, name, theme::regular(11.0), MUTED);
    }
}
