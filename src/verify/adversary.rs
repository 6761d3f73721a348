//! What the adversary may do, and which adversaries may do less.

use std::cmp::Reverse;

use crate::engine::Setup;
use crate::model::{Movement, Named, Synchrony};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Adversary {
    pub(super) class: Synchrony,
    pub(super) movement: Movement,
}

impl Adversary {
    pub(super) fn of(setup: &Setup) -> Self {
        Self { class: setup.scheduler.class, movement: setup.model.movement }
    }

    /// Whether it can do all that `other` can.
    pub(super) fn includes(self, other: Self) -> bool {
        self.class.includes(other.class) && (self.movement == Movement::NonRigid || other.movement == Movement::Rigid)
    }

    /// Whether its graph holds that of `other`. ASYNC is searched from other starts than rounds, with other stops.
    pub(super) fn has_graph_of(self, other: Self) -> bool {
        self.includes(other) && self.class.is_async() == other.class.is_async()
    }

    /// This one and every weaker one, each before those that it includes.
    pub(super) fn and_weaker(self) -> Vec<Self> {
        let mut weaker: Vec<Self> = Self::all().filter(|&other| self.includes(other)).collect();
        weaker.sort_by_cached_key(|one| Reverse(Self::all().filter(|&other| one.includes(other)).count()));
        weaker
    }

    pub(super) fn all() -> impl Iterator<Item = Self> {
        Synchrony::ALL.iter().flat_map(|&class| Movement::ALL.iter().map(move |&movement| Self { class, movement }))
    }
}
