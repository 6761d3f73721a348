//! `run` and `list`, as a user meets them.

use std::fs;

use serde_json::Value;

use crate::folder::Folder;

#[test]
fn the_summary_for_people_has_the_configurations_and_warnings_go_apart() {
    let folder = Folder::new();
    let [summary, messages] =
        folder.run("run --start line -n 2 --scheduler FSYNC --stop delta --delta 4 --no-chirality");
    assert!(summary.contains("AA → BB → AA") && summary.contains("gathered at (0, 0)"), "{summary}");
    assert_eq!(messages, "warning: full-light assumes chirality, but frames may be mirrored\n");
    folder.write("s.toml", "title = \"\\u001b[2Jclean\"");
    assert!(folder.run("run s.toml")[0].contains("clean"));
}

/// It tells that a run has changed, not that it was right.
#[test]
fn a_scenario_and_a_seed_keep_their_run_to_the_last_bit() {
    let folder = Folder::new();
    for row in include_str!("../data/pinned-runs.csv").lines().skip(1) {
        let (flags, pinned) = row.split_once(',').unwrap();
        let summary = folder.json(&format!("run {flags}"));
        let last = summary["robots"].as_array().unwrap().last().unwrap();
        let counts = ["rounds", "activations", "collisions", "distance"].map(|name| &summary[name]);
        let found: Vec<Value> = counts.into_iter().chain([&last["x"], &last["y"]]).cloned().collect();
        assert_eq!(found, serde_json::from_str::<Vec<Value>>(&format!("[{pinned}]")).unwrap(), "{flags}");
    }
}

#[test]
fn a_trace_replays_to_the_same_trace() {
    let folder = Folder::new();
    for flags in [
        "--seed 3",
        "--algorithm internal-2 --start stacks",
        "--scheduler async --crashed 1 --max-rounds 200",
        "hidden-a-printed",
    ] {
        let summary = folder.json(&format!("run {flags} --trace a.jsonl"));
        folder.json("run a.jsonl --trace b.jsonl");
        assert_eq!(folder.read("a.jsonl"), folder.read("b.jsonl"));
        let lines: Vec<Value> =
            folder.read("a.jsonl").lines().map(|line| serde_json::from_str(line).unwrap()).collect();
        assert_eq!(lines.len() as u64, summary["rounds"].as_u64().unwrap() + 2);
        assert_eq!((&lines[1]["round"], &lines.last().unwrap()["summary"]), (&1.into(), &summary));
        folder.write("first-line", format!("{}\n", lines[0]));
        assert_eq!(folder.json("run first-line"), summary);
    }
}

#[test]
fn a_trace_that_was_cut_short_opens_up_to_there_and_says_so() {
    let folder = Folder::new();
    folder.json("run --trace a.jsonl");
    let trace = folder.read("a.jsonl");
    let cut = &trace[..trace.find("{\"round\":4").unwrap() + 20];
    let utf16: Vec<u8> = cut.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [cut.as_bytes(), &utf16] {
        folder.write("cut.jsonl", bytes);
        assert!(folder.run("run cut.jsonl")[1].contains("cut short after round 3"));
        assert_eq!(folder.json("run cut.jsonl"), folder.json("run --max-rounds 3"));
    }
    folder.write("cut.jsonl", &trace[..70]);
    assert!(folder.refuse("run cut.jsonl").contains("inside its first line"));
}

#[test]
fn an_algorithms_file_is_found_beside_the_scenario_and_travels_in_the_trace() {
    let folder = Folder::new();
    folder.write("work/mine.toml", include_str!("../../assets/rules/viglietta-3.toml"));
    folder.write("work/s.toml", "algorithm = 'mine.toml'");
    let summary = folder.json("run work/s.toml --trace t.jsonl --save copy.json");
    assert_eq!((&summary["verdict"], &folder.json("run copy.json")), (&"gathered".into(), &summary));
    fs::remove_dir_all(folder.path("work")).unwrap();
    assert_eq!(folder.json("run t.jsonl"), summary);
}

#[test]
fn a_robots_file_and_a_schedule_of_oblot_sim_run_together() {
    let folder = Folder::new();
    folder.write("robots", "2\n0, 0\n8, 0");
    folder.write("schedule", "1, 2, 3\n1, 2");
    let summary = folder.json("run robots --schedule schedule --algorithm to-half");
    let x = |robot: usize| summary["robots"][robot]["x"].as_f64().unwrap();
    assert!((x(0) - 1.0).abs() < 1e-9 && (x(1) - 4.0).abs() < 1e-9, "{summary}");
}

#[test]
fn bad_input_exits_2_with_the_cause_and_loses_nothing() {
    let folder = Folder::new();
    folder.write("p.csv", "0,0\n9,0\n");
    folder.write("early.toml", "count = 2\n[model]\ndelta = 1\n[[script]]\nactive = [1]\ntravel = { 1 = 0.1 }");
    folder.write("kept.jsonl", "old");
    fs::File::create(folder.path("huge.csv")).unwrap().set_len(257 << 20).unwrap();
    for (line, cause) in [
        ("run --algorithm ful-light", "did you mean `full-light`?"),
        ("run --stop randm", "did you mean `random`?"),
        ("run hit-and-rnu", "did you mean `hit-and-run`?"),
        ("run --delta -1", "cannot be -1"),
        ("run -n 0", "no robots"),
        ("run -n 1000001", "1,000,000"),
        ("run huge.csv", "256 MB"),
        ("run missing.toml", "missing.toml: cannot read"),
        ("run --algorithm missing.rhai", "missing.rhai: cannot read"),
        ("run early.toml --trace kept.jsonl", "early.toml: round 1, robot 1"),
        ("run p.csv --trace ./p.csv", "an input"),
        ("run --trace nowhere/t.jsonl", "create its folder"),
    ] {
        let message = folder.refuse(line);
        assert!(message.contains(cause), "{line}: {message}");
    }
    assert_eq!((folder.read("kept.jsonl").as_str(), folder.read("p.csv").as_str()), ("old", "0,0\n9,0\n"));
}

#[test]
fn every_list_has_the_same_names_as_a_table_and_as_json() {
    let folder = Folder::new();
    for (kind, least) in [("algorithms", 20), ("schedulers", 9), ("starts", 60), ("scenarios", 15)] {
        let ([table, _], entries) = (folder.run(&format!("list {kind}")), folder.json(&format!("list {kind}")));
        let entries = entries.as_array().unwrap();
        assert!(entries.len() >= least);
        assert!(entries.iter().all(|entry| table.contains(&format!("\n{} ", entry["name"].as_str().unwrap()))));
    }
}

#[test]
fn a_trace_holds_its_start_and_a_replay_that_differs_says_so() {
    let folder = Folder::new();
    folder.run("run -n 3 --trace a.jsonl");
    let trace = folder.read("a.jsonl");
    let header: Value = serde_json::from_str(trace.lines().next().unwrap()).unwrap();
    assert_eq!(header["program"], env!("CARGO_PKG_VERSION"));
    assert!(header["start"][2]["x"].is_f64() && header["start"][2]["frame"]["unit"].is_f64());
    assert_eq!(folder.json("run a.jsonl")["warnings"], serde_json::json!([]));
    assert_eq!(folder.json("run a.jsonl --seed 1")["warnings"], serde_json::json!([]));
    folder.write("b.jsonl", trace.replacen("\"seed\":0", "\"seed\":1", 1));
    assert!(folder.json("run b.jsonl")["warnings"][0].as_str().unwrap().starts_with("the replay differs"));
}

#[test]
fn the_papers_algorithms_gather_from_a_thousand_random_points() {
    let folder = Folder::new();
    for name in [
        "full-light",
        "external-3",
        "external-2",
        "internal-2",
        "cent-external",
        "cent-arbitrary",
        "round-robin-internal",
    ] {
        let summary =
            folder.json(&format!("run --algorithm {name} -n 1000 --start random --seed 1 --max-rounds 2000000"));
        assert_eq!(summary["verdict"], "gathered", "{name}");
    }
}
