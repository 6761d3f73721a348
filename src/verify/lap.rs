//! Looks for a fair lap: a way from a state back to a copy of it in which every robot acts.
//!
//! Renaming forgets who is who, so labels on edges cannot show fairness. A lap follows real robots, and marks them.

use rustc_hash::FxHashSet;

use super::graph::{Graph, OVERHEAD};
use super::key::{Keep, Keys};
use super::limits::Budget;
use super::moves::{Move, RobotMove, expand};
use super::slices::{QUICK_STEPS, drop_in_pieces, pause};
use super::state::{Set, State, members};
use crate::Result;
use crate::model::Synchrony;
use crate::schedulers::Step;

/// A stretch of a real execution: each move with the state before it.
pub(super) type Path = Vec<(State, Move)>;

/// A state of a lap, and the move from it. Only a lap in which nothing happens has no move.
pub(super) struct Stride {
    state: State,
    chosen: Option<Move>,
    quiet: Set,
}

struct Visit {
    state: State,
    node: usize,
    /// The visit before, and the move from there.
    from: Option<(usize, Move)>,
    marked: Set,
    /// The robots that can be activated here to no effect.
    quiet: Set,
}

/// A shortest fair lap from `start` inside its component, and the state that it ends in.
pub(super) async fn fair_lap(
    graph: &Graph<'_>,
    components: &[u32],
    start: &State,
    budget: &mut Budget,
) -> Result<Option<(Vec<Stride>, State)>> {
    let (problem, mut keys) = (graph.problem, Keys::default());
    let Some(home) = graph.find(start, &mut keys) else { return Ok(None) };
    let mut visits = vec![Visit { state: with_marks(start, 0), node: home, from: None, marked: 0, quiet: 0 }];
    let mut seen: FxHashSet<Box<[u8]>> = FxHashSet::default();
    let bytes = size_of::<Visit>() + 3 * start.heap_bytes() + OVERHEAD;
    let mut index = 0;
    let mut lap = None;
    while index < visits.len() && !budget.is_halted() && !budget.is_out_of_memory(graph.bytes + bytes * visits.len()) {
        let mut inside = Vec::new();
        let quiet = expand(problem, &visits[index].state, budget, &mut |chosen, after, _| {
            let node = graph.find(after, &mut keys).filter(|&node| components[node] == components[home]);
            inside.extend(node.map(|node| (node, chosen.clone(), after.clone())));
        })
        .await?;
        visits[index].quiet = quiet;
        let marked = visits[index].marked | quiet;
        if visits[index].node == home && marked == start.everyone() {
            lap = Some((strides_to(index, &visits), with_marks(&visits[index].state, 0)));
            break;
        }
        for (done, (node, chosen, after)) in inside.into_iter().enumerate() {
            if (done + 1).is_multiple_of(QUICK_STEPS) {
                pause().await;
            }
            let marked = marked | chosen.actors();
            let state = with_marks(&after, marked);
            if seen.insert(keys.of(problem, &state, Keep::Marks).into()) {
                visits.push(Visit { state, node, from: Some((index, chosen)), marked, quiet: 0 });
            }
        }
        index += 1;
        pause().await;
    }
    drop_in_pieces(visits.into_iter()).await;
    drop_in_pieces(seen.into_iter()).await;
    Ok(lap)
}

fn with_marks(state: &State, marked: Set) -> State {
    let mut state = state.clone();
    state.robots.iter_mut().enumerate().for_each(|(index, robot)| robot.marked = marked >> index & 1 == 1);
    state
}

fn strides_to(last: usize, visits: &[Visit]) -> Vec<Stride> {
    let stride = |visit: &Visit, chosen: Option<&Move>| Stride {
        state: visit.state.clone(),
        chosen: chosen.cloned(),
        quiet: visit.quiet,
    };
    let links = std::iter::successors(visits[last].from.as_ref(), |(before, _)| visits[*before].from.as_ref());
    let mut strides: Vec<Stride> = links.map(|(before, chosen)| stride(&visits[*before], Some(chosen))).collect();
    if strides.is_empty() {
        strides.push(stride(&visits[last], None));
    }
    strides.reverse();
    strides
}

/// The moves of `strides`, with an idle activation for each robot of `needed` that has no other.
pub(super) fn path_of(strides: &[Stride], mut needed: Set, class: Synchrony) -> Path {
    needed &= !strides.iter().flat_map(|stride| &stride.chosen).fold(0, |acted, chosen| acted | chosen.actors());
    let mut path = Path::new();
    for Stride { state, chosen, quiet } in strides {
        let idle = members(quiet & needed).map(|robot| RobotMove::nothing(state, robot));
        needed &= !quiet;
        let mut moves = Vec::new();
        if class == Synchrony::Ssync {
            let robot_moves = chosen.iter().flat_map(|chosen| chosen.robot_moves.iter().copied()).chain(idle).collect();
            moves.push(Move { step: Step::Cycle, robot_moves });
        } else {
            let step = if class.is_async() { Step::LookCompute } else { Step::Cycle };
            moves.extend(idle.map(|robot_move| Move { step, robot_moves: vec![robot_move] }).chain(chosen.clone()));
        }
        path.extend(
            moves.into_iter().filter(|chosen| !chosen.robot_moves.is_empty()).map(|chosen| (state.clone(), chosen)),
        );
    }
    path
}
