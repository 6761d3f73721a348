//! The words on each of several panes: what it differs in, its totals and its verdict.

use bevy::prelude::*;
use bevy_egui::egui::{Align2, Painter, Rect, Stroke, StrokeKind, vec2};

use super::totals::{pane_colour, verdict};
use crate::engine::Playback;
use crate::plugin::HostedRun;
use crate::stage::{Pane, PaneIndex};
use crate::viewer::kit::column::Column;
use crate::viewer::kit::numbers::counted;
use crate::viewer::kit::theme::{self, MUTED, WARN};
use crate::viewer::layout::WindowLayout;
use crate::viewer::panes::{Focused, PaneInfo, pane_rect};
use crate::viewer::shell::{Gui, Mode, ViewerSystems};

pub(super) fn plugin(app: &mut App) {
    app.add_systems(Update, caption_panes.in_set(ViewerSystems::Prepare));
}

fn caption_panes(
    gui: Res<Gui>,
    mut panes: Query<(Entity, &mut Pane, &HostedRun, &PaneInfo, &PaneIndex)>,
    focused: Focused<Entity>,
    layout: Res<WindowLayout>,
    mode: Res<State<Mode>>,
) {
    if panes.count() < 2 {
        return;
    }
    let mut inset = 0f32;
    for (entity, pane, run, info, index) in &panes {
        let rect = pane_rect(pane);
        let is_outlined = entity == *focused && layout.shows_side(**mode);
        inset = inset.max(caption(&gui.painter_at(rect), rect, &run.playback, info, index.0, is_outlined));
    }
    // The same for all, so that equal runs look equal.
    panes.iter_mut().for_each(|(_, mut pane, ..)| pane.inset[0] = inset);
}

/// Returns how much of the pane it covers.
fn caption(
    painter: &Painter,
    rect: Rect,
    playback: &Playback,
    info: &PaneInfo,
    index: usize,
    is_outlined: bool,
) -> f32 {
    let counters = playback.moment().counters;
    painter.rect_filled(rect.with_max_y(rect.top() + 2.0), 0, pane_colour(index));
    if is_outlined {
        painter.rect_stroke(rect, 0, Stroke::new(1.0, pane_colour(index)), StrokeKind::Inside);
    }
    let (word, colour) = verdict(playback.moment());
    let said = painter.text(rect.right_top() + vec2(-10.0, 9.0), Align2::RIGHT_TOP, word, theme::bold(12.0), colour);
    let mut column = Column { painter, at: rect.min + vec2(10.0, 7.0), width: said.left() - rect.left() - 16.0 };
    column.line(&info.label, theme::bold(14.0), pane_colour(index), 1);
    column.width = rect.width() - 20.0;
    let totals = [
        counted(counters.epochs, "epoch"),
        counted(counters.rounds, "round"),
        counted(counters.activations, "activation"),
    ];
    column.line(totals.join(" · "), theme::regular(11.5), MUTED, 1);
    let broken: Vec<String> = info.broken().collect();
    if !broken.is_empty() {
        column.line(broken.join(" "), theme::regular(11.5), WARN, 2);
    }
    column.covers(rect)
}
