//! The paper's two tables, with every cell computed anew.

use std::time::Duration;

use rayon::prelude::*;
use serde::Serialize;

use super::{Verification, Verifier, VerifierOptions, VerifierVerdict};
use crate::engine::{Catalogue, Run, Verdict};
use crate::geometry::Point;
use crate::model::{Movement, Synchrony, Variant, named};
use crate::scenario::{RobotEntry, Scenario};
use crate::schedulers::Stop;
use crate::{Result, Work};

/// The random runs of each algorithm, for each start and number of robots.
const SEEDS: u64 = 20;
const STARTS: [&str; 4] = ["random", "polygon", "grid", "clusters"];
/// The one graph that keeps growing is searched this far.
const STATES: usize = 200_000;
const LIGHTLESS: [&str; 5] = ["no-move", "to-half", "to-other", "gravity", "sec-centre"];
pub(crate) const LIGHTS: [&str; 4] = ["full", "external", "internal", "none"];

/// What the paper says of a cell.
#[derive(Clone, Copy)]
enum Claim {
    /// It follows from another cell.
    Implied,
    Open,
    /// With the paper's entry, and the algorithm that does it.
    Solvable(&'static str, &'static str),
    Unsolvable(&'static str),
}
use Claim::{Implied, Open, Solvable, Unsolvable};

type ClaimRow = (Synchrony, Movement, [Claim; 4]);

const RENDEZVOUS: [ClaimRow; 5] = [
    (Synchrony::Fsync, Movement::NonRigid, [Implied, Implied, Implied, Solvable("○", "to-half")]),
    (Synchrony::Ssync, Movement::Rigid, [Implied, Open, Solvable("6", "rendezvous-internal-6"), Unsolvable("×")]),
    (
        Synchrony::Ssync,
        Movement::NonRigid,
        [
            Implied,
            Solvable("3", "rendezvous-external-3"),
            Solvable("3 (+δ)", "rendezvous-internal-3-delta"),
            Unsolvable("×"),
        ],
    ),
    (Synchrony::Async, Movement::Rigid, [Implied, Solvable("12", "rendezvous-external-12"), Open, Implied]),
    (
        Synchrony::Async,
        Movement::NonRigid,
        [Solvable("2", "rendezvous-full-2"), Solvable("3 (+δ)", "rendezvous-external-3-delta"), Open, Implied],
    ),
];

const GATHERING: [ClaimRow; 5] = [
    (Synchrony::Fsync, Movement::NonRigid, [Implied, Implied, Implied, Solvable("○", "sec-centre")]),
    (
        Synchrony::RoundRobin,
        Movement::Rigid,
        [Implied, Implied, Solvable("2", "round-robin-internal"), Unsolvable("× (distinct)")],
    ),
    (Synchrony::Cent, Movement::NonRigid, [Implied, Solvable("2", "cent-external"), Open, Unsolvable("×")]),
    (
        Synchrony::Ssync,
        Movement::Rigid,
        [Implied, Solvable("3, 2 (local-aware)", "external-3 external-2"), Open, Implied],
    ),
    (
        Synchrony::Ssync,
        Movement::NonRigid,
        [Solvable("2", "full-light"), Open, Solvable("2 (+δ, 2δ-distant)", "internal-2"), Implied],
    ),
];

#[derive(Debug, Serialize)]
pub(crate) struct PaperTable {
    pub(crate) number: u8,
    pub(crate) title: &'static str,
    /// Row by row, a cell for each of [`LIGHTS`].
    pub(crate) cells: Vec<PaperCell>,
}

#[derive(Debug, Serialize)]
pub(crate) struct PaperCell {
    pub(crate) scheduler: Synchrony,
    pub(crate) movement: Movement,
    pub(crate) light: &'static str,
    /// The paper's entry: `?` if it is open, `-` if it follows from another.
    pub(crate) paper: &'static str,
    pub(crate) checks: Vec<PaperCheck>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum CheckMethod {
    Search,
    RandomRuns,
    /// An adversary beats one natural rule. That proves nothing about all rules.
    Demonstration,
}
named!(CheckMethod, "method", { Search => "search", RandomRuns => "random runs", Demonstration => "demonstration" });

/// One piece of evidence for a cell.
#[derive(Debug, Serialize)]
pub(crate) struct PaperCheck {
    pub(crate) algorithm: &'static str,
    /// None where the two are the same.
    pub(crate) variant: Option<Variant>,
    pub(crate) method: CheckMethod,
    pub(crate) result: String,
    pub(crate) expected: String,
    /// What was tried, in a few words.
    pub(crate) detail: String,
}

impl PaperCheck {
    pub(crate) fn is_as_expected(&self) -> bool {
        self.result == self.expected
    }
}

/// Both tables, computed on all cores.
pub(crate) fn tables(catalogue: &Catalogue) -> Result<Vec<PaperTable>> {
    let table = |(number, title, rows): (u8, &'static str, [ClaimRow; 5])| {
        let cells = (0..rows.len() * LIGHTS.len()).into_par_iter().map(|index| {
            let ((scheduler, movement, claims), light) = (rows[index / LIGHTS.len()], index % LIGHTS.len());
            let setting = CellSetting { catalogue, scheduler, movement, is_pair: number == 1 };
            let (paper, checks) = setting.examine(claims[light])?;
            Ok(PaperCell { scheduler, movement, light: LIGHTS[light], paper, checks })
        });
        Ok(PaperTable { number, title, cells: cells.collect::<Result<_>>()? })
    };
    [(1, "Rendezvous of two robots", RENDEZVOUS), (2, "Gathering", GATHERING)].into_par_iter().map(table).collect()
}

/// The setting of one cell.
struct CellSetting<'a> {
    catalogue: &'a Catalogue,
    scheduler: Synchrony,
    movement: Movement,
    is_pair: bool,
}

impl CellSetting<'_> {
    fn examine(&self, claim: Claim) -> Result<(&'static str, Vec<PaperCheck>)> {
        Ok(match claim {
            Implied => ("-", Vec::new()),
            Open => ("?", Vec::new()),
            Unsolvable(entry) => (entry, LIGHTLESS.into_iter().map(|rule| self.defeat(rule)).collect::<Result<_>>()?),
            Solvable(entry, algorithms) => {
                let mut checks = Vec::new();
                for algorithm in algorithms.split(' ') {
                    let repaired = self.catalogue.has_repair(algorithm).then_some(Variant::Repaired);
                    checks.extend(repaired.map(|_| self.verify(algorithm, Some(Variant::Printed))).transpose()?);
                    checks.extend([self.verify(algorithm, repaired)?, self.random_runs(algorithm, repaired)?]);
                }
                (entry, checks)
            }
        })
    }

    fn scenario(&self, algorithm: &str, variant: Option<Variant>) -> Scenario {
        let mut scenario = Scenario { algorithm: Some(algorithm.to_owned()), variant, ..Scenario::default() };
        scenario.scheduler.kind = Some(self.scheduler.to_string());
        scenario.model.movement = Some(self.movement);
        scenario
    }

    fn search(&self, scenario: &Scenario) -> Result<Verification<'static>> {
        // States alone limit it, so that a slow machine gets the same tables.
        let options =
            VerifierOptions { quick: true, max_states: STATES, max_time: Duration::MAX, ..VerifierOptions::default() };
        Verifier::new(scenario, self.catalogue, options)?.search().finish()
    }

    /// The search of the standard starts, and for a printed text that passes those, of a start in the plane.
    fn verify(&self, algorithm: &'static str, variant: Option<Variant>) -> Result<PaperCheck> {
        let counts = if self.is_pair { 2..=2 } else { 3..=6 };
        let place = if self.is_pair { "2 robots".to_owned() } else { "3 to 6 robots on a line".to_owned() };
        let mut tries: Vec<(Scenario, String)> = counts
            .map(|count| {
                (
                    Scenario { count: Some(count), ..self.scenario(algorithm, variant) },
                    format!("{count} robots on a line"),
                )
            })
            .collect();
        let is_printed = variant == Some(Variant::Printed);
        if is_printed {
            let robots =
                [(-1.0, 0.0), (1.0, 0.0), (-1.0, 0.0), (0.0, 4.0)].map(|(x, y)| RobotEntry::at(Point::new(x, y)));
            tries.push((
                Scenario { robots: robots.into(), ..self.scenario(algorithm, variant) },
                "4 robots on a triangle".to_owned(),
            ));
        }
        let (mut result, mut states, mut failure) = (VerifierVerdict::Holds, 0, None);
        for (scenario, place) in tries {
            let verification = self.search(&scenario)?;
            states += verification.states();
            if verification.verdict() != VerifierVerdict::Holds {
                result = verification.verdict();
            }
            if let Some(counterexample) = verification.counterexample()? {
                failure = Some(format!("{} with {place}", counterexample.failure));
                break;
            }
        }
        let expected = match algorithm {
            _ if is_printed => VerifierVerdict::Fails,
            "rendezvous-external-12" => VerifierVerdict::Bounded,
            _ => VerifierVerdict::Holds,
        };
        let detail = failure.unwrap_or_else(|| format!("{place}, {states} states"));
        Ok(PaperCheck {
            algorithm,
            variant,
            method: CheckMethod::Search,
            result: result.to_string(),
            expected: expected.to_string(),
            detail,
        })
    }

    /// Runs from the plane under the most hostile scheduler of the cell's class.
    fn random_runs(&self, algorithm: &'static str, variant: Option<Variant>) -> Result<PaperCheck> {
        let mut scenario = self.scenario(algorithm, variant);
        scenario.scheduler.stop = (self.movement == Movement::NonRigid).then_some(Stop::Hostile);
        if self.scheduler == Synchrony::Ssync {
            scenario.scheduler.kind = Some("hostile".to_owned());
        }
        let (counts, place) =
            if self.is_pair { (&[2, 2, 2][..], "2 robots") } else { (&[3, 6, 12][..], "3 to 12 robots") };
        let (mut runs, mut gathered) = (0, 0);
        for (start, &count) in STARTS.into_iter().flat_map(|start| counts.iter().map(move |count| (start, count))) {
            for _ in 0..SEEDS {
                runs += 1;
                scenario.start = Some(start.to_owned());
                scenario.count = Some(count);
                scenario.seed = Some(runs);
                let mut run = Run::new(&scenario.resolve(self.catalogue)?);
                run.finish()?;
                gathered += u64::from(run.verdict() == Verdict::Gathered);
            }
        }
        let [result, expected] = [gathered, runs].map(|gathered| format!("{gathered} of {runs} gather"));
        Ok(PaperCheck {
            algorithm,
            variant,
            method: CheckMethod::RandomRuns,
            result,
            expected,
            detail: format!("{place} in the plane"),
        })
    }

    /// A schedule that keeps a rule without lights from gathering robots that start on distinct points.
    fn defeat(&self, algorithm: &'static str) -> Result<PaperCheck> {
        // Three robots may converge without ever repeating a shape, and then two must serve.
        let orders: &[&[f64]] = if self.is_pair {
            &[&[0.0, 1.0]]
        } else {
            &[&[0.0, 1.0, 3.0], &[0.0, 3.0, 1.0], &[0.0, 1.0, 2.0], &[0.0, 2.0, 1.0], &[0.0, 1.0]]
        };
        let (mut result, mut detail) = (VerifierVerdict::Holds, "no schedule was found that beats it".to_owned());
        for order in orders {
            let robots = order.iter().map(|&x| RobotEntry::at(Point::new(x, 0.0))).collect();
            let verification = self.search(&Scenario { robots, ..self.scenario(algorithm, None) })?;
            result = verification.verdict();
            if let Some(counterexample) = verification.counterexample()? {
                detail = format!("{} with {} robots on distinct points", counterexample.failure, order.len());
                break;
            }
        }
        let (result, expected) = (result.to_string(), VerifierVerdict::Fails.to_string());
        Ok(PaperCheck { algorithm, variant: None, method: CheckMethod::Demonstration, result, expected, detail })
    }
}
