//! The Film tab: adds shots from what is on screen, and lets the user caption, time and reorder them.

use bevy::prelude::*;
use bevy_egui::egui::{Align, Layout, ScrollArea, TextEdit, Ui};

use super::OnScreen;
use super::form::OpenRecordForm;
use super::preview::OpenPreview;
use crate::input::Many;
use crate::record::Explanation;
use crate::scenario::presentation::{Camera, Presentation};
use crate::scenario::shot::{Chart, Shot};
use crate::viewer::document::{Document, is_same_run};
use crate::viewer::job::Job;
use crate::viewer::kit::icons::Icon;
use crate::viewer::kit::names::Nameable;
use crate::viewer::kit::theme;
use crate::viewer::kit::widgets::{self, button, button_if, choose_value, icon_button, muted, number, section, strong};
use crate::viewer::notices::Notice;
use crate::viewer::selection::Selection;
use crate::viewer::shell::{Activity, AddProbe, AddUi, KeepAwake, Slot, ViewerSystems};
use crate::{Catalogue, Scenario, When};

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Explaining>()
        .add_ui(Slot::Tab("Film").at(50), offer_shots)
        .add_ui(Slot::Tab("Film").at(51), list_shots)
        .add_systems(Update, take_explanation.in_set(ViewerSystems::Act))
        .keep_awake(Activity::Waiting, |explaining: Res<Explaining>| explaining.0.is_some())
        .add_probe("shots", |document: Res<Document>| document.scenario().video.shots.clone());
}

/// The shots of an explanation, while they are written.
#[derive(Resource, Default)]
struct Explaining(Option<Job<Scenario>>);

fn offer_shots(
    InMut(ui): InMut<Ui>,
    screen: OnScreen,
    mut document: ResMut<Document>,
    mut explaining: ResMut<Explaining>,
    catalogue: Res<Catalogue>,
) {
    section(ui, "Add a shot");
    let (shown, now) = (&document.scenario().video, When::After(screen.time()));
    let staged = || as_shown(screen.camera(shown, false));
    let mut added = None;
    ui.horizontal_wrapped(|ui| {
        if button(ui, "Up to here")
            .on_hover_text("Plays on from the last shot to this moment, with this camera")
            .clicked()
        {
            // Its beginning is written down, so that it shows the same wherever it is moved.
            let left_off = |shot: &Shot| shot.to.or_else(|| shot.at.as_ref()?.0.first().copied());
            let last = shown
                .shots
                .iter()
                .rev()
                .filter(|shot| shot.chart.is_none() && shot.scenario.is_none())
                .find_map(left_off);
            let from = last.filter(|last| last.playhead() < now.playhead()).unwrap_or(When::START);
            added = Some(Shot { from: Some(from), to: Some(now), ..staged() });
        }
        if button(ui, "This moment").on_hover_text("Holds what is on screen still").clicked() {
            added = Some(Shot { at: Some(Many(vec![now])), ..staged() });
        }
        if button(ui, "Card").clicked() {
            added = Some(Shot { card: Some(document.title()), ..Shot::default() });
        }
        if button(ui, "Chart").clicked() {
            added = Some(Shot { chart: Some(Chart::Diameter), ..Shot::default() });
        }
        let explain = button_if(ui, explaining.0.is_none(), "Explain the run");
        if explain.on_hover_text("Adds shots that explain the whole run in plain words").clicked() {
            let (scenario, catalogue) = (document.scenario().clone(), catalogue.clone());
            explaining.0 = Some(Job::prepare(move || Explanation::new(&scenario, &catalogue), |_| ()));
        }
    });
    if let Some(shot) = added {
        document.edit(|scenario| scenario.video.shots.push(shot));
    }
}

/// A shot that keeps these settings, whatever the window shows later.
fn as_shown(shown: Presentation) -> Shot {
    let listed = |list: Vec<_>| Some(list).filter(|list: &Vec<String>| !list.is_empty());
    Shot {
        overlays: Some(shown.overlays),
        letters: Some(shown.letters),
        trails: Some(shown.trails),
        camera: Some(shown.camera),
        follow: (shown.camera == Camera::Follow).then_some(shown.follow),
        turn: shown.turn,
        tilt: shown.tilt,
        zoom: shown.zoom,
        area: shown.area,
        schedulers: Some(shown.schedulers),
        algorithms: listed(shown.algorithms),
        variants: Some(shown.variants).filter(|variants| !variants.is_empty()),
        ..Shot::default()
    }
}

fn take_explanation(
    mut explaining: ResMut<Explaining>,
    mut document: ResMut<Document>,
    mut notices: MessageWriter<Notice>,
) {
    match Job::take_result(&mut explaining.0) {
        Some(Ok(explained)) if is_same_run(&explained, document.scenario()) => {
            let Presentation { shots, captions, letters, .. } = explained.video;
            let (captions, letters) = (Some(captions), Some(letters));
            let alone = |shot| Shot { captions, letters, schedulers: Some(Vec::new()), ..shot };
            document.edit(|scenario| scenario.video.shots.extend(shots.into_iter().map(alone)));
        }
        Some(Err(error)) => drop(notices.write(Notice::Problem(error))),
        _ => {}
    }
}

fn list_shots(InMut(ui): InMut<Ui>, mut commands: Commands, mut document: ResMut<Document>, selection: Res<Selection>) {
    section(ui, "Shots");
    let mut shots = document.scenario().video.shots.clone();
    if shots.is_empty() {
        ui.label(muted("None yet. Go to a moment of the run, set the camera, and add a shot."));
        return;
    }
    ui.horizontal(|ui| {
        if widgets::primary(ui, "Preview").clicked() {
            commands.write_message(OpenPreview { shot: 0 });
        }
        if button(ui, "Record the film…").clicked() {
            commands.write_message(OpenRecordForm);
        }
    });
    let (mut wish, count) = (None, shots.len());
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        for (index, shot) in shots.iter_mut().enumerate() {
            theme::bar(8, 6).fill(theme::RAISED).corner_radius(6).show(ui, |ui| {
                ui.push_id(index, |ui| {
                    wish = wish.or(show_heading(ui, shot, index, count).map(|wish| (index, wish)));
                    edit_shot(ui, shot, index + 1, selection.robot.unwrap_or(0));
                });
            });
        }
    });
    match wish {
        Some((index, Wish::Earlier)) => shots.swap(index - 1, index),
        Some((index, Wish::Later)) => shots.swap(index, index + 1),
        Some((index, Wish::Remove)) => drop(shots.remove(index)),
        Some((shot, Wish::Preview)) => drop(commands.write_message(OpenPreview { shot })),
        None => {}
    }
    if shots != document.scenario().video.shots {
        document.edit(|scenario| scenario.video.shots = shots);
    }
}

#[derive(Clone, Copy)]
enum Wish {
    Remove,
    Later,
    Earlier,
    Preview,
}

fn show_heading(ui: &mut Ui, shot: &Shot, index: usize, count: usize) -> Option<Wish> {
    let buttons = [
        (Wish::Remove, Icon::Cross, "Remove", true),
        (Wish::Later, Icon::Next, "Move later", index + 1 < count),
        (Wish::Earlier, Icon::Previous, "Move earlier", index > 0),
        (Wish::Preview, Icon::Play, "Preview from here", true),
    ];
    let mut wished = None;
    ui.horizontal(|ui| {
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            ui.spacing_mut().item_spacing.x = 0.0;
            for (wish, icon, hint, is_possible) in buttons {
                let name = format!("shot {}: {hint}", index + 1);
                if ui.add_enabled_ui(is_possible, |ui| icon_button(ui, icon, &name, hint)).inner.clicked() {
                    wished = Some(wish);
                }
            }
            let heading = bevy_egui::egui::Label::new(strong(format!("{}  {}", index + 1, summary(shot)), 12.0));
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| ui.add(heading.truncate()));
        });
    });
    wished
}

fn summary(shot: &Shot) -> String {
    let time = |when: When| if when == When::End { "the end".to_owned() } else { when.playhead().to_string() };
    match shot {
        Shot { card: Some(_), .. } => "Card".to_owned(),
        Shot { chart: Some(_), .. } => "Chart".to_owned(),
        Shot { at: Some(at), .. } => {
            format!("Still at {}", at.0.iter().copied().map(time).collect::<Vec<_>>().join(", "))
        }
        Shot { from: Some(from), to, .. } => format!("From {} to {}", time(*from), time(to.unwrap_or(When::End))),
        Shot { to, .. } => format!("On to {}", time(to.unwrap_or(When::End))),
    }
}

/// The inset is offered for the chosen `robot`.
fn edit_shot(ui: &mut Ui, shot: &mut Shot, place: usize, robot: usize) {
    let name = |what: &str| format!("shot {place}: {what}");
    if let Some(card) = &mut shot.card {
        ui.add(TextEdit::singleline(card).hint_text("Title").desired_width(f32::INFINITY)).named(name("title"));
    }
    let mut caption = shot.say.clone().unwrap_or_default();
    let edit = TextEdit::multiline(&mut caption).hint_text("Caption").desired_rows(1).desired_width(f32::INFINITY);
    if ui.add(edit).named(name("caption")).changed() {
        shot.say = Some(caption).filter(|caption| !caption.is_empty());
    }
    ui.horizontal(|ui| {
        ui.label(muted("Seconds")).on_hover_text("Otherwise it lasts long enough to be watched and read");
        let seconds =
            |ui: &mut Ui, value| number(ui, &name("seconds"), value, |field| field.range(0.1..=3600.0).speed(0.1));
        shot.seconds = widgets::optional(ui, &name("seconds"), shot.seconds, 4.0, seconds).unwrap_or(shot.seconds);
        if let Some(chart) = shot.chart {
            shot.chart = choose_value(ui, &name("chart"), 100.0, chart).or(shot.chart);
            shot.runs = shot.runs.filter(|_| shot.chart == Some(Chart::Comparison));
        } else if shot.card.is_none() {
            ui.label(muted("Inset")).on_hover_text("What this robot sees, and the line of its rule");
            let choice = |ui: &mut Ui, value| number(ui, &name("inset"), value, |field| field.speed(0.05));
            shot.inset = widgets::optional(ui, &name("inset"), shot.inset, robot, choice).unwrap_or(shot.inset);
        }
    });
}
