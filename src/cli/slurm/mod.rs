//! Submits a sweep to Slurm: a job array with a task for each shard, and a merge that waits for it.

mod client;
mod options;

use std::fs::File;
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};

use client::{Job, cancel_command};
pub(super) use options::JobArray;

use crate::files::{remove, unreadable, write_bytes, write_error};
use crate::study::{IfExists, Plan, Shard, already_there, ranges, read_so_far, shell_word};
use crate::{Error, Result};

/// A sweep to submit.
pub(super) struct Submission<'a> {
    pub(super) plan: &'a Plan,
    /// The plan as the user named it, for the tasks to open.
    pub(super) plan_name: &'a str,
    pub(super) output: &'a Path,
    pub(super) array: JobArray,
    pub(super) if_exists: IfExists,
    /// The threads of a task, if not one for each core that Slurm grants.
    pub(super) threads: Option<usize>,
    /// The user's own options for `sbatch`.
    pub(super) options: &'a [String],
}

impl Submission<'_> {
    /// Submits what is missing, and says what it did.
    pub(super) fn submit(&self) -> Result<String> {
        let options = options::passed_on(self.options)?;
        self.refuse_while_queued()?;
        let Some(missing) = self.missing()? else {
            return Ok(format!("{} is complete: nothing to submit.", self.output.display()));
        };
        if !missing.is_empty() {
            self.array.check_size(&options)?;
        }
        let folder = self.folder();
        match std::fs::create_dir(&folder) {
            Err(error) if error.kind() != ErrorKind::AlreadyExists => return Err(write_error(&folder, &error)),
            _ => {}
        }
        if self.if_exists == IfExists::Replace {
            // Here, not in the tasks: one that is lost would leave its old shard in the way of --resume.
            (0..self.array.shards).try_for_each(|index| remove(&self.shard_file(index)))?;
        }
        let submitted = self.queue(&missing, &options);
        if submitted.is_err() {
            // This removes it only if it is empty, so that a refused option can simply be corrected.
            std::fs::remove_dir(&folder).ok();
        }
        submitted
    }

    /// Where the shards and the logs go: beside the output.
    fn folder(&self) -> PathBuf {
        self.output.with_added_extension("shards")
    }

    fn shard_file(&self, index: u64) -> PathBuf {
        self.folder().join(format!("{index}-of-{}.csv", self.array.shards))
    }

    /// Holds the ids of the jobs last submitted.
    fn jobs_file(&self) -> PathBuf {
        self.folder().join("jobs.txt")
    }

    /// The shards still to be played, or none if even the merge is done.
    fn missing(&self) -> Result<Option<Vec<u64>>> {
        let is_complete = |path: &Path, shard: Shard| {
            if !path.exists() {
                return Ok(false);
            }
            // Not as an input, since these are the sweep's own outputs.
            let file = File::open(path).map_err(|error| unreadable(error).in_file(path))?;
            read_so_far(&file, path, self.plan, shard, |_| Ok(()))
                .map(|rows| rows.runs() == shard.size(self.plan.id().runs))
        };
        let mut missing = Vec::new();
        match self.if_exists {
            IfExists::Refuse => match [self.output, &self.folder()].into_iter().find(|path| path.exists()) {
                Some(path) => return Err(already_there(path)),
                None => missing.extend(0..self.array.shards),
            },
            IfExists::Replace => missing.extend(0..self.array.shards),
            IfExists::Resume if is_complete(self.output, Shard::WHOLE)? => return Ok(None),
            IfExists::Resume => {
                for index in 0..self.array.shards {
                    if !is_complete(&self.shard_file(index), Shard { index, count: self.array.shards })? {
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
        let mut queued = Vec::new();
        for job in ours.lines().filter_map(Job::parse) {
            if job.is_queued()? {
                queued.push(job);
            }
        }
        if queued.is_empty() {
            return Ok(());
        }
        let names: Vec<String> = queued.iter().map(Job::to_string).collect();
        Err(Error::new(format!("its earlier jobs are still in the queue: {}", names.join(" ")))
            .in_file(self.output)
            .fix(format!("wait for them, or end them with `{}`", cancel_command(&queued))))
    }

    fn queue(&self, missing: &[u64], options: &[String]) -> Result<String> {
        let merge_arguments = self.merge()?;
        let mut said = String::new();
        let merge = if missing.is_empty() {
            let merge = self.sbatch("merge", "merge-%j.log", options, &merge_arguments)?;
            write_bytes(&self.jobs_file(), merge.line().as_bytes())?;
            merge
        } else {
            let array_options = [options, &[self.array.option(missing)]].concat();
            let array = self.sbatch("sweep", "task-%a-%A.log", &array_options, &self.task()?)?;
            said = format!("Submitted job {array}: shards {} of {}.\n", ranges(missing), self.array.shards);
            self.merge_after(&array, options, &merge_arguments).map_err(|error| {
                Error::new(format!("{said}That job stays in the queue, but the merge is missing: {}", error.message()))
                    .fix(format!(
                        "when it has ended, run this again with --resume to submit the merge; or end it with `{}`",
                        cancel_command(std::slice::from_ref(&array))
                    ))
            })?
        };
        Ok(format!(
            "{said}Submitted job {merge}: the merge into {}.\nShards and logs are in {}. If a task is lost, run this again with --resume.",
            self.output.display(),
            self.folder().display(),
        ))
    }

    /// Records the array, and submits and records the merge that waits for it.
    fn merge_after(&self, array: &Job, options: &[String], arguments: &str) -> Result<Job> {
        let jobs_file = self.jobs_file();
        write_bytes(&jobs_file, array.line().as_bytes())?;
        if self.if_exists == IfExists::Replace {
            // Else a lost task would leave the old results standing as if they were the new.
            remove(self.output)?;
        }
        let mut options = options.to_vec();
        // After any end, so that a lost task makes the merge name it, and not wait for ever.
        options.push(format!("--dependency=afterany:{}", array.id));
        // Of several clusters, sbatch might choose another for the merge.
        options.extend(array.cluster_option());
        let merge = self.sbatch("merge", "merge-%j.log", &options, arguments)?;
        let jobs = File::options().append(true).open(&jobs_file);
        jobs.and_then(|mut jobs| jobs.write_all(merge.line().as_bytes()))
            .map_err(|error| write_error(&jobs_file, &error))?;
        Ok(merge)
    }

    /// The arguments of a task of the array.
    fn task(&self) -> Result<String> {
        let index = "\"$SLURM_ARRAY_TASK_ID\"";
        let file = format!("{}/{index}-of-{}.csv", word(&self.folder())?, self.array.shards);
        let threads = self.threads.map_or("\"${SLURM_CPUS_ON_NODE:-1}\"".to_owned(), |threads| threads.to_string());
        Ok(format!(
            "sweep {} --output={file} --shard {index}/{} --threads {threads} --expect-plan {} --resume",
            word(Path::new(self.plan_name))?,
            self.array.shards,
            self.plan.id().fingerprint,
        ))
    }

    fn merge(&self) -> Result<String> {
        let files = (0..self.array.shards).map(|index| word(&self.shard_file(index))).collect::<Result<Vec<_>>>()?;
        Ok(format!("merge --force --output={} -- {}", word(self.output)?, files.join(" ")))
    }

    /// Submits a job that runs this program here with `arguments`.
    fn sbatch(&self, name: &str, log: &str, options: &[String], arguments: &str) -> Result<Job> {
        let lost = |error: std::io::Error| Error::new(format!("cannot tell where this program runs: {error}"));
        let (here, program) = (std::env::current_dir().map_err(lost)?, std::env::current_exe().map_err(lost)?);
        let mut script = format!("#!/bin/sh\ncd {} || exit 2\n", word(&here)?);
        let logs = here.join(self.folder()).to_string_lossy().into_owned();
        let mut output = format!("--output={}/{log}", logs.replace('%', "%%"));
        if logs.contains('\\') && !options::names_the_log(options) {
            // Slurm drops a backslash from a log's path, and then fills in no id. So the job opens its log itself.
            let ids = [("%a", "$SLURM_ARRAY_TASK_ID"), ("%A", "$SLURM_ARRAY_JOB_ID"), ("%j", "$SLURM_JOB_ID")];
            let log = ids.iter().fold(log.to_owned(), |log, (pattern, variable)| log.replace(pattern, variable));
            script += &format!("exec >{}/\"{log}\" 2>&1\n", word(&self.folder())?);
            "--output=/dev/null".clone_into(&mut output);
        }
        script += &format!("exec {} {arguments}\n", word(&program)?);
        let defaults = [format!("--job-name=gatherlight-{name}"), output];
        // Later options win, so the user's override the defaults.
        if let Some(job) = client::sbatch(&[&defaults[..], options].concat(), &script)? {
            return Ok(job);
        }
        // The job may be queued all the same, and then needs the folder for its log.
        if !self.jobs_file().exists() {
            write_bytes(&self.jobs_file(), b"")?;
        }
        Err(Error::new(format!("sbatch gave no id for the job gatherlight-{name}, which may be in the queue"))
            .fix("look for it with `squeue --me`; when it has ended, run this again with --resume"))
    }
}

fn word(path: &Path) -> Result<String> {
    let text = path.to_str().ok_or_else(|| Error::new("the name is not UTF-8").in_file(path).fix("choose another"))?;
    Ok(shell_word(text))
}
