//! The speed and memory of `synth`, measured on the real command.

mod support;

use std::path::Path;
use std::process::Command;

const SCHEDULERS: [&str; 7] =
    ["cent", "fsync", "ssync", "async-lc-atomic", "async-cm-atomic", "async-move-atomic", "async"];

/// The seconds and the peak megabytes of a search, which must leave no rule undecided.
fn settled(flags: &str) -> (f64, String) {
    let line = format!("synth {flags} --any-colours --json");
    let output = Command::new(env!("CARGO_BIN_EXE_gatherlight")).args(line.split(' ')).output().unwrap();
    assert!(String::from_utf8_lossy(&output.stdout).contains("\"undecided\": []"), "`{line}` is not settled");
    support::measure(Path::new("."), &line)
}

fn main() {
    println!("{:<68}{:>9}{:>9}   goal", "", "seconds", "MB");
    let mut seconds = 0.0;
    for (light, colours) in [("full", 2), ("external", 3), ("external", 4), ("external", 5)] {
        let flags = |scheduler| format!("--light {light} --colours {colours} --scheduler {scheduler} --all");
        seconds += SCHEDULERS.map(|scheduler| settled(&flags(scheduler)).0).iter().sum::<f64>();
    }
    println!("{:<68}{seconds:>9.2}{:>9}   30 s", "the 28 published counts", "");
    for family in ["--colours 8", "--colours 5 --together"] {
        for scheduler in ["async-lc-atomic", "async"] {
            for listing in ["", " --all"] {
                let flags = format!("{family} --scheduler {scheduler}{listing}");
                let (seconds, megabytes) = settled(&format!("--light external {flags}"));
                println!("{:<68}{seconds:>9.2}{megabytes:>9}   600 s, 2000 MB", format!("external {flags}"));
            }
        }
    }
}
