//! Looks a second of a script that loops over the spots, of the same rule with `mean`, and of a large round on two cores.
//!
//! Set `GATHERLIGHT_BASELINE` to the program of release 0.1.0 to get the ratios to it.

#[path = "support/cpu.rs"]
mod cpu;

use std::ffi::OsStr;
use std::process::Command;
use std::time::Instant;

use cpu::children_cpu;

const PROGRAM: &str = env!("CARGO_BIN_EXE_gatherlight");
/// Each figure is the best of this many runs.
const REPEATS: usize = 2;

struct Measured {
    /// Looks in a second of CPU time, where the system tells it, and in a second on the clock.
    by_cpu: f64,
    by_clock: f64,
}

/// Moves are stopped so early that all robots stay on distinct points, and look in every round.
fn measure(program: &OsStr, script: &str, robots: u32, rounds: u32, cores: u32) -> Measured {
    let script = format!("{}/tests/data/scripts/{script}.rhai", env!("CARGO_MANIFEST_DIR"));
    let mut command = Command::new(program);
    command.args(["run", "--json", "--stop", "delta", "--delta", "1e-5", "--algorithm", &script]);
    command.args([format!("--robots={robots}"), format!("--max-rounds={rounds}")]);
    command.env("RAYON_NUM_THREADS", cores.to_string());
    let (looks, mut best) = (robots * rounds, Measured { by_cpu: 0.0, by_clock: 0.0 });
    for _ in 0..REPEATS {
        let (cpu_before, began) = (children_cpu(), Instant::now());
        let summary = String::from_utf8(command.output().unwrap().stdout).unwrap();
        let seconds = began.elapsed().as_secs_f64();
        assert!(summary.replace(' ', "").contains(&format!("\"activations\":{looks},")), "{command:?}");
        let cpu = children_cpu().zip(cpu_before).map_or(seconds, |(after, before)| after - before);
        best.by_cpu = best.by_cpu.max(f64::from(looks) / cpu);
        best.by_clock = best.by_clock.max(f64::from(looks) / seconds);
    }
    best
}

fn main() {
    let (program, baseline) = (OsStr::new(PROGRAM), std::env::var_os("GATHERLIGHT_BASELINE"));
    println!("{:<34}{:>12}{:>12}{:>8}  goal", "Looks a CPU-second, one core", "now", "0.1.0 loop", "ratio");
    for (robots, rounds, mean_goal) in [(10, 40_000, ""), (100, 600, "13"), (1_000, 6, "13")] {
        let before = baseline.as_ref().map_or(f64::NAN, |old| measure(old, "own-loop", robots, rounds / 6, 1).by_cpu);
        for (script, goal) in [("own-loop", "4"), ("mean", mean_goal)] {
            let now = measure(program, script, robots, rounds, 1).by_cpu;
            println!("{:<34}{now:>12.0}{before:>12.0}{:>8.1}  {goal}", format!("{script}, n = {robots}"), now / before);
        }
    }
    let [one, two] = [1, 2].map(|cores| measure(program, "own-loop", 1_000, 10, cores));
    println!("{:<58}{:>8.2}  1.7", "two cores against one, by the clock, n = 1000", two.by_clock / one.by_clock);
    println!("{:<58}{:>8.2}", "CPU time on two cores against one", one.by_cpu / two.by_cpu);
}
