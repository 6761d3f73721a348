//! The window with its panels at 1280x720: frame rates, the seeds of a side-by-side, the answer to a scrub, and memory.
//!
//! It drives the real window under Xvfb, so it needs what the window tests need.

#[allow(dead_code)]
#[path = "../tests/suite/window/driver.rs"]
mod driver;
#[path = "support/memory.rs"]
mod memory;
#[path = "../tests/suite/signal.rs"]
mod signal;

use std::thread::sleep;
use std::time::{Duration, Instant};

use driver::TestWindow;
use serde_json::Value;

const ROUNDS: f64 = 100_000.0;

fn main() {
    println!("{:<58} {:>10} {:>10}", "window, 1280x720", "measured", "goal");
    for (robots, goal) in [("50", "20"), ("2000", "10")] {
        row(
            &format!("frames a second, {robots} robots"),
            frame_rate(&["play", "--algorithm", "full-light", "-n", robots]),
            goal,
        );
    }
    row(
        "frames a second, four panes of 20",
        frame_rate(&["compare", "--schedulers", "fsync,ssync,cent,async", "-n", "20"]),
        "",
    );
    let [seconds, frames] = seeds();
    row("seconds for 200 seeds in each of four panes of 12", seconds, "2");
    row("    frames a second meanwhile", frames, "");
    let empty = {
        let window = open(&["play", "-n", "1", "--paused"]);
        window.rest();
        megabytes(&window)
    };
    for (algorithm, robots) in [("gravity", "50"), ("full-light", "2000")] {
        let window = open(&[
            "play",
            "--algorithm",
            algorithm,
            "--scheduler",
            "cent",
            "-n",
            robots,
            "--max-rounds",
            "100000",
            "--paused",
        ]);
        window.keys(&["End"]);
        window.wait("the end", |state| playhead(state) == ROUNDS);
        let mut times = [0.3, 0.9, 0.1, 0.6, 0.02, 0.75, 0.45].map(|share| scrub(&window, share));
        times.sort_by(f64::total_cmp);
        row(&format!("ms to scrub 100,000 rounds of {robots} robots, median"), times[3], "100");
        row("    the slowest", times[6], "100");
        row("    MB more than an empty window", megabytes(&window) - empty, "200");
    }
}

fn row(what: &str, measured: f64, goal: &str) {
    println!("{what:<58} {measured:>10.1} {goal:>10}");
}

fn open(args: &[&str]) -> TestWindow {
    TestWindow::open_in(tempfile::tempdir().unwrap(), [1280, 720], 1, args)
}

fn playhead(state: &Value) -> f64 {
    state["panes"][0]["playhead"].as_f64().unwrap_or(0.0)
}

fn frame_rate(args: &[&str]) -> f64 {
    let window = open(args);
    sleep(Duration::from_secs(1));
    let before = window.state();
    sleep(Duration::from_secs(4));
    let after = window.state();
    assert_eq!(after["playing"], true, "the run ended too soon");
    let gain = |key: &str| after[key].as_f64().unwrap() - before[key].as_f64().unwrap();
    gain("frame") / gain("seconds")
}

/// The seconds from a new seed until every pane has its 200 runs, while the stage plays; and the frame rate in them.
fn seeds() -> [f64; 2] {
    let window = open(&["compare", "--schedulers", "fsync,ssync,cent,async", "-n", "12", "--seed", "0"]);
    let all = |state: &Value, test: fn(&Value) -> bool| {
        state["trials"].as_array().is_some_and(|panes| panes.len() == 4 && panes.iter().all(test))
    };
    window.wait("the first seeds and searches", |state| all(state, |trials| trials["running"] == false));
    window.point_at(window.within("next seed", [0.5, 0.5]));
    let before = window.state();
    window.xdotool(&["click", "1"]);
    let after = window.wait("the seeds", |state| {
        state["panes"][0]["summary"]["seed"] == 1 && all(state, |trials| trials["runs"] == 200)
    });
    assert!(before["playing"] == true && after["playing"] == true, "the runs ended too soon");
    let gain = |key: &str| after[key].as_f64().unwrap() - before[key].as_f64().unwrap();
    [gain("seconds"), gain("frame") / gain("seconds")]
}

/// Milliseconds from a press on the scrubber until the frame that shows that round has been drawn.
fn scrub(window: &TestWindow, share: f64) -> f64 {
    window.point_at(window.within("scrubber", [0.05 + 0.9 * share, 0.5]));
    let before = playhead(&window.rest());
    let began = Instant::now();
    window.xdotool(&["mousedown", "1"]);
    let shown = window.wait("the scrub", |state| playhead(state) != before && state["time"] == playhead(state));
    window.wait("the frame after it", |state| state["frame"] != shown["frame"] || state["idle"] == true);
    let taken = began.elapsed();
    window.xdotool(&["mouseup", "1"]);
    taken.as_secs_f64() * 1e3
}

/// The most that the window's process has had in memory.
fn megabytes(window: &TestWindow) -> f64 {
    memory::peak_megabytes(window.process_id()).expect("the window runs on Linux here")
}
