//! The test of the graph: could any of its rounds come again and again in a fair run that never gathers?
//!
//! In such a run, some robot takes each robot edge of such a round again and again. So the edge lies on a cycle of
//! such edges, and by fairness the robot is activated on that cycle. Edges that lie on no such cycle are dropped, and
//! so are the rounds that cannot do without them, until nothing changes.

use super::fates::RobotEdge;
use super::flow::keep_usable;
use super::graph::ClassGraph;
use crate::verify::components::components;
use crate::verify::slices::{QUICK_STEPS, drop_in_pieces, pause};

/// The rounds that are looked at between two pauses.
const ROUNDS_AT_ONCE: usize = 64;

/// A round that has not been dropped, with what is left of its robot edges.
struct RemainingRound {
    from: usize,
    to: usize,
    edges: Vec<RobotEdge>,
}

/// Whether any round remains. If none does, every fair run of any number of robots in the graph gathers.
pub(super) async fn rounds_remain(graph: &ClassGraph<'_>) -> bool {
    let mut rounds = rounds_on_cycles(graph).await;
    // The classes of all states are numbered in one sequence.
    let mut first_class = vec![0];
    for (index, state) in graph.states.iter().enumerate() {
        first_class.push(first_class[index] + state.classes.len());
    }
    while !rounds.is_empty() && drop_unfair(&mut rounds, graph, &first_class).await {
        rounds.retain(|round| !round.edges.is_empty());
    }
    let remain = !rounds.is_empty();
    drop_in_pieces(rounds.into_iter()).await;
    remain
}

/// The rounds that lie on a cycle of states that are not gathered. They are few, if the rule is correct.
async fn rounds_on_cycles(graph: &ClassGraph<'_>) -> Vec<RemainingRound> {
    let rounds_of = |state: usize| match graph.expansions.get(state) {
        Some(expansion) if !graph.states[state].is_gathered() => &expansion.rounds[..],
        _ => &[],
    };
    let successor = |state: usize, index: usize| rounds_of(state).get(index).map(|&(to, _)| to as usize);
    let components = components(graph.states.len(), successor).await;
    let mut rounds = Vec::new();
    let mut steps = 0;
    for (from, expansion) in graph.expansions.iter().enumerate() {
        for &(to, round) in rounds_of(from) {
            let to = to as usize;
            steps += 1;
            if components[to] == components[from] {
                let mut edges = expansion.fates.robot_edges(round);
                keep_usable(&mut edges, &graph.states[from].classes, &graph.states[to].classes);
                rounds.push(RemainingRound { from, to, edges });
                steps += QUICK_STEPS / ROUNDS_AT_ONCE;
            }
            if steps >= QUICK_STEPS {
                steps = 0;
                pause().await;
            }
        }
    }
    rounds
}

/// Drops the robot edges that are not inside a fair component, and says whether there were any.
async fn drop_unfair(rounds: &mut [RemainingRound], graph: &ClassGraph<'_>, first_class: &[usize]) -> bool {
    let ends = |[from, to]: [usize; 2], edge: &RobotEdge| {
        [first_class[from] + usize::from(edge.from), first_class[to] + usize::from(edge.to)]
    };
    let classes = first_class[graph.states.len()];
    let mut successors: Vec<Vec<u32>> = vec![Vec::new(); classes];
    for piece in rounds.chunks(ROUNDS_AT_ONCE) {
        for round in piece {
            for [from, to] in round.edges.iter().map(|edge| ends([round.from, round.to], edge)) {
                successors[from].push(to as u32);
            }
        }
        pause().await;
    }
    let components = components(classes, |class, index| successors[class].get(index).map(|&to| to as usize)).await;
    drop_in_pieces(successors.into_iter()).await;
    let component_of = |states: [usize; 2], edge: &RobotEdge| {
        let [from, to] = ends(states, edge).map(|class| components[class] as usize);
        (from == to).then_some(from)
    };
    let mut is_fair = vec![false; classes];
    for piece in rounds.chunks(ROUNDS_AT_ONCE) {
        for round in piece {
            let activated = round.edges.iter().filter(|edge| edge.is_activated);
            activated.filter_map(|edge| component_of([round.from, round.to], edge)).for_each(|it| is_fair[it] = true);
        }
        pause().await;
    }
    let mut has_dropped = false;
    for piece in rounds.chunks_mut(ROUNDS_AT_ONCE) {
        for RemainingRound { from, to, edges } in piece {
            let before = edges.len();
            edges.retain(|edge| component_of([*from, *to], edge).is_some_and(|component| is_fair[component]));
            if edges.len() < before {
                has_dropped = true;
                keep_usable(edges, &graph.states[*from].classes, &graph.states[*to].classes);
            }
        }
        pause().await;
    }
    has_dropped
}
