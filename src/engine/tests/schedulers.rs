//! Each scheduler keeps its own definition, checked from what its runs do.

use std::collections::BTreeSet;

use super::*;

const N: usize = 4;

fn rounds(scheduler: &str, bound: Option<u32>) -> Vec<Vec<Act>> {
    let mut run = Run::new(&Setup { bound, ..setup(wander, scheduler, &cloud(N, 1)) });
    (0..1500).map(|_| run.step().map(|()| run.acts().collect()).unwrap()).collect()
}

fn sets(scheduler: &str) -> Vec<Vec<usize>> {
    let rounds = rounds(scheduler, None);
    assert!(rounds.iter().flatten().all(|act| act.step == Step::Cycle));
    rounds.iter().map(|acts| acts.iter().map(|act| act.robot).collect()).collect()
}

/// Each robot's steps as letters.
fn words(scheduler: &str) -> Vec<String> {
    let letter = |act: &Act| match act.step {
        Step::Look => "L",
        Step::LookCompute => "J",
        Step::Compute => "C",
        Step::Advance => "a",
        Step::End => "E",
        Step::ComputeMove => "M",
        Step::Cycle => panic!("a whole cycle under {scheduler}"),
    };
    let acts: Vec<Act> = rounds(scheduler, None).into_iter().flatten().collect();
    (0..N).map(|robot| acts.iter().filter(|act| act.robot == robot).map(letter).collect()).collect()
}

/// The most Looks of one robot after a Look of another, up to and with that one's next.
fn most_overtakings(rounds: &[Vec<Act>]) -> u32 {
    let (mut since, mut most) = ([[0; N]; N], 0);
    for acts in rounds {
        let lookers = || acts.iter().filter(|act| act.step.looks()).map(|act| act.robot);
        lookers().for_each(|robot| since.iter_mut().for_each(|waiter| waiter[robot] += 1));
        most = since.into_iter().flatten().fold(most, u32::max);
        lookers().for_each(|robot| since[robot] = [0; N]);
    }
    most
}

#[test]
fn fsync_activates_everyone() {
    assert!(sets("fsync").iter().all(|set| set == &[0, 1, 2, 3]));
}

#[test]
fn ssync_activates_every_non_empty_set() {
    let seen: BTreeSet<_> = sets("ssync").into_iter().collect();
    assert_eq!(seen.len(), 15);
    assert!(!seen.contains(&Vec::new()));
}

#[test]
fn cent_activates_one_robot_in_no_fixed_order() {
    let sets = sets("cent");
    assert!(sets.iter().all(|set| set.len() == 1));
    assert_eq!(sets.windows(2).collect::<BTreeSet<_>>().len(), N * N);
}

#[test]
fn round_robin_keeps_one_cyclic_order() {
    assert!(sets("round-robin").iter().enumerate().all(|(round, set)| set == &[round % N]));
}

#[test]
fn permutation_activates_each_robot_once_a_pass_in_every_order() {
    let robots: Vec<usize> = sets("permutation").concat();
    let orders: BTreeSet<&[usize]> = robots.chunks(N).collect();
    assert_eq!((robots.len(), orders.len()), (1500, 24));
    assert!(orders.iter().all(|order| order.iter().collect::<BTreeSet<_>>().len() == N));
}

#[test]
fn rsynch_activates_all_and_then_sets_that_are_disjoint_from_the_last() {
    let mut lengths = BTreeSet::new();
    for seed in 0..12 {
        let mut run = Run::new(&Setup { seed, ..setup(wander, "rsynch", &cloud(N, 1)) });
        let mut next = || run.step().map(|()| run.last_round().active).unwrap();
        let sets: Vec<Vec<usize>> = (0..60).map(|_| next()).collect();
        let full = sets.iter().take_while(|set| set.len() == N).count();
        lengths.insert(full);
        assert!(sets[full..].windows(2).all(|pair| pair[0].iter().all(|robot| !pair[1].contains(robot))));
        assert!((0..N).all(|robot| sets[40..].iter().any(|set| set.contains(&robot))));
    }
    assert!(lengths.contains(&0) && lengths.len() > 2);
}

#[test]
fn cm_atomic_async_computes_and_moves_in_one_step() {
    assert!(
        words("async-cm-atomic").iter().all(|word| word.len() > 100 && matches!(&*word.replace("LM", ""), "" | "L"))
    );
}

#[test]
fn async_steps_come_in_the_order_of_a_cycle() {
    for (scheduler, cycle, advances) in
        [("async", "LC", true), ("async-lc-atomic", "J", true), ("async-move-atomic", "LC", false)]
    {
        for word in words(scheduler) {
            let (whole, _) = word.rsplit_once('E').unwrap();
            assert!(whole.split('E').all(|steps| steps.trim_end_matches('a') == cycle), "{scheduler}: {word}");
            assert_eq!(word.contains('a'), advances, "{scheduler}");
        }
    }
}

#[test]
fn every_scheduler_is_fair_with_room_to_spare() {
    for scheduler in CATALOGUE.schedulers() {
        for window in rounds(&scheduler.name, None).windows(20 * N) {
            let looked: BTreeSet<_> =
                window.iter().flatten().filter(|act| act.step.looks()).map(|act| act.robot).collect();
            assert_eq!(looked.len(), N, "{}", scheduler.name);
        }
    }
}

#[test]
fn a_bound_holds_for_every_scheduler() {
    for scheduler in CATALOGUE.schedulers() {
        for bound in 1..=3 {
            assert!(most_overtakings(&rounds(&scheduler.name, Some(bound))) <= bound, "{} at {bound}", scheduler.name);
        }
    }
    assert_eq!(most_overtakings(&rounds("k-bounded", None)), 2);
    assert!(most_overtakings(&rounds("ssync", None)) > 3);
}

#[test]
fn the_hostile_scheduler_keeps_lightless_pairs_apart_where_ssync_does_not() {
    for rule in [to_half, to_other] {
        let verdict = |scheduler| finished(&setup(rule, scheduler, &on_a_line(&[0.0, 5.0]))).verdict;
        assert_eq!((verdict("hostile"), verdict("ssync")), (Verdict::Unfinished, Verdict::Gathered));
    }
}

#[test]
fn an_epoch_ends_when_every_robot_has_completed_a_cycle() {
    let rounds = [cycle([0]), cycle([0]), cycle([1]), cycle([1]), cycle([0, 1]), cycle([0])];
    let summary = finished(&scripted(setup(wander, "ssync", &cloud(2, 1)), &rounds, None));
    assert_eq!((summary.rounds, summary.epochs, summary.activations), (6, 2, 7));
}

#[test]
fn a_plugins_scheduler_may_be_several_systems() {
    use bevy::prelude::{App, ResMut};

    use crate::schedulers::{AddScheduler, Turn};

    let (first, any) = (
        |mut turn: ResMut<Turn>| turn.activate(0),
        |mut turn: ResMut<Turn>| {
            let robot = turn.round() as usize;
            turn.activate(robot);
        },
    );
    let catalogue = Catalogue::with(move |app: &mut App| _ = app.add_scheduler("two", "", (first, any)));
    let scheduler = catalogue.scheduler("two").unwrap();
    let mut run = Run::new(&Setup { scheduler, ..setup(wander, "ssync", &cloud(3, 1)) });
    let active: Vec<_> = (0..3).map(|_| run.step().map(|()| run.last_round().active).unwrap()).collect();
    assert_eq!(active, [vec![0, 1], vec![0, 2], vec![0]]);
}
