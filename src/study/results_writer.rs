//! The file that a sweep writes to: new, or taken up where an earlier sweep left it.

use std::fs::File;
use std::io::{self, BufWriter, Read, Seek, Write};
use std::path::Path;

use super::parallel::RowSink;
use super::results::{ResultRow, Results, header};
use super::{Plan, Shard, SweepTally};
use crate::files::{LockedFile, temporary_beside, unreadable, write_error};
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
    file: LockedFile,
    /// The rows in it.
    pub(crate) tally: SweepTally,
}

impl ResultsWriter {
    pub(crate) fn open(path: &Path, plan: &Plan, shard: Shard, if_exists: IfExists) -> Result<Self> {
        let was_there = path.is_file();
        let mut file = LockedFile::open(path)?;
        // A pipe or a terminal has nothing to keep or clear.
        if path.is_file() {
            match if_exists {
                // Another sweep may have come and gone just before the lock was taken.
                IfExists::Refuse if was_there || path.metadata().is_ok_and(|found| found.len() > 0) => {
                    return Err(already_there(path));
                }
                IfExists::Refuse => {}
                IfExists::Resume => return Self::keeping_whole_rows(file, plan, shard),
                IfExists::Replace => file.clear()?,
            }
        }
        file.append(header(plan.columns()).as_bytes())?;
        Ok(Self { file, tally: SweepTally::default() })
    }

    /// Writes the file anew, which drops a row that was cut short and undoes what a spreadsheet did.
    fn keeping_whole_rows(file: LockedFile, plan: &Plan, shard: Shard) -> Result<Self> {
        let path = file.path();
        let failed = |error: io::Error| write_error(path, &error);
        let copy = temporary_beside(path)?;
        let mut out = BufWriter::new(copy.as_file());
        out.write_all(header(plan.columns()).as_bytes()).map_err(failed)?;
        let mut line = String::new();
        let tally = read_so_far(file.as_file(), path, plan, shard, |row| {
            line.clear();
            row.write(&mut line);
            out.write_all(line.as_bytes()).map_err(failed)
        })?;
        out.flush().map_err(failed)?;
        drop(out);
        Ok(Self { file: file.replace_with(copy)?, tally })
    }
}

impl RowSink for ResultsWriter {
    type Batch = (String, SweepTally);

    fn add((lines, tally): &mut Self::Batch, row: ResultRow) {
        row.write(lines);
        tally.add_row(&row);
    }

    fn deliver(&mut self, (lines, tally): Self::Batch) -> Result<()> {
        self.tally += tally;
        self.file.append(lines.as_bytes())
    }
}

/// The refusal to overwrite `path`.
pub(crate) fn already_there(path: &Path) -> Error {
    Error::new("the file is already there")
        .in_file(path)
        .fix("add --resume to finish it or --force to replace it, or choose another name")
}

/// Gives `each` the whole rows of `file`, which must be the first rows of `shard` of `plan`.
pub(crate) fn read_so_far(
    mut file: &File,
    path: &Path,
    plan: &Plan,
    shard: Shard,
    mut each: impl FnMut(&ResultRow) -> Result<()>,
) -> Result<SweepTally> {
    let mut tally = SweepTally::default();
    let first_line = header(plan.columns());
    let failed = |error| unreadable(error).in_file(path);
    let mut beginning = Vec::new();
    file.take(first_line.len() as u64 + 1).read_to_end(&mut beginning).map_err(failed)?;
    if first_line.as_bytes().starts_with(&beginning) {
        return Ok(tally);
    }
    file.rewind().map_err(failed)?;
    // A clone shares the open file, and so its lock.
    let mut results = Results::read(file.try_clone().map_err(failed)?, path)?;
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
