//! Fuzzes the readers of scenarios. Whatever they accept must also resolve, save and run without a panic.

use super::*;
use crate::input::{Document, Fuzzer};

const LISTED: &str = include_str!("../../../tests/data/formats/scenario-1.toml");
const NAMED: &str = "algorithm = 'internal-2'\nstart = 'clusters'\ncount = 7\n[model]\ndelta = 2.0\ndistant = 3.0\n\
    visibility = 50\n[scheduler]\nkind = 'async'\nbound = 2\n[faults]\ncrashed = 1\nbyzantine = 1\n[video]\nsize = '64x64'";
const INLINE: &str = "algorithm = 'gravity'\nrobots = [{ x = 0, y = 0 }, { x = 8, y = 0 }, # the base\n{ x = 3, y = 2 }]\n\
    script = [\n{ active = [0, 2], step = 'look-compute' },\n{ active = [0], step = 'advance', fraction = { 0 = 0.25 } },\n\
    { active = [1], step = 'look' },\n{ active = [0, 2], step = 'end' },\n]\n";
const WORDS: &str = "[[robots]]\n¦[[script]]\n¦[robots.frame]\n¦loop_from = 0\n¦async:¦grid¦stacks¦line¦polygon¦compute¦literal¦\
    hostile¦cent¦fsync¦round-robin¦async-move-atomic¦rigid¦arbitrary¦multiset¦strong¦B¦external-2¦external-3¦elect-lds¦\
    sec-centre¦rendezvous-external-12¦rendezvous-internal-3-delta¦cent-arbitrary¦multiplicity-async¦multiplicity-odd¦async-10";

fn exercise(scenario: &Scenario) -> Result<()> {
    if scenario.count > Some(300) {
        return Ok(());
    }
    let setup = scenario.resolve(&CATALOGUE)?;
    let saved = scenario.to_toml();
    assert_eq!(Scenario::from_text(&saved).map(|again| again.to_toml()), Ok(saved));
    let mut run = Run::new(&setup);
    while !run.is_over() && run.rounds() < 12 {
        run.step()?;
    }
    assert!(run.summary().robots.iter().all(|robot| robot.x.is_finite() && robot.y.is_finite()));
    Ok(())
}

#[test]
fn fuzz_points() {
    let samples = &[
        "x,y,light\n0.5,1,A\n-3,4e2,B\n7,7,\n",
        "3\n1, 2\n3.5, 4\n-5, 6",
        "sep=;\nSurvey\n\"Name\";Y (m);X (m)\n\"a\nb\";1.234,5;2\n;;\nc;0,5;3\n",
        "# x y\n1  2\n# more\n3\t4\n",
        ",0,1\n0,4.0,2.5\n1,8.0,1.0\n",
        "2 2\n1.5 2.5\n3.0 4.0\n",
        "t,id,lat,lon,color,z\n0,1,2,3,4,5\n1,1,6,7,8,9\n",
        "pos_x\tpos_y\tColour\nmm\tmm\n1 000,5\t'2\tA\n3\t4\n",
    ];
    Fuzzer { samples, words: "position¦coord¦lights¦robots¦µm¦−¦#VALUE!", cases: 1500 }
        .on_text(|text| exercise(&open("p.txt", &text)?));
}

#[test]
fn fuzz_brackets() {
    let samples = [&points::IN_BRACKETS[..], &[points::LCM_MODEL, points::JBOTSIM, points::TSPLIB, points::NETLOGO]];
    Fuzzer {
        samples: &samples.concat(), words: "...¦*^¦/¦`¦Sqrt[¦array(¦dtype=¦None¦z¦-->¦EOF¦GEO¦'B'", cases: 1500
    }
    .on_text(|text| exercise(&open("p.txt", &text)?));
}

#[test]
fn fuzz_toml() {
    Fuzzer { samples: &[LISTED, NAMED, INLINE], words: WORDS, cases: 1500 }.on_text(|text| {
        let read = |size| Scenario::from_document(&Document::with_pieces_of(size, text.clone())?);
        let [whole, cut] = [usize::MAX, 1].map(|size| format!("{:?}", read(size).ok()));
        assert!(whole == cut, "it reads otherwise in pieces");
        exercise(&open("s.toml", &text)?)
    });
}

#[test]
fn fuzz_json() {
    let [listed, named, inline] = [LISTED, NAMED, INLINE].map(|text| Scenario::from_text(text).unwrap());
    let samples =
        [serde_json::to_string_pretty(&listed), serde_json::to_string(&named), serde_json::to_string(&inline)];
    let samples = samples.map(Result::unwrap);
    Fuzzer { samples: &samples.each_ref().map(String::as_str), words: WORDS, cases: 1500 }
        .on_text(|text| exercise(&open("s.json", &text)?));
}

#[test]
fn fuzz_traces() {
    let whole = include_str!("../../../tests/data/formats/trace-1.jsonl");
    let scenario = serde_json::to_string(&Scenario::from_text(INLINE).unwrap()).unwrap();
    let cut = format!(
        "{{\"format\":\"gatherlight-trace\",\"version\":1,\"scenario\":{scenario}}}\r\n{{\"round\":2}}\r\n{{\"ro"
    );
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("t.jsonl");
    // Through a file, since a trace is streamed.
    Fuzzer { samples: &[whole, &cut], words: WORDS, cases: 1000 }.on_bytes(|bytes| {
        std::fs::write(&path, bytes).unwrap();
        exercise(&Scenario::open(&path)?)
    });
}

#[test]
fn fuzz_schedules() {
    let samples =
        &["1, 2, 3, 4, 5, 6\n1.5, 2.5, 9\n2, 4\n", "0;0,5;7\n1\n", "Times\n# two\n0 0 1 1 2 30\n0.5 1 1.25 7\n"];
    Fuzzer { samples, words: ", 40, 41, 42¦3, 4, 8\n", cases: 1500 }.on_text(|text| {
        let mut scenario = Scenario::default();
        scenario.read_schedule(&text)?;
        exercise(&scenario)
    });
}
