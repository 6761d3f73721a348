//! Makes a video in the background, with a card that shows how far it has come.

use std::path::PathBuf;

use bevy::prelude::*;
use bevy_egui::egui::{ProgressBar, Ui};

use crate::Error;
use crate::record::{Recorded, Recording, Video};
use crate::viewer::intent::LostOnQuit;
use crate::viewer::job::Job;
use crate::viewer::kit::theme::CHOSEN;
use crate::viewer::kit::widgets::{self, strong};
use crate::viewer::notices::Notice;
use crate::viewer::shell::{Activity, AddUi, KeepAwake, Slot, ViewerSystems};

pub(super) fn plugin(app: &mut App) {
    app.add_ui(Slot::Cards.at(20), show_progress)
        .add_systems(Update, finish_recordings.in_set(ViewerSystems::Act))
        .add_systems(Last, give_up_recordings.run_if(on_message::<AppExit>))
        .keep_awake(Activity::Waiting, any_with_component::<RecordingJob>);
}

/// A video in the making. It is despawned once it is whole, has failed, or has removed its unfinished file.
#[derive(Component)]
#[require(LostOnQuit("A video is still being made, and would be given up."))]
pub(super) struct RecordingJob {
    path: PathBuf,
    job: Job<Recorded, f64>,
}

impl RecordingJob {
    pub(super) fn start(video: Video, path: PathBuf) -> Self {
        let file = path.clone();
        Self { path, job: Job::prepare(move || video.record(file), Recording::progress) }
    }
}

fn show_progress(InMut(ui): InMut<Ui>, recordings: Query<&RecordingJob>) {
    for RecordingJob { path, job } in &recordings {
        widgets::card(ui, |ui| {
            ui.label(strong(format!("Recording {}", path.display()), 13.0));
            ui.add(ProgressBar::new(job.progress() as f32).fill(CHOSEN).show_percentage());
            if widgets::button(ui, "Give up").clicked() {
                job.give_up();
            }
        });
    }
}

fn finish_recordings(
    mut commands: Commands,
    recordings: Query<(Entity, &RecordingJob)>,
    mut notices: MessageWriter<Notice>,
) {
    for (entity, RecordingJob { path, job }) in &recordings {
        // Asked first, so that a result that comes in between is not missed.
        if job.has_ended() {
            commands.entity(entity).despawn();
        }
        let Some(result) = job.poll() else { continue };
        commands.entity(entity).try_despawn();
        notices.write(match result {
            Ok(recorded) => {
                let notes: String = recorded.notices.iter().map(|note| format!("\nNote: {note}")).collect();
                Notice::Done(format!("Recorded {}{notes}", path.display()))
            }
            Err(error) => Notice::Problem(Error::new(format!("The video could not be made: {error}"))),
        });
    }
}

/// The program must not end before each has removed its unfinished file.
fn give_up_recordings(recordings: Query<&RecordingJob>) {
    recordings.iter().for_each(|recording| recording.job.give_up_now());
}
