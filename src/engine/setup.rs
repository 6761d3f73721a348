//! A scenario with every default filled in and every name looked up: all that a run needs.

use std::sync::Arc;

use super::RunPlugins;
use crate::geometry::Point;
use crate::model::{About, Algorithm, Colour, Fault, Goal, LocalFrame, Model, Starts, Variant, named};
use crate::schedulers::{Scheduler, ScriptedRounds, Step, Stop};

/// How snapshots are made. Both ways give the same run, up to rounding.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum LookMode {
    /// Lazily, from one survey that all robots share.
    #[default]
    Shared,
    /// From scratch, in the robot's own frame.
    Literal,
}
named!(LookMode, "look", { Shared => "shared", Literal => "literal" });

/// A robot at the start, in the scenario's coordinates.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct RobotSetup {
    pub(crate) at: Point,
    pub(crate) light: Colour,
    pub(crate) frame: LocalFrame,
    pub(crate) fault: Option<Fault>,
}

/// The input of a run. Its maker has checked it: at least one robot, finite numbers, known colours, δ > 0.
#[derive(Clone)]
pub(crate) struct Setup {
    pub(crate) algorithm: Arc<dyn Algorithm>,
    /// The variant asked for, which an algorithm with only one text does not record.
    pub(crate) variant: Variant,
    pub(crate) model: Model,
    pub(crate) goal: Goal,
    /// The starts that the run, or a search, is meant for.
    pub(crate) starts: Starts,
    pub(crate) scheduler: Arc<Scheduler>,
    pub(crate) plugins: RunPlugins,
    /// At least 1. It overrides the scheduler's own.
    pub(crate) bound: Option<u32>,
    pub(crate) stop: Stop,
    pub(crate) look: LookMode,
    pub(crate) seed: u64,
    pub(crate) max_rounds: u64,
    pub(crate) robots: Vec<RobotSetup>,
    /// Replaces the scheduler, the bound and the stop.
    pub(crate) script: Option<ScriptedRounds>,
    /// The broken assumptions. The run adds what it finds doubtful in the start's numbers.
    pub(crate) warnings: Vec<String>,
}

impl Setup {
    pub(crate) fn about(&self) -> &About {
        self.algorithm.about()
    }

    /// The k of a k-bounded run.
    pub(crate) fn bound(&self) -> Option<u32> {
        self.bound.or(self.scheduler.bound)
    }

    /// The name of what chooses the active robots.
    pub(crate) fn scheduler_name(&self) -> &str {
        if self.script.is_some() { "script" } else { &self.scheduler.name }
    }

    /// Whether its rounds are single steps.
    pub(crate) fn is_async(&self) -> bool {
        match &self.script {
            Some(script) => script.rounds().iter().any(|round| round.step != Step::Cycle),
            None => self.scheduler.class.is_async(),
        }
    }
}
