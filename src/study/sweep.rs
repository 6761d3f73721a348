//! Plays a plan's runs on many threads, and writes their rows in order as they come.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use super::plan::Player;
use super::{Plan, ResultsWriter, Tally};
use crate::{Error, Result};

/// How many rows may wait behind a slow run. It bounds both the memory and what a kill loses.
const MOST_AHEAD: u64 = 16_384;
/// A thread takes as many runs at once as last about this long, so that it seldom needs the lock.
const BATCH_TIME: Duration = Duration::from_millis(4);
const LARGEST_BATCH: u64 = 32;

/// What the threads share.
struct SharedQueue<'a> {
    results_writer: &'a mut ResultsWriter,
    /// The first row that no thread has taken.
    next: u64,
    /// Finished batches that wait for an earlier one, by their first row.
    waiting: BTreeMap<u64, (String, Tally)>,
    failure: Option<Error>,
}

struct Sweep<'a> {
    queue: Mutex<SharedQueue<'a>>,
    written: Condvar,
    rows: u64,
}

/// Adds to `results_writer` the rows that it lacks. `on_progress` is told how many more runs have ended.
pub(crate) fn sweep(
    plan: &Plan,
    results_writer: &mut ResultsWriter,
    threads: usize,
    on_progress: impl Fn(u64) + Sync,
) -> Result<()> {
    let (shard, next) = (results_writer.shard, results_writer.tally.rows());
    let queue = Mutex::new(SharedQueue { results_writer, next, waiting: BTreeMap::new(), failure: None });
    let sweep = Sweep { queue, written: Condvar::new(), rows: shard.size(plan.origin().runs) };
    let work = || {
        let (mut player, mut size) = (Player::new(plan), 1);
        while let Some(batch) = sweep.take(size) {
            let (began, mut lines, mut tally) = (Instant::now(), String::new(), Tally::default());
            for row in batch.clone().map(|row| player.play(shard.run(row))) {
                row.write(&mut lines);
                tally.count(&row);
            }
            size = if began.elapsed() < BATCH_TIME { (2 * size).min(LARGEST_BATCH) } else { (size / 4).max(1) };
            sweep.hand_in(batch.start, lines, tally);
            on_progress(tally.rows());
        }
    };
    std::thread::scope(|scope| {
        // If the system grants fewer threads, those that it does grant do all the work.
        let helpers = (threads as u64).min(sweep.rows.saturating_sub(next)).saturating_sub(1);
        for _ in 0..helpers {
            if std::thread::Builder::new().stack_size(8 << 20).spawn_scoped(scope, work).is_err() {
                break;
            }
        }
        work();
    });
    sweep.queue().failure.take().map_or(Ok(()), Err)
}

impl<'a> Sweep<'a> {
    fn queue(&self) -> MutexGuard<'_, SharedQueue<'a>> {
        self.queue.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Up to `size` more rows to play, or none when the sweep is over.
    fn take(&self, size: u64) -> Option<Range<u64>> {
        let too_far_ahead = |queue: &mut SharedQueue| {
            queue.failure.is_none() && queue.next > queue.results_writer.tally.rows() + MOST_AHEAD
        };
        let mut queue = self.written.wait_while(self.queue(), too_far_ahead).unwrap_or_else(PoisonError::into_inner);
        let batch = queue.next..(queue.next + size).min(self.rows);
        queue.next = queue.next.max(batch.end);
        (queue.failure.is_none() && !batch.is_empty()).then_some(batch)
    }

    fn hand_in(&self, first: u64, lines: String, tally: Tally) {
        let queue = &mut *self.queue();
        queue.waiting.insert(first, (lines, tally));
        while queue.failure.is_none()
            && let Some((lines, tally)) = queue.waiting.remove(&queue.results_writer.tally.rows())
        {
            queue.failure = queue.results_writer.append(&lines, tally).err();
        }
        self.written.notify_all();
    }
}
