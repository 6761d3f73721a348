//! The tour of a first start: the user sees what a robot sees, watches two robots without lights fail, and gives them lights.

use bevy::prelude::*;
use bevy_egui::egui::{Align, Label, Layout, Panel, RichText, Sense, Ui, vec2};

use super::clock::Clock;
use super::dialogs::open_gallery;
use super::document::{Document, is_same_run};
use super::game::open_map;
use super::intent::{Intend, Intent};
use super::kit::theme::{self, ACCENT, CHOSEN, HOVER, PANEL, TEXT};
use super::kit::widgets::{self, strong};
use super::layout::WindowLayout;
use super::panes::Focused;
use super::selection::Selection;
use super::shell::{AddProbe, AddUi, Mode, Slot, ViewerSystems};
use crate::Scenario;
use crate::files::KeptFile;
use crate::plugin::HostedRun;
use crate::scenario::{built_in, first_comparison, gallery};

/// Only that it exists is read.
const SEEN: [&str; 2] = ["tour.toml", "version = 1\nseen = true\n"];

pub(super) fn plugin(app: &mut App) {
    app.add_ui(Slot::Panels.at(60).during(&[Mode::Watch]), show_tour)
        .add_systems(Update, follow_user.in_set(ViewerSystems::Present))
        .add_probe("tour", |tour: If<Res<Tour>>| tour.step as usize + 1);
}

/// It exists while the tour goes on.
#[derive(Resource)]
pub(super) struct Tour {
    step: Step,
    /// What the step's words are about.
    subject: Scenario,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Step {
    Problem,
    Snapshot,
    WithoutLights,
    WithLights,
}

impl Tour {
    fn new() -> Self {
        Self { step: Step::Problem, subject: gallery()[0].scenario.clone() }
    }

    /// For a window that opens on the first scenario of the gallery.
    pub(super) fn unless_seen() -> Option<Self> {
        (!KeptFile::named(SEEN[0]).exists()).then(Self::new)
    }

    fn go_on(&mut self, commands: &mut Commands, step: Step, subject: Scenario) {
        commands.write_message(Intend(Intent::Open(Box::new(subject.clone()))));
        *self = Self { step, subject };
    }
}

/// Begins it again.
pub(super) fn take_tour(mut commands: Commands, mut selection: ResMut<Selection>) {
    let tour = Tour::new();
    selection.guided = true;
    commands.write_message(Intend(Intent::Open(Box::new(tour.subject.clone()))));
    commands.insert_resource(tour);
}

fn end_tour(commands: &mut Commands) {
    commands.remove_resource::<Tour>();
    commands.queue(|world: &mut World| world.resource_mut::<WindowLayout>().details = true);
    // Where nothing can be kept, the tour is merely offered again.
    KeptFile::named(SEEN[0]).write(SEEN[1]).ok();
}

fn without_lights() -> Scenario {
    let description = "Two robots must meet. Each sees the other's position, and nothing else.";
    Scenario {
        description: Some(description.to_owned()),
        ..built_in("endless-swap").clone().with_title("Without lights")
    }
}

fn with_lights() -> Scenario {
    let description = "The same two robots, woken in the same way. Each now has a light with two colours.";
    let scenario = without_lights().with_algorithm("rendezvous-full-2").with_title("With lights");
    Scenario { description: Some(description.to_owned()), ..scenario }
}

/// Goes on when a robot is clicked, and ends when the user turns to something else.
fn follow_user(
    mut commands: Commands,
    If(mut tour): If<ResMut<Tour>>,
    document: Res<Document>,
    mode: Res<State<Mode>>,
    selection: Res<Selection>,
    mut layout: ResMut<WindowLayout>,
    mut clock: ResMut<Clock>,
) {
    // The lanes would take room from the stage, and the tour does not speak of them.
    layout.details &= !tour.is_added();
    if *mode != Mode::Watch || !is_same_run(&tour.subject, document.scenario()) {
        end_tour(&mut commands);
    } else if tour.step == Step::Problem && !selection.guided && selection.robot.is_some() {
        tour.step = Step::Snapshot;
        layout.tab = WindowLayout::FIRST_TAB;
        *layout.side(Mode::Watch) = true;
        clock.play(false);
    }
}

/// The title and the text of a step, whose run may have ended.
fn words(step: Step, has_ended: bool) -> [&'static str; 2] {
    match (step, has_ended) {
        (Step::Problem, _) => [
            "Click any robot to see what it sees",
            "These robots must meet on one point. They are all alike, share no compass, cannot talk, and forget \
             everything but the colour of their light.",
        ],
        (Step::Snapshot, _) => [
            "That is all it knows",
            "The panel on the right shows its snapshot: some points and colours, in a frame of its own. \
             From that alone its rule picks a colour and a place to go.",
        ],
        (Step::WithoutLights, false) => [
            "Two robots without lights",
            "Each goes to where it sees the other. An adversary, the scheduler, chooses who wakes, and it wakes both at once.",
        ],
        (Step::WithoutLights, true) => [
            "They change places for ever",
            "Going halfway fails too, if they are woken in turn. Two robots that look alike to each other act alike.",
        ],
        (Step::WithLights, false) => [
            "Now each has a light",
            "A colour tells the other robot what this one has done, so the two can agree on who waits and who moves.",
        ],
        (Step::WithLights, true) => [
            "They meet, whoever is woken when",
            "Play the adversary in the levels, look through the gallery, or compare what the schedulers do.",
        ],
    }
}

fn show_tour(
    InMut(ui): InMut<Ui>,
    mut commands: Commands,
    If(mut tour): If<ResMut<Tour>>,
    document: Res<Document>,
    run: Focused<&HostedRun>,
    mut selection: ResMut<Selection>,
) {
    let is_loaded = document.scenario().algorithm.as_ref() == Some(&run.about().name);
    let has_ended = is_loaded && run.has_ended();
    let [title, text] = words(tour.step, has_ended);
    let frame = theme::bar(14, 9).fill(PANEL.lerp_to_gamma(CHOSEN, 0.55));
    Panel::bottom("tour").resizable(false).exact_size(100.0).frame(frame).show(ui, |ui| {
        ui.spacing_mut().item_spacing.y = 3.0;
        ui.label(strong(title, 15.0));
        ui.add(Label::new(RichText::new(text).size(12.5).color(TEXT)).wrap());
        ui.with_layout(Layout::bottom_up(Align::Min), |ui| {
            ui.horizontal(|ui| {
                progress(ui, tour.step);
                ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                    buttons(ui, &mut commands, &mut tour, &mut selection, has_ended);
                });
            });
        });
    });
}

fn progress(ui: &mut Ui, step: Step) {
    for place in 0..=Step::WithLights as usize {
        let (rect, _) = ui.allocate_exact_size(vec2(20.0, 4.0), Sense::hover());
        ui.painter().rect_filled(rect, 2, if place <= step as usize { ACCENT } else { HOVER.gamma_multiply(1.5) });
    }
}

/// From the right.
fn buttons(ui: &mut Ui, commands: &mut Commands, tour: &mut Tour, selection: &mut Selection, has_ended: bool) {
    let mut is_over = false;
    match tour.step {
        Step::Problem => {
            if widgets::button(ui, "Choose one for me").clicked() {
                selection.choose(Some(selection.robot.unwrap_or(0)));
            }
        }
        Step::Snapshot => {
            if widgets::primary(ui, "Try it without lights").clicked() {
                selection.guided = true;
                tour.go_on(commands, Step::WithoutLights, without_lights());
            }
        }
        Step::WithoutLights => {
            if has_ended && widgets::primary(ui, "Give them lights").clicked() {
                tour.go_on(commands, Step::WithLights, with_lights());
            }
        }
        Step::WithLights if has_ended => {
            let [levels, gallery, compare] = [
                widgets::primary(ui, "Play the levels").clicked(),
                widgets::button(ui, "Open the gallery").clicked(),
                widgets::button(ui, "Compare schedulers").clicked(),
            ];
            if levels {
                open_map(commands);
            } else if gallery {
                commands.run_system_cached(open_gallery);
            } else if compare {
                commands.write_message(Intend(Intent::Open(Box::new(first_comparison().clone()))));
            }
            is_over = levels || gallery || compare;
        }
        Step::WithLights => {}
    }
    let leave = if tour.step == Step::WithLights && has_ended { "Close the tour" } else { "Skip the tour" };
    if widgets::flat(ui, false, leave).clicked() || is_over {
        end_tour(commands);
    }
}
