//! All that the window knows of a run beyond the moment on the stage.

mod history;
mod page;
mod snapshot_copy;
#[cfg(test)]
mod tests;
mod worker;

use std::sync::mpsc::{self, Sender};
use std::sync::{Arc, MutexGuard};
use std::thread;
use std::time::{Duration, Instant};

pub(super) use history::{Event, History, Sample};
pub(super) use page::{Cell, Extent, Page};
pub(super) use snapshot_copy::{Seen, SnapshotCopy};
use worker::{Findings, Order, Shared, Worker};

use super::job::Job;
use crate::Result;
use crate::engine::{Playback, Setup};
use crate::stage::Pane;

/// Rounds that take longer than this are played on another thread.
const HEAVY: Duration = Duration::from_millis(150);

/// A playback at the start. If `endless`, a livelock plays on.
pub(super) fn playback(setup: &Setup, endless: bool) -> Playback {
    let mut playback = Playback::new(setup);
    playback.set_endless(endless);
    playback
}

/// It goes with one pane, and never makes the window wait.
pub(super) struct Lookahead {
    orders: Sender<Order>,
    sent: u64,
    shared: Shared,
    endless: bool,
    /// The last questions, so that each is asked once.
    reach: u64,
    page: Extent,
    look: Option<(usize, u64, bool)>,
    seeking: Option<Job<Playback>>,
}

impl Lookahead {
    /// For a playback at its start.
    pub(super) fn new(playback: &Playback, endless: bool) -> Self {
        let (orders, inbox) = mpsc::channel();
        let shared = Shared::new(playback);
        let (setup, theirs) = (Arc::clone(playback.run().setup()), shared.clone());
        thread::spawn(move || Worker::new(&setup, endless, theirs).work(&inbox));
        Self { orders, sent: 0, shared, endless, reach: 0, page: Extent::default(), look: None, seeking: None }
    }

    /// The worker waits while this is held.
    pub(super) fn findings(&self) -> MutexGuard<'_, Findings> {
        self.shared.lock()
    }

    /// Whether an answer is on its way.
    pub(super) fn is_waiting(&self) -> bool {
        self.findings().served < self.sent || self.seeking.is_some()
    }

    pub(super) fn is_playing_ahead(&self) -> bool {
        self.findings().playing_ahead
    }

    fn send(&mut self, order: Order) {
        self.sent += u64::from(self.orders.send(order).is_ok());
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
        self.send(Order::Finish);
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

    /// Moves the pane's playhead towards `playhead` until `deadline`. Returns whether it is there.
    pub(super) fn seek(&mut self, pane: &mut Pane, playhead: f64, deadline: Instant) -> bool {
        let mut findings = self.shared.lock();
        if let Some(explored) = findings.explored.take() {
            pane.playback.learn(explored);
        }
        let heavy = findings.round_cost > HEAVY;
        drop(findings);
        if let Some(Ok(playback)) = Job::finish(&mut self.seeking, Duration::ZERO) {
            pane.replace(playback);
        }
        if heavy && playhead.ceil() as u64 != pane.playback.moment().counters.rounds {
            let (setup, explored, endless) =
                (Arc::clone(pane.playback.run().setup()), pane.playback.explored(), self.endless);
            self.seeking.get_or_insert_with(|| {
                Job::start(move || {
                    let mut playback = playback(&setup, endless);
                    playback.learn(explored);
                    playback.seek(playhead);
                    Ok(playback)
                })
            });
            return false;
        }
        pane.playback.seek_until(playhead, Some(deadline), |_| {})
    }
}
