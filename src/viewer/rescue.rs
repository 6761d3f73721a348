//! Keeps a copy of unsaved edits as they are made, and offers it at the next start if the window did not close in order.
//!
//! A lost graphics device, a crash or a power cut gives no time to save, so the copy must be there already.

use bevy::prelude::*;
use bevy_egui::egui::Ui;

use super::document::Document;
use super::job::Job;
use super::kit::icons::Icon;
use super::kit::theme::WARN;
use super::kit::widgets::{self, muted, remark, strong};
use super::notices::Notice;
use super::shell::{Activity, AddProbe, AddUi, KeepAwake, Mode, Slot, ViewerSystems};
use crate::files::KeptFile;
use crate::{Error, Result, Scenario};

/// Both are plain scenarios. A copy that is on offer has a name of its own, so that new edits do not replace it.
const COPY: &str = "unsaved.toml";
const OFFERED: &str = "rescued.toml";

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<RescueCopy>()
        .add_systems(Startup, find_copy)
        .add_ui(Slot::Cards.at(50), offer_copy)
        .add_systems(Update, keep_copy.in_set(ViewerSystems::Present))
        .add_systems(Last, remove_copy.run_if(on_message::<AppExit>))
        .keep_awake(Activity::Waiting, |copy: Res<RescueCopy>| copy.job.is_some())
        .add_probe("rescue", |If(offer): If<Res<Offer>>| offer.0.is_ok());
}

#[derive(Resource, Default)]
struct RescueCopy {
    /// Whether this window has one, and the document's revision that it is of.
    revision: Option<u64>,
    /// Writes or removes it.
    job: Option<Job<()>>,
    has_failed: bool,
}

/// It exists until the user has answered.
#[derive(Resource)]
struct Offer(Result<Scenario>);

fn find_copy(mut commands: Commands) {
    let offered = KeptFile::named(OFFERED);
    // There is usually nothing to rename.
    KeptFile::named(COPY).rename_to(&offered).ok();
    if let Ok(Some(bytes)) = offered.read() {
        let scenario = Scenario::from_text(&String::from_utf8_lossy(&bytes));
        commands.insert_resource(Offer(scenario.map_err(|error| error.in_file(offered.path()))));
    }
}

fn offer_copy(
    InMut(ui): InMut<Ui>,
    mut commands: Commands,
    If(offer): If<Res<Offer>>,
    mut document: ResMut<Document>,
    mut next: ResMut<NextState<Mode>>,
) {
    widgets::card(ui, |ui| {
        remark(ui, Icon::Warning, WARN, strong("Unsaved edits were rescued", 13.0));
        match &offer.0 {
            Ok(_) => _ = ui.label(muted("The last window ended before they could be saved.")),
            Err(error) => widgets::explain(ui, error),
        }
        ui.horizontal(|ui| {
            let restored = offer.0.as_ref().ok().filter(|_| widgets::primary(ui, "Restore them").clicked());
            if let Some(scenario) = restored {
                NextState::set_if_neq(&mut next, Mode::of(scenario));
                document.restore(scenario.clone());
            }
            if widgets::button(ui, "Discard them").clicked() || restored.is_some() {
                commands.remove_resource::<Offer>();
                if let Err(error) = KeptFile::named(OFFERED).remove() {
                    commands.write_message(Notice::Problem(error));
                }
            }
        });
    });
}

fn keep_copy(document: Res<Document>, mut copy: ResMut<RescueCopy>, mut notices: MessageWriter<Notice>) {
    if let Some(Err(error)) = Job::take_result(&mut copy.job)
        && !std::mem::replace(&mut copy.has_failed, true)
    {
        notices.write(Notice::Problem(Error::new(format!("No rescue copy of your edits can be kept. {error}"))));
    }
    let wanted = document.is_unsaved().then(|| document.revision());
    if copy.job.is_none() && copy.revision != wanted {
        copy.revision = wanted;
        let scenario = wanted.map(|_| document.scenario().clone());
        let file = KeptFile::named(COPY);
        copy.job =
            Some(Job::once(move || scenario.map_or_else(|| file.remove(), |it| file.write(&it.standing_alone()))));
    }
}

/// The user has been asked about unsaved edits, unless the window ends in an error.
fn remove_copy(mut exits: MessageReader<AppExit>, copy: Res<RescueCopy>) {
    if exits.read().all(AppExit::is_success) && (copy.revision.is_some() || copy.job.is_some()) {
        copy.job.iter().for_each(Job::give_up_now);
        KeptFile::named(COPY).remove().ok();
    }
}
