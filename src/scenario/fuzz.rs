//! A seeded mutation fuzzer for the readers. Whatever they accept must also resolve, save and run without a panic.
//!
//! `GATHERLIGHT_FUZZ_SECONDS` makes each test go on for that long.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Instant;

use super::{Scenario, file};
use crate::engine::{Catalogue, Run};
use crate::model::{Dice, Stream};
use crate::{Result, input};

const LEAST_CASES: u64 = 1500;

const SCENARIO: &str = include_str!("../../tests/data/formats/scenario-1.toml");
const NAMED: &str = "algorithm = 'internal-2'\nstart = 'clusters'\ncount = 7\n[model]\ndelta = 2.0\ndistant = 3.0\n\
    visibility = 50\n[scheduler]\nkind = 'async'\nbound = 2\n[faults]\ncrashed = 1\nbyzantine = 1\n[video]\nsize = '64x64'";

/// Bits of syntax and awkward values, parted by `|`.
const WORDS: &str = "\n|\r|\t| |,|;|\"|'|'''|#|[|]|{|}|[[robots]]\n|[[script]]\n|=|:|.|-|\\|\0|0|1|2|9|e300|e-300|e999|nan|inf|\
    -0.0|5e-324|18446744073709551615|4294967295|1,234|null|true|x|y|light|é|“|\u{feff}|１|#N/A|```|loop_from = 0\n|\
    async:|grid|stacks|line|look|end|advance|crash|rendezvous-external-12|cent-arbitrary|multiplicity-async";

fn mutate(bytes: &mut Vec<u8>, seeds: &[&str], dice: &mut Dice) {
    let at = dice.below(bytes.len() + 1);
    let short = at..(at + dice.below(9)).min(bytes.len());
    let word = WORDS.split('|').nth(dice.below(WORDS.split('|').count())).unwrap().bytes();
    match dice.below(16) {
        0 => bytes.truncate(at),
        1 => bytes.insert(at, dice.bits() as u8),
        2 if dice.chance(0.1) => *bytes = bytes.iter().flat_map(|&byte| [byte, 0]).collect(),
        2 | 3 => drop(bytes.drain(short)),
        4 | 5 => {
            let other = seeds[dice.below(seeds.len())].as_bytes();
            let part: Vec<u8> = other[dice.below(other.len())..].iter().take(dice.below(60)).copied().collect();
            bytes.splice(at..at, part);
        }
        6 | 7 => drop(bytes.splice(short, word)),
        8 | 9 => drop(bytes.splice(at..at, word)),
        // Most other changes break the syntax, and never reach the checks behind it.
        _ => {
            let in_number = |byte: &u8| byte.is_ascii_digit() || *byte == b'.';
            let start = at + bytes[at..].iter().take_while(|byte| !in_number(byte)).count();
            let end = start + bytes[start..].iter().take_while(|byte| in_number(byte)).count();
            let number = if dice.chance(0.5) {
                dice.below(4).to_string()
            } else {
                format!("1e{}", dice.between(-330.0, 310.0) as i32)
            };
            bytes.splice(start..end, number.bytes());
        }
    }
}

fn exercise(scenario: &Scenario, catalogue: &Catalogue) -> Result<()> {
    if scenario.count > Some(300) {
        return Ok(());
    }
    let setup = scenario.resolve(catalogue)?;
    let saved = scenario.to_toml();
    assert_eq!(Scenario::from_text(&saved).map(|again| again.to_toml()), Ok(saved));
    let mut run = Run::new(&setup);
    while !run.is_over() && run.rounds() < 12 {
        run.step()?;
    }
    assert!(run.summary().robots.iter().all(|robot| !robot.x.is_nan() && !robot.y.is_nan()));
    Ok(())
}

fn fuzz(seeds: &[&str], read: impl Fn(String) -> Result<Scenario>) {
    let seconds = std::env::var("GATHERLIGHT_FUZZ_SECONDS").map_or(0, |seconds| seconds.parse().unwrap());
    let (catalogue, began, mut cases, mut accepted) = (Catalogue::default(), Instant::now(), 0, 0);
    let mut dice = Dice::new(seconds, Stream::Start);
    while cases < LEAST_CASES || began.elapsed().as_secs() < seconds {
        let mut bytes = seeds[dice.below(seeds.len())].as_bytes().to_vec();
        (0..=dice.below(4)).for_each(|_| mutate(&mut bytes, seeds, &mut dice));
        let attempt = || exercise(&read(input::decode(bytes.clone())?)?, &catalogue);
        let outcome = catch_unwind(AssertUnwindSafe(attempt));
        accepted += u64::from(outcome.unwrap_or_else(|_| panic!("on b\"{}\"", bytes.escape_ascii())).is_ok());
        cases += 1;
    }
    println!("{cases} cases, {accepted} accepted");
    assert!(accepted > cases / 50, "too few cases get past the reader to test what lies behind it");
}

fn opened_as(extension: &str) -> impl Fn(String) -> Result<Scenario> {
    move |text| Ok(file::read(text, extension)?.named("fuzzed".as_ref()))
}

#[test]
fn no_table_of_points_makes_a_panic() {
    let seeds = [
        "x,y,light\n0.5,1,A\n-3,4e2,B\n7,7,\n",
        "3\n1, 2\n3.5, 4\n-5, 6",
        "sep=;\nSurvey\n\"Name\";Y (m);X (m)\n\"a\nb\";1.234,5;2\n;;\nc;0,5;3\n",
        "# x y\n1  2\n# more\n3\t4\n",
    ];
    fuzz(&seeds, opened_as("txt"));
}

#[test]
fn no_scenario_in_toml_makes_a_panic() {
    fuzz(&[SCENARIO, NAMED], opened_as("toml"));
}

#[test]
fn no_scenario_in_json_makes_a_panic() {
    let [listed, named] =
        [SCENARIO, NAMED].map(|text| serde_json::to_string(&Scenario::from_text(text).unwrap()).unwrap());
    fuzz(&[&listed, &named], opened_as("json"));
}

#[test]
fn no_trace_makes_a_panic() {
    fuzz(&[include_str!("../../tests/data/formats/trace-1.jsonl")], opened_as("jsonl"));
}

#[test]
fn no_schedule_makes_a_panic() {
    fuzz(&["1, 2, 3, 4, 5, 6\n1.5, 2.5, 9\n2, 4\n", "0;0,5;7\n1\n"], |text| {
        let mut scenario = Scenario::default();
        scenario.read_schedule(&text).map(|()| scenario)
    });
}
