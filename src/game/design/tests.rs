//! The second campaign's promises: each level is won through the verifier, and a rule is what its rows say.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;
use crate::engine::{Catalogue, Verdict};
use crate::game::{Level, Score, levels};
use crate::model::{LightModel, Named};
use crate::synth::{RuleFamily, Synthesiser};
use crate::{FailureKind, Work};

fn design(level: &str, rows: &[&str]) -> Design {
    let setting = Level::named(level).unwrap().design.as_ref().unwrap().setting;
    Design { rows: rows.iter().map(|row| row.parse().unwrap()).collect(), setting }
}

fn judge(design: &Design) -> Judgement {
    design.attack(&Catalogue::default()).unwrap().finish().unwrap()
}

fn defeat(design: &Design) -> Defeat {
    let Judgement::Defeated(defeat) = judge(design) else { panic!("{design:?} is not defeated") };
    *defeat
}

fn tasks() -> impl Iterator<Item = (&'static Level, &'static DesignTask)> {
    levels().iter().filter_map(|level| Some((level, level.design.as_ref()?)))
}

#[test]
fn every_level_is_won_at_par_by_a_rule_that_the_editor_can_build() {
    assert!(tasks().count() >= 10);
    for (level, task) in tasks() {
        let solved = level.solve(&Catalogue::default()).unwrap();
        assert_eq!(solved.score, Score { count: level.par, stars: 3, won: true }, "{}", level.name);
        let verdict = solved.scenario.run(&Catalogue::default()).unwrap().verdict;
        assert_eq!(verdict == Verdict::Gathered, task.solution().is_some(), "{}", level.name);
        if let Some(solution) = task.solution() {
            assert_eq!(solution.colours(), task.colours, "{}", level.name);
            assert_eq!(solution.clone().within(task.setting), solution);
        }
    }
}

#[test]
fn for_two_robots_par_in_colours_is_the_fewest_with_which_synth_finds_a_rule() {
    for (level, task) in tasks().filter(|(_, task)| task.setting.robots == SwarmKind::Two) {
        let DesignSetting { light, scheduler, movement, any_colours, together, .. } = task.setting;
        // One colour is as good as no light.
        let light = if light == LightModel::None { LightModel::Full } else { light };
        let family = RuleFamily { light, colours: task.colours, together, scheduler, movement, any_colours };
        let found = Synthesiser::new(family).with_threads(1).run().unwrap();
        assert_eq!(found.fewest_colours, task.solution().map(|_| task.colours), "{}", level.name);
    }
}

#[test]
fn just_one_level_cannot_be_won_and_each_of_its_three_rules_is_defeated() {
    let hopeless: Vec<_> = tasks().filter(|(_, task)| task.solution().is_none()).collect();
    assert_eq!(hopeless.len(), 1);
    let defeats = hopeless[0].1.defeat_every_rule(&Catalogue::default()).unwrap();
    let failures: Vec<_> = defeats.iter().map(|(_, defeat)| defeat.counterexample.failure).collect();
    assert_eq!(failures, [FailureKind::Stuck, FailureKind::Livelock, FailureKind::Livelock]);
    for (_, task) in tasks().filter(|(_, task)| task.solution().is_some()) {
        assert!(task.defeat_every_rule(&Catalogue::default()).is_err());
    }
}

#[test]
fn a_defeat_blames_the_rows_of_its_loop_and_not_those_before_it() {
    // The first row is followed only until both are B. Then they swap places for ever.
    let swapping = design("first-light", &["I am A: turn B, stay", "I see B: go to the other"]);
    assert_eq!(defeat(&swapping).guilty, [1].into());
    let unfinished = design("first-light", &["I am A, I see A: turn B, go to the midpoint"]);
    let stuck = defeat(&unfinished);
    assert_eq!((stuck.counterexample.failure, stuck.guilty), (FailureKind::Stuck, [1].into()));
}

#[test]
fn a_rule_that_two_robots_obey_is_defeated_by_three() {
    let hasty =
        design("hidden-robot", &["B is somewhere: turn B, go to the nearest B", "always: turn B, go to the midpoint"]);
    assert_eq!(defeat(&hasty).counterexample.scenario.robots.len(), 3);
}

#[test]
fn no_level_is_won_by_the_rule_that_won_the_one_before() {
    let all: Vec<_> = tasks().collect();
    for pair in all.windows(2).filter(|pair| pair[0].1.setting.robots == pair[1].1.setting.robots) {
        if let Some(earlier) = pair[0].1.solution().map(|rule| rule.within(pair[1].1.setting)) {
            assert!(
                earlier.check().is_err() || matches!(judge(&earlier), Judgement::Defeated(_)),
                "{}",
                pair[1].0.name
            );
        }
    }
}

#[test]
fn a_colour_or_a_row_over_par_costs_a_star_each() {
    let level = Level::named("first-light").unwrap();
    let stars = |rows: &[&str]| level.score_design(&design("first-light", rows)).stars;
    assert_eq!(stars(&["I am A, I see A: turn B, go to the midpoint", "I am A: go to the other"]), 3);
    assert_eq!(stars(&["I am A, I see A: turn C, go to the midpoint", "I am A: go to the other"]), 2);
    assert_eq!(stars(&["I am B: stay", "I see A: turn B, go to the midpoint", "always: go to the other"]), 2);
    assert_eq!(stars(&["I am C: stay", "I see A: turn C, go to the midpoint", "always: go to the other"]), 1);
}

#[test]
fn a_row_that_is_never_reached_is_named() {
    let error = design("first-light", &["I am A: stay", "I am B: stay", "I am A, I see B: turn B, stay"]).check();
    assert!(error.unwrap_err().to_string().contains("row 3 is never reached, since row 1"));
}

/// A design in any setting, as clicks can build it.
fn clicked(numbers: &[u8]) -> Design {
    let mut numbers = numbers.iter().map(|&number| usize::from(number)).cycle();
    let mut pick = |count: usize| numbers.next().unwrap() % count;
    let robots = SwarmKind::ALL[pick(2)];
    let scheduler = robots.schedulers()[pick(robots.schedulers().len())];
    let light = LightModel::ALL[pick(4)];
    let setting = DesignSetting { robots, light, scheduler, together: pick(2) == 0, ..DesignSetting::default() };
    let (colours, mut rows) = (setting.colours(), Vec::<RuleRow>::new());
    for _ in 0..4 {
        let destinations = setting.destinations(&colours);
        let destination = destinations[pick(destinations.len())];
        let mut row = RuleRow { destination, turn: colours.get(pick(4)).copied(), ..RuleRow::default() };
        for topic in setting.topics(&colours) {
            row.set(topic, topic.conditions(&colours).get(pick(8)).copied());
        }
        if !rows.iter().any(|earlier| earlier.covers(&row)) {
            rows.push(row);
        }
    }
    Design { rows, setting }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 60, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..Default::default() })]

    #[test]
    fn any_design_is_stored_whole_and_its_file_runs(numbers in prop::collection::vec(any::<u8>(), 40)) {
        let design = clicked(&numbers);
        prop_assert_eq!(&toml::from_str::<Design>(&toml::to_string(&design).unwrap()).unwrap(), &design);
        let mut trial = design.trial(1);
        trial.max_rounds = Some(12);
        prop_assert_eq!(trial.run(&Catalogue::default()).map(|summary| summary.warnings), Ok(Vec::new()));
    }
}
