//! Which robot edges of a round can be used, if the heights before and after it are to come out right.
//!
//! Robots can flow along some edges if every class of either state can get the least that it needs without taking
//! more than there is from a class of the other (the theorem of Mendelsohn and Dulmage).

use smallvec::SmallVec;

use super::classes::{Class, ClassSet, Height};
use super::fates::RobotEdge;
use crate::verify::state::members;

/// A class at one end of the edges.
#[derive(Clone, Copy)]
struct End {
    needs: usize,
    /// The most robots that it can still give or take, unless there is no limit.
    room: Option<usize>,
    neighbours: ClassSet,
}

type Ends = SmallVec<[End; 8]>;

/// Keeps the `edges` that some robot can take while all the others take edges too. That may be none.
pub(super) fn keep_usable(edges: &mut Vec<RobotEdge>, before: &[Class], after: &[Class]) {
    let end = |class: &Class| End {
        needs: class.height.least(),
        room: (class.height == Height::One).then_some(1),
        neighbours: 0,
    };
    let mut sources: Ends = before.iter().map(end).collect();
    let mut targets: Ends = after.iter().map(end).collect();
    for edge in edges.iter() {
        sources[usize::from(edge.from)].neighbours |= 1 << edge.to;
        targets[usize::from(edge.to)].neighbours |= 1 << edge.from;
    }
    let can_flow = |sources: &[End], targets: &[End]| is_served(sources, targets) && is_served(targets, sources);
    if !can_flow(&sources, &targets) {
        return edges.clear();
    }
    edges.retain(|edge| {
        let [from, to] = [edge.from, edge.to].map(usize::from);
        (sources[from].room.is_none() && targets[to].room.is_none())
            || can_flow(&less_one_robot(&sources, from), &less_one_robot(&targets, to))
    });
}

fn less_one_robot(ends: &[End], index: usize) -> Ends {
    let mut ends = Ends::from_slice(ends);
    ends[index].needs -= 1;
    ends[index].room = ends[index].room.map(|room| room - 1);
    ends
}

/// Whether all of `ends` can have what they need from `others`.
fn is_served(ends: &[End], others: &[End]) -> bool {
    let with_room = |room| (0..others.len()).filter(|&it| others[it].room == room).fold(0, |set, it| set | 1 << it);
    let unlimited: ClassSet = with_room(None);
    let single: ClassSet = with_room(Some(1));
    let mut partners: SmallVec<[Option<usize>; 8]> = smallvec::smallvec![None; others.len()];
    (0..ends.len())
        .filter(|&end| ends[end].neighbours & unlimited == 0)
        .all(|end| (0..ends[end].needs).all(|_| find_partner(end, ends, &mut partners, &mut { single })))
}

/// Gives `end` one more of the `untried` classes, whose partner may move on to another.
fn find_partner(end: usize, ends: &[End], partners: &mut [Option<usize>], untried: &mut ClassSet) -> bool {
    while let Some(other) = members(ends[end].neighbours & *untried).next() {
        *untried &= !(1 << other);
        if partners[other].is_none_or(|partner| find_partner(partner, ends, partners, untried)) {
            partners[other] = Some(end);
            return true;
        }
    }
    false
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::model::Colour;

    /// The edges that carry a robot in some way of sending up to three along each.
    fn usable_by_trial(edges: &[RobotEdge], before: &[Class], after: &[Class]) -> Vec<(u8, u8)> {
        let mut used = Vec::new();
        for way in 0..4_usize.pow(edges.len() as u32) {
            let loads = || edges.iter().enumerate().map(|(index, edge)| (edge, way >> (2 * index) & 3));
            let fit = |classes: &[Class], end: fn(&RobotEdge) -> u8| {
                classes.iter().zip(0..).all(|(class, index)| {
                    let robots: usize = loads().filter(|(edge, _)| end(edge) == index).map(|(_, load)| load).sum();
                    if class.height == Height::One { robots == 1 } else { robots > 1 }
                })
            };
            if fit(before, |edge| edge.from) && fit(after, |edge| edge.to) {
                used.extend(loads().filter(|&(_, load)| load > 0).map(|(edge, _)| (edge.from, edge.to)));
            }
        }
        edges.iter().map(|edge| (edge.from, edge.to)).filter(|edge| used.contains(edge)).collect()
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: proptest::test_runner::RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

        #[test]
        fn the_usable_edges_are_those_that_trial_finds(
            crowded in prop::array::uniform6(any::<bool>()),
            pairs in prop::collection::btree_set((0..3_u8, 0..3_u8), 4..=6),
        ) {
            let height = |is_crowded| if is_crowded { Height::Many } else { Height::One };
            let classes = crowded.map(|it| Class { at: 0, colour: Colour::A, terminates: false, height: height(it) });
            let (before, after) = classes.split_at(3);
            let mut edges: Vec<_> = pairs.iter().map(|&(from, to)| RobotEdge { from, to, is_activated: true }).collect();
            let expected = usable_by_trial(&edges, before, after);
            keep_usable(&mut edges, before, after);
            prop_assert_eq!(edges.iter().map(|edge| (edge.from, edge.to)).collect::<Vec<_>>(), expected);
        }
    }
}
