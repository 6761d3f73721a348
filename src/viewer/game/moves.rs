//! The moves so far, in a row, with the loop of a win marked.

use bevy::prelude::*;
use bevy_egui::egui::{Button, Rect, RichText, ScrollArea, Stroke, StrokeKind, Ui, vec2};

use super::active_game::ActiveGame;
use super::play::PlayerAction;
use crate::engine::Verdict;
use crate::game::Objective;
use crate::schedulers::{Round, Step};
use crate::viewer::kit::names::Nameable;
use crate::viewer::kit::numbers::counted;
use crate::viewer::kit::theme::{FAINT, GOOD, TEXT};
use crate::viewer::kit::widgets::strong;

/// Only the latest are listed.
const MOST_LISTED: usize = 200;

pub(super) fn show_moves(ui: &mut Ui, active_game: &ActiveGame, commands: &mut Commands) {
    let game = &active_game.game;
    let is_loop = game.proof().is_some_and(|proof| proof.verdict == Verdict::Livelock);
    let loop_from = game.repeat_from().filter(|_| is_loop).unwrap_or(usize::MAX);
    ui.horizontal(|ui| {
        ui.set_height(30.0);
        ui.label(strong(tally(active_game), 13.0));
        ScrollArea::horizontal().stick_to_right(true).show(ui, |ui| {
            ui.set_height(30.0);
            ui.spacing_mut().item_spacing.x = 4.0;
            ui.spacing_mut().button_padding.x = 7.0;
            ui.add_space(6.0);
            let mut looped = Rect::NOTHING;
            for (index, round) in game.own_rounds().iter().enumerate().skip(game.moves().saturating_sub(MOST_LISTED)) {
                if index == loop_from {
                    ui.add_space(3.0);
                }
                let words = RichText::new(words(round)).size(12.0).color(if index >= loop_from { GOOD } else { TEXT });
                let chip = ui.add(Button::new(words).min_size(vec2(24.0, 0.0)));
                if index >= loop_from {
                    looped = looped.union(chip.rect);
                }
                let hint = format!("Move {}. Click to go back to just before it.", index + 1);
                if chip.on_hover_text(hint).named(format_args!("move {}", index + 1)).clicked() {
                    commands.write_message(PlayerAction::UndoTo(index));
                }
            }
            if looped.is_positive() {
                looped = looped.union(ui.label(strong(" again, for ever ", 12.0).color(GOOD)).rect);
                ui.painter().rect_stroke(looped.expand(3.0), 7, Stroke::new(1.2, GOOD), StrokeKind::Inside);
                ui.add_space(4.0);
            } else if game.moves() == 0 {
                ui.label(RichText::new("Your moves will be listed here.").size(12.0).color(FAINT));
            }
        });
    });
}

fn tally(active_game: &ActiveGame) -> String {
    let moves = counted(active_game.game.moves() as u64, "move");
    let epochs = counted(active_game.game.epochs(), "epoch");
    match active_game.level {
        Some(level) if level.goal == Objective::Delay => format!("{epochs} · par {}", level.par),
        Some(level) => format!("{moves} · par {}", level.par),
        None => format!("{moves} · {epochs}"),
    }
}

/// Such as `0+2 cut short`, or `1 look`.
fn words(round: &Round) -> String {
    let robots = match round.active.len() {
        0..=6 => round.active.iter().map(usize::to_string).collect::<Vec<_>>().join("+"),
        many => format!("{many} robots"),
    };
    let step = match round.step {
        Step::Advance => " advance",
        _ if round.has_stops() => " cut short",
        Step::Cycle => "",
        Step::Look | Step::LookCompute => " look",
        Step::Compute => " compute",
        Step::End | Step::ComputeMove => " move",
    };
    format!("{robots}{step}")
}
