//! The gallery says what it shows.

use super::*;
use crate::engine::Verdict;
use crate::scenario::gallery;

/// The verdict that the last sentence of a description promises.
fn promised(sentence: &str) -> Verdict {
    let says = |words: &[&str]| words.iter().any(|word| sentence.contains(word));
    if says(&["script ends", "round limit", "never comes", "never hit"]) {
        Verdict::Unfinished
    } else if says(&["stuck"]) {
        Verdict::Stuck
    } else if says(&["for ever"]) {
        Verdict::Livelock
    } else if says(&["solved"]) {
        Verdict::Solved
    } else {
        assert!(says(&["gather"]), "`{sentence}` promises no end");
        Verdict::Gathered
    }
}

#[test]
fn each_scenario_has_a_title_and_two_sentences_and_ends_as_they_say() {
    for entry in gallery() {
        let sentences: Vec<&str> = entry.description().split(". ").collect();
        assert!(entry.scenario.title.is_some() && sentences.len() == 2, "{}", entry.name);
        // What these promise is about their panes, and the tests of `compare` check it.
        if entry.group == "Comparisons" {
            continue;
        }
        let run = finished(&entry.scenario);
        assert_eq!((run.verdict(), run.is_marginal()), (promised(sentences[1]), false), "{}", entry.name);
        // A failure of the paper counts only inside its assumptions.
        let may_break_one = matches!(entry.group, "Why it is hard" | "Collisions and faults");
        assert!(may_break_one || run.warnings().is_empty(), "{}: {:?}", entry.name, run.warnings());
    }
}

#[test]
fn each_printed_failure_has_its_repair_beside_it_from_the_same_start() {
    let pairs: Vec<_> = gallery().windows(2).filter(|pair| pair[0].name.ends_with("-printed")).collect();
    assert!(pairs.len() >= 13);
    for pair in pairs {
        assert_eq!(pair[1].name, pair[0].name.replace("-printed", "-repaired"));
        let [printed, repaired] = [&pair[0].scenario, &pair[1].scenario];
        assert_eq!((&printed.robots, &printed.model), (&repaired.robots, &repaired.model));
    }
}

#[test]
fn every_algorithm_with_lights_or_counts_has_a_scenario() {
    for about in CATALOGUE.algorithms().map(|algorithm| algorithm.about()) {
        let is_shown = gallery().iter().any(|entry| entry.scenario.algorithm.as_ref() == Some(&about.name));
        assert!(is_shown || (about.colours.len() == 1 && !about.reads.counts), "{}", about.name);
    }
}

#[test]
fn the_figures_in_the_texts_are_true() {
    let run = |name| finished(&Scenario::open(name).unwrap());
    assert_eq!(run("hit-and-run").counters().collisions, 5);
    assert_eq!(run("short-sight").points(), 3);
    let short = run("small-triangle-printed");
    assert!(short.points() == 2 && short.coordinates().scenario_length(short.size()) < 0.5);
}

#[test]
fn every_file_of_the_gallery_is_built_in() {
    let files = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/assets/scenarios")).unwrap();
    assert_eq!(files.count(), gallery().len());
}
