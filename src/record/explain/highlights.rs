//! Finds the rounds of a run that are worth a shot of their own.

use std::collections::BTreeMap;

use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use crate::engine::{Act, Run};
use crate::schedulers::Step;

/// A run in which something happens in no more rounds than this is told round by round.
const MOST_TOLD: usize = 9;
/// The same under ASYNC, where a round is one step.
const MOST_STEPS_TOLD: usize = 24;
/// More robots than this cannot be followed one by one.
const MOST_ROBOTS_TOLD: usize = 6;
/// Of a longer one, at most so many branches are shown, each when it first does something.
const MOST_BRANCHES: usize = 5;
/// A robot's cycle is followed slowly for at most so many rounds.
const LONGEST_FOLLOWED: u64 = 40;

/// Some rounds that are shown slowly, through the eyes of one robot.
#[derive(Clone, Copy)]
pub(super) struct Highlight {
    pub(super) robot: usize,
    /// The first and the last.
    pub(super) round: u64,
    pub(super) until: u64,
}

#[derive(Default)]
pub(super) struct HighlightFinder {
    /// The round of each robot's Look, while its cycle goes on.
    looked: FxHashMap<usize, u64>,
    /// The first cycle of each branch that changed something, and the last of any branch.
    firsts: IndexMap<&'static str, Highlight>,
    last: Option<Highlight>,
    /// The first few rounds in which a robot changed, or took the snapshot that led to a change, each with its cycle.
    eventful: BTreeMap<u64, Highlight>,
}

/// Whether the robot takes a snapshot in it.
pub(super) fn looks(act: &Act) -> bool {
    act.phases()[0] > 0.0
}

pub(super) fn changes(act: &Act) -> bool {
    act.from != act.to || act.before != act.after
}

impl HighlightFinder {
    /// Takes in the round that `run` has just played.
    pub(super) fn note(&mut self, run: &Run) {
        let round = run.rounds();
        // A faulty robot's moves say nothing of the rule.
        let is_correct = |act: &Act| run.setup().robots[act.robot].fault.is_none();
        for act in run.acts().filter(is_correct) {
            if looks(&act) && act.step != Step::Cycle {
                self.looked.insert(act.robot, round);
            }
            // Lights that change after the robots have met decide nothing.
            if !changes(&act) || (act.from == act.to && run.points() == 1 && run.setup().goal.is_gathering()) {
                continue;
            }
            let looked = if looks(&act) { round } else { self.looked.get(&act.robot).copied().unwrap_or(round) };
            let cycle = Highlight { robot: act.robot, round: looked, until: round };
            let first = self.firsts.entry(act.branch).or_insert(cycle);
            if (first.robot, first.round) == (cycle.robot, cycle.round) {
                first.until = round;
            }
            self.last = self.last.filter(|last| last.until == round).or(Some(cycle));
            if self.eventful.len() <= MOST_STEPS_TOLD {
                self.eventful.entry(looked).or_insert(cycle);
                self.eventful.entry(round).or_insert(cycle);
            }
        }
    }

    /// The highlights of the finished `run` in order, and whether they hold all that happens in it.
    pub(super) fn choose(self, run: &Run) -> (Vec<Highlight>, bool) {
        let most = if run.setup().is_async() { MOST_STEPS_TOLD } else { MOST_TOLD };
        if self.eventful.len() <= most && run.setup().robots.len() <= MOST_ROBOTS_TOLD {
            // The steps of one cycle are one shot, unless another robot comes between them.
            let rounds: Vec<(u64, Highlight)> = self.eventful.into_iter().collect();
            let cycles = rounds.chunk_by(|(_, a), (_, b)| (a.robot, a.round) == (b.robot, b.round));
            let told =
                cycles.map(|steps| Highlight { round: steps[0].0, until: steps[steps.len() - 1].0, ..steps[0].1 });
            return (told.collect(), true);
        }
        // The last branches to appear are those that end the run, so of many the middle ones are left out.
        let mut chosen: Vec<Highlight> = self.firsts.into_values().collect();
        chosen.sort_by_key(|highlight| highlight.round);
        chosen.dedup_by_key(|highlight| highlight.round);
        while chosen.len() > MOST_BRANCHES {
            chosen.remove(MOST_BRANCHES - 2);
        }
        chosen.extend(self.last.filter(|last| chosen.iter().all(|other| other.round < last.round)));
        let nexts: Vec<u64> = chosen.iter().skip(1).map(|next| next.round).chain([u64::MAX]).collect();
        for (highlight, next) in chosen.iter_mut().zip(nexts) {
            highlight.until = highlight.until.min(next - 1).min(highlight.round + LONGEST_FOLLOWED);
        }
        (chosen, false)
    }
}
