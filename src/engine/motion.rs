//! The Move: how far each robot gets, and the end of its cycle.

use bevy::ecs::prelude::*;

use super::collisions::Collisions;
use super::columns::ONE_TABLE;
use super::cycle::{Cycle, Pending};
use super::swarm::{Rules, Swarm};
use crate::geometry::rounded;
use crate::geometry::tolerance::{REPEAT, SLIVER, SNAP};
use crate::model::{Movement, Position, SiteId};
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
    let table = robots.contiguous_iter_mut().ok().and_then(|mut tables| tables.next());
    let (mut positions, mut pending) = table.expect(ONE_TABLE);
    let (positions, pending) = (positions.bypass_change_detection(), pending.bypass_change_detection());
    let (mut cycles, step) = (std::mem::take(&mut swarm.cycles), turn.step);
    if step.moves() && swarm.moving > 0 {
        // Every stop is found before a site is given up, since the points that robots leave are anchors too.
        for cycle in cycles.iter_mut().filter(|cycle| cycle.target.is_some()) {
            match swarm.distance(cycle, turn, rules.setup.model.movement) {
                Ok(distance) => swarm.find_stop(cycle, distance, step),
                Err(error) => return swarm.fail(error, turn.round, cycle.robot),
            }
        }
        swarm.counters.collisions += collisions.count(&mut cycles, &swarm.survey, swarm.flattened, rules.robots.len());
        let mut moved = false;
        for cycle in cycles.iter_mut().filter(|cycle| cycle.target.is_some()) {
            moved |= cycle.latest.moves();
            positions[cycle.robot] = swarm.shift(cycle, step);
        }
        swarm.unsettled = true;
        if moved {
            swarm.progress.moved = turn.round;
            swarm.progress.change(turn.round, true);
        }
    }
    if step == Step::Cycle {
        swarm.progress.complete(&cycles, turn.round);
    } else {
        cycles.iter().for_each(|cycle| swarm.suspend(cycle, turn, &mut pending[cycle.robot]));
    }
    swarm.cycles = cycles;
}

impl Swarm {
    /// After a step of ASYNC, keeps the cycle for the robot's next step, or ends it.
    fn suspend(&mut self, cycle: &Cycle, turn: &mut Turn, pending: &mut Pending) {
        let stage = match turn.step {
            Step::Look => Stage::Looked,
            _ if cycle.target.is_some() => Stage::Moving,
            _ => Stage::Idle,
        };
        turn.stages[cycle.robot] = stage;
        if stage == Stage::Idle {
            pending.0 = None;
            self.progress.complete(std::slice::from_ref(cycle), turn.looked(cycle.robot));
        } else {
            **pending.0.get_or_insert_with(|| Box::new(*cycle)) = *cycle;
        }
    }

    /// How far from its start the move is after this step.
    #[inline(always)]
    fn distance(&mut self, cycle: &Cycle, turn: &Turn, movement: Movement) -> Result<f64> {
        match (&turn.orders, turn.step) {
            (Some(orders), _) => self.scripted_distance(cycle, orders, movement),
            (None, Step::Advance) => {
                Ok(cycle.covered + (cycle.stop - cycle.covered).max(0.0) * self.stops.between(0.1, 0.9))
            }
            (None, _) => Ok(cycle.stop.max(cycle.covered)),
        }
    }

    #[inline(never)]
    fn scripted_distance(&self, cycle: &Cycle, orders: &Round, movement: Movement) -> Result<f64> {
        let lens = self.gauge.lens;
        let travel = orders.travel.get(&cycle.robot).map(|&travel| lens.near_length(travel));
        let Some(distance) = travel.or_else(|| orders.fraction.get(&cycle.robot).map(|share| share * cycle.length))
        else {
            return Ok(if orders.step == Step::Advance { cycle.covered.midpoint(cycle.length) } else { cycle.length });
        };
        let short_of = |length: f64| distance < length - REPEAT * self.size.max(cycle.length);
        let shown = |length: f64| rounded(lens.scenario_length(length), 10);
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
        let (at, of) = (shown(distance), shown(cycle.length));
        Err(Error::new(format!("the script stops its move of {of} after {at}, but {why}")).fix(fix))
    }

    /// Finds where the step ends. A lone robot slides there at once; for any other the site is held.
    #[inline(always)]
    fn find_stop(&mut self, cycle: &mut Cycle, distance: f64, step: Step) {
        // A point in mid-move is not snapped; it joins another only if they differ by mere rounding.
        let (sliver, snap) = if step == Step::Advance { (0.0, REPEAT) } else { (SLIVER, SNAP) };
        let (latest, mut covered) = (&mut cycle.latest, distance);
        let to = cycle.start.lerp(cycle.destination, distance / cycle.length);
        let arrives = cycle.length - distance <= sliver * self.size;
        let slid =
            if !arrives && step == Step::Cycle { self.survey.slide(latest.from_site, to, self.size) } else { None };
        if let Some(alone) = slid {
            (latest.to, latest.to_site, latest.clear, latest.stopped) = (to, None, alone, true);
        } else {
            let site = cycle.target.filter(|_| arrives).unwrap_or_else(|| self.snap(to, snap));
            self.survey.hold(site);
            (latest.to, latest.to_site) = (self.survey.at(site), Some(site));
            latest.stopped = latest.to_site != cycle.target && step != Step::Advance;
            covered = if latest.to_site == cycle.target { cycle.length } else { distance };
        }
        self.counters.distance += (covered - cycle.covered) * self.gauge.scale;
        cycle.covered = covered;
    }

    /// Takes the robot to where [`Swarm::find_stop`] has put the end of its step.
    #[inline(always)]
    fn shift(&mut self, cycle: &mut Cycle, step: Step) -> Position {
        if let Some(to) = cycle.latest.to_site {
            self.change_site(cycle, to, step);
        }
        if step != Step::Advance
            && let Some(target) = cycle.target.take()
        {
            self.survey.release(target);
            self.moving -= 1;
        }
        Position { at: cycle.latest.to, site: cycle.latest.to_site.unwrap_or(cycle.latest.from_site) }
    }

    #[inline(never)]
    fn change_site(&mut self, cycle: &mut Cycle, to: SiteId, step: Step) {
        let from = cycle.latest.from_site;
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
        }
    }
}
