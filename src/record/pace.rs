//! Which instant of its runs each frame of a shot shows.

use super::measure::MeasuredRun;
use crate::engine::Align;

/// Seconds for which a verdict is held, and for which a livelock goes on under its verdict.
const HOLD: f64 = 1.5;
const LOOP: f64 = 6.0;
/// The bounds, in seconds, on a stretch whose length is not given.
const SHORTEST: f64 = 1.0;
const LONGEST: f64 = 30.0;
/// Epochs a second. A run that would go faster than the first begins and ends at the second, and races in between.
const TOO_FAST: f64 = 8.0;
const EASY: f64 = 1.5;

/// Some runs from one reading of their shared clock to another.
pub(super) struct Stretch<'a> {
    pub(super) runs: Vec<&'a MeasuredRun>,
    pub(super) align: Align,
    pub(super) from: f64,
    pub(super) to: f64,
    /// Whether it goes to the end, and so stays on the verdict for a while.
    pub(super) lingers: bool,
}

pub(super) struct Pace {
    frames: u64,
    /// The first frame that shows the last clock.
    arrival: u64,
    fps: f64,
    from: f64,
    to: f64,
    lingers: bool,
    sections: Vec<Section>,
}

/// A part of a stretch in which no pane ends.
struct Section {
    from: f64,
    to: f64,
    /// Its share of the time.
    weight: f64,
    /// Of the logistic curve that the clock follows; 0 for a steady pace.
    steepness: f64,
}

impl Stretch<'_> {
    /// The most that any run has of something between two clocks, given how much of it there is in a round.
    fn most(&self, [from, to]: [f64; 2], in_a_round: fn(&MeasuredRun) -> f64) -> f64 {
        let rounds = |run: &MeasuredRun| run.playhead(self.align, to) - run.playhead(self.align, from);
        self.runs.iter().map(|run| rounds(run) * in_a_round(run)).fold(0.0, f64::max)
    }

    fn watchable_motion(&self) -> f64 {
        self.most([self.from, self.to], MeasuredRun::seconds_a_round)
    }

    fn longest_hold(&self) -> f64 {
        match self.lingers {
            true if self.runs.iter().any(|run| run.loops()) => LOOP,
            true => HOLD,
            false => 0.0,
        }
    }

    /// How long it takes at a watchable pace.
    pub(super) fn seconds(&self) -> f64 {
        (self.watchable_motion().max(SHORTEST) + self.longest_hold()).min(LONGEST)
    }

    /// The time goes where the action is: the fewer panes are still running, the faster the clock.
    fn sections(&self) -> Vec<Section> {
        let end = |run: &&MeasuredRun| run.end(self.align).filter(|_| self.runs.len() > 1).unwrap_or(self.to);
        let mut ends: Vec<f64> =
            self.runs.iter().map(|run| end(run).min(self.to)).filter(|&end| end > self.from).collect();
        ends.sort_by(f64::total_cmp);
        ends.pop();
        ends.push(self.to);
        let usual = (ends[(ends.len() - 1) / 2] - self.from).max(f64::MIN_POSITIVE);
        let section = |index: usize| {
            let (from, to) = (index.checked_sub(1).map_or(self.from, |before| ends[before]), ends[index]);
            let running = (ends.len() - index) as f64 / ends.len() as f64;
            Section { from, to, weight: running.powf(1.5) * libm::log1p((to - from) / usual), steepness: 0.0 }
        };
        (0..ends.len()).map(section).filter(|section| section.weight > 0.0).collect()
    }
}

impl Pace {
    pub(super) fn new(stretch: &Stretch, frames: u64, fps: f64) -> Self {
        let seconds = frames as f64 / fps;
        let hold = match stretch.longest_hold() {
            LOOP => (seconds - stretch.watchable_motion()).max(LOOP.min(seconds / 4.0)),
            hold => hold.min(seconds / 4.0),
        };
        let is_moving = stretch.to > stretch.from;
        let arrival = if is_moving { frames - ((hold * fps).round() as u64).clamp(1, frames) } else { 0 };
        let mut sections = stretch.sections();
        let whole: f64 = sections.iter().map(|section| section.weight).sum();
        for section in &mut sections {
            section.weight /= whole;
            let epochs = stretch.most([section.from, section.to], MeasuredRun::epochs_a_round);
            section.steepness = steepness(epochs * fps / (section.weight * arrival.max(1) as f64));
        }
        Self { frames, arrival, fps, from: stretch.from, to: stretch.to, lingers: stretch.lingers, sections }
    }

    /// The clocks at which it begins and ends.
    pub(super) fn clocks(&self) -> [f64; 2] {
        [self.from, self.to]
    }

    fn clock(&self, frame: u64) -> f64 {
        let mut left = frame as f64 / self.arrival as f64;
        for section in self.sections.iter().filter(|_| frame < self.arrival) {
            if left < section.weight {
                let rise = |share: f64| {
                    if section.steepness > 0.0 { libm::tanh(section.steepness * (share - 0.5)) } else { share }
                };
                return section.from
                    + (section.to - section.from) * (rise(left / section.weight) - rise(0.0))
                        / (rise(1.0) - rise(0.0));
            }
            left -= section.weight;
        }
        self.to
    }

    /// Where `run` is in this frame. A livelock that is waiting for the end of the shot goes on at a watchable pace.
    pub(super) fn playhead(&self, run: &MeasuredRun, align: Align, frame: u64) -> f64 {
        let clock = self.clock(frame);
        let end = run.end(align).filter(|_| run.loops() && self.lingers).map(|end| end.max(self.from));
        let Some(end) = end.filter(|&end| clock >= end) else { return run.playhead(align, clock) };
        let (mut before, mut ended) = (0, frame);
        while before < ended {
            let middle = before.midpoint(ended);
            if self.clock(middle) >= end { ended = middle } else { before = middle + 1 }
        }
        run.playhead(align, end) + (frame - ended) as f64 / self.fps / run.seconds_a_round()
    }

    /// The seconds that pass on the stage before this frame. However short the hold is, the verdict is fully shown in it.
    pub(super) fn step(&self, frame: u64) -> f64 {
        let held = (self.frames - self.arrival) as f64;
        if self.lingers && frame >= self.arrival { (HOLD / held).max(1.0 / self.fps) } else { 1.0 / self.fps }
    }
}

/// For a mean `speed` in epochs a second. The curve sets out at k / sinh k times that.
fn steepness(speed: f64) -> f64 {
    let gentle = |k: &f64| speed * k / k.sinh() <= EASY;
    (1..400).map(|k| f64::from(k) / 10.0).filter(|_| speed > TOO_FAST).find(gentle).unwrap_or(0.0)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Catalogue, Scenario};

    /// Two robots that stand still for so many epochs.
    fn lasting(rounds: usize) -> MeasuredRun {
        let text = format!("algorithm = 'no-move'\ncount = 2\nscript = [{}]", "{ active = [0, 1] },".repeat(rounds));
        let mut run = MeasuredRun::new(&Scenario::from_text(&text).unwrap().resolve(&Catalogue::default()).unwrap());
        run.want(Align::Round, f64::MAX);
        while run.step().unwrap() {}
        run
    }

    fn pace(rounds: &[usize], frames: u64, fps: f64) -> Pace {
        let runs: Vec<MeasuredRun> = rounds.iter().map(|&rounds| lasting(rounds)).collect();
        let to = *rounds.iter().max().unwrap() as f64;
        Pace::new(
            &Stretch { runs: runs.iter().collect(), align: Align::Round, from: 0.0, to, lingers: true },
            frames,
            fps,
        )
    }

    #[test]
    fn a_short_run_goes_steadily_and_is_held() {
        let pace = pace(&[9], 60, 10.0);
        assert_eq!([0, 5, 45, 59].map(|frame| pace.clock(frame)), [0.0, 1.0, 9.0, 9.0]);
    }

    #[test]
    fn a_long_run_begins_and_ends_slowly_enough_to_follow() {
        let pace = pace(&[5000], 900, 30.0);
        assert!((0.5..3.0).contains(&pace.clock(30)) && (0.5..3.0).contains(&(5e3 - pace.clock(pace.arrival - 30))));
        assert!((1..pace.frames).all(|frame| pace.clock(frame - 1) <= pace.clock(frame)));
        assert_eq!([pace.clock(0), pace.clock(899)], [0.0, 5e3]);
    }

    #[test]
    fn one_slow_pane_does_not_keep_three_waiting() {
        let pace = pace(&[13, 9, 7, 84], 900, 30.0);
        let alone = (0..pace.arrival).filter(|&frame| pace.clock(frame) > 13.0).count();
        assert!((100..300).contains(&alone), "{alone}");
        assert!((1..pace.frames).all(|frame| pace.clock(frame - 1) <= pace.clock(frame)));
    }
}
