//! The form behind the Record button.

use bevy::prelude::*;
use bevy_egui::egui::emath::Numeric;
use bevy_egui::egui::{TextEdit, Ui};

use super::recording::RecordingJob;
use crate::Catalogue;
use crate::plugin::HostedRun;
use crate::record::Video;
use crate::scenario::presentation::{Camera, Presentation};
use crate::viewer::document::Document;
use crate::viewer::files::PathField;
use crate::viewer::kit::widgets::{self, FIELD, choose, choose_value, field, muted, number, toggle};
use crate::viewer::panes::Focused;
use crate::viewer::selection::Selection;
use crate::viewer::shell::{AddDialog, AddUi, Slot, ViewerSystems, open_dialog};

const SIZES: [&str; 5] = ["640x360", "1280x720", "1920x1080", "3840x2160", "1080x1080"];

pub(super) fn plugin(app: &mut App) {
    app.add_message::<OpenRecordForm>()
        .add_ui(Slot::Actions.at(40), offer_recording)
        .add_systems(Update, open_form.in_set(ViewerSystems::Act))
        .add_dialog(show_form);
}

#[derive(Message)]
pub(crate) struct OpenRecordForm;

#[derive(Component)]
struct RecordForm;

fn offer_recording(
    InMut(ui): InMut<Ui>,
    recordings: Query<(), With<RecordingJob>>,
    mut open: MessageWriter<OpenRecordForm>,
) {
    if widgets::button_if(ui, recordings.is_empty(), "Record").on_hover_text("Make a video of this").clicked() {
        open.write(OpenRecordForm);
    }
}

fn open_form(
    mut commands: Commands,
    mut asked: MessageReader<OpenRecordForm>,
    document: Res<Document>,
    run: Focused<&HostedRun>,
) {
    if asked.read().count() > 0 {
        commands.queue(open_dialog((RecordForm, PathField::new(&document.suggest(run.about(), "mp4"), true))));
    }
}

fn show_form(
    InMut(ui): InMut<Ui>,
    mut commands: Commands,
    mut path_field: Single<&mut PathField, With<RecordForm>>,
    mut document: ResMut<Document>,
    catalogue: Res<Catalogue>,
    selection: Res<Selection>,
) -> bool {
    widgets::dialog(ui, "Record a video", 440.0, |ui| {
        ui.label(muted("The whole run, as .mp4 or .webm (with ffmpeg) or .gif; .png for a still."));
        let entered = path_field.line(ui);
        document.present(|shown| settings(ui, shown, selection.robot.unwrap_or(0)));
        if let Some(path) = path_field.confirm(ui, "Make the video", entered) {
            commands.spawn(RecordingJob::start(Video::new(document.scenario(), &catalogue), path));
            ui.close();
        }
    })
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
