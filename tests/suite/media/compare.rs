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

#[test]
fn the_worst_case_is_what_verify_says_of_the_schedulers_class() {
    let folder = with_scenarios();
    let panes = folder.json("compare -n 3 --schedulers ssync,async --runs 20 --worst");
    for (pane, verdict) in panes.as_array().unwrap().iter().zip(["holds", "fails"]) {
        assert_eq!((&pane["statistics"]["gathered"], &pane["worst"]["verdict"]), (&20.into(), &verdict.into()));
        let line = format!("verify -n 3 --scheduler {} --json", pane["scheduler"].as_str().unwrap());
        let verified: Value = serde_json::from_slice(&folder.command(&line).output().unwrap().stdout).unwrap();
        for (key, value) in verified.as_object().unwrap() {
            assert_eq!(&pane["worst"][key], value, "{key}");
        }
    }
}

#[test]
fn the_worst_case_says_when_it_tried_fewer_robots_or_none() {
    let folder = with_scenarios();
    let [table, _] = folder.run("compare -n 40 --schedulers fsync --worst");
    assert!(
        table.contains("holds") && table.contains("40 robots are too many to search, so it tried fewer"),
        "{table}"
    );
    // Five robots would meet the assumption that twelve break.
    let even = &folder.json("compare --algorithm multiplicity-odd -n 12 --schedulers fsync --worst")[0]["worst"];
    assert_eq!((&even["covers"]["robots"], &even["verdict"]), (&4.into(), &"fails".into()));
    assert_eq!(folder.json("compare crash --schedulers fsync --worst")[0]["worst"]["covers"]["crashes"], 2);
    let faulty = &folder.json("compare byzantine --schedulers fsync --worst")[0]["worst"];
    assert!(faulty["verdict"].is_null() && faulty["error"].as_str().unwrap().contains("Byzantine"), "{faulty}");
}

#[test]
fn each_preset_shows_the_difference_that_it_tells_of() {
    let folder = with_scenarios();
    for (preset, seeds, worst) in [
        ("four-schedulers", "all all all some", "holds holds holds fails"),
        ("lucky-seeds", "all all all all", "holds holds holds fails"),
        (
            "lights-or-none",
            "all none all none all all all all all",
            "holds fails fails fails holds fails holds holds holds",
        ),
        ("all-at-once", "all all none", "holds fails fails"),
        ("printed-or-repaired", "all all all all", "holds fails holds holds"),
    ] {
        let panes = folder.json(&format!("compare {preset} --runs 10 --worst"));
        let told =
            |word: &dyn Fn(&Value) -> &str| panes.as_array().unwrap().iter().map(word).collect::<Vec<_>>().join(" ");
        let gathered = told(&|pane| match pane["statistics"]["gathered"].as_u64().unwrap() {
            0 => "none",
            10 => "all",
            _ => "some",
        });
        assert_eq!([gathered, told(&|pane| pane["worst"]["verdict"].as_str().unwrap())], [seeds, worst], "{preset}");
    }
}
