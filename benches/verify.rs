//! The verifier's speed and memory, measured on the real command.

use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

/// What some commands took together. CPU time and memory are read from Linux's /proc, and are NaN elsewhere.
struct Cost {
    seconds: f64,
    cpu_seconds: f64,
    megabytes: f64,
}

fn children_cpu_seconds() -> f64 {
    let stat = std::fs::read_to_string("/proc/self/stat").unwrap_or_default();
    let ticks = |after_name: &str| {
        after_name.split_whitespace().skip(13).take(2).filter_map(|field| field.parse::<f64>().ok()).sum()
    };
    stat.rsplit_once(')').map_or(f64::NAN, |(_, after_name)| ticks(after_name)) / 100.0
}

fn peak_megabytes(process: u32) -> Option<f64> {
    let status = std::fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    let line = status.lines().find(|line| line.starts_with("VmHWM:"))?;
    Some(line.split_whitespace().nth(1)?.parse::<f64>().ok()? / 1e3)
}

/// Runs each command, which must print the text beside it.
fn measure(commands: &[(String, String)]) -> Cost {
    let (began, cpu_before, mut megabytes) = (Instant::now(), children_cpu_seconds(), f64::NAN);
    for (arguments, expected) in commands {
        let mut output = tempfile::NamedTempFile::new().expect("a temporary file");
        let mut child = Command::new(env!("CARGO_BIN_EXE_gatherlight"))
            .args(arguments.split(' '))
            .stdout(output.reopen().expect("a temporary file"))
            .stderr(Stdio::null())
            .spawn()
            .expect("the binary starts");
        while child.try_wait().expect("the binary is our child").is_none() {
            megabytes = megabytes.max(peak_megabytes(child.id()).unwrap_or(f64::NAN));
            std::thread::sleep(Duration::from_millis(1));
        }
        let printed = std::io::read_to_string(&mut output).expect("the output is text");
        assert!(printed.contains(expected), "`{arguments}` did not print `{expected}`:\n{printed}");
    }
    Cost { seconds: began.elapsed().as_secs_f64(), cpu_seconds: children_cpu_seconds() - cpu_before, megabytes }
}

fn main() {
    let spin = include_str!("../tests/data/spin-verdicts.csv").lines().skip(1).map(|line| {
        let cells: Vec<&str> = line.split(',').collect();
        let flags = "-n 2 --local-aware --any-colours --movement non-rigid";
        (format!("verify --algorithm {} --scheduler {} {flags}", cells[0], cells[2]), format!("{}:", cells[3]))
    });
    let one = |arguments: &str, expected: &str| vec![(arguments.to_owned(), expected.to_owned())];
    println!("{:<32}{:>9}{:>9}{:>9}   goal", "", "seconds", "CPU s", "MB");
    for (name, commands, goal) in [
        ("the 60 SPIN verdicts", spin.collect(), "1.7 CPU s"),
        ("full-light, 8 robots", one("verify --algorithm full-light -n 8", "holds:"), "60 s, 2000 MB"),
        (
            "round-robin-internal, 7 robots",
            one("verify --algorithm round-robin-internal -n 7", "holds:"),
            "60 s, 2000 MB",
        ),
        ("paper", one("paper", "results are as expected"), "30 s"),
    ] {
        let Cost { seconds, cpu_seconds, megabytes } = measure(&commands);
        println!("{name:<32}{seconds:>9.2}{cpu_seconds:>9.2}{megabytes:>9.0}   {goal}");
    }
}
