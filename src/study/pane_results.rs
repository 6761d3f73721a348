//! All that a side-by-side has found out about each pane, and the same as a table for a spreadsheet.

use super::SeedResults;
use super::results::as_text;
use crate::engine::Verdict;

/// One pane's row in a table, and its curve in a chart.
pub(crate) struct PaneResults {
    pub(crate) label: String,
    /// The run that the diameters are of, if that is not the pane's own.
    pub(crate) replay: Option<String>,
    pub(crate) colour: [u8; 3],
    /// How many earlier panes have the same colour.
    pub(crate) repeat: usize,
    /// The verdict of a run that reaches its goal.
    pub(crate) success: Verdict,
    /// Times, each with the logarithm to base 10 of the diameter.
    pub(crate) diameters: Vec<[f64; 2]>,
    pub(crate) seeds: Option<SeedResults>,
    /// In a few words.
    pub(crate) worst: String,
}

impl PaneResults {
    /// What to call its curve.
    pub(crate) fn title(&self) -> String {
        self.replay.as_ref().map_or_else(|| self.label.clone(), |replay| format!("{} ({replay})", self.label))
    }
}

const COLUMNS: &str = "pane,algorithm,variant,scheduler,seed,verdict,marginal,epochs,rounds,activations,distance,\
    runs,gathered,marginal_runs,share,share_low,share_high,epochs_lower,epochs_median,epochs_upper,slowest_seed,worst";

/// A row for each pane that has a run that has ended.
pub(crate) fn results_csv(panes: &[PaneResults]) -> Vec<u8> {
    let mut table = csv::Writer::from_writer(Vec::new());
    let header = COLUMNS.split(',').map(str::to_owned).collect();
    for record in std::iter::once(header).chain(panes.iter().filter_map(row)) {
        table.write_record(record).expect("every row has every column, and memory can be written");
    }
    table.into_inner().expect("memory can be written")
}

fn row(pane: &PaneResults) -> Option<Vec<String>> {
    let SeedResults { runs, statistics, first, slowest, .. } = pane.seeds.as_ref()?;
    let [label, algorithm, scheduler] =
        [&pane.label, &first.algorithm, &first.scheduler].map(|name| as_text(name).into_owned());
    let mut cells = vec![label, algorithm, first.variant.to_string()];
    cells.extend([scheduler, first.seed.to_string(), first.verdict.to_string()]);
    cells.push(first.marginal.to_string());
    cells.extend([first.epochs, first.rounds, first.activations].map(|count| count.to_string()));
    cells.push(first.distance.to_string());
    cells.extend([*runs, statistics.gathered, statistics.marginal].map(|count| count.to_string()));
    cells.extend([statistics.share, statistics.interval[0], statistics.interval[1]].map(|share| share.to_string()));
    cells.extend(statistics.epochs.map(|quartiles| quartiles.map(|epochs| epochs.to_string())).unwrap_or_default());
    cells.extend([slowest.seed.to_string(), pane.worst.clone()]);
    Some(cells)
}
