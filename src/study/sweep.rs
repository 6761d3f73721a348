//! The public [`Sweep`]: a plan's runs, for the caller or into a CSV.

use std::num::NonZeroUsize;
use std::path::Path;
use std::sync::mpsc::{SyncSender, sync_channel};
use std::sync::{Arc, Mutex, PoisonError};

use super::parallel::{RowSink, play_in_order, thread_for_runs};
use super::plan::Plan;
use super::results::ResultRow;
use super::results_writer::{IfExists, ResultsWriter};
use super::shard::Shard;
use super::sweep_row::SweepRow;
use super::tally::SweepTally;
use crate::engine::Catalogue;
use crate::{Error, Result};

/// The runs of a plan, as `gatherlight sweep` plays them. The rows are the same on any number of threads.
///
/// ```
/// use gatherlight::{Catalogue, Sweep, Verdict};
///
/// let sweep = Sweep::from_text("schedulers = ['fsync', 'cent']\nrobots = 4\nruns = 5", &Catalogue::default())?;
/// let mut rounds = Vec::new();
/// let tally = sweep.for_each_row(|row| {
///     rounds.extend(row.outcome.map(|outcome| (row.scheduler, outcome.rounds)));
///     Ok(())
/// })?;
/// assert_eq!((tally.count(Verdict::Gathered), rounds.len()), (10, 10));
/// # Ok::<(), gatherlight::Error>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct Sweep {
    plan: Arc<Plan>,
    shard: Shard,
    threads: Option<NonZeroUsize>,
}

impl Sweep {
    /// Reads a plan in TOML or JSON. The files that it names are looked for in the working folder.
    pub fn from_text(text: &str, catalogue: &Catalogue) -> Result<Self> {
        Plan::read(text, Path::new(""), catalogue).map(Self::new)
    }

    /// Reads the plan in a file, or the built-in one of this name.
    pub fn open(path: impl AsRef<Path>, catalogue: &Catalogue) -> Result<Self> {
        Plan::open(path.as_ref(), catalogue).map(Self::new)
    }

    fn new(plan: Plan) -> Self {
        Self { plan: Arc::new(plan), shard: Shard::WHOLE, threads: None }
    }

    /// Sets how many threads play. With 0, the default, there is one for each core.
    pub fn with_threads(mut self, threads: usize) -> Self {
        self.threads = NonZeroUsize::new(threads);
        self
    }

    /// Keeps only one of `count` shares of the runs. `index` counts from 0, and must be under `count`.
    pub fn with_shard(mut self, index: u64, count: u64) -> Result<Self> {
        self.shard = Shard::new(index, count)?;
        Ok(self)
    }

    /// How many runs there are.
    pub fn runs(&self) -> u64 {
        self.shard.size(self.plan.id().runs)
    }

    /// Plays the runs, and gives `each` their rows in order, on this thread. An error of `each` ends the sweep.
    pub fn for_each_row(&self, mut each: impl FnMut(SweepRow) -> Result<()>) -> Result<SweepTally> {
        let columns = self.plan.columns();
        std::thread::scope(|scope| {
            let (mut sender, batches) = sync_channel::<Vec<ResultRow>>(1);
            let play = move || play_in_order(&self.plan, self.shard, 0, self.threads(), &mut sender, |_| {});
            thread_for_runs()
                .spawn_scoped(scope, play)
                .map_err(|error| Error::new(format!("cannot start a thread for the sweep: {error}")))?;
            let mut tally = SweepTally::default();
            for row in batches.into_iter().flatten() {
                tally.add_row(&row);
                each(SweepRow::new(row, columns))?;
            }
            Ok(tally)
        })
    }

    /// Plays the runs into a results file. It grows row by row, so a sweep that is stopped can be resumed.
    pub fn write_csv(&self, path: impl AsRef<Path>, if_exists: IfExists) -> Result<SweepTally> {
        self.write_csv_with_progress(path, if_exists, |_| {})
    }

    /// The same, and tells `progress` how many runs are done: first those that the file keeps, and then as runs end.
    pub fn write_csv_with_progress(
        &self,
        path: impl AsRef<Path>,
        if_exists: IfExists,
        mut progress: impl FnMut(u64) + Send,
    ) -> Result<SweepTally> {
        let mut writer = ResultsWriter::open(path.as_ref(), &self.plan, self.shard, if_exists)?;
        let kept = writer.tally.runs();
        progress(kept);
        let shared = Mutex::new((kept, progress));
        play_in_order(&self.plan, self.shard, kept, self.threads(), &mut writer, |more| {
            let (done, progress) = &mut *shared.lock().unwrap_or_else(PoisonError::into_inner);
            *done += more;
            progress(*done);
        })?;
        Ok(writer.tally)
    }

    pub(crate) fn plan(&self) -> &Plan {
        &self.plan
    }

    fn threads(&self) -> usize {
        self.threads.or_else(|| std::thread::available_parallelism().ok()).map_or(1, NonZeroUsize::get)
    }
}

impl RowSink for SyncSender<Vec<ResultRow>> {
    type Batch = Vec<ResultRow>;

    fn add(batch: &mut Self::Batch, row: ResultRow) {
        batch.push(row);
    }

    fn deliver(&mut self, batch: Self::Batch) -> Result<()> {
        self.send(batch).map_err(|_| Error::new("no more rows are wanted"))
    }
}
