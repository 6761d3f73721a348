//! `verify --every-n`, as a user runs it.

use crate::folder::Folder;

#[test]
fn a_script_that_gathers_four_robots_but_not_five_fails() {
    let folder = Folder::new();
    folder.write("five.rhai", include_str!("../data/five-robots.rhai"));
    folder.ends(1, "verify --algorithm five.rhai --every-n --counterexample bad.toml");
    let summary = folder.json("run bad.toml");
    assert_ne!(summary["verdict"], "gathered");
    assert_eq!(summary["robots"].as_array().unwrap().len(), 5);
}

#[test]
fn a_rule_that_holds_says_that_it_does_so_on_a_line_and_for_every_number() {
    let [told, _] = Folder::new().ends(0, "verify --algorithm full-light --every-n");
    let first = told.lines().next().unwrap();
    assert!(
        first.starts_with("holds") && first.contains("a line") && first.contains("every number of robots"),
        "{told}"
    );
}

#[test]
fn a_table_for_two_robots_is_searched_with_more() {
    let folder = Folder::new();
    folder.write("t.toml", include_str!("../../assets/rules/to-other.toml"));
    let [told, _] = folder.ends(1, "verify --algorithm t.toml --scheduler cent --every-n");
    assert!(told.contains("3 robots"), "{told}");
}
