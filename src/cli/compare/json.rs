//! `compare --json`, printed as the runs end, so that memory does not hold the robots of them all.

use std::cell::RefCell;
use std::io::{BufWriter, Write};

use serde::ser::{Error as _, SerializeMap, SerializeSeq};
use serde::{Serialize, Serializer};
use serde_json::{Value, json};

use crate::cli::counter::ProgressCounter;
use crate::cli::output::StandardOutput;
use crate::cli::verify::to_json;
use crate::study::{ComparedPane, RunStatistics};
use crate::{Error, Result, Summary};

/// Prints a list with an object for each pane. After an error the list is left open, so that it cannot pass for whole.
pub(super) fn print(panes: &[ComparedPane], with_worst: bool, counter: &ProgressCounter) -> Result<()> {
    let failure = RefCell::new(None);
    let printed: Vec<_> =
        panes.iter().map(|pane| PrintedPane { pane, with_worst, counter, failure: &failure }).collect();
    let mut out = BufWriter::with_capacity(1 << 16, StandardOutput);
    // Only a run can fail: all keys are text, and `StandardOutput` deals with its own errors.
    let _ = serde_json::to_writer_pretty(&mut out, &printed).map(|()| writeln!(out));
    match failure.take() {
        None => Ok(()),
        Some(error) => {
            drop(out.into_parts());
            Err(error)
        }
    }
}

/// Plays its runs while it is being printed.
struct PrintedPane<'a> {
    pane: &'a ComparedPane<'a>,
    with_worst: bool,
    counter: &'a ProgressCounter,
    /// The error of a run, which serde cannot carry.
    failure: &'a RefCell<Option<Error>>,
}

impl Serialize for PrintedPane<'_> {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        let runs = PrintedRuns { of: self, kept: RefCell::default() };
        let mut object = out.serialize_map(None)?;
        object.serialize_entry("algorithm", &self.pane.algorithm)?;
        object.serialize_entry("variant", &self.pane.variant)?;
        object.serialize_entry("scheduler", &self.pane.scheduler)?;
        object.serialize_entry("runs", &runs)?;
        object.serialize_entry("statistics", &RunStatistics::of(&runs.kept.take()))?;
        if self.with_worst {
            object.serialize_entry("worst", &worst(self.pane))?;
        }
        object.end()
    }
}

/// What `verify --json` prints, with the answer in a sentence; or why nothing was.
fn worst(pane: &ComparedPane) -> Value {
    match pane.worst_case() {
        Ok(worst) => {
            let mut object =
                to_json(&worst.verification, worst.counterexample.as_ref(), &worst.verification.warnings());
            object["answer"] = json!(worst.sentence());
            object
        }
        Err(error) => json!({ "verdict": null, "error": error.message() }),
    }
}

struct PrintedRuns<'a> {
    of: &'a PrintedPane<'a>,
    /// Those that are printed, without their robots.
    kept: RefCell<Vec<Summary>>,
}

impl Serialize for PrintedRuns<'_> {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        let mut list = out.serialize_seq(None)?;
        for batch in self.of.pane.batches(|_| self.of.counter.advance(1)) {
            let batch = batch.map_err(|error| {
                self.of.failure.replace(Some(error));
                S::Error::custom("a run failed")
            })?;
            for mut summary in batch {
                list.serialize_element(&summary)?;
                summary.robots = Vec::new();
                self.kept.borrow_mut().push(summary);
            }
        }
        list.end()
    }
}
