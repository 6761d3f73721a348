//! What the user asks of Slurm: the size of the array, and options for `sbatch`.

use std::str::FromStr;

use super::client::largest_array;
use crate::cli::output::warn;
use crate::study::ranges;
use crate::{Error, Result};

const MOST_SHARDS: u64 = 10_000;
/// `MaxArraySize`, where a cluster does not set it.
const USUAL_LARGEST_ARRAY: u64 = 1001;
/// The short options of `sbatch` that take no value, and so may share a dash with another.
const SWITCHES: [char; 6] = ['H', 'O', 'Q', 's', 'v', 'W'];

/// `N` or `N%K`: the number of shards, and how many of them may run at once.
#[derive(Clone, Copy)]
pub(in crate::cli) struct JobArray {
    pub(super) shards: u64,
    at_once: Option<u64>,
}

impl FromStr for JobArray {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let number = |text: &str| {
            let number = text.parse().ok().filter(|number| (1..=MOST_SHARDS).contains(number));
            number.ok_or_else(|| Error::new("give from 1 to 10000 shards, as in 100, or 100%10 to run 10 at a time"))
        };
        let (shards, at_once) = text.split_once('%').map_or((text, None), |(shards, at_once)| (shards, Some(at_once)));
        Ok(Self { shards: number(shards)?, at_once: at_once.map(number).transpose()? })
    }
}

impl JobArray {
    /// The option that makes `sbatch` run these shards.
    pub(super) fn option(self, shards: &[u64]) -> String {
        let throttle = self.at_once.map(|at_once| format!("%{at_once}"));
        format!("--array={}{}", ranges(shards), throttle.unwrap_or_default())
    }

    /// Refuses more shards than the cluster takes in one array.
    pub(super) fn check_size(self, options: &[String]) -> Result<()> {
        let is_for_another_cluster = std::env::var_os("SBATCH_CLUSTERS").is_some()
            || options.iter().any(|option| is_long(option, "--cluster", "--clusters") || is_short(option, 'M'));
        let shards = self.shards;
        match if is_for_another_cluster { None } else { largest_array() } {
            Some(0) => Err(Error::new("this cluster allows no job arrays (its MaxArraySize is 0)")
                .fix("submit each shard yourself, with --shard I/N")),
            Some(largest) if shards > largest => {
                let message = format!("this cluster's MaxArraySize allows {largest} tasks in an array, not {shards}");
                Err(Error::new(message).fix(format!("give --slurm {largest} or less")))
            }
            None if shards > USUAL_LARGEST_ARRAY => {
                warn(format_args!(
                    "Slurm refuses over {USUAL_LARGEST_ARRAY} shards, unless its MaxArraySize was raised"
                ));
                Ok(())
            }
            _ => Ok(()),
        }
    }
}

/// The user's options, without `--quiet`: it would keep the job's id from us, and nothing else is printed anyway.
pub(super) fn passed_on(options: &[String]) -> Result<Vec<String>> {
    let mut passed = Vec::new();
    for option in options {
        let refuse = |why, fix| Err(Error::new(format!("`{option}` is not passed on, since {why}")).fix(fix));
        if is_long(option, "--ar", "--array") || is_short(option, 'a') {
            return refuse("the array follows from --slurm", "leave it out; --slurm 100%10 runs 10 shards at a time");
        } else if is_long(option, "--wr", "--wrap") || is_long(option, "--te", "--test-only") {
            return refuse("the sweep would not be run", "leave it out");
        } else if is_short(option, 'Q') {
            passed.extend(Some(option.replacen('Q', "", 1)).filter(|rest| rest != "-"));
        } else if !is_long(option, "--qu", "--quiet") {
            passed.push(option.clone());
        }
    }
    Ok(passed)
}

pub(super) fn names_the_log(options: &[String]) -> bool {
    options.iter().any(|option| is_long(option, "--ou", "--output") || is_short(option, 'o'))
}

/// `sbatch` takes any beginning of a long option that is at least as long as `shortest`.
fn is_long(option: &str, shortest: &str, whole: &str) -> bool {
    let name = option.split('=').next().unwrap_or_default();
    name.starts_with(shortest) && whole.starts_with(name)
}

fn is_short(option: &str, letter: char) -> bool {
    let after_others = |letters: &str| letters.chars().find(|&other| other == letter || !SWITCHES.contains(&other));
    option.strip_prefix('-').and_then(after_others) == Some(letter)
}
