//! Users' rule tables and scripts, through the command line.

use std::fs;
use std::path::Path;

use assert_cmd::assert::Assert;
use assert_cmd::cargo::cargo_bin_cmd;
use serde_json::Value;

fn gatherlight(folder: &Path, line: &str) -> Assert {
    cargo_bin_cmd!("gatherlight").current_dir(folder).args(line.split(' ')).assert()
}

fn json(folder: &Path, line: &str) -> Value {
    serde_json::from_slice(&gatherlight(folder, line).success().get_output().stdout).unwrap()
}

#[test]
fn a_table_and_a_script_work_in_each_command_and_their_traces_replay_without_them() {
    for (file, text) in [
        ("mine.toml", include_str!("../../assets/rules/viglietta-3.toml")),
        ("mine.rhai", include_str!("../../assets/scripts/algorithm-7.rhai")),
    ] {
        let folder = tempfile::tempdir().unwrap();
        let folder = folder.path();
        fs::write(folder.join(file), text).unwrap();
        let mine = format!("--algorithm {file} -n 2");
        let summary = json(folder, &format!("run {mine} --json --trace run.jsonl"));
        assert_eq!(summary["verdict"], "gathered");
        assert_eq!(json(folder, &format!("verify {mine} --scheduler cent --json"))["verdict"], "holds");
        let panes = json(folder, &format!("compare {mine} --schedulers cent,round-robin --json"));
        assert_eq!(panes[1]["runs"][0]["verdict"], "gathered");
        gatherlight(folder, &format!("figure {mine} -o run.svg")).success();
        gatherlight(folder, &format!("record {mine} --style flat --size 320x180 -o run.png")).success();
        assert!(["run.svg", "run.png"].iter().all(|made| fs::metadata(folder.join(made)).unwrap().len() > 500));

        fs::remove_file(folder.join(file)).unwrap();
        assert_eq!(json(folder, "run run.jsonl --json"), summary);
    }
}

#[test]
fn a_users_full_light_rule_can_be_wrapped_for_async() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("mine.toml"), include_str!("../../assets/rules/viglietta-2.toml")).unwrap();
    let summary = json(folder.path(), "run --algorithm async:mine.toml --json");
    assert_eq!((&summary["scheduler"], &summary["verdict"]), (&"async".into(), &"gathered".into()));
}

#[test]
fn an_endless_script_exits_2_with_its_file_and_line() {
    let folder = tempfile::tempdir().unwrap();
    let script = "fn about() { #{} }\n\nfn compute(seen) {\n    let turns = 0;\n    loop { turns += 1; }\n}\n";
    fs::write(folder.path().join("endless.rhai"), script).unwrap();
    let failed = gatherlight(folder.path(), "run --algorithm endless.rhai").code(2);
    let message = String::from_utf8_lossy(&failed.get_output().stderr);
    assert!(message.contains("endless.rhai: line 5: the script did not answer"), "{message}");
}
