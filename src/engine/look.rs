//! The Look: each active robot decides, and its destination is snapped.

use bevy::ecs::prelude::*;

use super::columns::{Columns, Robots};
use super::cycle::{Cycle, Latest};
use super::sight::{Looker, Sight};
use super::swarm::{Rules, Swarm};
use crate::geometry::Point;
use crate::geometry::tolerance::{FLATTEN, REPEAT, SNAP};
use crate::model::{Choices, Decision, Movement, Position, SiteId};
use crate::schedulers::{Forecast, Stage, Step, Turn};
use crate::{Error, Result};

/// Tells a scheduler that looks ahead what each robot would do.
pub(super) fn forecast(rules: Res<Rules>, swarm: Res<Swarm>, mut turn: ResMut<Turn>, robots: Robots) {
    let robots = Columns::of(&robots);
    let sight = Sight::new(&rules, swarm.gauge, turn.round, None, || robots.everyone());
    turn.forecasts.clear();
    turn.forecasts.extend((0..rules.robots.len()).map(|robot| {
        let who = sight.looker_in(&robots, robot);
        // A rule that fails will do so again when the robot really looks.
        let decision = sight.decide(&swarm.survey, &swarm.marginal, &who, &sight.choices(robot));
        let (decision, colour) = (decision.unwrap_or(Decision::stay("")), who.observer.colour);
        Forecast {
            from: who.at,
            to: who.at + who.observer.offset(decision.destination),
            colour,
            changes: decision.changes(colour),
        }
    }));
}

pub(super) fn look(rules: Res<Rules>, swarm: ResMut<Swarm>, turn: ResMut<Turn>, robots: Robots) {
    let (swarm, turn, robots) = (swarm.into_inner(), turn.into_inner(), Columns::of(&robots));
    turn.close();
    swarm.cycles.clear();
    swarm.answers.clear();
    swarm.aimed = None;
    let looks = turn.step.looks();
    let sight = Sight::new(&rules, swarm.gauge, turn.round, turn.orders.as_deref(), || {
        if looks { robots.everyone() } else { Vec::new() }
    });
    let begun = if looks { swarm.begin_all(&sight, turn, &robots) } else { swarm.resume_all(turn, &robots) };
    if let Err((robot, error)) = begun {
        swarm.cycles.clear();
        swarm.fail(error, turn.round, robot);
    }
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
    /// The active robots look, and their cycles begin. An error comes with its robot.
    fn begin_all(&mut self, sight: &Sight, turn: &Turn, robots: &Columns) -> Result<(), (usize, Error)> {
        let (plain, mut blank) = (sight.is_plain(), Choices::default());
        self.counters.activations += turn.active.len() as u64;
        for &robot in &turn.active {
            if turn.stages[robot] != Stage::Idle {
                return Err((robot, out_of_turn(turn.stages[robot], turn.step)));
            }
            let who = sight.looker_in(robots, robot);
            let begun = if plain
                && who.health.is_sound()
                && let Some(decision) = sight.decide_plainly(&self.survey, &self.marginal, &who, &blank)
            {
                self.begin(sight, &who, &decision, false)
            } else {
                blank = Choices::default();
                self.begin_with_choices(sight, robots, robot)
            };
            begun.map_err(|error| (robot, error))?;
        }
        Ok(())
    }

    /// Under ASYNC, the active robots take up their half-done cycles.
    fn resume_all(&mut self, turn: &Turn, robots: &Columns) -> Result<(), (usize, Error)> {
        for &robot in &turn.active {
            match (turn.stages[robot], turn.step) {
                // A script cannot know whether a robot had anywhere to go.
                (Stage::Idle, Step::Advance | Step::End) if turn.looked(robot) > 0 => {}
                (Stage::Looked, Step::Compute) | (Stage::Moving, Step::Advance | Step::End) => {
                    let Position { at, site } = robots.positions[robot];
                    let latest = Latest::standing(at, site, robots.lights[robot].0);
                    self.cycles.extend(robots.cycle(robot).map(|&cycle| Cycle { latest, ..cycle }));
                }
                (stage, step) => return Err((robot, out_of_turn(stage, step))),
            }
        }
        Ok(())
    }

    #[inline(never)]
    fn begin_with_choices(&mut self, sight: &Sight, robots: &Columns, robot: usize) -> Result<()> {
        let (who, choices) = (sight.looker_in(robots, robot), sight.choices(robot));
        let decision = sight.decide(&self.survey, &self.marginal, &who, &choices)?;
        if choices.any() {
            self.progress.events.chosen = true;
            self.progress.events.random |= sight.draws_views();
            self.answers.extend(Some((robot, choices.answers())).filter(|(_, answers)| !answers.is_empty()));
        }
        self.begin(sight, &who, &decision, choices.any())
    }

    #[inline(always)]
    fn begin(&mut self, sight: &Sight, who: &Looker, decision: &Decision, chosen: bool) -> Result<()> {
        let (destination, target) =
            if decision.destination == Point::ORIGIN { (who.at, None) } else { self.aim(who, decision)? };
        let length = who.at.distance(destination);
        let stop = self.plan_stop([who.at, destination], length, sight);
        self.cycles.push(Cycle {
            robot: who.robot,
            branch: decision.branch,
            start: who.at,
            destination,
            target,
            length,
            stop,
            covered: 0.0,
            mid_move: false,
            colour: decision.colour.unwrap_or(who.observer.colour),
            terminates: decision.terminates,
            bookkeeping: decision.bookkeeping,
            chosen,
            latest: Latest::standing(who.at, who.observer.site, who.observer.colour),
        });
        Ok(())
    }

    /// Snaps the destination, and holds its site unless that is the robot's own.
    #[inline(always)]
    fn aim(&mut self, who: &Looker, decision: &Decision) -> Result<(Point, Option<SiteId>)> {
        let mut destination = who.at + who.observer.offset(decision.destination);
        if self.flattened {
            self.flattened = self.tolerance().within(destination.y, FLATTEN);
            destination.y = if self.flattened { 0.0 } else { destination.y };
        }
        let taxicab = |offset: Point| offset.x.abs() + offset.y.abs();
        // Robots mostly aim where the one before them did.
        let (at, target) = match self.aimed {
            Some((at, site)) if taxicab(at - destination) <= REPEAT * self.size => (at, site),
            _ if taxicab(destination) < 1e100 => {
                let site = self.snap(destination, SNAP);
                (self.survey.at(site), site)
            }
            _ => return Err(too_far(decision)),
        };
        if target == who.observer.site {
            return Ok((who.at, None));
        }
        self.survey.hold(target);
        self.moving += 1;
        self.aimed = Some((at, target));
        Ok((at, Some(target)))
    }

    /// The distance after which the scheduler will stop a move.
    #[inline(always)]
    fn plan_stop(&mut self, way: [Point; 2], length: f64, sight: &Sight) -> f64 {
        let setup = &sight.rules.setup;
        if length <= self.gauge.delta || setup.model.movement == Movement::Rigid {
            return length;
        }
        self.progress.events.long_move = true;
        if sight.orders.is_some() {
            return length;
        }
        self.progress.events.random |= setup.stop.is_random();
        setup.stop.distance(way, length, self.gauge.delta, &self.survey, &mut self.stops)
    }
}

#[cold]
fn too_far(decision: &Decision) -> Error {
    let message = format!("branch `{}` aims more than 1e100 times the swarm's size away", decision.branch);
    Error::new(message).fix("look for a division by nearly zero in that branch")
}
