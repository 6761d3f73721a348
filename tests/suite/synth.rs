//! `synth` and codes, as a user runs them.

use crate::folder::Folder;

#[test]
fn a_rule_that_is_found_holds_as_a_code_and_as_a_table() {
    let folder = Folder::new();
    let model = "--light external --scheduler async-lc-atomic --any-colours";
    let found = folder.json(&format!("synth {model} --colours 5 --all -o rules"));
    let rules = found["rules"].as_array().unwrap();
    assert_eq!((&found["verdict"], found["undecided"].as_array().unwrap().len()), (&"found".into(), 0));
    let tables: Vec<_> = std::fs::read_dir(folder.path("rules")).unwrap().map(|it| it.unwrap().file_name()).collect();
    assert_eq!(tables.len(), rules.len());
    let codes = rules.iter().map(|code| format!("{} {model}", code.as_str().unwrap()));
    for rule in codes.chain([format!("rules/{}", tables[0].display())]) {
        let verified = folder.json(&format!("verify --algorithm {rule} --max-seconds 3600"));
        assert_eq!((&verified["verdict"], &verified["warnings"]), (&"holds".into(), &serde_json::json!([])), "{rule}");
    }
}

#[test]
fn none_says_which_rules_were_refuted() {
    let [told, _] = Folder::new().run("synth --light internal --colours 3 --movement rigid");
    let first = told.lines().next().unwrap();
    for words in ["none: ", "reads no distance", "3 colours of internal light", "ssync", "rigid", "the first colour"] {
        assert!(first.contains(words), "{words} in {told}");
    }
}

#[test]
fn the_table_of_the_fewest_colours_has_a_row_for_each_model() {
    let [told, _] = Folder::new().run("synth --fewest --colours 1");
    let rows: Vec<String> = told.lines().map(|line| line.replace(' ', "")).collect();
    assert!(rows.contains(&"|fsync|non-rigid|any|1|1|1|1|1|1|".to_owned()), "{told}");
    assert!(rows.contains(&"|ssync|rigid|first|>1|>1|>1|>1|>1|>1|".to_owned()), "{told}");
}

#[test]
fn a_failure_of_a_code_is_saved_and_replays() {
    let folder = Folder::new();
    folder.ends(1, "verify --algorithm 0_1_2__H1_S2_O0 --light internal --counterexample bad.toml");
    assert_eq!(folder.json("run bad.toml")["verdict"], "livelock");
}

#[test]
fn a_family_or_a_code_that_makes_no_sense_is_refused() {
    let folder = Folder::new();
    folder.write("taken", "");
    for (line, words) in [
        ("synth --light none --colours 1", "without light"),
        ("synth --light full --colours 0", "use 1 to 12"),
        ("synth --fewest --colours 13", "use 1 to 12"),
        ("synth --light full --colours 2 -o taken", "taken"),
        ("run --algorithm 0_1_2__H1_S2_O0", "--light external"),
        ("run --algorithm 0_1_H1_S0 --light external", "two underscores"),
    ] {
        let error = folder.refuse(line);
        assert!(error.contains(words), "{line}: {error}");
    }
}
