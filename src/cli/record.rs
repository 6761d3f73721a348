//! `record`: a video, a film or a still, without a display.

use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressFinish};

use super::counter::ProgressCounter;
use super::names::by_name;
use super::options::ScenarioOptions;
use super::output::{note, remark, warn};
use super::presentation::{PICTURE, PaneOptions, PictureOptions};
use super::{destination, interrupt};
use crate::engine::Catalogue;
use crate::figure::words;
use crate::record::{Recorded, Recording, Video, VideoFormat};
use crate::scenario::presentation::{Camera, Size, Style};
use crate::{Error, Result, Scenario, When, Work};

/// Between two slices the progress is shown, and Ctrl-C is heeded.
const SLICE: Duration = Duration::from_millis(50);

const EXAMPLES: &str = "Examples:
  gatherlight record -n 12 --seed 3 -o gathering.mp4
  gatherlight record --schedulers fsync,ssync,cent --seconds 8 --size 960x540 -o three.gif
  gatherlight record run.jsonl --style flat --overlays sec,lds -o trace.webm
  gatherlight record --at 2.5 -o still.png
  gatherlight record spoiler --explain --subtitles spoiler.srt -o spoiler.mp4
  gatherlight record why-lights -o why-lights.mp4

A scenario's [video] table can hold these settings, and the shots of a film (see `list films`).";

/// Make a video, a film or a still, without a display
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// The file to write: .mp4 or .webm (both need ffmpeg), .gif, or .png for a still
    #[arg(short, long, value_name = "FILE", allow_hyphen_values = true)]
    output: PathBuf,
    /// In pixels [default: 1280x720]
    #[arg(long, value_name = "WxH")]
    size: Option<Size>,
    /// Frames a second [default: 30, or 25 for a GIF]
    #[arg(long, value_name = "N")]
    fps: Option<u32>,
    /// Fit the whole run, or film, into this length [default: a watchable pace, 30 at most]
    #[arg(long, value_name = "S", allow_hyphen_values = true)]
    seconds: Option<f64>,
    /// The window's scene, or the figures' look, which needs no graphics adapter [default: 3d]
    #[arg(long, value_parser = by_name::<Style>())]
    style: Option<Style>,
    /// The round of a still (side by side: the epoch, or as --align says; in a film: the second), or `end` [default: 0]
    #[arg(long, value_name = "ROUND")]
    at: Option<When>,
    /// Begin a plain video at this round
    #[arg(long, value_name = "ROUND", conflicts_with_all = ["at", "explain"], allow_hyphen_values = true)]
    from: Option<When>,
    /// End it at this one; a livelock can go on past its verdict [default: end]
    #[arg(long, value_name = "ROUND", conflicts_with_all = ["at", "explain"], allow_hyphen_values = true)]
    to: Option<When>,
    /// Direct a film that explains the run in plain words
    #[arg(long)]
    explain: bool,
    /// Also write the cards and the captions with their times: .srt or .vtt
    #[arg(long, value_name = "FILE")]
    subtitles: Option<PathBuf>,
    /// Add the sound of this file to a .mp4 or a .webm
    #[arg(long, value_name = "FILE")]
    audio: Option<PathBuf>,
    /// Also write a scenario that makes this video again, with the shots of --explain
    #[arg(long, value_name = "FILE")]
    save_scenario: Option<PathBuf>,
    /// How the camera moves [default: auto, which keeps the swarm framed]
    #[arg(long, value_parser = by_name::<Camera>(), help_heading = PICTURE)]
    camera: Option<Camera>,
    /// Follow this robot, counted from 0
    #[arg(long, value_name = "ROBOT", help_heading = PICTURE)]
    follow: Option<usize>,
    /// Write the name of each light on its robot
    #[arg(long, help_heading = PICTURE)]
    letters: bool,
    #[command(flatten)]
    picture: PictureOptions,
    #[command(flatten)]
    panes: PaneOptions,
    #[command(flatten)]
    options: ScenarioOptions,
}

pub(super) fn run(args: Args, catalogue: &Catalogue) -> Result<ExitCode> {
    let format = VideoFormat::of(&args.output)?;
    if args.at.is_some() && format != VideoFormat::Png {
        return Err(
            Error::new("--at chooses the instant of a still").fix("write a .png, or cut a video with --from and --to")
        );
    }
    let mut scenario = args.options.scenario()?;
    let shown = &mut scenario.video;
    args.picture.apply(shown);
    args.panes.apply(&args.options, shown);
    shown.size = args.size.or(shown.size);
    shown.fps = args.fps.or(shown.fps);
    shown.seconds = args.seconds.or(shown.seconds);
    shown.style = args.style.unwrap_or(shown.style);
    shown.camera = args.camera.or(args.follow.map(|_| Camera::Follow)).unwrap_or(shown.camera);
    shown.follow = args.follow.unwrap_or(shown.follow);
    shown.area = shown.area.filter(|_| args.camera.is_none() && args.follow.is_none());
    shown.letters |= args.letters;
    shown.from = args.from.or(shown.from);
    shown.to = args.to.or(shown.to);

    destination::check(&args.output)?;
    if let Some(path) = &args.save_scenario {
        destination::check_scenario(path)?;
    }
    let mut video = Video::new(&scenario, catalogue).with_still_at(args.at.unwrap_or(When::START));
    if args.explain {
        video = video.explained();
    }
    if let Some(path) = args.subtitles {
        destination::check(&path)?;
        video = video.with_subtitles(path);
    }
    if let Some(path) = args.audio {
        video = video.with_audio(path);
    }
    interrupt::catch();
    let (recorded, scenario) = match video.record(&args.output).and_then(with_progress) {
        Ok(Some(done)) => done,
        // Ctrl-C reaches ffmpeg too, and is then the true cause of its failure.
        Err(error) if !interrupt::was_heard() => return Err(error),
        _ => {
            remark(format_args!("interrupted: nothing was written to {}", args.output.display()));
            return Ok(ExitCode::from(interrupt::STATUS));
        }
    };
    let size = Size { width: recorded.width, height: recorded.height };
    if format == VideoFormat::Png {
        outln!("wrote {}: {size}", args.output.display());
    } else {
        let frames = words::counted(recorded.frames, "frame");
        outln!("wrote {}: {size}, {frames}, {} s", args.output.display(), words::number(recorded.seconds()));
    }
    if let Some(path) = &args.save_scenario {
        scenario.save(path)?;
    }
    Ok(ExitCode::SUCCESS)
}

/// Records to the end, or until Ctrl-C. Gives also the scenario that makes the video again.
fn with_progress(mut recording: Recording) -> Result<Option<(Recorded, Scenario)>> {
    recording.warnings().iter().for_each(warn);
    let spinner = ProgressBar::new_spinner().with_finish(ProgressFinish::AndClear);
    let spinner = spinner.with_message("playing the run to learn its length");
    let mut counter = None;
    while !interrupt::was_heard() {
        let recorded = recording.work(SLICE)?;
        match recording.frames() {
            None => spinner.tick(),
            Some(frames) => {
                let counter = counter.get_or_insert_with(|| {
                    spinner.finish_and_clear();
                    recording.notices().iter().for_each(note);
                    ProgressCounter::new("recording", "frames", 0, frames)
                });
                counter.reach(recording.frames_drawn());
            }
        }
        if let Some(recorded) = recorded {
            return Ok(Some((recorded, recording.scenario().clone())));
        }
    }
    Ok(None)
}
