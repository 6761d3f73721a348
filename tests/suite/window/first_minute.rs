//! The first start, and what must not go wrong unseen.

use std::fs;

use serde_json::json;
use tempfile::TempDir;

use super::driver::{TestWindow, summary};
use super::{TWO, complains, folder_with};
use crate::signal::signal;

#[test]
fn the_tour_leads_from_a_snapshot_to_lights_and_is_shown_once() {
    let mut window = TestWindow::open_first(TempDir::new().unwrap(), &["play", "--paused"]);
    assert_eq!(window.rest()["tour"], 1);
    assert_eq!(window.click_at(window.robot(3))["tour"], 2);
    window.click("Try it without lights");
    window.keys(&["End"]);
    assert_eq!(summary(&window.rest())["verdict"], "livelock");
    window.click("Give them lights");
    window.keys(&["End"]);
    assert_eq!(summary(&window.rest())["verdict"], "gathered");
    let compared = window.click("Compare schedulers");
    assert_eq!((&compared["mode"], &compared["tour"]), (&json!("Compare"), &json!(null)));
    window.xdotool(&["key", "ctrl+q"]);
    assert!(window.exit().is_some_and(|status| status.success()));

    let window = TestWindow::open_first(window.into_folder(), &["play", "--paused"]);
    assert_eq!(window.rest()["tour"], json!(null));
    window.click("Find a bad schedule");
    let answer = window.wait("the answer", |state| state["search"].is_string())["search"].clone();
    assert_eq!(answer, "12 robots are too many to search, so it tried fewer: no schedule defeats 4 robots on a line.");
}

#[test]
fn a_named_scenario_has_no_tour_and_its_first_rest_is_not_black() {
    let window = TestWindow::open_first(TempDir::new().unwrap(), &["play", "full-light", "--paused"]);
    assert_eq!(window.rest()["tour"], json!(null));
    // The last frame may still be on its way to the screen, but no later one is drawn.
    window.wait("the picture", |_| window.pixels().iter().filter(|&&part| part > 200).count() > 5000);
}

fn script(body: &str) -> String {
    format!("fn about() {{ #{{ name: \"mine\", colours: [\"A\"] }} }}\nfn compute(seen) {{ {body} }}\n")
}

#[test]
fn a_scripts_error_in_mid_run_is_told_and_the_last_good_run_stays() {
    let args =
        ["play", "--algorithm", "mine.rhai", "-n", "3", "--scheduler", "fsync", "--movement", "rigid", "--paused"];
    let folder = folder_with(&[("mine.rhai", &script("throw \"at first\""))]);
    let window = TestWindow::open_in(folder, [1024, 640], 1, &args);
    window.click("tab: Plots");
    window.wait("the error", |state| complains(state, "at first"));

    fs::write(window.path("mine.rhai"), script("move_to(\"centre\", seen.centroid)")).unwrap();
    window.wait("the mended script", |state| state["problem"].is_null() && state["notice"].is_string());
    window.keys(&["End"]);
    let good = summary(&window.rest()).clone();
    assert_eq!(good["verdict"], "gathered");

    fs::write(window.path("mine.rhai"), script("throw \"again\"")).unwrap();
    assert_eq!(*summary(&window.wait("the new error", |state| complains(state, "again"))), good);
    window.click("Show the failing run");
    window.wait("the failing run", |state| summary(state)["rounds"] == 0 && complains(state, "again"));
}

#[test]
fn edits_outlive_a_window_that_is_killed_and_a_file_keeps_its_name() {
    let mut window =
        TestWindow::open_in(folder_with(&[("two.toml", TWO)]), [1024, 640], 1, &["play", "two.toml", "--paused"]);
    assert_eq!(window.rest()["title"], "two.toml");
    window.click("seed");
    window.enter("77");
    window.rest();
    signal(window.process_id(), "KILL");
    assert!(window.exit().is_some());

    let mut window = TestWindow::open_in(window.into_folder(), [1024, 640], 1, &["play", "-n", "5", "--paused"]);
    let restored = window.click("Restore them");
    assert_eq!(
        json!([summary(&restored)["seed"], restored["panes"][0]["count"], restored["unsaved"]]),
        json!([77, 2, true])
    );
    window.keys(&["ctrl+q"]);
    window.point_at(window.within("Discard", [0.5, 0.5]));
    window.xdotool(&["click", "1"]);
    assert!(window.exit().is_some_and(|status| status.success()));
    for copy in ["unsaved.toml", "rescued.toml"] {
        assert!(!window.path("gatherlight").join(copy).exists(), "{copy} is left");
    }
}

#[test]
fn goals_and_models_are_set_in_the_setup_and_browse_says_if_nothing_came() {
    let window = TestWindow::open(&["play", "--algorithm", "no-move", "-n", "3", "--paused"]);
    window.click("tab: Setup");
    window.click("Goal");
    window.choose("The robots are to", "scatter");
    window.click("Goal");
    window.keys(&["End"]);
    assert_eq!(summary(&window.rest())["verdict"], "solved");

    window.keys(&["ctrl+o"]);
    window.click("Browse…");
    window.within("no file dialog", [0.5, 0.5]);
}

#[test]
fn the_top_bar_fits_the_smallest_window() {
    let window = TestWindow::open_in(TempDir::new().unwrap(), [800, 500], 1, &["play", "-n", "3", "--paused"]);
    let [end_of_modes, _] = window.within("Design", [1.0, 0.5]);
    let [start_of_actions, _] = window.within("Find a bad schedule", [0.0, 0.5]);
    assert!(end_of_modes < start_of_actions);
}
