//! Plays a run ahead of the playhead, and replays parts of it for the panels, a slice at a time.

use std::sync::{Arc, Mutex, MutexGuard};
use std::time::Duration;

use web_time::Instant;

use super::page::{Extent, Page};
use crate::engine::{Explored, History, Playback, Setup, SnapshotCopy};
use crate::viewer::job::lock;
use crate::{Error, Result, Work};

/// How long it plays on past what was asked for, hoping for the end.
const ALLOWANCE: Duration = Duration::from_secs(2);

/// A playback at the start, in which a livelock plays on.
pub(crate) fn playback(setup: &Setup) -> Playback {
    let mut playback = Playback::new(setup);
    playback.set_endless(true);
    playback
}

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
    /// The error that ends it.
    pub(super) failure: Option<Error>,
    pub(crate) page: Arc<Page>,
    pub(crate) snapshot_copy: Option<Arc<Result<SnapshotCopy>>>,
    pub(super) explored: Option<Explored>,
    /// What a round takes, on average.
    pub(super) round_cost: Duration,
    /// Those that the worker has not taken yet.
    pub(super) orders: Vec<Order>,
    /// How many orders have been served.
    pub(super) served: u64,
}

#[derive(Clone)]
pub(super) struct Shared(Arc<Mutex<Findings>>);

impl Shared {
    pub(super) fn new(playback: &Playback) -> Self {
        Self(Arc::new(Mutex::new(Findings {
            history: History::new(playback.run(), playback.moment()),
            end: playback.end(),
            limit: playback.limit(),
            failure: playback.failure().cloned(),
            page: Arc::default(),
            snapshot_copy: None,
            explored: None,
            round_cost: Duration::ZERO,
            orders: Vec::new(),
            served: 0,
        })))
    }

    pub(super) fn lock(&self) -> MutexGuard<'_, Findings> {
        lock(&self.0)
    }
}

pub(super) struct Worker {
    setup: Arc<Setup>,
    /// Made in the first slice: one that plays ahead, and one that stays near the playhead so that it need not turn back.
    playbacks: Option<[Playback; 2]>,
    shared: Shared,
    /// How many orders it has taken, and the questions among them that are still open.
    taken: u64,
    look: Option<(usize, f64)>,
    page: Option<Page>,
    wanted: u64,
    allowance: Duration,
    /// How long it is to play before it takes more orders. Costly questions in every frame must not starve the run.
    owed: Duration,
    spent: Duration,
}

/// Has a worker serve its orders, until it has nothing to do.
pub(super) struct Serve(pub(super) Arc<Mutex<Worker>>);

impl Work for Serve {
    type Output = ();

    fn work(&mut self, slice: Duration) -> Result<Option<()>> {
        let mut worker = lock(&self.0);
        let playbacks = worker.playbacks.take();
        let [mut ahead, mut near] = playbacks.unwrap_or_else(|| [(); 2].map(|()| playback(&worker.setup)));
        let goes_on = worker.work(&mut ahead, &mut near, slice);
        worker.playbacks = Some([ahead, near]);
        Ok((!goes_on).then_some(()))
    }
}

impl Worker {
    pub(super) fn new(playback: &Playback, shared: Shared) -> Self {
        Self {
            setup: Arc::clone(playback.run().setup()),
            playbacks: None,
            shared,
            taken: 0,
            look: None,
            page: None,
            wanted: 0,
            allowance: Duration::ZERO,
            owed: Duration::ZERO,
            spent: Duration::ZERO,
        }
    }

    /// Returns whether there is more to do.
    fn work(&mut self, ahead: &mut Playback, near: &mut Playback, slice: Duration) -> bool {
        let began = Instant::now();
        if self.owed.is_zero() && !self.has_question() {
            self.take_orders();
        }
        if self.has_question() {
            self.answer(near, began + slice);
            self.owed = (self.owed + 3 * began.elapsed()).min(ALLOWANCE);
            if self.has_question() {
                return true;
            }
        }
        self.explore(ahead, near, began + slice);
        let playing_ahead = self.goal(ahead).is_some();
        if !playing_ahead {
            self.owed = Duration::ZERO;
        }
        let mut findings = self.shared.lock();
        findings.history.measure(ahead.run());
        findings.end = ahead.end();
        findings.limit = ahead.limit();
        findings.failure = ahead.failure().cloned();
        findings.served = self.taken;
        playing_ahead || !findings.orders.is_empty()
    }

    /// Of several questions of one kind, only the last still matters.
    fn take_orders(&mut self) {
        let orders = std::mem::take(&mut self.shared.lock().orders);
        for order in orders {
            self.taken += 1;
            match order {
                Order::Reach(round) => {
                    self.wanted = round;
                    self.allowance = self.allowance.max(ALLOWANCE);
                }
                Order::Finish => self.allowance = Duration::MAX,
                Order::Page(extent) => self.page = Some(Page::blank(extent)),
                Order::Look { robot, playhead } => self.look = Some((robot, playhead)),
            }
        }
    }

    fn has_question(&self) -> bool {
        self.look.is_some() || self.page.is_some()
    }

    fn answer(&mut self, near: &mut Playback, deadline: Instant) {
        if let Some((robot, playhead)) = self.look {
            if !near.seek_until(playhead, Some(deadline), |_| {}) {
                return;
            }
            let snapshot_copy = SnapshotCopy::take(near, robot);
            self.shared.lock().snapshot_copy = Some(Arc::new(snapshot_copy));
            self.look = None;
        }
        if let Some(page) = self.page.take_if(|page| page.replay(near, deadline)) {
            self.shared.lock().page = Arc::new(page);
        }
    }

    /// The round to play towards, if there is one.
    fn goal(&self, ahead: &Playback) -> Option<f64> {
        if ahead.end().is_none() && !self.allowance.is_zero() {
            Some(self.setup.max_rounds.min((ahead.frontier() + 1) * 2) as f64)
        } else {
            let wanted = self.wanted.min(ahead.limit().unwrap_or(u64::MAX));
            (wanted > ahead.frontier()).then_some(wanted as f64)
        }
    }

    fn explore(&mut self, ahead: &mut Playback, near: &mut Playback, deadline: Instant) {
        let began = Instant::now();
        while let Some(goal) = self.goal(ahead) {
            ahead.seek_until(goal, Some(deadline), |run| self.shared.lock().history.note(run));
            if Instant::now() >= deadline {
                break;
            }
        }
        let taken = began.elapsed();
        self.allowance = self.allowance.saturating_sub(taken);
        self.owed = self.owed.saturating_sub(taken);
        self.spent += taken;
        near.learn(ahead.explored());
        let mut findings = self.shared.lock();
        findings.explored = Some(ahead.explored());
        findings.round_cost = self.spent.div_f64(ahead.frontier().max(1) as f64);
    }
}

/// Takes a new playback of a run to a playhead.
pub(super) struct Seek {
    setup: Arc<Setup>,
    explored: Explored,
    playhead: f64,
    playback: Option<Playback>,
}

impl Seek {
    pub(super) fn new(of: &Playback, playhead: f64) -> Self {
        Self { setup: Arc::clone(of.run().setup()), explored: of.explored(), playhead, playback: None }
    }
}

impl Work for Seek {
    type Output = Playback;

    fn work(&mut self, slice: Duration) -> Result<Option<Playback>> {
        let deadline = Instant::now() + slice;
        self.playback.get_or_insert_with(|| playback(&self.setup)).learn(self.explored.clone());
        Ok(self.playback.take_if(|playback| playback.seek_until(self.playhead, Some(deadline), |_| {})))
    }
}
