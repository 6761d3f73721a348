//! The 5k simulation: runs a full-light SSYNC rule with k colours under ASYNC, with 5k colours.
//!
//! A colour is a phase and an inner colour. A robot shows M from before it moves until it has stopped,
//! and nobody runs the inner rule in sight of an M, so that rule never sees a robot in mid-move.

use std::sync::Arc;

use bevy::app::App;

use crate::algorithms::paper::full_light;
use crate::algorithms::rule::{Row, VARIANTS, row};
use crate::model::{
    About, AddAlgorithm, Algorithm, Colour, Colours, Criteria, Decision, LightModel, Measures, Model, PlacedRobot,
    Precondition, Provenance, Reads, Snapshot, Synchrony, no_own_goal,
};
use crate::{Error, Result};

/// Before the name or file of an algorithm, asks for its simulation.
pub(crate) const ASYNC_PREFIX: &str = "async:";

const SOURCE: &str = "Das, Flocchini, Prencipe, Santoro and Yamashita, \"Autonomous Mobile Robots with Lights\" (2016)";

/// Trying, Moving, Stopped, Finished and Waiting. A set of phases is held as a set of colours.
const PHASES: [&str; 5] = ["T", "M", "S", "F", "W"];
const T: Colour = Colour::new(0);
const M: Colour = Colour::new(1);
const S: Colour = Colour::new(2);
const F: Colour = Colour::new(3);
const W: Colour = Colour::new(4);

const ROWS: &[Row] = &[
    row("T>W", "I am Trying, and someone is Moving: turn Waiting. (Among only T and S I turn Moving, by a row above.)"),
    row("M>S", "I am Moving, and nobody is Trying: turn Stopped."),
    row("W>T", "I am Waiting, and nobody is Moving: turn Trying."),
    row("S>F", "I am Stopped, and all are Stopped or Finished: turn Finished."),
    row("F>T", "I am Finished, and all are Finished or Trying: turn Trying."),
    row("hold", "Others have yet to catch up with my phase: stay."),
];

pub(super) fn plugin(app: &mut App) {
    for variant in VARIANTS {
        let mut simulation = Wrapper::of(Arc::new(full_light::FullLight::new(variant)));
        simulation.about.name = "async-10".into();
        app.add_algorithm(simulation);
    }
}

/// `inner`, made fit for ASYNC.
pub(crate) fn simulated(inner: Arc<dyn Algorithm>) -> Result<Arc<dyn Algorithm>> {
    let About { name, model, colours, .. } = inner.about();
    let most = Colour::LIMIT / PHASES.len();
    if model.light != LightModel::Full {
        let message =
            format!("`{ASYNC_PREFIX}` simulates rules for full light, and `{name}` has `light = {}`", model.light);
        Err(Error::new(message).fix(format!("give it a full-light rule, as in `{ASYNC_PREFIX}viglietta-2`")))
    } else if colours.len() > most {
        let message = format!(
            "`{name}` has {} colours, and five times that is over the limit of {}",
            colours.len(),
            Colour::LIMIT
        );
        Err(Error::new(message).fix(format!("give `{ASYNC_PREFIX}` a rule with at most {most} colours")))
    } else {
        Ok(Arc::new(Wrapper::of(inner)))
    }
}

struct Wrapper {
    about: About,
    inner: Arc<dyn Algorithm>,
    /// The number of inner colours.
    k: usize,
}

impl Wrapper {
    fn of(inner: Arc<dyn Algorithm>) -> Self {
        let mut about = inner.about().clone();
        let k = about.colours.len();
        if !about.preconditions.contains(&Precondition::InitialColour) {
            about.preconditions.push(Precondition::InitialColour);
        }
        let about = About {
            name: format!("{ASYNC_PREFIX}{}", about.name),
            summary: format!(
                "{} under ASYNC, with {} colours: five phases keep the robots in step.",
                about.name,
                5 * k
            ),
            source: format!("After {SOURCE}, around {}", about.name),
            provenance: Provenance::Reconstruction,
            colours: PHASES.iter().flat_map(|phase| about.colours.iter().map(move |c| format!("{phase}{c}"))).collect(),
            // A robot that missed an M on its own point would run the inner rule in the middle of a round.
            model: Model { local_aware: true, ..about.model },
            scheduler: Synchrony::Async,
            reads: Reads { own_colour: true, other_colours: true, ..about.reads },
            pace: about.pace.saturating_mul(100),
            ..about
        };
        Self { about: about.with_rows(&[ROWS]), inner, k }
    }

    fn phase(&self, colour: Colour) -> Colour {
        Colour::new(colour.index() / self.k)
    }

    fn colour(&self, phase: Colour, inner: Colour) -> Colour {
        Colour::new(phase.index() * self.k + inner.index())
    }

    fn run_inner(&self, seen: &Snapshot, own: Colour) -> Decision {
        let decision = seen.recoloured(self.k, |colour| self.inner_colour(colour), |seen| seen.decide(&*self.inner));
        match decision {
            Ok(decision) if decision.terminates => seen.fail(
                Error::new(format!("`{}` terminates, which would block the others' phases", self.inner.about().name))
                    .fix("stay instead"),
            ),
            Ok(decision) => decision.showing(self.colour(M, decision.colour.unwrap_or(own))),
            Err(error) => seen.fail(error),
        }
    }
}

impl Algorithm for Wrapper {
    fn about(&self) -> &About {
        &self.about
    }

    fn compute(&self, seen: &Snapshot) -> Decision {
        let own = seen.own().unwrap_or_default();
        let (phase, inner) = (self.phase(own), self.inner_colour(own));
        let phases: Colours = seen.colours().iter().map(|colour| self.phase(colour)).collect();
        let only = |a: Colour, b: Colour| phases.without(a).without(b).is_empty();
        let (branch, next) = match phase {
            T if only(T, S) => return self.run_inner(seen, inner),
            T if phases.contains(M) => ("T>W", W),
            M if !phases.contains(T) => ("M>S", S),
            W if !phases.contains(M) => ("W>T", T),
            S if only(S, F) => ("S>F", F),
            F if only(F, T) => ("F>T", T),
            _ => ("hold", phase),
        };
        Decision { bookkeeping: true, ..Decision::stay(branch).showing(self.colour(next, inner)) }
    }

    fn criteria(&self) -> Option<&dyn Criteria> {
        self.inner.criteria().map(|_| self as &dyn Criteria)
    }

    fn is_worth_threads(&self) -> bool {
        self.inner.is_worth_threads()
    }

    fn inner_colour(&self, colour: Colour) -> Colour {
        Colour::new(colour.index() % self.k)
    }
}

impl Wrapper {
    /// Asks the inner rule's criteria about the robots in their inner colours.
    fn ask<T>(&self, robots: &[PlacedRobot], ask: impl Fn(&dyn Criteria, &[PlacedRobot]) -> Result<T>) -> Result<T> {
        let inner = |robot: &PlacedRobot| PlacedRobot { light: self.inner_colour(robot.light), ..*robot };
        ask(self.inner.criteria().ok_or_else(no_own_goal)?, &robots.iter().map(inner).collect::<Vec<_>>())
    }
}

impl Criteria for Wrapper {
    fn goal(&self, robots: &[PlacedRobot]) -> Result<bool> {
        self.ask(robots, |criteria, robots| criteria.goal(robots))
    }

    fn safe(&self, robots: &[PlacedRobot]) -> Result<bool> {
        self.ask(robots, |criteria, robots| criteria.safe(robots))
    }

    fn checks_safety(&self) -> bool {
        self.inner.criteria().is_some_and(|criteria| criteria.checks_safety())
    }

    fn measure(&self, robots: &[PlacedRobot]) -> Result<Measures> {
        self.ask(robots, |criteria, robots| criteria.measure(robots))
    }
}
