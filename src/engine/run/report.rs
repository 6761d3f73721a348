//! Reads a run without changing it.

use bevy::ecs::prelude::*;

use super::Run;
use crate::engine::cycle::RobotCopy;
use crate::engine::goal::placed;
use crate::engine::livelock::Repeat;
use crate::engine::snapshots::Snapshots;
use crate::engine::{Act, Coordinates, Counters, FinalRobot, Moment, Rebase, RobotState, Summary, Verdict};
use crate::geometry::{Marginal, Point};
use crate::model::{Colour, Configuration, Decision, Fault, Goal, Measures, Position, Snapshot};
use crate::schedulers::{Round, Step, Turn};
use crate::{Error, ErrorKind, Result};

impl Run {
    pub(crate) fn counters(&self) -> Counters {
        self.swarm().counters
    }

    /// The epochs so far, with the share of the robots that have completed a cycle in the present one.
    pub(crate) fn epochs(&self) -> f64 {
        self.counters().epochs as f64 + self.swarm().progress.epoch_share()
    }

    pub(crate) fn is_marginal(&self) -> bool {
        self.swarm().marginal.is_raised()
    }

    /// The setup's warnings, and doubts about the start's numbers.
    pub(crate) fn warnings(&self) -> &[String] {
        &self.warnings
    }

    pub(crate) fn coordinates(&self) -> Coordinates {
        self.swarm().scales.coordinates
    }

    /// The change of near coordinates at the end of the last round.
    pub(crate) fn rebase(&self) -> Rebase {
        self.swarm().rebase
    }

    /// The largest distance between two robots, in near coordinates.
    pub(crate) fn size(&self) -> f64 {
        self.swarm().survey.size()
    }

    /// The number of occupied points.
    pub(crate) fn points(&self) -> usize {
        self.swarm().survey.points().len()
    }

    /// It takes constant time, so it can be asked after every round.
    pub(crate) fn configuration(&self) -> Configuration {
        Configuration::of(&self.swarm().survey)
    }

    /// What the last round did, in robot order and near coordinates.
    pub(crate) fn acts(&self) -> impl ExactSizeIterator<Item = Act> {
        let (swarm, rules) = (self.swarm(), self.rules());
        swarm.cycles.iter().map(move |cycle| {
            // Settling may have welded the robot to a neighbour since.
            let position = self.world.get::<Position>(rules.robots[cycle.robot]);
            swarm.act(cycle, swarm.step, position.map_or(cycle.latest.to, |position| position.at))
        })
    }

    /// The world that the robots are in.
    pub(crate) fn world(&self) -> &World {
        &self.world
    }

    /// A robot's entity in that world.
    pub(crate) fn entity(&self, robot: usize) -> Entity {
        self.rules().robots[robot]
    }

    /// A robot's point in the scenario's coordinates.
    pub(crate) fn locate(&self, position: Position) -> Point {
        self.swarm().scales.scenario(position.at)
    }

    /// The adversary's choices in the last round, as a script would give them.
    pub(crate) fn last_round(&self) -> Round {
        let swarm = self.swarm();
        let cut = swarm.cycles.iter().filter(|cycle| cycle.latest.stopped || swarm.step == Step::Advance);
        Round {
            travel: cut.map(|cycle| (cycle.robot, swarm.scales.coordinates.scenario_length(cycle.covered))).collect(),
            choices: swarm.answers.iter().cloned().collect(),
            ..Round::new(swarm.step, swarm.active.iter().copied())
        }
    }

    /// Gives `read` the snapshot that `robot` would take in the next round, its decision, and its
    /// destination in near coordinates. `orders` gives the choices of that round, if it is not the run's own.
    pub(crate) fn look<R>(
        &self,
        robot: usize,
        orders: Option<&Round>,
        read: impl FnOnce(&Snapshot, Decision, Point) -> R,
    ) -> Result<R> {
        let (rules, swarm) = (self.rules(), self.swarm());
        let orders = orders.or_else(|| Some(self.setup().script.as_ref()?.after(self.rounds())?));
        let everyone = || self.robots().map(|copy| (copy.position.at, copy.light.0)).collect::<Vec<(Point, Colour)>>();
        let snapshots = Snapshots::new(rules, swarm.scales, self.rounds() + 1, orders, everyone);
        let copy = RobotCopy::of(&self.world, rules.robots[robot]);
        let who = snapshots.looker(robot, copy.position, copy.light.0, copy.frame, copy.health);
        // Copies, so that merely asking cannot make the run marginal, or keep it from becoming so.
        let (survey, marginal) = (swarm.survey.clone(), Marginal::default());
        let decision = snapshots.decide(&survey, &marginal, &who, &snapshots.choices(robot))?;
        let destination = swarm.scales.near(who.at + who.observer.offset(decision.destination));
        Ok(snapshots.see(&survey, &marginal, &who, &snapshots.choices(robot), |seen| read(seen, decision, destination)))
    }

    pub(crate) fn moment(&self) -> Moment {
        let (swarm, turn) = (self.swarm(), self.world.resource::<Turn>());
        let state = |(robot, copy): (usize, RobotCopy)| {
            let cycle = copy.pending.0.as_deref();
            let moving = cycle.filter(|cycle| cycle.target.is_some());
            RobotState {
                at: swarm.scales.near(copy.position.at),
                point: copy.position.site.slot(),
                light: copy.light.0,
                frame: copy.frame,
                cycle_state: turn.cycle_states[robot],
                way: moving.map(|cycle| [cycle.start, cycle.destination].map(|point| swarm.scales.near(point))),
                branch: cycle.map(|cycle| cycle.branch),
                looked: turn.looked(robot),
                fault: copy.health.fault,
                crashed: copy.health.has_crashed(self.rounds()),
                terminated: copy.health.terminated,
            }
        };
        Moment {
            counters: self.counters(),
            coordinates: self.coordinates(),
            rebase: self.rebase(),
            robots: self.robots().enumerate().map(state).collect(),
            acts: self.acts().collect(),
            size: self.size(),
            points: self.points(),
            configuration: self.configuration(),
            verdict: self.verdict(),
            marginal: self.is_marginal(),
            over: self.is_over(),
            reason: self.reason(),
        }
    }

    /// The loop of a livelock.
    pub(crate) fn repeat(&self) -> Option<Repeat> {
        self.judgement().repeat_finder.found
    }

    /// Why the run has its verdict, in a sentence. Empty while it goes on.
    pub(crate) fn reason(&self) -> String {
        let faulty = self.rules().faulty > 0;
        let goal = self.setup().goal.aim();
        match (self.verdict(), self.judgement().repeat_finder.found) {
            (Verdict::Violated, _) => match self.judgement().goal.violated {
                Some(round @ 1..) => format!("Round {round} broke the algorithm's safety condition."),
                _ => "The start breaks the algorithm's safety condition.".to_owned(),
            },
            (Verdict::Solved, _) if self.judgement().goal.has_converged => {
                "The swarm has shrunk to a billionth of its start. That is evidence of convergence, not proof."
                    .to_owned()
            }
            (Verdict::Gathered | Verdict::Solved, _) if self.has_byzantine() => {
                format!("The correct robots {goal}, and would stay if the Byzantine robots did.")
            }
            (Verdict::Solved, _) if self.setup().goal == Goal::Converge => {
                "The robots are on one point, and none can leave it.".to_owned()
            }
            (Verdict::Solved, _) => format!("The robots {goal}, and that will stay so."),
            (Verdict::Gathered, _) if faulty => {
                "All correct robots are on one point, and none can leave it.".to_owned()
            }
            (Verdict::Gathered, _) => "All robots are on one point, and none can leave it.".to_owned(),
            (Verdict::Stuck, _) => {
                format!("The robots are on {} points, and none of them will move again.", self.points())
            }
            (Verdict::Livelock, Some(Repeat { since, period, scale, .. })) => {
                let then = if since == 0 { "the start".to_owned() } else { format!("round {since}") };
                let scaled =
                    if (scale - 1.0).abs() < 1e-9 { String::new() } else { format!(" at {scale:.3} times the size") };
                format!("Round {} repeats {then}{scaled}, and so on for ever.", since + period)
            }
            _ if !self.can_step() => "The script has ended.".to_owned(),
            _ if self.rounds() >= self.setup().max_rounds => {
                format!("The limit of {} rounds came first.", self.setup().max_rounds)
            }
            _ => String::new(),
        }
    }

    fn has_byzantine(&self) -> bool {
        self.setup().robots.iter().any(|robot| robot.fault == Some(Fault::Byzantine))
    }

    /// The first comparison that was too close to call, and its round.
    pub(crate) fn marginal_cause(&self) -> Option<String> {
        let question = self.swarm().marginal.question()?.words();
        let when = match self.judgement().marginal_since.unwrap_or(self.rounds()) {
            0 => "at the start".to_owned(),
            round => format!("in round {round}"),
        };
        Some(format!("{when} it was too close to call {question}"))
    }

    /// The largest distance between two robots, in the scenario's unit.
    pub(crate) fn diameter(&self) -> f64 {
        self.coordinates().scenario_length(self.size()).min(f64::MAX)
    }

    /// The algorithm's own measures of the robots as they are now.
    pub(crate) fn measures(&self) -> Result<Measures> {
        let Some(criteria) = self.setup().algorithm.criteria() else { return Ok(Measures::new()) };
        let everyone = self.robots().map(|copy| (copy.position.at, copy.light.0));
        let measures = criteria.measure(&placed(self.rules(), Some(&self.swarm().scales), everyone));
        let checked = measures.and_then(|measures| match measures.iter().find(|(_, value)| !value.is_finite()) {
            Some((name, value)) => {
                Err(Error::new(format!("the measure `{name}` is {value}")).fix("look for a division by zero"))
            }
            None => Ok(measures),
        });
        checked.map_err(|error| error.of_kind(ErrorKind::Algorithm))
    }

    /// If the measures fail, that is among its warnings.
    pub(crate) fn summary(&self) -> Summary {
        let (setup, scales) = (self.setup(), self.swarm().scales);
        let Counters { rounds, epochs, activations, distance, collisions } = self.counters();
        let robot = |copy: RobotCopy| {
            let Point { x, y } = scales.scenario(copy.position.at);
            FinalRobot {
                x,
                y,
                light: setup.about().colour_name(copy.light.0).to_owned(),
                fault: copy.health.fault.map(Fault::kind),
            }
        };
        let measures = self.measures();
        let failure = measures.as_ref().err().map(|error| format!("the measures failed: {error}"));
        Summary {
            goal: setup.goal,
            marginal_cause: self.marginal_cause(),
            diameter: self.diameter(),
            points: self.points(),
            measures: measures.unwrap_or_default(),
            algorithm: setup.about().name.clone(),
            variant: setup.variant,
            scheduler: setup.scheduler_name().to_owned(),
            seed: setup.seed,
            verdict: self.verdict(),
            marginal: self.is_marginal(),
            rounds,
            epochs,
            activations,
            distance: distance.min(f64::MAX),
            collisions,
            warnings: self.warnings.iter().cloned().chain(failure).collect(),
            robots: self.robots().map(robot).collect(),
        }
    }
}
