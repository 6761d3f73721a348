//! Joins shards into the file that one machine would have written.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};
use std::io::Write;
use std::path::{Path, PathBuf};

use super::results::{PlanId, ResultRow, Results, header};
use super::shard::ranges;
use super::{Shard, SweepTally};
use crate::files::{temporary_beside, write_atomically, write_error};
use crate::{Error, Result};

/// More files than this are joined in groups, since a process may have only so many open.
const MOST_OPEN: usize = 128;

/// What a file holds.
struct Part<'a> {
    path: &'a Path,
    plan_id: PlanId,
    first: u64,
    /// The step from its first run to its second, which is the number of shards.
    stride: Option<u64>,
    rows: u64,
}

/// Writes the rows of `files` to `output`, if together they hold each run of one plan once.
pub(crate) fn merge(files: &[PathBuf], output: &Path) -> Result<SweepTally> {
    let (mut parts, mut problems) = (Vec::new(), Vec::new());
    for path in files {
        if path.metadata().is_ok_and(|found| found.len() > 0) {
            parts.extend(summarise(path)?);
        } else {
            problems.push(format!(
                "missing: {} is {}",
                path.display(),
                if path.exists() { "empty" } else { "not there" }
            ));
        }
    }
    match usual(parts.iter().map(|part| &part.plan_id)).cloned() {
        Some(plan_id) => problems.extend(check(&parts, &plan_id)),
        None => problems.push("missing: no file holds any run".to_owned()),
    }
    if !problems.is_empty() {
        return Err(Error::new(format!("the shards do not make one whole sweep:\n  {}", problems.join("\n  ")))
            .fix("give each shard of one plan once; `sweep --shard I/N --resume` makes or finishes one"));
    }
    let paths: Vec<&Path> = parts.iter().map(|part| part.path).collect();
    write_atomically(output, |out| {
        let mut next = 0;
        let tally = join(&paths, output, out, &mut |row| {
            next += 1;
            expect(row.run, next - 1)
        })?;
        expect(parts[0].plan_id.runs, next).map(|()| tally)
    })
}

/// Catches what a summary of each file cannot see, such as a row that was edited by hand.
fn expect(run: u64, wanted: u64) -> Result<()> {
    let problem = match run.cmp(&wanted) {
        std::cmp::Ordering::Equal => return Ok(()),
        std::cmp::Ordering::Less => format!("doubled: run {run} is there twice"),
        std::cmp::Ordering::Greater => format!("missing: run {wanted} is in no file"),
    };
    Err(Error::new(problem).fix("give each shard of one plan once, with all its rows"))
}

fn summarise(path: &Path) -> Result<Option<Part<'_>>> {
    let mut results = Results::open(path)?;
    let Some(ResultRow { run: first, plan_id, .. }) = results.next_row()? else { return Ok(None) };
    let (mut part, mut last) = (Part { path, plan_id, first, stride: None, rows: 1 }, first);
    while let Some(row) = results.next_row()? {
        if row.plan_id != part.plan_id {
            return Err(results.here(Error::new("foreign: this row is of another plan than the first")));
        }
        if row.run <= last {
            let message = format!("run {} comes after run {last}: it is doubled or out of order", row.run);
            return Err(results.here(Error::new(message)).fix("sort the rows by `run`, and keep each once"));
        }
        part.stride = Some(part.stride.unwrap_or(u64::MAX).min(row.run - last));
        last = row.run;
        part.rows += 1;
    }
    Ok(Some(part))
}

/// The commonest item; of several, the first.
fn usual<T: PartialEq>(items: impl Iterator<Item = T>) -> Option<T> {
    let mut counts: Vec<(T, usize)> = Vec::new();
    for item in items {
        match counts.iter_mut().find(|(known, _)| *known == item) {
            Some((_, count)) => *count += 1,
            None => counts.push((item, 1)),
        }
    }
    counts.into_iter().min_by_key(|&(_, count)| Reverse(count)).map(|(item, _)| item)
}

/// A line for each missing, unfinished, doubled or foreign shard.
fn check(parts: &[Part], plan_id: &PlanId) -> Vec<String> {
    let (own, foreign): (Vec<_>, Vec<_>) = parts.iter().partition(|part| part.plan_id == *plan_id);
    let mut problems: Vec<String> =
        foreign.iter().map(|part| format!("foreign: {} is of another plan", part.path.display())).collect();
    let count = usual(own.iter().filter_map(|part| part.stride)).unwrap_or(plan_id.runs);
    let mut shards: BTreeMap<u64, &Part> = BTreeMap::new();
    for part in own {
        let (name, shard) = (part.path.display(), Shard { index: part.first % count, count });
        if let Some(stride) = part.stride.filter(|&stride| stride != count) {
            problems.push(format!("foreign: {name} is one of {stride} shards, not of {count}"));
        } else if let Some(other) = shards.insert(shard.index, part) {
            problems.push(format!("doubled: shard {shard} is in {} and in {name}", other.path.display()));
        } else if part.rows < shard.size(plan_id.runs) {
            let size = shard.size(plan_id.runs);
            problems
                .push(format!("unfinished: {name}, shard {shard}, is missing {} of its {size} runs", size - part.rows));
        }
    }
    let absent: Vec<u64> = (0..count).filter(|index| !shards.contains_key(index)).take(10_000).collect();
    match absent[..] {
        [] => {}
        _ if count == plan_id.runs => problems.push(format!("missing: runs {}", ranges(&absent))),
        _ if absent.len() > 8 => problems.push(format!("missing: shards {} of {count}", ranges(&absent))),
        _ => problems.extend(absent.iter().map(|&index| format!("missing: shard {}", Shard { index, count }))),
    }
    problems
}

/// Writes the rows of ascending files in ascending order, showing each to `inspect` first.
fn join(
    paths: &[&Path],
    output: &Path,
    out: &mut dyn Write,
    inspect: &mut dyn FnMut(&ResultRow) -> Result<()>,
) -> Result<SweepTally> {
    let failed = |error: std::io::Error| write_error(output, &error);
    if paths.len() > MOST_OPEN {
        let group = |paths: &[&Path]| {
            let mut file = std::io::BufWriter::new(temporary_beside(output)?);
            join(paths, output, &mut file, &mut |_| Ok(()))?;
            Ok(file.into_inner().map_err(|error| failed(error.into_error()))?.into_temp_path())
        };
        let groups = paths.chunks(MOST_OPEN).map(group).collect::<Result<Vec<_>>>()?;
        return join(&groups.iter().map(|path| &**path).collect::<Vec<_>>(), output, out, inspect);
    }
    let mut files = paths.iter().map(|path| Results::open(path)).collect::<Result<Vec<_>>>()?;
    let mut heads = files.iter_mut().map(Results::next_row).collect::<Result<Vec<_>>>()?;
    let place = |file: usize, head: &Option<ResultRow>| head.as_ref().map(|row| Reverse((row.run, file)));
    let mut order: BinaryHeap<_> = heads.iter().enumerate().filter_map(|(file, head)| place(file, head)).collect();
    let (mut line, mut tally) = (header(files[0].columns()), SweepTally::default());
    while let Some(Reverse((_, file))) = order.pop() {
        if let Some(row) = std::mem::replace(&mut heads[file], files[file].next_row()?) {
            inspect(&row)?;
            tally.add_row(&row);
            row.write(&mut line);
            out.write_all(std::mem::take(&mut line).as_bytes()).map_err(failed)?;
        }
        order.extend(place(file, &heads[file]));
    }
    Ok(tally)
}
