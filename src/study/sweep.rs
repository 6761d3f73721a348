//! Plays a plan's runs on many threads, and writes their rows in order as they come.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use super::plan::Player;
use super::{Plan, Sheet, Tally};
use crate::{Error, Result};

/// How many rows may wait behind a slow run. It bounds both the memory and what a kill loses.
const MOST_AHEAD: u64 = 16_384;
/// A thread takes as many runs at once as last about this long, so that it seldom needs the lock.
const BATCH_TIME: Duration = Duration::from_millis(4);
const LARGEST_BATCH: u64 = 32;

/// What the threads share.
struct Desk<'a> {
    sheet: &'a mut Sheet,
    /// The first row that no thread has taken.
    next: u64,
    /// Finished batches that wait for an earlier one, by their first row.
    waiting: BTreeMap<u64, (String, Tally)>,
    failure: Option<Error>,
}

struct Sweep<'a> {
    desk: Mutex<Desk<'a>>,
    written: Condvar,
    rows: u64,
}

/// Adds to `sheet` the rows that it lacks. `on_progress` is told how many more runs have ended.
pub(crate) fn sweep(plan: &Plan, sheet: &mut Sheet, threads: usize, on_progress: impl Fn(u64) + Sync) -> Result<()> {
    let (shard, next) = (sheet.shard, sheet.tally.rows());
    let desk = Mutex::new(Desk { sheet, next, waiting: BTreeMap::new(), failure: None });
    let sweep = Sweep { desk, written: Condvar::new(), rows: shard.size(plan.origin().runs) };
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
    sweep.desk().failure.take().map_or(Ok(()), Err)
}

impl<'a> Sweep<'a> {
    fn desk(&self) -> MutexGuard<'_, Desk<'a>> {
        self.desk.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Up to `size` more rows to play, or none when the sweep is over.
    fn take(&self, size: u64) -> Option<Range<u64>> {
        let too_far_ahead =
            |desk: &mut Desk| desk.failure.is_none() && desk.next > desk.sheet.tally.rows() + MOST_AHEAD;
        let mut desk = self.written.wait_while(self.desk(), too_far_ahead).unwrap_or_else(PoisonError::into_inner);
        let batch = desk.next..(desk.next + size).min(self.rows);
        desk.next = desk.next.max(batch.end);
        (desk.failure.is_none() && !batch.is_empty()).then_some(batch)
    }

    fn hand_in(&self, first: u64, lines: String, tally: Tally) {
        let desk = &mut *self.desk();
        desk.waiting.insert(first, (lines, tally));
        while desk.failure.is_none()
            && let Some((lines, tally)) = desk.waiting.remove(&desk.sheet.tally.rows())
        {
            desk.failure = desk.sheet.append(&lines, tally).err();
        }
        self.written.notify_all();
    }
}
