//! Turns the document into panes, in the background, whenever it has changed.

use std::sync::Arc;
use std::time::Duration;

use bevy::prelude::*;
use bevy_egui::egui::Ui;
use web_time::Instant;

use super::clock::Clock;
use super::document::Document;
use super::job::Job;
use super::kit::theme;
use super::kit::widgets::{self, muted};
use super::lookahead::{self, Lookahead};
use super::notices::{Notice, Notices};
use super::panes::{Focus, PaneInfo};
use super::selection::Selection;
use super::shell::{Activity, AddProbe, AddUi, KeepAwake, Mode, Slot, ViewerSystems};
use crate::engine::Playback;
use crate::figure::palette;
use crate::plugin::{HostedRun, Playhead};
use crate::scenario::presentation::Align;
use crate::schedulers::pane_colour;
use crate::stage::{Pane, PaneIndex, Stage};
use crate::study::compare;
use crate::{Catalogue, Error, Result, Scenario, scenario};

/// A card tells of loading that takes longer than this.
const PATIENCE: Duration = Duration::from_millis(150);

/// How far a user's algorithm is tried before it replaces a good run. A later error is shown beside its own run.
const TRIAL_ROUNDS: f64 = 500.0;
const TRIAL_TIME: Duration = Duration::from_millis(100);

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
    /// It gives the runs, and any error that one of them soon ends in.
    job: Option<Job<(Runs, Option<Error>)>>,
    /// Since when something has been loading.
    since: Option<Instant>,
    /// Has this frame wait for the panes, if the document has changed.
    pub(crate) at_once: bool,
    /// Why the runs on the stage are not the document's.
    failure: Option<Error>,
    /// Whether that is an error in mid-run, and whether the user has asked to see the run all the same.
    fails_in_mid_run: bool,
    shows_failing_run: bool,
    /// What to tell the user if the next load succeeds.
    pub(crate) on_success: Option<&'static str>,
}

/// Marks an entity that is reading what may become the document.
#[derive(Component, Default)]
pub(crate) struct Reading;

/// A scenario's runs, set up for a pane each.
pub(crate) struct Runs(Vec<(Playback, Lookahead, PaneInfo)>);

pub(crate) fn set_up(scenario: &Scenario, catalogue: &Catalogue, mode: Mode) -> Result<Runs> {
    let is_compared = mode == Mode::Compare;
    let panes = if is_compared { compare::panes(scenario)? } else { vec![(String::new(), scenario.clone())] };
    let by_scheduler = panes.len() == 1 || scenario.video.schedulers.len() > 1;
    let set_up = |(index, (label, scenario)): (usize, (String, Scenario))| {
        let playback = lookahead::playback(&scenario.resolve(catalogue)?);
        let lookahead = Lookahead::new(&playback);
        let setup = Arc::clone(playback.run().setup());
        let colour = if by_scheduler { palette::scheduler(setup.scheduler_name()) } else { pane_colour(index) };
        let assumptions = scenario::assumptions(&setup);
        let info = PaneInfo { label, assumptions, scenario, setup, is_compared, colour: theme::from_rgb(colour) };
        Ok((playback, lookahead, info))
    };
    panes.into_iter().enumerate().map(set_up).collect::<Result<_>>().map(Runs)
}

impl Runs {
    /// The error with which a user's algorithm ends one of them early, if it does.
    fn early_error(&self) -> Option<Error> {
        let is_users =
            |info: &&PaneInfo| info.scenario.algorithm_file().is_some() || info.scenario.algorithm_text.is_some();
        self.0.iter().map(|(.., info)| info).filter(is_users).find_map(|info| {
            let mut trial = Playback::new(&info.setup);
            trial.seek_until(TRIAL_ROUNDS, Some(Instant::now() + TRIAL_TIME / self.0.len() as u32), |_| {});
            trial.failure().cloned()
        })
    }
}

fn load_document(
    mut commands: Commands,
    mut loading: ResMut<Loading>,
    mut document: ResMut<Document>,
    catalogue: Res<Catalogue>,
    mode: Res<State<Mode>>,
    lookaheads: Query<&Lookahead>,
    mut notices: MessageWriter<Notice>,
) {
    let mode = **mode;
    let mut result = None;
    if std::mem::take(&mut loading.at_once) && (document.stale || loading.job.is_some()) {
        loading.job = None;
        document.stale = false;
        result = Some(set_up(document.scenario(), &catalogue, mode).map(|runs| (runs, None)));
    }
    // The runs of an earlier edit are worth showing meanwhile, but not those of another document.
    loading.job.take_if(|_| document.stale && document.fresh);
    result = result.or_else(|| Job::take_result(&mut loading.job));
    if document.stale && loading.job.is_none() {
        document.stale = false;
        let (scenario, catalogue) = (document.scenario().clone(), catalogue.clone());
        let has_good_run = !document.fresh && lookaheads.iter().all(|lookahead| lookahead.failure().is_none());
        let tries = !std::mem::take(&mut loading.shows_failing_run) && has_good_run && mode == Mode::Watch;
        loading.job = Some(Job::once(move || {
            let runs = set_up(&scenario, &catalogue, mode)?;
            let error = tries.then(|| runs.early_error()).flatten();
            Ok((runs, error))
        }));
    }
    if let Some(result) = result {
        loading.fails_in_mid_run = matches!(result, Ok((_, Some(_))));
        let result = result.and_then(|(runs, error)| error.map_or(Ok(runs), Err));
        loading.failure = result.map(|runs| commands.run_system_cached_with(install, runs)).err();
        loading.since = None;
        notices.write(Notice::Solved);
        if let Some(text) = loading.on_success.take().filter(|_| loading.failure.is_none()) {
            notices.write(Notice::Done(text.to_owned()));
        }
    }
}

impl Loading {
    /// The document's error, if the runs on the stage are therefore an earlier one's.
    pub(crate) fn failure(&self) -> Option<&Error> {
        self.failure.as_ref()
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

fn describe_problem(loading: Res<Loading>, notices: Res<Notices>, lookaheads: Query<&Lookahead>) -> Option<String> {
    let told = notices.problem().or(loading.failure.as_ref()).cloned();
    told.or_else(|| lookaheads.iter().find_map(Lookahead::failure)).map(|error| error.to_string())
}

fn show_progress(
    InMut(ui): InMut<Ui>,
    mut loading: ResMut<Loading>,
    mut document: ResMut<Document>,
    reading: Query<(), With<Reading>>,
    clock: Res<Clock>,
) {
    if let Some(error) = loading.failure.clone() {
        widgets::card(ui, |ui| {
            widgets::explain(ui, &error);
            ui.label(muted("The stage still shows the last good run."));
            ui.horizontal(|ui| {
                if document.can_undo() && widgets::button(ui, "Undo the change").clicked() {
                    document.undo();
                }
                if loading.fails_in_mid_run && widgets::button(ui, "Show the failing run").clicked() {
                    loading.shows_failing_run = true;
                    document.stale = true;
                }
            });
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
