//! The flags that override a scenario's `[video]` table.

use super::names::by_name;
use super::options::ScenarioOptions;
use crate::model::Variant;
use crate::scenario::presentation::{Align, Overlay, Presentation};

const PANES: &str = "The panes (one for each combination)";
pub(super) const PICTURE: &str = "The picture";

#[derive(clap::Args)]
#[command(about = None, long_about = None)]
pub(super) struct PaneOptions {
    /// A pane for each of these schedulers
    #[arg(long, value_name = "A,B,C", value_delimiter = ',', conflicts_with_all = ["scheduler", "schedule"], help_heading = PANES)]
    schedulers: Vec<String>,
    /// A pane for each of these algorithms
    #[arg(long, value_name = "A,B,C", value_delimiter = ',', conflicts_with = "algorithm", help_heading = PANES)]
    algorithms: Vec<String>,
    /// A pane for each of these variants
    #[arg(long, value_name = "A,B", value_delimiter = ',', value_parser = by_name::<Variant>(), conflicts_with = "variant", help_heading = PANES)]
    variants: Vec<Variant>,
    /// What the panes have in common at each instant [default: epoch]
    #[arg(long, value_parser = by_name::<Align>(), help_heading = PANES)]
    align: Option<Align>,
}

impl PaneOptions {
    /// Any list on the command line replaces all of the scenario's, and a single choice replaces its own list.
    pub(super) fn apply(self, options: &ScenarioOptions, shown: &mut Presentation) {
        if !(self.schedulers.is_empty() && self.algorithms.is_empty() && self.variants.is_empty()) {
            shown.schedulers = self.schedulers;
            shown.algorithms = self.algorithms;
            shown.variants = self.variants;
        }
        shown.schedulers.retain(|_| options.scheduler.is_none() && options.schedule.is_none());
        shown.algorithms.retain(|_| options.algorithm.is_none());
        shown.variants.retain(|_| options.variant.is_none());
        shown.align = self.align.unwrap_or(shown.align);
    }
}

#[derive(clap::Args)]
#[command(about = None, long_about = None)]
pub(super) struct PictureOptions {
    /// The title; '' for none
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true, help_heading = PICTURE)]
    title: Option<String>,
    /// Constructions to draw on the swarm
    #[arg(long, alias = "overlay", value_name = "A,B", value_delimiter = ',', value_parser = by_name::<Overlay>(), help_heading = PICTURE)]
    overlays: Vec<Overlay>,
    /// Leave out the round, the configuration and the branch
    #[arg(long, help_heading = PICTURE)]
    no_captions: bool,
    /// Leave out the legend
    #[arg(long, help_heading = PICTURE)]
    no_legend: bool,
    /// Leave out a video's trails, or a strip's arrows
    #[arg(long, help_heading = PICTURE)]
    no_trails: bool,
}

impl PictureOptions {
    pub(super) fn apply(self, shown: &mut Presentation) {
        shown.title = self.title.or(shown.title.take());
        if !self.overlays.is_empty() {
            shown.overlays = self.overlays;
        }
        shown.captions &= !self.no_captions;
        shown.legend &= !self.no_legend;
        shown.trails &= !self.no_trails;
    }
}
