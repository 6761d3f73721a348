//! The bar under the stage: what has been found out about the rule, and the buttons that test it.

use bevy::prelude::*;
use bevy_egui::egui::{Color32, Panel, Response, Ui};
use serde_json::{Value, json};

use super::Designer;
use super::designer::Finding;
use super::staging::DesignAction;
use crate::FailureKind;
use crate::game::design::{Defeat, Judgement, SwarmKind};
use crate::viewer::game::controls::say;
use crate::viewer::game::map::offer_next_level;
use crate::viewer::kit::numbers::counted;
use crate::viewer::kit::theme::{self, BAD, GOOD, MUTED, TEXT, WARN};
use crate::viewer::kit::widgets::{button, button_if, from_right, primary};
use crate::viewer::shell::{AddProbe, AddUi, Mode, Slot};

pub(super) fn plugin(app: &mut App) {
    app.add_ui(Slot::Panels.at(30).during(&[Mode::Design]), show_controls).add_probe("design", describe_design);
}

fn describe_design(If(designer): If<Res<Designer>>) -> Value {
    json!({
        "level": designer.level.map(|level| level.name),
        "rows": designer.design.rows,
        "guilty": designer.defeat().map(|defeat| &defeat.guilty),
        "holds": matches!(designer.finding, Finding::Judged(Judgement::Holds(_))),
        "stars": designer.score().map(|score| score.stars),
        "says": message(&designer).0,
    })
}

fn show_controls(InMut(ui): InMut<Ui>, mut commands: Commands, designer: Res<Designer>) {
    Panel::bottom("attack").frame(theme::bar(14, 8)).show(ui, |ui| {
        let (text, colour) = message(&designer);
        say(ui, text, colour);
        ui.horizontal_wrapped(|ui| {
            ui.spacing_mut().button_padding.y = 6.0;
            let won = designer.level.filter(|_| designer.score().is_some());
            won.into_iter().for_each(|level| offer_next_level(ui, level, &mut commands));
            let mut offer = |button: Response, hint: &str, action| {
                if button.on_hover_text(hint).clicked() {
                    commands.write_message(action);
                }
            };
            if designer.search.is_some() {
                offer(button(ui, "Stop the attack"), "Give up this search", DesignAction::StopAttack);
            } else if won.is_none() {
                offer(primary(ui, "Attack it"), "The verifier tries every schedule (Enter)", DesignAction::Attack);
            }
            if !matches!(designer.finding, Finding::NoRuleWins(_)) {
                offer(button(ui, "Try it once"), "Watch it under one random schedule", DesignAction::TryOnce);
            }
            if designer.level.is_some() && won.is_none() {
                offer(button(ui, "No rule can win"), "In one level that is the answer", DesignAction::Claim);
            }
            from_right(ui, if designer.level.is_some() { 170.0 } else { 120.0 }, |ui| {
                if designer.level.is_some() {
                    let hint = "Show a row of a rule that wins (H). It costs the third star";
                    offer(button_if(ui, designer.can_hint(), "Hint"), hint, DesignAction::Hint);
                }
                offer(button(ui, "Save…"), "As a file that every command takes", DesignAction::Save);
                offer(button_if(ui, !designer.past.is_empty(), "Undo"), "Backspace", DesignAction::Undo);
            });
        });
    });
}

/// The one thing that the player most needs to know now, and its colour.
fn message(designer: &Designer) -> (String, Color32) {
    if let Some(refusal) = &designer.refusal {
        return (refusal.clone(), WARN);
    }
    if let Some(search) = &designer.search {
        return (
            format!("The verifier is attacking your rule: {} so far…", counted(search.progress() as u64, "state")),
            MUTED,
        );
    }
    let (words, colour) = match &designer.finding {
        Finding::Judged(Judgement::Defeated(_)) if designer.staged != designer.design => (
            "You have changed the rule. The stage still shows how the old one lost. Attack again when you are ready.",
            TEXT,
        ),
        Finding::Judged(Judgement::Defeated(defeat)) => return (answer(designer, defeat), BAD),
        Finding::Judged(Judgement::Holds(_)) => {
            ("The verifier found no way to keep them apart. The stage shows one run.", GOOD)
        }
        Finding::Judged(Judgement::Undecided(_)) => (
            "The verifier found no defeat, but could not search everything, so nothing is shown. Try a simpler rule.",
            WARN,
        ),
        Finding::NoRuleWins(_) => {
            ("Only three rules can be built here. Click each in the side panel to see it lose.", GOOD)
        }
        Finding::Tried => ("This is one random schedule. It may be a kind one: only an attack tries them all.", TEXT),
        Finding::Untested => {
            let coach = designer.level.and_then(|level| level.coach.first());
            let usual = "Click the words of a row to change them. When you believe in your rule, attack it.";
            (coach.map_or(usual, |lines| &lines[usize::from(!designer.past.is_empty())]), TEXT)
        }
    };
    (words.to_owned(), colour)
}

fn answer(designer: &Designer, Defeat { counterexample, guilty }: &Defeat) -> String {
    let robots = match designer.design.setting.robots {
        SwarmKind::Two => String::new(),
        SwarmKind::Line => format!(", with {} robots", counterexample.scenario.robots.len()),
    };
    let rows = if guilty.len() == 1 { "the red row" } else { "the red rows" };
    let how = match counterexample.failure {
        FailureKind::Stuck => format!("They get stuck apart, since with {rows} nothing changes any more."),
        FailureKind::Livelock => format!("Everyone keeps waking, and they follow {rows} for ever without gathering."),
        FailureKind::ComesApart | FailureKind::Violated => {
            format!("They meet, but then a move of {rows} parts them again.")
        }
    };
    format!("Defeated. This is the adversary's answer{robots}. {how}")
}
