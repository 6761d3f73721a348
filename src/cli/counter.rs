//! The progress of a known amount of work: a bar on a terminal, and a line now and then in a log.

use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use super::output::remark;

/// The bar is cleared when this is dropped.
pub(super) struct ProgressCounter {
    bar: ProgressBar,
    doing: &'static str,
    done_before: u64,
    total: u64,
    /// The time and the percentage of the last line.
    logged: Mutex<(Duration, Option<u64>)>,
}

impl ProgressCounter {
    pub(super) fn new(doing: &'static str, things: &str, done_before: u64, total: u64) -> Self {
        let template = format!("{doing} {{wide_bar}} {{human_pos}} of {{human_len}} {things}, {{eta}} left");
        let style = ProgressStyle::with_template(&template).expect("the template is well formed");
        let bar = ProgressBar::new(total).with_style(style).with_finish(ProgressFinish::AndClear);
        let bar = bar.with_position(done_before);
        bar.reset_eta();
        Self { bar, doing, done_before, total, logged: Mutex::default() }
    }

    pub(super) fn reach(&self, done: u64) {
        self.advance(done - self.bar.position());
    }

    /// A log gets a line for each per cent, but not two in a second.
    pub(super) fn advance(&self, more: u64) {
        self.bar.inc(more);
        if more == 0 || !self.bar.is_hidden() {
            return;
        }
        let mut logged = self.logged.lock().unwrap_or_else(PoisonError::into_inner);
        let (elapsed, done) = (self.bar.elapsed(), self.bar.position());
        let percent = 100 * done / self.total;
        if elapsed >= logged.0 + Duration::from_secs(1) && Some(percent) != logged.1 {
            *logged = (elapsed, Some(percent));
            let left = elapsed.as_secs_f64() * (self.total - done) as f64 / (done - self.done_before) as f64;
            remark(format_args!("{}: {percent}% (about {left:.0} s left)", self.doing));
        }
    }
}
