//! `figure`: a drawing for a paper.

use std::path::PathBuf;
use std::process::ExitCode;

use super::destination;
use super::names::by_name;
use super::options::ScenarioOptions;
use super::output::{note, warn};
use super::presentation::{PICTURE, PaneOptions, PictureOptions};
use crate::Result;
use crate::engine::Catalogue;
use crate::figure::{Figure, FigureFormat, FigureKind};
use crate::scenario::When;
use crate::scenario::presentation::Size;

const EXAMPLES: &str = "Examples:
  gatherlight figure -n 8 -o trajectories.svg
  gatherlight figure -n 8 --at 0 --overlays sec,lds -o start.png
  gatherlight figure --start line -n 5 --at 0,3,7,end -o strip.tex
  gatherlight figure --start line -n 5 --kind space-time -o space-time.svg
  gatherlight figure --schedulers fsync,ssync,cent --size slide -o slide.pdf
  gatherlight figure --algorithm external-3 --kind transitions -o transitions.tex";

/// Draw a figure for a paper or a slide, as PDF, SVG, PNG or TikZ
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// The file to write: .pdf, .svg, .png or .tex (TikZ)
    #[arg(short, long, value_name = "FILE", allow_hyphen_values = true)]
    output: PathBuf,
    /// What to draw [default: with --at a configuration or a strip, and else the trajectories]
    #[arg(long, value_parser = by_name::<FigureKind>())]
    kind: Option<FigureKind>,
    /// The rounds to draw, or `end`; for a kind that shows a whole run, the round at which to stop
    #[arg(long, value_name = "0,3,7", value_delimiter = ',')]
    at: Vec<When>,
    /// Fill this shape, and give a PNG these pixels; `slide` is 1920x1080 [default: a paper's width, 288 to the inch]
    #[arg(long, value_name = "WxH|slide")]
    size: Option<Size>,
    /// In a transition diagram, draw every known edge, however many there are
    #[arg(long)]
    all_edges: bool,
    /// In a transition diagram, mark the edges that this run takes
    #[arg(long)]
    mark_run: bool,
    /// Leave out the names of the lights on the robots
    #[arg(long, help_heading = PICTURE)]
    no_letters: bool,
    #[command(flatten)]
    picture: PictureOptions,
    #[command(flatten)]
    panes: PaneOptions,
    #[command(flatten)]
    options: ScenarioOptions,
}

pub(super) fn run(args: Args, catalogue: &Catalogue) -> Result<ExitCode> {
    FigureFormat::of(&args.output)?;
    let mut scenario = args.options.scenario()?;
    destination::check(&args.output)?;
    args.picture.apply(&mut scenario.video);
    args.panes.apply(&args.options, &mut scenario.video);
    let mut figure = Figure::new(&scenario, catalogue)
        .at(args.at)
        .with_letters(!args.no_letters)
        .with_all_edges(args.all_edges)
        .with_run_marked(args.mark_run);
    if let Some(kind) = args.kind {
        figure = figure.with_kind(kind);
    }
    if let Some(size) = args.size {
        figure = figure.with_size(size.width, size.height);
    }
    if (args.all_edges || args.mark_run) && args.kind != Some(FigureKind::Transitions) {
        note("--all-edges and --mark-run are only for --kind transitions");
    }
    let drawn = figure.save(&args.output)?;
    drawn.warnings.iter().for_each(warn);
    drawn.notices.iter().for_each(note);
    outln!("wrote {}: {}", args.output.display(), drawn.kind);
    Ok(ExitCode::SUCCESS)
}
