//! Grows one graph, and looks in it for a failure each time that it has doubled.

use rustc_hash::FxHashSet;

use super::components::components;
use super::graph::Graph;
use super::key::{Keep, Keys};
use super::lap::{Path, fair_lap, path_of};
use super::limits::{Budget, Doubt};
use super::moves::{Move, expand};
use super::problem::Problem;
use super::slices::{QUICK_STEPS, pause};
use super::start_set::{Placement, StartSet};
use super::starts::StartList;
use super::state::{Set, State};
use super::witness::Witness;
use crate::Result;

/// A graph smaller than this is finished before it is examined.
const FIRST_LOOK: usize = 2048;
/// Robots that come apart are reported only if a graph of this size shows no run that never gathers.
const PATIENCE: usize = 50_000;
/// Starts are taken so many at a time, since there can be more of them than any limit allows.
const BATCH: usize = 100_000;
/// How often a lap that ends in a renamed or mirrored copy is repeated to get the robots themselves back.
const MOST_LAPS: usize = 128;

/// The first failure that the engine confirms. Without one, the budget's doubts say what was left out.
pub(super) async fn explore(problem: &Problem, starts: &StartSet, budget: &mut Budget) -> Result<Option<Witness>> {
    let mut search =
        Search { graph: Graph::new(problem), placement: &starts.placement, examined: FxHashSet::default() };
    let witness = search.first_failure(starts.list(problem), budget).await;
    search.graph.release().await;
    witness
}

struct Search<'a> {
    graph: Graph<'a>,
    placement: &'a Placement,
    /// The components that gave no failure, each by its first state that is not at rest and its number of edges.
    examined: FxHashSet<(usize, usize)>,
}

/// What a component has inside it.
#[derive(Clone, Copy, Default)]
struct Inside {
    first_restless: Option<usize>,
    edges: usize,
    actors: Set,
}

impl Search<'_> {
    async fn first_failure(&mut self, mut starts: StartList, budget: &mut Budget) -> Result<Option<Witness>> {
        let mut next_look = FIRST_LOOK;
        let mut grown = 0;
        while !budget.is_halted() {
            let goes_on =
                !self.graph.is_full && (self.graph.grow(budget).await? || self.seed(&mut starts, budget).await);
            grown += 1;
            // Whichever doubles first: the starts alone can be most of a graph.
            if !goes_on || (self.graph.nodes.len() >= next_look && grown >= next_look / 64) || grown >= next_look {
                next_look *= 2;
                let failure = self.endless_run(budget).await?;
                if failure.is_some() {
                    return Ok(failure);
                }
            }
            if !goes_on || (self.graph.parting.is_some() && self.graph.nodes.len() > PATIENCE) {
                break;
            }
            pause().await;
        }
        self.parting(budget).await
    }

    /// Adds more starts, and says whether there were any.
    async fn seed(&mut self, starts: &mut StartList, budget: &mut Budget) -> bool {
        let mut any = false;
        for _ in 0..BATCH {
            let Some(start) = starts.next() else { break };
            any = true;
            if self.graph.is_full || budget.is_halted() {
                break;
            }
            budget.doubts.extend(start.as_ref().is_some_and(|start| start.is_marginal).then_some(Doubt::Marginal));
            match start.map(|start| self.graph.problem.state_of(&start)) {
                Some(Some(state)) => drop(self.graph.add(&state, None, budget)),
                Some(None) => budget.doubt(Doubt::Inexact),
                None => {}
            }
            pause().await;
        }
        any
    }

    /// A fair run that never gathers, in the graph as far as it goes.
    async fn endless_run(&mut self, budget: &mut Budget) -> Result<Option<Witness>> {
        let graph = &self.graph;
        let successor = |node: usize, index: usize| graph.edges(node).get(index).map(|edge| edge.to as usize);
        let components = components(graph.nodes.len(), successor).await;
        // A component is named by its earliest node, so its entry is there when its other nodes come.
        let mut insides = Vec::with_capacity(components.len());
        let mut steps = 0;
        for (node, &component) in components.iter().enumerate() {
            insides.push(Inside::default());
            let inside = &mut insides[component as usize];
            inside.first_restless = inside.first_restless.or((!graph.nodes[node].rests).then_some(node));
            for edge in graph.edges(node).iter().filter(|edge| components[edge.to as usize] == component) {
                inside.edges += 1;
                inside.actors |= edge.actors;
            }
            steps += 1 + graph.edges(node).len();
            if steps >= QUICK_STEPS {
                steps = 0;
                pause().await;
            }
        }
        for (index, inside) in insides.into_iter().enumerate() {
            if (index + 1).is_multiple_of(QUICK_STEPS) {
                pause().await;
            }
            if inside.edges > 0
                && let Some(node) = inside.first_restless
                && (self.graph.problem.renames || inside.actors == self.graph.nodes[node].state.everyone())
                && self.examined.insert((node, inside.edges))
                && let Some(witness) = self.cycle(node, &components, budget).await?
            {
                return Ok(Some(witness));
            }
        }
        Ok(None)
    }

    /// A run that reaches `node` and then goes round fairly for ever.
    async fn cycle(&self, node: usize, components: &[u32], budget: &mut Budget) -> Result<Option<Witness>> {
        let (problem, mut keys) = (self.graph.problem, Keys::default());
        let mut state = self.graph.nodes[node].state.clone();
        let (mut strides, mut boundaries) = (Vec::new(), Vec::new());
        for lap in 0..MOST_LAPS {
            let Some((more, end)) = fair_lap(&self.graph, components, &state, budget).await? else { break };
            // A script measures a move from where it began, which only a lap before this one can fix.
            if lap > 0 || state.robots.iter().all(|robot| !robot.advanced) {
                boundaries.push((keys.of(problem, &state, Keep::Names).to_vec(), strides.len()));
            }
            strides.extend(more);
            let key = keys.of(problem, &end, Keep::Names);
            let same = boundaries.iter().rev().filter(|(earlier, _)| earlier == key);
            let loop_starts: Vec<usize> = same.map(|&(_, from)| from).take(4).collect();
            for from in loop_starts {
                let mut path = self.path_to(node, budget).await?;
                path.extend(path_of(&strides[..from], 0, problem.class));
                let loop_from = path.len();
                path.extend(path_of(&strides[from..], state.everyone(), problem.class));
                if let Some(witness) = Witness::confirmed(problem, self.placement, &path, Some(loop_from)).await? {
                    return Ok(Some(witness));
                }
            }
            state = end;
        }
        if !strides.is_empty() {
            budget.doubt(Doubt::Unconfirmed);
        }
        Ok(None)
    }

    /// A run in which the robots meet and part again.
    async fn parting(&self, budget: &mut Budget) -> Result<Option<Witness>> {
        let Some([gathered, apart]) = self.graph.parting else { return Ok(None) };
        let mut path = self.path_to(gathered, budget).await?;
        let mut next = self.move_to(gathered, apart, budget).await?;
        let mut state = self.graph.nodes[gathered].state.clone();
        // Under ASYNC a robot has only decided to leave so far.
        while let Some((chosen, after)) = next {
            path.push((std::mem::replace(&mut state, after), chosen));
            let leaves = |chosen: &Move, _: &State| {
                state.occupied() == 1 && state.robots[chosen.robot_moves[0].robot].is_bound_elsewhere()
            };
            next = first_move(self.graph.problem, &state, budget, leaves).await?;
        }
        let witness = Witness::confirmed(self.graph.problem, self.placement, &path, None).await?;
        if witness.is_none() {
            budget.doubt(Doubt::Unconfirmed);
        }
        Ok(witness)
    }

    /// The execution by which `node` was first found.
    async fn path_to(&self, mut node: usize, budget: &mut Budget) -> Result<Path> {
        let mut path = Path::new();
        while let Some(parent) = self.graph.nodes[node].parent.map(|parent| parent as usize) {
            let found = self.move_to(parent, node, budget).await?;
            path.extend(found.map(|(chosen, _)| (self.graph.nodes[parent].state.clone(), chosen)));
            node = parent;
        }
        path.reverse();
        Ok(path)
    }

    async fn move_to(&self, from: usize, to: usize, budget: &mut Budget) -> Result<Option<(Move, State)>> {
        let (graph, mut keys) = (&self.graph, Keys::default());
        first_move(graph.problem, &graph.nodes[from].state, budget, |_, after| graph.find(after, &mut keys) == Some(to))
            .await
    }
}

async fn first_move(
    problem: &Problem,
    state: &State,
    budget: &mut Budget,
    mut wanted: impl FnMut(&Move, &State) -> bool + Send,
) -> Result<Option<(Move, State)>> {
    let mut found = None;
    expand(problem, state, budget, &mut |chosen, after, _| {
        if found.is_none() && wanted(chosen, after) {
            found = Some((chosen.clone(), after.clone()));
        }
    })
    .await?;
    pause().await;
    Ok(found)
}
