//! `compare` without a window.

use serde_json::Value;

use super::with_scenarios;

#[test]
fn each_panes_run_is_that_of_run_with_its_seed() {
    let folder = with_scenarios();
    let panes =
        folder.json("compare -n 5 --seed 7 --algorithms full-light,external-3 --schedulers ssync,cent --runs 2");
    let expected = [("full-light", "ssync"), ("full-light", "cent"), ("external-3", "ssync"), ("external-3", "cent")];
    assert_eq!(panes.as_array().unwrap().len(), 4);
    for (pane, (algorithm, scheduler)) in panes.as_array().unwrap().iter().zip(expected) {
        assert_eq!([&pane["algorithm"], &pane["variant"], &pane["scheduler"]], [algorithm, "repaired", scheduler]);
        let run =
            |seed| folder.json(&format!("run -n 5 --seed {seed} --algorithm {algorithm} --scheduler {scheduler}"));
        assert_eq!(pane["runs"], Value::from_iter([7, 8].map(run)));
    }
}

#[test]
fn the_table_gives_the_share_its_interval_and_the_medians() {
    let [table, _] =
        with_scenarios().run("compare walk.toml --algorithm to-half --schedulers fsync,round-robin --runs 20");
    let row = |index: usize| table.lines().nth(index).unwrap().split_whitespace().collect::<Vec<_>>().join(" ");
    assert_eq!(row(1), "fsync 20/20 (100%) 83.8–100% 1 (1–1) 2 (2–2) 10 (10–10)");
    assert_eq!(row(2), "round-robin 0/20 (0%) 0–16.2% – – – 20 livelock");
}

#[test]
fn without_a_display_it_prints_a_table_and_names_broken_assumptions() {
    let folder = with_scenarios();
    // Only where DISPLAY says whether there is one can a test take the display away.
    let flag = if cfg!(target_os = "linux") { "" } else { "--no-window" };
    let [table, warnings] = folder.run(&format!("compare -n 4 --schedulers fsync,async {flag}"));
    assert!(table.lines().nth(1).unwrap().contains("gathered"), "{table}");
    assert!(warnings.contains("warning: async: ") && !warnings.contains("warning: fsync"), "{warnings}");
    assert!(
        folder
            .refuse("compare --variants printed,repaired --schedulers fsync,ssync,cent,async,hostile")
            .contains("the limit is 9")
    );
    assert!(folder.refuse("compare --schedulers fsync,sync").contains("unknown scheduler"));
}
