//! `record`: a video or a still, without a display.

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Duration;

use indicatif::ProgressBar;

use super::counter::Counter;
use super::names::by_name;
use super::options::ScenarioOptions;
use super::output::{note, remark, warn};
use super::presentation::{LOOKS, LookOptions, PaneOptions};
use super::{destination, interrupt};
use crate::engine::Catalogue;
use crate::figure::{Instant, words};
use crate::record::{Format, Recording};
use crate::scenario::Scenario;
use crate::scenario::presentation::{Camera, Size, Style};
use crate::{Error, Result};

const EXAMPLES: &str = "Examples:
  gatherlight record -n 12 --seed 3 -o gathering.mp4
  gatherlight record --schedulers fsync,ssync,cent --seconds 8 --size 960x540 -o three.gif
  gatherlight record run.jsonl --style flat --overlays sec,lds -o trace.webm
  gatherlight record --at 2.5 -o still.png

A scenario's [video] table can hold all of these settings.";

/// Make a video or a still, without a display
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
    /// Fit the whole run into this length [default: a watchable pace, 30 at most]
    #[arg(long, value_name = "S", allow_hyphen_values = true)]
    seconds: Option<f64>,
    /// The window's scene, or the figures' look, which needs no graphics adapter [default: 3d]
    #[arg(long, value_parser = by_name::<Style>())]
    style: Option<Style>,
    /// The round of a still (side by side: the epoch, or as --align says), or `end` [default: 0]
    #[arg(long, value_name = "ROUND")]
    at: Option<Instant>,
    /// Also write a scenario that makes this video again
    #[arg(long, value_name = "FILE")]
    save_scenario: Option<PathBuf>,
    /// How the camera moves [default: auto, which keeps the swarm framed]
    #[arg(long, value_parser = by_name::<Camera>(), help_heading = LOOKS)]
    camera: Option<Camera>,
    /// Follow this robot, counted from 0
    #[arg(long, value_name = "ROBOT", help_heading = LOOKS)]
    follow: Option<usize>,
    /// Write the name of each light on its robot
    #[arg(long, help_heading = LOOKS)]
    letters: bool,
    #[command(flatten)]
    looks: LookOptions,
    #[command(flatten)]
    panes: PaneOptions,
    #[command(flatten)]
    options: ScenarioOptions,
}

pub(super) fn run(args: Args, catalogue: &Catalogue) -> Result<ExitCode> {
    let format = Format::of(&args.output)?;
    if args.at.is_some() && format != Format::Png {
        return Err(Error::new("--at chooses the instant of a still")
            .fix("write a .png, or end a video early with --max-rounds"));
    }
    let mut scenario = args.options.scenario()?;
    let shown = &mut scenario.video;
    args.looks.apply(shown);
    args.panes.apply(&args.options, shown);
    (shown.size, shown.fps, shown.seconds) =
        (args.size.or(shown.size), args.fps.or(shown.fps), args.seconds.or(shown.seconds));
    shown.style = args.style.unwrap_or(shown.style);
    shown.camera = args.camera.or(args.follow.map(|_| Camera::Follow)).unwrap_or(shown.camera);
    shown.follow = args.follow.unwrap_or(shown.follow);
    shown.letters |= args.letters;

    destination::check(&args.output, args.options.inputs(&scenario))?;
    if let Some(path) = &args.save_scenario {
        destination::check_scenario(path, scenario.algorithm_file())?;
    }
    match record(&scenario, catalogue, format, args.at.unwrap_or(Instant::After(0.0)), &args.output) {
        Err(_) if interrupt::was_heard() => {
            remark(format_args!("interrupted: nothing was written to {}", args.output.display()));
            Ok(ExitCode::from(interrupt::STATUS))
        }
        Err(error) => Err(error),
        Ok(()) => args.save_scenario.map_or(Ok(()), |path| scenario.save(&path)).map(|()| ExitCode::SUCCESS),
    }
}

fn record(scenario: &Scenario, catalogue: &Catalogue, format: Format, still: Instant, path: &Path) -> Result<()> {
    let spinner = ProgressBar::new_spinner().with_message("playing the run to learn its length");
    spinner.enable_steady_tick(Duration::from_millis(200));
    let recording = Recording::new(scenario, catalogue, format, still, interrupt::catch());
    spinner.finish_and_clear();
    let mut recording = recording?;
    recording.warnings().iter().for_each(warn);
    recording.notices.iter().for_each(note);

    let (frames, size) = (recording.frames(), recording.size);
    let counter = Counter::new("recording", "frames", 0, frames);
    recording.write(path, move || counter.advance(1))?;
    if format == Format::Png {
        outln!("wrote {}: {size}", path.display());
    } else {
        let seconds = words::number(frames as f64 / f64::from(recording.fps));
        outln!("wrote {}: {size}, {}, {seconds} s", path.display(), words::counted(frames, "frame"));
    }
    Ok(())
}
