//! Fuzzes the reader of plans. The runs of an accepted plan must play, and their rows must read back.

use super::file::AxisValue;
use super::*;
use crate::input::Fuzzer;
use crate::study::results::{Results, header};

const EVERY_KEY: &str = "scenarios = ['rectangle', 'two.csv']\nalgorithm = ['gravity', 'pair.toml']\nvariants = 'printed'\n\
    bounds = [1, 3]\nstops = ['delta']\nlights = 'full'\nviews = ['set', 'multiset']\nlocal_aware = [true, false]\n\
    multiplicity = 'weak'\nchirality = false\nmovements = ['rigid']\nknows_delta = true\ndistant = 0.5\nvisibility = [30]\n\
    distance_error = 0.1\nangle_errors = [0, 2]\ncrashed = [0, 1]\ncrash_after = 3\nbyzantine = 0\nlook = 'literal'\nmax_rounds = 9\n";
const JSON: &str =
    r#"{"Runs": 3, "count": [1, 6], "starts": ["fan", "stacks"], "algorithm": "internal-2", "delta": 2}"#;

#[test]
fn fuzz_plans() {
    let (folder, catalogue) = (tempfile::tempdir().unwrap(), Catalogue::default());
    let (folder, results) = (folder.path(), folder.path().join("results.csv"));
    std::fs::write(folder.join("two.csv"), "0,0\n3,4").unwrap();
    std::fs::write(folder.join("pair.toml"), include_str!("../../../assets/rules/viglietta-2.toml")).unwrap();
    let samples = &[include_str!("../../../tests/data/formats/plan-1.toml"), BUILT_IN[0].1, EVERY_KEY, JSON];
    let words = "async:¦async-10¦hostile¦arbitrary¦none¦grid¦hidden-a-printed¦crash¦multiplicity-odd¦[1, 2, 3]";
    Fuzzer { samples, words, cases: 400 }.on_text(|text| {
        let mut plan = Plan::read(&text, folder, &catalogue)?;
        let mut counts = plan.axes.iter().filter(|axis| axis.column == "robots").flat_map(|axis| &axis.values);
        if counts.any(|count| count.text.len() > 2) {
            return Ok(());
        }
        let brief = AxisValue::new("", |scenario| scenario.max_rounds = Some(scenario.max_rounds.unwrap_or(8).min(8)));
        plan.axes.push(Axis { column: "".to_owned(), values: vec![brief] });
        let (mut runner, mut written) = (PlanRunner::new(&plan), header(plan.columns()));
        for run in [0, plan.id.runs / 3, plan.id.runs - 1] {
            runner.play(run).write(&mut written);
        }
        assert!(!written.contains("the run panicked"), "{written}");
        std::fs::write(&results, &written).unwrap();
        let (mut rows, mut again) = (Results::open(&results).unwrap(), header(plan.columns()));
        while let Some(row) = rows.next_row().unwrap() {
            row.write(&mut again);
        }
        assert_eq!(again, written);
        Ok(())
    });
}
