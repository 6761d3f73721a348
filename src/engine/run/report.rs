//! Reads a run without changing it.

use super::Run;
use crate::Result;
use crate::engine::cycle::{Body, Cycle};
use crate::engine::livelock::Repeat;
use crate::engine::sight::Sight;
use crate::engine::{Act, Counters, FinalRobot, Lens, Moment, Rebase, RobotState, Summary, Verdict};
use crate::geometry::{Marginal, Point};
use crate::model::{Colour, Configuration, Decision, Snapshot};
use crate::schedulers::{Round, Step, Turn};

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

    pub(crate) fn lens(&self) -> Lens {
        self.swarm().gauge.lens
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
        let (swarm, rules, step) = (self.swarm(), self.rules(), self.swarm().step);
        swarm.cycles.iter().map(move |&Cycle { robot, branch, destination, colour, latest, .. }| {
            // Settling may have welded the robot to a neighbour since.
            let to =
                self.world.get::<crate::model::Position>(rules.robots[robot]).map_or(latest.to, |position| position.at);
            let near = |point: Point| swarm.gauge.near(if point == latest.to { to } else { point });
            let (before, stopped, collided) = (latest.before, latest.stopped, latest.collided);
            let after = if step == Step::Look { before } else { colour };
            Act {
                robot,
                step,
                branch,
                from: near(latest.from),
                to: near(latest.to),
                destination: near(destination),
                before,
                after,
                stopped,
                collided,
            }
        })
    }

    /// The adversary's choices in the last round, as a script would give them.
    pub(crate) fn last_round(&self) -> Round {
        let swarm = self.swarm();
        let cut = swarm.cycles.iter().filter(|cycle| cycle.latest.stopped || swarm.step == Step::Advance);
        Round {
            travel: cut.map(|cycle| (cycle.robot, swarm.gauge.lens.scenario_length(cycle.covered))).collect(),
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
        let everyone = || self.bodies().map(|body| (body.position.at, body.light.0)).collect::<Vec<(Point, Colour)>>();
        let sight = Sight::new(rules, swarm.gauge, self.rounds() + 1, orders, everyone);
        let body = Body::of(&self.world, rules.robots[robot]);
        let who = sight.looker(robot, body.position, body.light.0, body.frame, body.health);
        // Copies, so that merely asking cannot make the run marginal, or keep it from becoming so.
        let (survey, marginal) = (swarm.survey.clone(), Marginal::default());
        let decision = sight.decide(&survey, &marginal, &who, &sight.choices(robot))?;
        let destination = swarm.gauge.near(who.at + who.observer.offset(decision.destination));
        Ok(sight.see(&survey, &marginal, &who, &sight.choices(robot), |seen| read(seen, decision, destination)))
    }

    pub(crate) fn moment(&self) -> Moment {
        let (swarm, turn) = (self.swarm(), self.world.resource::<Turn>());
        let state = |(robot, body): (usize, Body)| {
            let cycle = body.pending.0.as_deref();
            let moving = cycle.filter(|cycle| cycle.target.is_some());
            RobotState {
                at: swarm.gauge.near(body.position.at),
                point: body.position.site.slot(),
                light: body.light.0,
                frame: body.frame,
                stage: turn.stages[robot],
                way: moving.map(|cycle| [cycle.start, cycle.destination].map(|point| swarm.gauge.near(point))),
                branch: cycle.map(|cycle| cycle.branch),
                looked: turn.looked(robot),
                fault: body.health.fault,
                crashed: body.health.has_crashed(self.rounds()),
                terminated: body.health.terminated,
            }
        };
        Moment {
            counters: self.counters(),
            lens: self.lens(),
            rebase: self.rebase(),
            robots: self.bodies().enumerate().map(state).collect(),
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

    /// Why the run has its verdict, in a sentence. Empty while it goes on.
    pub(crate) fn reason(&self) -> String {
        let faulty = self.rules().faulty > 0;
        match (self.verdict(), self.judgement().lookout.found) {
            (Verdict::Gathered, _) if faulty => {
                "All correct robots are on one point, and none would leave it now.".to_owned()
            }
            (Verdict::Gathered, _) => "All robots are on one point, and none can leave it.".to_owned(),
            (Verdict::Stuck, _) => {
                format!("The robots are on {} points, and none of them will move again.", self.points())
            }
            (Verdict::Livelock, Some(Repeat { since, period, scale })) => {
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

    pub(crate) fn summary(&self) -> Summary {
        let (setup, gauge) = (self.setup(), self.swarm().gauge);
        let Counters { rounds, epochs, activations, distance, collisions } = self.counters();
        let robot = |body: Body| {
            let Point { x, y } = gauge.scenario(body.position.at);
            FinalRobot { x, y, light: setup.about().colour_name(body.light.0).to_owned() }
        };
        Summary {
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
            warnings: self.warnings.clone(),
            robots: self.bodies().map(robot).collect(),
        }
    }
}
