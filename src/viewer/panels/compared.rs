//! Chooses what the side-by-side panes differ in, and what keeps them in step.

use bevy_egui::egui::{Align, Checkbox, Layout, Popup, PopupCloseBehavior, ScrollArea, Ui};

use crate::model::{Named, Variant};
use crate::scenario::presentation::Presentation;
use crate::study::compare::MOST_PANES;
use crate::viewer::Viewer;
use crate::viewer::kit::names::Nameable;
use crate::viewer::kit::widgets::{self, muted, section};

/// The lists of a side-by-side. Those in force are the scenario's; this is a copy, or what is put aside meanwhile.
#[derive(Clone, Default, PartialEq)]
pub(crate) struct Compared {
    schedulers: Vec<String>,
    algorithms: Vec<String>,
    variants: Vec<Variant>,
}

impl Compared {
    pub(crate) fn of(shown: &Presentation) -> Self {
        Self {
            schedulers: shown.schedulers.clone(),
            algorithms: shown.algorithms.clone(),
            variants: shown.variants.clone(),
        }
    }

    /// Puts these lists in force, and returns those that were.
    pub(crate) fn apply(self, shown: &mut Presentation) -> Self {
        let before = Self::of(shown);
        (shown.schedulers, shown.algorithms, shown.variants) = (self.schedulers, self.algorithms, self.variants);
        before
    }

    pub(crate) fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    /// Itself, or else the schedulers that differ most.
    pub(crate) fn or_usual(self) -> Self {
        if self.is_empty() {
            Self { schedulers: ["fsync", "ssync", "cent", "async"].map(String::from).into(), ..self }
        } else {
            self
        }
    }

    /// The same on a command line.
    pub(crate) fn flags(&self) -> Vec<String> {
        let variants: Vec<String> = self.variants.iter().map(ToString::to_string).collect();
        let lists = [("--schedulers", &self.schedulers), ("--algorithms", &self.algorithms), ("--variants", &variants)];
        lists
            .into_iter()
            .filter(|(_, list)| !list.is_empty())
            .flat_map(|(flag, list)| [flag.to_owned(), list.join(",")])
            .collect()
    }

    fn panes(&self) -> usize {
        self.schedulers.len().max(1) * self.algorithms.len().max(1) * self.variants.len().max(1)
    }
}

pub(super) fn show(ui: &mut Ui, viewer: &mut Viewer) {
    ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
        let roomy = ui.available_width() > 330.0;
        let button = ui.button("Choose the panes…").named("panes");
        Popup::from_toggle_button_response(&button)
            .close_behavior(PopupCloseBehavior::CloseOnClickOutside)
            .show(|ui| lists(ui, viewer));
        if let Some(align) = widgets::choose_value(ui, "alignment", 92.0, viewer.clock.unit()) {
            viewer.clock.align(align);
            viewer.document.present(|shown| shown.align = align);
        }
        if roomy {
            ui.label(muted("in step by"))
                .on_hover_text("In an epoch every robot completes a cycle, so it is fair to every scheduler.");
        }
    });
}

fn lists(ui: &mut Ui, viewer: &mut Viewer) {
    let (catalogue, before) = (&viewer.catalogue, Compared::of(&viewer.document.scenario().video));
    let mut after = before.clone();
    let room = |list: usize| before.panes() / list.max(1) * (list + 1) <= MOST_PANES;
    ui.label(muted(format!("Every combination gets a pane, up to {MOST_PANES}.")));
    ui.horizontal_top(|ui| {
        let schedulers = catalogue.schedulers().iter().map(|scheduler| scheduler.name.clone());
        ticks(ui, "Schedulers", schedulers.collect(), room(before.schedulers.len()), &mut after.schedulers);
        let algorithms = catalogue.algorithms().map(|algorithm| algorithm.about().name.clone());
        ticks(ui, "Algorithms", algorithms.collect(), room(before.algorithms.len()), &mut after.algorithms);
        ticks(ui, "Variants", Variant::ALL.to_vec(), room(before.variants.len()), &mut after.variants);
    });
    if after != before {
        viewer.document.present(|shown| drop(after.apply(shown)));
        viewer.document.stale = true;
    }
}

/// A column of options, among them any chosen ones that came from the command line.
fn ticks<T: Clone + PartialEq + ToString>(
    ui: &mut Ui,
    title: &str,
    mut all: Vec<T>,
    has_room: bool,
    chosen: &mut Vec<T>,
) {
    all.extend(chosen.iter().filter(|option| !all.contains(option)).cloned().collect::<Vec<_>>());
    ui.vertical(|ui| {
        section(ui, title);
        ui.spacing_mut().item_spacing.y = 0.0;
        ui.style_mut().wrap_mode = Some(bevy_egui::egui::TextWrapMode::Extend);
        ScrollArea::vertical().id_salt(title).max_height(300.0).min_scrolled_height(300.0).show(ui, |ui| {
            for option in all {
                let (mut on, name) = (chosen.contains(&option), option.to_string());
                if ui
                    .add_enabled(on || has_room, Checkbox::new(&mut on, &name))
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
