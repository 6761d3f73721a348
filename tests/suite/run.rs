//! `run`, `list` and `completions`, as a user meets them.

use std::fs;
use std::process::{Command, Output, Stdio};

use serde_json::Value;
use tempfile::TempDir;

/// An empty folder to work in.
struct Desk(TempDir);

impl Desk {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        let path = self.0.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_gatherlight"));
        command.current_dir(&self.0).args(line.split(' '));
        command
    }

    /// The output and the messages of a command that must end with this status.
    fn ends(&self, status: i32, line: &str) -> (String, String) {
        let Output { status: found, stdout, stderr } = self.command(line).output().unwrap();
        let (stdout, stderr) = (String::from_utf8(stdout).unwrap(), String::from_utf8(stderr).unwrap());
        assert_eq!(found.code(), Some(status), "{line}: {stderr}");
        assert!(!stdout.contains('\x1b') && !stderr.contains('\x1b'), "{line} sent escape codes into a pipe");
        (stdout, stderr)
    }

    fn json(&self, line: &str) -> Value {
        serde_json::from_str(&self.ends(0, &format!("{line} --json")).0).unwrap()
    }
}

#[test]
fn the_summary_for_people_has_the_configurations_and_warnings_go_apart() {
    let desk = Desk::new();
    let (summary, messages) =
        desk.ends(0, "run --start line -n 2 --scheduler FSYNC --stop delta --delta 4 --no-chirality");
    assert!(summary.contains("AA → BB → AA") && summary.contains("gathered at (0, 0)"), "{summary}");
    assert_eq!(messages, "warning: full-light assumes chirality, but frames may be mirrored\n");
    desk.write("s.toml", "title = \"\\u001b[2Jclean\"");
    assert!(desk.ends(0, "run s.toml").0.contains("clean"));
}

#[test]
fn a_trace_replays_to_the_same_trace() {
    let desk = Desk::new();
    for flags in [
        "--seed 3",
        "--algorithm internal-2 --start stacks",
        "--scheduler async --crashed 1 --max-rounds 200",
        "hidden-a-printed",
    ] {
        let summary = desk.json(&format!("run {flags} --trace a.jsonl"));
        desk.json("run a.jsonl --trace b.jsonl");
        assert_eq!(desk.read("a.jsonl"), desk.read("b.jsonl"));
        let lines: Vec<Value> = desk.read("a.jsonl").lines().map(|line| serde_json::from_str(line).unwrap()).collect();
        assert_eq!(lines.len() as u64, summary["rounds"].as_u64().unwrap() + 2);
        assert_eq!((&lines[1]["round"], &lines.last().unwrap()["summary"]), (&1.into(), &summary));
        desk.write("first-line", format!("{}\n", lines[0]));
        assert_eq!(desk.json("run first-line"), summary);
    }
}

#[test]
fn a_trace_that_was_cut_short_opens_up_to_there_and_says_so() {
    let desk = Desk::new();
    desk.json("run --trace a.jsonl");
    let trace = desk.read("a.jsonl");
    let cut = &trace[..trace.find("{\"round\":4").unwrap() + 20];
    let utf16: Vec<u8> = cut.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [cut.as_bytes(), &utf16] {
        desk.write("cut.jsonl", bytes);
        assert!(desk.ends(0, "run cut.jsonl").1.contains("cut short after round 3"));
        assert_eq!(desk.json("run cut.jsonl"), desk.json("run --max-rounds 3"));
    }
    desk.write("cut.jsonl", &trace[..70]);
    assert!(desk.ends(2, "run cut.jsonl").1.contains("inside its first line"));
}

#[test]
fn an_algorithms_file_is_found_beside_the_scenario_and_travels_in_the_trace() {
    let desk = Desk::new();
    desk.write("work/mine.toml", include_str!("../../assets/rules/viglietta-3.toml"));
    desk.write("work/s.toml", "algorithm = 'mine.toml'");
    let summary = desk.json("run work/s.toml --trace t.jsonl --save copy.json");
    assert_eq!((&summary["verdict"], &desk.json("run copy.json")), (&"gathered".into(), &summary));
    fs::remove_dir_all(desk.0.path().join("work")).unwrap();
    assert_eq!(desk.json("run t.jsonl"), summary);
}

#[test]
fn a_robots_file_and_a_schedule_of_oblot_sim_run_together() {
    let desk = Desk::new();
    desk.write("robots", "2\n0, 0\n8, 0");
    desk.write("schedule", "1, 2, 3\n1, 2");
    let summary = desk.json("run robots --schedule schedule --algorithm to-half");
    let x = |robot: usize| summary["robots"][robot]["x"].as_f64().unwrap();
    assert!((x(0) - 1.0).abs() < 1e-9 && (x(1) - 4.0).abs() < 1e-9, "{summary}");
}

#[test]
fn bad_input_exits_2_with_the_cause_and_loses_nothing() {
    let desk = Desk::new();
    desk.write("p.csv", "0,0\n9,0\n");
    desk.write("early.toml", "count = 2\n[model]\ndelta = 1\n[[script]]\nactive = [1]\ntravel = { 1 = 0.1 }");
    desk.write("kept.jsonl", "old");
    fs::File::create(desk.0.path().join("huge.csv")).unwrap().set_len(257 << 20).unwrap();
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
        let (output, message) = desk.ends(2, line);
        assert!(output.is_empty() && message.contains(cause), "{line}: {message}");
    }
    assert_eq!((desk.read("kept.jsonl").as_str(), desk.read("p.csv").as_str()), ("old", "0,0\n9,0\n"));
}

#[test]
fn every_list_has_the_same_names_as_a_table_and_as_json() {
    let desk = Desk::new();
    for (kind, least) in [("algorithms", 20), ("schedulers", 9), ("starts", 60), ("scenarios", 15)] {
        let (table, entries) = (desk.ends(0, &format!("list {kind}")).0, desk.json(&format!("list {kind}")));
        let entries = entries.as_array().unwrap();
        assert!(entries.len() >= least);
        assert!(entries.iter().all(|entry| table.contains(&format!("\n{} ", entry["name"].as_str().unwrap()))));
    }
}

#[test]
fn every_command_has_examples_in_its_help() {
    let desk = Desk::new();
    let help = desk.ends(0, "--help").0;
    let listed = help.lines().skip_while(|&line| line != "Commands:").skip(1).take_while(|line| !line.is_empty());
    let commands: Vec<&str> = listed
        .filter_map(|line| line.get(2..)?.split(' ').next())
        .filter(|&name| !name.is_empty() && name != "help")
        .collect();
    assert!(commands.contains(&"run"));
    for command in commands {
        let help = desk.ends(0, &format!("{command} --help")).0;
        assert!(
            help.split_once("Examples:").is_some_and(|(_, examples)| examples.contains("gatherlight")),
            "{command}"
        );
    }
}

#[test]
fn completions_know_the_flags_and_the_built_in_names() {
    for shell in ["bash", "zsh", "fish"] {
        let script = Desk::new().ends(0, &format!("completions {shell}")).0;
        assert!(
            ["max-rounds", "round-robin-internal", "non-rigid"].iter().all(|word| script.contains(word)),
            "{shell}"
        );
    }
}

#[test]
fn a_closed_pipe_is_no_error() {
    let desk = Desk::new();
    for line in ["run --json", "list starts", "completions bash"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = desk.command(line).stdout(writer).stderr(Stdio::piped()).output().unwrap();
        assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()), "{line}");
    }
}
