//! Side by side: the numbers in the panes, the runs that they offer, and the layout.

use std::fs;

use serde_json::{Value, json};

use super::driver::{TestWindow, headless};

fn list<'a>(state: &'a Value, key: &str) -> &'a [Value] {
    state[key].as_array().map_or(&[], Vec::as_slice)
}

/// The state once every pane has its seeds and its worst case.
fn with_trials(window: &TestWindow, panes: usize) -> Value {
    window.wait("the seeds and the searches", |state| {
        list(state, "trials").len() == panes && list(state, "trials").iter().all(|trials| trials["running"] == false)
    })
}

/// Pauses at the verdict of the last run.
fn at_the_end(window: &TestWindow) -> Value {
    window.keys(&["End"]);
    window.rest()
}

/// The left, top, right and bottom of a pane's picture, under its line of text.
fn stage(state: &Value, pane: usize) -> [f64; 4] {
    serde_json::from_value(state["widgets"][format!("stage {pane}")].clone()).unwrap()
}

fn assert_robots_in_view(state: &Value) {
    for (index, pane) in list(state, "panes").iter().enumerate() {
        let [left, top, right, bottom] = stage(state, index);
        for robot in list(pane, "pixels") {
            let [x, y] = serde_json::from_value::<[f64; 2]>(robot.clone()).unwrap();
            assert!(
                (left + 8.0..right - 8.0).contains(&x) && (top..bottom - 8.0).contains(&y),
                "pane {index}: {robot}"
            );
        }
    }
}

#[test]
fn a_pane_has_the_numbers_of_the_terminal_and_plays_its_miss_and_its_counterexample() {
    let window = TestWindow::open(&["compare"]);
    let ended = at_the_end(&window);
    let verdicts =
        |state: &Value| Value::from_iter(list(state, "panes").iter().map(|it| it["summary"]["verdict"].clone()));
    assert_eq!(verdicts(&ended), json!(["gathered", "gathered", "gathered", "stuck"]), "it opens on a preset");

    let shown = with_trials(&window, 4);
    let printed = headless(window.folder.path(), &["compare", "four-schedulers", "--runs", "200", "--worst", "--json"]);
    for (trials, pane) in list(&shown, "trials").iter().zip(printed.as_array().unwrap()) {
        assert_eq!((&trials["runs"], &trials["statistics"]), (&json!(200), &pane["statistics"]));
        for key in ["verdict", "states", "covers"] {
            assert_eq!(trials["worst"][key], pane["worst"][key], "{key}");
        }
    }

    window.click("slowest 0");
    let runs = printed[0]["runs"].as_array().unwrap();
    let slowest = at_the_end(&window)["panes"][0]["summary"].clone();
    assert!(runs.contains(&slowest) && runs.iter().all(|run| run["epochs"].as_u64() <= slowest["epochs"].as_u64()));
    window.click("counterexample 3");
    let defeated = at_the_end(&window);
    assert_eq!(defeated["panes"][3]["summary"]["scheduler"], "script");
    assert_eq!(defeated["panes"][3]["summary"]["verdict"], printed[3]["worst"]["failure"]);
    assert_eq!(
        (&defeated["panes"][1]["summary"], &defeated["unsaved"]),
        (&ended["panes"][1]["summary"], &json!(false))
    );
    window.click("own run 0");
    window.click("own run 3");
    assert_eq!(at_the_end(&window)["panes"][3]["summary"], ended["panes"][3]["summary"]);

    let save = |buttons: &[&str], name: &str| {
        window.click("Chart and table");
        buttons.iter().for_each(|button| _ = window.click(button));
        window.within("path", [0.5, 0.5]);
        window.enter(name);
        fs::read_to_string(window.path(name)).unwrap()
    };
    let table = save(&["Save as CSV…"], "table.csv");
    let rows: Vec<Vec<&str>> = table.lines().map(|line| line.split(',').collect()).collect();
    let gathered = rows[0].iter().position(|&title| title == "gathered").unwrap();
    assert_eq!((rows.len(), rows[4][0]), (5, "async"));
    assert_eq!(rows[4][gathered], printed[3]["statistics"]["gathered"].to_string());
    let figure = save(&["Save as a figure…", "figure: svg"], "chart.svg");
    assert!(figure.contains("fails for 4 robots") && figure.contains("diameter"), "{figure}");
}

#[test]
fn two_lists_make_a_matrix_whose_robots_stay_in_view_and_whose_livelocks_go_on() {
    let window = TestWindow::open(&["compare", "lights-or-none"]);
    let ended = at_the_end(&window);
    assert_robots_in_view(&ended);
    for pane in 0..9 {
        assert_eq!(stage(&ended, pane)[..2], [stage(&ended, pane % 3)[0], stage(&ended, pane / 3 * 3)[1]]);
    }
    let swapping = |state: &Value| state["panes"][3]["playhead"].as_f64().unwrap();
    window.keys(&["Right", "Right"]);
    let later = window.rest();
    assert!(swapping(&later) > swapping(&ended));
    assert_eq!(later["panes"][3]["summary"]["verdict"], "livelock");
}

#[test]
fn a_level_is_left_for_the_panes_and_no_tower_is_cut_off() {
    let window = TestWindow::open(&["play", "--level", "two-towers"]);
    window.rest();
    assert_eq!(list(&window.click("Compare"), "panes").len(), 4);
    assert_robots_in_view(&at_the_end(&window));
}
