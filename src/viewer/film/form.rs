//! The form behind the Record button. It starts from what is on screen.

use std::path::Path;

use bevy::prelude::*;
use bevy_egui::egui::emath::Numeric;
use bevy_egui::egui::{TextEdit, Ui};

use super::OnScreen;
use super::recording::RecordingJob;
use crate::model::{Named, named};
use crate::record::{Video, VideoFormat};
use crate::scenario::presentation::{Camera, Presentation};
use crate::viewer::clock::Clock;
use crate::viewer::document::Document;
use crate::viewer::files::PathField;
use crate::viewer::kit::widgets::{self, FIELD, choose, choose_value, field, muted, number, toggle};
use crate::viewer::selection::Selection;
use crate::viewer::shell::{AddDialog, AddUi, Mode, Slot, ViewerSystems, open_dialog};
use crate::{Catalogue, Scenario, When, files};

const SIZES: [&str; 5] = ["640x360", "1280x720", "1920x1080", "3840x2160", "1080x1080"];
const AS_ON_SCREEN: &str = "as on screen";

pub(super) fn plugin(app: &mut App) {
    app.add_message::<OpenRecordForm>()
        .add_ui(Slot::Actions.at(40), offer_recording)
        .add_systems(Update, open_form.in_set(ViewerSystems::Act))
        .add_dialog(show_form);
}

#[derive(Message)]
pub(crate) struct OpenRecordForm;

/// What a video is of.
#[derive(Clone, Copy, PartialEq)]
enum Subject {
    Run,
    Film,
    Explanation,
}
named!(Subject, "subject", { Run => "the run", Film => "the film", Explanation => "an explanation" });

#[derive(Component)]
struct RecordForm {
    subject: Subject,
    /// The time on screen, which a still shows.
    now: f64,
    from: Option<f64>,
    to: Option<f64>,
    /// The stage's camera for a video and for a still, until the user chooses another.
    cameras: Option<[Presentation; 2]>,
}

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
    screen: OnScreen,
) {
    if asked.read().count() == 0 {
        return;
    }
    let (shown, now, run) = (&document.scenario().video, screen.time(), screen.pane.1);
    let is_over = match **screen.mode {
        Mode::Compare => screen.clock.is_complete() && screen.clock.time() >= screen.clock.length(),
        mode => mode == Mode::Play || run.playback.has_ended(),
    };
    let form = RecordForm {
        subject: if shown.shots.is_empty() { Subject::Run } else { Subject::Film },
        now,
        from: Some(now).filter(|&now| now > 0.0 && !is_over),
        to: None,
        cameras: Some([false, true].map(|exactly| screen.camera(shown, exactly))),
    };
    let extension = if files::IN_BROWSER { "gif" } else { "mp4" };
    commands.queue(open_dialog((form, PathField::new(&document.suggest(run.about(), extension), true))));
    commands.queue(|world: &mut World| world.resource_mut::<Clock>().play(false));
}

fn show_form(
    InMut(ui): InMut<Ui>,
    mut commands: Commands,
    dialog: Single<(&mut RecordForm, &mut PathField)>,
    mut document: ResMut<Document>,
    catalogue: Res<Catalogue>,
    selection: Res<Selection>,
) -> bool {
    let (mut form, mut path_field) = dialog.into_inner();
    widgets::dialog(ui, "Record a video", 440.0, |ui| {
        ui.label(muted("As .mp4 or .webm (with ffmpeg) or .gif. A .png is a still of what is on screen."));
        let entered = path_field.line(ui);
        document.present(|shown| {
            form.choose_part(ui, shown);
            form.choose_camera(ui, shown, selection.robot.unwrap_or(0));
            settings(ui, shown);
        });
        if let Some(path) = path_field.confirm(ui, "Make the video", entered) {
            commands.spawn(RecordingJob::start(form.video(document.scenario(), &catalogue, &path), path));
            ui.close();
        }
    })
}

impl RecordForm {
    fn choose_part(&mut self, ui: &mut Ui, shown: &Presentation) {
        let subjects: Vec<Subject> = Subject::ALL
            .iter()
            .copied()
            .filter(|&subject| subject != Subject::Film || !shown.shots.is_empty())
            .collect();
        let hint = "The run as it is, the shots of the Film tab, or a film that explains the run in plain words";
        let names = subjects.iter().map(|subject| (subject.name(), ""));
        let picked = field(ui, "Show", hint, |ui| choose(ui, "Show", FIELD, self.subject.name(), names));
        self.subject = picked.map_or(self.subject, |place| subjects[place]);
        if self.subject == Subject::Run {
            let unit = if shown.has_lists() { shown.align.name() } else { "round" };
            let later = self.from.map_or(self.now, |from| from.floor() + 5.0).max(1.0);
            optional(ui, [&format!("From {unit}"), "Otherwise from the start"], &mut self.from, [0.0, self.now, 1e15]);
            optional(ui, [&format!("To {unit}"), "Otherwise to the end"], &mut self.to, [0.0, later, 1e15]);
        }
    }

    fn choose_camera(&mut self, ui: &mut Ui, shown: &mut Presentation, robot: usize) {
        let current = if self.cameras.is_some() { AS_ON_SCREEN } else { shown.camera.name() };
        let offered = self.cameras.as_ref().map(|_| AS_ON_SCREEN);
        let names: Vec<&str> = Camera::ALL.iter().map(|camera| camera.name()).chain(offered).collect();
        let options = names.iter().map(|&name| (name, ""));
        let hint = "Follow keeps the chosen robot in the middle. A film's shots have their own cameras.";
        let picked = field(ui, "Camera", hint, |ui| choose(ui, "Camera", FIELD, current, options));
        if let Some(&camera) = picked.and_then(|place| Camera::ALL.get(place)) {
            self.cameras = None;
            shown.camera = camera;
            shown.follow = if camera == Camera::Follow { robot } else { 0 };
        }
    }

    fn video(&self, scenario: &Scenario, catalogue: &Catalogue, path: &Path) -> Video {
        let (mut scenario, is_still) = (scenario.clone(), VideoFormat::of(path) == Ok(VideoFormat::Png));
        let shown = &mut scenario.video;
        if is_still || self.subject != Subject::Film {
            shown.shots.clear();
            if let Some(cameras) = &self.cameras {
                let Presentation { camera, follow, turn, tilt, zoom, area, .. } = cameras[usize::from(is_still)];
                *shown = Presentation { camera, follow, turn, tilt, zoom, area, ..shown.clone() };
            }
        }
        let is_cut = self.subject == Subject::Run && !is_still;
        [shown.from, shown.to] = [self.from, self.to].map(|time| time.filter(|_| is_cut).map(When::After));
        let video = Video::new(&scenario, catalogue).with_still_at(When::After(self.now));
        if self.subject == Subject::Explanation && !is_still { video.explained() } else { video }
    }
}

fn settings(ui: &mut Ui, shown: &mut Presentation) {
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
    let hint = "Fit it into this time. Otherwise it is paced to be watchable.";
    optional(ui, ["Length in seconds", hint], &mut shown.seconds, [1.0, 10.0, 3600.0]);
    optional(ui, ["Frames a second", "Otherwise the usual rate of the format"], &mut shown.fps, [1, 30, 120]);
    let style = field(ui, "Style", "This stage, or the flat look of the figures", |ui| {
        choose_value(ui, "Style", FIELD, shown.style)
    });
    shown.style = style.unwrap_or(shown.style);
    field(ui, "Captions", "The round, the configuration and the branch taken", |ui| {
        toggle(ui, "Captions", &mut shown.captions)
    });
    field(ui, "Legend", "The colours' names", |ui| toggle(ui, "Legend", &mut shown.legend));
}

/// A number from `least` to `most` that can be switched off, and is `first` when switched on.
fn optional<T: Numeric>(ui: &mut Ui, [label, hint]: [&str; 2], value: &mut Option<T>, [least, first, most]: [T; 3]) {
    let control = |ui: &mut Ui, value| number(ui, label, value, |field| field.range(least..=most).speed(0.1));
    *value = field(ui, label, hint, |ui| widgets::optional(ui, label, *value, first, control)).unwrap_or(*value);
}
