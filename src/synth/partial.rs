//! A rule of which only some guards have an action. Its colours are numbered in the order of their first use.

use crate::algorithms::{Guard, GuardAction, Guards, RuleCode, Way};
use crate::model::Named;

#[derive(Clone, Debug)]
pub(super) struct PartialRule {
    guards: Guards,
    pub(super) actions: Vec<Option<GuardAction>>,
    /// How many colours are in use.
    pub(super) used: usize,
    /// How many were in use when one was first added that no action leads to. Only the later ones can be renamed.
    pub(super) named: usize,
    /// How many of the search's questions it has passed, with all that they reach filled in.
    pub(super) passed: usize,
}

impl PartialRule {
    /// The rule with no action and one colour, which can be renamed unless it is the initial one.
    pub(super) fn empty(guards: Guards, has_initial_colour: bool) -> Self {
        let named = if has_initial_colour { guards.colours } else { 0 };
        Self { guards, actions: vec![None; guards.count()], used: 1, named, passed: 0 }
    }

    pub(super) fn action(&self, guard: Guard) -> Option<GuardAction> {
        self.actions[self.guards.index(guard)]
    }

    /// The first guard of the colours in use that has no action. Those of a shared point matter least, and come last.
    pub(super) fn first_open(&self) -> Option<Guard> {
        let is_open = |guard: &Guard| guard.highest_colour() < self.used && self.action(*guard).is_none();
        self.guards.iter().filter(is_open).min_by_key(|guard| (guard.together, guard.highest_colour()))
    }

    /// With each action that `guard` can have: to a colour in use, or to the next.
    pub(super) fn with_each_action(&self, guard: Guard) -> Vec<Self> {
        let ways = if self.guards.together && guard.together { &[Way::Stay] } else { Way::ALL };
        let colours = 0..self.guards.colours.min(self.used + 1) as u8;
        let actions = colours.flat_map(|colour| ways.iter().map(move |&way| GuardAction { way, colour }));
        let with = |action: GuardAction| {
            let mut rule = self.clone();
            rule.actions[self.guards.index(guard)] = Some(action);
            rule.used = self.used.max(usize::from(action.colour) + 1);
            rule
        };
        actions.map(with).collect()
    }

    /// The rules that go one step further in a fixed order: by an action, or else by a colour. None if it is complete.
    pub(super) fn continuations(&self) -> Vec<Self> {
        match self.first_open() {
            Some(guard) => self.with_each_action(guard),
            None if self.used == self.guards.colours => Vec::new(),
            None => vec![Self { used: self.used + 1, named: self.named.min(self.used), ..self.clone() }],
        }
    }

    /// Whether some completion chooses every colour. An initial colour need not be chosen.
    pub(super) fn can_choose_every_colour(&self, has_initial_colour: bool) -> bool {
        let chosen = self.actions.iter().flatten().fold(u32::from(has_initial_colour), |set, it| set | 1 << it.colour);
        let open = self.actions.iter().filter(|action| action.is_none()).count();
        chosen.count_ones() as usize + open >= self.guards.colours
    }

    /// Its guards of the first so many colours, of which the open ones stay and show the first colour.
    pub(super) fn completed(&self, colours: usize) -> RuleCode {
        let guards = Guards { colours, ..self.guards };
        RuleCode { guards, actions: guards.iter().map(|guard| self.action(guard).unwrap_or_default()).collect() }
    }
}
