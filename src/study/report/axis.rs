//! The scale of a plot.

/// A logarithmic axis of counts. Zero is drawn with one.
pub(super) struct LogAxis {
    low: f64,
    high: f64,
}

impl LogAxis {
    pub(super) fn over(values: impl Iterator<Item = u64> + Clone) -> Self {
        let (low, high) = (values.clone().min().unwrap_or(1).max(1), values.max().unwrap_or(1).max(1));
        Self { low: low as f64 / 1.25, high: high as f64 * 1.25 }
    }

    /// Where `value` lies, from 0 to 1.
    pub(super) fn share(&self, value: u64) -> f64 {
        ((value as f64).max(1.0) / self.low).ln() / (self.high / self.low).ln()
    }

    /// At most six round values.
    pub(super) fn ticks(&self) -> Vec<u64> {
        let within = |steps: &[u64]| -> Vec<u64> {
            let all = (0..19).flat_map(|power| steps.iter().map(move |step| step * 10_u64.pow(power)));
            all.filter(|&tick| (self.low..=self.high).contains(&(tick as f64))).collect()
        };
        let choices = [&[1, 2, 3, 4, 5, 7][..], &[1, 2, 5], &[1, 3], &[1]].map(within);
        let sparsest = choices[3].iter().copied().step_by(3).collect();
        choices.into_iter().find(|ticks| ticks.len() <= 6).unwrap_or(sparsest)
    }
}
