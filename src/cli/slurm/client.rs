//! Calls Slurm's programs, and reads their answers.

use std::fmt;
use std::io::{Seek, Write};
use std::process::{Command, Output, Stdio};

use crate::{Error, ErrorKind, Result};

/// The states of a job that will not run again.
const ENDED: [&str; 9] =
    ["BOOT_FAIL", "CANCELLED", "COMPLETED", "DEADLINE", "FAILED", "NODE_FAIL", "OUT_OF_MEMORY", "PREEMPTED", "TIMEOUT"];

/// A job as `sbatch --parsable` names it: `ID`, or `ID;CLUSTER`.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Job {
    pub(super) id: u64,
    cluster: Option<String>,
}

impl Job {
    pub(super) fn parse(line: &str) -> Option<Self> {
        let mut parts = line.trim().split(';');
        Some(Self { id: parts.next()?.parse().ok()?, cluster: parts.next().map(str::to_owned) })
    }

    /// The line that [`Self::parse`] reads.
    pub(super) fn line(&self) -> String {
        self.cluster.as_ref().map_or_else(|| format!("{}\n", self.id), |cluster| format!("{};{cluster}\n", self.id))
    }

    /// What directs one of Slurm's programs to its cluster.
    pub(super) fn cluster_option(&self) -> Option<String> {
        self.cluster.as_ref().map(|cluster| format!("--clusters={cluster}"))
    }

    pub(super) fn is_queued(&self) -> Result<bool> {
        let mut squeue = Command::new("squeue");
        // A user's defaults would hide some jobs.
        let defaults = std::env::vars_os().map(|(name, _)| name);
        for name in defaults.filter(|name| name.to_string_lossy().starts_with("SQUEUE_") || name == "SLURM_CLUSTERS") {
            squeue.env_remove(name);
        }
        squeue.args(["--all", "--states=all", "--noheader", "--format=%F %T"]).args(self.cluster_option());
        let output = call(&mut squeue, "")?;
        if !output.status.success() {
            return Err(refused("squeue", &output));
        }
        let id = self.id.to_string();
        Ok(String::from_utf8_lossy(&output.stdout).lines().any(|line| {
            let mut words = line.split_whitespace();
            words.next() == Some(id.as_str()) && !words.next().is_some_and(|state| ENDED.contains(&state))
        }))
    }
}

impl fmt::Display for Job {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.id)?;
        self.cluster.iter().try_for_each(|cluster| write!(f, " on {cluster}"))
    }
}

/// The command that ends jobs of one cluster.
pub(super) fn cancel_command(jobs: &[Job]) -> String {
    let cluster = jobs.first().and_then(Job::cluster_option);
    let words: Vec<String> = cluster.into_iter().chain(jobs.iter().map(|job| job.id.to_string())).collect();
    format!("scancel {}", words.join(" "))
}

/// Submits `script`. Gives no job if `sbatch` took it and named none.
pub(super) fn sbatch(options: &[String], script: &str) -> Result<Option<Job>> {
    // With that default the merge would be an array too.
    let output = call(Command::new("sbatch").env_remove("SBATCH_ARRAY_INX").args(options).arg("--parsable"), script)?;
    let job = String::from_utf8_lossy(&output.stdout).lines().rev().find_map(Job::parse);
    // With `--wait`, sbatch ends as its job did, and the job was submitted all the same.
    if job.is_some() || output.status.success() { Ok(job) } else { Err(refused("sbatch", &output)) }
}

/// The cluster's `MaxArraySize`, if it tells.
pub(super) fn largest_array() -> Option<u64> {
    let output = Command::new("scontrol").args(["show", "config"]).output().ok()?;
    let settings = String::from_utf8_lossy(&output.stdout);
    settings.lines().find_map(|line| line.strip_prefix("MaxArraySize")?.trim_start_matches([' ', '=']).parse().ok())
}

/// Runs a program on `input`. Its complaints go straight to the user.
fn call(command: &mut Command, input: &str) -> Result<Output> {
    let program = command.get_program().to_string_lossy().into_owned();
    let failed = |error: std::io::Error| {
        Error::new(format!("cannot run Slurm's `{program}`: {error}"))
            .of_kind(ErrorKind::Requirement)
            .fix("run this on the cluster's login node, or split the sweep yourself with --shard I/N")
    };
    let mut script = tempfile::tempfile().map_err(failed)?;
    script.write_all(input.as_bytes()).and_then(|()| script.rewind()).map_err(failed)?;
    command.stdin(script).stderr(Stdio::inherit()).output().map_err(failed)
}

fn refused(program: &str, output: &Output) -> Error {
    Error::new(format!("Slurm's `{program}` failed ({})", output.status))
        .fix("mend what it says above, and run this again")
}
