//! The verifier's speed and memory, measured on the real command.

mod support;

use std::path::Path;
use std::process::Command;

/// Runs a command line, which must print `expected`: a search that gave up would be quick for nothing.
fn expect(line: &str, expected: &str) {
    let output = Command::new(env!("CARGO_BIN_EXE_gatherlight")).args(line.split(' ')).output().unwrap();
    assert!(String::from_utf8_lossy(&output.stdout).contains(expected), "`{line}` did not print `{expected}`");
}

/// The CPU time of the commands that have ended, where the system tells it.
fn children_cpu_seconds() -> f64 {
    let stat = std::fs::read_to_string("/proc/self/stat").unwrap_or_default();
    let ticks = |fields: &str| fields.split_whitespace().skip(13).take(2).flat_map(str::parse::<f64>).sum();
    stat.rsplit_once(')').map_or(f64::NAN, |(_, fields)| ticks(fields)) / 100.0
}

fn main() {
    println!("{:<32}{:>9}{:>9}   goal", "", "seconds", "MB");
    let before = children_cpu_seconds();
    for row in include_str!("../tests/data/spin-verdicts.csv").lines().skip(1) {
        let cells: Vec<&str> = row.split(',').collect();
        let flags = "--local-aware --any-colours --movement non-rigid";
        expect(&format!("verify --algorithm {} --scheduler {} {flags}", cells[0], cells[2]), &format!("{}:", cells[3]));
    }
    println!(
        "{:<32}{:>9.2}{:>9}   1.7 CPU-seconds",
        "the 60 SPIN verdicts, CPU time",
        children_cpu_seconds() - before,
        ""
    );
    for (name, line, expected, goal) in [
        ("full-light, 8 robots", "verify --algorithm full-light -n 8", "holds:", "60 s, 2000 MB"),
        ("round-robin-internal, 7 robots", "verify --algorithm round-robin-internal -n 7", "holds:", "60 s, 2000 MB"),
        ("paper", "paper", "results are as expected", "30 s"),
    ] {
        expect(line, expected);
        let (seconds, megabytes) = support::measure(Path::new("."), line);
        println!("{name:<32}{seconds:>9.2}{megabytes:>9}   {goal}");
    }
}
