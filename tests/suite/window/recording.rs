//! Videos made from the window, and given up.

use std::fs;

use super::desktop::Desktop;
use super::driver::{TestWindow, signal};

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
