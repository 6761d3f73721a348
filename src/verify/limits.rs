//! The limits of a search, and the record of everything that keeps it from being complete.

use std::collections::BTreeSet;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::time::{Duration, Instant};

/// Where a search gives up. Reaching any of them makes it `bounded`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Limits {
    pub(crate) states: usize,
    pub(crate) time: Duration,
    /// In bytes, of the graph.
    pub(crate) memory: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self { states: 1_000_000, time: Duration::from_secs(60), memory: 1_500_000_000 }
    }
}

/// Lets another thread follow a search and end it.
#[derive(Debug, Default)]
pub(crate) struct SearchControl {
    states: AtomicUsize,
    cancelled: AtomicBool,
}

impl SearchControl {
    /// How many states have been found so far.
    pub(crate) fn states(&self) -> usize {
        self.states.load(Relaxed)
    }

    pub(crate) fn cancel(&self) {
        self.cancelled.store(true, Relaxed);
    }
}

/// A reason why some execution may have been missed. A search holds only if it has none.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Doubt {
    Cancelled,
    Time,
    States,
    Memory,
    Tolerance,
    Inexact,
    TooFine,
    Marginal,
    Sampled,
    Grows,
    Undeclared,
    Unconfirmed,
}

/// Spends the limits over all the graphs of one search.
pub(super) struct Budget<'a> {
    pub(super) limits: Limits,
    pub(super) doubts: BTreeSet<Doubt>,
    /// The states of all graphs so far, and the number at which the present graph must stop.
    pub(super) states: usize,
    allowed: usize,
    began: Instant,
    /// The time since then at which the present graph must stop.
    until: Duration,
    control: &'a SearchControl,
}

impl<'a> Budget<'a> {
    pub(super) fn new(limits: Limits, control: &'a SearchControl) -> Self {
        // Nodes are numbered in 32 bits.
        let limits = Limits { states: limits.states.min(u32::MAX as usize - 1), ..limits };
        Self {
            limits,
            doubts: BTreeSet::new(),
            states: 0,
            allowed: limits.states,
            began: Instant::now(),
            until: limits.time,
            control,
        }
    }

    /// Gives the next graph an equal share of the states and the time that are left for `graphs` graphs.
    pub(super) fn share(&mut self, graphs: usize) {
        self.allowed = self.states + (self.limits.states - self.states).div_ceil(graphs);
        let spent = self.began.elapsed().min(self.limits.time);
        self.until = spent + (self.limits.time - spent) / graphs as u32;
    }

    pub(super) fn doubt(&mut self, doubt: Doubt) {
        self.doubts.insert(doubt);
    }

    /// Whether the time is up or the search was cancelled.
    pub(super) fn is_halted(&mut self) -> bool {
        self.control.states.store(self.states, Relaxed);
        self.exceeded(self.control.cancelled.load(Relaxed), Doubt::Cancelled)
            || self.exceeded(self.began.elapsed() >= self.until, Doubt::Time)
    }

    pub(super) fn is_out_of_memory(&mut self, bytes: usize) -> bool {
        self.exceeded(bytes > self.limits.memory, Doubt::Memory)
    }

    /// Counts one more state of a graph of this many bytes, if there is room for it.
    pub(super) fn admit(&mut self, bytes: usize) -> bool {
        let room = !self.exceeded(self.states >= self.allowed, Doubt::States) && !self.is_out_of_memory(bytes);
        self.states += usize::from(room);
        room
    }

    fn exceeded(&mut self, exceeded: bool, doubt: Doubt) -> bool {
        if exceeded {
            self.doubt(doubt);
        }
        exceeded
    }
}
