//! Through one robot's eyes: what it sees, what it decides, and the line of its algorithm that says so.

use bevy::prelude::*;
use bevy_egui::egui::style::ScrollAnimation;
use bevy_egui::egui::text::{LayoutJob, TextFormat};
use bevy_egui::egui::{Align, Color32, Frame, Label, Layout, Margin, RichText, ScrollArea, Ui, vec2};

use super::snapshot;
use crate::engine::{Act, Cue, Playback, SnapshotCopy};
use crate::geometry::Point;
use crate::model::{About, Fault, LightModel, Model};
use crate::plugin::HostedRun;
use crate::schedulers::CycleState;
use crate::viewer::kit::glossary;
use crate::viewer::kit::icons::Icon;
use crate::viewer::kit::numbers::{brief, counted};
use crate::viewer::kit::prose::quoted;
use crate::viewer::kit::theme::{self, ACCENT, BAD, CHOSEN, FAINT, MUTED};
use crate::viewer::kit::widgets::{self, icon_button, muted, section, strong};
use crate::viewer::layout::WindowLayout;
use crate::viewer::lookahead::Lookahead;
use crate::viewer::panes::Focused;
use crate::viewer::selection::Selection;
use crate::viewer::shell::{AddProbe, AddUi, Slot};

pub(super) fn plugin(app: &mut App) {
    app.add_ui(Slot::Tab(WindowLayout::FIRST_TAB).at(10), show_inspector).add_probe("branch", branch_shown);
}

fn branch_shown(lookahead: Focused<&Lookahead>) -> Option<&'static str> {
    Some(lookahead.findings().snapshot_copy.as_deref()?.as_ref().ok()?.decision.branch)
}

fn show_inspector(InMut(ui): InMut<Ui>, pane: Focused<(&HostedRun, &mut Lookahead)>, mut selection: ResMut<Selection>) {
    let (HostedRun { playback, .. }, mut lookahead) = pane.into_inner();
    let Some(robot) = selection.robot.filter(|&robot| robot < playback.setup().robots.len()) else {
        ui.add_space(8.0);
        ui.label(strong("Click a robot to see through its eyes.", 14.0));
        ui.label(muted("Every robot runs the same rule, and remembers nothing but its light."));
        return rule(ui, playback.setup().about(), None);
    };
    header(ui, playback, &mut selection, robot);
    let snapshot_copy = lookahead.snapshot_copy(robot, playback);
    let setup = playback.setup();
    let branch = match snapshot_copy.as_deref() {
        Some(Ok(seen)) => {
            snapshot::show(ui, seen, setup.about(), (ui.available_height() * 0.34).clamp(130.0, 280.0));
            // The room of the longest text, so that the list under it keeps still.
            ui.allocate_ui(vec2(ui.available_width(), 80.0), |ui| {
                ui.set_min_height(80.0);
                ui.spacing_mut().item_spacing.y = 3.0;
                ui.label(muted(what_it_sees(seen, &setup.model, setup.about())));
                ui.label(strong(what_it_does(seen, playback), 13.0));
                if selection.guided {
                    ui.label(RichText::new("Click any robot to see through its eyes.").size(12.0).color(ACCENT));
                }
            });
            Some(seen.decision.branch)
        }
        Some(Err(error)) => {
            widgets::remark(ui, Icon::Warning, BAD, error.to_string());
            None
        }
        None => None,
    };
    rule(ui, setup.about(), branch);
}

fn header(ui: &mut Ui, playback: &Playback, selection: &mut Selection, robot: usize) {
    let (robots, activity) = (playback.setup().robots.len(), activity(playback, robot));
    let light = playback.moment().robots[robot].light;
    let light = act(playback, robot).map_or(light, |act| act.pose(playback.share()).light);
    ui.horizontal(|ui| {
        widgets::dot(ui, theme::lamp(&playback.setup().model, light));
        ui.label(strong(format!("Robot {robot}"), 15.0));
        ui.label(muted(activity));
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            ui.spacing_mut().item_spacing.x = 0.0;
            for (icon, name, step) in [(Icon::Next, "next robot", 1), (Icon::Previous, "previous robot", robots - 1)] {
                if icon_button(ui, icon, name, &format!("The {name}")).clicked() {
                    selection.choose(Some((robot + step) % robots));
                }
            }
        });
    });
}

/// What the robot is acting out at the playhead.
fn act(playback: &Playback, robot: usize) -> Option<&Act> {
    playback.moment().acts.iter().find(|act| act.robot == robot && playback.share() < 1.0)
}

fn activity(playback: &Playback, robot: usize) -> &'static str {
    let state = playback.moment().robots[robot];
    match act(playback, robot).map(|act| act.pose(playback.share()).cue) {
        _ if state.crashed => "has crashed",
        _ if state.fault == Some(Fault::Byzantine) => "is Byzantine",
        Some(Cue::Look(_)) => "looks",
        Some(Cue::Compute(_)) => "computes",
        Some(Cue::Move(_)) => "moves",
        Some(Cue::Rest(_)) => "stays",
        None if state.terminated => "has terminated",
        None => match state.cycle_state {
            CycleState::Idle => "sleeps",
            CycleState::Looked => "has looked",
            CycleState::Moving => "is in mid-move",
        },
    }
}

fn what_it_sees(seen: &SnapshotCopy, model: &Model, about: &About) -> String {
    let own = seen.own.map_or("", |own| about.colour_name(own));
    let lights = match model.light {
        LightModel::Full => format!("and every light. Its own is {own}."),
        LightModel::External => "and the others' lights, but not its own.".to_owned(),
        LightModel::Internal => format!("and only its own light, which is {own}."),
        _ => "and no lights.".to_owned(),
    };
    let hidden = if model.opaque { " It cannot see behind a robot." } else { "" };
    format!("It sees {} {lights}{hidden}", counted(seen.points as u64, "point"))
}

fn what_it_does(seen: &SnapshotCopy, playback: &Playback) -> String {
    let (about, state) = (playback.setup().about(), playback.moment().robots[seen.robot]);
    if state.crashed
        || state.fault == Some(Fault::Byzantine)
        || (state.terminated && act(playback, seen.robot).is_none())
    {
        return "It does not follow the rule.".to_owned();
    }
    let decision = seen.decision;
    let Point { x, y } = decision.destination;
    // Rounding noise would read as a tiny step aside.
    let [x, y] = [x, y].map(|part| brief(if part.abs() < 1e-9 * decision.destination.length() { 0.0 } else { part }));
    let colour = decision
        .colour
        .filter(|&colour| Some(colour) != seen.own)
        .map(|colour| format!("show {}", about.colour_name(colour)));
    let motion = if decision.destination == Point::ORIGIN { "stay".to_owned() } else { format!("go to ({x}, {y})") };
    let parts: Vec<String> =
        colour.into_iter().chain([motion]).chain(decision.terminates.then(|| "terminate".to_owned())).collect();
    let awake = act(playback, seen.robot).is_some() || state.cycle_state != CycleState::Idle;
    format!("{} {}.", if awake { "It decides to" } else { "If woken now, it would" }, parts.join(" and "))
}

/// The decision list, with `taken` lit and kept in view.
pub(crate) fn rule(ui: &mut Ui, about: &About, taken: Option<&'static str>) {
    section(ui, "Its rule, line by line");
    let now = (taken, ui.available_height());
    let changed = ui.data_mut(|data| std::mem::replace(data.get_temp_mut_or(ui.id(), (None, 0.0)), now)) != now;
    let unlisted = taken.filter(|&label| about.branches.iter().all(|branch| branch.label != label));
    let listed = about.branches.iter().map(|branch| (branch.label.as_str(), branch.explanation.as_str()));
    let rows: Vec<_> =
        listed.chain(unlisted.map(|label| (label, "The algorithm does not explain this branch."))).collect();
    ScrollArea::vertical().id_salt("rule").auto_shrink(false).animated(false).show(ui, |ui| {
        ui.spacing_mut().item_spacing.y = 1.0;
        ui.spacing_mut().interact_size.y = 0.0;
        for (label, explanation) in rows {
            let lit = taken == Some(label);
            let frame = Frame::new()
                .fill(if lit { CHOSEN } else { Color32::TRANSPARENT })
                .corner_radius(5)
                .inner_margin(Margin::symmetric(6, 4));
            let row = frame.show(ui, |ui| {
                ui.set_width(ui.available_width());
                let mut text = LayoutJob::default();
                let format = |size, colour| TextFormat {
                    valign: Align::Center,
                    ..TextFormat::simple(theme::regular(size), colour)
                };
                text.append(&quoted(explanation), 0.0, format(12.0, if lit { Color32::WHITE } else { MUTED }));
                text.append(label, 7.0, format(10.0, if lit { ACCENT } else { FAINT }));
                ui.add(Label::new(text).wrap()).on_hover_text(format!("{label}: {}", glossary::BRANCH));
            });
            if lit && changed && !ui.clip_rect().contains_rect(row.response.rect.shrink(1.0)) {
                row.response.scroll_to_me_animation(Some(Align::Center), ScrollAnimation::none());
            }
        }
    });
}
