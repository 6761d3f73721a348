//! The bar under the stage: what the game has to say, and the buttons that play, undo and go on.

use bevy::prelude::*;
use bevy_egui::egui::{Align, Color32, Label, Layout, Panel, RichText, Ui};
use serde_json::{Value, json};

use super::active_game::ActiveGame;
use super::map::offer_next_level;
use super::moves::show_moves;
use super::play::PlayerAction;
use crate::engine::Verdict;
use crate::game::{Ending, NearMiss, Objective};
use crate::model::Synchrony;
use crate::schedulers::Step;
use crate::viewer::files::Save;
use crate::viewer::film::OpenRecordForm;
use crate::viewer::kit::numbers::counted;
use crate::viewer::kit::theme::{self, ACCENT, BAD, GOOD, MUTED, TEXT, WARN};
use crate::viewer::kit::widgets::{button, button_if, check, from_right, primary, strong};
use crate::viewer::shell::{AddProbe, AddUi, Mode, Slot};

pub(super) fn plugin(app: &mut App) {
    app.add_ui(Slot::Panels.at(30).during(&[Mode::Play]), show_controls).add_probe("game", describe_game);
}

fn describe_game(If(active_game): If<Res<ActiveGame>>) -> Value {
    json!({
        "level": active_game.level.map(|level| level.name),
        "moves": active_game.game.moves(),
        "draft": active_game.draft.round(),
        "won": active_game.game.proof().is_some(),
        "stars": active_game.score().map(|score| score.stars),
        "loop_from": active_game.game.repeat_from(),
        "says": message(&active_game).0,
    })
}

fn show_controls(InMut(ui): InMut<Ui>, mut commands: Commands, mut active_game: ResMut<ActiveGame>) {
    Panel::bottom("moves").frame(theme::bar(14, 8)).show(ui, |ui| controls(ui, &mut active_game, &mut commands));
}

fn controls(ui: &mut Ui, active_game: &mut ActiveGame, commands: &mut Commands) {
    let (text, colour) = message(active_game);
    show_moves(ui, active_game, commands);
    say(ui, text, colour);
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().button_padding.y = 6.0;
        match active_game.game.ending() {
            None => move_buttons(ui, active_game, commands),
            Some(_) => end_buttons(ui, active_game, commands),
        }
        from_right(ui, 175.0, |ui| help_buttons(ui, active_game, commands));
    });
}

/// What the game has to say. It is always as high, so that the stage does not jump.
pub(super) fn say(ui: &mut Ui, text: String, colour: Color32) {
    ui.allocate_ui_with_layout([ui.available_width(), 40.0].into(), Layout::left_to_right(Align::Center), |ui| {
        ui.set_height(40.0);
        ui.add(Label::new(RichText::new(text).font(theme::regular(13.5)).color(colour)).wrap());
    });
}

fn is_delay(active_game: &ActiveGame) -> bool {
    active_game.level.is_some_and(|level| level.goal == Objective::Delay)
}

fn move_buttons(ui: &mut Ui, active_game: &mut ActiveGame, commands: &mut Commands) {
    let (class, step) = (active_game.game.referee().class(), active_game.draft.step());
    let verb = match step {
        _ if active_game.draft.picks().is_empty() && class.is_async() => "Take the step",
        Step::Cycle => "Play round",
        Step::Look => "Look",
        Step::LookCompute => "Look and Compute",
        Step::Compute => "Compute",
        Step::Advance => "Advance",
        Step::End => "Move",
        Step::ComputeMove => "Compute and Move",
    };
    let play = if active_game.draft.picks().is_empty() { button_if(ui, false, verb) } else { primary(ui, verb) };
    if play.on_hover_text("Enter").clicked() {
        commands.write_message(PlayerAction::Commit);
    }
    if matches!(class, Synchrony::Ssync | Synchrony::Rsynch)
        && button(ui, "Everyone").on_hover_text("Wake all the robots").clicked()
    {
        active_game.wake_everyone();
    }
    let robots: Vec<usize> = active_game.draft.picks().keys().copied().collect();
    if matches!(step, Step::End | Step::Advance) && Step::Advance.fits(class) && !robots.is_empty() {
        let hint = "It stays under way, and the others can see it there";
        let mut partway = step == Step::Advance;
        if check(ui, &mut partway, "Partway").on_hover_text(hint).changed() {
            active_game.draft.set_partway(partway);
        }
    }
    let can_stop = step != Step::Advance
        && robots.iter().any(|&robot| active_game.draft.earliest_stop(&active_game.game, robot).is_some());
    if can_stop && button(ui, "Stop all at δ").on_hover_text("As early as the model allows").clicked() {
        robots.into_iter().for_each(|robot| active_game.draft.hold(&active_game.game, robot, 0.0, 0.0));
    }
}

fn end_buttons(ui: &mut Ui, active_game: &ActiveGame, commands: &mut Commands) {
    if let Some(level) = active_game.level.filter(|_| active_game.score().is_some_and(|score| score.stars > 0)) {
        offer_next_level(ui, level, commands);
    }
    if button(ui, "Save…").clicked() {
        commands.write_message(Save::As);
    }
    if button(ui, "Video…").clicked() {
        commands.write_message(OpenRecordForm);
    }
}

fn help_buttons(ui: &mut Ui, active_game: &ActiveGame, commands: &mut Commands) {
    let moves = active_game.game.moves();
    let hint = format!(
        "Ask the verifier for a move (H){}",
        if active_game.level.is_some() { ". It costs the third star" } else { "" }
    );
    if button_if(ui, active_game.game.ending().is_none() && !active_game.is_searching(), "Hint")
        .on_hover_text(hint)
        .clicked()
    {
        commands.write_message(PlayerAction::Hint);
    }
    if button_if(ui, moves > 0, "Restart").on_hover_text("Take back every move (R)").clicked() {
        commands.write_message(PlayerAction::UndoTo(0));
    }
    let is_lost = active_game.game.ending().is_some()
        && active_game.game.proof().is_none()
        && active_game.score().is_none_or(|score| score.stars == 0);
    let undo = if is_lost && moves > 0 { primary(ui, "Undo") } else { button_if(ui, moves > 0, "Undo") };
    if undo.on_hover_text("It is free (Backspace)").clicked() {
        commands.write_message(PlayerAction::Undo);
    }
    if moves == 0 && active_game.game.ending().is_some() {
        ui.label(strong("Take over earlier in the run", 13.0));
    }
}

/// The one thing that the player most needs to know now, and its colour.
fn message(active_game: &ActiveGame) -> (String, Color32) {
    let (game, picked) = (&active_game.game, !active_game.draft.picks().is_empty());
    let referee = game.referee();
    let overdue = (0..game.moment().robots.len()).find(|&robot| referee.waited(robot) >= referee.patience());
    let coached = active_game
        .level
        .and_then(|level| level.coach.get(game.moves()))
        .map(|lines| lines[usize::from(picked)].clone());
    match (game.ending(), &active_game.refusal, &active_game.advice) {
        (Some(ending), ..) => outcome(active_game, ending),
        (_, Some(refusal), _) => (refusal.clone(), WARN),
        _ if active_game.is_searching() => ("The verifier is searching from this position…".to_owned(), MUTED),
        (.., Some(advice)) if active_game.advised => (advice.words(), ACCENT),
        _ => match (coached, game.near_miss().filter(|_| !is_delay(active_game)), overdue) {
            (Some(line), ..) => (line, TEXT),
            (_, Some(NearMiss::Unfair(starved)), _) => (format!("An earlier picture has come back, but {} since. A loop counts only once every robot has woken in it.", slept(starved)), TEXT),
            (_, Some(NearMiss::CannotLast), _) => ("You have seen this picture before, but the same moves cannot be repeated for ever: δ, a length in the rule or the scheduler's order would end them.".to_owned(), WARN),
            (.., Some(robot)) => (format!("Robot {robot} has waited too long. Starving a robot never wins, and earns no epoch."), WARN),
            _ if picked => ("A ghost shows where a robot will go. Enter plays it.".to_owned(), MUTED),
            _ => ("Click a robot, or its number, to wake it. Point at one to see what it would do.".to_owned(), MUTED),
        },
    }
}

fn slept(robots: &[usize]) -> String {
    match robots {
        [one] => format!("robot {one} has not woken"),
        [one, other] => format!("robots {one} and {other} have not woken"),
        _ => format!("{} robots have not woken", robots.len()),
    }
}

fn outcome(active_game: &ActiveGame, ending: &Ending) -> (String, Color32) {
    match ending {
        Ending::Won(proof) if proof.verdict == Verdict::Stuck => {
            ("You win: they are stuck. Whoever wakes, nothing will ever change again.".to_owned(), GOOD)
        }
        Ending::Won(_) => {
            ("You win: the picture has come back, and every robot has woken. Your loop now plays on.".to_owned(), GOOD)
        }
        Ending::Gathered if is_delay(active_game) => {
            let held = counted(active_game.game.epochs(), "epoch");
            (format!("They have gathered, as they always do. You held them for {held}."), TEXT)
        }
        Ending::Gathered => {
            (format!("They have gathered, after {}.", counted(active_game.game.moves() as u64, "move")), BAD)
        }
        Ending::Marginal => (
            "Some robots came so close that rounding may decide what happens next, so nothing more can be proved."
                .to_owned(),
            WARN,
        ),
    }
}
