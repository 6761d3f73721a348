//! The progress bar of a long run, on standard error if that is a terminal.

use std::io::{IsTerminal, stderr};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use crate::engine::Run;

const WIDTH: u64 = 1000;
const FIRST_AFTER: Duration = Duration::from_millis(500);
const EVERY: Duration = Duration::from_millis(100);

pub(super) struct RoundBar {
    bar: Option<ProgressBar>,
    /// When to draw next; never, if nobody would see it.
    due: Option<Instant>,
    first_diameter: f64,
}

impl RoundBar {
    pub(super) fn new(run: &Run) -> Self {
        let due = stderr().is_terminal().then(|| Instant::now() + FIRST_AFTER);
        Self { bar: None, due, first_diameter: run.diameter() }
    }

    pub(super) fn show(&mut self, run: &Run) {
        // In a small swarm a round costs little more than reading the clock.
        let is_worth_asking = run.setup().robots.len() > 100 || run.rounds().is_multiple_of(16);
        if !self.due.is_some_and(|due| is_worth_asking && Instant::now() >= due) {
            return;
        }
        self.due = Some(Instant::now() + EVERY);
        let bar = self.bar.get_or_insert_with(|| {
            let style = ProgressStyle::with_template("{elapsed:>4} [{bar:24}] {wide_msg}")
                .expect("the template is well formed");
            ProgressBar::new(WIDTH).with_style(style.progress_chars("=> ")).with_finish(ProgressFinish::AndClear)
        });
        // A run ends when the swarm has closed up or at the round limit, so show whichever is nearer.
        let closed = 1.0 - run.diameter() / self.first_diameter;
        let share = closed.max(run.rounds() as f64 / run.setup().max_rounds as f64);
        bar.set_message(format!("round {}, epoch {}, {} points", run.rounds(), run.counters().epochs, run.points()));
        bar.set_position((share * WIDTH as f64) as u64);
    }
}
