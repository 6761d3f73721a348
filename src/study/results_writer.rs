//! The file that a sweep writes to: new, or taken up where an earlier sweep left it.

use std::fs::{File, TryLockError};
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};

use super::parallel::RowSink;
use super::results::{ResultRow, Results, header};
use super::{Plan, Shard, SweepTally};
use crate::files::{OPEN_FILES_ARE_SHARED, persist, temporary_beside, write_error};
use crate::{Error, Result};

/// What a [`Sweep`](crate::Sweep) does if its file is already there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum IfExists {
    /// Returns an error.
    Refuse,
    /// Keeps its rows, which must be of the same plan, and plays the rest.
    Resume,
    /// Starts anew.
    Replace,
}

/// A results file that ends in a whole row, locked against other sweeps.
pub(crate) struct ResultsWriter {
    file: File,
    path: PathBuf,
    shard: Shard,
    /// The rows in it.
    pub(crate) tally: SweepTally,
}

impl ResultsWriter {
    pub(crate) fn open(path: &Path, plan: &Plan, shard: Shard, if_exists: IfExists) -> Result<Self> {
        let failed = |error: io::Error| write_error(path, &error);
        let mut writer = match File::create_new(path) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => {
                if if_exists == IfExists::Refuse && path.is_file() {
                    return Err(already_there(path));
                }
                File::options().append(true).open(path)
            }
            created => created,
        }
        .map(|file| Self { file, path: path.to_owned(), shard, tally: SweepTally::default() })
        .map_err(failed)?;
        // A pipe or a terminal has nothing to lock, keep or clear.
        if path.is_file() {
            lock(&writer.file, path)?;
            if if_exists == IfExists::Resume {
                return writer.keep_whole_rows(plan).map(|()| writer);
            }
            File::create(path).map_err(failed)?;
        }
        writer.append(&header(plan.columns()), SweepTally::default())?;
        Ok(writer)
    }

    /// Adds lines in one write, so that they survive a kill right after.
    fn append(&mut self, lines: &str, tally: SweepTally) -> Result<()> {
        self.tally += tally;
        self.file.write_all(lines.as_bytes()).map_err(|error| write_error(&self.path, &error))
    }

    /// Writes the file anew, which drops a row that was cut short and undoes what a spreadsheet did.
    fn keep_whole_rows(&mut self, plan: &Plan) -> Result<()> {
        let path = &self.path;
        let failed = |error: io::Error| write_error(path, &error);
        let copy = temporary_beside(path)?;
        let mut out = BufWriter::new(copy.as_file());
        out.write_all(header(plan.columns()).as_bytes()).map_err(failed)?;
        let mut line = String::new();
        self.tally = read_so_far(path, plan, self.shard, |row| {
            line.clear();
            row.write(&mut line);
            out.write_all(line.as_bytes()).map_err(failed)
        })?;
        out.flush().map_err(failed)?;
        drop(out);
        let file = copy.as_file().try_clone().map_err(failed)?;
        lock(&file, path)?;
        // Windows replaces no file that is open. Elsewhere the old file keeps its lock until it is replaced.
        let _locked = OPEN_FILES_ARE_SHARED.then_some(std::mem::replace(&mut self.file, file));
        persist(copy, path)
    }
}

impl Drop for ResultsWriter {
    fn drop(&mut self) {
        // Closing is not enough: a process that another thread is just starting shares the lock for a moment.
        let _ = self.file.unlock();
    }
}

impl RowSink for ResultsWriter {
    type Batch = (String, SweepTally);

    fn add((lines, tally): &mut Self::Batch, row: ResultRow) {
        row.write(lines);
        tally.add_row(&row);
    }

    fn deliver(&mut self, (lines, tally): Self::Batch) -> Result<()> {
        self.append(&lines, tally)
    }
}

/// The refusal to overwrite `path`.
pub(crate) fn already_there(path: &Path) -> Error {
    Error::new("the file is already there")
        .in_file(path)
        .fix("add --resume to finish it or --force to replace it, or choose another name")
}

/// Gives `each` the whole rows at `path`, which must be the first rows of `shard` of `plan`.
pub(crate) fn read_so_far(
    path: &Path,
    plan: &Plan,
    shard: Shard,
    mut each: impl FnMut(&ResultRow) -> Result<()>,
) -> Result<SweepTally> {
    let mut tally = SweepTally::default();
    let first_line = header(plan.columns());
    let is_short = path.metadata().is_ok_and(|found| found.len() <= first_line.len() as u64);
    if is_short && std::fs::read(path).is_ok_and(|bytes| first_line.as_bytes().starts_with(&bytes)) {
        return Ok(tally);
    }
    let mut results = Results::open(path)?;
    if let Some(column) = results.foreign_column() {
        let message = format!("it has a column of its own, `{column}`, which resuming would lose");
        return Err(Error::new(message).in_file(path).fix("resume a copy without that column"));
    }
    let has_its_columns = results.columns() == plan.columns();
    while let Some(row) = results.next_row()? {
        if row.plan_id.fingerprint == plan.id().fingerprint && !has_its_columns {
            return Err(Error::new("its columns are no longer those of its plan")
                .in_file(path)
                .fix(format!("restore them: {}", first_line.trim_end())));
        }
        if row.plan_id != *plan.id() {
            return Err(Error::new("it holds the results of another plan, or of another version of gatherlight")
                .in_file(path)
                .fix("resume with the plan that wrote it, choose another name, or replace it with --force"));
        }
        let wanted = shard.run(tally.runs());
        if row.run != wanted {
            return Err(results
                .here(Error::new(format!("run {} stands where shard {shard} has run {wanted}", row.run)))
                .fix("give the --shard that wrote the file; if it was sorted or filtered, sort it by `run`"));
        }
        tally.add_row(&row);
        each(&row)?;
    }
    Ok(tally)
}

fn lock(file: &File, path: &Path) -> Result<()> {
    // Windows enforces a lock, which would keep this sweep and `report` from reading the file.
    if !OPEN_FILES_ARE_SHARED {
        return Ok(());
    }
    match file.try_lock() {
        Err(TryLockError::WouldBlock) => {
            Err(Error::new("another sweep is writing to it").in_file(path).fix("let that one finish, or stop it first"))
        }
        // Some cluster file systems have no locks, and must still be usable.
        Ok(()) | Err(TryLockError::Error(_)) => Ok(()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::Catalogue;
    use crate::study::merge;
    use crate::study::plan::PlanRunner;

    #[test]
    fn a_file_whose_columns_were_changed_is_neither_resumed_nor_merged() {
        let folder = tempfile::tempdir().unwrap();
        let [plan, first, second] = ["plan.toml", "0.csv", "1.csv"].map(|name| folder.path().join(name));
        std::fs::write(&plan, "robots = 2\ndelta = 0.5\nruns = 2").unwrap();
        let plan = Plan::open(&plan, &Catalogue::default()).unwrap();
        let [mut one, mut other] = [(); 2].map(|()| header(plan.columns()));
        PlanRunner::new(&plan).play(0).write(&mut one);
        PlanRunner::new(&plan).play(1).write(&mut other);
        std::fs::write(&second, other).unwrap();
        for (changed, cause) in [
            (one.replace("delta,", "").replace(",0.5,", ","), "no longer those of its plan"),
            (one.replace("delta,", "rounds,"), "two columns are named `rounds`"),
        ] {
            std::fs::write(&first, &changed).unwrap();
            let error = ResultsWriter::open(&first, &plan, Shard::WHOLE, IfExists::Resume).err().unwrap();
            assert!(error.to_string().contains(cause), "{error}");
            assert_eq!(std::fs::read_to_string(&first).unwrap(), changed);
            assert!(merge(&[first.clone(), second.clone()], &folder.path().join("all.csv")).is_err());
        }
    }
}
