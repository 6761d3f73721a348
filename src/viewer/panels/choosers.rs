//! The strip above the stage: the few settings that most people change.

use bevy_egui::egui::{Align, Layout, RichText, Ui};

use super::Tab;
use crate::model::{About, Precondition, Variant};
use crate::scenario::{MAX_ROBOTS, Scenario};
use crate::viewer::dialogs::Dialog;
use crate::viewer::kit::icons::Icon;
use crate::viewer::kit::names::Nameable;
use crate::viewer::kit::theme::{self, GOOD, WARN};
use crate::viewer::kit::widgets::{self, choose, muted, number};
use crate::viewer::{Mode, Viewer};

const FROM_FILE: (&str, &str) =
    ("from a file…", "Your own rule table (.toml) or Rhai script (.rhai). It is reloaded whenever you save it.");

pub(crate) fn show(ui: &mut Ui, viewer: &mut Viewer) {
    ui.horizontal(|ui| {
        let shown = &viewer.document.scenario().video;
        let [algorithms, schedulers] = [&shown.algorithms, &shown.schedulers].map(|list| !list.is_empty());
        if !algorithms {
            algorithm(ui, viewer);
        }
        if !schedulers {
            ui.label(muted("under"));
            scheduler(ui, viewer);
        }
        let (robots, seed) = (viewer.clock.setup().robots.len(), viewer.clock.setup().seed);
        let count = viewer.document.scenario().count.unwrap_or(robots);
        ui.label(muted("robots"));
        if let Some(count) = number(ui, "robots", count, |field| field.range(1..=MAX_ROBOTS).speed(0.15)) {
            viewer.document.edit(|scenario| scenario.set_count(count));
        }
        ui.label(muted("seed"));
        let typed = widgets::whole(ui, "seed", seed, 0..=u64::MAX, 0.05);
        let rng = widgets::icon_button(ui, Icon::RandomStream, "next seed", "Try the next seed");
        if let Some(seed) = typed.or(rng.clicked().then_some(seed.wrapping_add(1))) {
            viewer.document.edit(|scenario| scenario.seed = Some(seed));
        }
        if viewer.mode == Mode::Compare {
            super::compared::show(ui, viewer);
        } else if ui.available_width() > 36.0 {
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| standing(ui, viewer));
        }
    });
}

/// Of a list that shows `name` whole, unless that would crowd out the others.
fn width(ui: &Ui, name: &str) -> f32 {
    let text = ui.painter().layout_no_wrap(name.to_owned(), theme::regular(13.0), theme::TEXT).size().x;
    (text + 40.0).clamp(84.0, (ui.max_rect().width() * 0.25).max(84.0)).ceil()
}

fn algorithm(ui: &mut Ui, viewer: &mut Viewer) {
    let catalogue = viewer.catalogue.clone();
    let all: Vec<_> = catalogue.algorithms().map(|algorithm| algorithm.about()).collect();
    let (name, variant) = (viewer.clock.setup().about().name.clone(), viewer.clock.setup().variant);
    let options = all.iter().map(|about| (about.name.as_str(), about.summary.as_str()));
    match choose(ui, "algorithm", width(ui, &name), &name, options.chain([FROM_FILE])).map(|place| all.get(place)) {
        Some(Some(about)) => viewer.document.edit(|scenario| switch_to(scenario, about)),
        Some(None) => viewer.dialog = Some(Dialog::algorithm(viewer)),
        None => {}
    }
    if catalogue.has_repair(&name)
        && let Some(variant) = widgets::choose_value::<Variant>(ui, "variant", width(ui, "repaired"), variant)
    {
        viewer.document.edit(|scenario| scenario.variant = Some(variant));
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

fn scheduler(ui: &mut Ui, viewer: &mut Viewer) {
    let all = viewer.catalogue.schedulers();
    let options = all.iter().map(|scheduler| (scheduler.name.as_str(), scheduler.summary.as_str()));
    let name = viewer.clock.setup().scheduler_name();
    if let Some(place) = choose(ui, "scheduler", width(ui, name), name, options) {
        viewer.document.edit(|scenario| scenario.set_scheduler(&all[place].name));
    }
}

/// Whether the algorithm's assumptions hold. A click shows them.
fn standing(ui: &mut Ui, viewer: &mut Viewer) {
    let broken: Vec<String> = viewer.pane_infos[0].broken().collect();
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
    if response.on_hover_text(hint).named("assumptions").clicked() {
        viewer.layout.tab = Tab::Setup;
        *viewer.layout.side(viewer.mode) = true;
    }
}
