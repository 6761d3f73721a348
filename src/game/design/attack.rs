//! The verifier's attack on a design, and which rows are to blame if it succeeds.

use std::collections::BTreeSet;
use std::time::Duration;

use super::{Design, SwarmKind};
use crate::engine::{Catalogue, Run};
use crate::verify::{Counterexample, Verifier, VerifierOptions, VerifierSearch, VerifierVerdict};
use crate::{Result, Work};

/// The search ends by its size and not by the clock, so that a slow machine judges a rule as a fast one does.
const MOST_STATES: usize = 150_000;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Judgement {
    /// No schedule defeats it, within the scope that this sentence gives.
    Holds(String),
    Defeated(Box<Defeat>),
    /// None was found that does, but the search was not complete. The sentence says why.
    Undecided(String),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Defeat {
    pub(crate) counterexample: Counterexample,
    /// The rows that the robots follow in its loop, or in the round that parts them, as [`Design::row_of`] counts.
    pub(crate) guilty: BTreeSet<usize>,
}

pub(crate) struct Attack {
    design: Design,
    catalogue: Catalogue,
    search: VerifierSearch,
}

impl Design {
    pub(crate) fn attack(&self, catalogue: &Catalogue) -> Result<Attack> {
        self.check()?;
        let options = VerifierOptions {
            every_n: self.setting.robots == SwarmKind::Line,
            max_states: MOST_STATES,
            max_time: Duration::MAX,
            ..VerifierOptions::default()
        };
        let search = Verifier::new(&self.scenario(), catalogue, options)?.search();
        Ok(Attack { design: self.clone(), catalogue: catalogue.clone(), search })
    }
}

impl Attack {
    pub(crate) fn states(&self) -> usize {
        self.search.states()
    }

    fn blame(&self, counterexample: Counterexample) -> Result<Defeat> {
        let scenario = &counterexample.scenario;
        let from = scenario.loop_from.unwrap_or(scenario.script.len().saturating_sub(1));
        let mut run = Run::new(&scenario.resolve(&self.catalogue)?);
        let mut guilty = BTreeSet::new();
        for round in 0..scenario.script.len() {
            run.step()?;
            if round >= from {
                guilty.extend(run.acts().filter_map(|act| self.design.row_of(act.branch)));
            }
        }
        Ok(Defeat { counterexample, guilty })
    }
}

impl Work for Attack {
    type Output = Judgement;

    fn work(&mut self, slice: Duration) -> Result<Option<Judgement>> {
        let Some(verification) = self.search.work(slice)? else { return Ok(None) };
        Ok(Some(match verification.counterexample()? {
            Some(counterexample) => Judgement::Defeated(Box::new(self.blame(counterexample)?)),
            None if verification.verdict() == VerifierVerdict::Holds => Judgement::Holds(verification.scope()),
            None => Judgement::Undecided(verification.scope()),
        }))
    }
}
