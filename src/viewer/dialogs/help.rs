//! The list of keys and gestures, and of the signs on the stage.

use bevy::prelude::*;
use bevy_egui::egui::{Grid, Key, Ui};

use crate::viewer::kit::icons::Icon;
use crate::viewer::kit::widgets::{self, muted, section, strong};
use crate::viewer::shell::{AddDialog, AddKey, AddUi, Shortcut, Slot, open_dialog};

pub(super) fn plugin(app: &mut App) {
    app.add_ui(Slot::Actions.at(20), offer_help)
        .add_key(Shortcut::plain(Key::F1), open_help)
        .add_key(Shortcut::plain(Key::Questionmark), open_help)
        .add_dialog(show_help);
}

#[derive(Component, Clone, Copy, PartialEq)]
enum Page {
    Keys,
    Signs,
}

type Group = (&'static str, &'static [(&'static str, &'static str)]);

const COLUMNS: [&[Group]; 2] = [
    &[
        (
            "Time",
            &[
                ("Space", "Play or pause"),
                ("←  →", "Step back, step on"),
                ("↓  ↑", "Slower, faster"),
                ("R", "Restart"),
                ("End", "Go to the end"),
                ("N", "Next change of phase"),
                ("C", "Next collision"),
            ],
        ),
        (
            "Files",
            &[
                ("G", "Gallery"),
                ("W", "Write a rule"),
                ("Ctrl+O", "Open; or drop a file here"),
                ("Ctrl+S", "Save; with Shift, save as"),
                ("Ctrl+Z", "Undo; with Shift, redo"),
                ("Ctrl+Q", "Quit"),
            ],
        ),
    ],
    &[
        (
            "Stage",
            &[
                ("Click", "See through a robot's eyes"),
                ("Drag", "Orbit; right button to pan"),
                ("Wheel", "Zoom"),
                ("A", "Frame the whole swarm"),
                ("F", "Follow the chosen robot"),
                ("T", "Look from above"),
                ("L", "Letters on the lights"),
            ],
        ),
        (
            "Window",
            &[
                ("E", "Edit the robots, and back"),
                ("Delete", "Delete the chosen robot"),
                ("P", "Present: hide the panels"),
                ("Ctrl +  −", "Larger or smaller text"),
                ("?", "This list"),
            ],
        ),
    ],
];

const SIGNS: &[(&str, &str)] = &[
    ("A white ripple", "Look: the robot takes a snapshot."),
    ("Turning arcs", "Compute: it picks a colour and a destination."),
    ("A ring and a dashed way", "Move: it heads for that destination."),
    ("A red arc and red dashes", "The adversary stopped it; that is the way it did not go."),
    ("A dotted white ring", "Under ASYNC, it holds a snapshot that is growing stale."),
    ("A tower", "Robots on one point. Each belt repeats that robot's light."),
    ("Sparks", "It ran through another. Only the bodies bounce, not their points."),
    ("A grey lamp", "The robot has no light."),
    ("A grey or crimson body", "A crashed robot, or a Byzantine one."),
    ("A pale robot", "An opaque robot hides it from the chosen one."),
];

const GAME: [(&str, &str); 1] =
    [("0 to 9", "Wake a robot. Enter plays the round, Backspace undoes it, H asks for a hint.")];

fn offer_help(InMut(ui): InMut<Ui>, commands: Commands) {
    if widgets::icon_button(ui, Icon::Help, "keys", "The keys, and how to read the stage (?)").clicked() {
        open_help(commands);
    }
}

fn open_help(mut commands: Commands) {
    commands.queue(open_dialog(Page::Keys));
}

fn show_help(InMut(ui): InMut<Ui>, mut commands: Commands, mut dialog: Single<&mut Page>) -> bool {
    let page = &mut **dialog;
    widgets::dialog(ui, "Help", 600.0, |ui| {
        widgets::tabs(ui, page, &[(Page::Keys, "Keys"), (Page::Signs, "Reading the stage")]);
        ui.spacing_mut().interact_size.y = 16.0;
        if *page == Page::Signs {
            ui.add_space(6.0);
            ui.label("The robots are alike, share no compass, and remember nothing but the colour of their light. They try to meet on one point, while an adversary, the scheduler, chooses who wakes and when.");
            return table(ui, "On the stage", SIGNS);
        }
        ui.columns(2, |columns| {
            for (ui, groups) in columns.iter_mut().zip(COLUMNS) {
                groups.iter().for_each(|(title, keys)| table(ui, title, keys));
            }
        });
        table(ui, "In the game", &GAME);
        widgets::footer(ui, |ui| {
            if widgets::button(ui, "Take the tour").clicked() {
                commands.run_system_cached(crate::viewer::tour::take_tour);
                ui.close();
            }
        });
    })
}

fn table(ui: &mut Ui, title: &str, rows: &[(&str, &str)]) {
    section(ui, title);
    Grid::new(title).min_col_width(64.0).spacing([14.0, 6.0]).show(ui, |ui| {
        for &(sign, meaning) in rows {
            ui.label(strong(widgets::keys(sign), 13.0));
            ui.label(muted(meaning));
            ui.end_row();
        }
    });
}
