//! The window, as a user meets it. Starting one is costly, so each test follows a whole story.

pub mod desk;
mod desktop;

use std::fs;

use desk::{Desk, headless, signal, summary};
use desktop::Desktop;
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
    let desk = Desk::open(&[]);
    desk.wait("it to play by itself", |state| state["playing"] == true && playhead(state) > 0.0);
    desk.keys(&["space"]);
    desk.choose("algorithm", "external-3");
    desk.choose("scheduler", "cent");
    for (field, value) in [("robots", "6"), ("seed", "41")] {
        desk.click(field);
        desk.enter(value);
    }
    desk.click("File");
    let notice = desk.click("Copy as command")["notice"].clone();
    let copied = Desktop::of(&desk).paste();
    assert_eq!(notice, format!("Copied: {copied}"));
    let flags = shlex::split(copied.strip_prefix("gatherlight play ").unwrap()).unwrap();
    let flags: Vec<&str> = flags.iter().map(String::as_str).collect();
    let expected = headless(desk.folder.path(), &[&["run", "--json", "--trace", "run.jsonl"], &flags[..]].concat());
    assert_eq!(
        json!([expected["algorithm"], expected["scheduler"], expected["seed"]]),
        json!(["external-3", "cent", 41])
    );

    let trace = fs::read_to_string(desk.path("run.jsonl")).unwrap();
    for (round, line) in (1..=5).zip(trace.lines().skip(1)) {
        desk.keys(&["Right"]);
        let state = desk.wait("the step", |state| playhead(state) == f64::from(round));
        let act = &serde_json::from_str::<Value>(line).unwrap()["acts"][0];
        let robot = &summary(&state)["robots"][act["robot"].as_u64().unwrap() as usize];
        assert_eq!(*robot, json!({"x": act["x"], "y": act["y"], "light": act["light"]}));
    }
    desk.click("end");
    assert_eq!(*summary(&desk.rest()), expected);
}

#[test]
fn the_timeline_steps_scrubs_and_restarts_exactly() {
    let mut desk = Desk::open(&[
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
    let start = desk.rest();
    desk.keys(&["Right"; 7]);
    let seventh = desk.rest();
    assert_eq!((playhead(&seventh), rounds(&seventh)), (7.0, 7));
    desk.keys(&["Left"; 3]);
    desk.click("step back");
    desk.click("step");
    assert_eq!(playhead(&desk.rest()), 4.0);

    let length = seventh["length"].as_f64().unwrap();
    desk.click("scrubber");
    assert!((playhead(&desk.rest()) - length / 2.0).abs() <= 0.5);
    // A click counts where it was made, though the pointer has moved on within the same frame.
    let [onward, quarter] = [0.9, 0.25].map(|share| desk.within("scrubber", [share, 0.5]));
    desk.click_at(quarter);
    let wanted = playhead(&desk.rest());
    desk.keys(&["r"]);
    signal(desk.process_id(), "STOP");
    desk.xdotool(&["click", "1", "mousemove", &onward[0].round().to_string(), &onward[1].round().to_string()]);
    signal(desk.process_id(), "CONT");
    desk.point_at(onward);
    assert!(wanted > 0.0 && playhead(&desk.rest()) == wanted);
    desk.click("time");
    desk.enter("7");
    assert_eq!(summary(&desk.rest()), summary(&seventh));
    desk.keys(&["n"]);
    assert!(rounds(&desk.rest()) > 7);

    desk.keys(&["r", "Down", "Down", "space"]);
    desk.wait("a move to be under way", |state| playhead(state).fract() > 0.45);
    assert!(playhead(&desk.keys(&["space"])) > 0.0);
    desk.keys(&["r"]);
    let again = desk.rest();
    assert_eq!((playhead(&again), summary(&again)), (0.0, summary(&start)));

    // Paused, it draws no more frames.
    let frame = desk.rest()["frame"].as_u64().unwrap();
    std::thread::sleep(std::time::Duration::from_secs(1));
    assert!(desk.state()["frame"].as_u64().unwrap() <= frame + 2);
    signal(desk.process_id(), "TERM");
    assert!(desk.exit().is_some(), "an idle window still hears the terminal");
}

const TWO: &str = "algorithm = 'full-light'\n[[robots]]\nx = -5.0\ny = 0.0\n[[robots]]\nx = 5.0\ny = 0.0\n";

#[test]
fn edits_are_undone_saved_and_reopened_at_double_scale() {
    let mut desk = Desk::open_in(folder_with(&[("two.toml", TWO)]), [1024, 640], 2, &["play", "two.toml", "--paused"]);
    assert_eq!(desk.click_at(desk.robot(1))["selected"], 1);
    assert!(desk.rest()["branch"].is_string());

    desk.click("Edit");
    desk.choose("Snap to", "the grid");
    desk.rest();
    let added = desk.click_at(desk.within("stage", [0.5, 0.8]));
    assert_eq!((&added["panes"][0]["count"], &added["selected"]), (&json!(3), &json!(2)));
    let robots = |state: &Value| summary(state)["robots"].clone();
    let coloured = robots(&desk.click("colour: B"));
    assert!(coloured[2]["light"] == "B" && coloured[2]["y"].as_f64().unwrap() < 0.0);
    let stacked = robots(&desk.drag(desk.robot(2), desk.robot(0)));
    assert_eq!(stacked[2], json!({"x": -5.0, "y": 0.0, "light": "B"}));
    assert_eq!(robots(&desk.keys(&["ctrl+z"])), coloured);
    assert_eq!(robots(&desk.click("redo")), stacked);
    desk.click_at(desk.robot(1));
    let [x, y] = desk.robot(1);
    desk.drag(desk.within("axis handle", [0.5, 0.5]), [x, y - 200.0]);

    desk.keys(&["ctrl+q"]);
    assert_eq!(desk.click("Cancel")["unsaved"], true);
    desk.keys(&["ctrl+s"]);
    desk.within("path", [0.5, 0.5]);
    assert_eq!(desk.enter("two.toml")["unsaved"], true, "an existing file is not replaced unasked");
    assert_eq!(desk.enter("my three.json")["unsaved"], false);
    let saved: Value = serde_json::from_slice(&fs::read(desk.path("my three.json")).unwrap()).unwrap();
    assert_eq!(saved["robots"][1]["frame"]["angle"], 90.0);
    assert_eq!(fs::read_to_string(desk.path("two.toml")).unwrap(), TWO);

    assert_eq!(desk.keys(&["Delete"])["panes"][0]["count"], 2);
    desk.keys(&["ctrl+o"]);
    desk.within("path", [0.5, 0.5]);
    desk.enter("my three.json");
    desk.click("Discard");
    desk.keys(&["space", "r"]);
    assert_eq!(robots(&desk.rest()), stacked);
    desk.xdotool(&["key", "ctrl+q"]);
    assert!(desk.exit().is_some_and(|status| status.success()));
}

#[test]
fn the_interface_is_alive_after_going_from_one_pane_to_four_and_back() {
    let flags = ["--algorithm", "full-light", "-n", "5", "--seed", "2"];
    let desk = Desk::open(&[&["play", "--paused"], &flags[..]].concat());
    let top_bar = || desk.pixels()[..1024 * 3 * 38].to_vec();
    desk.click("Watch");
    desk.point_at([500.0, 300.0]);
    desk.rest();
    let before = top_bar();
    assert!(before.iter().filter(|&&part| part > 200).count() > 500, "the bar has bright text");

    desk.click("Compare");
    desk.keys(&["space", "r", "Right"]);
    for pane in desk.rest()["panes"].as_array().unwrap() {
        assert_eq!(pane["summary"]["epochs"], 1, "panes are aligned by epoch");
    }
    desk.choose("alignment", "round");
    desk.keys(&["r", "Right", "Right"]);
    assert!(desk.rest()["panes"].as_array().unwrap().iter().all(|pane| pane["playhead"] == 2.0));
    desk.click("end");
    let ended = desk.rest();
    for (place, scheduler) in ["fsync", "ssync", "cent", "async"].into_iter().enumerate() {
        let expected =
            headless(desk.folder.path(), &[&["run", "--json", "--scheduler", scheduler], &flags[..]].concat());
        assert_eq!(ended["panes"][place]["summary"], expected);
    }

    assert_eq!(desk.click("Watch")["panes"].as_array().unwrap().len(), 1);
    desk.click("play");
    desk.click("restart");
    desk.click("step");
    desk.point_at([500.0, 300.0]);
    assert_eq!(rounds(&desk.rest()), 1);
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
    let desk = Desk::open_in(folder_with(&[("mine.toml", &table("stay"))]), [1024, 640], 1, &args);
    desk.keys(&["End"]);
    assert_eq!(summary(&desk.rest())["verdict"], "stuck");
    fs::write(desk.path("mine.toml"), table("sideways")).unwrap();
    desk.wait("the mistake to be named", |state| complains(state, "sideways"));
    fs::write(desk.path("mine.toml"), table("half")).unwrap();
    desk.wait("the mended file", |state| state["problem"].is_null());
    desk.keys(&["End"]);
    desk.wait("the new rule to gather", |state| summary(state)["verdict"] == "gathered");

    desk.choose("scheduler", "ssync");
    desk.click("Find a bad schedule");
    desk.wait("the bad schedule to play", |state| {
        summary(state)["scheduler"] == "script" && summary(state)["verdict"] == "livelock"
    });
    desk.keys(&["space"]);

    desk.click("Record");
    desk.choose("Size", "640x360");
    desk.choose("Style", "flat");
    desk.click("path");
    desk.enter("bad.png");
    desk.wait("the picture", |state| state["notice"] == "Recorded bad.png");
    assert!(fs::read(desk.path("bad.png")).unwrap().starts_with(b"\x89PNG"));
}

#[test]
fn with_no_display_it_runs_in_the_terminal_and_says_how_to_record() {
    let [summary, messages] = crate::folder::Folder::new().run("");
    assert!(summary.to_lowercase().contains("gathered"));
    assert!(messages.contains("gatherlight record full-light -o run.gif"));
}

#[test]
fn the_gallery_opens_and_faults_can_be_set() {
    let desk = Desk::open(&["play", "--algorithm", "gravity", "-n", "4", "--paused"]);
    desk.click("tab: Setup");
    desk.click("Faults");
    desk.click("Crashed robots");
    desk.enter("1");
    desk.keys(&["End"]);
    let ended = desk.rest();
    desk.keys(&["ctrl+s"]);
    desk.within("path", [0.5, 0.5]);
    desk.enter("crash.toml");
    assert!(fs::read_to_string(desk.path("crash.toml")).unwrap().contains("crashed = 1"));
    assert_eq!(*summary(&ended), headless(desk.folder.path(), &["run", "crash.toml", "--json"]));

    desk.keys(&["question"]);
    desk.click("close");
    desk.click("Gallery");
    let first = &headless(desk.folder.path(), &["list", "scenarios", "--json"])[0];
    let opened = desk.click(&format!("exhibit: {}", first["name"].as_str().unwrap()));
    assert_eq!((&opened["title"], &opened["playing"]), (&first["title"], &json!(true)));
}

#[test]
fn files_are_dropped_on_it_and_closing_it_loses_nothing() {
    let files = [("my points.csv", "x,y\n0,0\n4,3\n"), ("bad.toml", "sede = 1"), ("mine.toml", &table("sideways"))];
    let mut desk = Desk::open_in(folder_with(&files), [1024, 640], 1, &["play", "-n", "5", "--paused"]);
    let desktop = Desktop::of(&desk);
    desk.rest();
    desktop.drop_file(&desk.path("bad.toml"));
    assert_eq!(desk.wait("the refusal", |state| complains(state, "sede"))["panes"][0]["count"], 5);
    desktop.drop_file(&desk.path("my points.csv"));
    desk.wait("the table", |state| state["panes"][0]["count"] == 2 && state["problem"].is_null());
    desk.keys(&["r", "Left"]);

    // No float holds this seed.
    desk.click("seed");
    desk.enter("9007199254740993");
    desk.click("seed");
    assert_eq!(summary(&desk.keys(&["Return"]))["seed"], 9_007_199_254_740_993_u64);

    desktop.drop_file(&desk.path("mine.toml"));
    desk.wait("the mistake to be named", |state| complains(state, "sideways"));
    desk.keys(&["ctrl+s"]);
    desk.within("path", [0.5, 0.5]);
    assert_eq!(desk.enter("kept.toml")["unsaved"], false);
    assert!(complains(&desk.keys(&["ctrl+s"]), "sideways"), "saving does not hide that the stage is out of date");
    fs::write(desk.path("mine.toml"), table("half")).unwrap();
    desk.wait("the mended file", |state| summary(state)["algorithm"] == "mine");

    desk.click("next seed");
    desktop.close();
    assert_eq!(desk.click("Cancel")["unsaved"], true);
    desk.keys(&["ctrl+s"]);
    desktop.close();
    assert!(desk.exit().is_some_and(|status| status.success()));
    assert_eq!(headless(desk.folder.path(), &["run", "kept.toml", "--json"])["algorithm"], "mine");
}

#[test]
fn a_won_game_is_recorded_and_a_video_that_is_given_up_leaves_nothing() {
    let mut desk = Desk::open(&["play", "--level", "swap"]);
    desk.click("Everyone");
    assert_eq!(desk.click("Play round")["game"]["won"], true);
    desk.click("Video…");
    desk.choose("Size", "640x360");
    desk.click("path");
    desk.enter("won.gif");
    desk.wait("the video", |state| state["notice"].as_str().is_some_and(|said| said.starts_with("Recorded won.gif")));
    assert!(fs::read(desk.path("won.gif")).unwrap().starts_with(b"GIF89a"));

    desk.click("Video…");
    desk.choose("Size", "3840x2160");
    desk.click("path");
    desk.enter("large.mp4");
    let folder = desk.folder.path().to_owned();
    let has = |ending: &str| {
        folder.read_dir().unwrap().any(|entry| entry.unwrap().file_name().to_string_lossy().ends_with(ending))
    };
    desk.wait("the video to be begun", |_| has(".part"));
    Desktop::of(&desk).close();
    desk.point_at(desk.within("Quit", [0.5, 0.5]));
    desk.xdotool(&["click", "1"]);
    assert!(desk.exit().is_some_and(|status| status.success()));
    desk.wait("the unfinished file to go", |_| !has(".part"));
    assert!(!has("large.mp4"));
}
