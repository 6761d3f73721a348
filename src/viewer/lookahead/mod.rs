//! All that the window knows of a run beyond the moment on the stage.

mod page;
#[cfg(test)]
mod tests;
mod worker;

use std::sync::{Arc, Mutex, MutexGuard};
use std::time::Duration;

use bevy::prelude::*;

pub(crate) use page::{Cell, Extent, Page};
pub(crate) use worker::playback;
use worker::{Findings, Order, Seek, Serve, Shared, Worker};

use super::job::Job;
use super::shell::{Activity, KeepAwake, ViewerSystems};
use crate::Result;
use crate::engine::{Playback, SnapshotCopy};

/// Rounds that take longer than this are played in the background.
const HEAVY: Duration = Duration::from_millis(150);

pub(super) fn plugin(app: &mut App) {
    app.add_systems(Update, keep_workers_going.in_set(ViewerSystems::Present))
        .keep_awake(Activity::Moving, |all: Query<&Lookahead>| all.iter().any(Lookahead::is_waiting))
        .keep_awake(Activity::Waiting, |all: Query<&Lookahead>| all.iter().any(Lookahead::is_working));
}

fn keep_workers_going(mut lookaheads: Query<&mut Lookahead>, mut activity: ResMut<Activity>) {
    for mut lookahead in &mut lookaheads {
        let was_working = lookahead.is_working();
        lookahead.keep_going();
        // What it found last came after the panels were laid out.
        if was_working && !lookahead.is_working() {
            activity.raise(Activity::Moving);
        }
    }
}

/// It goes with one pane, and never makes the window wait.
#[derive(Component)]
pub(crate) struct Lookahead {
    worker: Arc<Mutex<Worker>>,
    /// While the worker has something to do.
    job: Option<Job<()>>,
    /// Whether a rule has made the worker panic. It then answers nothing more.
    crashed: bool,
    sent: u64,
    shared: Shared,
    /// The last questions, so that each is asked once.
    reach: u64,
    finishing: bool,
    page: Extent,
    look: Option<(usize, u64, bool)>,
    seeking: Option<Job<Playback>>,
}

impl Lookahead {
    /// For a playback at its start.
    pub(super) fn new(playback: &Playback) -> Self {
        let shared = Shared::new(playback);
        Self {
            worker: Arc::new(Mutex::new(Worker::new(playback, shared.clone()))),
            job: None,
            crashed: false,
            sent: 0,
            shared,
            reach: 0,
            finishing: false,
            page: Extent::default(),
            look: None,
            seeking: None,
        }
    }

    /// The worker waits while this is held.
    pub(super) fn findings(&self) -> MutexGuard<'_, Findings> {
        self.shared.lock()
    }

    /// The error that ends the run, once playing ahead has met it.
    pub(super) fn failure(&self) -> Option<crate::Error> {
        self.findings().failure.clone()
    }

    /// Whether an answer is on its way.
    pub(super) fn is_waiting(&self) -> bool {
        self.findings().served < self.sent || self.seeking.is_some()
    }

    /// Whether the worker has something to do, such as playing ahead.
    fn is_working(&self) -> bool {
        self.job.is_some()
    }

    fn send(&mut self, order: Order) {
        if self.crashed {
            return;
        }
        self.sent += 1;
        self.findings().orders.push(order);
        self.job.get_or_insert_with(|| Job::start(Serve(Arc::clone(&self.worker))));
    }

    /// Starts the worker again if an order came just as it stopped.
    fn keep_going(&mut self) {
        if let Some(Err(error)) = Job::take_result(&mut self.job) {
            self.crashed = true;
            let mut findings = self.findings();
            findings.failure = Some(error);
            findings.orders.clear();
            findings.served = self.sent;
        }
        if self.job.is_none() && !self.findings().orders.is_empty() {
            self.job = Some(Job::start(Serve(Arc::clone(&self.worker))));
        }
    }

    /// Has the run played ahead, at least to `round`.
    pub(super) fn reach(&mut self, round: u64) {
        if round > self.reach && round > self.findings().history.rounds() {
            self.reach = round;
            self.send(Order::Reach(round));
        }
    }

    /// Has the run played to its end, however long that takes.
    pub(super) fn finish(&mut self) {
        if !std::mem::replace(&mut self.finishing, true) {
            self.send(Order::Finish);
        }
    }

    /// The latest page, which is soon the one asked for.
    pub(super) fn page(&mut self, extent: Extent) -> Arc<Page> {
        if self.page != extent {
            self.page = extent.clone();
            self.send(Order::Page(extent));
        }
        Arc::clone(&self.findings().page)
    }

    /// The latest copy, which is soon that of `robot` at the playhead.
    pub(super) fn snapshot_copy(&mut self, robot: usize, playback: &Playback) -> Option<Arc<Result<SnapshotCopy>>> {
        let question = Some((robot, playback.moment().counters.rounds, playback.share() < 1.0));
        if self.look != question {
            self.look = question;
            self.send(Order::Look { robot, playhead: playback.playhead() });
        }
        self.findings().snapshot_copy.clone()
    }

    /// Whether [`Lookahead::seek_if_heavy`] is under way.
    pub(super) fn is_seeking(&self) -> bool {
        self.seeking.is_some()
    }

    /// Hands the checkpoints that were found to the pane's playback.
    pub(super) fn pass_checkpoints(&self, playback: &mut Playback) {
        if let Some(explored) = self.findings().explored.take() {
            playback.learn(explored);
        }
    }

    /// If a round would freeze the window, has a copy of `playback` go to `playhead`. Returns whether one is going.
    pub(super) fn seek_if_heavy(&mut self, playback: &Playback, playhead: f64) -> bool {
        let is_heavy =
            self.findings().round_cost > HEAVY && playhead.ceil() as u64 != playback.moment().counters.rounds;
        if is_heavy {
            self.seeking.get_or_insert_with(|| Job::start(Seek::new(playback, playhead)));
        }
        is_heavy
    }

    /// That copy, once it has arrived.
    pub(super) fn take_sought(&mut self) -> Option<Playback> {
        Job::take_result(&mut self.seeking)?.ok()
    }

    /// Gives up that copy.
    pub(super) fn stop_seeking(&mut self) {
        self.seeking = None;
    }
}
