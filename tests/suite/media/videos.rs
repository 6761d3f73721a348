//! What is in the files that `record` writes.

use std::process::Command;

use super::{ORANGE, Picture, SKY, distance, with_scenarios};
use crate::folder::{Folder, printed};

pub(super) const STYLES: &[&str] = if cfg!(feature = "gui") { &["flat", "3d"] } else { &["flat"] };
/// The plate of the flat style's `gathered`.
const GATHERED: [u8; 3] = [0x14, 0x69, 0x4F];

impl Folder {
    /// The values that ffprobe finds for the video stream.
    pub(super) fn probe(&self, name: &str, entries: &str) -> String {
        let mut ffprobe = Command::new("ffprobe");
        ffprobe.args(["-v", "error", "-count_frames", "-of", "csv=p=0", "-show_entries", entries]).arg(self.path(name));
        printed(ffprobe.output().expect("these tests need ffmpeg"), 0)[0].trim().to_owned()
    }

    /// Every frame, as ffmpeg decodes it.
    pub(super) fn frames(&self, name: &str, [width, height]: [usize; 2]) -> Vec<Picture> {
        let mut ffmpeg = Command::new("ffmpeg");
        ffmpeg.args(["-v", "error", "-i"]).arg(self.path(name));
        let decoded =
            ffmpeg.args("-vsync 0 -f rawvideo -pix_fmt rgba -".split(' ')).output().expect("these tests need ffmpeg");
        assert!(decoded.status.success() && decoded.stderr.is_empty());
        decoded.stdout.chunks(4 * width * height).map(|frame| Picture::new(width, frame)).collect()
    }

    /// Records in a style, and makes sure that it was not replaced by the other.
    pub(super) fn record(&self, style: &str, flags: &str) {
        let [_, notes] = self.run(&format!("record --style {style} {flags}"));
        assert!(!notes.contains("flat style"), "{notes}");
    }
}

/// A lamp is shaded in 3-D, so these go by its hue.
pub(super) fn is_orange([red, green, blue]: [u8; 3]) -> bool {
    red > 200 && (120..200).contains(&green) && blue < 70
}

#[cfg(feature = "gui")]
fn is_blue([red, green, blue]: [u8; 3]) -> bool {
    red < 130 && green > 150 && blue > 210
}

#[test]
fn each_format_runs_from_a_full_first_frame_to_the_verdict_in_true_colours() {
    let folder = with_scenarios();
    for (name, stream) in
        [("a.mp4", "h264,480,270,yuv420p,12"), ("a.webm", "vp9,480,270,yuv420p,12"), ("a.gif", "gif,480,270,bgra,12")]
    {
        folder.record("flat", &format!("pair.toml --size 480x270 --fps 6 --seconds 2 -o {name}"));
        assert_eq!(folder.probe(name, "stream=codec_name,width,height,pix_fmt,nb_read_frames"), stream);
        assert!((folder.probe(name, "format=duration").parse::<f64>().unwrap() - 2.0).abs() < 0.02, "{name}");
        let frames = folder.frames(name, [480, 270]);
        let shown = |frame: &Picture| {
            [(ORANGE, 12), (SKY, 6), (GATHERED, 200)].map(|(colour, least)| frame.count(colour) > least)
        };
        assert_eq!(shown(&frames[0]), [true, false, false], "{name}");
        assert!(frames[9..].iter().all(|frame| shown(frame) == [false, true, true]), "{name}");
        assert!(!shown(&frames[8])[2], "{name}");
    }
}

#[cfg(feature = "gui")]
#[test]
fn a_3d_video_runs_from_a_full_first_frame_to_the_verdict() {
    let folder = with_scenarios();
    folder.record("3d", "pair.toml --size 480x270 --fps 4 --seconds 2 -o a.gif");
    let frames = folder.frames("a.gif", [480, 270]);
    let lamps = |frame: &Picture| [is_orange, is_blue].map(|hue| frame.columns(hue).len() > 10);
    assert_eq!((frames.len(), lamps(&frames[0]), lamps(&frames[7])), (8, [true, false], [false, true]));
    // The banner is the only bright text in the middle of the lowest third.
    let banner = |frame: &Picture| {
        frame.pixels[480 * 190..].chunks(480).flat_map(|row| &row[190..290]).filter(|pixel| pixel[1] > 170).count()
    };
    assert!(banner(&frames[7]) > banner(&frames[0]) + 30);
}

#[test]
fn frame_k_shows_a_robot_where_it_is_at_time_k_over_fps() {
    let folder = with_scenarios();
    folder.record("flat", "walk.toml --light full --size 480x200 --fps 5 --seconds 4 -o a.gif");
    let frames = folder.frames("a.gif", [480, 200]);
    let left = |frame: usize| *frames[frame].columns(|pixel| distance(pixel, ORANGE) < 8).iter().min().unwrap() as f64;
    let way = left(19) - left(0);
    assert!(way > 300.0);
    // The round takes 15 frames, and its Move the last 64% of them.
    for frame in 0..15 {
        let share = ((frame as f64 / 15.0 - 0.36) / 0.64).max(0.0);
        assert!((left(frame) - left(0) - share * way).abs() <= 2.5, "frame {frame}");
    }
}

#[test]
fn a_robot_keeps_its_speed_at_any_frame_rate() {
    let folder = with_scenarios();
    for style in STYLES {
        let [slow, fast] = [4, 8].map(|fps| {
            folder.record(style, &format!("walk.toml --light full --size 320x180 --fps {fps} --seconds 2 -o a.gif"));
            let frames = folder.frames("a.gif", [320, 180]);
            [3, 4, 5].map(|quarter| *frames[quarter * fps / 4].columns(is_orange).iter().min().unwrap() as i32)
        });
        assert!(slow.iter().zip(fast).all(|(slow, fast)| (slow - fast).abs() <= 2), "{style}: {slow:?} {fast:?}");
        let steps = [slow[1] - slow[0], slow[2] - slow[1]];
        assert!(steps[0] > 15 && (steps[0] - steps[1]).abs() <= 3, "{style}: {slow:?}");
    }
}

#[test]
fn equal_runs_give_equal_panes_and_others_do_not() {
    let folder = with_scenarios();
    for style in STYLES {
        folder.record(
            style,
            "-n 6 --schedulers ssync,ssync,fsync --title '' --no-legend --no-captions --size 604x240 --at 0.9 -o a.png",
        );
        let picture = folder.png("a.png");
        let differing = |pane: usize| {
            let rows = picture.pixels.chunks(604).skip(30);
            rows.flat_map(|row| row[..200].iter().zip(&row[202 * pane..]))
                .filter(|&(&a, &b)| distance(a, b) > 24)
                .count()
        };
        assert!(picture.columns(is_orange).len() > 30);
        assert!(differing(1) < 5 && differing(2) > 50, "{style}: {} and {}", differing(1), differing(2));
    }
}

#[test]
fn a_saved_scenario_or_a_trace_makes_the_same_video_again() {
    let folder = with_scenarios();
    let video = "--size 200x120 --fps 4 --seconds 2 --overlays sec,hull --follow 1 --title 'δ → 0'";
    for style in STYLES {
        folder.record(style, &format!("-n 4 --seed 5 {video} --save-scenario again.toml -o a.gif"));
        folder.run("record again.toml -o b.gif");
        assert!(folder.bytes("a.gif") == folder.bytes("b.gif"), "{style}");
    }
    folder.run("run -n 4 --seed 5 --trace run.jsonl");
    folder.record(STYLES[STYLES.len() - 1], &format!("run.jsonl {video} -o c.gif"));
    assert!(folder.bytes("a.gif") == folder.bytes("c.gif"));
}

#[test]
fn a_gif_frame_holds_only_what_changed() {
    let folder = with_scenarios();
    folder.record("flat", "walk.toml --size 480x200 --fps 5 --seconds 4 -o a.gif");
    let file = folder.bytes("a.gif");
    let frames: Vec<_> = gif::Decoder::new(&file[..]).unwrap().into_iter().map(Result::unwrap).collect();
    assert_eq!((frames[0].width, frames[0].height), (480, 200));
    assert!(frames[1..15].iter().all(|frame| frame.height < 50));
}

#[test]
fn a_swarm_that_shrinks_without_end_stays_in_sight_in_a_watchable_video() {
    let folder = with_scenarios();
    folder.write(
        "far.toml",
        format!(
            "algorithm = 'to-half'\nmodel.movement = 'rigid'\ncount = 2\nscript = [{}]",
            "{ active = [0] },".repeat(3000)
        ),
    );
    folder.record("flat", "far.toml --light full --no-captions --no-trails --title '' --size 240x180 --fps 1 -o a.gif");
    let frames = folder.frames("a.gif", [240, 180]);
    assert_eq!(frames.len(), 30);
    for frame in &frames {
        let rows: Vec<usize> =
            frame.pixels.chunks(240).map(|row| row.iter().filter(|&&pixel| is_orange(pixel)).count()).collect();
        assert!(rows.iter().sum::<usize>() > 20);
    }
}

#[test]
fn an_odd_size_plays_and_says_what_changed() {
    let folder = with_scenarios();
    let [_, notes] = folder.run("record pair.toml --style flat --size 853x481 --fps 2 --seconds 1 -o a.mp4");
    assert!(notes.contains("852x480, not 853x481"), "{notes}");
    assert_eq!(folder.probe("a.mp4", "stream=width,height,nb_read_frames"), "852,480,2");
    folder.run("record pair.toml --style flat --size 853x481 -o a.png");
    assert_eq!(folder.png("a.png").pixels.len(), 853 * 481);
}

#[cfg(unix)]
#[test]
fn any_file_name_works() {
    let folder = with_scenarios();
    std::fs::create_dir(folder.path("pipe:1")).unwrap();
    for name in ["-y.mp4", "two words %d.MP4", "pipe:1/δ.webm"] {
        folder.record("flat", &format!("pair.toml --size 64x64 --fps 2 --seconds 1 -o '{name}'"));
        assert!(folder.bytes(name).len() > 500, "{name}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn without_an_adapter_the_flat_style_steps_in_with_a_notice() {
    let folder = with_scenarios();
    let mut command = folder.command("record pair.toml --size 320x180 -o a.png");
    let [_, notes] =
        printed(command.env("VK_ICD_FILENAMES", "none").env("VK_DRIVER_FILES", "none").output().unwrap(), 0);
    assert!(notes.contains("drawing in the flat style"), "{notes}");
    assert!(folder.png("a.png").count(ORANGE) > 20);
}
