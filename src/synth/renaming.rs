//! Picks one of the rules that differ only in the names of their colours.
//!
//! Numbering colours by their first use leaves one freedom: which colour comes next where no action leads to a new one.
//! So the search meets a rule once for each way of choosing there, and keeps the least. No thread or shard needs to
//! know what another has found.

use std::cmp::Ordering;

use super::partial::PartialRule;
use crate::algorithms::{Guard, GuardAction, RuleCode};

/// Whether no such choice gives a smaller rule, with the first `named` colours left as they are.
pub(super) fn is_least(code: &RuleCode, named: usize) -> bool {
    let mut by_colour: Vec<Guard> = code.guards.iter().collect();
    by_colour.sort_by_key(|guard| guard.highest_colour());
    !has_smaller(code, &by_colour, &Vec::from_iter(0..named as u8))
}

/// `names` holds the old name of each colour that has a new one so far.
fn has_smaller(code: &RuleCode, by_colour: &[Guard], names: &[u8]) -> bool {
    (0..code.colours() as u8).filter(|colour| !names.contains(colour)).any(|next| {
        let mut names = [names, &[next]].concat();
        let renamed = renamed(code, &mut names);
        let known = by_colour.iter().map_while(|&guard| renamed.action(guard));
        let own = by_colour.iter().map(|&guard| code.actions[code.guards.index(guard)]).take(known.clone().count());
        match known.cmp(own) {
            Ordering::Less => true,
            Ordering::Equal => has_smaller(code, by_colour, &names),
            Ordering::Greater => false,
        }
    })
}

/// The part of the rule that these colours lead to, as the search would fill it in. It adds the colours that it meets.
fn renamed(code: &RuleCode, names: &mut Vec<u8>) -> PartialRule {
    let mut rule = PartialRule::empty(code.guards, false);
    rule.used = names.len();
    while let Some(guard) = rule.first_open() {
        let action = code.actions[code.guards.index(guard.recoloured(|colour| names[usize::from(colour)]))];
        let colour = names.iter().position(|&old| old == action.colour).unwrap_or(names.len());
        names.extend((colour == rule.used).then_some(action.colour));
        rule.used = names.len();
        rule.actions[code.guards.index(guard)] = Some(GuardAction { colour: colour as u8, ..action });
    }
    rule
}
