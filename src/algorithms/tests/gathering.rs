//! The paper's algorithms gather, and the rules without lights do not.

use super::*;
use crate::algorithms::transitions;
use crate::model::{Movement, Named};

fn gathers_from_every_hard_start(name: &str) {
    let algorithm = built_in(name);
    let stops = if algorithm.about().model.movement == Movement::Rigid { &[Stop::Full] } else { Stop::ALL };
    let placings = [(1.0, 0.0, 0.0), (1.0, 0.7, 0.0), (1.0, 2.1, 300.0), (1e-6, 4.0, 5e-6), (1e6, 5.3, -4e6)];
    let mut seeds = 0..;
    for (start, points) in STARTS.iter().filter(|(_, points)| admits(&algorithm, points)) {
        for (scale, turn, shift) in placings {
            let placed: Vec<Point> = points
                .iter()
                .map(|point| point.times(Point::polar(scale, turn)) + Point::new(shift, -shift / 3.0))
                .collect();
            for (&stop, seed) in stops.iter().zip(&mut seeds) {
                assert_gathers(&Setup { stop, ..setup(&algorithm, &placed, seed) }, (start, scale, turn));
            }
        }
    }
    assert!(seeds.start >= 5 * 30);
}

#[test]
fn the_papers_algorithms_gather_from_every_hard_start_however_placed_and_stopped() {
    PAPERS.into_iter().for_each(gathers_from_every_hard_start);
}

#[test]
fn the_multiplicity_algorithms_gather_from_every_hard_start_however_placed_and_stopped() {
    ["multiplicity-odd", "multiplicity-async"].into_iter().for_each(gathers_from_every_hard_start);
}

#[test]
fn async_10_gathers_from_the_hard_starts() {
    let small = STARTS.iter().filter(|(_, points)| points.len() <= 10);
    for ((start, points), seed) in small.zip(0..) {
        let stop = Stop::ALL[seed as usize % Stop::ALL.len()];
        assert_gathers(&Setup { stop, ..setup(&built_in("async-10"), points, seed) }, start);
    }
}

#[test]
fn the_election_alone_ends_on_a_line() {
    for (name, (start, points)) in
        ["elect-lds", "elect-lds-cent"].iter().flat_map(|n| STARTS.iter().map(move |s| (n, s)))
    {
        let mut run = Run::new(&setup(&built_in(name), points, 3));
        run.finish().unwrap();
        assert!(matches!(run.verdict(), Verdict::Stuck | Verdict::Gathered), "{name}, {start}");
        assert!(!run.configuration().name(&["A".into()]).starts_with("plane"), "{name}, {start}");
    }
}

#[test]
fn halving_rules_gather_together_but_never_in_turns() {
    for name in ["to-half", "gravity", "sec-centre"] {
        for robots in 2..=5 {
            let setup = Setup {
                max_rounds: 60,
                ..setup(&built_in(name), &on_a_line(&[0.0, 1.0, 3.0, 7.0, 15.0][..robots]), 1)
            };
            assert_gathers(&setup, robots);
            assert_ne!(finished(&under("round-robin", setup)).verdict, Verdict::Gathered, "{name}, {robots}");
        }
    }
}

#[test]
fn two_halving_robots_in_turns_have_not_met_after_5000_rounds() {
    let mut run = Run::new(&under("round-robin", setup(&built_in("to-half"), &cloud(2, 1), 1)));
    (0..5000).for_each(|_| step(&mut run));
    assert_eq!((run.points(), run.verdict()), (2, Verdict::Livelock));
}

#[test]
fn two_robots_that_go_to_each_other_meet_in_turns_but_swap_together() {
    let pair = setup(&built_in("to-other"), &cloud(2, 1), 1);
    assert_gathers(&pair, "in turns");
    assert_eq!(finished(&under("fsync", pair)).verdict, Verdict::Livelock);
    assert_eq!(finished(&setup(&built_in("no-move"), &cloud(2, 1), 1)).verdict, Verdict::Stuck);
}

#[test]
fn rigid_runs_on_a_line_take_only_the_edges_of_their_diagram() {
    let rigid = ["external-3", "external-2", "round-robin-internal"];
    for (name, variant) in rigid.into_iter().flat_map(|name| [(name, Variant::Repaired), (name, Variant::Printed)]) {
        let (algorithm, diagram) = (CATALOGUE.algorithm(name, variant).unwrap(), transitions(name, variant).unwrap());
        for seed in 0..300 {
            let mut rng = RandomStream::new(seed, Stream::Start);
            let xs: Vec<f64> = (0..3 + rng.below(4)).map(|_| rng.below(5) as f64).collect();
            let mut run = Run::new(&setup(&algorithm, &on_a_line(&xs), seed));
            let node = |run: &Run| run.configuration().name(&algorithm.about().colours);
            while !run.is_over() {
                let from = node(&run);
                step(&mut run);
                let to = node(&run);
                let known = diagram.edges.iter().any(|edge| edge.from == from && edge.to == to);
                assert!(known || from == to, "{name}, {variant}, {xs:?}: {from} to {to}");
            }
        }
    }
    assert_eq!(transitions("full-light", Variant::Printed).unwrap().node("A(A+B)"), "mixed");
}
