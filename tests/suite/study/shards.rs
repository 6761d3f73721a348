//! Shards and their merge.

use super::{Lab, PLAN, through_a_spreadsheet};

fn sharded(count: usize) -> Lab {
    let lab = Lab::new(PLAN);
    for index in 0..count {
        lab.ends(0, &format!("sweep plan.toml -o {index}.csv --shard {index}/{count}"));
    }
    lab
}

#[test]
fn merged_shards_are_the_file_of_one_machine_also_after_a_spreadsheet() {
    let lab = sharded(5);
    lab.write("2.csv", through_a_spreadsheet(&lab.read("2.csv")));
    lab.ends(0, "merge 4.csv 0.csv 2.csv 1.csv 3.csv -o merged.csv");
    assert_eq!(lab.read("merged.csv"), lab.whole());
    assert!(lab.ends(2, "merge whole.csv -o merged.csv").contains("--force"));
}

#[test]
fn more_shards_than_runs_or_than_open_files_merge_too() {
    let lab = Lab::new("algorithm = 'gravity'\nscheduler = 'fsync'\nrobots = 2\nruns = 300");
    let whole = lab.whole();
    let (header, rows) = whole.split_once('\n').unwrap();
    rows.lines().enumerate().for_each(|(index, row)| lab.write(&format!("{index}.csv"), format!("{header}\n{row}\n")));
    lab.ends(0, "sweep plan.toml -o 300.csv --shard 300/301");
    let files: Vec<String> = (0..=300).rev().map(|index| format!("{index}.csv")).collect();
    lab.ends(0, &format!("merge {} -o merged.csv", files.join(" ")));
    assert_eq!(lab.read("merged.csv"), whole);
}

#[test]
fn merge_names_missing_unfinished_doubled_and_foreign_shards() {
    let lab = sharded(4);
    lab.write("other.toml", PLAN.replace("300", "301"));
    lab.ends(0, "sweep other.toml -o other.csv --shard 3/4");
    lab.ends(0, "sweep plan.toml -o third.csv --shard 0/3");
    lab.write("copy.csv", lab.read("1.csv"));
    lab.write("cut.csv", lab.read("3.csv").split_inclusive('\n').take(6).collect::<String>() + "23,to-h");
    for (files, says) in [
        ("0.csv 1.csv 3.csv", "missing: shard 2/4"),
        ("0.csv 1.csv 2.csv lost.csv", "missing: lost.csv is not there"),
        ("0.csv 1.csv 2.csv cut.csv", "unfinished: cut.csv, shard 3/4, is missing 7 of its 12 runs"),
        ("0.csv 1.csv 2.csv 3.csv copy.csv", "doubled: shard 1/4 is in 1.csv and in copy.csv"),
        ("other.csv 0.csv 1.csv 2.csv", "foreign: other.csv is of another plan"),
        ("third.csv 1.csv 2.csv 3.csv", "foreign: third.csv is one of 3 shards, not of 4"),
    ] {
        let said = lab.ends(2, &format!("merge {files} -o merged.csv"));
        assert!(said.contains(says), "{said}");
        assert!(!lab.path("merged.csv").exists());
    }
}
