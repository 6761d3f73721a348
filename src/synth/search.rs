//! The tree of partial rules: which guard comes next, and when a rule is refuted or holds.

use std::time::Duration;

use super::family::RuleFamily;
use super::partial::PartialRule;
use super::renaming::is_least;
use crate::algorithms::{Guard, RuleCode};
use crate::engine::Catalogue;
use crate::model::Synchrony;
use crate::scenario::Scenario;
use crate::verify::{PairAnswer, PairGraph, PairQuestion, PairSteps, Verifier, VerifierOptions, VerifierVerdict};
use crate::{Result, Work};

/// What fails under one of these fails under any scheduler that includes it, and is found far sooner.
const CHEAP_SCHEDULERS: [Synchrony; 5] =
    [Synchrony::Fsync, Synchrony::Cent, Synchrony::Ssync, Synchrony::AsyncCmAtomic, Synchrony::AsyncLcAtomic];
/// A rule that the verifier has not settled within so many states is undecided.
const MOST_STATES: usize = 200_000;

/// What comes of a partial rule.
pub(super) enum RuleOutcome {
    /// These rules cover all its completions that are not refuted.
    Continues(Vec<PartialRule>),
    /// No run reaches an open guard, so its completions all hold or all fail.
    Closed { is_proved: bool },
}

/// The rules that a part of the search did not refute.
#[derive(Debug, Default)]
pub(super) struct Survivors {
    pub(super) rules: Vec<RuleCode>,
    pub(super) undecided: Vec<RuleCode>,
}

pub(super) struct RuleSearch {
    family: RuleFamily,
    /// Whether it lists every class of rules that choose all their colours, or ends at the first rule of any kind.
    pub(super) lists_all: bool,
    /// The family's own comes last.
    schedulers: Vec<Synchrony>,
    verifier: Verifier,
    /// For a rule whose graph of orders already covers all that a second pass would try.
    quick_verifier: Verifier,
}

impl RuleSearch {
    pub(super) fn new(family: RuleFamily, lists_all: bool, catalogue: &Catalogue) -> Result<Self> {
        let is_weaker = |&cheap: &Synchrony| cheap != family.scheduler && family.scheduler.includes(cheap);
        let schedulers = CHEAP_SCHEDULERS.into_iter().filter(is_weaker).chain([family.scheduler]).collect();
        let scenario = Scenario::default().with_scheduler(&family.scheduler.to_string()).with_movement(family.movement);
        // States alone limit it, so that every machine gives the same answer.
        let options = VerifierOptions {
            any_colours: family.any_colours,
            max_states: MOST_STATES,
            max_time: Duration::MAX,
            ..VerifierOptions::default()
        };
        let verifier = |quick| Verifier::new(&scenario, catalogue, VerifierOptions { quick, ..options.clone() });
        Ok(Self { family, lists_all, schedulers, verifier: verifier(false)?, quick_verifier: verifier(true)? })
    }

    pub(super) fn root(&self) -> PartialRule {
        PartialRule::empty(self.family.guards(), !self.family.any_colours)
    }

    /// Searches all completions of `top`, depth first. `goes_on` is told how many rules each step has added.
    pub(super) fn search(
        &self,
        top: PartialRule,
        graph: &mut PairGraph,
        goes_on: &dyn Fn(usize) -> bool,
    ) -> Result<Survivors> {
        let mut survivors = Survivors::default();
        let mut waiting = vec![top];
        while let Some(rule) = waiting.pop().filter(|_| (self.lists_all || survivors.rules.is_empty()) && goes_on(0)) {
            match self.examine(&rule, graph)? {
                RuleOutcome::Continues(rules) => waiting.extend(rules.into_iter().rev()),
                RuleOutcome::Closed { is_proved } => self.conclude(rule, is_proved, &mut survivors, goes_on)?,
            }
        }
        Ok(survivors)
    }

    /// Asks of each scheduler in turn whether it refutes the rule, and at last whether the rule holds.
    pub(super) fn examine(&self, rule: &PartialRule, graph: &mut PairGraph) -> Result<RuleOutcome> {
        let RuleFamily { scheduler, movement, any_colours, .. } = self.family;
        let mut ask = |scheduler, steps| {
            let colours = if any_colours { rule.used } else { 1 };
            graph.ask(PairQuestion { scheduler, movement, colours, steps, most_states: usize::MAX }, |it| {
                rule.action(it)
            })
        };
        for (passed, &scheduler) in self.schedulers.iter().enumerate().skip(rule.passed) {
            match ask(scheduler, PairSteps::Certain) {
                PairAnswer::Loop => return Ok(RuleOutcome::Continues(Vec::new())),
                PairAnswer::Lacks(guard) => return Ok(self.continued(rule, Some(guard), passed)),
                PairAnswer::NoLoop | PairAnswer::TooLarge => {}
            }
        }
        let passed = self.schedulers.len();
        let is_proved = match ask(scheduler, PairSteps::Possible) {
            PairAnswer::Lacks(guard) => return Ok(self.continued(rule, Some(guard), passed)),
            answer => answer == PairAnswer::NoLoop,
        };
        Ok(if !any_colours || rule.used == self.family.colours {
            RuleOutcome::Closed { is_proved }
        } else if !is_proved && self.verdict(&rule.completed(rule.used), false)? == VerifierVerdict::Fails {
            RuleOutcome::Continues(Vec::new())
        } else {
            self.continued(rule, None, passed)
        })
    }

    /// The rules that go one step further. From any colours they keep to a fixed order, which renaming relies on.
    fn continued(&self, rule: &PartialRule, reached: Option<Guard>, passed: usize) -> RuleOutcome {
        let any_colours = self.family.any_colours;
        let mut rules = match reached {
            Some(guard) if !any_colours => rule.with_each_action(guard),
            _ => rule.continuations(),
        };
        rules.retain(|rule| !self.lists_all || rule.can_choose_every_colour(!any_colours));
        for next in &mut rules {
            // A new colour brings new starts.
            next.passed = if any_colours && next.used > rule.used { 0 } else { passed };
        }
        RuleOutcome::Continues(rules)
    }

    /// Has the verifier judge a closed rule, and adds the completions that are to be listed.
    fn conclude(
        &self,
        closed: PartialRule,
        is_proved: bool,
        survivors: &mut Survivors,
        goes_on: &dyn Fn(usize) -> bool,
    ) -> Result<()> {
        let mut verdict = None;
        let mut waiting = vec![closed];
        while let Some(rule) = waiting.pop() {
            let further = if self.lists_all { rule.continuations() } else { Vec::new() };
            if !further.is_empty() {
                waiting.extend(further.into_iter().filter(|it| it.can_choose_every_colour(!self.family.any_colours)));
                continue;
            }
            let code = rule.completed(self.family.colours);
            if self.lists_all && !is_least(&code, rule.named) {
                continue;
            }
            if verdict.is_none() {
                verdict = Some(self.verdict(&code, is_proved)?);
            }
            match verdict {
                Some(VerifierVerdict::Fails) => break,
                Some(VerifierVerdict::Holds) => survivors.rules.push(code),
                _ => survivors.undecided.push(code),
            }
            if !goes_on(1) {
                break;
            }
        }
        Ok(())
    }

    fn verdict(&self, code: &RuleCode, is_proved: bool) -> Result<VerifierVerdict> {
        let verifier = if is_proved { &self.quick_verifier } else { &self.verifier };
        Ok(verifier.search_with(code.algorithm()).finish()?.verdict())
    }
}
