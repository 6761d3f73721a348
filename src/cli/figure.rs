//! `figure`: a drawing for a paper.

use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::Arc;

use super::destination;
use super::names::by_name;
use super::options::ScenarioOptions;
use super::output::{note, warn};
use super::presentation::{LOOKS, LookOptions};
use crate::engine::{Catalogue, Run};
use crate::figure::{self, Drawing, Figure, Kind, When};
use crate::scenario::presentation::Size;
use crate::{Error, Result, files};

const EXAMPLES: &str = "Examples:
  gatherlight figure -n 8 -o trajectories.svg
  gatherlight figure -n 8 --at 0 --overlays sec,lds -o start.png
  gatherlight figure --start line -n 5 --at 0,3,7,end -o strip.tex
  gatherlight figure --start line -n 5 --kind space-time -o space-time.svg
  gatherlight figure --algorithm external-3 --kind transitions -o transitions.tex";

/// Draw a figure for a paper, as SVG, PNG or TikZ
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// The file to write: .svg, .png or .tex (TikZ)
    #[arg(short, long, value_name = "FILE", allow_hyphen_values = true)]
    output: PathBuf,
    /// What to draw [default: with --at a configuration or a strip, and else the trajectories]
    #[arg(long, value_parser = by_name::<Kind>())]
    kind: Option<Kind>,
    /// The rounds to draw, or `end`; for a kind that shows a whole run, the round at which to stop
    #[arg(long, value_name = "0,3,7", value_delimiter = ',')]
    at: Vec<When>,
    /// The size of a PNG in pixels [default: 288 to the inch]
    #[arg(long, value_name = "WxH")]
    size: Option<Size>,
    /// In a transition diagram, draw every known edge, however many there are
    #[arg(long)]
    all_edges: bool,
    /// In a transition diagram, mark the edges that this run takes
    #[arg(long)]
    mark_run: bool,
    /// Leave out the names of the lights on the robots
    #[arg(long, help_heading = LOOKS)]
    no_letters: bool,
    #[command(flatten)]
    looks: LookOptions,
    #[command(flatten)]
    options: ScenarioOptions,
}

pub(super) fn run(args: Args, catalogue: &Catalogue) -> Result<ExitCode> {
    let extension = files::extension(&args.output);
    let encode: &dyn Fn(&Drawing) -> Result<Vec<u8>> = match extension.as_str() {
        "svg" => &|drawing| Ok(figure::svg(drawing).into_bytes()),
        "tex" | "tikz" => &|drawing| Ok(figure::tikz(drawing).into_bytes()),
        "png" => &|drawing| figure::png(drawing, args.size),
        _ => {
            return Err(Error::new("the extension names no format of figure")
                .in_file(&args.output)
                .fix("use .svg, .png or .tex"));
        }
    };
    let mut scenario = args.options.scenario()?;
    destination::check(&args.output, args.options.inputs(&scenario))?;
    let start = Run::new(&scenario.resolve(catalogue)?);
    start.warnings().iter().for_each(warn);
    let presentation = &mut scenario.video;
    args.looks.apply(presentation);
    presentation.title = presentation.title.take().or(scenario.title);
    // Papers get printed in black and white.
    presentation.letters = !args.no_letters;
    let kind = args.kind.unwrap_or(match args.at.len() {
        0 => Kind::Trajectories,
        1 => Kind::Configuration,
        _ => Kind::Strip,
    });
    if args.size.is_some() && extension != "png" {
        note("--size is only for a .png");
    }
    if (args.all_edges || args.mark_run) && kind != Kind::Transitions {
        note("--all-edges and --mark-run are only for --kind transitions");
    }
    let (setup, all_edges, mark_run) = (Arc::clone(start.setup()), args.all_edges, args.mark_run);
    let page = Figure { setup, presentation, kind, at: &args.at, all_edges, mark_run }.draw()?;
    let missing = presentation.title.as_deref().filter(|_| extension == "png").and_then(figure::missing_letters);
    page.notices.iter().chain(&missing).for_each(note);
    files::write_bytes(&args.output, &encode(&page.drawing)?)?;
    outln!("wrote {}: {kind}", args.output.display());
    Ok(ExitCode::SUCCESS)
}
