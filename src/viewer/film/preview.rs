//! Plays the film in a dialog, from the frames that a recording would have, without encoding them.

use bevy::platform::cell::SyncCell;
use bevy::prelude::*;
use bevy_egui::egui::{ColorImage, Image, Sense, Stroke, TextureHandle, TextureOptions, Ui, vec2};

use crate::record::{Preview, PreviewFrame};
use crate::scenario::presentation::Size;
use crate::viewer::document::Document;
use crate::viewer::job::Job;
use crate::viewer::kit::icons::Icon;
use crate::viewer::kit::names::Nameable;
use crate::viewer::kit::theme::{ACCENT, HOVER, TEXT};
use crate::viewer::kit::widgets::{self, icon_button, muted};
use crate::viewer::shell::{Activity, AddDialog, AddProbe, FrameSeconds, KeepAwake, ViewerSystems, open_dialog};
use crate::{Catalogue, Error};

const SIZE: Size = Size { width: 800, height: 450 };

pub(super) fn plugin(app: &mut App) {
    app.add_message::<OpenPreview>()
        .add_systems(Update, open_preview.in_set(ViewerSystems::Act))
        .add_dialog(show_preview)
        .keep_awake(Activity::Moving, |players: Query<&Player>| players.iter().any(Player::is_busy))
        .add_probe("preview", |player: Single<&Player>| {
            player.picture.as_ref().map(|_| (player.drawn, player.cuts.clone()))
        });
}

/// From the beginning of this shot.
#[derive(Message)]
pub(super) struct OpenPreview {
    pub(super) shot: usize,
}

#[derive(Component)]
struct Player {
    /// The film is in one of these two, unless it has failed.
    drawing: Option<Job<(Preview, PreviewFrame)>>,
    resting: SyncCell<Option<Preview>>,
    failure: Option<Error>,
    picture: Option<TextureHandle>,
    /// The second at which each shot begins, and then the end. Empty until the first frame.
    cuts: Vec<f64>,
    first_shot: usize,
    /// The second that is wanted, and the one that was last asked for.
    time: f64,
    drawn: f64,
    playing: bool,
}

fn open_preview(
    mut commands: Commands,
    mut asked: MessageReader<OpenPreview>,
    document: Res<Document>,
    catalogue: Res<Catalogue>,
) {
    let Some(&OpenPreview { shot }) = asked.read().last() else { return };
    let (scenario, catalogue) = (document.scenario().clone(), catalogue.clone());
    commands.queue(open_dialog(Player {
        drawing: Some(Job::prepare(move || Preview::new(&scenario, &catalogue, SIZE), |_| ())),
        resting: SyncCell::new(None),
        failure: None,
        picture: None,
        cuts: Vec::new(),
        first_shot: shot,
        time: 0.0,
        drawn: 0.0,
        playing: true,
    }));
}

fn show_preview(InMut(ui): InMut<Ui>, mut player: Single<&mut Player>, seconds: Res<FrameSeconds>) -> bool {
    player.advance(ui, seconds.0);
    widgets::dialog(ui, "Preview", SIZE.width as f32, |ui| {
        if let Some(error) = &player.failure {
            return widgets::explain(ui, error);
        }
        let Some(picture) = &player.picture else {
            ui.label(muted("Playing the runs to learn their lengths…"));
            return;
        };
        let room = vec2(ui.available_width(), ui.ctx().content_rect().height() - 170.0);
        ui.vertical_centered(|ui| ui.add(Image::new(picture).max_size(room)).named("preview"));
        ui.horizontal(|ui| player.show_controls(ui));
    })
}

impl Player {
    fn length(&self) -> f64 {
        self.cuts.last().copied().unwrap_or(0.0)
    }

    fn is_busy(&self) -> bool {
        self.failure.is_none() && (self.playing || self.drawing.is_some() || self.time != self.drawn)
    }

    /// Keeps to the film's own speed, and so leaves frames out where drawing is slower.
    fn advance(&mut self, ui: &Ui, seconds: f64) {
        match Job::take_result(&mut self.drawing) {
            Some(Ok((preview, PreviewFrame { pixels, size, cuts }))) => {
                let image = ColorImage::from_rgba_premultiplied([size.width as usize, size.height as usize], &pixels);
                match &mut self.picture {
                    Some(picture) => picture.set(image, TextureOptions::LINEAR),
                    None => {
                        self.picture = Some(ui.ctx().load_texture("preview", image, TextureOptions::LINEAR));
                        self.time = cuts.get(self.first_shot).copied().unwrap_or(0.0);
                    }
                }
                self.cuts = cuts;
                *self.resting.get() = Some(preview);
            }
            Some(Err(error)) => self.failure = Some(error),
            None => {}
        }
        if self.playing && self.picture.is_some() {
            self.time = (self.time + seconds).min(self.length());
            self.playing = self.time < self.length();
        }
        let is_stale = self.time != self.drawn;
        if let Some(preview) = self.resting.get().take_if(|_| is_stale) {
            self.drawn = self.time;
            self.drawing = Some(Job::start(preview.at(self.time)));
        }
    }

    fn show_controls(&mut self, ui: &mut Ui) {
        let (length, icon) = (self.length(), if self.playing { Icon::Pause } else { Icon::Play });
        if icon_button(ui, icon, "play the preview", "Play or pause").clicked() {
            self.time = if self.time >= length { 0.0 } else { self.time };
            self.playing ^= true;
        }
        let (bar, response) = ui.allocate_exact_size(vec2(ui.available_width() - 150.0, 22.0), Sense::click_and_drag());
        let x = |seconds: f64| bar.left() + bar.width() * (seconds / length) as f32;
        let shot = self.cuts.partition_point(|&cut| cut <= self.time).min(self.cuts.len() - 1);
        for (index, ends) in self.cuts.windows(2).enumerate() {
            let part = bar.shrink2(vec2(0.0, 7.0)).with_min_x(x(ends[0])).with_max_x(x(ends[1]) - 2.0);
            ui.painter().rect_filled(part, 2, if index + 1 == shot { ACCENT } else { HOVER });
        }
        ui.painter().vline(x(self.time), bar.y_range(), Stroke::new(2.0, TEXT));
        if let Some(pointer) = response.named("time of the preview").interact_pointer_pos() {
            self.time = length * f64::from(((pointer.x - bar.left()) / bar.width()).clamp(0.0, 1.0));
            self.playing = false;
        }
        ui.label(muted(format!("shot {shot} · {:.1} of {length:.1} s", self.time)));
    }
}
