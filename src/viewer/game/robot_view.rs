//! What one robot sees, on a card in the corner of the stage.

use bevy::prelude::*;
use bevy_egui::egui::{Align, Layout, Margin, Ui, vec2};

use super::active_game::ActiveGame;
use crate::engine::{Playback, SnapshotCopy};
use crate::plugin::HostedRun;
use crate::schedulers::CycleState;
use crate::viewer::kit::theme;
use crate::viewer::kit::widgets::muted;
use crate::viewer::panels::snapshot as drawing;
use crate::viewer::panes::Focused;
use crate::viewer::shell::{AddUi, Mode, Slot};

pub(super) fn plugin(app: &mut App) {
    app.add_ui(Slot::Cards.at(90).during(&[Mode::Play]), show_view);
}

/// That of the observer or, while a move plays, of a robot that acts in it.
pub(super) fn snapshot(active_game: &ActiveGame, playback: &mut Playback) -> Option<SnapshotCopy> {
    let acting = playback.moment().acts.first().filter(|_| playback.share() < 1.0).map(|act| act.robot);
    let robot = acting.unwrap_or(active_game.observer);
    let drafted = active_game.draft.round();
    if acting.is_none() && drafted.step.looks() && drafted.active.contains(&robot) {
        // With the player's answers to its free choices.
        let run = active_game.game.run();
        return run.look(robot, Some(&drafted), |seen, decision, _| SnapshotCopy::copy(robot, seen, decision)).ok();
    }
    playback.moment().robots.get(robot)?;
    SnapshotCopy::take(playback, robot).ok()
}

fn show_view(InMut(ui): InMut<Ui>, active_game: Res<ActiveGame>, mut run: Focused<&mut HostedRun>) {
    let playback = &mut run.bypass_change_detection().playback;
    let Some(seen) = snapshot(&active_game, playback).filter(|_| active_game.game.ending().is_none()) else { return };
    let is_stale = playback.moment().robots.get(seen.robot).is_some_and(|it| it.cycle_state != CycleState::Idle);
    theme::floating().inner_margin(Margin::same(6)).show(ui, |ui| {
        ui.allocate_ui_with_layout(vec2(168.0, 128.0), Layout::top_down(Align::Center), |ui| {
            ui.spacing_mut().item_spacing.y = 3.0;
            let verb = if is_stale { "saw at its Look" } else { "sees" };
            ui.label(muted(format!("What robot {} {verb}", seen.robot)).small());
            drawing::show(ui, &seen, active_game.game.setup().about(), 108.0);
        });
    });
}
