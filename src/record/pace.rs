//! Which instant of the run each frame shows.

use super::measure::MeasuredRun;
use crate::engine::Align;

/// Seconds for which the verdict is held.
const HOLD: f64 = 1.5;
/// The bounds, in seconds, on the motion of a video whose length is not given.
const SHORTEST: f64 = 1.0;
const LONGEST: f64 = 28.5;
/// Epochs a second. A run that would go faster than the first begins and ends at the second, and races in between.
const TOO_FAST: f64 = 8.0;
const EASY: f64 = 1.5;

pub(super) struct Pace {
    pub(super) frames: u64,
    /// The first frame that shows the end.
    arrival: u64,
    fps: f64,
    /// The clock at the end.
    end: f64,
    /// Of the logistic curve that the clock follows; 0 for a steady pace.
    steepness: f64,
}

impl Pace {
    pub(super) fn still(clock: f64) -> Self {
        Self { frames: 1, arrival: 0, fps: 1.0, end: clock, steepness: 0.0 }
    }

    pub(super) fn new(measured: &[MeasuredRun], align: Align, fps: u32, seconds: Option<f64>) -> Self {
        let longest = |length: &dyn Fn(&MeasuredRun) -> f64| measured.iter().map(length).fold(0.0, f64::max);
        // A round of few robots has less to follow, so an epoch takes only a little longer for having many.
        let natural = |run: &MeasuredRun| {
            let (rounds, epochs) = (run.timeline.end(Align::Round), run.timeline.end(Align::Epoch));
            rounds.powf(0.6) * epochs.max(1.0).powf(0.4)
        };
        let seconds = seconds.unwrap_or_else(|| longest(&natural).clamp(SHORTEST, LONGEST) + HOLD);
        let end = longest(&|run| run.timeline.end(align));
        Self::fitting(end, longest(&|run| run.timeline.end(Align::Epoch)), f64::from(fps), seconds)
    }

    fn fitting(end: f64, epochs: f64, fps: f64, seconds: f64) -> Self {
        let frames = ((seconds * fps).round() as u64).max(1);
        let arrival = frames - ((HOLD.min(seconds / 4.0) * fps).round() as u64).clamp(1, frames);
        let speed = epochs * fps / arrival.max(1) as f64;
        // The curve sets out at k / sinh k times the mean speed.
        let gentle = |k: &f64| speed * k / k.sinh() <= EASY;
        let steepness = if speed > TOO_FAST { (1..400).map(|k| f64::from(k) / 10.0).find(gentle) } else { None };
        Self { frames, arrival, fps, end, steepness: steepness.unwrap_or(0.0) }
    }

    pub(super) fn clock(&self, frame: u64) -> f64 {
        if frame >= self.arrival {
            return self.end;
        }
        if self.steepness == 0.0 {
            return self.end * frame as f64 / self.arrival as f64;
        }
        let rise = |share: f64| libm::tanh(self.steepness * (share - 0.5));
        self.end * (rise(frame as f64 / self.arrival as f64) - rise(0.0)) / (rise(1.0) - rise(0.0))
    }

    /// The seconds that pass on the stage before this frame. However short the hold is, the verdict is fully shown in it.
    pub(super) fn step(&self, frame: u64) -> f64 {
        let held = (self.frames - self.arrival) as f64;
        if frame >= self.arrival { (HOLD / held).max(1.0 / self.fps) } else { 1.0 / self.fps }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_short_run_goes_steadily_and_is_held() {
        let pace = Pace::fitting(9.0, 9.0, 10.0, 6.0);
        assert_eq!((pace.frames, [0, 5, 45, 59].map(|frame| pace.clock(frame))), (60, [0.0, 1.0, 9.0, 9.0]));
    }

    #[test]
    fn a_long_run_begins_and_ends_slowly_enough_to_follow() {
        let pace = Pace::fitting(1e5, 1e5, 30.0, 30.0);
        assert!((0.5..3.0).contains(&pace.clock(30)) && (0.5..3.0).contains(&(1e5 - pace.clock(pace.arrival - 30))));
        assert!((1..pace.frames).all(|frame| pace.clock(frame - 1) <= pace.clock(frame)));
        assert_eq!([pace.clock(0), pace.clock(899)], [0.0, 1e5]);
    }
}
