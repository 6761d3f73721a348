//! The verifier's speed and memory, measured on the real command, and what the library adds: many questions, and slices.

#[path = "support/cpu.rs"]
mod cpu;
mod support;

use std::path::Path;
use std::process::Command;
use std::time::{Duration, Instant};

use cpu::children_cpu;
use gatherlight::{About, Algorithm, Catalogue, Colour, Decision, LightModel, Reads, Scenario, Snapshot};
use gatherlight::{Verifier, VerifierOptions, VerifierVerdict, Work};

/// Runs a command line, which must print `expected`: a search that gave up would be quick for nothing.
fn expect(line: &str, expected: &str) {
    let output = Command::new(env!("CARGO_BIN_EXE_gatherlight")).args(line.split(' ')).output().unwrap();
    assert!(String::from_utf8_lossy(&output.stdout).contains(expected), "`{line}` did not print `{expected}`");
}

/// One of the 36 rules for two robots with two colours that each see only their own.
struct Numbered(About, usize);

impl Algorithm for Numbered {
    fn about(&self) -> &About {
        &self.0
    }

    fn compute(&self, seen: &Snapshot) -> Decision {
        let action = if seen.own() == Some(Colour::A) { self.1 % 6 } else { self.1 / 6 };
        Decision::go("go", seen.mid() * (action / 2) as f64).showing([Colour::A, Colour::B][action % 2])
    }
}

fn verifier(text: &str) -> Verifier {
    Verifier::new(&Scenario::from_text(text).unwrap(), &Catalogue::default(), VerifierOptions::default()).unwrap()
}

/// The microseconds for one question to a prepared verifier, in the quickest of many passes over a family of rules.
fn microseconds_per_question() -> f64 {
    let mut about = About::new("numbered", &["A", "B"]);
    about.reads = Reads::default();
    about.model.light = LightModel::Internal;
    let rules: Vec<Numbered> = (0..36).map(|number| Numbered(about.clone(), number)).collect();
    let verifier = verifier("count = 2\nscheduler = 'ssync'");
    let pass = |_| {
        let began = Instant::now();
        assert!(rules.iter().all(|rule| verifier.verify(rule).unwrap().verdict() == VerifierVerdict::Fails));
        began.elapsed()
    };
    (0..50).map(pass).min().unwrap().as_secs_f64() * 1e6 / rules.len() as f64
}

/// The longest piece of a search. Each piece counts with the quickest of three runs, which leaves out the machine's load.
fn longest_piece(text: &str) -> Duration {
    let [a, b, c] = [(); 3].map(|()| {
        let mut search = verifier(text).search();
        let mut pieces = Vec::new();
        loop {
            let began = Instant::now();
            let result = search.work(Duration::ZERO).unwrap();
            pieces.push(began.elapsed());
            if result.is_some() {
                return pieces;
            }
        }
    });
    a.into_iter().zip(b).zip(c).map(|((a, b), c)| a.min(b).min(c)).max().unwrap()
}

fn main() {
    println!("{:<32}{:>9}{:>9}   goal", "", "seconds", "MB");
    let before = children_cpu();
    for row in include_str!("../tests/data/spin-verdicts.csv").lines().skip(1) {
        let cells: Vec<&str> = row.split(',').collect();
        let flags = "--local-aware --any-colours --movement non-rigid";
        let line = format!("verify --algorithm {} --scheduler {} {flags} --json", cells[0], cells[2]);
        expect(&line, &format!("\"verdict\": \"{}\"", cells[3]));
    }
    println!(
        "{:<32}{:>9.2}{:>9}   3 CPU-seconds",
        "the 60 SPIN verdicts, CPU time",
        children_cpu().zip(before).map_or(f64::NAN, |(after, before)| after - before),
        ""
    );
    for (name, line, expected, goal) in [
        ("full-light, 8 robots", "verify --algorithm full-light -n 8", "holds on a line", "60 s, 2000 MB"),
        (
            "round-robin-internal, 7 robots",
            "verify --algorithm round-robin-internal -n 7",
            "holds on a line",
            "60 s, 2000 MB",
        ),
        ("paper", "paper", "results are as expected", "30 s"),
    ] {
        expect(line, expected);
        let (seconds, megabytes) = support::measure(Path::new("."), line);
        println!("{name:<32}{seconds:>9.2}{megabytes:>9}   {goal}");
    }
    for (name, last) in
        [("full-light", 3), ("external-3", 8), ("external-2", 8), ("internal-2", 96), ("cent-external", 4)]
    {
        let line = format!("verify --algorithm {name} --every-n --json");
        // Narrower starts would be quick for nothing.
        expect(&line, &format!("..., {last} of a line"));
        expect(&line, "\"verdict\": \"holds\"");
        let (seconds, megabytes) = support::measure(Path::new("."), &line);
        println!("{:<32}{seconds:>9.2}{megabytes:>9}   60 s, 2000 MB", format!("{name}, every n"));
    }
    println!("\none question about two robots: {:.0} µs", microseconds_per_question());
    for (name, text) in [
        ("round-robin-internal, 7 robots", "algorithm = 'round-robin-internal'\ncount = 7"),
        ("full-light, 12 robots in the plane", "algorithm = 'full-light'\nstart = 'random'\ncount = 12"),
    ] {
        println!("longest piece of {name}: {:.1?}", longest_piece(text));
    }
}
