//! The engine's speed and memory, beside the bare ECS loop and the literal Look.

mod bare;
#[path = "../support/memory.rs"]
mod memory;

use std::time::Instant;

use gatherlight::{Catalogue, Scenario, Summary};

const SCHEDULERS: [&str; 9] =
    ["fsync", "ssync", "cent", "round-robin", "k-bounded", "async", "async-lc-atomic", "async-move-atomic", "hostile"];

struct Bench(Catalogue);

impl Bench {
    fn run(&self, scenario: &str) -> (Summary, f64) {
        let scenario = Scenario::from_text(scenario).expect("the benchmark's scenario is valid");
        let start = Instant::now();
        let summary = scenario.run(&self.0).expect("the benchmark's scenario runs");
        (summary, start.elapsed().as_secs_f64())
    }

    /// Activations a second of `gravity`, with a δ so small that every move is stopped and none arrives.
    fn gravity(&self, scheduler: &str, robots: usize, look: &str, activations: usize) -> f64 {
        let rounds = (activations / robots).clamp(2, 20_000);
        let scenario = format!(
            "algorithm = 'gravity'\ncount = {robots}\nlook = '{look}'\nmax_rounds = {rounds}\n\
             model = {{ movement = 'non-rigid', delta = 5e-5 }}\nscheduler = {{ kind = '{scheduler}', stop = 'delta' }}"
        );
        best(20, || {
            let (summary, seconds) = self.run(&scenario);
            assert_eq!(summary.rounds, rounds as u64, "the robots must keep moving");
            summary.activations as f64 / seconds
        })
    }

    /// Nanoseconds an activation over the first few epochs of default runs, less the time to set them up.
    fn cost(&self, algorithm: &str, scheduler: &str, robots: usize) -> f64 {
        let rounds = match scheduler {
            "fsync" | "ssync" | "k-bounded" | "hostile" => 8,
            "cent" | "round-robin" => 4 * robots,
            _ => 16 * robots,
        };
        let scenario = |seed: usize, rounds: usize| {
            format!(
                "algorithm = '{algorithm}'\ncount = {robots}\nseed = {seed}\nmax_rounds = {rounds}\nscheduler.kind = '{scheduler}'"
            )
        };
        1e9 / best(7, || {
            let (mut activations, mut seconds) = (0, 0.0);
            for seed in 0..10_000 / robots {
                let (summary, all) = self.run(&scenario(seed, rounds));
                activations += summary.activations;
                seconds += all - self.run(&scenario(seed, 0)).1;
            }
            activations as f64 / seconds
        })
    }
}

/// The best of many short trials, since other work on the machine can only slow one.
fn best(trials: usize, rate: impl Fn() -> f64) -> f64 {
    (0..trials).map(|_| rate()).fold(0.0, f64::max)
}

fn main() {
    let bench = Bench(Catalogue::default());

    let (summary, seconds) = bench.run("algorithm = 'full-light'\ncount = 100000\nscheduler.kind = 'ssync'");
    let memory =
        memory::peak_megabytes(std::process::id()).map_or("memory unknown".to_owned(), |peak| format!("{peak:.0} MB"));
    println!("full-light, ssync, 100,000 robots (goal: 10 s, 300 MB)");
    println!("{} in {} rounds, {seconds:.1} s, {memory}\n", summary.verdict, summary.rounds);

    println!("gravity, million activations a second (goal at n = 1,000: within 5x of the bare loop)");
    println!("{:<10}{:>6}{:>9}{:>9}{:>9}{:>13}", "scheduler", "n", "engine", "literal", "bare", "bare/engine");
    for scheduler in ["fsync", "ssync"] {
        for robots in [10, 100, 1000] {
            let engine = bench.gravity(scheduler, robots, "shared", 1_000_000) / 1e6;
            let literal = bench.gravity(scheduler, robots, "literal", 200_000 / robots) / 1e6;
            let bare = best(20, || bare::rate(robots, scheduler == "ssync")) / 1e6;
            println!("{scheduler:<10}{robots:>6}{engine:>9.2}{literal:>9.3}{bare:>9.1}{:>13.1}", bare / engine);
        }
    }

    println!("\nnanoseconds an activation at n = 1,000 and n = 10,000, and their ratio (goal: at most 2)");
    let algorithms = ["gravity", "full-light", "cent-external"];
    println!("{:<18}{}", "", algorithms.map(|name| format!("{name:>22}")).concat());
    for scheduler in SCHEDULERS {
        let cells = algorithms.map(|algorithm| {
            let [small, large] = [1000, 10_000].map(|robots| bench.cost(algorithm, scheduler, robots));
            format!("{small:>9.0}{large:>7.0}{:>6.1}", large / small)
        });
        println!("{scheduler:<18}{}", cells.concat());
    }
}
