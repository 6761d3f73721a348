//! Videos made from the window, and given up.

use std::fs;

use super::desktop::Desktop;
use super::driver::TestWindow;
use crate::signal::signal;

fn has_file(window: &TestWindow, ending: &str) -> bool {
    let mut entries = window.folder.path().read_dir().unwrap();
    entries.any(|entry| entry.unwrap().file_name().to_string_lossy().ends_with(ending))
}

/// Fills in the open form. A short video could be finished before the test has given it up. An hour at this size cannot.
fn begin_an_endless_video(window: &TestWindow) {
    window.choose("Size", "3840x2160");
    window.click("Length in seconds on");
    window.click("Length in seconds");
    window.enter("3600");
    window.click("path");
    window.enter("large.mp4");
    window.wait("the video to be begun", |_| has_file(window, ".part"));
}

#[test]
fn a_won_game_is_recorded_and_a_video_that_is_given_up_leaves_nothing() {
    let mut window = TestWindow::open(&["play", "--level", "swap"]);
    window.click("Everyone");
    assert_eq!(window.click("Play round")["game"]["won"], true);
    window.click("Video…");
    window.choose("Size", "640x360");
    window.click("path");
    window.enter("won.gif");
    window.wait("the video", |state| state["notice"].as_str().is_some_and(|said| said.starts_with("Recorded won.gif")));
    assert!(fs::read(window.path("won.gif")).unwrap().starts_with(b"GIF89a"));

    window.click("Video…");
    begin_an_endless_video(&window);
    Desktop::of(&window).close();
    window.point_at(window.within("Quit", [0.5, 0.5]));
    window.xdotool(&["click", "1"]);
    assert!(window.exit().is_some_and(|status| status.success()));
    assert!(!has_file(&window, ".part") && !has_file(&window, "large.mp4"));
}

#[test]
fn neither_the_button_nor_ctrl_c_leaves_part_of_a_video() {
    let mut window = TestWindow::open(&["play", "-n", "3", "--paused"]);
    window.click("Record");
    begin_an_endless_video(&window);
    window.click("Give up");
    window.wait("the unfinished file to go", |_| !has_file(&window, ".part"));

    window.click("Record");
    window.click("Make the video");
    window.wait("the video to be begun again", |_| has_file(&window, ".part"));
    signal(window.process_id(), "INT");
    assert_eq!(window.exit().and_then(|status| status.code()), Some(130));
    assert!(!has_file(&window, ".part") && !has_file(&window, ".mp4"));
}

#[test]
fn a_still_is_of_the_round_on_screen() {
    let window = TestWindow::open(&["play", "-n", "4", "--scheduler", "cent", "--paused"]);
    window.keys(&["Right", "Right", "Right"]);
    window.wait("round 3", |state| state["time"] == 3.0);
    window.click("Record");
    window.choose("Size", "640x360");
    window.choose("Camera", "auto");
    window.click("path");
    window.enter("here.png");
    window.wait("the still", |state| state["notice"].as_str().is_some_and(|said| said.starts_with("Recorded here")));
    let folder = crate::folder::Folder::new();
    folder.run("record -n 4 --scheduler cent --size 640x360 --at 3 -o a.png");
    assert!(fs::read(window.path("here.png")).unwrap() == folder.bytes("a.png"));
}

#[test]
fn shots_are_added_from_the_stage_captioned_reordered_and_previewed() {
    let window = TestWindow::open(&["play", "-n", "4", "--scheduler", "cent", "--paused"]);
    window.keys(&["t", "Right", "Right"]);
    window.wait("round 2", |state| state["time"] == 2.0);
    window.click("tab: Film");
    window.click("Up to here");
    window.click("Card");
    window.click("shot 1: caption");
    window.xdotool(&["type", "Hello"]);
    window.wait("the caption", |state| state["shots"][0]["say"] == "Hello");
    window.click("shot 2: Move earlier");
    let state = window.wait("the new order", |state| state["shots"][0]["card"].is_string());
    assert_eq!((&state["shots"][1]["to"], &state["shots"][1]["camera"]), (&2.into(), &"top".into()));
    assert_eq!(state["unsaved"], true);
    window.click("shot 2: Preview from here");
    let state = window.wait("a frame of the second shot", |state| state["preview"][0].as_f64() > Some(2.0));
    assert_eq!(state["preview"][1][1], 2.0);
    assert!(!has_file(&window, ".part"));
}
