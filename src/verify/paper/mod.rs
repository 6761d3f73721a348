//! The paper's two tables and its further results, with the evidence for each computed anew.

mod check;
mod claims;
mod evidence;

use rayon::prelude::*;
use serde::Serialize;

pub(crate) use self::check::{CheckMethod, PaperCheck};
use self::claims::{Claim, ClaimRow, FURTHER, FurtherClaim, GATHERING, RENDEZVOUS};
use self::evidence::PaperSetting;
use crate::Result;
use crate::engine::Catalogue;
use crate::model::{Movement, Synchrony};

pub(crate) const LIGHTS: [&str; 4] = ["full", "external", "internal", "none"];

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

/// A result of the paper that has no cell.
#[derive(Debug, Serialize)]
pub(crate) struct FurtherResult {
    pub(crate) name: &'static str,
    /// What the paper says.
    pub(crate) paper: &'static str,
    pub(crate) scheduler: Synchrony,
    pub(crate) checks: Vec<PaperCheck>,
}

/// Both tables, computed on all cores.
pub(crate) fn tables(catalogue: &Catalogue) -> Result<Vec<PaperTable>> {
    let table = |(number, title, rows): (u8, &'static str, [ClaimRow; 5])| {
        let cells = (0..rows.len() * LIGHTS.len()).into_par_iter().map(|index| {
            let ((scheduler, movement, claims), light) = (rows[index / LIGHTS.len()], index % LIGHTS.len());
            let counts: &[usize] = if number == 1 { &[2] } else { &[3, 4, 5, 6] };
            let setting = PaperSetting { catalogue, scheduler, movement, bound: None, counts };
            let (paper, checks) = match claims[light] {
                Claim::Implied => ("-", Vec::new()),
                Claim::Open => ("?", Vec::new()),
                Claim::Unsolvable(entry) => (entry, setting.demonstrations()?),
                Claim::Solvable(entry, algorithms) => {
                    let each = algorithms.split(' ').map(|algorithm| setting.examine(algorithm));
                    (entry, each.collect::<Result<Vec<_>>>()?.into_iter().flatten().collect())
                }
            };
            Ok(PaperCell { scheduler, movement, light: LIGHTS[light], paper, checks })
        });
        Ok(PaperTable { number, title, cells: cells.collect::<Result<_>>()? })
    };
    [(1, "Rendezvous of two robots", RENDEZVOUS), (2, "Gathering", GATHERING)].into_par_iter().map(table).collect()
}

pub(crate) fn further_results(catalogue: &Catalogue) -> Result<Vec<FurtherResult>> {
    let result = |FurtherClaim { name, paper, scheduler, movement, bound, algorithm, counts, fails_for }| {
        let setting = PaperSetting { catalogue, scheduler, movement, bound, counts };
        let mut checks = match algorithm {
            Some(algorithm) => setting.support(algorithm)?,
            None => setting.demonstrations()?,
        };
        if let Some((algorithm, count)) = algorithm.zip(fails_for) {
            checks.push(setting.defeat_with(algorithm, count)?);
        }
        Ok(FurtherResult { name, paper, scheduler, checks })
    };
    FURTHER.into_par_iter().map(result).collect()
}
