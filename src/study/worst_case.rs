//! The worst case of a scenario: the verifier's answer within seconds, for fewer robots if there are too many.

use std::collections::VecDeque;
use std::time::Duration;

use web_time::Instant;

use crate::engine::{Catalogue, Setup};
use crate::model::{Fault, Precondition};
use crate::scenario::Scenario;
use crate::verify::{Counterexample, Verification, Verifier, VerifierOptions, VerifierSearch, VerifierVerdict};
use crate::{Result, Space, Work};

/// The most robots that are searched from the scenario's own start, and where that search gives up.
const MOST_FROM_OWN_START: usize = 8;
const OWN_START_STATES: usize = 60_000;
const OWN_START_TIME: Duration = Duration::from_secs(4);
/// A search of the standard starts gives up here. Unlike a time, that is the same on every machine.
const STANDARD_STATES: usize = 200_000;

/// What was found, and for which robots.
pub(crate) struct WorstCase {
    pub(crate) verification: Verification<'static>,
    pub(crate) counterexample: Option<Counterexample>,
    /// How many robots were searched, and how many the scenario has.
    tried: usize,
    asked: usize,
    /// Whether an earlier search, nearer to the scenario, was not complete.
    is_second_try: bool,
}

/// Tries ever smaller searches until one is complete.
pub(crate) struct WorstCaseSearch {
    catalogue: Catalogue,
    asked: usize,
    /// The first is under way.
    attempts: VecDeque<Attempt>,
    search: Option<VerifierSearch>,
    spent: Duration,
    is_second_try: bool,
}

struct Attempt {
    scenario: Scenario,
    robots: usize,
    options: VerifierOptions,
}

/// Of the search that is under way.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct SearchProgress {
    pub(crate) robots: usize,
    pub(crate) states: usize,
    /// How near it is to giving up, from 0 to 1.
    pub(crate) share: f32,
}

impl WorstCaseSearch {
    /// As `verify` does, it begins at the scenario's own start only if that is listed or named.
    pub(crate) fn new(scenario: &Scenario, catalogue: &Catalogue) -> Result<Self> {
        Self::plan(scenario, catalogue, !scenario.robots.is_empty() || scenario.start.is_some())
    }

    /// It begins where a run of the scenario does.
    pub(crate) fn from_own_start(scenario: &Scenario, catalogue: &Catalogue) -> Result<Self> {
        Self::plan(scenario, catalogue, true)
    }

    fn plan(scenario: &Scenario, catalogue: &Catalogue, own_start: bool) -> Result<Self> {
        let setup = scenario.resolve(catalogue)?;
        let asked = setup.robots.len();
        let mut attempts = VecDeque::new();
        if own_start && asked <= MOST_FROM_OWN_START {
            let options = VerifierOptions {
                own_start,
                max_states: OWN_START_STATES,
                max_time: OWN_START_TIME,
                ..VerifierOptions::default()
            };
            attempts.push_back(Attempt { scenario: scenario.clone(), robots: asked, options });
        }
        let on_a_line = |robots: usize| {
            let mut scenario = scenario.clone();
            scenario.set_count(robots);
            scenario.start = None;
            // The faults of listed robots must not go with the list.
            let faulty = |is_byzantine: bool| {
                let faults = setup.robots.iter().filter_map(|robot| robot.fault);
                let count = faults.filter(|&fault| (fault == Fault::Byzantine) == is_byzantine).count();
                Some(count.min(robots - 1)).filter(|&count| count > 0)
            };
            scenario.faults.byzantine = faulty(true);
            scenario.faults.crashed = faulty(false).filter(|_| faulty(true).is_none());
            let options = VerifierOptions { max_states: STANDARD_STATES, ..VerifierOptions::default() };
            Attempt { scenario, robots, options }
        };
        let few = few_robots(&setup);
        if asked <= few.max(if setup.scheduler.class.is_async() { 4 } else { 6 }) {
            attempts.push_back(on_a_line(asked));
        }
        if asked > few {
            attempts.push_back(on_a_line(few));
        }
        let catalogue = catalogue.clone();
        Ok(Self { catalogue, asked, attempts, search: None, spent: Duration::ZERO, is_second_try: false })
    }

    pub(crate) fn progress(&self) -> SearchProgress {
        let Some(Attempt { robots, options, .. }) = self.attempts.front() else { return SearchProgress::default() };
        let states = self.search.as_ref().map_or(0, VerifierSearch::states);
        let share = (states as f32 / options.max_states as f32).max(self.spent.div_duration_f32(options.max_time));
        SearchProgress { robots: *robots, states, share: share.min(1.0) }
    }
}

/// As many as are searched in a moment, and as the algorithm can be asked about.
fn few_robots(setup: &Setup) -> usize {
    let usual = if setup.scheduler.class.is_async() { 3 } else { 4 };
    setup.about().preconditions.iter().fold(usual, |count, precondition| match *precondition {
        // A scenario that breaks a precondition must not be answered for one that meets it.
        Precondition::Exactly(exactly) if setup.robots.len() == exactly => exactly,
        Precondition::AtLeast(least) => count.max(least),
        Precondition::Odd => count + (count + setup.robots.len()) % 2,
        _ => count,
    })
}

impl Work for WorstCaseSearch {
    type Output = WorstCase;

    fn work(&mut self, slice: Duration) -> Result<Option<WorstCase>> {
        let began = Instant::now();
        let Attempt { scenario, robots, options } = &self.attempts[0];
        let search = match &mut self.search {
            Some(search) => search,
            none => none.insert(Verifier::new(scenario, &self.catalogue, options.clone())?.search()),
        };
        let result = search.work(slice)?;
        self.spent += began.elapsed();
        let Some(verification) = result else { return Ok(None) };
        if verification.verdict() == VerifierVerdict::Bounded && self.attempts.len() > 1 {
            self.attempts.pop_front();
            self.search = None;
            self.spent = Duration::ZERO;
            self.is_second_try = true;
            return Ok(None);
        }
        Ok(Some(WorstCase {
            counterexample: verification.counterexample()?,
            verification,
            tried: *robots,
            asked: self.asked,
            is_second_try: self.is_second_try,
        }))
    }
}

impl WorstCase {
    pub(crate) fn verdict(&self) -> VerifierVerdict {
        self.verification.verdict()
    }

    /// The robots that the verdict is about, and where they start.
    fn subject(&self) -> [String; 2] {
        let covers = self.verification.covers();
        let crashes = if covers.crashes > 0 { format!(" ({} may crash)", covers.crashes) } else { String::new() };
        let place = match covers.space {
            _ if covers.own_start => "from this start",
            Space::Line => "on a line",
            _ => "in the plane",
        };
        [format!("{}{crashes}", covers.robots), place.to_owned()]
    }

    /// The verdict in a few words, for a table.
    pub(crate) fn brief(&self) -> String {
        let [robots, place] = self.subject();
        match self.verdict() {
            VerifierVerdict::Bounded => format!("undecided for {robots}"),
            verdict if self.verification.covers().own_start => format!("{verdict} {place}"),
            VerifierVerdict::Holds => format!("holds for {robots} {place}"),
            VerifierVerdict::Fails => format!("fails for {robots}"),
        }
    }

    /// What was tried and what was found, in one sentence.
    pub(crate) fn sentence(&self) -> String {
        let subject = self.subject().join(" ");
        let mut found = match self.verdict() {
            VerifierVerdict::Holds => format!("no schedule defeats {subject}"),
            VerifierVerdict::Fails => format!("a schedule defeats {subject}"),
            VerifierVerdict::Bounded => {
                format!("no bad schedule was found for {subject}, but the search was not complete")
            }
        };
        if self.tried < self.asked {
            format!("{} robots are too many to search, so it tried fewer: {found}.", self.asked)
        } else if self.is_second_try {
            format!("The search from this start was not complete, so it tried others: {found}.")
        } else {
            found[..1].make_ascii_uppercase();
            found + "."
        }
    }
}
