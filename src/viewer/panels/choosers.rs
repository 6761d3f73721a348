//! The strip above the stage: the few settings that most people change.

use bevy::prelude::*;
use bevy_egui::egui::{Align, Layout, Panel, RichText, Ui};

use crate::engine::Setup;
use crate::model::{About, Precondition, Variant};
use crate::plugin::HostedRun;
use crate::scenario::MAX_ROBOTS;
use crate::viewer::document::Document;
use crate::viewer::files::ChooseFile;
use crate::viewer::kit::icons::Icon;
use crate::viewer::kit::names::Nameable;
use crate::viewer::kit::theme::{self, GOOD, WARN};
use crate::viewer::kit::widgets::{self, choose, muted, number};
use crate::viewer::layout::WindowLayout;
use crate::viewer::panes::{Focused, PaneInfo};
use crate::viewer::shell::{AddUi, Mode, Slot, fill};
use crate::{Catalogue, Scenario};

const FROM_FILE: (&str, &str) =
    ("from a file…", "Your own rule table (.toml) or Rhai script (.rhai). It is reloaded whenever you save it.");

pub(super) fn plugin(app: &mut App) {
    app.add_ui(Slot::Panels.at(30).during(&[Mode::Watch, Mode::Edit, Mode::Compare]), show_strip)
        .add_ui(Slot::Strip.at(0), show_choosers)
        .add_ui(Slot::Strip.at(10).during(&[Mode::Watch, Mode::Edit]), show_standing);
}

fn show_strip(InMut(ui): InMut<Ui>, world: &mut World) {
    Panel::top("choosers").frame(theme::bar(10, 6)).show(ui, |ui| ui.horizontal(|ui| fill(world, Slot::Strip, ui)));
}

fn show_choosers(
    InMut(ui): InMut<Ui>,
    run: Focused<&HostedRun>,
    catalogue: Res<Catalogue>,
    mut document: ResMut<Document>,
    mut choose_file: MessageWriter<ChooseFile>,
) {
    let setup = run.playback.setup();
    if document.scenario().video.algorithms.is_empty() {
        algorithm(ui, setup, &catalogue, &mut document, &mut choose_file);
    }
    if document.scenario().video.schedulers.is_empty() {
        ui.label(muted("under"));
        scheduler(ui, setup, &catalogue, &mut document);
    }
    let count = document.scenario().count.unwrap_or(setup.robots.len());
    ui.label(muted("robots"));
    if let Some(count) = number(ui, "robots", count, |field| field.range(1..=MAX_ROBOTS).speed(0.15)) {
        document.edit(|scenario| scenario.set_count(count));
    }
    ui.label(muted("seed"));
    let typed = widgets::whole(ui, "seed", setup.seed, 0..=u64::MAX, 0.05);
    let dice = widgets::icon_button(ui, Icon::Dice, "next seed", "Try the next seed");
    if let Some(seed) = typed.or(dice.clicked().then_some(setup.seed.wrapping_add(1))) {
        document.edit(|scenario| scenario.seed = Some(seed));
    }
}

/// Of a list that shows `name` whole, unless that would crowd out the others.
fn width(ui: &Ui, name: &str) -> f32 {
    let text = ui.painter().layout_no_wrap(name.to_owned(), theme::regular(13.0), theme::TEXT).size().x;
    (text + 40.0).clamp(84.0, (ui.max_rect().width() * 0.25).max(84.0)).ceil()
}

fn algorithm(
    ui: &mut Ui,
    setup: &Setup,
    catalogue: &Catalogue,
    document: &mut Document,
    choose_file: &mut MessageWriter<ChooseFile>,
) {
    let all: Vec<_> = catalogue.algorithms().map(|algorithm| algorithm.about()).collect();
    let (name, variant) = (setup.about().name.clone(), setup.variant);
    let options = all.iter().map(|about| (about.name.as_str(), about.summary.as_str()));
    match choose(ui, "algorithm", width(ui, &name), &name, options.chain([FROM_FILE])).map(|place| all.get(place)) {
        Some(Some(about)) => document.edit(|scenario| switch_to(scenario, about)),
        Some(None) => _ = choose_file.write(ChooseFile::Algorithm),
        None => {}
    }
    if catalogue.has_repair(&name)
        && let Some(variant) = widgets::choose_value::<Variant>(ui, "variant", width(ui, "repaired"), variant)
    {
        document.edit(|scenario| scenario.variant = Some(variant));
    }
}

/// Also drops what was made for the old algorithm and would be refused by the new.
fn switch_to(scenario: &mut Scenario, about: &About) {
    if scenario.algorithm.as_ref() == Some(&about.name) {
        return;
    }
    scenario.set_algorithm(&about.name);
    (scenario.script, scenario.loop_from) = (Vec::new(), None);
    scenario.robots.iter_mut().for_each(|robot| drop(robot.light.take_if(|light| !about.colours.contains(light))));
    for precondition in &about.preconditions {
        if let (Precondition::Exactly(count), true) = (precondition, scenario.robots.is_empty()) {
            scenario.set_count(*count);
        }
    }
}

fn scheduler(ui: &mut Ui, setup: &Setup, catalogue: &Catalogue, document: &mut Document) {
    let all = catalogue.schedulers();
    let options = all.iter().map(|scheduler| (scheduler.name.as_str(), scheduler.summary.as_str()));
    let name = setup.scheduler_name();
    if let Some(place) = choose(ui, "scheduler", width(ui, name), name, options) {
        document.edit(|scenario| scenario.set_scheduler(&all[place].name));
    }
}

/// Whether the algorithm's assumptions hold. A click shows them.
fn show_standing(
    InMut(ui): InMut<Ui>,
    info: Focused<&PaneInfo>,
    mut layout: ResMut<WindowLayout>,
    mode: Res<State<Mode>>,
) {
    if ui.available_width() > 36.0
        && ui.with_layout(Layout::right_to_left(Align::Center), |ui| standing(ui, &info)).inner
    {
        layout.tab = super::settings::TITLE;
        *layout.side(**mode) = true;
    }
}

/// Returns whether it is clicked.
fn standing(ui: &mut Ui, info: &PaneInfo) -> bool {
    let broken: Vec<String> = info.broken().collect();
    let (icon, colour, text) = match broken.len() {
        0 => (Icon::Tick, GOOD, "assumptions met".to_owned()),
        1 => (Icon::Warning, WARN, "1 assumption broken".to_owned()),
        count => (Icon::Warning, WARN, format!("{count} assumptions broken")),
    };
    let hint = if broken.is_empty() { "The algorithm's assumptions are met.".to_owned() } else { broken.join("\n") };
    let words = if ui.available_width() > if broken.is_empty() { 145.0 } else { 175.0 } { text } else { String::new() };
    let button = bevy_egui::egui::Button::new(RichText::new(format!("      {words}")).color(colour));
    let response = ui.add(button.frame_when_inactive(false));
    icon.paint(ui.painter(), response.rect.left_center() + [17.0, 0.0].into(), 12.0, colour);
    response.on_hover_text(hint).named("assumptions").clicked()
}
