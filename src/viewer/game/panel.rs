//! The side panel of a game: the goal, each robot with its fairness meter, and the robots' rule.

use bevy::prelude::*;
use bevy_egui::egui::{Align, Align2, Layout, Rect, ScrollArea, Sense, Ui, vec2};

use super::active_game::ActiveGame;
use super::robot_view::snapshot;
use super::scores::{level_number, stars};
use crate::game::{Objective, Prospect};
use crate::model::{About, Colour, Movement};
use crate::plugin::HostedRun;
use crate::scenario::shown;
use crate::schedulers::CycleState;
use crate::viewer::kit::icons::Icon;
use crate::viewer::kit::names::Nameable;
use crate::viewer::kit::numbers::{brief, counted};
use crate::viewer::kit::theme::{self, BAD, CHOSEN, GOOD, HOVER, MUTED, RAISED, TEXT, WARN, WELL};
use crate::viewer::kit::widgets::{button, muted, remark, section, strong, tabs};
use crate::viewer::panels::inspector;
use crate::viewer::panes::{Focused, PaneInfo};
use crate::viewer::shell::{AddUi, Mode, Slot};

pub(super) fn plugin(app: &mut App) {
    app.add_ui(Slot::Side.at(0).during(&[Mode::Play]), show_panel);
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Page {
    #[default]
    Rule,
    Paper,
    Tip,
}

fn show_panel(
    InMut(ui): InMut<Ui>,
    active_game: ResMut<ActiveGame>,
    pane: Focused<(&PaneInfo, &mut HostedRun)>,
    mut opened: Local<(Option<&'static str>, Page)>,
) {
    let (active_game, (info, mut run)) = (active_game.into_inner(), pane.into_inner());
    // No level opens at its tip.
    let name = active_game.level.map(|level| level.name);
    if opened.0 != name {
        *opened = (name, Page::Rule);
    }
    let page = &mut opened.1;
    goal(ui, active_game);
    let model = active_game.game.setup().model;
    let stops = match model.movement {
        Movement::Rigid => "Every move arrives.".to_owned(),
        _ => format!("You may stop a move after δ = {}.", shown(model.delta)),
    };
    ui.label(muted(format!("{} {stops}", active_game.game.referee().rules())).size(12.0));
    // A broken assumption is the player's opening, and no cause for alarm. A level's own words tell of it.
    for broken in info.broken().filter(|_| active_game.level.is_none()) {
        ui.label(muted(broken.replacen("Assumes", "The rule assumes", 1)).size(12.0));
    }
    if let Some(notice) = active_game.progress.as_ref().and_then(|progress| progress.notice.as_ref()) {
        remark(ui, Icon::Warning, WARN, notice);
    }
    if active_game.game.ending().is_none() {
        robots(ui, active_game);
    }
    if active_game.level.is_some() {
        tabs(ui, page, &[(Page::Rule, "Their rule"), (Page::Paper, "In the paper"), (Page::Tip, "A free tip")]);
    }
    match (*page, active_game.level) {
        (Page::Paper, Some(level)) => _ = ui.label(&level.paper),
        (Page::Tip, Some(level)) => _ = ui.label(&level.tip),
        _ => {
            let seen = snapshot(active_game, &mut run.bypass_change_detection().playback);
            inspector::rule(ui, active_game.game.setup().about(), seen.map(|seen| seen.decision.branch));
        }
    }
}

fn robots(ui: &mut Ui, active_game: &mut ActiveGame) {
    ui.horizontal(|ui| {
        section(ui, "Robots");
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| section(ui, "Fairness: waiting"));
    });
    let height = 0.38 * ui.available_height();
    ScrollArea::vertical().id_salt("robots").max_height(height).show(ui, |ui| {
        ui.spacing_mut().item_spacing.y = 2.0;
        (0..active_game.game.moment().robots.len()).for_each(|robot| row(ui, active_game, robot));
    });
    // Below the list, so that no row moves from under the pointer.
    for (robot, _) in active_game.draft.picks().clone().into_iter().filter(|(_, pick)| pick.has_choice()) {
        if button(ui, &format!("Robot {robot} has a free choice: take another")).clicked() {
            active_game.draft.choose_otherwise(robot);
        }
    }
}

fn goal(ui: &mut Ui, active_game: &ActiveGame) {
    let level = active_game.level;
    let heading = level.map(|level| format!("Level {} · {}", level_number(level), level.chapter));
    section(ui, heading.as_deref().unwrap_or("You are the scheduler"));
    let (goal, how) = match level.map(|level| level.goal) {
        Some(Objective::Delay) => {
            ("Delay them as long as you can", "Each epoch counts. One ends when every robot has completed a cycle.")
        }
        _ => (
            "Keep them apart for ever",
            "To win, bring back an earlier picture, at any size, with every robot woken in between. Or get them stuck.",
        ),
    };
    ui.horizontal(|ui| {
        ui.label(strong(goal, 15.0));
        if let Some(record) = level.zip(active_game.progress.as_ref()).and_then(|(level, progress)| progress.of(level))
        {
            ui.label(stars(record.stars, 13.0)).on_hover_text(format!("Your best is {}", record.best));
        }
    });
    ui.label(how);
}

/// A robot's number, light, next deed and wait.
fn row(ui: &mut Ui, active_game: &mut ActiveGame, robot: usize) {
    let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), 24.0), Sense::CLICK);
    if !ui.is_rect_visible(rect) {
        return;
    }
    let (game, pick) = (&active_game.game, active_game.draft.picks().get(&robot));
    let (state, about, painter) = (game.moment().robots[robot], game.setup().about(), ui.painter());
    let prospect = pick.map(|pick| pick.prospect().clone()).or_else(|| game.prospect(robot, &[]));
    painter.rect_filled(
        rect,
        5,
        if pick.is_some() {
            CHOSEN
        } else if response.hovered() {
            HOVER
        } else {
            RAISED
        },
    );
    painter.text(rect.left_center() + vec2(16.0, 0.0), Align2::CENTER_CENTER, robot, theme::bold(12.0), TEXT);
    painter.circle_filled(rect.left_center() + vec2(36.0, 0.0), 4.5, theme::lamp(&game.setup().model, state.light));
    let stage = match state.cycle_state {
        CycleState::Idle => "would",
        CycleState::Looked => "has looked, will",
        CycleState::Moving => "is about to",
    };
    let deed = prospect
        .as_ref()
        .map_or("fail".to_owned(), |prospect| deed(prospect, state.light, pick.and_then(|pick| pick.stop()), about));
    let meter = Rect::from_min_size(rect.right_center() - vec2(52.0, 3.0), vec2(44.0, 6.0));
    let words = painter.with_clip_rect(rect.with_max_x(meter.left() - 4.0).intersect(ui.clip_rect()));
    let ink = if pick.is_some() { TEXT } else { MUTED };
    words.text(
        rect.left_center() + vec2(48.0, 0.0),
        Align2::LEFT_CENTER,
        format!("{stage} {deed}"),
        theme::regular(12.0),
        ink,
    );
    let (waited, patience) = (game.referee().waited(robot), game.referee().patience());
    let share = (waited as f32 / patience as f32).min(1.0);
    painter.rect_filled(meter, 3, WELL);
    painter.rect_filled(
        meter.with_max_x(meter.left() + share * meter.width()),
        3,
        [GOOD, WARN, BAD][(2.0 * share) as usize],
    );

    let why = prospect.map(|prospect| explanation(&prospect, about)).unwrap_or_default();
    let response = response
        .on_hover_text(format!("{why}\nIt has waited {}.", counted(waited, "round")))
        .named(format_args!("robot {robot}"));
    if response.hovered() {
        active_game.pointed = Some(robot);
    }
    if response.clicked() {
        active_game.toggle(robot);
    }
}

fn deed(prospect: &Prospect, light: Colour, stop: Option<f64>, about: &About) -> String {
    let turn = (prospect.colour != light).then(|| format!("turn {}", about.colour_name(prospect.colour)));
    let go = (prospect.length > 0.0).then(|| match stop {
        Some(stop) => format!("go {} of {}", brief(stop), brief(prospect.length)),
        None => format!("go {}", brief(prospect.length - prospect.covered)),
    });
    let deeds: Vec<String> = turn.into_iter().chain(go).collect();
    if deeds.is_empty() { "stay".to_owned() } else { deeds.join(", ") }
}

fn explanation(prospect: &Prospect, about: &About) -> String {
    let branch = about.branches.iter().find(|branch| branch.label == prospect.branch);
    branch.map_or(prospect.branch.to_owned(), |branch| format!("{}: {}", branch.label, branch.explanation))
}
