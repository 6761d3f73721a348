//! The game, from the command line and in the real window.

use crate::folder::Folder;

#[test]
fn every_listed_level_is_won_by_its_stored_solution() {
    let folder = Folder::new();
    let levels = folder.json("list levels");
    assert!(levels.as_array().unwrap().len() >= 12);
    for level in levels.as_array().unwrap() {
        let summary = folder.json(&format!("run --level {}", level["name"]));
        assert_eq!(summary["won"], true, "{level}");
        assert_eq!(summary["verdict"] == "gathered", level["goal"] == "delay", "{level}");
    }
}

#[test]
fn a_mistyped_level_suggests_the_nearest_and_a_level_takes_no_other_settings() {
    assert!(Folder::new().refuse("run --level spoilr").contains("`spoiler`"));
    assert!(Folder::new().refuse("run --level swap -n 3").contains("--level"));
}

#[cfg(feature = "gui")]
mod in_the_window {
    use serde_json::json;

    use crate::window::driver::{TestWindow, headless, summary};

    #[test]
    fn two_levels_are_won_with_clicks_and_their_stars_are_kept() {
        let window = TestWindow::open(&["play", "--level", "keep-apart"]);
        window.click("Everyone");
        assert!(window.click("Play round")["game"]["says"].as_str().unwrap().contains("gathered"));
        window.click("Undo");
        for robot in [0, 1] {
            window.click_at(window.robot(robot));
            window.click("Play round");
        }
        let state = window.wait("the loop to play on", |state| summary(state)["rounds"].as_u64() > Some(4));
        assert_eq!((&state["game"]["won"], &state["game"]["stars"]), (&json!(true), &json!(3)));

        window.click("Levels");
        window.click("level: cut-short");
        window.rest();
        window.click("number 0");
        window.rest();
        let dragged = window.drag(window.within("stop 0", [0.5, 0.5]), window.robot(0));
        assert_eq!(dragged["game"]["draft"], json!({"active": [0], "travel": {"0": 2.0}}));
        for widget in ["Everyone", "Stop all at δ"] {
            window.click(widget);
        }
        assert_eq!(window.click("Play round")["game"]["won"], true);
        let saved: toml::Table =
            std::fs::read_to_string(window.path("gatherlight/progress.toml")).unwrap().parse().unwrap();
        assert_eq!(["keep-apart", "cut-short"].map(|level| saved["levels"][level]["stars"].as_integer()), [Some(3); 2]);
    }

    #[test]
    fn a_run_is_taken_over_at_the_playhead_and_saved_as_played() {
        let window = TestWindow::open(&["play", "--scheduler", "cent", "-n", "4", "--paused"]);
        window.keys(&["Right", "Right"]);
        let before = window.rest();
        assert_eq!(summary(&window.click("Take over"))["rounds"], summary(&before)["rounds"]);
        assert_eq!(window.keys(&["1", "3"])["game"]["draft"]["active"], json!([3]));
        window.keys(&["Return", "2", "Return", "BackSpace"]);
        let played = window.rest();
        window.keys(&["ctrl+s"]);
        window.within("path", [0.5, 0.5]);
        window.enter("played.toml");
        let replayed = headless(window.folder.path(), &["run", "played.toml", "--json"]);
        assert_eq!((&replayed["rounds"], &replayed["robots"]), (&json!(3), &summary(&played)["robots"]));
    }
}
