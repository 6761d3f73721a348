//! `--slurm` against stand-ins for Slurm's programs, for the answers that a one-node cluster does not give.
#![cfg(unix)]

use super::{PLAN, with_plan};
use crate::folder::{Folder, printed};

/// A folder whose `sbatch` and `squeue` note their arguments in `calls`, and then run these lines.
fn with_programs(sbatch: &str, squeue: &str) -> Folder {
    let folder = with_plan(PLAN);
    for (name, line) in [("sbatch", sbatch), ("squeue", squeue)] {
        folder.write(&format!("text/{name}"), format!("#!/bin/sh\necho {name} \"$@\" >> calls\n{line}\n"));
    }
    // By another process, since a program cannot start while a fork of this one holds it open for writing.
    let mut copy = std::process::Command::new("sh");
    assert!(
        copy.args(["-c", "cp -R text bin && chmod +x bin/*"]).current_dir(folder.path("")).status().unwrap().success()
    );
    folder
}

fn submit(folder: &Folder, status: i32, more: &str) -> String {
    let mut command = folder.command(&format!("sweep plan.toml -o out.csv --slurm {more}"));
    printed(command.env("PATH", folder.path("bin")).output().unwrap(), status).concat()
}

#[test]
fn jobs_are_looked_for_in_hidden_partitions_of_the_cluster_that_took_them() {
    let squeue = r#"case "$*" in "--all "*--clusters=far*) echo 'CLUSTER: far'; echo '7 SUSPENDED';; esac"#;
    let folder = with_programs("echo '7;far'", squeue);
    submit(&folder, 0, "2 -- --clusters=near,far");
    assert!(folder.read("calls").contains("--dependency=afterany:7 --clusters=far"));
    assert!(submit(&folder, 2, "2 --resume").contains("scancel --clusters=far 7"));
}

#[test]
fn when_only_the_merge_is_refused_the_array_is_said_to_be_queued() {
    let folder = with_programs(r#"case "$*" in *--array*) echo 7;; *) exit 1;; esac"#, "echo '7 PENDING'");
    let said = submit(&folder, 2, "2");
    assert!(said.contains("Submitted job 7") && said.contains("--resume") && said.contains("scancel 7"), "{said}");
    assert!(submit(&folder, 2, "2 --resume").contains("still in the queue"));
}

#[test]
fn a_job_without_an_id_keeps_the_folder_for_its_logs() {
    let folder = with_programs("", "");
    assert!(submit(&folder, 2, "2").contains("may be in the queue"));
    assert!(folder.path("out.csv.shards").is_dir());
}

#[test]
fn options_that_would_spoil_the_sweep_do_not_reach_sbatch() {
    let folder = with_programs("echo 7", "");
    for option in ["--array=1", "--arr 1", "-Ha1", "--wrap=true", "--test-only"] {
        assert!(submit(&folder, 2, &format!("2 -- {option}")).contains("is not passed on"), "{option}");
    }
    assert!(!folder.path("calls").exists());
    assert!(submit(&folder, 0, "1002%5 -- -Q --qui -JQ --account=a").contains("MaxArraySize"));
    assert!(folder.read("calls").contains(".log -JQ --account=a --array=0-1001%5"));
}
