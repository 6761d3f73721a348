//! The Move: how far each robot gets, and the end of its cycle.

use bevy::ecs::prelude::*;

use super::collisions::Collisions;
use super::cycle::{Cycle, Pending};
use super::swarm::{Rules, Swarm};
use crate::geometry::tolerance::{REPEAT, SLIVER, SNAP};
use crate::model::{Movement, Position};
use crate::schedulers::{Round, Stage, Step, Turn};
use crate::{Error, Result};

pub(super) fn travel(
    rules: Res<Rules>,
    swarm: ResMut<Swarm>,
    turn: ResMut<Turn>,
    mut robots: Query<(&mut Position, &mut Pending)>,
    mut collisions: Local<Collisions>,
) {
    let (swarm, turn) = (swarm.into_inner(), turn.into_inner());
    let mut cycles = std::mem::take(&mut swarm.cycles);
    if turn.step.moves() && swarm.moving > 0 {
        // Every stop is found before anyone leaves, since the points that robots leave are anchors too.
        for cycle in cycles.iter_mut().filter(|cycle| cycle.target.is_some()) {
            match swarm.distance(cycle, turn, rules.setup.model.movement) {
                Ok(distance) => swarm.find_stop(cycle, distance, turn.step),
                Err(error) => return swarm.fail(error, turn.round, cycle.robot),
            }
        }
        swarm.counters.collisions += collisions.count(&mut cycles, &swarm.survey, swarm.flattened, rules.robots.len());
        let mut moved = false;
        for cycle in cycles.iter_mut().filter(|cycle| cycle.target.is_some()) {
            moved |= cycle.latest.moves();
            swarm.shift(cycle, turn.step);
            if let Ok((mut position, _)) = robots.get_mut(rules.robots[cycle.robot]) {
                *position = Position { at: cycle.latest.to, site: cycle.latest.to_site };
            }
        }
        if moved {
            swarm.progress.moved = turn.round;
            swarm.progress.change(turn.round, true);
        }
    }
    for cycle in &cycles {
        let stage = match turn.step {
            Step::Look => Stage::Looked,
            _ if cycle.target.is_some() => Stage::Moving,
            _ => Stage::Idle,
        };
        if stage == Stage::Idle {
            swarm.progress.complete(cycle, turn.looked(cycle.robot));
        }
        if turn.step != Step::Cycle
            && let Ok((_, mut pending)) = robots.get_mut(rules.robots[cycle.robot])
        {
            turn.stages[cycle.robot] = stage;
            match (stage, &mut pending.0) {
                (Stage::Idle, slot) => *slot = None,
                (_, Some(held)) => **held = *cycle,
                (_, slot) => *slot = Some(Box::new(*cycle)),
            }
        }
    }
    swarm.cycles = cycles;
}

impl Swarm {
    /// How far from its start the move is after this step.
    #[inline]
    fn distance(&mut self, cycle: &Cycle, turn: &Turn, movement: Movement) -> Result<f64> {
        match (&turn.orders, turn.step) {
            (Some(orders), _) => self.scripted_distance(cycle, orders, movement),
            (None, Step::Advance) => {
                Ok(cycle.covered + (cycle.stop - cycle.covered).max(0.0) * self.stops.between(0.1, 0.9))
            }
            (None, _) => Ok(cycle.stop.max(cycle.covered)),
        }
    }

    fn scripted_distance(&self, cycle: &Cycle, orders: &Round, movement: Movement) -> Result<f64> {
        let lens = self.gauge.lens;
        let travel = orders.travel.get(&cycle.robot).map(|&travel| lens.near_length(travel));
        let Some(distance) = travel.or_else(|| orders.fraction.get(&cycle.robot).map(|share| share * cycle.length))
        else {
            return Ok(if orders.step == Step::Advance { cycle.covered.midpoint(cycle.length) } else { cycle.length });
        };
        let short_of = |length: f64| distance < length - REPEAT * self.size.max(cycle.length);
        // Rounded, so that the engine's own rounding does not show in a message.
        let shown = |length: f64| format!("{:.9e}", lens.scenario_length(length)).parse().unwrap_or(f64::NAN);
        let (why, fix) = if short_of(cycle.covered) {
            (format!("it has already covered {}", shown(cycle.covered)), "distances count from the start of the move")
        } else if orders.step == Step::Advance || cycle.length - distance <= SLIVER * self.size {
            return Ok(distance.max(cycle.covered));
        } else if movement == Movement::Rigid {
            ("moves are rigid".to_owned(), "remove the stop, or set movement = \"non-rigid\"")
        } else if short_of(self.gauge.delta) {
            (
                format!("a move covers at least δ = {}", shown(self.gauge.delta)),
                "stop it later, let it arrive, or lower δ",
            )
        } else {
            return Ok(distance.max(cycle.covered));
        };
        let (at, of): (f64, f64) = (shown(distance), shown(cycle.length));
        Err(Error::new(format!("the script stops its move of {of} after {at}, but {why}")).fix(fix))
    }

    /// Finds the site where the step ends, and holds it.
    #[inline]
    fn find_stop(&mut self, cycle: &mut Cycle, distance: f64, step: Step) {
        // A point in mid-move is not snapped; it joins another only if they differ by mere rounding.
        let (sliver, snap) = if step == Step::Advance { (0.0, REPEAT) } else { (SLIVER, SNAP) };
        let site = match cycle.target {
            Some(target) if cycle.length - distance <= sliver * self.size => target,
            _ => self.snap(cycle.start.lerp(cycle.destination, distance / cycle.length), snap),
        };
        self.survey.hold(site);
        let arrives = Some(site) == cycle.target;
        let covered = if arrives { cycle.length } else { distance };
        self.counters.distance += (covered - cycle.covered) * self.gauge.scale;
        cycle.covered = covered;
        (cycle.latest.to, cycle.latest.to_site) = (self.survey.at(site), site);
        cycle.latest.stopped = !arrives && step != Step::Advance;
    }

    /// Takes the robot to the site that [`Swarm::find_stop`] holds for it.
    #[inline]
    fn shift(&mut self, cycle: &mut Cycle, step: Step) {
        let (from, to) = (cycle.latest.from_site, cycle.latest.to_site);
        self.unsettled = true;
        if from != to {
            self.survey.leave(from, cycle.colour);
            self.survey.enter(to, cycle.colour);
        }
        if !cycle.mid_move {
            self.survey.release(from);
        }
        cycle.mid_move = step == Step::Advance;
        if cycle.mid_move {
            self.survey.release(to);
        } else if let Some(target) = cycle.target.take() {
            self.survey.release(target);
            self.moving -= 1;
        }
    }
}
