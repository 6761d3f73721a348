//! Looks for a fair lap: a way from a state back to a copy of it in which every robot acts.
//!
//! Renaming forgets who is who, so labels on edges cannot show fairness. A lap follows real robots, and marks them.

use rustc_hash::FxHashSet;

use super::graph::{OVERHEAD, StateGraph};
use super::key::{Keep, KeyBuilder};
use super::limits::Limits;
use super::rounds::{ChosenRound, RobotAction, expand};
use super::slices::{QUICK_STEPS, drop_in_pieces, pause};
use super::state::{RobotSet, SearchState, members};
use crate::Result;
use crate::model::Synchrony;
use crate::schedulers::Step;

/// A stretch of a real execution: each round with the state before it.
pub(super) type GraphPath = Vec<(SearchState, ChosenRound)>;

/// A state of a lap, and the round from it. Only a lap in which nothing happens has no round.
pub(super) struct LapStep {
    state: SearchState,
    chosen: Option<ChosenRound>,
    unchanged: RobotSet,
}

struct Visit {
    state: SearchState,
    node: usize,
    /// The visit before, and the round from there.
    from: Option<(usize, ChosenRound)>,
    marked: RobotSet,
    /// The robots that can be activated here to no effect.
    unchanged: RobotSet,
}

/// A shortest fair lap from `start` inside its component, and the state that it ends in.
pub(super) async fn fair_lap(
    graph: &StateGraph<'_>,
    components: &[u32],
    start: &SearchState,
    limits: &mut Limits,
) -> Result<Option<(Vec<LapStep>, SearchState)>> {
    let (problem, mut keys) = (graph.problem, KeyBuilder::default());
    let Some(first_node) = graph.find(start, &mut keys) else { return Ok(None) };
    let mut visits = vec![Visit { state: with_marks(start, 0), node: first_node, from: None, marked: 0, unchanged: 0 }];
    let mut seen: FxHashSet<Box<[u8]>> = FxHashSet::default();
    let bytes = size_of::<Visit>() + 3 * start.heap_bytes() + OVERHEAD;
    let mut index = 0;
    let mut lap = None;
    while index < visits.len() && !limits.is_halted() && !limits.is_out_of_memory(graph.bytes + bytes * visits.len()) {
        let mut inside = Vec::new();
        let state = &visits[index].state;
        let unchanged = expand(problem, state, limits, &mut |chosen, after, _| {
            let node = graph.find(after, &mut keys).filter(|&node| components[node] == components[first_node]);
            let node = node.filter(|_| problem.may_repeat(state, chosen, after));
            inside.extend(node.map(|node| (node, chosen.clone(), after.clone())));
        })
        .await?;
        visits[index].unchanged = unchanged;
        let marked = visits[index].marked | unchanged;
        if visits[index].node == first_node && marked == start.everyone() {
            lap = Some((lap_steps_to(index, &visits), with_marks(&visits[index].state, 0)));
            break;
        }
        for (done, (node, chosen, after)) in inside.into_iter().enumerate() {
            if (done + 1).is_multiple_of(QUICK_STEPS) {
                pause().await;
            }
            let marked = marked | chosen.actors();
            let state = with_marks(&after, marked);
            if seen.insert(keys.of(problem, &state, Keep::Marks).into()) {
                visits.push(Visit { state, node, from: Some((index, chosen)), marked, unchanged: 0 });
            }
        }
        index += 1;
        pause().await;
    }
    drop_in_pieces(visits.into_iter()).await;
    drop_in_pieces(seen.into_iter()).await;
    Ok(lap)
}

fn with_marks(state: &SearchState, marked: RobotSet) -> SearchState {
    let mut state = state.clone();
    state.robots.iter_mut().enumerate().for_each(|(index, robot)| robot.marked = marked >> index & 1 == 1);
    state
}

fn lap_steps_to(last: usize, visits: &[Visit]) -> Vec<LapStep> {
    let lap_step = |visit: &Visit, chosen: Option<&ChosenRound>| LapStep {
        state: visit.state.clone(),
        chosen: chosen.cloned(),
        unchanged: visit.unchanged,
    };
    let links = std::iter::successors(visits[last].from.as_ref(), |(before, _)| visits[*before].from.as_ref());
    let mut lap_steps: Vec<LapStep> = links.map(|(before, chosen)| lap_step(&visits[*before], Some(chosen))).collect();
    if lap_steps.is_empty() {
        lap_steps.push(lap_step(&visits[last], None));
    }
    lap_steps.reverse();
    lap_steps
}

/// The rounds of `lap_steps`, with an idle activation for each robot of `needed` that has no other.
pub(super) fn path_of(lap_steps: &[LapStep], mut needed: RobotSet, class: Synchrony) -> GraphPath {
    needed &= !lap_steps.iter().flat_map(|lap_step| &lap_step.chosen).fold(0, |acted, chosen| acted | chosen.actors());
    let mut path = GraphPath::new();
    for LapStep { state, chosen, unchanged } in lap_steps {
        let idle = members(unchanged & needed).map(|robot| RobotAction::nothing(state, robot));
        needed &= !unchanged;
        let mut rounds = Vec::new();
        if class == Synchrony::Ssync {
            let actions = chosen.iter().flat_map(|chosen| chosen.actions.iter().copied()).chain(idle).collect();
            rounds.push(ChosenRound { step: Step::Cycle, actions });
        } else {
            let steps: &[Step] = match class {
                Synchrony::AsyncCmAtomic => &[Step::Look, Step::ComputeMove],
                _ if class.is_async() => &[Step::LookCompute],
                _ => &[Step::Cycle],
            };
            let cycle = |action| steps.iter().map(move |&step| ChosenRound { step, actions: vec![action] });
            rounds.extend(idle.flat_map(cycle).chain(chosen.clone()));
        }
        path.extend(
            rounds.into_iter().filter(|chosen| !chosen.actions.is_empty()).map(|chosen| (state.clone(), chosen)),
        );
    }
    path
}
