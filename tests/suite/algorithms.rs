//! Users' rule tables and scripts, through the command line.

use std::fs;

use crate::folder::Folder;

#[test]
fn a_table_and_a_script_work_in_each_command_and_their_traces_replay_without_them() {
    for (file, text) in [
        ("mine.toml", include_str!("../../assets/rules/viglietta-3.toml")),
        ("mine.rhai", include_str!("../../assets/scripts/algorithm-7.rhai")),
    ] {
        let folder = Folder::new();
        folder.write(file, text);
        let mine = format!("--algorithm {file} -n 2");
        let summary = folder.json(&format!("run {mine} --trace run.jsonl"));
        assert_eq!(summary["verdict"], "gathered");
        assert_eq!(folder.json(&format!("verify {mine} --scheduler cent"))["verdict"], "holds");
        let panes = folder.json(&format!("compare {mine} --schedulers cent,round-robin"));
        assert_eq!(panes[1]["runs"][0]["verdict"], "gathered");
        folder.run(&format!("figure {mine} -o run.svg"));
        folder.run(&format!("record {mine} --style flat --size 320x180 -o run.png"));
        assert!(["run.svg", "run.png"].iter().all(|made| folder.bytes(made).len() > 500));

        fs::remove_file(folder.path(file)).unwrap();
        assert_eq!(folder.json("run run.jsonl"), summary);
    }
}

#[test]
fn a_users_full_light_rule_can_be_wrapped_for_async() {
    let folder = Folder::new();
    folder.write("mine.toml", include_str!("../../assets/rules/viglietta-2.toml"));
    let summary = folder.json("run --algorithm async:mine.toml");
    assert_eq!((&summary["scheduler"], &summary["verdict"]), (&"async".into(), &"gathered".into()));
}

#[test]
fn an_endless_script_exits_2_with_its_file_and_line() {
    let folder = Folder::new();
    let script = "fn about() { #{} }\n\nfn compute(seen) {\n    let turns = 0;\n    loop { turns += 1; }\n}\n";
    folder.write("endless.rhai", script);
    let message = folder.refuse("run --algorithm endless.rhai");
    assert!(message.contains("endless.rhai: line 5: the script did not answer"), "{message}");
}

#[test]
fn the_shipped_scripts_and_tables_come_out_of_the_program() {
    let folder = Folder::new();
    let [text, _] = folder.run("list scripts Compass");
    assert_eq!(text, include_str!("../../assets/scripts/compass.rhai"));
    let [text, _] = folder.run("list tables viglietta-2.toml");
    assert_eq!(text, include_str!("../../assets/rules/viglietta-2.toml"));
    assert_eq!(folder.json("list scripts")[3]["provenance"], "reconstruction");
    assert!(folder.refuse("list scripts compas").contains("did you mean `compass`"));
    assert!(folder.refuse("list starts line").contains("only `list scripts`"));
}

#[test]
fn a_gallery_script_runs_in_an_empty_folder_and_its_trace_keeps_a_constant() {
    let folder = Folder::new();
    let plain = folder.json("run centre-of-gravity");
    let slower = folder.json("run centre-of-gravity --constant STEP=0.5 --trace run.jsonl");
    assert!(slower["verdict"] == "solved" && slower["rounds"].as_u64() > plain["rounds"].as_u64());
    assert_eq!(folder.json("run run.jsonl"), slower);
    assert!(folder.refuse("run centre-of-gravity --constant STRIDE=1").contains("unknown constant `STRIDE`"));
    assert!(folder.refuse("run centre-of-gravity --constant STEP").contains("NAME=VALUE"));
}
