//! Frames a second of `record` at 1280x720, encoding included, and its memory as the video grows.

mod support;

use std::path::Path;

/// Records `frames` frames with the binary. Gives the frames a second and the peak memory.
fn record(folder: &Path, flags: &str, frames: u32) -> (f64, String) {
    let seconds = f64::from(frames) / 30.0;
    let (took, peak) = support::measure(folder, &format!("record -n 20 --seed 1 --fps 30 --seconds {seconds} {flags}"));
    (f64::from(frames) / took, peak)
}

/// Every frame has a caption and an inset, and the camera is as busy as in any run.
const FILM: &str = "[[video.shot]]
to = 3
inset = 2
say = 'First they agree on a line. Each robot that wakes goes to the nearer of the two that are farthest apart.'

[[video.shot]]
inset = 5
say = 'Then they close the line from both ends, turning blue and orange again, until one point is left.'";

fn main() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("film.toml"), FILM).unwrap();
    let four = "--schedulers fsync,ssync,cent,round-robin";
    println!("{:<46}{:>10}  goal", "full-light, n = 20, 1280x720", "measured");
    for (name, flags, frames, goal) in [
        ("3-D, MP4", "--style 3d -o a.mp4", 150, "15"),
        ("3-D, four panes, MP4", &format!("--style 3d {four} -o a.mp4"), 120, "10"),
        ("3-D film, MP4", "film.toml --style 3d -o a.mp4", 600, "30"),
        ("flat film, MP4", "film.toml --style flat -o a.mp4", 600, "30"),
        ("flat, MP4", "--style flat -o a.mp4", 450, "60"),
        ("flat, WebM", "--style flat -o a.webm", 300, "60"),
        ("flat, GIF", "--style flat -o a.gif", 450, "60"),
    ] {
        if cfg!(feature = "gui") || flags.contains("flat") {
            let rate = record(folder.path(), flags, frames).0;
            println!("{:<46}{rate:>10.1}  {goal}", format!("frames a second, {name}"));
        }
    }
    for frames in [300, 6000] {
        let peak = record(folder.path(), "--style flat --size 320x180 -o a.gif", frames).1;
        println!("{:<46}{peak:>10}  flat", format!("peak MB over {frames} frames (320x180 GIF)"));
    }
    for frames in [300, 3000] {
        let style = if cfg!(feature = "gui") { "3d" } else { "flat" };
        let peak = record(folder.path(), &format!("film.toml --style {style} -o a.mp4"), frames).1;
        println!("{:<46}{peak:>10}  flat", format!("peak MB over {frames} frames (film, MP4)"));
    }
}
