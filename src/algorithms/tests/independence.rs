//! What a robot can do depends neither on its frame, nor on the robots' order, nor on where the swarm is.

use std::f64::consts::TAU;

use proptest::prelude::*;

use super::*;
use crate::geometry::samples::config;
use crate::model::{Observer, Survey, outcomes};

/// A branch, a colour and a destination.
type Choice = (&'static str, Option<Colour>, Point);

/// Everything that one robot can decide, over all ties and views.
fn options(
    setup: &Setup,
    robots: &[(Point, Colour)],
    robot: usize,
    frame: LocalFrame,
    marginal: &Marginal,
) -> Vec<Choice> {
    let (survey, sites) = Survey::of(robots, setup.about().colours.len(), marginal);
    let observer = Observer {
        site: sites[robot],
        colour: robots[robot].1,
        frame,
        delta: setup.model.delta,
        distant: setup.model.distant,
    };
    let all = outcomes(&*setup.algorithm, &survey, &observer, &setup.model, marginal).take(300).map(Result::unwrap);
    all.map(|outcome| (outcome.decision.branch, outcome.decision.colour, outcome.destination)).collect()
}

/// Every text of every algorithm that claims not to read its own frame.
fn frame_free() -> Vec<Arc<dyn Algorithm>> {
    let abouts = CATALOGUE.algorithms().map(|algorithm| algorithm.about());
    let free = abouts.filter(|about| !about.reads.unit && !about.reads.axes);
    let texts =
        free.flat_map(|about| [Variant::Repaired, Variant::Printed].map(|v| CATALOGUE.algorithm(&about.name, v)));
    texts.map(Result::unwrap).collect()
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 1500, ..config() })]
    #[test]
    fn the_options_are_the_same_in_any_frame_order_and_placing(
        (which, start) in (0..frame_free().len(), 0..STARTS.len()),
        (seed, rounds) in (any::<u64>(), prop_oneof![0..3, 0..30]),
        (turn, scale) in (0.0..TAU, 0.01..100.0),
    ) {
        let algorithm = &frame_free()[which];
        let pair = algorithm.about().preconditions.contains(&Precondition::Exactly(2));
        let points = &STARTS[start].1;
        let mut setup = setup(algorithm, &points[..if pair { 2 } else { points.len().min(10) }], seed);
        let mut run = Run::new(&setup);
        (0..rounds).for_each(|_| step(&mut run));
        let robots: Vec<_> = positions(&run.summary()).zip(run.moment().robots.iter().map(|robot| robot.light)).collect();
        let across = size(&robots.iter().map(|robot| robot.0).collect::<Vec<_>>());
        // The scenario's coordinates are too coarse for a swarm that has shrunk far.
        prop_assume!(run.points() == 1 || across > 1e-3);

        let (mut rng, marginal) = (RandomStream::new(seed, Stream::Faults), Marginal::default());
        let robot = rng.below(robots.len());
        let expected = options(&setup, &robots, robot, LocalFrame::default(), &marginal);

        let place = |point: Point| (point + Point::new(2.0, -1.0)).times(Point::polar(scale, turn));
        let mut others: Vec<_> = robots.iter().map(|&(at, colour)| (place(at), colour)).rev().collect();
        let by = rng.below(robots.len());
        others.rotate_right(by);
        setup.model.delta *= scale;
        setup.model.distant = setup.model.distant.map(|distant| distant * scale);
        let frame = LocalFrame::random(&mut rng, setup.model.chirality);
        let found = options(&setup, &others, (robots.len() - 1 - robot + by) % robots.len(), frame, &marginal);

        prop_assume!(!marginal.is_raised());
        let same = |a: &Choice, b: &Choice| (a.0, a.1) == (b.0, b.1) && place(a.2).distance(b.2) <= 1e-8 * scale * across.max(1e-3);
        let all_found = expected.iter().all(|a| found.iter().any(|b| same(a, b)));
        let none_new = found.iter().all(|b| expected.iter().any(|a| same(a, b)));
        prop_assert!(all_found && none_new, "{}: {expected:?} and {found:?}", algorithm.about().name);
    }
}

#[test]
fn whole_runs_end_on_the_same_point_in_other_frames_and_with_the_literal_look() {
    for (name, seed) in PAPERS.into_iter().flat_map(|name| (0..10).map(move |seed| (name, seed))) {
        // With full moves a random cloud meets no free tie.
        let first = Setup { stop: Stop::Full, ..setup(&built_in(name), &cloud(7, seed), seed) };
        let robots = setup(&built_in(name), &cloud(7, seed), seed + 100).robots;
        let second = Setup { robots, look: LookMode::Literal, ..first.clone() };
        let (first, second) = (finished(&first), finished(&second));
        assert_eq!(first.rounds, second.rounds, "{name}, seed {seed}");
        assert!(positions(&first).zip(positions(&second)).all(|(a, b)| a.distance(b) < 1e-9), "{name}, seed {seed}");
    }
}
