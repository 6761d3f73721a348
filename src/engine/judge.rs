//! The verdict after each round.

use super::columns::Columns;
use super::goal::GoalProgress;
use super::livelock::{Repeat, RepeatFinder};
use super::rest::{cannot_leave, no_choice_changes_anything, remember};
use super::swarm::{Rules, Swarm};
use super::{Rebase, Verdict};
use crate::Result;
use crate::model::Goal;
use crate::schedulers::Turn;

#[derive(Clone, Default)]
pub(super) struct Judgement {
    pub(super) verdict: Verdict,
    pub(super) repeat_finder: RepeatFinder,
    pub(super) goal: GoalProgress,
    /// The round that made the run marginal.
    pub(super) marginal_since: Option<u64>,
    /// The answers to "can they leave?" and "can a choice change something?", with the last change before each.
    stays: Option<(u64, bool)>,
    frozen: Option<(u64, bool)>,
}

impl Judgement {
    /// Settles the swarm, and gives the verdict. Only an algorithm's own criteria can fail.
    #[inline]
    pub(super) fn judge(&mut self, rules: &Rules, swarm: &mut Swarm, turn: &Turn, robots: &mut Columns) -> Result<()> {
        swarm.counters.rounds = turn.round;
        swarm.counters.epochs += u64::from(swarm.progress.end_epoch());
        swarm.rebase = Rebase::default();
        if swarm.unsettled {
            swarm.settle(rules, robots);
        }
        let resting = swarm.moving == 0;
        // Since when the goal has been met, and the verdict if that is final already.
        let (met_since, decided) = if rules.only_gathers {
            let one_point = resting && swarm.survey.points().len() == 1;
            let stays = || cannot_leave(rules, swarm, robots);
            let gathered = one_point
                && (rules.setup.about().rests_on_one_point || remember(&mut self.stays, swarm.progress.changed, stays));
            (one_point.then_some(swarm.progress.moved), gathered.then_some(Verdict::Gathered))
        } else {
            let decided = self.goal.judge(rules, swarm, robots)?;
            (self.goal.met_since, decided)
        };
        self.verdict = decided.unwrap_or_else(|| self.look_for_an_end(met_since, rules, swarm, turn, robots));
        if swarm.marginal.is_raised() {
            self.marginal_since.get_or_insert(turn.round);
        }
        Ok(())
    }

    /// The verdict of a run that has come to rest or repeats itself, if this one has.
    #[inline(always)]
    fn look_for_an_end(
        &mut self,
        met_since: Option<u64>,
        rules: &Rules,
        swarm: &mut Swarm,
        turn: &Turn,
        robots: &Columns,
    ) -> Verdict {
        let progress = &swarm.progress;
        let mut frozen =
            || remember(&mut self.frozen, progress.changed, || no_choice_changes_anything(rules, swarm, robots));
        let quiet = progress.is_inner_quiet() || (progress.is_quiet() && (!progress.quiet_by_choice || frozen()));
        if quiet && swarm.moving == 0 && !rules.noisy {
            return if met_since.is_some() { Verdict::success(rules.setup.goal) } else { Verdict::Stuck };
        }
        if self.repeat_finder.is_due(rules, turn) {
            self.repeat_finder.compare(rules, swarm, turn, robots);
        }
        let goal = rules.setup.goal;
        match self.repeat_finder.found {
            None => Verdict::Unfinished,
            // A goal of the algorithm's own may tell a turned or scaled copy from the first.
            Some(Repeat { is_identical: false, .. }) if goal == Goal::Own => Verdict::Unfinished,
            Some(Repeat { scale, .. }) if goal == Goal::Converge && scale < 1.0 - 1e-9 => Verdict::Unfinished,
            Some(Repeat { since, .. }) if met_since.is_some_and(|met| met <= since) => {
                // Robots that move on together have not gathered, but they may keep any other goal.
                if goal.is_gathering() && swarm.progress.moved > since {
                    Verdict::Livelock
                } else {
                    Verdict::success(goal)
                }
            }
            Some(_) => Verdict::Livelock,
        }
    }
}
