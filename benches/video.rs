//! Frames a second of `record` at 1280x720, encoding included, and its memory as the video grows.

mod support;

use std::path::Path;

/// Records `frames` frames with the binary. Gives the frames a second and the peak memory.
fn record(folder: &Path, flags: &str, frames: u32) -> (f64, String) {
    let seconds = f64::from(frames) / 30.0;
    let (took, peak) = support::measure(folder, &format!("record -n 20 --seed 1 --fps 30 --seconds {seconds} {flags}"));
    (f64::from(frames) / took, peak)
}

fn main() {
    let folder = tempfile::tempdir().unwrap();
    let four = "--schedulers fsync,ssync,cent,round-robin";
    println!("{:<46}{:>10}  goal", "full-light, n = 20, 1280x720", "measured");
    for (name, flags, frames, goal) in [
        ("3-D, MP4", "--style 3d -o a.mp4", 150, "15"),
        ("3-D, four panes, MP4", &format!("--style 3d {four} -o a.mp4"), 120, "10"),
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
}
