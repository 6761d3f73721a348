//! Shards and their merge.

use super::{PLAN, through_a_spreadsheet, with_plan};
use crate::folder::Folder;

fn sharded(count: usize) -> Folder {
    let folder = with_plan(PLAN);
    for index in 0..count {
        folder.run(&format!("sweep plan.toml -o {index}.csv --shard {index}/{count}"));
    }
    folder
}

#[test]
fn merged_shards_are_the_file_of_one_machine_also_after_a_spreadsheet() {
    let folder = sharded(5);
    folder.write("2.csv", through_a_spreadsheet(&folder.read("2.csv")));
    folder.run("merge 4.csv 0.csv 2.csv 1.csv 3.csv -o merged.csv");
    assert_eq!(folder.read("merged.csv"), folder.whole());
    assert!(folder.refuse("merge whole.csv -o merged.csv").contains("--force"));
}

#[test]
fn more_shards_than_runs_or_than_open_files_merge_too() {
    let folder = with_plan("algorithm = 'gravity'\nscheduler = 'fsync'\nrobots = 2\nruns = 300");
    let whole = folder.whole();
    let (header, rows) = whole.split_once('\n').unwrap();
    rows.lines()
        .enumerate()
        .for_each(|(index, row)| folder.write(&format!("{index}.csv"), format!("{header}\n{row}\n")));
    folder.run("sweep plan.toml -o 300.csv --shard 300/301");
    let files: Vec<String> = (0..=300).rev().map(|index| format!("{index}.csv")).collect();
    folder.run(&format!("merge {} -o merged.csv", files.join(" ")));
    assert_eq!(folder.read("merged.csv"), whole);
}

#[test]
fn merge_names_missing_unfinished_doubled_and_foreign_shards() {
    let folder = sharded(4);
    folder.write("other.toml", PLAN.replace("300", "301"));
    folder.run("sweep other.toml -o other.csv --shard 3/4");
    folder.run("sweep plan.toml -o third.csv --shard 0/3");
    folder.write("copy.csv", folder.read("1.csv"));
    folder.write("cut.csv", folder.read("3.csv").split_inclusive('\n').take(6).collect::<String>() + "23,to-h");
    for (files, says) in [
        ("0.csv 1.csv 3.csv", "missing: shard 2/4"),
        ("0.csv 1.csv 2.csv lost.csv", "missing: lost.csv is not there"),
        ("0.csv 1.csv 2.csv cut.csv", "unfinished: cut.csv, shard 3/4, is missing 7 of its 12 runs"),
        ("0.csv 1.csv 2.csv 3.csv copy.csv", "doubled: shard 1/4 is in 1.csv and in copy.csv"),
        ("other.csv 0.csv 1.csv 2.csv", "foreign: other.csv is of another plan"),
        ("third.csv 1.csv 2.csv 3.csv", "foreign: third.csv is one of 3 shards, not of 4"),
    ] {
        let said = folder.refuse(&format!("merge {files} -o merged.csv"));
        assert!(said.contains(says), "{said}");
        assert!(!folder.path("merged.csv").exists());
    }
}
