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
        let has_rule = summary["rows"].as_array().is_some_and(|rows| !rows.is_empty());
        assert_eq!(summary["verdict"] == "gathered", level["goal"] == "delay" || has_rule, "{level}");
        assert_eq!(level["campaign"] == "algorithm", level["goal"] == "design", "{level}");
    }
}

#[test]
fn a_mistyped_level_suggests_the_nearest_and_a_level_takes_no_other_settings() {
    assert!(Folder::new().refuse("run --level spoilr").contains("`spoiler`"));
    assert!(Folder::new().refuse("run --level swap -n 3").contains("--level"));
}

#[cfg(feature = "gui")]
mod in_the_window {
    use serde_json::{Value, json};

    use crate::window::driver::{TestWindow, headless, summary};

    /// Changes words of a row of the rule: each is the name of a button in it, and what to pick there.
    fn write_row(window: &TestWindow, row: usize, words: &[(&str, &str)]) {
        for (button, option) in words {
            window.click(&format!("row {row}: {button}"));
            window.click(option);
        }
    }

    fn attack_until(window: &TestWindow, is_judged: impl Fn(&Value) -> bool) -> Value {
        window.click("Attack it");
        window.wait("the verifier's answer", |state| is_judged(&state["design"]))
    }

    #[test]
    fn three_levels_are_won_as_the_algorithm_and_the_rules_are_saved_as_files() {
        let window = TestWindow::open(&["play", "--level", "any-order"]);
        assert_eq!(window.click("No rule can win")["design"]["stars"], 3);

        window.click("Next level");
        assert_eq!(window.click("No rule can win")["design"]["stars"], Value::Null);
        write_row(
            &window,
            1,
            &[("own", "I am A"), ("other", "I see A"), ("turn", "turn B"), ("go", "go to the midpoint")],
        );
        let defeated = attack_until(&window, |design| design["guilty"].is_array());
        assert_eq!(defeated["design"]["guilty"], json!([1]), "no row fits");
        window.wait("the adversary's answer to play", |state| summary(state)["verdict"] == "stuck");
        window.click("Add a row");
        write_row(&window, 2, &[("own", "I am A"), ("go", "go to the other")]);
        assert_eq!(attack_until(&window, |design| design["holds"] == true)["design"]["stars"], 3);
        window.click("Save…");
        window.within("path", [0.5, 0.5]);
        window.enter("pair.toml");
        let verdict = headless(window.folder.path(), &["verify", "--algorithm", "pair.toml", "--json"]);
        assert_eq!(verdict["verdict"], "holds");

        window.click("Levels");
        window.click("level: hidden-robot");
        write_row(&window, 1, &[("turn", "turn B"), ("go", "go to the nearest B"), ("and", "B is somewhere")]);
        window.click("Add a row");
        write_row(&window, 2, &[("and", "there are two points"), ("turn", "turn B"), ("go", "go to the midpoint")]);
        window.click("Add a row");
        write_row(&window, 3, &[("go", "go to the nearer end")]);
        assert_eq!(attack_until(&window, |design| design["holds"] == true)["design"]["stars"], 3);
        window.keys(&["ctrl+s"]);
        window.within("path", [0.5, 0.5]);
        window.enter("line.rhai");
        let in_the_plane = headless(window.folder.path(), &["run", "--algorithm", "line.rhai", "-n", "9", "--json"]);
        assert_eq!(in_the_plane["verdict"], "gathered");

        window.click("Levels");
        let reopened = window.click("level: first-light");
        assert_eq!(reopened["design"]["rows"][1], "I am A: go to the other");
    }

    #[test]
    fn a_level_in_the_plane_is_won_by_breaking_ties() {
        let window = TestWindow::open(&["play", "--level", "even-split"]);
        for [queuing, undecided] in [[4, 7], [5, 8]] {
            for robot in [queuing, undecided] {
                window.rest();
                window.click(&format!("number {robot}"));
            }
            window.click(&format!("Robot {undecided} has a free choice: take another"));
            window.click("Play round");
        }
        assert_eq!(window.keys(&["6", "9", "Return"])["game"]["stars"], 3);
    }

    #[test]
    fn a_level_waits_while_its_run_is_watched_or_searched() {
        let window = TestWindow::open(&["play", "--level", "keep-apart"]);
        window.keys(&["0", "Return"]);
        assert_eq!(window.click("Watch")["game"], Value::Null);
        let back = window.click("Take over");
        assert_eq!((&back["game"]["level"], &back["game"]["moves"]), (&json!("keep-apart"), &json!(1)));
        window.click("Find a bad schedule");
        window.wait("the bad schedule", |state| state["mode"] == "Watch");
        window.click("Back to the level");
        // The schedule that was found is unsaved, so the window asks.
        window.click("Discard");
        window.wait("the level", |state| state["game"]["moves"] == 1);
        let won = window.keys(&["1", "Return"]);
        assert_eq!((&won["game"]["stars"], &won["game"]["loop_from"]), (&json!(3), &json!(0)));
        assert!(won["shown"].as_str().unwrap().contains("halfway"));
    }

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
