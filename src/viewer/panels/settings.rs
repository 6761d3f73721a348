//! The algorithm's assumptions, and every setting of the scenario.

use std::ops::RangeInclusive;

use bevy::prelude::*;
use bevy_egui::egui::{RichText, ScrollArea, TextEdit, Ui};

use crate::engine::Setup;
use crate::model::{Model, Named};
use crate::plugin::HostedRun;
use crate::scenario::{self, Assumption, ModelSettings};
use crate::viewer::document::Document;
use crate::viewer::kit::glossary;
use crate::viewer::kit::icons::Icon;
use crate::viewer::kit::names::Nameable;
use crate::viewer::kit::theme::{GOOD, WARN};
use crate::viewer::kit::widgets::{self, FIELD, field, fold, muted, remark, section, strong};
use crate::viewer::panes::{Focused, PaneInfo};
use crate::viewer::shell::{AddUi, Slot};
use crate::{Catalogue, Scenario};

pub(super) const TITLE: &str = "Setup";
const POSITIVE: RangeInclusive<f64> = 1e-300..=1e300;

pub(super) fn plugin(app: &mut App) {
    app.add_ui(Slot::Tab(TITLE).at(40), show_settings);
}

/// Rows that each show a setting as it is in force, and write a change into the scenario.
struct Form<'a> {
    ui: &'a mut Ui,
    document: &'a mut Document,
}

type Rows = fn(&mut Form, &Setup);

/// The label of a row, and what it means.
type Words<'a> = (&'a str, &'a str);

fn show_settings(
    InMut(ui): InMut<Ui>,
    pane: Focused<(&HostedRun, &PaneInfo)>,
    catalogue: Res<Catalogue>,
    mut document: ResMut<Document>,
) {
    let (hosted, info) = *pane;
    let run = hosted.playback.run();
    let setup = run.setup();
    ScrollArea::vertical().id_salt("settings").auto_shrink(false).show(ui, |ui| {
        let doubts = run.warnings().iter().filter(|warning| !setup.warnings.contains(warning));
        about(ui, setup, &info.assumptions, &catalogue);
        doubts.for_each(|doubt| drop(remark(ui, Icon::Warning, WARN, doubt)));
        ui.separator();
        let parts: [(&str, Rows); 6] = [
            ("Goal", goal),
            ("Start and schedule", schedule),
            ("Sight", visibility),
            ("Movement", movement),
            ("Faults", faults),
            ("Title and script", words),
        ];
        for (title, rows) in parts {
            fold(ui, title, false, |ui| rows(&mut Form { ui, document: &mut document }, setup));
        }
        let own = document.scenario().model != ModelSettings::default();
        if widgets::button_if(ui, own, "Use the algorithm's own model").clicked() {
            document.edit(|scenario| scenario.model = ModelSettings::default());
        }
    });
}

fn about(ui: &mut Ui, setup: &Setup, assumptions: &[Assumption], catalogue: &Catalogue) {
    let about = setup.about();
    ui.label(strong(glossary::algorithm(&about.name).1, 15.0)).on_hover_text(format!("--algorithm {}", about.name));
    ui.label(&about.summary);
    if !about.source.is_empty() {
        ui.label(muted(format!("{} ({})", about.source, about.provenance)).small());
    }
    section(ui, "It assumes");
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.y = 2.0;
        ui.spacing_mut().interact_size.y = 0.0;
        for Assumption { text, broken } in assumptions {
            let row = match broken {
                None => remark(ui, Icon::Tick, GOOD, text.as_ref()),
                Some(cause) => remark(ui, Icon::Cross, WARN, RichText::new(format!("{text}, but {cause}")).color(WARN)),
            };
            if let Some(meaning) = glossary::assumption(text, glossary::class_line(about.scheduler, catalogue)) {
                row.on_hover_text(meaning);
            }
        }
    });
}

fn goal(form: &mut Form, setup: &Setup) {
    form.choice(("The robots are to", "What a run must reach, and then keep"), setup.goal, |s| &mut s.goal);
    form.choice(("From starts", "The starts that the rule is meant for"), setup.starts, |s| &mut s.starts);
}

fn schedule(form: &mut Form, setup: &Setup) {
    let (starts, scenario) = (scenario::starts(), form.document.scenario());
    let current =
        if scenario.robots.is_empty() { scenario.start.as_deref().unwrap_or("random") } else { "listed robots" };
    let options = starts.iter().map(|start| (start.name.as_str(), start.summary.as_str()));
    if let Some(place) =
        field(form.ui, "Start", "Where the robots begin", |ui| widgets::choose(ui, "Start", FIELD, current, options))
    {
        form.document.edit(|scenario| scenario.set_start(&starts[place].name));
    }
    form.choice(("Stops", "Where the adversary ends a non-rigid move"), setup.stop, |s| &mut s.scheduler.stop);
    let bound = ("Bound k", "Between two activations of a robot, no other is activated more than k times");
    form.optional(bound, setup.bound().map(f64::from), 2.0, 1.0..=1e6, |s, k| {
        s.scheduler.bound = k.map(|k| k.round() as u32)
    });
    form.whole(("Round limit", "The run ends here, unfinished"), setup.max_rounds, 1..=u64::MAX, |s, most| {
        s.max_rounds = Some(most)
    });
    form.choice(("Look", "Literal builds every snapshot from scratch: the same run, but slower"), setup.look, |s| {
        &mut s.look
    });
}

fn visibility(form: &mut Form, Setup { model, .. }: &Setup) {
    form.choice(("Light", "Whose lights a robot sees: all, the others', its own, or none"), model.light, |s| {
        &mut s.model.light
    });
    form.choice(("View", "What it sees of several colours on one point"), model.view, |s| &mut s.model.view);
    form.choice(("Multiplicity", "What it can tell of the number of robots on a point"), model.multiplicity, |s| {
        &mut s.model.multiplicity
    });
    form.switch(("Local-aware", "It sees the other robots on its own point"), model.local_aware, |s| {
        &mut s.model.local_aware
    });
    form.switch(("Chirality", "All robots agree on which way is clockwise"), model.chirality, |s| {
        &mut s.model.chirality
    });
    form.choice(("Axes", "The directions that all robots agree on"), model.axes, |s| &mut s.model.axes);
    form.switch(("Opaque", "A robot hides those behind it"), model.opaque, |s| &mut s.model.opaque);
}

fn movement(form: &mut Form, Setup { model, .. }: &Setup) {
    form.choice(("Moves", "A non-rigid move can be stopped by the adversary"), model.movement, |s| {
        &mut s.model.movement
    });
    form.real(("δ", "A move is never stopped before this distance"), model.delta, POSITIVE, |s| &mut s.model.delta);
    form.switch(("Robots know δ", "The rule may use δ"), model.knows_delta, |s| &mut s.model.knows_delta);
    let distant = ("Distance D", "At the start, any two robots coincide or are this far apart");
    form.optional(distant, model.distant, 2.0 * model.delta, POSITIVE, |s, distance| s.model.distant = distance);
}

fn faults(form: &mut Form, setup: &Setup) {
    let Model { visibility, distance_error, angle_error, .. } = setup.model;
    let (faults, most) = (form.document.scenario().faults.clone(), setup.robots.len() as u64 - 1);
    let some = |count: u64| (count > 0).then_some(count as usize);
    let crashed = ("Crashed robots", "They stop acting, and their lights stay on. Gathering is judged on the others.");
    form.whole(crashed, faults.crashed.unwrap_or(0) as u64, 0..=most, |s, count| s.faults.crashed = some(count));
    let after = ("…after round", "The crashed robots work until then");
    form.whole(after, faults.crash_after.unwrap_or(0), 0..=u64::MAX, |s, round| s.faults.crash_after = Some(round));
    let byzantine = ("Byzantine robots", "They show any colour and go anywhere");
    form.whole(byzantine, faults.byzantine.unwrap_or(0) as u64, 0..=most, |s, count| s.faults.byzantine = some(count));
    form.optional(("Visibility radius", "A robot sees no farther"), visibility, 10.0, POSITIVE, |s, radius| {
        s.model.visibility = radius
    });
    let distance = ("Distance error", "The largest error in a seen distance, as a share of it");
    form.real(distance, distance_error, 0.0..=0.99, |s| &mut s.model.distance_error);
    form.real(("Angle error", "The largest error in a seen direction, in degrees"), angle_error, 0.0..=180.0, |s| {
        &mut s.model.angle_error
    });
}

fn words(form: &mut Form, _: &Setup) {
    form.text("Title", 1, |s| &mut s.title, |s| &s.title);
    form.text("Description", 3, |s| &mut s.description, |s| &s.description);
    let (rounds, loop_from) = (form.document.scenario().script.len(), form.document.scenario().loop_from);
    if rounds == 0 {
        form.ui.label(muted("There is no script: the scheduler chooses."));
        return;
    }
    let repeat = ("Repeat from", "After its last round the script goes on from this one, counted from 0");
    let last = (rounds - 1) as f64;
    form.optional(repeat, loop_from.map(|round| round as f64), 0.0, 0.0..=last, |s, round| {
        s.loop_from = round.map(|round| round.round() as usize)
    });
    if widgets::button(form.ui, "Remove the script").clicked() {
        form.document.edit(|scenario| (scenario.script, scenario.loop_from) = (Vec::new(), None));
    }
}

impl Form<'_> {
    fn set<T>(&mut self, value: Option<T>, place: impl FnOnce(&mut Scenario) -> &mut Option<T>) {
        if value.is_some() {
            self.document.edit(|scenario| *place(scenario) = value);
        }
    }

    fn choice<T: Named>(
        &mut self,
        (label, hint): Words,
        value: T,
        place: impl FnOnce(&mut Scenario) -> &mut Option<T>,
    ) {
        let chosen = field(self.ui, label, hint, |ui| widgets::choose_value(ui, label, FIELD, value));
        self.set(chosen, place);
    }

    fn switch(&mut self, (label, hint): Words, mut on: bool, place: impl FnOnce(&mut Scenario) -> &mut Option<bool>) {
        let changed = field(self.ui, label, hint, |ui| widgets::toggle(ui, label, &mut on));
        self.set(changed.then_some(on), place);
    }

    fn real(
        &mut self,
        (label, hint): Words,
        value: f64,
        range: RangeInclusive<f64>,
        place: impl FnOnce(&mut Scenario) -> &mut Option<f64>,
    ) {
        let typed = field(self.ui, label, hint, |ui| widgets::real(ui, label, value, range));
        self.set(typed, place);
    }

    fn whole(
        &mut self,
        (label, hint): Words,
        value: u64,
        range: RangeInclusive<u64>,
        set: impl FnOnce(&mut Scenario, u64),
    ) {
        let speed = (value as f64 / 100.0).max(0.05);
        if let Some(value) = field(self.ui, label, hint, |ui| widgets::whole(ui, label, value, range, speed)) {
            self.document.edit(|scenario| set(scenario, value));
        }
    }

    /// A number that can be switched off, and is `first` when switched on.
    fn optional(
        &mut self,
        (label, hint): Words,
        value: Option<f64>,
        first: f64,
        range: RangeInclusive<f64>,
        set: impl FnOnce(&mut Scenario, Option<f64>),
    ) {
        let control = |ui: &mut Ui, value| widgets::real(ui, label, value, range);
        let changed = field(self.ui, label, hint, |ui| widgets::optional(ui, label, value, first, control));
        if let Some(value) = changed {
            self.document.edit(|scenario| set(scenario, value));
        }
    }

    fn text(
        &mut self,
        label: &str,
        rows: usize,
        place: fn(&mut Scenario) -> &mut Option<String>,
        read: fn(&Scenario) -> &Option<String>,
    ) {
        let mut text = read(self.document.scenario()).clone().unwrap_or_default();
        let edit =
            if rows == 1 { TextEdit::singleline(&mut text) } else { TextEdit::multiline(&mut text).desired_rows(rows) };
        if self.ui.add(edit.hint_text(label).desired_width(f32::INFINITY)).named(label).changed() {
            self.document.edit(|scenario| *place(scenario) = Some(text).filter(|text| !text.is_empty()));
        }
    }
}
