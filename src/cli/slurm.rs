//! Submits a sweep to Slurm: a job array with a task for each shard, and a merge that waits for it.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use crate::files::{write_bytes, write_error};
use crate::study::{IfExists, Plan, Shard, already_there, ranges, read_so_far, shell_word};
use crate::{Error, Result};

/// A sweep to submit.
pub(super) struct Submission<'a> {
    pub(super) plan: &'a Plan,
    /// The plan as the user named it, for the tasks to open.
    pub(super) plan_name: &'a str,
    pub(super) output: &'a Path,
    pub(super) shards: u64,
    pub(super) if_exists: IfExists,
    /// The threads of a task, if not one for each core that Slurm grants.
    pub(super) threads: Option<usize>,
    /// The user's own options for `sbatch`.
    pub(super) options: &'a [String],
}

impl Submission<'_> {
    /// Submits what is missing, and says what it did.
    pub(super) fn submit(&self) -> Result<String> {
        if let Some(option) =
            self.options.iter().find(|option| option.starts_with("--array") || option.starts_with("-a"))
        {
            return Err(Error::new(format!("`{option}` is not passed on, since the array follows from --slurm"))
                .fix("leave it out"));
        }
        self.refuse_while_queued()?;
        let Some(missing) = self.missing()? else {
            return Ok(format!("{} is complete: nothing to submit.", self.output.display()));
        };
        let folder = self.folder();
        match std::fs::create_dir(&folder) {
            Err(error) if error.kind() != ErrorKind::AlreadyExists => return Err(write_error(&folder, &error)),
            _ => {}
        }
        if self.if_exists == IfExists::Replace {
            // Here, not in the tasks: one that is lost would leave its old shard in the way of --resume.
            (0..self.shards).try_for_each(|index| remove(&self.shard_file(index)))?;
        }
        let submitted = self.queue(&missing);
        if submitted.is_err() && !self.jobs_file().exists() {
            // This removes it only if it is empty, so that a refused option can simply be corrected.
            std::fs::remove_dir(&folder).ok();
        }
        submitted
    }

    /// Where the shards and the logs go: beside the output.
    fn folder(&self) -> PathBuf {
        self.output.with_added_extension("shards")
    }

    fn shard_file(&self, index: impl std::fmt::Display) -> PathBuf {
        self.folder().join(format!("{index}-of-{}.csv", self.shards))
    }

    /// Holds the ids of the jobs last submitted.
    fn jobs_file(&self) -> PathBuf {
        self.folder().join("jobs.txt")
    }

    /// The shards still to be played, or none if even the merge is done.
    fn missing(&self) -> Result<Option<Vec<u64>>> {
        let is_complete = |path: &Path, shard: Shard| {
            let rows = if path.exists() { read_so_far(path, self.plan, shard, |_| Ok(()))?.runs() } else { 0 };
            Ok::<_, Error>(path.exists() && rows == shard.size(self.plan.id().runs))
        };
        let mut missing = Vec::new();
        match self.if_exists {
            IfExists::Refuse => match [self.output, &self.folder()].into_iter().find(|path| path.exists()) {
                Some(path) => return Err(already_there(path)),
                None => missing.extend(0..self.shards),
            },
            IfExists::Replace => missing.extend(0..self.shards),
            IfExists::Resume if is_complete(self.output, Shard::WHOLE)? => return Ok(None),
            IfExists::Resume => {
                for index in 0..self.shards {
                    if !is_complete(&self.shard_file(index), Shard { index, count: self.shards })? {
                        missing.push(index);
                    }
                }
            }
        }
        Ok(Some(missing))
    }

    /// Two tasks for one shard would write to one file from two machines.
    fn refuse_while_queued(&self) -> Result<()> {
        let Ok(ours) = std::fs::read_to_string(self.jobs_file()) else { return Ok(()) };
        let queued = call("squeue", &["--noheader".to_owned(), "--format=%F".to_owned()], "")?;
        let live: Vec<&str> =
            ours.split_whitespace().filter(|id| queued.lines().any(|line| line.trim() == *id)).collect();
        if live.is_empty() {
            return Ok(());
        }
        let ids = live.join(" ");
        Err(Error::new(format!("its earlier jobs are still in the queue: {ids}"))
            .in_file(self.output)
            .fix(format!("wait for them, or end them with `scancel {ids}`")))
    }

    fn queue(&self, missing: &[u64]) -> Result<String> {
        let (mut jobs, mut said, mut merge_options) = (Vec::new(), String::new(), Vec::new());
        let mut record = |job: &str| {
            jobs.push(job.to_owned());
            write_bytes(&self.jobs_file(), (jobs.join("\n") + "\n").as_bytes())
        };
        if !missing.is_empty() {
            let array = ranges(missing);
            let job = self.sbatch("sweep", "task-%a-%A.log", &[format!("--array={array}")], &self.task()?)?;
            record(&job)?;
            if self.if_exists == IfExists::Replace {
                // Else a lost task would leave the old results standing as if they were the new.
                remove(self.output)?;
            }
            said = format!("Submitted job {job}: shards {array} of {}.\n", self.shards);
            // After any end, so that a lost task makes the merge name it, and not wait for ever.
            merge_options.push(format!("--dependency=afterany:{job}"));
        }
        let job = self.sbatch("merge", "merge-%j.log", &merge_options, &self.merge()?)?;
        record(&job)?;
        Ok(format!(
            "{said}Submitted job {job}: the merge into {}.\nShards and logs are in {}. If a task is lost, run this again with --resume.",
            self.output.display(),
            self.folder().display(),
        ))
    }

    /// The arguments of a task of the array.
    fn task(&self) -> Result<String> {
        let index = "\"$SLURM_ARRAY_TASK_ID\"";
        let file = format!("{}/{index}-of-{}.csv", word(&self.folder())?, self.shards);
        let threads = self.threads.map_or("\"${SLURM_CPUS_ON_NODE:-1}\"".to_owned(), |threads| threads.to_string());
        Ok(format!(
            "sweep {} --output={file} --shard {index}/{} --threads {threads} --expect-plan {} --resume",
            word(Path::new(self.plan_name))?,
            self.shards,
            self.plan.id().fingerprint,
        ))
    }

    fn merge(&self) -> Result<String> {
        let files = (0..self.shards).map(|index| word(&self.shard_file(index))).collect::<Result<Vec<_>>>()?;
        Ok(format!("merge --force --output={} -- {}", word(self.output)?, files.join(" ")))
    }

    /// Submits a job that runs this program here with `arguments`, and gives its id.
    fn sbatch(&self, name: &str, log: &str, ours: &[String], arguments: &str) -> Result<String> {
        let lost = |error: std::io::Error| Error::new(format!("cannot tell where this program runs: {error}"));
        let (here, program) = (std::env::current_dir().map_err(lost)?, std::env::current_exe().map_err(lost)?);
        let script = format!("#!/bin/sh\ncd {} || exit 2\nexec {} {arguments}\n", word(&here)?, word(&program)?);
        let logs = here.join(self.folder()).to_string_lossy().replace('%', "%%");
        // Later options win: the user's override the first two, and not the rest.
        let defaults = [format!("--job-name=gatherlight-{name}"), format!("--output={logs}/{log}")];
        let answer = call("sbatch", &[&defaults, self.options, ours, &["--parsable".to_owned()]].concat(), &script)?;
        job_id(&answer)
            .map(str::to_owned)
            .ok_or_else(|| Error::new("sbatch gave no job id, so nothing more was submitted"))
    }
}

fn remove(path: &Path) -> Result<()> {
    if path.is_file() { std::fs::remove_file(path).map_err(|error| write_error(path, &error)) } else { Ok(()) }
}

fn job_id(answer: &str) -> Option<&str> {
    answer.lines().last()?.trim().split(';').next().filter(|id| id.parse::<u64>().is_ok())
}

fn word(path: &Path) -> Result<String> {
    let text = path.to_str().ok_or_else(|| Error::new("the name is not UTF-8").in_file(path).fix("choose another"))?;
    Ok(shell_word(text))
}

/// What one of Slurm's programs prints, given `input`. Its complaints go straight to the user.
fn call(program: &str, arguments: &[String], input: &str) -> Result<String> {
    let failed = |error: std::io::Error| {
        Error::new(format!("cannot run Slurm's `{program}`: {error}"))
            .fix("run this on the cluster's login node, or split the sweep yourself with --shard I/N")
    };
    let mut script = tempfile::tempfile().map_err(failed)?;
    std::io::Write::write_all(&mut script, input.as_bytes()).map_err(failed)?;
    std::io::Seek::rewind(&mut script).map_err(failed)?;
    let output =
        Command::new(program).args(arguments).stdin(script).stderr(Stdio::inherit()).output().map_err(failed)?;
    let answer = String::from_utf8_lossy(&output.stdout).into_owned();
    // With `--wait`, sbatch ends as its job did, and the job was submitted all the same.
    if output.status.success() || (program == "sbatch" && job_id(&answer).is_some()) {
        return Ok(answer);
    }
    Err(Error::new(format!("Slurm's `{program}` failed ({})", output.status))
        .fix("mend what it says above, and run this again"))
}
