//! A seeded mutation fuzzer, which the readers' tests share.
//!
//! A test run tries a fixed few cases. `GATHERLIGHT_FUZZ_SECONDS` makes each fuzzer go on for that long, and
//! `GATHERLIGHT_FUZZ_SEED` gives it other cases.

use std::collections::{BTreeMap, BTreeSet};
use std::io::Write;
use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Mutex, Weak};
use std::time::{Duration, Instant};

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::Result;

/// Bits of syntax and awkward values for any reader, parted by `¦`.
const WORDS: &str = "\n¦\r¦\t¦ ¦,¦;¦|¦\"¦\"\"¦'¦'''¦#¦[¦]¦[]¦{¦}¦{}¦(¦)¦=¦:¦.¦-¦\\¦\0¦\x1b¦<¦&¦0¦1¦2¦9¦e300¦e-300¦e999¦nan¦inf¦\
    -0.0¦-1¦5e-324¦18446744073709551615¦9223372036854775807¦4294967295¦1,234¦null¦true¦false¦é¦İ¦“¦”¦\u{a0}¦\u{feff}¦１¦#N/A¦```";
/// How many cases are kept to be mutated further, and how long each may be.
const KEPT: usize = 512;
const LONGEST_KEPT: usize = 6000;
/// In a long run, a case that takes longer has hung.
const PATIENCE: Duration = Duration::from_secs(60);

pub(crate) struct Fuzzer<'a> {
    /// Good files to start from.
    pub(crate) samples: &'a [&'a str],
    /// Words of this format that the samples lack, parted by `¦`.
    pub(crate) words: &'a str,
    /// How many cases a test run tries.
    pub(crate) cases: u64,
}

impl Fuzzer<'_> {
    /// As [`Self::on_bytes`], for what decodes as text.
    pub(crate) fn on_text(&self, attempt: impl Fn(String) -> Result<()>) {
        self.on_bytes(|bytes| attempt(super::decode(bytes.to_vec())?));
    }

    /// Fails if `attempt`, which reads a file and uses what it read, panics on any case or refuses nearly all.
    pub(crate) fn on_bytes(&self, attempt: impl Fn(&[u8]) -> Result<()>) {
        for sample in self.samples {
            assert_eq!(attempt(sample.as_bytes()), Ok(()), "{sample}");
        }
        let setting = |name| std::env::var(name).map_or(0, |number| number.parse().expect(name));
        let (seconds, seed) = (setting("GATHERLIGHT_FUZZ_SECONDS"), setting("GATHERLIGHT_FUZZ_SEED"));
        let latest = Arc::new(Mutex::new((Instant::now(), Vec::new())));
        if seconds > 0 {
            let latest = Arc::downgrade(&latest);
            std::thread::spawn(move || watch(&latest));
        }
        let (mut mutator, mut refusals, mut panics) = (Mutator::new(self, seed), BTreeSet::new(), BTreeMap::new());
        let (began, mut cases, mut accepted) = (Instant::now(), 0, 0);
        while cases < self.cases || began.elapsed().as_secs() < seconds {
            let case = mutator.case();
            *latest.lock().unwrap() = (Instant::now(), case.clone());
            match catch_unwind(AssertUnwindSafe(|| attempt(&case))) {
                Ok(Ok(())) => {
                    accepted += 1;
                    mutator.keep(case);
                }
                // A new kind of refusal has reached new code.
                Ok(Err(error)) if refusals.insert(kind(&error.to_string())) => mutator.keep(case),
                Ok(Err(_)) => {}
                Err(panic) => {
                    let said =
                        panic.downcast_ref::<String>().map(String::as_str).or_else(|| panic.downcast_ref().copied());
                    let said = said.unwrap_or_default();
                    panics.entry(kind(said)).or_insert_with(|| format!("\n{said}\non b\"{}\"\n", case.escape_ascii()));
                }
            }
            cases += 1;
        }
        println!("{cases} cases, {accepted} accepted, {} kinds of refusal", refusals.len());
        assert!(panics.is_empty(), "the first case of each kind of panic:{}", panics.into_values().collect::<String>());
        assert!(accepted > cases / 50, "too few cases get past the reader to test what lies behind it");
    }
}

/// The start of a message, without its numbers and what it quotes.
fn kind(message: &str) -> String {
    // What is quoted may hold quotes itself.
    let mut parts = message.split(['`', '"']);
    let outside = [parts.next(), parts.next_back()].into_iter().flatten();
    outside.flat_map(str::chars).filter(char::is_ascii_alphabetic).take(40).collect()
}

/// Ends the process if the latest case began too long ago.
fn watch(latest: &Weak<Mutex<(Instant, Vec<u8>)>>) {
    while let Some((began, case)) = latest.upgrade().map(|latest| latest.lock().unwrap().clone()) {
        if began.elapsed() > PATIENCE {
            // What `eprintln!` prints is held back until the test ends.
            let _ = writeln!(std::io::stderr(), "hung on b\"{}\"", case.escape_ascii());
            std::process::exit(1);
        }
        std::thread::sleep(Duration::from_secs(1));
    }
}

struct Mutator<'a> {
    rng: ChaCha8Rng,
    samples: &'a [&'a str],
    kept: Vec<Vec<u8>>,
    /// The words for any reader, those of the format, and those of the samples.
    words: [Vec<&'a str>; 3],
    lines: Vec<&'a str>,
}

impl<'a> Mutator<'a> {
    fn new(&Fuzzer { samples, words, .. }: &Fuzzer<'a>, seed: u64) -> Self {
        let used = samples.iter().flat_map(|sample| sample.split(|c: char| !c.is_ascii() || !in_word(c as u8)));
        let used: BTreeSet<&str> = used.collect();
        Self {
            rng: ChaCha8Rng::seed_from_u64(seed),
            samples,
            kept: Vec::new(),
            words: [WORDS.split('¦').collect(), words.split('¦').collect(), used.into_iter().collect()],
            lines: samples.iter().flat_map(|sample| sample.split_inclusive('\n')).collect(),
        }
    }

    fn keep(&mut self, case: Vec<u8>) {
        if case.len() <= LONGEST_KEPT {
            self.kept.push(case);
        }
        if self.kept.len() > KEPT {
            self.kept.swap_remove(self.rng.random_range(..KEPT));
        }
    }

    fn case(&mut self) -> Vec<u8> {
        let mut case = match self.kept.choose(&mut self.rng) {
            Some(kept) if self.rng.random_bool(0.7) => kept.clone(),
            _ => self.samples.choose(&mut self.rng).unwrap().as_bytes().to_vec(),
        };
        for _ in 0..*[1, 1, 1, 2, 2, 4].choose(&mut self.rng).unwrap() {
            let (range, bytes) = self.change(&case);
            case.splice(range, bytes);
        }
        case
    }

    /// A part of `case`, and what to put in its place.
    fn change(&mut self, case: &[u8]) -> (Range<usize>, Vec<u8>) {
        let rng = &mut self.rng;
        let at = rng.random_range(..=case.len());
        let (here, short) = (at..at, at..case.len().min(at + rng.random_range(..9_usize)));
        let line = next_run(case, at, |byte| byte != b'\n');
        let word = self.words.choose(rng).and_then(|words| words.choose(rng)).unwrap().as_bytes().to_vec();
        let other_line = self.lines.choose(rng).unwrap().as_bytes();
        // Changes of single bytes mostly break the syntax, so most are of whole words, numbers and lines.
        match rng.random_range(0..100) {
            0..2 => (at..case.len(), Vec::new()),
            2..6 => (here, vec![rng.random()]),
            6 => (0..case.len(), case.iter().flat_map(|&byte| [byte, 0]).collect()),
            7 => (here, word.repeat(rng.random_range(2..200))),
            8 => (line.start..line.start, other_line.repeat(rng.random_range(2..200))),
            9..15 => (short, Vec::new()),
            15..20 => (short, word),
            20..30 => (here, word),
            30..35 => (here, other_line[rng.random_range(..other_line.len())..].iter().take(40).copied().collect()),
            35..42 => (line, Vec::new()),
            42..50 => (line.start..line.start, other_line.to_vec()),
            50..54 => (line.start..line.start, word),
            54..75 => (next_run(case, at, in_word), word),
            choice => {
                let number = match choice {
                    ..85 => rng.random_range(0..4).to_string(),
                    85..88 => rng.random_range(-9..70).to_string(),
                    88..91 => (u64::MAX >> rng.random_range(0..64)).to_string(),
                    91..94 => rng.random_range(-1.0..2.0).to_string(),
                    _ => format!("1e{}", rng.random_range(-330..310)),
                };
                (next_run(case, at, |byte| byte.is_ascii_digit() || byte == b'.'), number.into())
            }
        }
    }
}

#[test]
#[should_panic(expected = "overflow")]
fn an_overflow_is_a_panic_that_a_fuzzer_finds() {
    std::hint::black_box(std::hint::black_box(u8::MAX) + 1);
}

fn in_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'-')
}

/// The run of such bytes around `at`, or else the next one.
fn next_run(bytes: &[u8], at: usize, inside: impl Fn(u8) -> bool) -> Range<usize> {
    let at = at + bytes[at..].iter().take_while(|&&byte| !inside(byte)).count();
    let before = bytes[..at].iter().rev().take_while(|&&byte| inside(byte)).count();
    at - before..at + bytes[at..].iter().take_while(|&&byte| inside(byte)).count()
}
