//! Cuts the tree of partial rules into parts, which are the same on any number of threads, and searches them.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};

use super::partial::PartialRule;
use super::search::{RuleOutcome, RuleSearch, Survivors};
use crate::verify::PairGraph;
use crate::{Error, Result};

/// The tree is cut at the first depth that has this many parts.
const PARTS: usize = 1024;
/// The most rules that are listed, so that memory stays bounded.
const MOST_RULES: usize = 1_000_000;

/// The parts in the order of a search depth first.
pub(super) fn parts(search: &RuleSearch) -> Result<Vec<PartialRule>> {
    let mut graph = PairGraph::default();
    // Each with whether it is closed.
    let mut parts = vec![(search.root(), false)];
    while parts.len() < PARTS && parts.iter().any(|&(_, is_closed)| !is_closed) {
        for (rule, is_closed) in std::mem::take(&mut parts) {
            match (!is_closed).then(|| search.examine(&rule, &mut graph)).transpose()? {
                Some(RuleOutcome::Continues(rules)) => parts.extend(rules.into_iter().map(|rule| (rule, false))),
                _ => parts.push((rule, true)),
            }
        }
    }
    Ok(parts.into_iter().map(|(rule, _)| rule).collect())
}

/// What the parts hold, or those up to the first with a rule. `on_progress` is told how many have been searched.
pub(super) fn search_parts(
    search: &RuleSearch,
    parts: &[PartialRule],
    threads: usize,
    on_progress: &(dyn Fn(usize) + Sync),
) -> Result<Survivors> {
    let next = AtomicUsize::new(0);
    // No part after this one is needed.
    let last = AtomicUsize::new(usize::MAX);
    let listed = AtomicUsize::new(0);
    let finished = Mutex::new(Vec::new());
    let work = || {
        let mut graph = PairGraph::default();
        loop {
            let index = next.fetch_add(1, Relaxed);
            let goes_on = |added: usize| {
                let rules = if added == 0 { listed.load(Relaxed) } else { listed.fetch_add(added, Relaxed) };
                index <= last.load(Relaxed) && rules <= MOST_RULES
            };
            let Some(part) = parts.get(index).filter(|_| goes_on(0)) else { return };
            let found = search.search(part.clone(), &mut graph, &goes_on);
            if !found.as_ref().is_ok_and(|found| search.lists_all || found.rules.is_empty()) {
                last.fetch_min(index, Relaxed);
            }
            let mut finished = finished.lock().unwrap_or_else(PoisonError::into_inner);
            finished.push((index, found));
            on_progress(finished.len());
        }
    };
    std::thread::scope(|scope| {
        // If the system grants fewer threads, those that it does grant do all the work.
        for _ in 1..threads.min(parts.len()) {
            if std::thread::Builder::new().spawn_scoped(scope, work).is_err() {
                break;
            }
        }
        work();
    });
    if listed.into_inner() > MOST_RULES {
        return Err(Error::new(format!("there are more than {MOST_RULES} rules to list"))
            .fix("use fewer colours, split the search with `--shard`, or leave out `--all`"));
    }
    let mut finished = finished.into_inner().unwrap_or_else(PoisonError::into_inner);
    finished.retain(|(index, _)| *index <= last.load(Relaxed));
    finished.sort_by_key(|(index, _)| *index);
    let mut all = Survivors::default();
    for (_, found) in finished {
        let found = found?;
        all.rules.extend(found.rules);
        all.undecided.extend(found.undecided);
    }
    Ok(all)
}
