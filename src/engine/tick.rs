//! The tick: its five sets in their order, and the systems that look and compute.

use bevy::ecs::prelude::*;
use bevy::ecs::schedule::SingleThreadedExecutor;

use super::cycle::{Cycle, Health, Latest, Pending};
use super::sight::{Looker, Sight};
use super::swarm::{Rules, Swarm};
use super::{Setup, judge, motion};
use crate::geometry::Point;
use crate::geometry::tolerance::{FLATTEN, SNAP};
use crate::model::{Colour, Decision, Light, LocalFrame, Movement, Position};
use crate::schedulers::{Forecast, Stage, Step, Turn, follow_script, keep_bound};
use crate::{Error, Result};

#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum TickSystems {
    /// The adversary picks the active robots, and under ASYNC their step.
    Schedule,
    /// They take their snapshots, which fixes each one's colour and destination.
    Look,
    /// Their new colours show.
    Compute,
    /// They move, as far as the adversary lets them.
    Move,
    /// The swarm is settled, and the verdict is given.
    Judge,
}

/// The tick of a run under its scheduler, or with `None` that of a scripted round.
pub(super) fn schedule(scheduled: Option<&Setup>) -> Schedule {
    use TickSystems as Set;
    let mut tick = Schedule::default();
    tick.set_executor(SingleThreadedExecutor::new());
    tick.set_apply_final_deferred(false);
    tick.configure_sets((Set::Schedule, Set::Look, Set::Compute, Set::Move, Set::Judge).chain());
    let mut adversary = scheduled.map_or_else(|| follow_script.into_configs(), |setup| (setup.scheduler.system)());
    if scheduled.is_some_and(|setup| setup.scheduler.looks_ahead) {
        adversary = (forecast, adversary).chain();
    }
    if scheduled.is_some_and(|setup| setup.bound().is_some()) {
        adversary = (adversary, keep_bound).chain();
    }
    tick.add_systems((
        adversary.in_set(Set::Schedule),
        look.in_set(Set::Look),
        compute.in_set(Set::Compute),
        motion::travel.in_set(Set::Move),
        judge::judge.in_set(Set::Judge),
    ));
    tick
}

pub(super) type Eyes<'w, 's> = Query<'w, 's, (&'static Position, &'static Light, &'static LocalFrame, &'static Health)>;

pub(super) fn everyone(rules: &Rules, robots: &Eyes) -> Vec<(Point, Colour)> {
    robots.iter_many(&rules.robots).map(|(position, light, ..)| (position.at, light.0)).collect()
}

/// Each of these robots, ready to look.
#[inline]
pub(super) fn lookers(
    sight: &Sight,
    robots: &Eyes,
    which: impl Iterator<Item = usize>,
) -> impl Iterator<Item = Looker> {
    which.filter_map(|robot| {
        let (&position, light, &frame, &health) = robots.get(sight.rules.robots[robot]).ok()?;
        Some(sight.looker(robot, position, light.0, frame, health))
    })
}

fn forecast(rules: Res<Rules>, swarm: Res<Swarm>, mut turn: ResMut<Turn>, robots: Eyes) {
    let sight = Sight::new(&rules, swarm.gauge, turn.round, None, || everyone(&rules, &robots));
    turn.forecasts.clear();
    turn.forecasts.extend(lookers(&sight, &robots, 0..rules.robots.len()).map(|who| {
        // A rule that fails will do so again when the robot really looks.
        let decision = sight.decide(&swarm.survey, &swarm.marginal, &who, &sight.choices(who.robot));
        let (decision, colour) = (decision.unwrap_or(Decision::stay("")), who.observer.colour);
        Forecast {
            from: who.at,
            to: who.at + who.observer.offset(decision.destination),
            colour,
            changes: decision.changes(colour),
        }
    }));
}

fn look(rules: Res<Rules>, swarm: ResMut<Swarm>, turn: ResMut<Turn>, robots: Eyes, pending: Query<&Pending>) {
    let (swarm, turn) = (swarm.into_inner(), turn.into_inner());
    turn.close();
    swarm.cycles.clear();
    swarm.answers.clear();
    let sight = Sight::new(&rules, swarm.gauge, turn.round, turn.orders.as_deref(), || {
        if turn.step.looks() { everyone(&rules, &robots) } else { Vec::new() }
    });
    for who in lookers(&sight, &robots, turn.active.iter().copied()) {
        let begun = match (turn.stages[who.robot], turn.step) {
            (Stage::Idle, step) if step.looks() => swarm.begin(&sight, &who),
            // A script cannot know whether a robot had anywhere to go.
            (Stage::Idle, Step::Advance | Step::End) if turn.looked(who.robot) > 0 => Ok(()),
            (Stage::Looked, Step::Compute) | (Stage::Moving, Step::Advance | Step::End) => {
                let cycle = pending.get(rules.robots[who.robot]).ok().and_then(|pending| pending.0.as_deref());
                swarm.cycles.extend(cycle.map(|&cycle| Cycle { latest: standing(&who), ..cycle }));
                Ok(())
            }
            (stage, step) => Err(out_of_turn(stage, step)),
        };
        if let Err(error) = begun {
            swarm.cycles.clear();
            return swarm.fail(error, turn.round, who.robot);
        }
    }
}

#[inline]
fn standing(who: &Looker) -> Latest {
    Latest::standing(who.at, who.observer.site, who.observer.colour)
}

#[cold]
fn out_of_turn(stage: Stage, step: Step) -> Error {
    let (state, next) = match stage {
        Stage::Idle => ("is idle", "`look`"),
        Stage::Looked => ("has looked but not computed", "`compute`"),
        Stage::Moving => ("has a move to finish", "`advance` or `end`"),
    };
    Error::new(format!("the robot {state}, so it cannot take a `{step}` step")).fix(format!("its next step is {next}"))
}

impl Swarm {
    /// A robot looks, and its cycle begins.
    #[inline]
    fn begin(&mut self, sight: &Sight, who: &Looker) -> Result<()> {
        let choices = sight.choices(who.robot);
        let decision = sight.decide(&self.survey, &self.marginal, who, &choices)?;
        let mut cycle = Cycle {
            robot: who.robot,
            branch: decision.branch,
            start: who.at,
            destination: who.at,
            target: None,
            length: 0.0,
            stop: 0.0,
            covered: 0.0,
            mid_move: false,
            colour: decision.colour.unwrap_or(who.observer.colour),
            terminates: decision.terminates,
            bookkeeping: decision.bookkeeping,
            chosen: choices.any(),
            latest: standing(who),
        };
        if cycle.chosen {
            self.progress.events.chosen = true;
            self.progress.events.random |= sight.draws_views();
            self.answers.extend(Some((who.robot, choices.answers())).filter(|(_, answers)| !answers.is_empty()));
        }
        if decision.destination != Point::ORIGIN {
            self.aim(&mut cycle, who.at + who.observer.offset(decision.destination), sight)?;
        }
        self.counters.activations += 1;
        self.cycles.push(cycle);
        Ok(())
    }

    /// Snaps the destination, and settles where the scheduler will stop the move.
    #[inline]
    fn aim(&mut self, cycle: &mut Cycle, mut destination: Point, sight: &Sight) -> Result<()> {
        if !(0.0..1e100).contains(&(destination.x.abs() + destination.y.abs())) {
            let message = format!("branch `{}` aims more than 1e100 times the swarm's size away", cycle.branch);
            return Err(Error::new(message).fix("look for a division by nearly zero in that branch"));
        }
        if self.flattened {
            self.flattened = self.tolerance().within(destination.y, FLATTEN);
            destination.y = if self.flattened { 0.0 } else { destination.y };
        }
        let target = self.snap(destination, SNAP);
        if target == cycle.latest.from_site {
            return Ok(());
        }
        self.survey.hold(target);
        self.moving += 1;
        (cycle.target, cycle.destination) = (Some(target), self.survey.at(target));
        cycle.length = cycle.start.distance(cycle.destination);
        cycle.stop = cycle.length;
        let setup = &sight.rules.setup;
        if cycle.length > self.gauge.delta && setup.model.movement == Movement::NonRigid {
            self.progress.events.long_move = true;
            if sight.orders.is_none() {
                self.progress.events.random |= setup.stop.is_random();
                let way = [cycle.start, cycle.destination];
                cycle.stop = setup.stop.distance(way, cycle.length, self.gauge.delta, &self.survey, &mut self.stops);
            }
        }
        Ok(())
    }
}

fn compute(rules: Res<Rules>, swarm: ResMut<Swarm>, turn: Res<Turn>, mut robots: Query<(&mut Light, &mut Health)>) {
    if !turn.step.computes() {
        return;
    }
    let Swarm { cycles, survey, progress, .. } = swarm.into_inner();
    let algorithm = &rules.setup.algorithm;
    for cycle in cycles.iter().filter(|cycle| cycle.colour != cycle.latest.before || cycle.terminates) {
        let Ok((mut light, mut health)) = robots.get_mut(rules.robots[cycle.robot]) else { continue };
        survey.recolour(cycle.latest.from_site, light.0, cycle.colour);
        progress.change(
            turn.round,
            cycle.terminates || algorithm.inner_colour(light.0) != algorithm.inner_colour(cycle.colour),
        );
        (light.0, health.terminated) = (cycle.colour, cycle.terminates);
    }
}
