//! The strip above the stage: the few settings that most people change.

use bevy::prelude::*;
use bevy_egui::egui::{Align, Layout, Panel, Sense, Ui, vec2};

use super::algorithm_list::{self, Choice};
use crate::engine::Setup;
use crate::model::{About, Named, Precondition, Variant};
use crate::scenario::MAX_ROBOTS;
use crate::viewer::document::Document;
use crate::viewer::files::ChooseFile;
use crate::viewer::kit::glossary;
use crate::viewer::kit::icons::Icon;
use crate::viewer::kit::names::Nameable;
use crate::viewer::kit::prose::quoted;
use crate::viewer::kit::theme::{self, BAD, GOOD, WARN};
use crate::viewer::kit::widgets::{self, choose_titled, muted, number, text_width};
use crate::viewer::layout::WindowLayout;
use crate::viewer::loading::Loading;
use crate::viewer::lookahead::Lookahead;
use crate::viewer::panes::{Focused, PaneInfo};
use crate::viewer::shell::{AddUi, Mode, Slot, fill};
use crate::{Catalogue, Scenario};

pub(super) fn plugin(app: &mut App) {
    app.add_ui(Slot::Panels.at(30).during(&[Mode::Watch, Mode::Edit, Mode::Compare]), show_strip)
        .add_ui(Slot::Strip.at(0), show_choosers)
        .add_ui(Slot::Strip.at(10).during(&[Mode::Watch, Mode::Edit]), show_standing);
}

fn show_strip(InMut(ui): InMut<Ui>, world: &mut World) {
    let panel = Panel::top("choosers").frame(theme::bar(10, 6));
    panel.show(ui, |ui| ui.horizontal_wrapped(|ui| fill(world, Slot::Strip, ui)));
}

fn show_choosers(
    InMut(ui): InMut<Ui>,
    info: Focused<&PaneInfo>,
    catalogue: Res<Catalogue>,
    mut document: ResMut<Document>,
    mut choose_file: MessageWriter<ChooseFile>,
) {
    let setup = &*info.setup;
    if document.scenario().video.algorithms.is_empty() {
        algorithm(ui, setup, &catalogue, &mut document, &mut choose_file);
    }
    if document.scenario().video.schedulers.is_empty() {
        scheduler(ui, setup, &catalogue, &mut document);
    }
    let count = document.scenario().count.unwrap_or(setup.robots.len());
    let hint = "How many there are. Drag the number, or click it and type.";
    let field = |ui: &mut Ui| number(ui, "robots", count, |field| field.range(1..=MAX_ROBOTS).speed(0.15));
    if let Some(count) = labelled(ui, "robots", hint, number_width(ui, count as u64), field) {
        document.edit(|scenario| scenario.set_count(count));
    }
    let seed = labelled(ui, "seed", glossary::SEED, number_width(ui, setup.seed) + 32.0, |ui| {
        let typed = widgets::whole(ui, "seed", setup.seed, 0..=u64::MAX, 0.05);
        let dice = widgets::icon_button(ui, Icon::Dice, "next seed", "Try the next seed");
        typed.or(dice.clicked().then_some(setup.seed.wrapping_add(1)))
    });
    if let Some(seed) = seed {
        document.edit(|scenario| scenario.seed = Some(seed));
    }
}

/// A control of this `width` after its label. Where the row has no room for both, they begin the next.
fn labelled<R>(ui: &mut Ui, label: &str, hint: &str, width: f32, control: impl FnOnce(&mut Ui) -> R) -> R {
    widgets::together(ui, text_width(ui, label) + ui.spacing().item_spacing.x + width, |ui| {
        ui.label(muted(label)).on_hover_text(hint);
        control(ui)
    })
}

fn number_width(ui: &Ui, number: u64) -> f32 {
    (text_width(ui, &number.to_string()) + 2.0 * ui.spacing().button_padding.x).max(ui.spacing().interact_size.x)
}

/// Of a list that shows `name` whole, unless that would crowd out the others.
fn width(ui: &Ui, name: &str) -> f32 {
    (text_width(ui, name) + 40.0).clamp(84.0, (ui.max_rect().width() * 0.24).max(160.0)).ceil()
}

fn algorithm(
    ui: &mut Ui,
    setup: &Setup,
    catalogue: &Catalogue,
    document: &mut Document,
    choose_file: &mut MessageWriter<ChooseFile>,
) {
    let about = setup.about();
    match algorithm_list::choose(ui, catalogue, about, width(ui, glossary::algorithm(&about.name).1)) {
        Some(Choice::BuiltIn(about)) => document.edit(|scenario| switch_to(scenario, about)),
        Some(Choice::File) => _ = choose_file.write(ChooseFile::Algorithm),
        None => {}
    }
    if catalogue.has_repair(&about.name) && document.scenario().video.variants.is_empty() {
        let words = |&it: &Variant| [it.name(), glossary::title(it.name()), glossary::meaning(it)];
        let options: Vec<_> = Variant::ALL.iter().map(words).collect();
        let [name, title, _] = words(&setup.variant);
        if let Some(place) = choose_titled(ui, "variant", width(ui, title), [name, title], &options) {
            document.edit(|scenario| scenario.variant = Some(Variant::ALL[place]));
        }
    }
}

/// Also drops what was made for the old algorithm and would be refused by the new.
fn switch_to(scenario: &mut Scenario, about: &About) {
    if scenario.algorithm.as_ref() == Some(&about.name) {
        return;
    }
    scenario.set_algorithm(&about.name);
    scenario.script = Vec::new();
    scenario.loop_from = None;
    scenario.robots.iter_mut().for_each(|robot| drop(robot.light.take_if(|light| !about.colours.contains(light))));
    for precondition in &about.preconditions {
        if let (Precondition::Exactly(count), true) = (precondition, scenario.robots.is_empty()) {
            scenario.set_count(*count);
        }
    }
}

fn scheduler(ui: &mut Ui, setup: &Setup, catalogue: &Catalogue, document: &mut Document) {
    let all = catalogue.schedulers();
    let title = |name: &str| match glossary::scheduler(name) {
        words if words.title == name => name.to_owned(),
        words => format!("{} ({})", words.manner, words.title),
    };
    let titles: Vec<String> = all.iter().map(|scheduler| title(&scheduler.name)).collect();
    let options = all.iter().zip(&titles).map(|(it, title)| [it.name.as_str(), title.as_str(), it.summary.as_str()]);
    let name = setup.scheduler_name();
    let is_roomy = ui.available_size_before_wrap().x > 605.0;
    let shown = if is_roomy { title(name) } else { glossary::scheduler(name).manner.to_owned() };
    let width = width(ui, &shown);
    let list = |ui: &mut Ui| choose_titled(ui, "scheduler", width, [name, &shown], &options.collect::<Vec<_>>());
    if let Some(place) = labelled(ui, "woken", glossary::SCHEDULER, width, list) {
        document.edit(|scenario| scenario.set_scheduler(&all[place].name));
    }
}

/// Whether the algorithm's assumptions hold. A click shows them.
fn show_standing(
    InMut(ui): InMut<Ui>,
    pane: Focused<(&PaneInfo, &Lookahead)>,
    loading: Res<Loading>,
    mut layout: ResMut<WindowLayout>,
    mode: Res<State<Mode>>,
) {
    let (info, lookahead) = *pane;
    let has_error = loading.failure().is_some() || lookahead.failure().is_some();
    if ui.available_size_before_wrap().x > 26.0
        && ui.with_layout(Layout::right_to_left(Align::Center), |ui| standing(ui, info, has_error)).inner
    {
        layout.tab = super::settings::TITLE;
        *layout.side(**mode) = true;
    }
}

/// Returns whether it is clicked.
fn standing(ui: &mut Ui, info: &PaneInfo, has_error: bool) -> bool {
    let broken: Vec<String> = info.broken().collect();
    let (icon, colour, text) = match broken.len() {
        _ if has_error => (Icon::Cross, BAD, "error".to_owned()),
        0 => (Icon::Tick, GOOD, "assumptions met".to_owned()),
        1 => (Icon::Warning, WARN, "1 assumption broken".to_owned()),
        count => (Icon::Warning, WARN, format!("{count} assumptions broken")),
    };
    let hint = match broken.is_empty() {
        _ if has_error => "There is an error. The card on the stage tells of it.".to_owned(),
        true => "Every algorithm assumes something of the robots and the scheduler, and this run meets all of that."
            .to_owned(),
        false => quoted(broken.join("\n")),
    };
    let words = if ui.available_width() > if broken.is_empty() { 145.0 } else { 175.0 } { text } else { String::new() };
    let galley = ui.painter().layout_no_wrap(words, theme::regular(13.0), colour);
    let (rect, response) = ui.allocate_exact_size(vec2(galley.size().x + 24.0, 24.0), Sense::click());
    icon.paint(ui.painter(), rect.left_center() + vec2(11.0, 0.0), 12.0, colour);
    ui.painter().galley(rect.left_center() + vec2(24.0, -galley.size().y / 2.0), galley, colour);
    response.on_hover_text(hint).named("assumptions").clicked()
}
