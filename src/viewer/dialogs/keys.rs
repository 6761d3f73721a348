//! The list of keys and gestures.

use bevy_egui::egui::{Grid, Ui};

use crate::viewer::kit::widgets::{self, muted, section, strong};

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

pub(super) fn show(ui: &Ui) -> bool {
    widgets::dialog(ui, "Keys", 560.0, |ui| {
        ui.spacing_mut().interact_size.y = 16.0;
        ui.columns(2, |columns| {
            for (ui, groups) in columns.iter_mut().zip(COLUMNS) {
                for (title, keys) in groups {
                    section(ui, title);
                    Grid::new(title).min_col_width(64.0).show(ui, |ui| {
                        for &(key, meaning) in *keys {
                            ui.label(strong(key, 13.0));
                            ui.label(muted(meaning));
                            ui.end_row();
                        }
                    });
                }
            }
        });
    })
}
