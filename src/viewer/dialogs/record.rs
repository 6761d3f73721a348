//! The form behind the Record button.

use bevy_egui::egui::emath::Numeric;
use bevy_egui::egui::{TextEdit, Ui};

use super::Recording;
use super::path::PathField;
use crate::scenario::presentation::{Camera, Presentation};
use crate::viewer::Viewer;
use crate::viewer::kit::widgets::{self, FIELD, choose, choose_value, field, muted, number, toggle};

const SIZES: [&str; 5] = ["640x360", "1280x720", "1920x1080", "3840x2160", "1080x1080"];

pub(crate) struct RecordForm {
    pub(super) field: PathField,
}

impl RecordForm {
    pub(super) fn new(viewer: &Viewer) -> Self {
        Self { field: PathField::new(&super::suggest(viewer, "mp4"), true) }
    }

    pub(super) fn show(&mut self, ui: &Ui, viewer: &mut Viewer) -> bool {
        widgets::dialog(ui, "Record a video", 440.0, |ui| {
            ui.label(muted("The whole run, as .mp4 or .webm (with ffmpeg) or .gif; .png for a still."));
            let entered = self.field.line(ui);
            let robot = viewer.clock.selected.unwrap_or(0);
            viewer.document.present(|shown| settings(ui, shown, robot));
            if let Some(path) = self.field.confirm(ui, "Make the video", entered) {
                match Recording::start(viewer.document.scenario(), path) {
                    Ok(recording) => viewer.recording = Some(recording),
                    Err(error) => viewer.problem = Some(error),
                }
                ui.close();
            }
        })
    }
}

fn settings(ui: &mut Ui, shown: &mut Presentation, robot: usize) {
    let mut title = shown.title.clone().unwrap_or_default();
    let edit = TextEdit::singleline(&mut title).hint_text("the scenario's").desired_width(2.0 * FIELD);
    if field(ui, "Title", "Shown at the top", |ui| ui.add(edit)).changed() {
        shown.title = Some(title).filter(|title| !title.is_empty());
    }
    let size = shown.size.map_or_else(|| "the format's own".to_owned(), |size| size.to_string());
    if let Some(place) =
        field(ui, "Size", "In pixels", |ui| choose(ui, "Size", FIELD, &size, SIZES.map(|size| (size, ""))))
    {
        shown.size = SIZES[place].parse().ok();
    }
    optional(
        ui,
        ["Length in seconds", "Fit the run into this time. Otherwise it is paced to be watchable."],
        &mut shown.seconds,
        10.0,
        3600.0,
    );
    optional(ui, ["Frames a second", "Otherwise the usual rate of the format"], &mut shown.fps, 30, 120);
    let style = field(ui, "Style", "This stage, or the flat look of the figures", |ui| {
        choose_value(ui, "Style", FIELD, shown.style)
    });
    shown.style = style.unwrap_or(shown.style);
    if let Some(camera) = field(ui, "Camera", "Follow keeps the chosen robot in the middle", |ui| {
        choose_value(ui, "Camera", FIELD, shown.camera)
    }) {
        (shown.camera, shown.follow) = (camera, if camera == Camera::Follow { robot } else { 0 });
    }
    field(ui, "Captions", "The round, the configuration and the branch taken", |ui| {
        toggle(ui, "Captions", &mut shown.captions)
    });
    field(ui, "Legend", "The colours' names", |ui| toggle(ui, "Legend", &mut shown.legend));
}

fn optional<T: Numeric>(ui: &mut Ui, [label, hint]: [&str; 2], value: &mut Option<T>, first: T, most: T) {
    let range = T::from_f64(1.0)..=most;
    let control = |ui: &mut Ui, value| number(ui, label, value, |field| field.range(range).speed(0.1));
    *value = field(ui, label, hint, |ui| widgets::optional(ui, label, *value, first, control)).unwrap_or(*value);
}
