//! A fair SSYNC adversary that looks one round ahead and takes the set that leaves the swarm most spread out.

use bevy::app::App;
use bevy::ecs::prelude::*;
use rustc_hash::FxHashSet;

use super::{Scheduler, Turn};
use crate::geometry::{Point, bounds};
use crate::model::{Colour, Colours, Synchrony};

/// No robot waits more rounds than this.
const PATIENCE: u64 = 4;
/// How many single robots, and how many random halves, it tries in a round.
const TRIES: usize = 3;

/// What a robot would do if activated now, in the engine's coordinates.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Forecast {
    pub(crate) from: Point,
    pub(crate) to: Point,
    pub(crate) colour: Colour,
    pub(crate) changes: bool,
}

pub(super) fn plugin(app: &mut App) {
    let summary = "A fair SSYNC adversary that looks ahead to delay gathering.";
    Scheduler { looks_ahead: true, ..Scheduler::new("hostile", summary, Synchrony::Ssync, hostile) }.add_to(app);
}

fn hostile(turn: ResMut<Turn>) {
    let turn = turn.into_inner();
    let forecasts = std::mem::take(&mut turn.forecasts);
    // Waking a robot that would do nothing uses up its turn at no cost.
    let (taken, mut free): (Vec<usize>, Vec<usize>) =
        (0..turn.robots()).partition(|&robot| !forecasts[robot].changes || turn.waited(robot) >= PATIENCE);
    free.retain(|&robot| turn.bound_allows(robot));
    let mut sets = candidates(turn, &free, &forecasts);
    // Something must happen in each round, or the delay would be mere idling.
    if taken.iter().any(|&robot| forecasts[robot].changes) {
        sets.insert(0, Vec::new());
    }
    let mut best = ((false, 0.0, 0), Vec::new());
    for set in sets {
        let score = score(&forecasts, taken.iter().chain(&set).copied());
        if score > best.0 {
            best = (score, set);
        }
    }
    turn.active.extend(taken.iter().chain(&best.1));
    turn.forecasts = forecasts;
}

/// Non-empty sets of the `free` robots, the smaller first, since the first of equals wins.
fn candidates(turn: &mut Turn, free: &[usize], forecasts: &[Forecast]) -> Vec<Vec<usize>> {
    let mut sets = Vec::new();
    let first = turn.random(free.len());
    sets.extend(free.iter().cycle().skip(first).take(TRIES.min(free.len())).map(|&robot| vec![robot]));
    if free.len() > 2 {
        sets.extend((0..TRIES).map(|_| free.iter().copied().filter(|_| turn.rng.chance(0.5)).collect()));
        let colours: Colours = free.iter().map(|&robot| forecasts[robot].colour).collect();
        for colour in colours.iter().filter(|_| colours.len() > 1) {
            sets.push(free.iter().copied().filter(|&robot| forecasts[robot].colour == colour).collect());
        }
    }
    sets.push(free.to_vec());
    sets.retain(|set| !set.is_empty());
    sets
}

/// How bad for the robots it is to activate `active`: still apart, how wide, on how many points.
fn score(forecasts: &[Forecast], active: impl Iterator<Item = usize>) -> (bool, f64, usize) {
    let mut after: Vec<Point> = forecasts.iter().map(|forecast| forecast.from).collect();
    active.for_each(|robot| after[robot] = forecasts[robot].to);
    // The engine keeps the swarm's size near 1, so this rounding hides only noise.
    let rounded = |value: f64| (value * 1e7 + 0.371).floor();
    let points: FxHashSet<[i64; 2]> = after.iter().map(|p| [p.x, p.y].map(|value| rounded(value) as i64)).collect();
    let [low, high] = bounds(after);
    (points.len() > 1, rounded(low.distance(high)), points.len())
}
