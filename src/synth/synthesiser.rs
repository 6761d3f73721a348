//! The public way into the search over rules.

use std::num::NonZeroUsize;

use serde::Serialize;

use super::family::RuleFamily;
use super::parallel::{parts, search_parts};
use super::search::{RuleSearch, Survivors};
use crate::algorithms::RuleCode;
use crate::engine::Catalogue;
use crate::model::named;
use crate::{Error, Result};

/// Searches a family for rules that gather two robots, as `gatherlight synth` does.
///
/// The answer is the same on any machine and any number of threads.
///
/// ```
/// use gatherlight::{LightModel, RuleFamily, SynthesisVerdict, Synthesiser};
///
/// let mut family = RuleFamily::new(LightModel::External, 4);
/// family.any_colours = true;
/// let synthesis = Synthesiser::new(family).run()?;
/// assert_eq!((synthesis.verdict, synthesis.fewest_colours), (SynthesisVerdict::Found, Some(3)));
/// # Ok::<(), gatherlight::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Synthesiser {
    family: RuleFamily,
    lists_all: bool,
    shard: u64,
    shards: u64,
    threads: usize,
}

/// What a [`Synthesiser`] found out about a family.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SynthesisVerdict {
    /// Some rule holds.
    Found,
    /// Every rule was refuted.
    None,
    /// No rule was found to hold, but some are undecided.
    Bounded,
}
named!(SynthesisVerdict, "verdict", { Found => "found", None => "none", Bounded => "bounded" });

/// The result of a [`Synthesiser`]. It serialises as the JSON of `gatherlight synth`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Synthesis {
    /// Whether a rule holds, among those that [`scope`](Self::scope) names.
    pub verdict: SynthesisVerdict,
    /// The rules that hold under the [`Verifier`](crate::Verifier): one, unless all were asked for.
    pub rules: Vec<RuleCode>,
    /// The rules that were neither refuted nor seen to hold. Unless all were asked for, they are those met before the
    /// first that holds, and one stands for all that differ only in guards which no run reaches.
    pub undecided: Vec<RuleCode>,
    /// The fewest colours with which a rule was found. It is not worked out for a shard, nor if all rules are listed.
    pub fewest_colours: Option<usize>,
    /// The family that was searched.
    pub family: RuleFamily,
    /// The same in a sentence, with what was left out.
    pub scope: String,
}

/// How far a [`Synthesiser`] has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SynthesisProgress {
    /// The number of colours that it is trying.
    pub colours: usize,
    /// How many parts of that search are done.
    pub done: usize,
    /// How many parts it has.
    pub parts: usize,
}

impl Synthesiser {
    /// The search for one rule of `family`, on all cores. It tries 1, 2, ... colours in turn.
    pub fn new(family: RuleFamily) -> Self {
        Self { family, lists_all: false, shard: 0, shards: 1, threads: 0 }
    }

    /// Whether to list one rule of each class under renaming of colours. An initial colour keeps its name.
    ///
    /// Rules with a colour that is neither chosen nor the initial one are then left out.
    pub fn with_all(self, lists_all: bool) -> Self {
        Self { lists_all, ..self }
    }

    /// Only shard `index` of `count`, counted from 0. Each rule of the whole list is in exactly one shard.
    pub fn with_shard(self, index: u64, count: u64) -> Result<Self> {
        if index >= count {
            return Err(Error::new(format!("there is no shard {index} of {count}")).fix("count the shards from 0"));
        }
        Ok(Self { shard: index, shards: count, ..self })
    }

    /// On this many threads, or on one for each core if it is 0.
    pub fn with_threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Searches to the end. It is an error if the family has no light or too many colours.
    pub fn run(&self) -> Result<Synthesis> {
        self.run_with_progress(|_| {})
    }

    /// The same, telling `on_progress` of each part that is done, from any thread but one at a time.
    pub fn run_with_progress(&self, on_progress: impl Fn(SynthesisProgress) + Sync) -> Result<Synthesis> {
        self.family.check()?;
        let catalogue = Catalogue::default();
        let most = self.family.colours;
        let widened = |codes: Vec<RuleCode>| codes.into_iter().map(|code| code.with_colours(most));
        let mut all = Survivors::default();
        let mut fewest_colours = None;
        for colours in if self.lists_all { most } else { 1 }..=most {
            let found = self.search(colours, &catalogue, &on_progress)?;
            all.undecided.extend(widened(found.undecided));
            all.rules.extend(widened(found.rules));
            if !all.rules.is_empty() {
                fewest_colours = (!self.lists_all && self.shards == 1).then_some(colours);
                break;
            }
        }
        for codes in [&mut all.rules, &mut all.undecided] {
            codes.sort_by(|a, b| a.actions.cmp(&b.actions));
            codes.dedup();
        }
        let verdict = match (all.rules.is_empty(), all.undecided.is_empty()) {
            (false, _) => SynthesisVerdict::Found,
            (true, true) => SynthesisVerdict::None,
            (true, false) => SynthesisVerdict::Bounded,
        };
        let Survivors { rules, undecided } = all;
        Ok(Synthesis { verdict, rules, undecided, fewest_colours, family: self.family, scope: self.scope() })
    }

    fn search(
        &self,
        colours: usize,
        catalogue: &Catalogue,
        on_progress: &(dyn Fn(SynthesisProgress) + Sync),
    ) -> Result<Survivors> {
        let search = RuleSearch::new(RuleFamily { colours, ..self.family }, self.lists_all, catalogue)?;
        let own = parts(&search)?.into_iter().zip(0..).filter(|(_, number)| number % self.shards == self.shard);
        let own: Vec<_> = own.map(|(part, _)| part).collect();
        let cores = || std::thread::available_parallelism().map_or(1, NonZeroUsize::get);
        let threads = if self.threads == 0 { cores() } else { self.threads };
        search_parts(&search, &own, threads, &|done| on_progress(SynthesisProgress { colours, done, parts: own.len() }))
    }

    fn scope(&self) -> String {
        let share =
            if self.shards == 1 { "The".to_owned() } else { format!("Shard {}/{} of the", self.shard, self.shards) };
        let listed = if self.lists_all { ", and that use every colour" } else { "" };
        format!(
            "{share} rules for two local-aware robots {}: those that read no distance, that stay or go to the midpoint \
             or to the other robot{listed}.",
            self.family
        )
    }
}
