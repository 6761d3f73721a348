//! The public way into the search.

use std::fmt;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use super::borrowed::{BorrowedAlgorithm, lend};
use super::every_n;
use super::options::VerifierOptions;
use super::search::{SearchFrom, search};
use super::slices::{Sliced, WorkStatus};
use super::standard_starts::usual_count;
use super::verification::Verification;
use crate::engine::{Catalogue, Setup};
use crate::geometry::Point;
use crate::model::{About, Algorithm};
use crate::scenario::{RobotEntry, Scenario};
use crate::{Result, Work};

/// Searches every schedule for a run that misses its goal, as `gatherlight verify` does.
///
/// The scenario gives the class of schedules, the model, and the number of robots or their start. What it leaves out
/// comes from the assumptions of the algorithm that is asked about. Its script and its way of stopping are ignored,
/// and of its crashes only the number counts.
///
/// Prepare it once and ask it often, from any number of threads. Clones are cheap.
///
/// ```
/// use gatherlight::{About, Algorithm, Catalogue, Decision, FailureKind, Reads, Scenario, Snapshot};
/// use gatherlight::{Verifier, VerifierOptions, VerifierVerdict};
///
/// /// Goes this share of the way to the midpoint of the two robots.
/// struct Towards(About, f64);
///
/// impl Algorithm for Towards {
///     fn about(&self) -> &About {
///         &self.0
///     }
///
///     fn compute(&self, seen: &Snapshot) -> Decision {
///         Decision::go("towards", seen.mid() * self.1)
///     }
/// }
///
/// let mut about = About::new("towards", &[]);
/// about.reads = Reads::default(); // It reads neither lengths nor axes.
/// let scenario = Scenario::from_text("count = 2\nscheduler = 'fsync'")?;
/// let verifier = Verifier::new(&scenario, &Catalogue::default(), VerifierOptions::default())?;
///
/// assert_eq!(verifier.verify(&Towards(about.clone(), 1.0))?.verdict(), VerifierVerdict::Holds);
///
/// let swap = Towards(about, 2.0);
/// let counterexample = verifier.verify(&swap)?.counterexample()?.expect("the two swap places for ever");
/// assert_eq!(counterexample.failure, FailureKind::Livelock);
/// # Ok::<(), gatherlight::Error>(())
/// ```
#[derive(Clone)]
pub struct Verifier(Arc<VerifierParts>);

struct VerifierParts {
    /// Without its script, and with the text of its algorithm's file.
    scenario: Scenario,
    catalogue: Catalogue,
    options: VerifierOptions,
    /// The scenario's own.
    algorithm: Arc<dyn Algorithm>,
    /// For the last algorithm that was asked about. The next one usually assumes the same.
    resolved: Mutex<Option<Arc<(Scenario, Setup)>>>,
}

impl Verifier {
    /// Checks the scenario's numbers, and finds its algorithm.
    pub fn new(scenario: &Scenario, catalogue: &Catalogue, options: VerifierOptions) -> Result<Self> {
        let mut scenario = Scenario { script: Vec::new(), loop_from: None, ..scenario.clone() };
        scenario.embed_algorithm()?;
        scenario.check_numbers()?;
        let algorithm = scenario.find_algorithm(catalogue)?;
        let catalogue = catalogue.clone();
        Ok(Self(Arc::new(VerifierParts { scenario, catalogue, options, algorithm, resolved: Mutex::default() })))
    }

    /// Searches `algorithm` to the end, in place of the scenario's own. It need not be in the catalogue.
    ///
    /// It is an error if the model hides something that the algorithm reads, or has a coin, Byzantine robots, sensor
    /// error or more than 32 robots.
    pub fn verify<'a>(&self, algorithm: &'a dyn Algorithm) -> Result<Verification<'a>> {
        let search = self.search_with(Arc::new(BorrowedAlgorithm::of(algorithm)));
        Ok(Verification { borrowed: Some(algorithm), ..lend(algorithm, || search.finish())? })
    }

    /// The search of the scenario's own algorithm, to be done in slices or with [`Work::finish`].
    pub fn search(&self) -> VerifierSearch {
        self.search_with(Arc::clone(&self.0.algorithm))
    }

    /// The same search as [`verify`](Self::verify), to be done in slices.
    pub fn search_with(&self, algorithm: Arc<dyn Algorithm>) -> VerifierSearch {
        VerifierSearch(Sliced::new(|status| Arc::clone(&self.0).verify(algorithm, status)))
    }
}

impl fmt::Debug for Verifier {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Verifier").field("options", &self.0.options).finish_non_exhaustive()
    }
}

impl VerifierParts {
    async fn verify(
        self: Arc<Self>,
        algorithm: Arc<dyn Algorithm>,
        status: Arc<WorkStatus>,
    ) -> Result<Verification<'static>> {
        let is_scenarios_own = Arc::ptr_eq(&algorithm, &self.algorithm);
        let resolved = self.resolve(&algorithm)?;
        let setup = Setup { algorithm, warnings: Vec::new(), ..resolved.1.clone() };
        let from = if self.has_standard_starts() {
            SearchFrom::Standard { gives_delta: self.scenario.model.delta.is_some() }
        } else {
            SearchFrom::Played(Vec::new())
        };
        let conclusion = if self.options.every_n {
            every_n::search(setup, from, &self.options, status).await?
        } else {
            search(setup, from, &self.options, status).await?
        };
        Ok(Verification { conclusion, resolved, catalogue: self.catalogue.clone(), is_scenarios_own, borrowed: None })
    }

    fn has_standard_starts(&self) -> bool {
        !self.options.own_start && self.scenario.robots.is_empty() && self.scenario.start.is_none()
    }

    /// The scenario and its setup, for some algorithm that assumes the same as this one.
    fn resolve(&self, algorithm: &Arc<dyn Algorithm>) -> Result<Arc<(Scenario, Setup)>> {
        let last = || self.resolved.lock().unwrap_or_else(PoisonError::into_inner);
        let known = last().clone();
        if let Some(known) = known.filter(|known| assume_the_same(known.1.about(), algorithm.about())) {
            return Ok(known);
        }
        let mut scenario = self.scenario.clone();
        let mut setup = scenario.resolve_for(Arc::clone(algorithm), &self.catalogue)?;
        if self.has_standard_starts() {
            place_on_a_line(&mut scenario, &setup);
            setup = scenario.resolve_for(Arc::clone(algorithm), &self.catalogue)?;
        }
        Ok(Arc::clone(last().insert(Arc::new((scenario, setup)))))
    }
}

/// Whether a scenario resolves alike for both, but for the words of its warnings.
fn assume_the_same(a: &About, b: &About) -> bool {
    // Every field is named, so that a new one cannot be overlooked.
    let About {
        colours,
        model,
        scheduler,
        preconditions,
        reads,
        pace,
        goal,
        name: _,
        variant: _,
        summary: _,
        source: _,
        provenance: _,
        branches: _,
        crashes: _,
        rests_on_one_point: _,
    } = a;
    (colours, model, scheduler, preconditions, reads, pace, goal)
        == (&b.colours, &b.model, &b.scheduler, &b.preconditions, &b.reads, &b.pace, &b.goal)
}

/// Gives the scenario round lengths, and robots that meet every precondition. The standard starts replace them.
fn place_on_a_line(scenario: &mut Scenario, setup: &Setup) {
    let count = scenario.count.take().unwrap_or_else(|| usual_count(setup));
    let model = &mut scenario.model;
    let has_distant = setup.about().reads.distant;
    let usual = if has_distant { model.distant.map_or(24.0, |distant| distant / 2.0) } else { 1.0 };
    let delta = *model.delta.get_or_insert(usual);
    let gap = if has_distant { *model.distant.get_or_insert(2.0 * delta) } else { delta };
    if setup.model.knows_visibility {
        model.visibility.get_or_insert(2.0 * gap);
    }
    let gap = model.visibility.filter(|_| !has_distant).map_or(gap, |radius| gap.min(radius));
    scenario.robots = (0..count).map(|robot| RobotEntry::at(Point::new(robot as f64 * gap, 0.0))).collect();
}

/// A search under way, from [`Verifier::search`]. It is a [`Work`], and needs no thread.
///
/// ```
/// use std::time::Duration;
/// use gatherlight::{Catalogue, Scenario, Verifier, VerifierOptions, VerifierVerdict, Work};
///
/// let scenario = Scenario::from_text("algorithm = 'full-light'\ncount = 4")?;
/// let mut search = Verifier::new(&scenario, &Catalogue::default(), VerifierOptions::default())?.search();
/// let verification = loop {
///     match search.work(Duration::from_millis(5))? {
///         Some(verification) => break verification,
///         None => println!("{} states so far", search.states()),
///     }
/// };
/// assert_eq!((verification.verdict(), verification.states()), (VerifierVerdict::Holds, 141));
/// # Ok::<(), gatherlight::Error>(())
/// ```
#[must_use = "a search does nothing until it is worked on"]
pub struct VerifierSearch(Sliced<Verification<'static>>);

impl VerifierSearch {
    /// How many states the standard search has found so far.
    pub fn states(&self) -> usize {
        self.0.status.states()
    }

    /// Makes it look no further. Go on calling [`Work::work`] for the result, which is `bounded` if anything was left.
    pub fn stop(&mut self) {
        self.0.status.stop();
    }
}

impl Work for VerifierSearch {
    type Output = Verification<'static>;

    fn work(&mut self, slice: Duration) -> Result<Option<Self::Output>> {
        self.0.work(slice)
    }
}

impl fmt::Debug for VerifierSearch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("VerifierSearch").field("states", &self.states()).finish_non_exhaustive()
    }
}
