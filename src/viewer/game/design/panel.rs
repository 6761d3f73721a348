//! The editor's side panel: the model, the rule, and the details of what was found.

use bevy::prelude::*;
use bevy_egui::egui::{Button, Frame, Margin, RichText, ScrollArea, Ui};

use super::Designer;
use super::designer::Finding;
use super::rows::{Highlight, show_rows};
use crate::engine::Playback;
use crate::game::Level;
use crate::game::design::{Defeat, DesignSetting, Judgement, SwarmKind};
use crate::model::{LightModel, Named, Synchrony};
use crate::plugin::HostedRun;
use crate::viewer::game::scores::{level_number, stars};
use crate::viewer::kit::glossary;
use crate::viewer::kit::icons::Icon;
use crate::viewer::kit::names::Nameable;
use crate::viewer::kit::numbers::counted;
use crate::viewer::kit::theme::{ACCENT, MUTED, TEXT, WARN, WELL};
use crate::viewer::kit::widgets::{self, FIELD, check, field, fold, muted, remark, section, strong};
use crate::viewer::panes::Focused;
use crate::viewer::shell::{AddUi, Mode, Slot};
use crate::{Catalogue, FailureKind};

pub(super) fn plugin(app: &mut App) {
    app.add_ui(Slot::Side.at(0).during(&[Mode::Design]), show_panel);
}

fn show_panel(InMut(ui): InMut<Ui>, designer: ResMut<Designer>, run: Focused<&HostedRun>, catalogue: Res<Catalogue>) {
    let designer = designer.into_inner();
    let area = ScrollArea::vertical().id_salt(designer.level.map(|level| level.name)).auto_shrink(false);
    area.show(ui, |ui| {
        let mut design = designer.design.clone();
        match designer.level {
            Some(level) => goal(ui, designer, level, &catalogue),
            None => design = design.within(choose_setting(ui, designer.design.setting)),
        }
        if let Some(notice) = &designer.progress.notice {
            remark(ui, Icon::Warning, WARN, notice);
        }
        if matches!(designer.finding, Finding::NoRuleWins(_)) {
            every_rule(ui, designer);
        } else {
            section(ui, "Your rule: the first row that fits decides");
            let highlights = highlights(designer, &run.playback);
            show_rows(ui, &mut design, &highlights);
        }
        hints(ui, designer);
        details(ui, designer, &run.playback);
        designer.edit(design);
    });
}

fn goal(ui: &mut Ui, designer: &Designer, level: &Level, catalogue: &Catalogue) {
    section(ui, &format!("Level {} · {}", level_number(level), level.chapter));
    ui.horizontal(|ui| {
        ui.label(strong("Gather them under every schedule", 15.0));
        if let Some(record) = designer.progress.of(level) {
            ui.label(stars(record.stars, 13.0));
        }
    });
    let words = words(designer.design.setting, catalogue);
    let names: Vec<&str> = words.iter().map(|(name, _)| name.as_str()).collect();
    let meanings: Vec<String> = words.iter().map(|(name, meaning)| format!("{name}: {meaning}")).collect();
    Frame::new().fill(WELL).corner_radius(6).inner_margin(Margin::symmetric(8, 5)).show(ui, |ui| {
        ui.set_width(ui.available_width());
        ui.label(RichText::new(names.join(" · ")).size(12.0).color(ACCENT)).on_hover_text(meanings.join("\n"));
    });
    // Without lights there is nothing to save, and par would give away the level that cannot be won.
    if let Some(task) = designer.task().filter(|task| task.setting.light != LightModel::None) {
        let (colours, rows) = (counted(task.colours as u64, "colour"), counted(level.par, "row"));
        ui.label(muted(format!("Three stars take at most {colours} and {rows}.")).size(12.0));
    }
}

/// Each part of `setting` in a few words, with what that means.
fn words(setting: DesignSetting, catalogue: &Catalogue) -> Vec<(String, &str)> {
    let DesignSetting { light, scheduler, movement, .. } = setting;
    let (robots, sight) = match setting.robots {
        SwarmKind::Two => ("two robots", "Both follow the same rule. Each sees the other, even on its own point."),
        SwarmKind::Line => (
            "any number on a line",
            "All follow the same rule. They see points, and cannot count robots or see who shares their own point.",
        ),
    };
    let (start, first_colours) = match setting.any_colours {
        true => ("any colours at first", "The adversary chooses the first colours, among those of your rule."),
        false => ("all A at first", "Every robot starts with colour A."),
    };
    let is_lit = light != LightModel::None;
    let mut words = vec![
        (scheduler.name().to_uppercase(), glossary::class_line(scheduler, catalogue)),
        (robots.to_owned(), sight),
        (format!("{} light", if is_lit { light.name() } else { "no" }), glossary::meaning(light)),
        (format!("{movement} moves"), glossary::meaning(movement)),
    ];
    words.extend(is_lit.then(|| (start.to_owned(), first_colours)));
    words
}

fn choose_setting(ui: &mut Ui, mut setting: DesignSetting) -> DesignSetting {
    fn list<T: Named>(ui: &mut Ui, label: &str, hint: &str, value: &mut T, all: &[T]) {
        let options = all.iter().map(|option| (option.name(), ""));
        let picked = field(ui, label, hint, |ui| widgets::choose(ui, label, FIELD, value.name(), options));
        *value = picked.map_or(*value, |place| all[place]);
    }
    section(ui, "The model");
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.y = 2.0;
        list(ui, "Robots", "Two robots, or any number on a line", &mut setting.robots, Named::ALL);
        let schedulers = setting.robots.schedulers();
        if !schedulers.contains(&setting.scheduler) {
            setting.scheduler = Synchrony::Ssync;
        }
        list(ui, "Scheduler", "What the adversary may do", &mut setting.scheduler, schedulers);
        list(ui, "Light", "Whose lights a robot sees", &mut setting.light, Named::ALL);
        list(ui, "Moves", "Whether every move arrives", &mut setting.movement, Named::ALL);
        ui.horizontal(|ui| {
            check(ui, &mut setting.any_colours, "Start in any colours");
            if setting.robots == SwarmKind::Two {
                check(ui, &mut setting.together, "Notice a shared point");
            }
        });
    });
    setting
}

/// For each row, and last for the lack of one. A row keeps its marks when it is moved, and loses them when changed.
fn highlights(designer: &Designer, playback: &Playback) -> Vec<Highlight> {
    let (staged, rows) = (&designer.staged, &designer.design.rows);
    let followed: Vec<usize> = playback.moment().acts.iter().filter_map(|act| staged.row_of(act.branch)).collect();
    let highlight = |row: usize| Highlight {
        is_guilty: designer.defeat().is_some_and(|defeat| defeat.guilty.contains(&row)),
        is_followed: followed.contains(&row) && playback.share() < 1.0,
    };
    let places = rows.iter().map(|row| staged.rows.iter().position(|other| other == row));
    places.chain([Some(staged.rows.len())]).map(|place| place.map(highlight).unwrap_or_default()).collect()
}

/// Why no rule wins: each one, to be clicked and watched.
fn every_rule(ui: &mut Ui, designer: &mut Designer) {
    let Finding::NoRuleWins(all) = &designer.finding else { return };
    section(ui, "Every rule, and how it loses");
    for (design, defeat) in all {
        let rule = design.rows[0].to_string();
        if ui.add(Button::new(&rule).selected(*design == designer.staged)).named(&rule).clicked() {
            designer.staged = design.clone();
            designer.is_stale = true;
        }
        let found = &defeat.counterexample;
        let how = match found.scenario.script.iter().all(|round| round.active.len() == 2) {
            _ if found.failure == FailureKind::Stuck => "Nobody ever moves.",
            true => "The adversary wakes both at once, for ever.",
            false => "The adversary wakes them in turns, for ever.",
        };
        ui.indent(rule, |ui| ui.label(muted(how)));
    }
}

fn hints(ui: &mut Ui, designer: &Designer) {
    let Some(task) = designer.task().filter(|_| designer.hints > 0) else { return };
    section(ui, "Hints");
    if task.solution.is_empty() {
        ui.label(RichText::new("There is no row to give away. What does that tell you?").color(ACCENT));
    }
    for (row, number) in task.solution.iter().take(designer.hints).zip(1..) {
        ui.label(RichText::new(format!("Row {number} of {}. {row}", task.solution.len())).color(ACCENT));
    }
}

fn details(ui: &mut Ui, designer: &Designer, playback: &Playback) {
    if let Finding::Judged(Judgement::Holds(scope) | Judgement::Undecided(scope)) = &designer.finding {
        section(ui, "What was searched");
        ui.label(muted(scope).size(12.0));
    }
    ui.add_space(4.0);
    if let Some(level) = designer.level {
        fold(ui, "A free tip", false, |ui| drop(ui.label(&level.tip)));
        fold(ui, "In the papers", false, |ui| drop(ui.label(&level.paper)));
    }
    if let Some(defeat) = designer.defeat() {
        fold(ui, "The adversary's answer, round by round", true, |ui| story(ui, defeat, playback));
    }
}

fn story(ui: &mut Ui, Defeat { counterexample, .. }: &Defeat, playback: &Playback) {
    let (played, length) = (playback.moment().counters.rounds as usize, counterexample.scenario.script.len());
    let now = match counterexample.scenario.loop_from {
        Some(from) if played > length => from + 1 + (played - 1 - from) % (length - from),
        _ => played,
    };
    ui.spacing_mut().item_spacing.y = 2.0;
    for (round, line) in counterexample.story.iter().enumerate() {
        let line = line.replace("(rule ", "(row ").replace("(no rule)", "(no row)");
        ui.label(RichText::new(line).small().color(if round == now { TEXT } else { MUTED }));
    }
}
