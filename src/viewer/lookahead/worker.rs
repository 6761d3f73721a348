//! The thread that plays a run ahead of the playhead, and replays parts of it for the panels.

use std::sync::mpsc::{Receiver, TryRecvError};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use super::{Extent, History, Page, SnapshotCopy};
use crate::Result;
use crate::engine::{Explored, Playback, Setup};

/// How long it plays, at least, before it looks for orders.
const SLICE: Duration = Duration::from_millis(15);
/// How long it plays on past what was asked for, hoping for the end.
const ALLOWANCE: Duration = Duration::from_secs(2);

pub(super) enum Order {
    /// Know the run up to this round.
    Reach(u64),
    /// Know the run up to its end.
    Finish,
    Page(Extent),
    Look {
        robot: usize,
        playhead: f64,
    },
}

/// What is known of a run so far.
pub(crate) struct Findings {
    pub(crate) history: History,
    /// The round at which the run is over, and the one past which it cannot play.
    pub(crate) end: Option<u64>,
    pub(crate) limit: Option<u64>,
    pub(crate) page: Arc<Page>,
    pub(crate) snapshot_copy: Option<Arc<Result<SnapshotCopy>>>,
    pub(super) explored: Option<Explored>,
    /// What a round takes, on average.
    pub(super) round_cost: Duration,
    /// How many orders have been served, and whether it is still playing ahead.
    pub(super) served: u64,
    pub(super) playing_ahead: bool,
}

#[derive(Clone)]
pub(super) struct Shared(Arc<Mutex<Findings>>);

impl Shared {
    pub(super) fn new(playback: &Playback) -> Self {
        Self(Arc::new(Mutex::new(Findings {
            history: History::new(playback.run(), playback.moment()),
            end: playback.end(),
            limit: playback.limit(),
            page: Arc::default(),
            snapshot_copy: None,
            explored: None,
            round_cost: Duration::ZERO,
            served: 0,
            playing_ahead: false,
        })))
    }

    pub(super) fn lock(&self) -> MutexGuard<'_, Findings> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

pub(super) struct Worker {
    ahead: Playback,
    /// Stays around the playhead, so that `ahead` need not turn back.
    near: Playback,
    shared: Shared,
    wanted: u64,
    allowance: Duration,
    spent: Duration,
}

impl Worker {
    pub(super) fn new(setup: &Setup, endless: bool, shared: Shared) -> Self {
        let [ahead, near] = [(); 2].map(|()| super::playback(setup, endless));
        Self { ahead, near, shared, wanted: 0, allowance: Duration::ZERO, spent: Duration::ZERO }
    }

    /// Serves orders until their sender is gone.
    pub(super) fn work(mut self, orders: &Receiver<Order>) {
        loop {
            let first = match if self.goal().is_some() { orders.try_recv() } else { orders.recv().map_err(Into::into) }
            {
                Err(TryRecvError::Disconnected) => return,
                first => first.ok(),
            };
            let batch: Vec<Order> = first.into_iter().chain(orders.try_iter()).collect();
            let count = batch.len() as u64;
            let began = Instant::now();
            self.serve(batch);
            // Costly questions in every frame must not starve the run itself.
            self.explore((began.elapsed() * 3).min(ALLOWANCE).max(SLICE));
            let mut findings = self.shared.lock();
            findings.history.measure(self.ahead.run());
            (findings.end, findings.limit) = (self.ahead.end(), self.ahead.limit());
            (findings.served, findings.playing_ahead) = (findings.served + count, self.goal().is_some());
        }
    }

    /// Of several questions of one kind, only the last still matters.
    fn serve(&mut self, batch: Vec<Order>) {
        let (mut page, mut look) = (None, None);
        for order in batch {
            match order {
                Order::Reach(round) => (self.wanted, self.allowance) = (round, self.allowance.max(ALLOWANCE)),
                Order::Finish => self.allowance = Duration::MAX,
                Order::Page(extent) => page = Some(extent),
                Order::Look { robot, playhead } => look = Some((robot, playhead)),
            }
        }
        if let Some((robot, playhead)) = look {
            self.near.seek(playhead);
            let snapshot_copy = SnapshotCopy::take(&mut self.near, robot);
            self.shared.lock().snapshot_copy = Some(Arc::new(snapshot_copy));
        }
        if let Some(extent) = page {
            let page = Page::replay(&mut self.near, extent);
            self.shared.lock().page = Arc::new(page);
        }
    }

    /// The round to play towards, if there is one.
    fn goal(&self) -> Option<f64> {
        if self.ahead.end().is_none() && !self.allowance.is_zero() {
            Some(self.ahead.setup().max_rounds.min((self.ahead.frontier() + 1) * 2) as f64)
        } else {
            let wanted = self.wanted.min(self.ahead.limit().unwrap_or(u64::MAX));
            (wanted > self.ahead.frontier()).then_some(wanted as f64)
        }
    }

    fn explore(&mut self, slice: Duration) {
        let Some(goal) = self.goal() else { return };
        let (began, shared) = (Instant::now(), &self.shared);
        self.ahead.seek_until(goal, Some(began + slice), |run| shared.lock().history.note(run));
        self.allowance = self.allowance.saturating_sub(began.elapsed());
        self.spent += began.elapsed();
        self.near.learn(self.ahead.explored());
        let mut findings = shared.lock();
        findings.explored = Some(self.ahead.explored());
        findings.round_cost = self.spent.div_f64(self.ahead.frontier().max(1) as f64);
    }
}
