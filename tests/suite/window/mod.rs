//! The window, as a user meets it. Starting one is costly, so each test follows a whole story.

mod compare;
mod desktop;
pub mod driver;
mod first_minute;
mod recording;
mod script_editor;

use std::fs;

use crate::signal::signal;
use desktop::Desktop;
use driver::{TestWindow, headless, summary};
use serde_json::{Value, json};
use tempfile::TempDir;

fn rounds(state: &Value) -> u64 {
    summary(state)["rounds"].as_u64().unwrap()
}

fn playhead(state: &Value) -> f64 {
    state["panes"][0]["playhead"].as_f64().unwrap()
}

fn folder_with(files: &[(&str, &str)]) -> TempDir {
    let folder = TempDir::new().unwrap();
    files.iter().for_each(|(name, text)| fs::write(folder.path().join(name), text).unwrap());
    folder
}

#[test]
fn one_seed_gives_one_trace_in_the_window_and_headless() {
    let window = TestWindow::open(&[]);
    window.wait("it to play by itself", |state| state["playing"] == true && playhead(state) > 0.0);
    window.keys(&["space"]);
    window.choose("algorithm", "external-3");
    window.choose("scheduler", "cent");
    for (field, value) in [("robots", "6"), ("seed", "41")] {
        window.click(field);
        window.enter(value);
    }
    window.click("File");
    let notice = window.click("Copy as command")["notice"].clone();
    let copied = Desktop::of(&window).paste();
    assert_eq!(notice, format!("Copied: {copied}"));
    let flags = shlex::split(copied.strip_prefix("gatherlight play ").unwrap()).unwrap();
    let flags: Vec<&str> = flags.iter().map(String::as_str).collect();
    let expected = headless(window.folder.path(), &[&["run", "--json", "--trace", "run.jsonl"], &flags[..]].concat());
    assert_eq!(
        json!([expected["algorithm"], expected["scheduler"], expected["seed"]]),
        json!(["external-3", "cent", 41])
    );

    let trace = fs::read_to_string(window.path("run.jsonl")).unwrap();
    for (round, line) in (1..=5).zip(trace.lines().skip(1)) {
        window.keys(&["Right"]);
        let state = window.wait("the step", |state| playhead(state) == f64::from(round));
        let act = &serde_json::from_str::<Value>(line).unwrap()["acts"][0];
        let robot = &summary(&state)["robots"][act["robot"].as_u64().unwrap() as usize];
        assert_eq!(*robot, json!({"x": act["x"], "y": act["y"], "light": act["light"]}));
    }
    window.click("end");
    assert_eq!(*summary(&window.rest()), expected);
}

#[test]
fn the_timeline_steps_scrubs_and_restarts_exactly() {
    let mut window = TestWindow::open(&[
        "play",
        "--algorithm",
        "full-light",
        "--scheduler",
        "ssync",
        "-n",
        "8",
        "--seed",
        "3",
        "--paused",
    ]);
    let start = window.rest();
    window.keys(&["Right"; 7]);
    let seventh = window.rest();
    assert_eq!((playhead(&seventh), rounds(&seventh)), (7.0, 7));
    window.keys(&["Left"; 3]);
    window.click("step back");
    window.click("step");
    assert_eq!(playhead(&window.rest()), 4.0);

    let length = seventh["length"].as_f64().unwrap();
    let edges = |widget: &str| [0.0, 1.0].map(|share| window.within(widget, [share, 0.5])[0]);
    let ([left, right], lanes) = (edges("scrubber"), edges("lanes"));
    assert!((lanes[0] - left - (right - lanes[1])).abs() < 1.0, "the scrubber lies over the lanes");
    window.click("scrubber");
    assert!((playhead(&window.rest()) - length / 2.0).abs() <= 0.5);
    // A click counts where it was made, though the pointer has moved on within the same frame.
    let [onward, quarter] = [0.9, 0.25].map(|share| window.within("scrubber", [share, 0.5]));
    window.click_at(quarter);
    let wanted = playhead(&window.rest());
    window.keys(&["r"]);
    signal(window.process_id(), "STOP");
    window.xdotool(&["click", "1", "mousemove", &onward[0].round().to_string(), &onward[1].round().to_string()]);
    signal(window.process_id(), "CONT");
    window.point_at(onward);
    assert!(wanted > 0.0 && playhead(&window.rest()) == wanted);
    window.click("time");
    window.enter("7");
    assert_eq!(summary(&window.rest()), summary(&seventh));
    window.keys(&["n"]);
    assert!(rounds(&window.rest()) > 7);

    window.keys(&["r", "Down", "Down", "space"]);
    window.wait("a move to be under way", |state| playhead(state).fract() > 0.45);
    assert!(playhead(&window.keys(&["space"])) > 0.0);
    window.keys(&["r"]);
    let again = window.rest();
    assert_eq!((playhead(&again), summary(&again)), (0.0, summary(&start)));

    // Paused, it draws no more frames.
    let frame = window.rest()["frame"].as_u64().unwrap();
    std::thread::sleep(std::time::Duration::from_secs(1));
    assert!(window.state()["frame"].as_u64().unwrap() <= frame + 2);
    signal(window.process_id(), "TERM");
    assert!(window.exit().is_some(), "an idle window still hears the terminal");
}

const TWO: &str = "algorithm = 'full-light'\n[[robots]]\nx = -5.0\ny = 0.0\n[[robots]]\nx = 5.0\ny = 0.0\n";

#[test]
fn edits_are_undone_saved_and_reopened_at_double_scale() {
    let mut window =
        TestWindow::open_in(folder_with(&[("two.toml", TWO)]), [1024, 640], 2, &["play", "two.toml", "--paused"]);
    assert_eq!(window.click_at(window.robot(1))["selected"], 1);
    assert!(window.rest()["branch"].is_string());

    window.click("Edit");
    window.choose("Snap to", "the grid");
    window.rest();
    let added = window.click_at(window.within("stage", [0.5, 0.8]));
    assert_eq!((&added["panes"][0]["count"], &added["selected"]), (&json!(3), &json!(2)));
    let robots = |state: &Value| summary(state)["robots"].clone();
    let coloured = robots(&window.click("colour: B"));
    assert!(coloured[2]["light"] == "B" && coloured[2]["y"].as_f64().unwrap() < 0.0);
    let stacked = robots(&window.drag(window.robot(2), window.robot(0)));
    assert_eq!(stacked[2], json!({"x": -5.0, "y": 0.0, "light": "B"}));
    assert_eq!(robots(&window.keys(&["ctrl+z"])), coloured);
    assert_eq!(robots(&window.click("redo")), stacked);
    window.click_at(window.robot(1));
    let [x, y] = window.robot(1);
    window.drag(window.within("axis handle", [0.5, 0.5]), [x, y - 200.0]);

    window.keys(&["ctrl+q"]);
    assert_eq!(window.click("Cancel")["unsaved"], true);
    window.keys(&["ctrl+s"]);
    window.within("path", [0.5, 0.5]);
    assert_eq!(window.enter("two.toml")["unsaved"], true, "an existing file is not replaced unasked");
    assert_eq!(window.enter("my three.json")["unsaved"], false);
    let saved: Value = serde_json::from_slice(&fs::read(window.path("my three.json")).unwrap()).unwrap();
    assert_eq!(saved["robots"][1]["frame"]["angle"], 90.0);
    assert_eq!(fs::read_to_string(window.path("two.toml")).unwrap(), TWO);

    assert_eq!(window.keys(&["Delete"])["panes"][0]["count"], 2);
    window.keys(&["ctrl+o"]);
    window.within("path", [0.5, 0.5]);
    window.enter("my three.json");
    window.click("Discard");
    window.keys(&["space", "r"]);
    assert_eq!(robots(&window.rest()), stacked);
    window.xdotool(&["key", "ctrl+q"]);
    assert!(window.exit().is_some_and(|status| status.success()));
}

#[test]
fn the_interface_is_alive_after_going_from_one_pane_to_four_and_back() {
    let flags = ["--algorithm", "full-light", "-n", "5", "--seed", "2"];
    let window = TestWindow::open(&[&["play", "--paused"], &flags[..]].concat());
    let top_bar = || window.pixels()[..1024 * 3 * 38].to_vec();
    window.click("Watch");
    window.point_at([500.0, 300.0]);
    window.rest();
    let before = top_bar();
    assert!(before.iter().filter(|&&part| part > 200).count() > 500, "the bar has bright text");

    window.click("Compare");
    window.keys(&["space", "r", "Right"]);
    for pane in window.rest()["panes"].as_array().unwrap() {
        assert_eq!(pane["summary"]["epochs"], 1, "panes are aligned by epoch");
    }
    window.choose("alignment", "round");
    window.keys(&["r", "Right", "Right"]);
    assert!(window.rest()["panes"].as_array().unwrap().iter().all(|pane| pane["playhead"] == 2.0));
    window.click("end");
    let ended = window.rest();
    for (place, scheduler) in ["fsync", "ssync", "cent", "async"].into_iter().enumerate() {
        let expected =
            headless(window.folder.path(), &[&["run", "--json", "--scheduler", scheduler], &flags[..]].concat());
        assert_eq!(ended["panes"][place]["summary"], expected);
    }

    assert_eq!(window.click("Watch")["panes"].as_array().unwrap().len(), 1);
    window.click("play");
    window.click("restart");
    window.click("step");
    window.point_at([500.0, 300.0]);
    assert_eq!(rounds(&window.rest()), 1);
    assert!(top_bar() == before);
}

fn table(way: &str) -> String {
    let rule = format!("[[rule]]\nown = 'A'\nother = 'A'\nbecome = 'A'\nmove = '{way}'\n");
    format!("name = 'mine'\nlight = 'full'\ncolours = ['A']\n{rule}")
}

fn complains(state: &Value, about: &str) -> bool {
    state["problem"].as_str().is_some_and(|problem| problem.contains(about))
}

#[test]
fn a_users_algorithm_is_reloaded_refuted_and_recorded() {
    let args =
        ["play", "--algorithm", "mine.toml", "-n", "2", "--scheduler", "fsync", "--movement", "rigid", "--paused"];
    let window = TestWindow::open_in(folder_with(&[("mine.toml", &table("stay"))]), [1024, 640], 1, &args);
    window.keys(&["End"]);
    assert_eq!(summary(&window.rest())["verdict"], "stuck");
    fs::write(window.path("mine.toml"), table("sideways")).unwrap();
    window.wait("the mistake to be named", |state| complains(state, "sideways"));
    fs::write(window.path("mine.toml"), table("half")).unwrap();
    window.wait("the mended file", |state| state["problem"].is_null());
    window.keys(&["End"]);
    window.wait("the new rule to gather", |state| summary(state)["verdict"] == "gathered");

    window.choose("scheduler", "ssync");
    window.click("Find a bad schedule");
    window.wait("the bad schedule to play", |state| {
        summary(state)["scheduler"] == "script" && summary(state)["verdict"] == "livelock"
    });
    window.keys(&["space"]);

    window.click("Record");
    window.choose("Size", "640x360");
    window.choose("Style", "flat");
    window.click("path");
    window.enter("bad.png");
    window.wait("the picture", |state| state["notice"] == "Recorded bad.png");
    assert!(fs::read(window.path("bad.png")).unwrap().starts_with(b"\x89PNG"));
}

#[test]
fn with_no_display_it_runs_in_the_terminal_and_says_how_to_record() {
    let [summary, messages] = crate::folder::Folder::new().run("");
    assert!(summary.to_lowercase().contains("gathered"));
    assert!(messages.contains("gatherlight record full-light -o run.gif"));
}

#[test]
fn the_gallery_opens_and_faults_can_be_set() {
    let window = TestWindow::open(&["play", "--algorithm", "gravity", "-n", "4", "--paused"]);
    window.click("tab: Setup");
    window.click("Faults");
    window.click("Crashed robots");
    window.enter("1");
    window.keys(&["End"]);
    let ended = window.rest();
    window.keys(&["ctrl+s"]);
    window.within("path", [0.5, 0.5]);
    window.enter("crash.toml");
    assert!(fs::read_to_string(window.path("crash.toml")).unwrap().contains("crashed = 1"));
    assert_eq!(*summary(&ended), headless(window.folder.path(), &["run", "crash.toml", "--json"]));

    window.keys(&["question"]);
    window.click("close");
    window.click("Gallery");
    let first = &headless(window.folder.path(), &["list", "scenarios", "--json"])[0];
    let opened = window.click(&format!("exhibit: {}", first["name"].as_str().unwrap()));
    assert_eq!((&opened["title"], &opened["playing"]), (&first["title"], &json!(true)));
}

#[test]
fn files_are_dropped_on_it_and_closing_it_loses_nothing() {
    let files = [("my points.csv", "x,y\n0,0\n4,3\n"), ("bad.toml", "sede = 1"), ("mine.toml", &table("sideways"))];
    let mut window = TestWindow::open_in(folder_with(&files), [1024, 640], 1, &["play", "-n", "5", "--paused"]);
    let desktop = Desktop::of(&window);
    window.rest();
    desktop.drop_file(&window.path("bad.toml"));
    assert_eq!(window.wait("the refusal", |state| complains(state, "sede"))["panes"][0]["count"], 5);
    desktop.drop_file(&window.path("my points.csv"));
    window.wait("the table", |state| state["panes"][0]["count"] == 2 && state["problem"].is_null());
    window.keys(&["r", "Left"]);

    // No float holds this seed.
    window.click("seed");
    window.enter("9007199254740993");
    window.click("seed");
    assert_eq!(summary(&window.keys(&["Return"]))["seed"], 9_007_199_254_740_993_u64);

    desktop.drop_file(&window.path("mine.toml"));
    window.wait("the mistake to be named", |state| complains(state, "sideways"));
    window.keys(&["ctrl+s"]);
    window.within("path", [0.5, 0.5]);
    assert_eq!(window.enter("kept.toml")["unsaved"], false);
    assert!(complains(&window.keys(&["ctrl+s"]), "sideways"), "saving does not hide that the stage is out of date");
    fs::write(window.path("mine.toml"), table("half")).unwrap();
    window.wait("the mended file", |state| summary(state)["algorithm"] == "mine");

    window.click("next seed");
    desktop.close();
    assert_eq!(window.click("Cancel")["unsaved"], true);
    window.keys(&["ctrl+s"]);
    desktop.close();
    assert!(window.exit().is_some_and(|status| status.success()));
    assert_eq!(headless(window.folder.path(), &["run", "kept.toml", "--json"])["algorithm"], "mine");
}
