//! Writing a rule in the window.

use std::fs;

use super::driver::{TestWindow, summary};

#[test]
fn a_rule_is_written_beside_the_stage_and_its_error_is_shown_at_its_line() {
    let window = TestWindow::open(&["play", "--paused", "-n", "3"]);
    window.keys(&["w"]);
    window.wait("the first rule", |state| summary(state)["algorithm"] == "my-rule");
    window.click("rule text");
    // One at a time, since the keys of one frame share their modifiers.
    for key in ["ctrl+Home", "Down", "parenright"] {
        window.keys(&[key]);
    }
    window.wait("the error", |state| state["error_line"] == 2);
    window.keys(&["BackSpace", "slash", "slash", "x"]);
    window.wait("the mended rule", |state| state["error_line"].is_null() && state["problem"].is_null());
    window.click("Save as a file");
    window.within("path", [0.5, 0.5]);
    window.enter("kept.rhai");
    window
        .wait("the file", |_| fs::read_to_string(window.path("kept.rhai")).is_ok_and(|text| text.contains("\n//x\n")));
}

#[test]
fn the_rows_above_and_below_the_stage_fit_beside_the_editor() {
    let window = TestWindow::open(&["play", "--paused", "-n", "3", "--seed", "123456789"]);
    window.keys(&["w"]);
    window.wait("the first rule", |state| summary(state)["algorithm"] == "my-rule");
    let state = window.rest();
    let place = |name: &str| -> [f64; 4] { serde_json::from_value(state["widgets"][name].clone()).expect(name) };
    let strip = ["algorithm", "scheduler", "robots", "seed", "next seed"];
    let timeline = ["restart", "end", "time", "slower", "faster", "Jump", "details", "scrubber"];
    let names = [&strip[..], &timeline].concat();
    let stage = place("stage");
    for (index, name) in names.iter().enumerate() {
        let [left, top, right, bottom] = place(name);
        assert!(stage[0] <= left && right < stage[2], "{name} is cut off");
        for other in &names[..index] {
            let it = place(other);
            assert!(it[2] <= left || right <= it[0] || it[3] <= top || bottom <= it[1], "{name} overlaps {other}");
        }
    }
}
