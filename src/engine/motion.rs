//! The Move: how far each robot gets, and the end of its cycle.

use super::collisions::Collisions;
use super::columns::Columns;
use super::cycle::{Cycle, Pending};
use super::swarm::{Rules, Swarm};
use crate::geometry::rounded;
use crate::geometry::tolerance::{REPEAT, SLIVER, SNAP};
use crate::model::{Movement, Position};
use crate::schedulers::{CycleState, Round, Step, Turn};
use crate::{Error, ErrorKind, Result};

/// How many of a round's movers are alone at both ends, so that their sites slide along with them.
#[derive(Clone, Copy, Default)]
struct Slides {
    movers: usize,
    all: usize,
    /// Those whose way is known to be clear.
    clear: usize,
}

impl Swarm {
    /// The active robots move, as far as the adversary lets them.
    #[inline]
    pub(super) fn travel(
        &mut self,
        rules: &Rules,
        turn: &mut Turn,
        robots: &mut Columns,
        collisions: &mut Collisions,
    ) -> Result<()> {
        let mut cycles = std::mem::take(&mut self.cycles);
        if turn.step.moves() && self.moving > 0 {
            // Every stop is found before a site is given up, since the points that robots leave are anchors too.
            let slides = self.find_stops(&mut cycles, turn, rules.setup.model.movement)?;
            // Robots that slide swap with nobody, and if all of them move none stands in the way.
            if self.flattened || (slides.clear < slides.movers && slides.all < turn.robots()) {
                self.counters.collisions += collisions.count(&mut cycles, &self.survey, self.flattened, turn.robots());
            }
            let mut moved = slides.all > 0;
            self.survey.expect(slides.all, &self.marginal);
            if moved {
                self.land_all(&mut cycles, robots.positions);
            }
            if slides.all < slides.movers {
                for cycle in cycles.iter_mut().filter(|cycle| cycle.target.is_some()) {
                    moved |= cycle.latest.moves();
                    robots.positions[cycle.robot] = self.change_site(cycle, turn.step);
                }
            }
            self.unsettled = true;
            if moved {
                self.progress.moved = turn.round;
                self.progress.change(turn.round, true);
            }
        }
        if turn.step == Step::Cycle {
            self.progress.complete(&cycles, turn.round);
        } else {
            cycles.iter().for_each(|cycle| self.suspend(cycle, turn, &mut robots.pending[cycle.robot]));
        }
        self.cycles = cycles;
        Ok(())
    }

    /// Replaces the planned ends of moves by those that a scheduler chose, as far as the model allows.
    pub(super) fn choose_stops(&mut self, stops: &[(usize, f64)], movement: Movement) {
        for &(robot, distance) in stops.iter().filter(|_| movement == Movement::NonRigid) {
            if let Ok(place) = self.cycles.binary_search_by_key(&robot, |cycle| cycle.robot) {
                let distance = self.scales.coordinates.near_length(distance).max(self.scales.delta);
                self.cycles[place].stop = distance.min(self.cycles[place].length);
            }
        }
    }

    /// After a step of ASYNC, keeps the cycle for the robot's next step, or ends it.
    fn suspend(&mut self, cycle: &Cycle, turn: &mut Turn, pending: &mut Pending) {
        let cycle_state = match turn.step {
            Step::Look => CycleState::Looked,
            _ if cycle.target.is_some() => CycleState::Moving,
            _ => CycleState::Idle,
        };
        turn.cycle_states[cycle.robot] = cycle_state;
        if cycle_state == CycleState::Idle {
            pending.0 = None;
            self.progress.complete(std::slice::from_ref(cycle), turn.looked(cycle.robot));
        } else {
            **pending.0.get_or_insert_with(|| Box::new(*cycle)) = *cycle;
        }
    }

    /// Finds where each move is after this step.
    #[inline(never)]
    fn find_stops(&mut self, cycles: &mut [Cycle], turn: &Turn, movement: Movement) -> Result<Slides> {
        let (plain, mut slides) = (turn.orders.is_none() && turn.step == Step::Cycle, Slides::default());
        for cycle in cycles.iter_mut().filter(|cycle| cycle.target.is_some()) {
            let distance = if plain {
                cycle.stop
            } else {
                self.distance(cycle, turn, movement).map_err(|error| turn.blame(cycle.robot, error))?
            };
            slides.movers += 1;
            if turn.step == Step::Cycle && self.slide(cycle, distance) {
                (slides.all, slides.clear) = (slides.all + 1, slides.clear + usize::from(cycle.latest.clear));
            } else {
                self.hold_stop(cycle, distance, turn.step);
            }
        }
        Ok(slides)
    }

    /// How far from its start the move is after this step.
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
        let coordinates = self.scales.coordinates;
        let travel = orders.travel.get(&cycle.robot).map(|&travel| coordinates.near_length(travel));
        let Some(distance) = travel.or_else(|| orders.fraction.get(&cycle.robot).map(|share| share * cycle.length))
        else {
            return Ok(if orders.step == Step::Advance { cycle.covered.midpoint(cycle.length) } else { cycle.length });
        };
        let short_of = |length: f64| distance < length - REPEAT * self.survey.reach().max(cycle.length);
        let shown = |length: f64| rounded(coordinates.scenario_length(length), 10);
        let (why, fix) = if short_of(cycle.covered) {
            (format!("it has already covered {}", shown(cycle.covered)), "distances count from the start of the move")
        } else if orders.step == Step::Advance || self.survey.is_within(cycle.length - distance, SLIVER) {
            return Ok(distance.max(cycle.covered));
        } else if movement == Movement::Rigid {
            ("moves are rigid".to_owned(), "remove the stop, or set movement = \"non-rigid\"")
        } else if short_of(self.scales.delta) {
            (
                format!("a move covers at least δ = {}", shown(self.scales.delta)),
                "stop it later, let it arrive, or lower δ",
            )
        } else {
            return Ok(distance.max(cycle.covered));
        };
        let (at, of) = (shown(distance), shown(cycle.length));
        Err(Error::new(format!("the script stops its move of {of} after {at}, but {why}"))
            .of_kind(ErrorKind::IllegalRound)
            .fix(fix))
    }

    /// Slides a lone robot that is stopped short, if it can.
    #[inline(always)]
    fn slide(&mut self, cycle: &mut Cycle, distance: f64) -> bool {
        if self.survey.is_within(cycle.length - distance, SLIVER) {
            return false;
        }
        let (to, latest) = (cycle.after(distance), &mut cycle.latest);
        let Some(clear) = self.survey.slide(latest.from_site, to) else { return false };
        (latest.to, latest.to_site, latest.clear, latest.stopped) = (to, None, clear, true);
        self.cover(cycle, distance);
        true
    }

    /// Finds the site where the step ends, and holds it.
    #[inline(never)]
    fn hold_stop(&mut self, cycle: &mut Cycle, distance: f64, step: Step) {
        // A point in mid-move is not snapped; it joins another only if they differ by mere rounding.
        let (sliver, snap) = if step == Step::Advance { (0.0, REPEAT) } else { (SLIVER, SNAP) };
        let arrives = self.survey.is_within(cycle.length - distance, sliver);
        let site = cycle.target.filter(|_| arrives).unwrap_or_else(|| self.snap(cycle.after(distance), snap));
        self.survey.hold(site);
        let (arrived, latest) = (Some(site) == cycle.target, &mut cycle.latest);
        (latest.to, latest.to_site) = (self.survey.at(site), Some(site));
        latest.stopped = !arrived && step != Step::Advance;
        self.cover(cycle, if arrived { cycle.length } else { distance });
    }

    #[inline(always)]
    fn cover(&mut self, cycle: &mut Cycle, covered: f64) {
        self.counters.distance += (covered - cycle.covered) * self.scales.scale;
        cycle.covered = covered;
    }

    /// Ends the moves of the robots that slide.
    #[inline(never)]
    fn land_all(&mut self, cycles: &mut [Cycle], positions: &mut [Position]) {
        for cycle in cycles.iter_mut().filter(|cycle| cycle.latest.to_site.is_none()) {
            self.survey.land(cycle.latest.from_site);
            positions[cycle.robot].at = cycle.latest.to;
            self.end_move(cycle);
        }
    }

    /// Takes the robot to the site that [`Swarm::hold_stop`] has found.
    fn change_site(&mut self, cycle: &mut Cycle, step: Step) -> Position {
        let from = cycle.latest.from_site;
        let to = cycle.latest.to_site.unwrap_or(from);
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
        } else {
            self.end_move(cycle);
        }
        Position { at: cycle.latest.to, site: to }
    }

    #[inline(always)]
    fn end_move(&mut self, cycle: &mut Cycle) {
        if let Some(target) = cycle.target.take() {
            self.survey.release(target);
            self.moving -= 1;
        }
    }
}
