use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;
use crate::Catalogue;

const VERSION_1: &str = include_str!("../../../tests/data/formats/link-1.txt");

fn to(scenario: Scenario) -> Link {
    Link { target: Target::Scenario(Box::new(scenario)), at: None, plays: false, bare: false }
}

/// Without the version, which only a stored scenario has.
fn scenario_of(link: Link) -> Scenario {
    let Target::Scenario(scenario) = link.target else { panic!("it names a level") };
    Scenario { version: None, ..*scenario }
}

/// As somebody could write it by hand, with no check.
fn holding(text: &[u8]) -> String {
    let mut packed = ZlibEncoder::new(Vec::new(), Compression::fast());
    packed.write_all(text).unwrap();
    format!("v=1&data={}", BASE64.encode(packed.finish().unwrap()))
}

fn refusal(fragment: &str) -> String {
    Link::read(fragment).err().expect(fragment).to_string()
}

#[test]
fn a_link_of_version_one_opens_whole() {
    let link = Link::read(VERSION_1).unwrap();
    assert_eq!((link.at, link.plays, link.bare), (Some(When::After(1.5)), true, true));
    let scenario = scenario_of(link);
    assert_eq!(scenario.title.as_deref(), Some("Halfway <b>&</b> “back”"));
    // Both go to the midpoint in the one round.
    let summary = scenario.run(&Catalogue::default()).unwrap();
    assert_eq!((summary.verdict, summary.rounds), (crate::Verdict::Gathered, 1));
}

#[test]
fn every_scenario_of_the_gallery_comes_back_from_its_link_and_by_its_name() {
    for entry in gallery() {
        let expected = Scenario { version: None, ..entry.scenario.clone() };
        for fragment in [to(expected.clone()).write().unwrap(), format!("scenario={}", entry.name)] {
            assert_eq!(scenario_of(Link::read(&fragment).unwrap()), expected);
        }
    }
    assert!(matches!(Link::read("level=swap").unwrap().target, Target::Level(level) if level.name == "swap"));
}

#[test]
fn the_users_rule_goes_into_the_link() {
    let folder = tempfile::tempdir().unwrap();
    let (file, rule) = (folder.path().join("mine.toml"), include_str!("../../../assets/rules/to-half.toml"));
    std::fs::write(&file, rule).unwrap();
    let fragment = to(Scenario { algorithm: Some(file.display().to_string()), ..Scenario::default() }).write().unwrap();
    folder.close().unwrap();
    assert_eq!(scenario_of(Link::read(&fragment).unwrap()).algorithm_text.as_deref(), Some(rule));
}

#[test]
fn a_link_that_is_cut_anywhere_is_refused() {
    let whole = VERSION_1.trim();
    for length in 0..whole.len() {
        assert!(Link::read(&whole[..length]).is_err(), "{length} of {}", whole.len());
    }
}

#[test]
fn a_bad_link_is_told_what_is_wrong() {
    let cases = [
        ("v=2&cargo=1".to_owned(), "version 2"),
        ("v=1&data=AAAA".to_owned(), "damaged"),
        ("scenario=ful-light".to_owned(), "full-light"),
        ("scenario=/etc/hostname".to_owned(), "scenario"),
        ("scenario=crash&level=swap".to_owned(), "one thing"),
        ("scenario=crash&at=nan".to_owned(), "`at`"),
        ("scenario=crash&at=1&at=2".to_owned(), "twice"),
        ("scenario=crash&bare=perhaps".to_owned(), "no value"),
        ("x".repeat(100_001), "100000 characters"),
        (holding(&vec![b' '; 1_000_001]), "1 MB"),
        (holding(b"[[video.shot]]\nscenario = 'other.toml'"), "`other.toml` is needed"),
        (holding(b"[[video.shot]]\nscenario = { count = 10001 }"), "10000 robots"),
        (holding(b"count = 10001"), "10000 robots"),
        (holding(b"algorithm = 'mine.rhai'"), "`mine.rhai` is needed"),
        (holding(b"video.algorithms = ['full-light', 'async:mine.toml']"), "`mine.toml` is needed"),
    ];
    for (fragment, expected) in cases {
        let said = refusal(&fragment);
        assert!(said.starts_with("the link: ") && said.contains(expected), "{said}");
    }
}

#[test]
fn no_link_is_written_that_could_not_be_read() {
    assert!(to(Scenario { count: Some(10_001), ..Scenario::default() }).write().is_err());
    let noise: String =
        (0..30_000_u64).map(|n| format!("{:x}", n.pow(3).wrapping_mul(0x9e37_79b9_7f4a_7c15))).collect();
    let error = to(Scenario { description: Some(noise), ..Scenario::default() }).write().unwrap_err();
    assert!(error.message().contains("characters"), "{error}");
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 48, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn a_link_is_plain_and_keeps_its_playhead(time in 0.0..1e9, plays: bool, bare: bool, seed: u64, title in "\\PC*") {
        let scenario = Scenario { seed: Some(seed), title: Some(title), ..Scenario::default() };
        let fragment = Link { at: Some(When::After(time)), plays, bare, ..to(scenario.clone()) }.write().unwrap();
        prop_assert!(fragment.chars().all(|sign| sign.is_ascii_alphanumeric() || "&=.-_".contains(sign)));
        let link = Link::read(&fragment).unwrap();
        prop_assert_eq!((link.at, link.plays, link.bare), (Some(When::After(time)), plays, bare));
        prop_assert_eq!(scenario_of(link), scenario);
    }
}

fn open_and_copy(fragment: &str) -> Result<()> {
    let link = Link::read(fragment)?;
    assert!(Link::read(&link.write()?).is_ok(), "its copy does not open");
    let Target::Scenario(scenario) = link.target else { return Ok(()) };
    assert_eq!(scenario.algorithm_file(), None);
    scenario.resolve(&Catalogue::default()).map(drop)
}

#[test]
fn fuzz_links() {
    let samples = &[
        VERSION_1,
        "scenario=crash&at=end&bare",
        "level=swap",
        "v=1&at=2.5&play=1&scenario=spoiler",
        "scenario=coin&at=12.25",
        "at=7&scenario=circle&play=0&bare=1",
    ];
    input::Fuzzer { samples, words: "&bare¦&play¦&at=¦&v=¦&data=¦%20", cases: 2000 }
        .on_text(|text| open_and_copy(&text));
}

/// A change to the packed data is nearly always caught by its checksum, so this changes the text before packing it.
#[test]
fn fuzz_what_links_hold() {
    let own_rule = scenario_of(Link::read(VERSION_1).unwrap()).to_toml();
    let samples = &[own_rule.as_str(), "count = 5\n[video]\nalgorithms = ['full-light', 'external-3']\n"];
    input::Fuzzer { samples, words: ".rhai¦.toml¦async:¦../", cases: 300 }
        .on_bytes(|bytes| open_and_copy(&holding(bytes)));
}
