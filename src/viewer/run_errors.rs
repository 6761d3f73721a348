//! Tells on the stage of an error that ends a run, as soon as playing ahead has met it.

use bevy::prelude::*;
use bevy_egui::egui::Ui;

use super::clock::Clock;
use super::kit::widgets::{self, strong};
use super::lookahead::Lookahead;
use super::panes::PaneInfo;
use super::shell::{AddUi, Mode, Slot};
use crate::plugin::HostedRun;
use crate::stage::PaneIndex;

pub(super) fn plugin(app: &mut App) {
    app.add_ui(Slot::Cards.at(35).during(Mode::WATCHING), show_error);
}

fn show_error(
    InMut(ui): InMut<Ui>,
    panes: Query<(&Lookahead, &HostedRun, &PaneInfo, &PaneIndex)>,
    mut clock: ResMut<Clock>,
) {
    let mut panes = panes.iter().sort::<&PaneIndex>();
    let Some((error, (lookahead, run, info, _))) = panes.find_map(|pane| Some((pane.0.failure()?, pane))) else {
        return;
    };
    let findings = lookahead.findings();
    let rounds = findings.history.rounds();
    widgets::card(ui, |ui| {
        let whose = if info.label.is_empty() { "The run".to_owned() } else { format!("The run of {}", info.label) };
        ui.label(strong(format!("{whose} ends in an error"), 13.0));
        widgets::explain(ui, &error);
        if run.rounds() != rounds as f64 && widgets::button(ui, "Go there").clicked() {
            let time = findings.history.time_at(clock.unit(), rounds as f64);
            clock.scrub(time);
        }
    });
}
