//! Plays a plan's runs on many threads, and delivers their rows in order as they come.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use web_time::Instant;

use super::plan::{Plan, PlanRunner};
use super::results::ResultRow;
use super::shard::Shard;
use crate::engine::on_one_core;
use crate::{Error, Result};

/// How many rows may wait behind a slow run. It bounds both the memory and what a kill loses.
const MOST_AHEAD: u64 = 16_384;
/// A thread takes as many runs at once as last about this long, so that it seldom needs the lock.
const BATCH_TIME: Duration = Duration::from_millis(4);
const LARGEST_BATCH: u64 = 32;

/// Where the rows go.
pub(super) trait RowSink: Send {
    /// Some neighbouring rows, in the form in which they are delivered.
    type Batch: Default + Send;

    /// Adds a row to a batch. The threads do this side by side.
    fn add(batch: &mut Self::Batch, row: ResultRow);

    /// Takes the next batch. An error ends the sweep.
    fn deliver(&mut self, batch: Self::Batch) -> Result<()>;
}

struct Queue<'a, S: RowSink> {
    sink: &'a mut S,
    /// The first row that no thread has taken.
    next: u64,
    /// The first row that is not delivered.
    delivered: u64,
    /// Finished batches that wait for an earlier one, by their first row, each with the row after its last.
    waiting: BTreeMap<u64, (u64, S::Batch)>,
    failure: Option<Error>,
}

/// What the threads share.
struct SharedQueue<'a, S: RowSink> {
    queue: Mutex<Queue<'a, S>>,
    moved_on: Condvar,
    rows: u64,
}

/// Gives `sink` the rows of `shard`, from row `first` on. `on_progress` is told how many more runs have ended.
pub(super) fn play_in_order<S: RowSink>(
    plan: &Plan,
    shard: Shard,
    first: u64,
    threads: usize,
    sink: &mut S,
    on_progress: impl Fn(u64) + Sync,
) -> Result<()> {
    let queue = Mutex::new(Queue { sink, next: first, delivered: first, waiting: BTreeMap::new(), failure: None });
    let shared = SharedQueue { queue, moved_on: Condvar::new(), rows: shard.size(plan.id().runs) };
    let work = || {
        let mut runner = PlanRunner::new(plan);
        let mut size = 1;
        while let Some(rows) = shared.take(size) {
            let began = Instant::now();
            let mut batch = S::Batch::default();
            rows.clone().for_each(|row| S::add(&mut batch, runner.play(shard.run(row))));
            size = if began.elapsed() < BATCH_TIME { (2 * size).min(LARGEST_BATCH) } else { (size / 4).max(1) };
            shared.put(rows.clone(), batch);
            on_progress(rows.end - rows.start);
        }
    };
    std::thread::scope(|scope| {
        // If the system grants fewer threads, those that it does grant do all the work.
        let more = (threads as u64).min(shared.rows.saturating_sub(first)).saturating_sub(1);
        for _ in 0..more {
            if thread_for_runs().spawn_scoped(scope, move || on_one_core(work)).is_err() {
                break;
            }
        }
        on_one_core(work);
    });
    shared.queue().failure.take().map_or(Ok(()), Err)
}

/// A thread with the stack of a main thread, which a deeply nested script needs.
pub(super) fn thread_for_runs() -> std::thread::Builder {
    std::thread::Builder::new().stack_size(8 << 20)
}

impl<'a, S: RowSink> SharedQueue<'a, S> {
    fn queue(&self) -> MutexGuard<'_, Queue<'a, S>> {
        self.queue.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Up to `size` more rows to play, or none when the sweep is over.
    fn take(&self, size: u64) -> Option<Range<u64>> {
        let too_far_ahead = |queue: &mut Queue<S>| queue.failure.is_none() && queue.next > queue.delivered + MOST_AHEAD;
        let mut queue = self.moved_on.wait_while(self.queue(), too_far_ahead).unwrap_or_else(PoisonError::into_inner);
        let rows = queue.next..(queue.next + size).min(self.rows);
        queue.next = queue.next.max(rows.end);
        (queue.failure.is_none() && !rows.is_empty()).then_some(rows)
    }

    fn put(&self, rows: Range<u64>, batch: S::Batch) {
        let queue = &mut *self.queue();
        queue.waiting.insert(rows.start, (rows.end, batch));
        while queue.failure.is_none()
            && let Some((end, batch)) = queue.waiting.remove(&queue.delivered)
        {
            queue.failure = queue.sink.deliver(batch).err();
            queue.delivered = end;
        }
        self.moved_on.notify_all();
    }
}
