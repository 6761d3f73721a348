//! The survey's short cuts give the answers of a plain search.

use std::collections::HashSet;
use std::ops::ControlFlow;

use proptest::prelude::*;

use super::*;
use crate::geometry::samples::config;
use crate::geometry::{Lds, Marginal};

fn survey_of(points: impl IntoIterator<Item = Point>) -> (Survey, Vec<SiteId>) {
    Survey::of(&points.into_iter().map(|at| (at, Colour::A)).collect::<Vec<_>>(), 1, &Marginal::default())
}

fn jump(survey: &mut Survey, site: &mut SiteId, to: Point) {
    let to = survey.site_at(to);
    survey.enter(to, Colour::A);
    survey.leave(std::mem::replace(site, to), Colour::A);
}

#[test]
fn a_survey_kept_up_move_by_move_equals_one_made_afresh() {
    let (marginal, mut rng) = (Marginal::default(), RandomStream::new(9, Stream::Start));
    let (mut survey, mut sites) = survey_of(cloud(60, 9));
    for _ in 0..3000 {
        let (robot, other) = (rng.below(60), rng.below(60));
        let fresh = Point::polar(rng.between(0.0, 14.0), rng.between(0.0, 7.0));
        let to = if rng.chance(0.3) { survey.at(sites[other]) } else { fresh };
        jump(&mut survey, &mut sites[robot], to);
        survey.measure(&marginal);
        let (points, lds) = (survey.points(), Lds::of(survey.points(), &marginal));
        assert_eq!((survey.size(), survey.lds().pairs), (lds.size, lds.pairs));
        assert!(survey.centroid().distance(points.iter().copied().sum::<Point>() / points.len() as f64) < 1e-12);
        assert_eq!(survey.tally(Colour::A).points as usize, points.len());
    }
}

#[test]
fn an_estimate_bounds_the_size_and_compares_as_it_does() {
    let (marginal, mut rng, mut estimates) = (Marginal::default(), RandomStream::new(3, Stream::Start), 0);
    let (mut survey, mut sites) = survey_of(cloud(12, 3));
    for round in 0..2000 {
        let to = Point::polar(rng.between(0.0, 1.0 + f64::from(round % 200) / 10.0), rng.between(0.0, 7.0));
        jump(&mut survey, &mut sites[rng.below(12)], to);
        if survey.estimate(3.0..=30.0, true) {
            let (size, [least, most]) = (Lds::of(survey.points(), &marginal).size, survey.reach_bounds());
            assert!(3.0 <= least && least <= size && size <= most && most <= 30.0);
            assert!(survey.is_within(size, 1.0) && !survey.is_within(size.next_up(), 1.0));
            estimates += 1;
        } else {
            survey.measure(&marginal);
        }
    }
    assert!(estimates > 1000, "{estimates}");
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn asking_for_the_size_does_not_change_a_run(
        scheduler in prop::sample::select(vec!["fsync", "ssync", "cent", "round-robin", "hostile"]),
        count in 3_usize..50,
        seed: u64,
        delta in prop::sample::select(vec![0.01, 2.0]),
        pull in prop::sample::select(vec![1.0, 0.3, -0.2]),
    ) {
        let run = |asks: bool| {
            let rule = move |seen: &Snapshot| {
                assert!(!asks || seen.size() >= 0.0);
                Decision::go("pull", seen.centroid() * pull)
            };
            let setup = non_rigid(setup(rule, scheduler, &cloud(count, seed)), delta, Stop::Random);
            finished(&Setup { max_rounds: 150, ..setup })
        };
        prop_assert_eq!(run(false), run(true));
    }
}

#[test]
fn nor_does_it_when_most_of_a_moving_swarm_stops() {
    for seed in 0..8 {
        let run = |asks: bool| {
            let rule = move |seen: &Snapshot| {
                assert!(!asks || seen.size() >= 0.0);
                Decision::go("pull", seen.centroid())
            };
            let mut setup = non_rigid(setup(rule, "fsync", &cloud(60, seed)), 0.01, Stop::Delta);
            setup.robots[10..].iter_mut().for_each(|robot| robot.fault = Some(Fault::Crash { after: 5 }));
            finished(&Setup { max_rounds: 40, ..setup })
        };
        assert_eq!(run(false), run(true));
    }
}

#[test]
fn exactly_the_points_on_a_way_are_found_as_robots_move() {
    let mut rng = RandomStream::new(5, Stream::Start);
    let mut node = |width: usize| Point::new(rng.below(width) as f64, rng.below(width) as f64);
    // With points far away, the lattice is deep in the tree and its ways are short.
    for far in [0.0, 300.0, 9000.0] {
        let (mut survey, mut sites) = survey_of((0..500).map(|_| node(24)).chain([Point::new(far, -0.8 * far)]));
        for round in 0..1200 {
            let (from, to) = (survey.at(sites[round % 500]), node(24 + round / 20));
            let mut found = HashSet::new();
            let _ = survey.on_the_way(from, to, |site| {
                found.insert(site);
                ControlFlow::Continue(())
            });
            let between = |at: Point| at != from && at != to && at.distance_to_segment(from, to) < 1e-9;
            let expected = survey.occupied().iter().copied().filter(|&site| between(survey.at(site)));
            assert_eq!(found, expected.collect(), "{from:?} {to:?}");
            jump(&mut survey, &mut sites[round % 500], to);
            survey.measure(&Marginal::default());
        }
    }
}

#[test]
fn the_nearest_point_is_among_the_neighbours_however_tight_the_cluster() {
    for shrink in [1.0, 1e-5, 1e-14] {
        let (survey, sites) = survey_of(cloud(200, 4).into_iter().map(|at| at * shrink).chain(cloud(20, 5)));
        for &site in &sites {
            let others = sites.iter().copied().filter(|&other| other != site);
            let away = |other: &SiteId| survey.at(*other).distance(survey.at(site));
            let nearest = others.min_by(|a, b| away(a).total_cmp(&away(b))).unwrap();
            assert!(survey.neighbours(site).contains(&nearest));
        }
    }
}
