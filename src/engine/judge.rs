//! The verdict after each round: gathered, stuck, livelock, or nothing yet.

use bevy::ecs::prelude::*;

use super::columns::{Columns, Robots};
use super::livelock::{Lookout, Repeat};
use super::rest::{cannot_leave, correct_robots_rest_together, no_choice_changes_anything};
use super::settle::Movables;
use super::swarm::{Rules, Swarm};
use super::{Rebase, Verdict};
use crate::Error;
use crate::schedulers::Turn;

#[derive(Resource, Clone, Default)]
pub(super) struct Judgement {
    pub(super) verdict: Verdict,
    pub(super) lookout: Lookout,
    /// The error that cut the round short.
    pub(super) failure: Option<Error>,
    /// The answers to "can they leave?" and "can a choice change something?", with the last change before each.
    stays: Option<(u64, bool)>,
    frozen: Option<(u64, bool)>,
}

pub(super) fn judge(
    rules: Res<Rules>,
    swarm: ResMut<Swarm>,
    turn: Res<Turn>,
    judgement: ResMut<Judgement>,
    mut robots: ParamSet<(Movables, Robots)>,
) {
    let (swarm, judgement) = (swarm.into_inner(), judgement.into_inner());
    if swarm.failure.is_some() {
        return judgement.failure.clone_from(&swarm.failure);
    }
    swarm.counters.rounds = turn.round;
    swarm.counters.epochs += u64::from(swarm.progress.end_epoch());
    swarm.rebase = Rebase::default();
    if swarm.unsettled {
        swarm.settle(&rules, &mut robots.p0());
    }
    let (progress, resting) = (&swarm.progress, swarm.moving == 0);
    let one_point = resting && swarm.survey.points().len() == 1;
    let gathered = if rules.faulty > 0 {
        correct_robots_rest_together(&rules, swarm, &Columns::of(&robots.p1()))
    } else {
        let rests = rules.setup.about().rests_on_one_point;
        one_point
            && (rests
                || remember(&mut judgement.stays, progress.changed, || {
                    cannot_leave(&rules, swarm, &Columns::of(&robots.p1()))
                }))
    };
    let mut frozen = || {
        remember(&mut judgement.frozen, progress.changed, || {
            no_choice_changes_anything(&rules, swarm, &Columns::of(&robots.p1()))
        })
    };
    let quiet = progress.is_inner_quiet() || (progress.is_quiet() && (!progress.quiet_by_choice || frozen()));
    judgement.verdict = if gathered {
        Verdict::Gathered
    } else if quiet && resting && !rules.noisy {
        if one_point { Verdict::Gathered } else { Verdict::Stuck }
    } else {
        if judgement.lookout.is_due(&rules, &turn) {
            judgement.lookout.compare(&rules, swarm, &turn, &Columns::of(&robots.p1()));
        }
        match judgement.lookout.found {
            Some(Repeat { since, .. }) if one_point && swarm.progress.moved <= since => Verdict::Gathered,
            Some(_) => Verdict::Livelock,
            None => Verdict::Unfinished,
        }
    };
}

fn remember(answer: &mut Option<(u64, bool)>, changed: u64, find: impl FnOnce() -> bool) -> bool {
    let found = answer.filter(|&(after, _)| after == changed).unwrap_or_else(|| (changed, find()));
    answer.insert(found).1
}
