//! Reads oblot-sim's schedule files as ASYNC scripts.
//!
//! Line i holds robot i's times, cycling through Look and Compute, start of move, and end of move.
//! Robots move at speed 1, and stop wherever they are at the end of the move.

use std::collections::BTreeMap;
use std::path::Path;

use super::Scenario;
use crate::input::{self, Row, Separator};
use crate::model::Movement;
use crate::schedulers::{Round, Step};
use crate::{Error, Result};

/// Every Look shows each mover at a new place, so a script can be far longer than its schedule.
const MAX_STEPS: usize = 5_000_000;

/// What happens at a time. At one time, moves end before anyone looks.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Event {
    End,
    Look,
    Start,
}

impl Scenario {
    /// Replaces the scheduler or the script with the schedule in a file.
    pub(crate) fn follow_schedule(&mut self, path: &Path) -> Result<()> {
        self.read_schedule(&input::read_text(path)?).map_err(|error| error.in_file(path))
    }

    pub(super) fn read_schedule(&mut self, text: &str) -> Result<()> {
        let times = times(text)?;
        let robots = if self.robots.is_empty() { *self.count.get_or_insert(times.len()) } else { self.robots.len() };
        if robots != times.len() {
            let message = format!("the schedule has lines for {} robots, but there are {robots}", times.len());
            return Err(Error::new(message).fix("give one line for each robot"));
        }
        self.script = script(&times)?;
        self.loop_from = None;
        // The file knows no least distance, so δ must allow its shortest move.
        let cycles = times.iter().flat_map(|times| times.chunks_exact(3));
        if let Some(shortest) = cycles.map(|cycle| cycle[2] - cycle[1]).min_by(f64::total_cmp) {
            self.model.movement.get_or_insert(Movement::NonRigid);
            self.model.delta.get_or_insert(shortest);
        }
        Ok(())
    }
}

fn times(text: &str) -> Result<Vec<Vec<f64>>> {
    let separator = Separator::of(text);
    // A mistyped time must not pass for a title.
    let is_time = |cell: &str| input::is_number(cell) || cell.starts_with(|c: char| c.is_ascii_digit());
    let is_title = |row: &Row| !row.cells.iter().any(|cell| is_time(cell));
    let all = input::rows(text, separator).widened(MAX_STEPS).filter(|row| !row.as_ref().is_ok_and(Row::is_comment));
    let (mut rows, mut cells) = (Vec::new(), 0);
    for row in all.skip_while(|row| row.as_ref().is_ok_and(is_title)).take(input::MAX_ROBOTS + 1) {
        let row = row?;
        cells += row.cells.len();
        if cells > MAX_STEPS {
            return Err(too_long());
        }
        rows.push(row);
    }
    let mut notation = separator.notation();
    rows.iter().flat_map(|row| &row.cells).for_each(|cell| notation.learn(cell));
    let read = |row: &Row| {
        let times = row.cells.iter().map(|cell| notation.read(cell)).collect::<Result<Vec<f64>>>()?;
        // Only a Look may share its time with the start of its move, or with the end of the move before.
        match (1..times.len())
            .find(|&next| times[next] < times[next - 1] || (times[next] == times[next - 1] && next % 3 == 2))
        {
            Some(next) => Err(Error::new(format!(
                "the time `{}` is not later than the one before it",
                input::excerpt(&row.cells[next])
            ))
            .fix("give each robot's times in rising order")),
            None => Ok(times),
        }
    };
    match rows.len() {
        0 => Err(Error::new("the schedule has no times").fix("give a line of times for each robot")),
        count if count > input::MAX_ROBOTS => Err(input::too_many_robots()),
        _ => rows.iter().map(|row| read(row).map_err(|error| row.here(error))).collect(),
    }
}

fn too_long() -> Error {
    Error::new("the schedule makes more steps than the limit of 5,000,000").fix("shorten it")
}

fn script(times: &[Vec<f64>]) -> Result<Vec<Round>> {
    let kinds = [Event::Look, Event::Start, Event::End].into_iter().cycle();
    let mut events: Vec<(f64, Event, usize)> = Vec::new();
    for (robot, times) in times.iter().enumerate() {
        events.extend(times.iter().zip(kinds.clone()).map(|(&time, event)| (time + 0.0, event, robot)));
    }
    events.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
    // When each robot that is under way set out.
    let (mut started, mut rounds, mut steps) = (BTreeMap::<usize, f64>::new(), Vec::new(), 0);
    let moves = |step, travel: BTreeMap<usize, f64>| Round {
        active: travel.keys().copied().collect(),
        step,
        travel,
        ..Round::default()
    };
    for together in events.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)) {
        let ((now, event, _), robots) = (together[0], together.iter().map(|&(.., robot)| robot));
        match event {
            Event::Start => started.extend(robots.map(|robot| (robot, now))),
            Event::End => {
                rounds.push(moves(
                    Step::End,
                    robots.filter_map(|robot| Some((robot, now - started.remove(&robot)?))).collect(),
                ));
            }
            Event::Look => {
                rounds.push(moves(Step::Advance, started.iter().map(|(&robot, start)| (robot, now - start)).collect()));
                rounds.push(Round::new(Step::LookCompute, robots));
                steps += started.len();
            }
        }
        steps += together.len();
        if steps > MAX_STEPS {
            return Err(too_long());
        }
    }
    rounds.push(Round::new(Step::End, started.into_keys()));
    rounds.retain(|round| !round.active.is_empty());
    Ok(rounds)
}
