//! Grows one graph, and looks in it for a failure each time that it has doubled.

use rustc_hash::FxHashSet;

use super::components::components;
use super::graph::StateGraph;
use super::key::{Keep, KeyBuilder};
use super::lap::{GraphPath, fair_lap, path_of};
use super::limits::{Doubt, Limits};
use super::probe::all_that_shows;
use super::problem::Problem;
use super::rounds::{ChosenRound, expand};
use super::slices::{QUICK_STEPS, pause};
use super::standard_starts::StartList;
use super::start_set::{StartPositions, StartSet};
use super::state::{RobotSet, SearchState};
use super::witness::{Ending, Witness};
use crate::Result;

/// A graph smaller than this is finished before it is examined.
const FIRST_CHECK: usize = 2048;
/// Robots that come apart are reported only if a graph of this size shows no run that never gathers.
const STATES_BEFORE_PARTING: usize = 50_000;
/// Starts are taken so many at a time, since there can be more of them than any limit allows.
const BATCH: usize = 100_000;
/// How often a lap that ends in a renamed or mirrored copy is repeated to get the robots themselves back.
const MOST_LAPS: usize = 128;

/// The first failure that the engine confirms. Without one, the limits' doubts say what was left out.
pub(super) async fn explore(problem: &Problem, starts: &StartSet, limits: &mut Limits) -> Result<Option<Witness>> {
    let mut exploration =
        Exploration { graph: StateGraph::new(problem), positions: &starts.positions, examined: FxHashSet::default() };
    let witness = exploration.first_failure(starts.list(problem), limits).await;
    exploration.graph.release().await;
    witness
}

struct Exploration<'a> {
    graph: StateGraph<'a>,
    positions: &'a StartPositions,
    /// The components that gave no failure, each by its first state that is not at rest and its number of edges.
    examined: FxHashSet<(usize, usize)>,
}

/// The states and the internal edges of one strongly connected component.
#[derive(Clone, Copy, Default)]
struct ComponentSummary {
    first_not_at_rest: Option<usize>,
    edges: usize,
    actors: RobotSet,
}

impl Exploration<'_> {
    async fn first_failure(&mut self, mut starts: StartList, limits: &mut Limits) -> Result<Option<Witness>> {
        let mut next_check = FIRST_CHECK;
        let mut grown = 0;
        while !limits.is_halted() {
            let goes_on =
                !self.graph.is_full && (self.graph.grow(limits).await? || self.add_starts(&mut starts, limits).await);
            grown += 1;
            if self.is_misled(limits) {
                return Ok(None);
            }
            if let Some(witness) = self.violation(limits).await? {
                return Ok(Some(witness));
            }
            // Check when the states or the expansions have doubled, since the starts alone can be most of a graph.
            if !goes_on || (self.graph.nodes.len() >= next_check && grown >= next_check / 64) || grown >= next_check {
                next_check *= 2;
                let failure = self.endless_run(limits).await?;
                if failure.is_some() {
                    return Ok(failure);
                }
            }
            if !goes_on || (self.graph.parting.is_some() && self.graph.nodes.len() > STATES_BEFORE_PARTING) {
                break;
            }
            pause().await;
        }
        self.parting(limits).await
    }

    /// Whether states have been merged that the rule tells apart, so that even a loop would prove nothing.
    fn is_misled(&self, limits: &Limits) -> bool {
        let Problem { reads, setup, .. } = self.graph.problem;
        limits.doubts.contains(&Doubt::Undeclared) && *reads != all_that_shows(*reads, &setup.model)
    }

    /// Adds more starts, and says whether there were any.
    async fn add_starts(&mut self, starts: &mut StartList, limits: &mut Limits) -> bool {
        let mut any = false;
        for _ in 0..BATCH {
            let Some(start) = starts.next() else { break };
            any = true;
            if self.graph.is_full || limits.is_halted() {
                break;
            }
            limits.doubts.extend(start.as_ref().is_some_and(|start| start.is_marginal).then_some(Doubt::Marginal));
            match start.map(|start| self.graph.problem.state_of(&start)) {
                Some(Some(state)) => drop(self.graph.add(&state, None, limits)),
                Some(None) => limits.doubt(Doubt::Inexact),
                None => {}
            }
            pause().await;
        }
        any
    }

    /// A fair run that never keeps the goal, in the graph as far as it goes.
    async fn endless_run(&mut self, limits: &mut Limits) -> Result<Option<Witness>> {
        let graph = &self.graph;
        let successor = |node: usize, index: usize| graph.edges(node).get(index).map(|edge| edge.to as usize);
        let components = components(graph.nodes.len(), successor).await;
        // A component is named by its earliest node, so its entry is there when its other nodes come.
        let mut summaries = Vec::with_capacity(components.len());
        let mut steps = 0;
        for (node, &component) in components.iter().enumerate() {
            summaries.push(ComponentSummary::default());
            let summary = &mut summaries[component as usize];
            summary.first_not_at_rest = summary.first_not_at_rest.or((!graph.nodes[node].rests).then_some(node));
            for edge in graph.edges(node).iter().filter(|edge| components[edge.to as usize] == component) {
                summary.edges += 1;
                summary.actors |= edge.actors;
            }
            steps += 1 + graph.edges(node).len();
            if steps >= QUICK_STEPS {
                steps = 0;
                pause().await;
            }
        }
        for (index, summary) in summaries.into_iter().enumerate() {
            if (index + 1).is_multiple_of(QUICK_STEPS) {
                pause().await;
            }
            if summary.edges > 0
                && let Some(node) = summary.first_not_at_rest
                && (self.graph.problem.renames || summary.actors == self.graph.nodes[node].state.everyone())
                && self.examined.insert((node, summary.edges))
                && let Some(witness) = self.cycle(node, &components, limits).await?
            {
                return Ok(Some(witness));
            }
        }
        Ok(None)
    }

    /// A run that reaches `node` and then goes round fairly for ever.
    async fn cycle(&self, node: usize, components: &[u32], limits: &mut Limits) -> Result<Option<Witness>> {
        let (problem, mut keys) = (self.graph.problem, KeyBuilder::default());
        let mut state = self.graph.nodes[node].state.clone();
        let (mut lap_steps, mut boundaries) = (Vec::new(), Vec::new());
        for lap in 0..MOST_LAPS {
            let Some((more, end)) = fair_lap(&self.graph, components, &state, limits).await? else { break };
            // A script measures a move from where it began, which only a lap before this one can fix.
            if lap > 0 || state.robots.iter().all(|robot| !robot.advanced) {
                boundaries.push((keys.of(problem, &state, Keep::Names).to_vec(), lap_steps.len()));
            }
            lap_steps.extend(more);
            let key = keys.of(problem, &end, Keep::Names);
            let same = boundaries.iter().rev().filter(|(earlier, _)| earlier == key);
            let loop_starts: Vec<usize> = same.map(|&(_, from)| from).take(4).collect();
            for from in loop_starts {
                let mut path = self.path_to(node, limits).await?;
                path.extend(path_of(&lap_steps[..from], 0, problem.class));
                let loop_from = path.len();
                path.extend(path_of(&lap_steps[from..], state.everyone(), problem.class));
                if let Some(witness) = self.confirmed(node, &path, Ending::Loop(loop_from)).await? {
                    return Ok(Some(witness));
                }
            }
            state = end;
        }
        if !lap_steps.is_empty() {
            limits.doubt(Doubt::Unconfirmed);
        }
        Ok(None)
    }

    /// A run in which the robots meet and part again.
    async fn parting(&self, limits: &mut Limits) -> Result<Option<Witness>> {
        let Some([gathered, apart]) = self.graph.parting else { return Ok(None) };
        let mut path = self.path_to(gathered, limits).await?;
        let mut next = self.round_to(gathered, apart, limits).await?;
        let mut state = self.graph.nodes[gathered].state.clone();
        // Under ASYNC a robot has only decided to leave so far.
        while let Some((chosen, after)) = next {
            path.push((std::mem::replace(&mut state, after), chosen));
            let leaves = |chosen: &ChosenRound, _: &SearchState| {
                state.occupied() == 1 && state.robots[chosen.actions[0].robot].has_pending_move()
            };
            next = first_round(self.graph.problem, &state, limits, leaves).await?;
        }
        let witness = self.confirmed(gathered, &path, Ending::Parting).await?;
        limits.doubts.extend(witness.is_none().then_some(Doubt::Unconfirmed));
        Ok(witness)
    }

    /// A run that breaks the safety condition, if the last expansion found one.
    async fn violation(&mut self, limits: &mut Limits) -> Result<Option<Witness>> {
        let Some(node) = self.graph.violation.take() else { return Ok(None) };
        let path = self.path_to(node, limits).await?;
        let witness = self.confirmed(node, &path, Ending::Violation).await?;
        limits.doubts.extend(witness.is_none().then_some(Doubt::Unconfirmed));
        Ok(witness)
    }

    /// The witness of a path through `node`, if the engine agrees.
    async fn confirmed(&self, node: usize, path: &GraphPath, ending: Ending) -> Result<Option<Witness>> {
        let start = path.first().map_or(&self.graph.nodes[node].state, |(start, _)| start);
        Witness::confirmed(self.graph.problem, self.positions, start, path, ending).await
    }

    /// The execution by which `node` was first found.
    async fn path_to(&self, mut node: usize, limits: &mut Limits) -> Result<GraphPath> {
        let mut path = GraphPath::new();
        while let Some(parent) = self.graph.nodes[node].parent.map(|parent| parent as usize) {
            let found = self.round_to(parent, node, limits).await?;
            path.extend(found.map(|(chosen, _)| (self.graph.nodes[parent].state.clone(), chosen)));
            node = parent;
        }
        path.reverse();
        Ok(path)
    }

    async fn round_to(
        &self,
        from: usize,
        to: usize,
        limits: &mut Limits,
    ) -> Result<Option<(ChosenRound, SearchState)>> {
        let (graph, mut keys) = (&self.graph, KeyBuilder::default());
        first_round(graph.problem, &graph.nodes[from].state, limits, |_, after| {
            graph.find(after, &mut keys) == Some(to)
        })
        .await
    }
}

async fn first_round(
    problem: &Problem,
    state: &SearchState,
    limits: &mut Limits,
    mut wanted: impl FnMut(&ChosenRound, &SearchState) -> bool + Send,
) -> Result<Option<(ChosenRound, SearchState)>> {
    let mut found = None;
    expand(problem, state, limits, &mut |chosen, after, _| {
        if found.is_none() && wanted(chosen, after) {
            found = Some((chosen.clone(), after.clone()));
        }
    })
    .await?;
    pause().await;
    Ok(found)
}
