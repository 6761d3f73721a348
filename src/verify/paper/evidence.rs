//! Searches, random runs and demonstrations in the setting of one claim.

use std::collections::HashSet;
use std::sync::Arc;
use std::time::Duration;

use super::check::{CheckMethod, PaperCheck};
use super::claims::remark_on_failure;
use crate::engine::{Catalogue, Run, Verdict};
use crate::geometry::Point;
use crate::model::{Algorithm, Movement, Multiplicity, Precondition, Synchrony, Variant};
use crate::scenario::{RobotEntry, Scenario};
use crate::schedulers::Stop;
use crate::verify::{Verification, Verifier, VerifierOptions, VerifierVerdict};
use crate::{Result, Work};

/// The random runs of each algorithm, for each start and number of robots.
const SEEDS: u64 = 20;
const STARTS: [&str; 4] = ["random", "polygon", "grid", "clusters"];
/// The one graph that keeps growing is searched this far.
const STATES: usize = 200_000;
const LIGHTLESS: [&str; 5] = ["no-move", "to-half", "to-other", "gravity", "sec-centre"];
/// Robots that only converge are followed this long, which keeps them far above the tolerance.
const CONVERGING_ROUNDS: u64 = 30;

pub(super) struct PaperSetting<'a> {
    pub(super) catalogue: &'a Catalogue,
    pub(super) scheduler: Synchrony,
    pub(super) movement: Movement,
    pub(super) bound: Option<u32>,
    /// The numbers of robots to search, where one search cannot cover all.
    pub(super) counts: &'a [usize],
}

impl PaperSetting<'_> {
    /// The evidence for `algorithm`, and that against its printed text if it has a repair.
    pub(super) fn examine(&self, algorithm: &'static str) -> Result<Vec<PaperCheck>> {
        let mut checks = self.support(algorithm)?;
        if self.catalogue.has_repair(algorithm) {
            let printed = self.refute_printed(algorithm)?;
            checks.insert(if printed.algorithm == algorithm { 0 } else { checks.len() }, printed);
        }
        Ok(checks)
    }

    pub(super) fn support(&self, algorithm: &'static str) -> Result<Vec<PaperCheck>> {
        Ok(vec![self.verify(algorithm)?, self.random_runs(algorithm)?])
    }

    pub(super) fn demonstrations(&self) -> Result<Vec<PaperCheck>> {
        LIGHTLESS.into_iter().map(|rule| self.defeat(rule)).collect()
    }

    fn is_pair(&self) -> bool {
        self.counts == [2]
    }

    fn rule(&self, algorithm: &str) -> Result<Arc<dyn Algorithm>> {
        self.catalogue.algorithm(algorithm, Variant::Repaired)
    }

    fn scenario(&self, algorithm: &str) -> Scenario {
        let mut scenario = Scenario { algorithm: Some(algorithm.to_owned()), ..Scenario::default() };
        scenario.scheduler.kind = Some(self.scheduler.to_string());
        scenario.scheduler.bound = self.bound;
        scenario.model.movement = Some(self.movement);
        scenario
    }

    fn search(&self, scenario: &Scenario, every_n: bool) -> Result<Verification<'static>> {
        // States alone limit it, so that a slow machine gets the same tables.
        let limits = VerifierOptions { max_states: STATES, max_time: Duration::MAX, ..VerifierOptions::default() };
        Verifier::new(scenario, self.catalogue, VerifierOptions { quick: true, every_n, ..limits })?.search().finish()
    }

    /// The search of the standard starts on a line: for every number of robots, if one search can cover them.
    fn verify(&self, algorithm: &'static str) -> Result<PaperCheck> {
        let rule = self.rule(algorithm)?;
        let about = rule.about();
        let every_n = !self.is_pair()
            && matches!(self.scheduler, Synchrony::Fsync | Synchrony::Ssync | Synchrony::Cent)
            && about.model.multiplicity != Multiplicity::Strong
            && !about.preconditions.contains(&Precondition::DistinctPoints);
        let counts: Vec<Option<usize>> =
            if every_n { vec![None] } else { self.counts.iter().copied().map(Some).collect() };
        let search = |count| self.search(&Scenario { count, ..self.scenario(algorithm) }, every_n);
        let searches = counts.into_iter().map(search).collect::<Result<Vec<_>>>()?;
        let verdicts = || searches.iter().map(Verification::verdict);
        let worst =
            [VerifierVerdict::Fails, VerifierVerdict::Bounded].into_iter().find(|&bad| verdicts().any(|it| it == bad));
        let expected =
            if algorithm == "rendezvous-external-12" { VerifierVerdict::Bounded } else { VerifierVerdict::Holds };
        let results = [worst.unwrap_or(VerifierVerdict::Holds), expected].map(|verdict| verdict.to_string());
        let robots = if every_n { "every n".to_owned() } else { robots(self.counts) };
        let states: usize = searches.iter().map(Verification::states).sum();
        let ran = |label: &str| searches.iter().any(|search| !search.branches_not_taken().iter().any(|it| it == label));
        Ok(PaperCheck {
            qualifier: if self.is_pair() { String::new() } else { format!("on a line, for {robots}") },
            detail: if self.is_pair() { format!("2 robots, {states} states") } else { format!("{states} states") },
            ..PaperCheck::new(algorithm, about, CheckMethod::Search, results).crediting(about, ran)
        })
    }

    /// Searches the printed text on a line, and if it passes there, from a start in the plane.
    fn refute_printed(&self, algorithm: &'static str) -> Result<PaperCheck> {
        let printed = Scenario { variant: Some(Variant::Printed), ..self.scenario(algorithm) };
        let on_a_line =
            |&count: &usize| (Scenario { count: Some(count), ..printed.clone() }, format!("{count} robots on a line"));
        let triangle =
            [(-1.0, 0.0), (1.0, 0.0), (-1.0, 0.0), (0.0, 4.0)].map(|(x, y)| RobotEntry::at(Point::new(x, y)));
        let in_the_plane =
            (Scenario { robots: triangle.into(), ..printed.clone() }, "4 robots on a triangle".to_owned());
        let (mut check, start) =
            self.first_failure(algorithm, self.counts.iter().map(on_a_line).chain([in_the_plane]))?;
        // There only the election runs, which the paper's own algorithm merely follows.
        if start == Some(self.counts.len()) {
            check.algorithm = "elect-lds-cent";
            check.reconstruction = true;
        }
        check.detail += &format!("; {}", remark_on_failure(check.algorithm));
        let qualifier = "under our reading".to_owned();
        Ok(PaperCheck { variant: Some(Variant::Printed), method: CheckMethod::Search, qualifier, ..check })
    }

    /// A demonstration from the first of the described `starts` that has a failure, and its place among them.
    fn first_failure(
        &self,
        algorithm: &'static str,
        starts: impl IntoIterator<Item = (Scenario, String)>,
    ) -> Result<(PaperCheck, Option<usize>)> {
        let results = [VerifierVerdict::Holds, VerifierVerdict::Fails].map(|verdict| verdict.to_string());
        let mut check = PaperCheck::new(algorithm, self.rule(algorithm)?.about(), CheckMethod::Demonstration, results);
        "no schedule was found that beats it".clone_into(&mut check.detail);
        for (index, (scenario, start)) in starts.into_iter().enumerate() {
            let verification = self.search(&scenario, false)?;
            check.result = verification.verdict().to_string();
            if let Some(counterexample) = verification.counterexample()? {
                check.detail = format!("{} with {start}", counterexample.failure);
                return Ok((check, Some(index)));
            }
        }
        Ok((check, None))
    }

    /// Runs from the plane under the most hostile scheduler of the setting's class.
    fn random_runs(&self, algorithm: &'static str) -> Result<PaperCheck> {
        let mut scenario = self.scenario(algorithm);
        scenario.scheduler.stop = (self.movement == Movement::NonRigid).then_some(Stop::Hostile);
        if self.scheduler == Synchrony::Ssync {
            scenario.scheduler.kind = Some("hostile".to_owned());
        }
        let counts: &[usize] = match self.counts {
            [2] => &[2, 2, 2],
            [3, 4, 5, 6] => &[3, 6, 12],
            counts => counts,
        };
        let mut taken = HashSet::new();
        let mut runs = 0;
        let mut gathered = 0;
        for (start, &count) in STARTS.into_iter().flat_map(|start| counts.iter().map(move |count| (start, count))) {
            for _ in 0..SEEDS {
                runs += 1;
                scenario.start = Some(start.to_owned());
                scenario.count = Some(count);
                scenario.seed = Some(runs);
                let mut run = Run::new(&scenario.resolve(self.catalogue)?);
                while !run.is_over() {
                    run.step()?;
                    taken.extend(run.acts().map(|act| act.branch).filter(|label| label.ends_with('+')));
                }
                gathered += u64::from(run.verdict() == Verdict::Gathered);
            }
        }
        let rule = self.rule(algorithm)?;
        let results = [gathered, runs].map(|gathered| format!("{gathered} of {runs} gather"));
        let check = PaperCheck::new(algorithm, rule.about(), CheckMethod::RandomRuns, results);
        let detail = format!("{} in the plane", robots(if self.is_pair() { self.counts } else { counts }));
        Ok(PaperCheck { detail, ..check.crediting(rule.about(), |label| taken.contains(label)) })
    }

    /// A schedule that keeps `algorithm` from gathering `count` robots.
    pub(super) fn defeat_with(&self, algorithm: &'static str, count: usize) -> Result<PaperCheck> {
        let start = (Scenario { count: Some(count), ..self.scenario(algorithm) }, format!("{count} robots on a line"));
        self.first_failure(algorithm, [start]).map(|(check, _)| check)
    }

    /// A schedule that keeps a rule without lights from gathering robots that start on distinct points.
    fn defeat(&self, algorithm: &'static str) -> Result<PaperCheck> {
        let orders: &[&[f64]] = if self.is_pair() {
            &[&[0.0, 1.0]]
        } else {
            &[&[0.0, 1.0, 3.0], &[0.0, 3.0, 1.0], &[0.0, 1.0, 2.0], &[0.0, 2.0, 1.0]]
        };
        let start = |order: &&[f64]| {
            let robots = order.iter().map(|&x| RobotEntry::at(Point::new(x, 0.0))).collect();
            (Scenario { robots, ..self.scenario(algorithm) }, format!("{} robots on distinct points", order.len()))
        };
        let (check, found) = self.first_failure(algorithm, orders.iter().map(start))?;
        if found.is_some() || algorithm != "to-half" {
            return Ok(check);
        }
        // These robots converge without repeating a shape, so there is no cycle for a search to find.
        let scenario = Scenario { max_rounds: Some(CONVERGING_ROUNDS), ..start(&orders[0]).0 };
        let mut run = Run::new(&scenario.resolve(self.catalogue)?);
        run.finish()?;
        let [result, expected] = [run.points(), scenario.robots.len()].map(|points| format!("on {points} points"));
        let detail = format!(
            "{} robots after {CONVERGING_ROUNDS} rounds; a lone move halfway to the nearest robot never lands on one",
            scenario.robots.len()
        );
        Ok(PaperCheck { result, expected, detail, ..check })
    }
}

/// Such as `3 to 6 robots` or `3, 5 or 7 robots`.
fn robots(counts: &[usize]) -> String {
    match counts {
        [first, _, .., last] if last - first + 1 == counts.len() => format!("{first} to {last} robots"),
        [earlier @ .., last] if !earlier.is_empty() => {
            format!("{} or {last} robots", earlier.iter().map(usize::to_string).collect::<Vec<_>>().join(", "))
        }
        _ => format!("{} robots", counts[0]),
    }
}
