//! Fuzzes the reader of results, through all that uses it: `report`, `merge` and `sweep --resume`.

use std::fs::{read, read_to_string, write};
use std::path::Path;

use super::{Results, header};
use crate::Result;
use crate::engine::Catalogue;
use crate::input::Fuzzer;
use crate::study::plan::PlanRunner;
use crate::study::results_writer::ResultsWriter;
use crate::study::{IfExists, Plan, Shard, merge, report};

/// Its runs gather, livelock and fail.
const PLAN: &str =
    "algorithms = ['full-light', 'to-half']\nscheduler = 'round-robin'\ndelta = 0.5\nrobots = 2\ncrashed = [0, 2]";

fn reports(path: &Path) -> Result<()> {
    for plot in &report(path, &path.with_extension("html"))?.files[1..] {
        let plot = read_to_string(plot).unwrap();
        let plot = roxmltree::Document::parse(&plot).unwrap();
        assert!(
            plot.descendants()
                .flat_map(|node| node.attributes())
                .all(|it| !it.value().contains("NaN") && !it.value().contains("inf"))
        );
    }
    Ok(())
}

fn merges(path: &Path) -> Result<()> {
    let [once, twice] = ["once", "twice"].map(|name| path.with_extension(name));
    merge(&[path.to_owned()], &once)?;
    merge(std::slice::from_ref(&once), &twice).unwrap();
    assert_eq!(read_to_string(once).unwrap(), read_to_string(twice).unwrap());
    Ok(())
}

fn resumes(path: &Path, plan: &Plan) -> Result<()> {
    let before = read(path).unwrap();
    let writer = ResultsWriter::open(path, plan, Shard::WHOLE, IfExists::Resume);
    let writer = writer.inspect_err(|_| assert!(read(path).unwrap() == before, "a refusal changed the file"))?;
    let mut kept = Results::open(path).unwrap();
    assert_eq!(std::iter::from_fn(|| kept.next_row().unwrap()).count() as u64, writer.tally.runs());
    Ok(())
}

#[test]
fn fuzz_results() {
    let folder = tempfile::tempdir().unwrap();
    let (path, plan) = (folder.path().join("results.csv"), folder.path().join("plan.toml"));
    write(&plan, PLAN).unwrap();
    let plan = Plan::open(&plan, &Catalogue::default()).unwrap();
    let mut ours = header(plan.columns());
    (0..4).for_each(|run| PlanRunner::new(&plan).play(run).write(&mut ours));
    let german = ours.replace(',', ";").replace('.', ",").replace("false", "FALSCH").replace('\n', "\r\n");
    let samples = &[&ours, &german, include_str!("../../../tests/data/formats/results-1.csv")];
    let words = "stuck¦unfinished¦WAHR¦'=x¦@¦\u{ffff}¦\u{200b}¦5,26518E+10¦note¦bound";
    Fuzzer { samples, words, cases: 100 }.on_bytes(|bytes| {
        write(&path, bytes).unwrap();
        let (reported, merged) = (reports(&path), merges(&path));
        resumes(&path, &plan).or(merged).or(reported)
    });
}
