//! The graph of two robots by their colours and their placement, and its fair loops.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use smallvec::{SmallVec, smallvec};

use super::placement::{APART, Moved, PLACEMENTS, PlacementId, Transitions};
use crate::algorithms::{Guard, GuardAction};
use crate::model::{Movement, Synchrony};
use crate::verify::components::components;
use crate::verify::slices::without_pausing;

const BOTH: u8 = 0b11;

/// The runs that are asked about: those from two points, in any of the first so many colours.
#[derive(Clone, Copy, Debug)]
pub(crate) struct PairQuestion {
    pub(crate) scheduler: Synchrony,
    pub(crate) movement: Movement,
    pub(crate) colours: usize,
    pub(crate) steps: PairSteps,
    pub(crate) most_states: usize,
}

/// What to do where the order of the points does not tell whether a midpoint falls before, on or after a destination.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum PairSteps {
    /// Leave that step out. Then each path is a real run, and a loop refutes the rule.
    Certain,
    /// Try all three. Then each real run is a path, and without a loop the rule holds.
    Possible,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum PairAnswer {
    /// Both robots act for ever, and never gather.
    Loop,
    NoLoop,
    /// The first guard that was reached and has no action.
    Lacks(Guard),
    TooLarge,
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct PairState {
    placement: PlacementId,
    colours: [u8; 2],
    /// The colours that they are about to show.
    next: [u8; 2],
    /// The one robot that may act in the next round, if the scheduler says.
    turn: Option<u8>,
}

impl std::hash::Hash for PairState {
    /// In one word, since finding states is most of the search.
    fn hash<H: std::hash::Hasher>(&self, hasher: &mut H) {
        let [low, high] = self.placement.to_le_bytes();
        let (colours, next) = (self.colours, self.next);
        let turn = self.turn.unwrap_or(2);
        hasher.write_u64(u64::from_le_bytes([low, high, colours[0], colours[1], next[0], next[1], turn, 0]));
    }
}

/// A step that is being put together.
#[derive(Clone, Copy)]
struct PairStep {
    after: PairState,
    /// The robots that look in it, a bit for each.
    lookers: u8,
    is_stopped: bool,
    shrinks: bool,
}

type PairStepList = SmallVec<[PairStep; 8]>;

impl PairStep {
    fn transitions(&self) -> &'static Transitions {
        &PLACEMENTS[usize::from(self.after.placement)]
    }

    fn moved(mut self, moved: Moved) -> Self {
        self.after.placement = moved.to;
        self.shrinks |= moved.shrinks;
        self
    }
}

/// Searches one rule after another, reusing its buffers.
#[derive(Default)]
pub(crate) struct PairGraph {
    /// None of them is gathered: from there such a rule never moves.
    states: IndexSet<PairState, FxBuildHasher>,
    edges: Vec<(usize, PairStep)>,
    /// Where the edges of each state begin.
    first_edges: Vec<usize>,
}

impl PairGraph {
    pub(crate) fn ask(&mut self, question: PairQuestion, rule: impl FnMut(Guard) -> Option<GuardAction>) -> PairAnswer {
        self.states.clear();
        self.edges.clear();
        self.first_edges.clear();
        let turn = (question.scheduler == Synchrony::RoundRobin).then_some(0);
        for first in 0..question.colours as u8 {
            let pairs = (0..question.colours as u8).map(|second| [first, second]);
            self.states.extend(pairs.map(|colours| PairState { placement: APART, colours, next: colours, turn }));
        }
        let mut stepper = PairStepper { question, rule, lacks: None, steps: Vec::new() };
        while let Some(&state) = self.states.get_index(self.first_edges.len()) {
            if self.states.len() > question.most_states {
                return PairAnswer::TooLarge;
            }
            self.first_edges.push(self.edges.len());
            stepper.list_steps(state);
            for step in stepper.steps.drain(..).filter(|step| !step.transitions().is_gathered) {
                self.edges.push((self.states.insert_full(step.after).0, step));
            }
        }
        self.first_edges.push(self.edges.len());
        // Any finite number of stops is legal for a small enough δ. A loop can have one only if it does not shrink.
        let has_loop = || self.has_fair_loop(|step| !step.is_stopped);
        match (question.steps, stepper.lacks) {
            (PairSteps::Certain, _) if has_loop() => PairAnswer::Loop,
            (_, Some(guard)) => PairAnswer::Lacks(guard),
            (PairSteps::Possible, _) if has_loop() || self.has_fair_loop(|step| !step.shrinks) => PairAnswer::Loop,
            _ => PairAnswer::NoLoop,
        }
    }

    fn has_fair_loop(&self, is_allowed: impl Fn(&PairStep) -> bool) -> bool {
        let edges = |state: usize| &self.edges[self.first_edges[state]..self.first_edges[state + 1]];
        let successor = |state: usize, index: usize| {
            edges(state).get(index).map(|(to, step)| if is_allowed(step) { *to } else { state })
        };
        let components = without_pausing(components(self.states.len(), successor));
        let mut lookers = vec![0; components.len()];
        for (state, &component) in components.iter().enumerate() {
            let inside = edges(state).iter().filter(|(to, step)| components[*to] == component && is_allowed(step));
            inside.for_each(|(_, step)| lookers[component as usize] |= step.lookers);
        }
        lookers.contains(&BOTH)
    }
}

/// Lists the adversary's choices.
struct PairStepper<R> {
    question: PairQuestion,
    rule: R,
    lacks: Option<Guard>,
    steps: Vec<PairStep>,
}

impl<R: FnMut(Guard) -> Option<GuardAction>> PairStepper<R> {
    fn list_steps(&mut self, state: PairState) {
        let nothing = PairStep { after: state, lookers: 0, is_stopped: false, shrinks: false };
        if self.question.scheduler.is_async() { self.single_steps(nothing) } else { self.rounds(nothing) }
    }

    fn rounds(&mut self, nothing: PairStep) {
        let (scheduler, turn) = (self.question.scheduler, nothing.after.turn);
        let sets: &[&[usize]] = match turn {
            Some(0) => &[&[0]],
            Some(_) => &[&[1]],
            None if scheduler == Synchrony::Fsync => &[&[0, 1]],
            None if scheduler.is_one_by_one() => &[&[0], &[1]],
            None => &[&[0], &[1], &[0, 1]],
        };
        let passes_turn = match scheduler {
            Synchrony::RoundRobin | Synchrony::Rsynch => true,
            Synchrony::Permutation => turn.is_none(),
            _ => false,
        };
        for &set in sets {
            let mut steps = self.looks(nothing, set, true);
            for &robot in set {
                steps = steps.into_iter().flat_map(|step| self.ends(step, robot)).collect();
            }
            for mut step in steps {
                step.after.turn = (passes_turn && set.len() == 1).then_some(1 - set[0] as u8);
                self.steps.push(step);
            }
        }
    }

    fn single_steps(&mut self, nothing: PairStep) {
        let (scheduler, state) = (self.question.scheduler, nothing.after);
        let robots = &nothing.transitions().robots;
        let is_idle = |robot: usize| state.next[robot] == state.colours[robot] && robots[robot].arrival.is_none();
        let joins_compute = scheduler == Synchrony::AsyncLcAtomic;
        for (robot, transitions) in robots.iter().enumerate() {
            let mut computed = nothing;
            computed.after.colours[robot] = state.next[robot];
            let steps = if is_idle(robot) {
                self.looks(nothing, &[robot], joins_compute)
            } else if scheduler == Synchrony::AsyncCmAtomic {
                self.ends(computed, robot)
            } else if computed.after != state {
                smallvec![computed]
            } else {
                let advances = transitions.advances.iter().filter(|_| scheduler != Synchrony::AsyncMoveAtomic);
                self.ends(nothing, robot).into_iter().chain(advances.map(|&moved| nothing.moved(moved))).collect()
            };
            self.steps.extend(steps);
        }
        if joins_compute && is_idle(0) && is_idle(1) {
            let steps = self.looks(nothing, &[0, 1], true);
            self.steps.extend(steps);
        }
    }

    /// The ways that these idle robots can be after they look together, and perhaps compute.
    fn looks(&mut self, nothing: PairStep, robots: &[usize], computes: bool) -> PairStepList {
        let (colours, together) = (nothing.after.colours, nothing.transitions().is_together);
        let mut steps: PairStepList = smallvec![nothing];
        for &robot in robots {
            let guard = Guard { own: colours[robot], other: colours[1 - robot], together };
            let Some(action) = (self.rule)(guard) else {
                self.lacks.get_or_insert(guard);
                return PairStepList::new();
            };
            for mut step in std::mem::take(&mut steps) {
                let aims = &step.transitions().robots[robot].aims[action.way as usize];
                step.lookers |= 1 << robot;
                step.after.next[robot] = action.colour;
                if computes {
                    step.after.colours[robot] = action.colour;
                }
                if aims.len() == 1 || self.question.steps == PairSteps::Possible {
                    steps.extend(aims.iter().map(|&to| step.moved(Moved { to, shrinks: false })));
                }
            }
        }
        steps
    }

    /// Each way that the robot's move can end, if it has one.
    fn ends(&self, step: PairStep, robot: usize) -> PairStepList {
        let transitions = &step.transitions().robots[robot];
        let mut steps: PairStepList = smallvec![transitions.arrival.map_or(step, |moved| step.moved(moved))];
        if self.question.movement == Movement::NonRigid {
            steps.extend(transitions.stops.iter().map(|&moved| PairStep { is_stopped: true, ..step.moved(moved) }));
        }
        steps
    }
}
