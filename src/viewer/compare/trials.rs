//! What goes on behind each pane: the runs of many seeds, and the search for its worst case.

use std::time::Duration;

use bevy::prelude::*;
use serde_json::{Value, json};
use web_time::Instant;

use crate::stage::PaneIndex;
use crate::study::{SearchProgress, SeedResults, SeedRuns, WorstCase, WorstCaseSearch};
use crate::viewer::job::Job;
use crate::viewer::panes::PaneInfo;
use crate::viewer::shell::{Activity, AddProbe, KeepAwake, Mode, ViewerSystems};
use crate::{Catalogue, Error, Result};

/// How long each seed may take on average. A pane of slow runs gets fewer seeds.
const TIME_FOR_A_SEED: Duration = Duration::from_millis(300);
/// The searches wait for the seeds, but no longer than this.
const HEAD_START: Duration = Duration::from_secs(2);

pub(super) fn plugin(app: &mut App) {
    let systems = (begin_trials, follow_trials).chain().run_if(in_state(Mode::Compare));
    app.insert_resource(SeedCount(200))
        .add_systems(Update, systems.in_set(ViewerSystems::Advance))
        .add_systems(OnExit(Mode::Compare), end_trials)
        .keep_awake(Activity::Waiting, |all: Query<&Trials>| all.iter().any(Trials::is_running))
        .add_probe("trials", describe_trials);
}

/// How many seeds each pane runs.
#[derive(Resource, PartialEq)]
pub(super) struct SeedCount(pub(super) usize);

#[derive(Component)]
pub(super) struct Trials {
    began: Instant,
    seed_job: Option<Job<Option<SeedResults>, Option<SeedResults>>>,
    /// So far.
    pub(super) seeds: Option<SeedResults>,
    /// What ended the seeds early.
    pub(super) seed_error: Option<Error>,
    pub(super) worst: Worst,
}

pub(super) enum Worst {
    Waiting,
    Searching(Job<WorstCase, SearchProgress>),
    Done(Box<Result<WorstCase>>),
}

impl Trials {
    pub(super) fn has_all_seeds(&self) -> bool {
        self.seed_job.is_none()
    }

    pub(super) fn is_running(&self) -> bool {
        !self.has_all_seeds() || !matches!(self.worst, Worst::Done(_))
    }

    pub(super) fn worst_case(&self) -> Option<&WorstCase> {
        if let Worst::Done(result) = &self.worst { (**result).as_ref().ok() } else { None }
    }

    /// Returns whether the seeds have just ended.
    fn follow_seeds(&mut self) -> bool {
        let result = Job::take_result(&mut self.seed_job);
        let so_far = self.seed_job.as_ref().and_then(Job::progress);
        self.seeds = so_far.or(self.seeds.take());
        match result {
            None => return false,
            Some(Ok(seeds)) => self.seeds = seeds,
            Some(Err(error)) => self.seed_error = Some(error),
        }
        true
    }
}

fn begin_trials(
    mut commands: Commands,
    panes: Query<(Entity, Ref<PaneInfo>)>,
    count: Res<SeedCount>,
    catalogue: Res<Catalogue>,
) {
    for (entity, info) in panes.iter().filter(|(_, info)| info.is_compared && (info.is_changed() || count.is_changed()))
    {
        let (scenario, catalogue, wanted) = (info.scenario.clone(), catalogue.clone(), count.0);
        let make = move || SeedRuns::new(&scenario, &catalogue, wanted, TIME_FOR_A_SEED * wanted as u32);
        commands.entity(entity).insert(Trials {
            began: Instant::now(),
            seed_job: Some(Job::prepare(make, SeedRuns::results)),
            seeds: None,
            seed_error: None,
            worst: Worst::Waiting,
        });
    }
}

fn follow_trials(
    mut panes: Query<(&mut Trials, &PaneInfo)>,
    catalogue: Res<Catalogue>,
    mut activity: ResMut<Activity>,
) {
    let has_all_seeds = panes.iter().all(|(trials, _)| trials.has_all_seeds());
    for (mut trials, info) in &mut panes {
        let next = match &trials.worst {
            Worst::Waiting if has_all_seeds || trials.began.elapsed() > HEAD_START => {
                let (scenario, catalogue) = (info.scenario.clone(), catalogue.clone());
                let make = move || WorstCaseSearch::new(&scenario, &catalogue);
                Some(Worst::Searching(Job::prepare(make, WorstCaseSearch::progress)))
            }
            Worst::Searching(job) => job.poll().map(|result| Worst::Done(Box::new(result))),
            _ => None,
        };
        if trials.follow_seeds() || next.is_some() {
            activity.raise(Activity::Moving);
        }
        if let Some(next) = next {
            trials.worst = next;
        }
    }
}

fn end_trials(mut commands: Commands, panes: Query<Entity, With<Trials>>) {
    panes.iter().for_each(|entity| _ = commands.entity(entity).remove::<Trials>());
}

fn describe_trials(panes: Query<(&Trials, &PaneIndex)>) -> Vec<Value> {
    let describe = |(trials, _): (&Trials, _)| {
        let worst = |worst: &WorstCase| json!({ "verdict": worst.verdict(), "states": worst.verification.states(), "covers": worst.verification.covers() });
        json!({
            "running": trials.is_running(),
            "runs": trials.seeds.as_ref().map(|seeds| seeds.runs),
            "statistics": trials.seeds.as_ref().map(|seeds| &seeds.statistics),
            "worst": trials.worst_case().map(worst),
        })
    };
    panes.iter().sort::<&PaneIndex>().map(describe).collect()
}
