//! Turns the document into panes, in the background, whenever it has changed.

use std::time::Duration;

use bevy::prelude::*;
use bevy_egui::egui::Ui;
use web_time::Instant;

use super::clock::Clock;
use super::document::Document;
use super::job::Job;
use super::kit::widgets::{self, muted};
use super::lookahead::{self, Lookahead};
use super::notices::{Notice, Notices};
use super::panes::{Focus, PaneInfo};
use super::selection::Selection;
use super::shell::{Activity, AddProbe, AddUi, KeepAwake, Mode, Slot, ViewerSystems};
use crate::engine::Playback;
use crate::plugin::{HostedRun, Playhead};
use crate::scenario::presentation::Align;
use crate::stage::{Pane, PaneIndex, Stage};
use crate::{Catalogue, Error, Result, Scenario, scenario};

/// A card tells of loading that takes longer than this.
const PATIENCE: Duration = Duration::from_millis(150);

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Loading>()
        .add_systems(Update, load_document.in_set(ViewerSystems::Load))
        .add_ui(Slot::Cards.at(40), show_progress)
        .keep_awake(Activity::Moving, is_loading)
        .add_probe("loading", is_loading)
        .add_probe("problem", describe_problem);
}

#[derive(Resource, Default)]
pub(crate) struct Loading {
    job: Option<Job<Runs>>,
    /// Since when something has been loading.
    since: Option<Instant>,
    /// Has this frame wait for the panes, if the document has changed.
    pub(crate) at_once: bool,
    /// Why the runs on the stage are not the document's.
    failure: Option<Error>,
}

/// Marks an entity that is reading what may become the document.
#[derive(Component, Default)]
pub(crate) struct Reading;

/// A scenario's runs, set up for a pane each.
pub(crate) struct Runs(Vec<(Playback, Lookahead, PaneInfo)>);

pub(crate) fn set_up(scenario: &Scenario, catalogue: &Catalogue, mode: Mode) -> Result<Runs> {
    let single = mode != Mode::Compare;
    let panes = if single { vec![(String::new(), scenario.clone())] } else { crate::study::compare::panes(scenario)? };
    let set_up = |(label, scenario): (String, Scenario)| {
        let setup = scenario.resolve(catalogue)?;
        // Side by side, a finished pane holds its last state, even a livelock.
        let playback = lookahead::playback(&setup, single);
        let lookahead = Lookahead::new(&playback, single);
        Ok((playback, lookahead, PaneInfo { label, assumptions: scenario::assumptions(&setup) }))
    };
    panes.into_iter().map(set_up).collect::<Result<_>>().map(Runs)
}

fn load_document(
    mut commands: Commands,
    mut loading: ResMut<Loading>,
    mut document: ResMut<Document>,
    catalogue: Res<Catalogue>,
    mode: Res<State<Mode>>,
    mut notices: MessageWriter<Notice>,
) {
    let mode = **mode;
    let mut result = None;
    if std::mem::take(&mut loading.at_once) && (document.stale || loading.job.is_some()) {
        loading.job = None;
        document.stale = false;
        result = Some(set_up(document.scenario(), &catalogue, mode));
    }
    // The runs of an earlier edit are worth showing meanwhile, but not those of another document.
    loading.job.take_if(|_| document.stale && document.fresh);
    result = result.or_else(|| Job::take_result(&mut loading.job));
    if document.stale && loading.job.is_none() {
        document.stale = false;
        let (scenario, catalogue) = (document.scenario().clone(), catalogue.clone());
        loading.job = Some(Job::once(move || set_up(&scenario, &catalogue, mode)));
    }
    if let Some(result) = result {
        loading.failure = result.map(|runs| commands.run_system_cached_with(install, runs)).err();
        loading.since = None;
        notices.write(Notice::Solved);
    }
}

/// Puts `runs` on the stage. Panes of the same document keep their entities, and so their cameras.
pub(crate) fn install(
    In(Runs(runs)): In<Runs>,
    mut commands: Commands,
    mut document: ResMut<Document>,
    mut panes: Query<(Entity, &mut Pane, &PaneIndex, Has<Focus>)>,
    mut stage: ResMut<Stage>,
    mut clock: ResMut<Clock>,
    mut selection: ResMut<Selection>,
) {
    let mut old: Vec<_> = panes.iter_mut().sort::<&PaneIndex>().collect();
    let focus = old.iter().position(|&(.., is_focused)| is_focused).unwrap_or(0).min(runs.len() - 1);
    if std::mem::take(&mut document.fresh) || old.len() != runs.len() {
        old.drain(..).for_each(|(entity, ..)| commands.entity(entity).despawn());
    }
    let shown = &document.scenario().video;
    stage.linked = runs.len() > 1;
    clock.rewind(if runs.len() > 1 { shown.align } else { Align::Round });
    selection.robot = selection.robot.map(|robot| robot.min(runs[focus].0.setup().robots.len() - 1));
    for (index, (mut playback, lookahead, info)) in runs.into_iter().enumerate() {
        let mut entity = match old.get_mut(index) {
            Some((entity, pane, ..)) => {
                pane.change_run(&mut playback);
                commands.entity(*entity)
            }
            None => commands.spawn((Pane::new(&mut playback, shown.clone()), PaneIndex(index))),
        };
        entity
            .insert((HostedRun::of(playback), Playhead::paused(), lookahead, info))
            .insert_if(Focus, || index == focus);
    }
}

pub(crate) fn is_loading(loading: Res<Loading>, document: Res<Document>, reading: Query<(), With<Reading>>) -> bool {
    document.stale || loading.job.is_some() || !reading.is_empty()
}

fn describe_problem(loading: Res<Loading>, notices: Res<Notices>) -> Option<String> {
    notices.problem().or(loading.failure.as_ref()).map(ToString::to_string)
}

fn show_progress(
    InMut(ui): InMut<Ui>,
    mut loading: ResMut<Loading>,
    mut document: ResMut<Document>,
    reading: Query<(), With<Reading>>,
    clock: Res<Clock>,
) {
    if let Some(error) = &loading.failure {
        widgets::card(ui, |ui| {
            widgets::explain(ui, error);
            ui.label(muted("The stage still shows the last run that could be set up."));
            if document.can_undo() && widgets::button(ui, "Undo the change").clicked() {
                document.undo();
            }
        });
    }
    let is_busy = loading.job.is_some() || !reading.is_empty();
    loading.since = is_busy.then(|| loading.since.unwrap_or_else(Instant::now));
    if loading.since.is_some_and(|since| since.elapsed() > PATIENCE) {
        widgets::card(ui, |ui| ui.label(muted("Setting the robots up…")));
    } else if clock.is_stalled() {
        widgets::card(ui, |ui| ui.label(muted("Working out the rounds…")));
    }
}
