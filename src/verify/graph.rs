//! The graph of the reachable states, built breadth first.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::key::{Keep, KeyBuilder};
use super::limits::{Doubt, Limits};
use super::probe::{ProbedScales, reads_as_declared};
use super::problem::Problem;
use super::rounds::{ChosenRound, expand};
use super::situation::Situation;
use super::slices::{QUICK_STEPS, drop_in_pieces, pause};
use super::space::Space;
use super::state::{RobotSet, SearchState};
use crate::Result;

/// Past this many states, on a line and in the plane, every other expansion takes the simplest state that waits.
///
/// That reaches the end of a run, where rules tend to fail, in a graph that is too large to finish.
const BREADTH_FIRST_STATES: [usize; 2] = [50_000, 1_000];
/// The same in a graph that is only a sample.
const BREADTH_FIRST_SAMPLE: usize = 200;
/// The first states, in which the rule is asked again to see that it reads no more than it declares.
pub(super) const PROBED: usize = 64;
/// What the allocator, the tables and the search for components add to each state.
pub(super) const OVERHEAD: usize = 160;

pub(super) struct StateNode {
    /// The first state found with this key. Those of a node's ancestors make one real execution.
    pub(super) state: SearchState,
    pub(super) parent: Option<u32>,
    /// None until it is expanded.
    edges: Option<Range<usize>>,
    /// Once it is expanded, whether a run may stay here: the goal is met, and no gathered robot would move.
    pub(super) rests: bool,
}

#[derive(Clone, Copy)]
pub(super) struct StateEdge {
    pub(super) to: u32,
    /// The robots that act in some round along it.
    pub(super) actors: RobotSet,
}

pub(super) struct StateGraph<'a> {
    pub(super) problem: &'a Problem,
    pub(super) nodes: Vec<StateNode>,
    /// The first edge found from a gathered state to one that is not.
    pub(super) parting: Option<[usize; 2]>,
    /// A node that breaks the safety condition, and has not been dealt with.
    pub(super) violation: Option<usize>,
    /// Whether a limit has refused a state.
    pub(super) is_full: bool,
    pub(super) bytes: usize,
    known: IndexSet<Box<[u8]>, FxBuildHasher>,
    edges: Vec<StateEdge>,
    keys: KeyBuilder,
    /// No node before this one waits.
    oldest: usize,
    /// The waiting nodes up to `ranked`, the simplest first.
    simplest: BinaryHeap<Reverse<(usize, bool, u64, usize)>>,
    ranked: usize,
    expanded: usize,
}

impl<'a> StateGraph<'a> {
    pub(super) fn new(problem: &'a Problem) -> Self {
        Self {
            problem,
            nodes: Vec::new(),
            parting: None,
            violation: None,
            is_full: false,
            bytes: 0,
            known: IndexSet::default(),
            edges: Vec::new(),
            keys: KeyBuilder::default(),
            oldest: 0,
            simplest: BinaryHeap::new(),
            ranked: 0,
            expanded: 0,
        }
    }

    /// The node of `state`, if it has one.
    pub(super) fn find(&self, state: &SearchState, keys: &mut KeyBuilder) -> Option<usize> {
        self.known.get_index_of(keys.of(self.problem, state, Keep::Nothing))
    }

    pub(super) fn edges(&self, node: usize) -> &[StateEdge] {
        self.nodes[node].edges.clone().map_or(&[], |range| &self.edges[range])
    }

    /// The node of `state`, which is new unless one is known or a limit forbids it.
    pub(super) fn add(&mut self, state: &SearchState, parent: Option<usize>, limits: &mut Limits) -> Option<usize> {
        let key = self.keys.of(self.problem, state, Keep::Nothing);
        if let Some(known) = self.known.get_index_of(key) {
            return Some(known);
        }
        let bytes = self.bytes + size_of::<StateNode>() + state.heap_bytes() + key.len() + OVERHEAD;
        if !limits.admit(bytes) {
            self.is_full = true;
            return None;
        }
        self.bytes = bytes;
        self.known.insert(key.into());
        let parent = parent.map(|parent| parent as u32);
        self.nodes.push(StateNode { state: state.clone(), parent, edges: None, rests: false });
        Some(self.nodes.len() - 1)
    }

    /// Expands one waiting node, and says whether there was any.
    pub(super) async fn grow(&mut self, limits: &mut Limits) -> Result<bool> {
        if self.takes_simplest() {
            self.rank().await;
        }
        let Some(node) = self.next() else { return Ok(false) };
        let (problem, state) = (self.problem, self.nodes[node].state.clone());
        let is_met = problem.is_met(&state, limits)?;
        self.nodes[node].rests = is_met;
        let must_stay = is_met && problem.setup.goal.is_gathering();
        let mut edges = Vec::new();
        if !problem.is_safe(&state)? {
            self.violation = Some(node);
        } else if must_stay && self.is_final(&state) {
            let mut situation = Situation::new(problem, &state);
            situation.looks(0)?;
            limits.note_branches(&situation.branches);
        } else {
            let branches = limits.branches.len();
            let unchanged = expand(problem, &state, limits, &mut |chosen, after, limits| {
                let Some(to) = self.add(after, Some(node), limits) else { return };
                if problem.may_repeat(&state, chosen, after) {
                    edges.push(StateEdge { to: to as u32, actors: chosen.actors() });
                }
                if must_stay {
                    self.note_leaving([node, to], chosen, after);
                }
            })
            .await?;
            self.probe(&state, limits.branches.len() > branches, limits)?;
            // Where robots are renamed, a loop only says that a lap is worth looking for.
            if unchanged == state.everyone() || (unchanged != 0 && !problem.renames) {
                edges.push(StateEdge { to: node as u32, actors: unchanged });
            }
        }
        self.link(node, edges, limits);
        Ok(true)
    }

    /// Without renaming there are many gathered states, and the engine also trusts a rule that declares to rest there.
    fn is_final(&self, state: &SearchState) -> bool {
        let problem = self.problem;
        !problem.renames
            && problem.setup.about().rests_on_one_point
            && problem.safety().is_none()
            && state.is_gathered()
    }

    fn note_leaving(&mut self, [node, to]: [usize; 2], chosen: &ChosenRound, after: &SearchState) {
        let StateNode { state, rests, .. } = &mut self.nodes[node];
        *rests &= chosen.actions.iter().all(|action| action.aim == state.robots[action.robot].at);
        // Correct robots that meet away from a crashed one may still be on their way to it.
        if !after.is_gathered() && state.is_gathered() {
            self.parting.get_or_insert([node, to]);
        }
    }

    fn link(&mut self, node: usize, mut edges: Vec<StateEdge>, limits: &mut Limits) {
        edges.sort_unstable_by_key(|edge| edge.to);
        let first = self.edges.len();
        self.edges.extend(edges.chunk_by(|a, b| a.to == b.to).map(|same| StateEdge {
            to: same[0].to,
            actors: same.iter().fold(0, |actors, edge| actors | edge.actors),
        }));
        self.nodes[node].edges = Some(first..self.edges.len());
        self.bytes += size_of_val(&self.edges[first..]);
        self.is_full |= limits.is_out_of_memory(self.bytes);
        self.expanded += 1;
    }

    /// Probes a sample of the states, and each in which the rule takes a branch for the first time.
    fn probe(&self, state: &SearchState, has_new_branch: bool, limits: &mut Limits) -> Result<()> {
        let is_sampled = has_new_branch || self.expanded < PROBED || self.expanded.is_multiple_of(PROBED);
        let scales = match (self.problem.probes_thoroughly, is_sampled) {
            (false, false) => return Ok(()),
            (true, true) => ProbedScales::Many,
            _ => ProbedScales::Extremes,
        };
        if self.problem.space == Space::Line && !reads_as_declared(self.problem, state, scales)? {
            limits.doubt(Doubt::Undeclared);
        }
        Ok(())
    }

    /// Frees it, in pieces.
    pub(super) async fn release(self) {
        drop_in_pieces(self.nodes.into_iter()).await;
        drop_in_pieces(self.known.into_iter()).await;
    }

    fn takes_simplest(&self) -> bool {
        let usual = BREADTH_FIRST_STATES[usize::from(self.problem.space == Space::Plane)];
        self.nodes.len() > if self.problem.is_sample { BREADTH_FIRST_SAMPLE } else { usual } && self.expanded % 2 == 1
    }

    /// Adds the new nodes to `simplest`.
    async fn rank(&mut self) {
        for index in self.ranked.max(self.oldest)..self.nodes.len() {
            let state = &self.nodes[index].state;
            let size = self.problem.space.size(state);
            let size = if state.scale_free { size } else { size / state.base_length };
            self.simplest.push(Reverse((state.occupied(), !state.scale_free, size.to_bits(), index)));
            if index.is_multiple_of(QUICK_STEPS) {
                pause().await;
            }
        }
        self.ranked = self.nodes.len();
    }

    fn next(&mut self) -> Option<usize> {
        if self.takes_simplest() {
            while let Some(Reverse((.., node))) = self.simplest.pop() {
                if self.nodes[node].edges.is_none() {
                    return Some(node);
                }
            }
        }
        while self.nodes.get(self.oldest)?.edges.is_some() {
            self.oldest += 1;
        }
        Some(self.oldest)
    }
}
