//! Where each robot went over a whole run, in a bounded number of points.

use super::PageBuilder;
use crate::Result;
use crate::engine::{Coordinates, Moment, Rebase, Run};
use crate::geometry::Point;
use crate::model::{Colour, Configuration};

/// More than these would neither be readable nor fit in TeX's memory.
const MOST_ROBOTS: usize = 300;
const MOST_SAMPLES: usize = 12_000;
const MOST_NAMES: usize = 2_000;

/// A robot after some round, in the near coordinates of the start.
#[derive(Clone, Copy)]
pub(super) struct TrackSample {
    pub(super) round: u64,
    pub(super) at: Point,
    pub(super) light: Colour,
}

pub(super) struct Tracks {
    /// Without its robots, which may be a million.
    pub(super) start: Moment,
    count: usize,
    /// Of every `stride`th robot.
    pub(super) robots: Vec<Vec<TrackSample>>,
    /// Each change of configuration with its round, until there are too many.
    pub(super) names: Vec<(u64, Configuration)>,
    stride: usize,
    samples: usize,
    /// The fewest rounds between two samples of a robot.
    gap: u64,
    /// From the near coordinates of the start to the present ones.
    pub(super) rebase: Rebase,
}

/// Where a point was before `rebase`.
pub(super) fn before(rebase: Rebase, point: Point) -> Point {
    Coordinates { origin: rebase.offset, exponent: rebase.exponent }.to_scenario(point)
}

impl PageBuilder<'_> {
    pub(super) async fn tracks(&self) -> Result<(Tracks, Run)> {
        let mut tracks = Tracks::new(Run::new(&self.setup).moment());
        let run = self.play(|run| tracks.note(run)).await?;
        for (track, robot) in tracks.robots.iter_mut().zip(run.moment().robots.iter().step_by(tracks.stride)) {
            track.push(TrackSample { round: run.rounds(), at: before(tracks.rebase, robot.at), light: robot.light });
        }
        Ok((tracks, run))
    }
}

impl Tracks {
    fn new(mut start: Moment) -> Self {
        let stride = start.robots.len().div_ceil(MOST_ROBOTS);
        let first = start
            .robots
            .iter()
            .step_by(stride)
            .map(|robot| vec![TrackSample { round: 0, at: robot.at, light: robot.light }]);
        let (robots, names) = (first.collect(), vec![(0, start.configuration)]);
        let count = std::mem::take(&mut start.robots).len();
        Self { start, count, robots, names, stride, samples: 0, gap: 1, rebase: Rebase::default() }
    }

    fn note(&mut self, run: &Run) {
        let round = run.rounds();
        if round == 0 {
            return;
        }
        self.rebase = self.rebase.then(run.rebase());
        if self.names.len() < MOST_NAMES && self.names.last().is_some_and(|&(_, name)| name != run.configuration()) {
            self.names.push((round, run.configuration()));
        }
        for act in run.acts().filter(|act| act.robot.is_multiple_of(self.stride)) {
            let track = &mut self.robots[act.robot / self.stride];
            let (last, to) = (track[track.len() - 1], before(self.rebase, act.to));
            let shows = last.light != act.after || last.at.distance(to) > 1e-4 * self.start.size;
            if shows && round >= last.round + self.gap {
                if last.round + 1 < round {
                    track.push(TrackSample { round: round - 1, at: before(self.rebase, act.from), light: act.before });
                    self.samples += 1;
                }
                track.push(TrackSample { round, at: to, light: act.after });
                self.samples += 1;
            }
        }
        if self.samples > MOST_SAMPLES {
            self.robots.iter_mut().for_each(|track| *track = track.iter().copied().step_by(2).collect());
            self.samples /= 2;
            self.gap = (4 * round * self.robots.len() as u64 / MOST_SAMPLES as u64).max(2);
        }
    }

    /// The stretches of each track that were travelled under one light.
    pub(super) fn stretches(&self) -> impl Iterator<Item = (Colour, &[TrackSample])> {
        self.robots.iter().flat_map(|track| {
            let mut start = 0;
            track[1..].chunk_by(|a, b| a.light == b.light).map(move |stretch| {
                start += stretch.len();
                (stretch[0].light, &track[start - stretch.len()..=start])
            })
        })
    }

    pub(super) fn samples(&self) -> impl Iterator<Item = &TrackSample> {
        self.robots.iter().flatten()
    }

    /// Whether each sample is known, and few enough to be marked.
    pub(super) fn is_sparse(&self) -> bool {
        self.gap == 1 && self.samples < 150
    }

    /// What had to be left out.
    pub(super) fn notices(&self) -> Vec<String> {
        let sampled = format!("the tracks of {} of the {} robots are drawn", self.robots.len(), self.count);
        let thinned = "the run is long, so its tracks are simplified; --at ROUND draws its beginning".to_owned();
        [(self.stride > 1, sampled), (self.gap > 1, thinned)]
            .into_iter()
            .filter_map(|(is, text)| is.then_some(text))
            .collect()
    }
}
