//! The verdict after each round: gathered, stuck, livelock, or nothing yet.

use super::columns::Columns;
use super::livelock::{Repeat, RepeatFinder};
use super::rest::{cannot_leave, correct_robots_rest_together, no_choice_changes_anything};
use super::swarm::{Rules, Swarm};
use super::{Rebase, Verdict};
use crate::schedulers::Turn;

#[derive(Clone, Default)]
pub(super) struct Judgement {
    pub(super) verdict: Verdict,
    pub(super) repeat_finder: RepeatFinder,
    /// The answers to "can they leave?" and "can a choice change something?", with the last change before each.
    stays: Option<(u64, bool)>,
    frozen: Option<(u64, bool)>,
}

impl Judgement {
    /// Settles the swarm, and gives the verdict.
    #[inline]
    pub(super) fn judge(&mut self, rules: &Rules, swarm: &mut Swarm, turn: &Turn, robots: &mut Columns) {
        swarm.counters.rounds = turn.round;
        swarm.counters.epochs += u64::from(swarm.progress.end_epoch());
        swarm.rebase = Rebase::default();
        if swarm.unsettled {
            swarm.settle(rules, robots);
        }
        let (progress, resting) = (&swarm.progress, swarm.moving == 0);
        let one_point = resting && swarm.survey.points().len() == 1;
        let gathered = if rules.faulty > 0 {
            correct_robots_rest_together(rules, swarm, robots)
        } else {
            let rests = rules.setup.about().rests_on_one_point;
            one_point && (rests || remember(&mut self.stays, progress.changed, || cannot_leave(rules, swarm, robots)))
        };
        let mut frozen =
            || remember(&mut self.frozen, progress.changed, || no_choice_changes_anything(rules, swarm, robots));
        let quiet = progress.is_inner_quiet() || (progress.is_quiet() && (!progress.quiet_by_choice || frozen()));
        self.verdict = if gathered {
            Verdict::Gathered
        } else if quiet && resting && !rules.noisy {
            if one_point { Verdict::Gathered } else { Verdict::Stuck }
        } else {
            if self.repeat_finder.is_due(rules, turn) {
                self.repeat_finder.compare(rules, swarm, turn, robots);
            }
            match self.repeat_finder.found {
                Some(Repeat { since, .. }) if one_point && swarm.progress.moved <= since => Verdict::Gathered,
                Some(_) => Verdict::Livelock,
                None => Verdict::Unfinished,
            }
        };
    }
}

fn remember(answer: &mut Option<(u64, bool)>, changed: u64, find: impl FnOnce() -> bool) -> bool {
    let found = answer.filter(|&(after, _)| after == changed).unwrap_or_else(|| (changed, find()));
    answer.insert(found).1
}
