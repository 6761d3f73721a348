//! Chooses what the side-by-side panes differ in, and what keeps them in step.

use bevy::prelude::*;
use bevy_egui::egui::{Checkbox, Popup, PopupCloseBehavior, ScrollArea, Ui};

use crate::Catalogue;
use crate::model::{Named, Variant};
use crate::plugin::HostedRun;
use crate::scenario::presentation::Presentation;
use crate::scenario::{first_comparison, gallery};
use crate::study::compare::{MOST_PANES, USUAL_SCHEDULERS};
use crate::viewer::clock::Clock;
use crate::viewer::document::Document;
use crate::viewer::intent::{Intend, Intent};
use crate::viewer::kit::glossary;
use crate::viewer::kit::names::Nameable;
use crate::viewer::kit::widgets::{self, muted, section};
use crate::viewer::lookahead::Lookahead;
use crate::viewer::panes::Focused;
use crate::viewer::shell::{AddUi, Mode, Slot};

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Compared>()
        .add_systems(OnEnter(Mode::Compare), bring_lists_back)
        .add_systems(OnExit(Mode::Compare), put_lists_aside)
        .add_ui(Slot::Strip.at(10).during(&[Mode::Compare]), show_choices);
}

/// The lists of a side-by-side. Those in force are the scenario's; this is a copy, or what is put aside meanwhile.
#[derive(Resource, Clone, Default, PartialEq)]
struct Compared {
    schedulers: Vec<String>,
    algorithms: Vec<String>,
    variants: Vec<Variant>,
}

impl Compared {
    fn of(shown: &Presentation) -> Self {
        Self {
            schedulers: shown.schedulers.clone(),
            algorithms: shown.algorithms.clone(),
            variants: shown.variants.clone(),
        }
    }

    /// Puts these lists in force, and returns those that were.
    fn apply(self, shown: &mut Presentation) -> Self {
        let before = Self::of(shown);
        shown.schedulers = self.schedulers;
        shown.algorithms = self.algorithms;
        shown.variants = self.variants;
        before
    }

    fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    /// Itself, or else the schedulers that differ most.
    fn or_usual(self) -> Self {
        if self.is_empty() { Self { schedulers: USUAL_SCHEDULERS.map(String::from).into(), ..self } } else { self }
    }

    fn panes(&self) -> usize {
        self.schedulers.len().max(1) * self.algorithms.len().max(1) * self.variants.len().max(1)
    }
}

/// A scenario that lists its own panes keeps them.
fn bring_lists_back(mut aside: ResMut<Compared>, mut document: ResMut<Document>) {
    // With nothing chosen yet, four runs that all gather would teach that the scheduler does not matter.
    if aside.is_empty() && *document.scenario() == gallery()[0].scenario && !document.can_undo() {
        document.open(first_comparison().clone());
    } else if Compared::of(&document.scenario().video).is_empty() {
        document.present(|shown| drop(std::mem::take(&mut *aside).or_usual().apply(shown)));
        document.stale = true;
    }
}

fn put_lists_aside(mut aside: ResMut<Compared>, mut document: ResMut<Document>) {
    document.present(|shown| *aside = Compared::default().apply(shown));
    document.stale = true;
}

fn show_choices(
    InMut(ui): InMut<Ui>,
    mut document: ResMut<Document>,
    mut clock: ResMut<Clock>,
    mut intents: MessageWriter<Intend>,
    catalogue: Res<Catalogue>,
    pane: Focused<(&HostedRun, &Lookahead)>,
) {
    let (run, lookahead) = *pane;
    widgets::from_right(ui, 145.0, |ui| {
        let room = ui.available_width();
        let roomy = room > 400.0;
        let button = ui.button(if room > 330.0 { "Choose the panes…" } else { "Panes…" }).named("panes");
        Popup::from_toggle_button_response(&button)
            .close_behavior(PopupCloseBehavior::CloseOnClickOutside)
            .show(|ui| lists(ui, &catalogue, &mut document));
        Popup::menu(&widgets::button(ui, "Presets")).show(|ui| presets(ui, &mut intents));
        if room > 240.0
            && let Some(align) = widgets::choose_value(ui, "alignment", 92.0, clock.unit())
        {
            clock.align(align, &lookahead.findings().history, run.rounds());
            document.present(|shown| shown.align = align);
        }
        if roomy {
            ui.label(muted("in step by"))
                .on_hover_text("In an epoch every robot completes a cycle, so it is fair to every scheduler.");
        }
    });
}

fn presets(ui: &mut Ui, intents: &mut MessageWriter<Intend>) {
    ui.spacing_mut().item_spacing.y = 2.0;
    for entry in gallery().iter().filter(|entry| Mode::of(&entry.scenario) == Mode::Compare) {
        let button = ui.button(entry.title()).on_hover_text(entry.description());
        if button.named(format_args!("preset: {}", entry.name)).clicked() {
            intents.write(Intend(Intent::Open(Box::new(entry.scenario.clone()))));
        }
    }
}

fn lists(ui: &mut Ui, catalogue: &Catalogue, document: &mut Document) {
    let before = Compared::of(&document.scenario().video);
    let mut after = before.clone();
    let room = |list: usize| before.panes() / list.max(1) * (list + 1) <= MOST_PANES;
    ui.label(muted(format!("Every combination gets a pane, up to {MOST_PANES}.")));
    ui.horizontal_top(|ui| {
        ui.spacing_mut().item_spacing.x = 18.0;
        let schedulers = catalogue.schedulers().iter().map(|it| (it.name.clone(), it.summary.as_str()));
        ticks(ui, "Schedulers", schedulers.collect(), room(before.schedulers.len()), &mut after.schedulers);
        let algorithms = catalogue.descriptions().map(|about| (about.name.clone(), about.summary.as_str()));
        let variants = Variant::ALL.iter().map(|&variant| (variant, glossary::meaning(variant)));
        ticks(ui, "Algorithms", algorithms.collect(), room(before.algorithms.len()), &mut after.algorithms);
        ticks(ui, "Variants", variants.collect(), room(before.variants.len()), &mut after.variants);
    });
    if after != before {
        document.present(|shown| drop(after.apply(shown)));
        document.stale = true;
    }
}

/// A column of options with their meanings, among them any chosen ones that came from the command line.
fn ticks<T: Clone + PartialEq + ToString>(
    ui: &mut Ui,
    title: &str,
    mut all: Vec<(T, &str)>,
    has_room: bool,
    chosen: &mut Vec<T>,
) {
    let unlisted: Vec<T> = chosen.iter().filter(|&it| all.iter().all(|(option, _)| option != it)).cloned().collect();
    all.extend(unlisted.into_iter().map(|option| (option, "")));
    ui.vertical(|ui| {
        section(ui, title);
        ui.spacing_mut().item_spacing.y = 0.0;
        ui.style_mut().wrap_mode = Some(bevy_egui::egui::TextWrapMode::Extend);
        ScrollArea::vertical().id_salt(title).max_height(300.0).min_scrolled_height(300.0).show(ui, |ui| {
            for (option, meaning) in all {
                let (mut on, name) = (chosen.contains(&option), option.to_string());
                if ui
                    .add_enabled(on || has_room, Checkbox::new(&mut on, glossary::title(&name)))
                    .on_hover_text(format!("{name}: {meaning}"))
                    .named(format_args!("pane: {name}"))
                    .changed()
                {
                    chosen.retain(|other| *other != option);
                    chosen.extend(on.then_some(option));
                }
            }
        });
    });
}
