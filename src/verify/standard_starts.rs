//! The standard starts: every small configuration on a line that suits the algorithm.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::frames;
use super::problem::{Problem, SearchStart, Stops};
use super::start_needs::StartNeeds;
use super::state::SearchRobot;
use super::words::list;
use crate::engine::Setup;
use crate::geometry::Point;
use crate::model::{About, Colour, Goal, Precondition, Synchrony};
use crate::scenario::shown;

/// Two robots whose rule reads a length start at these multiples of it: on, between and beyond its thresholds.
const DISTANCES: [f64; 11] = [0.125, 0.25, 0.5, 0.75, 1.0, 1.25, 1.5, 2.0, 3.0, 4.0, 4.5];

/// The paper's algorithms, each with the last point of its starts. Other rules start on 0 to 4.
const LAST_POINTS: [(&str, usize); 7] = [
    ("full-light", 3),
    ("external-3", 8),
    ("external-2", 8),
    ("internal-2", 8),
    ("cent-external", 4),
    ("cent-arbitrary", 6),
    ("round-robin-internal", 6),
];

/// Starts one by one. It may yield `None` between them, so that a limit or a pause can interrupt a long wait for the next.
pub(super) type StartList = Box<dyn Iterator<Item = Option<SearchStart>> + Send>;

/// Where the robots stand, in steps along the line.
#[derive(Clone, Debug)]
enum StartPoints {
    /// Anywhere on the points 0 to `last`.
    Grid {
        last: usize,
        least_span: usize,
        ordered: bool,
    },
    Listed(Vec<Vec<f64>>),
}

#[derive(Clone, Debug)]
pub(super) struct StandardStarts {
    places: StartPoints,
    needs: StartNeeds,
    step: f64,
    robots: usize,
    frames: usize,
}

/// How many robots are searched unless the scenario says.
pub(super) fn usual_count(setup: &Setup) -> usize {
    let about = setup.about();
    let is_lightless =
        about.colours.len() == 1 && about.preconditions.iter().all(|&it| it == Precondition::InitialColour);
    let two_will_do = is_lightless && (setup.goal.is_gathering() || setup.goal == Goal::Converge);
    let usual = if two_will_do { 2 } else { 4 - usize::from(setup.scheduler.class.is_async()) };
    let usual = usual.max(2 + setup.robots.iter().filter(|robot| robot.fault.is_some()).count());
    about.preconditions.iter().fold(usual, |count, precondition| match *precondition {
        Precondition::Exactly(exactly) => exactly,
        Precondition::AtLeast(least) => count.max(least),
        Precondition::Odd => count | 1,
        _ => count,
    })
}

impl StandardStarts {
    /// The starts for `problem`, whose frames and stops it sets to suit them.
    ///
    /// Unless the scenario `gives_delta`, a rule that reads no length gets a budget of stops wherever δ would make
    /// the graph large.
    pub(super) fn fit(problem: &mut Problem, gives_delta: bool) -> Self {
        let setup = Arc::clone(&problem.setup);
        let (about, robots) = (setup.about(), setup.robots.len());
        let last = LAST_POINTS.iter().find(|(name, _)| *name == about.name).map(|&(_, last)| last);
        let mut needs = StartNeeds::of(problem);
        let mut step = needs.step;
        // What the plane phase of `internal-2` hands over is not D-distant, but at least D/2 long.
        let is_handed_over = needs.gap.take().is_some() && last.is_some();
        problem.frames = frames::standard(problem);
        let places = if problem.class.is_async() || (robots == 2 && last.is_none()) {
            problem.renames = false;
            problem.stop_options = problem.waypoints();
            if problem.stops == Stops::AfterDelta && problem.is_scale_invariant() && !gives_delta {
                problem.stops = Stops::Budget(usual_stops(about, robots));
            }
            let has_scale = !problem.is_scale_invariant() || problem.stops == Stops::AfterDelta;
            let mut all = listed(robots, has_scale, needs.distinct);
            all.retain(|places| needs.admit(&on_the_line(places, step)));
            if all.is_empty() {
                all.push((0..robots).map(|robot| robot as f64).collect());
            }
            StartPoints::Listed(all)
        } else {
            let least_span = if is_handed_over { 2 } else { 0 };
            step /= if is_handed_over { 4.0 } else { 1.0 };
            let last = last.unwrap_or(4).max(if needs.distinct { robots - 1 } else { 0 });
            let ordered = problem.class == Synchrony::RoundRobin || !problem.renames || problem.has_own_criteria();
            StartPoints::Grid { last, least_span: least_span.min(2 * robots - 2), ordered }
        };
        Self { places, needs, step, robots, frames: problem.frames.len() }
    }

    /// The distance between the points of a grid, and how many of them a start may span.
    pub(super) fn grid(&self) -> (f64, RangeInclusive<usize>) {
        match self.places {
            StartPoints::Grid { last, least_span, .. } => (self.step, least_span..=last),
            StartPoints::Listed(_) => (self.step, 0..=0),
        }
    }

    /// Ends a grid at the point `span`.
    pub(super) fn narrow(&mut self, span: usize) {
        if let StartPoints::Grid { last, .. } = &mut self.places {
            *last = span;
        }
    }

    /// Each start, all in the first colour, with `None` for each one that is passed over.
    pub(super) fn starts(&self) -> StartList {
        let placed: Box<dyn Iterator<Item = Option<Vec<f64>>> + Send> = match self.places {
            StartPoints::Listed(ref all) => Box::new(all.clone().into_iter().map(Some)),
            StartPoints::Grid { last, least_span, ordered } => {
                Box::new(tuples(self.robots, last + 1, ordered).map(move |points| {
                    let span = points.iter().max()? - points.iter().min()?;
                    (span >= least_span).then(|| points.iter().map(|&at| at as f64).collect())
                }))
            }
        };
        let Self { needs, step, frames, .. } = *self;
        Box::new(placed.flat_map(move |places| {
            let points = places.map(|places| on_the_line(&places, step)).filter(|points| needs.admit(points));
            let robots: Option<Vec<SearchRobot>> =
                points.map(|points| points.into_iter().map(|at| SearchRobot::idle(at, Colour::A)).collect());
            (0..frames as u8).map(move |frames| Some(SearchStart::new(robots.clone()?, frames)))
        }))
    }

    /// Which starts these are, to follow "from". A grid has them in every order, the others in just this `order`.
    pub(super) fn describe(&self, order: &str) -> String {
        let at = |steps: f64| shown(steps * self.step);
        match &self.places {
            &StartPoints::Grid { last, least_span, .. } => format!(
                "every {}start on {} {}, {}, ..., {} of a line{}",
                if self.needs.reach.is_some() { "connected " } else { "" },
                if self.needs.distinct { "distinct points among" } else { "the points" },
                at(0.0),
                at(1.0),
                at(last as f64),
                if least_span > 0 { format!(" that spans at least {}", at(least_span as f64)) } else { String::new() }
            ),
            StartPoints::Listed(all) if self.robots == 2 => {
                format!("a distance of {}{order}", list(all.iter().map(|start| at(start[1])), "or"))
            }
            StartPoints::Listed(all) => {
                let spelled = |start: &Vec<f64>| {
                    format!("({})", start.iter().map(|&steps| at(steps)).collect::<Vec<_>>().join(", "))
                };
                format!("the points {} of a line{order}", list(all.iter().map(spelled), "or"))
            }
        }
    }
}

/// The early stops that keep the graph small enough to finish in a moment.
fn usual_stops(about: &About, robots: usize) -> u8 {
    match robots {
        2 if ["rendezvous-full-2", "rendezvous-external-3"].contains(&about.name.as_str()) => 3,
        _ => 4_usize.saturating_sub(robots) as u8,
    }
}

fn listed(robots: usize, has_scale: bool, distinct: bool) -> Vec<Vec<f64>> {
    let places: [&dyn Fn(usize) -> usize; 3] =
        [&|robot| usize::from(robot >= robots.div_ceil(2)), &|robot| robot * (robot + 1) / 2, &|robot| robot];
    // Two stacks, uneven gaps and even gaps. Only for three robots are they both different and small enough.
    let shapes = places.into_iter().skip(usize::from(distinct)).take(if robots == 3 { 3 } else { 1 });
    let sizes = match (has_scale, robots) {
        (false, _) => &[1.0][..],
        (true, 2) => &DISTANCES,
        (true, _) => &[1.0, 3.0],
    };
    shapes
        .flat_map(|place| sizes.iter().map(move |size| (0..robots).map(|robot| place(robot) as f64 * size).collect()))
        .collect()
}

/// The points so many steps along the line.
pub(super) fn on_the_line(places: &[f64], step: f64) -> Vec<Point> {
    places.iter().map(|at| Point::new(at * step, 0.0)).collect()
}

/// `start` with its idle robots in every combination of the first `colours` colours.
pub(super) fn in_any_colours(start: Option<SearchStart>, colours: usize) -> impl Iterator<Item = Option<SearchStart>> {
    tuples(start.as_ref().map_or(0, |start| start.robots.len()), colours, true).map(move |lights| {
        let mut start = start.clone()?;
        start
            .robots
            .iter_mut()
            .zip(lights)
            .for_each(|(robot, light)| *robot = SearchRobot::idle(robot.at, Colour::new(light)));
        Some(start)
    })
}

/// Every list of `length` numbers under `base`; unless `ordered`, only those that never decrease.
fn tuples(length: usize, base: usize, ordered: bool) -> impl Iterator<Item = Vec<usize>> {
    std::iter::successors(Some(vec![0; length]), move |digits| {
        let place = digits.iter().rposition(|&digit| digit + 1 < base)?;
        let mut next = digits.clone();
        next[place] += 1;
        let rest = if ordered { 0 } else { next[place] };
        next[place + 1..].fill(rest);
        Some(next)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tuples_are_all_sequences_or_all_multisets() {
        assert_eq!(tuples(3, 4, true).count(), 64);
        assert_eq!(tuples(3, 4, false).count(), 20);
        assert_eq!(tuples(2, 2, false).collect::<Vec<_>>(), [[0, 0], [0, 1], [1, 1]]);
    }
}
