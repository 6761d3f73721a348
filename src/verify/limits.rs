//! The limits of a search, and the record of everything that keeps it from being complete.

use std::collections::BTreeSet;
use std::sync::Arc;
use std::time::Duration;

use super::options::VerifierOptions;
use super::slices::WorkStatus;

/// A reason why some execution may have been missed. A search holds only if it has none.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Doubt {
    Cancelled,
    Time,
    States,
    Memory,
    NoStop,
    Tolerance,
    Inexact,
    TooFine,
    Marginal,
    Sampled,
    Grows,
    Spreads,
    Undeclared,
    Unconfirmed,
    RoundsRemain,
}

impl Doubt {
    /// Whether it comes from outside the graph: a limit, or the user.
    pub(super) fn is_limit(self) -> bool {
        self <= Self::Memory
    }
}

/// Shares the limits among all the graphs of one search.
pub(super) struct Limits {
    pub(super) max_states: usize,
    pub(super) max_time: Duration,
    pub(super) max_memory: usize,
    pub(super) doubts: BTreeSet<Doubt>,
    /// The branches that the rule has taken.
    pub(super) branches: Vec<&'static str>,
    /// The states of all graphs so far, and the number at which the present graph must stop.
    pub(super) states: usize,
    allowed: usize,
    /// The time that had been worked when the search began.
    began: Duration,
    /// The time since then at which the present graph must stop.
    until: Duration,
    /// The same for the last graph.
    deadline: Duration,
    /// Whether its states are the progress that the caller sees.
    is_shown: bool,
    status: Arc<WorkStatus>,
}

impl Limits {
    pub(super) fn new(options: &VerifierOptions, status: Arc<WorkStatus>) -> Self {
        // Nodes are numbered in 32 bits.
        let max_states = options.max_states.min(u32::MAX as usize - 1);
        Self {
            max_states,
            max_time: options.max_time,
            max_memory: options.max_memory,
            doubts: BTreeSet::new(),
            branches: Vec::new(),
            states: 0,
            allowed: max_states,
            began: status.time(),
            until: options.max_time,
            deadline: options.max_time,
            is_shown: true,
            status,
        }
    }

    /// Keeps some of the time for the second pass, which may find what a graph that is too large hides.
    pub(super) fn reserve_time(&mut self) {
        self.deadline = self.max_time - self.max_time / 8;
    }

    /// The limits of a search in the second pass: states of its own, and all the time that is left.
    pub(super) fn for_second_pass(&self, max_states: usize) -> Self {
        Self {
            max_states,
            doubts: BTreeSet::new(),
            branches: Vec::new(),
            states: 0,
            allowed: max_states,
            until: self.max_time,
            deadline: self.max_time,
            is_shown: false,
            status: Arc::clone(&self.status),
            ..*self
        }
    }

    pub(super) fn note_branches(&mut self, taken: &[&'static str]) {
        for &label in taken {
            // Comparing addresses nearly always settles it, and is quicker.
            if !self.branches.iter().any(|&known| std::ptr::eq(known, label)) && !self.branches.contains(&label) {
                self.branches.push(label);
            }
        }
    }

    /// Whether every state that could be reached was followed, exactly or within the tolerance.
    pub(super) fn is_finished(&self) -> bool {
        self.doubts.iter().all(|doubt| matches!(doubt, Doubt::Tolerance | Doubt::Inexact))
    }

    /// Gives the next graph an equal share of the states and the time that are left for `graphs` graphs.
    pub(super) fn share(&mut self, graphs: usize) {
        self.allowed = self.states + (self.max_states - self.states).div_ceil(graphs);
        let spent = self.time().min(self.deadline);
        self.until = spent + (self.deadline - spent) / graphs as u32;
    }

    fn time(&self) -> Duration {
        self.status.time() - self.began
    }

    pub(super) fn doubt(&mut self, doubt: Doubt) {
        self.doubts.insert(doubt);
    }

    /// Whether the time is up or the search was cancelled.
    pub(super) fn is_halted(&mut self) -> bool {
        self.exceeded(self.status.is_stopped(), Doubt::Cancelled)
            || self.exceeded(self.time() >= self.until, Doubt::Time)
    }

    pub(super) fn is_out_of_memory(&mut self, bytes: usize) -> bool {
        self.exceeded(bytes > self.max_memory, Doubt::Memory)
    }

    /// Counts one more state of a graph of this many bytes, if there is room for it.
    pub(super) fn admit(&mut self, bytes: usize) -> bool {
        let room = !self.exceeded(self.states >= self.allowed, Doubt::States) && !self.is_out_of_memory(bytes);
        self.states += usize::from(room);
        if self.is_shown {
            self.status.set_states(self.states);
        }
        room
    }

    fn exceeded(&mut self, exceeded: bool, doubt: Doubt) -> bool {
        if exceeded {
            self.doubt(doubt);
        }
        exceeded
    }
}
