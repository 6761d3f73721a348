//! The graph of the states of classes, built breadth first.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::classes::ClassState;
use super::fates::{ClassRound, Fates};
use crate::Result;
use crate::verify::graph::{OVERHEAD, PROBED};
use crate::verify::limits::{Doubt, Limits};
use crate::verify::problem::Problem;
use crate::verify::slices::{QUICK_STEPS, drop_in_pieces, pause};

/// A state's fates, and its rounds, each with the state that it leads to.
pub(super) struct Expansion {
    pub(super) fates: Fates,
    pub(super) rounds: Vec<(u32, ClassRound)>,
}

pub(super) struct ClassGraph<'a> {
    problem: &'a Problem,
    /// The fewest robots that the rule is for.
    least: usize,
    pub(super) states: IndexSet<ClassState, FxBuildHasher>,
    /// Those of the first states. The others wait.
    pub(super) expansions: Vec<Expansion>,
    pub(super) rounds: usize,
    /// Whether a robot may leave a gathered swarm.
    pub(super) comes_apart: bool,
    bytes: usize,
}

impl<'a> ClassGraph<'a> {
    pub(super) fn new(problem: &'a Problem, least: usize) -> Self {
        let states = IndexSet::default();
        Self { problem, least, states, expansions: Vec::new(), rounds: 0, comes_apart: false, bytes: 0 }
    }

    /// The number of `state`, which is new unless it is known, has too few robots, or a limit forbids it.
    pub(super) fn add(&mut self, state: ClassState, limits: &mut Limits) -> Option<usize> {
        if let Some(known) = self.states.get_index_of(&state) {
            return Some(known);
        }
        let bytes = self.bytes + size_of::<ClassState>() + size_of_val(&*state.classes) + OVERHEAD;
        if !state.has_room_for(self.least) || !limits.admit(bytes) {
            return None;
        }
        self.bytes = bytes;
        Some(self.states.insert_full(state).0)
    }

    pub(super) fn is_complete(&self) -> bool {
        self.expansions.len() == self.states.len()
    }

    /// Expands the first state that waits, or else leaves a doubt.
    pub(super) async fn grow(&mut self, limits: &mut Limits) -> Result<()> {
        let index = self.expansions.len();
        let probes = index < PROBED || index.is_multiple_of(PROBED);
        let Some(fates) = Fates::of(self.problem, &self.states[index], probes, limits)? else { return Ok(()) };
        self.comes_apart |= self.states[index].is_gathered() && !fates.is_at_rest();
        let Some(results) = fates.rounds().await else {
            limits.doubt(Doubt::Sampled);
            return Ok(());
        };
        let mut rounds = Vec::with_capacity(results.len());
        for piece in results.chunks(QUICK_STEPS / 4) {
            for &round in piece {
                rounds.extend(self.add(fates.after(round).0, limits).map(|to| (to as u32, round)));
            }
            pause().await;
        }
        self.rounds += rounds.len();
        self.bytes += size_of::<Expansion>() + fates.heap_bytes() + size_of_val(&*rounds);
        limits.is_out_of_memory(self.bytes);
        self.expansions.push(Expansion { fates, rounds });
        Ok(())
    }

    /// Frees it, in pieces.
    pub(super) async fn release(self) {
        drop_in_pieces(self.expansions.into_iter()).await;
        drop_in_pieces(self.states.into_iter()).await;
    }
}
