//! Grows one graph, and looks in it for a failure each time that it has doubled.

use rustc_hash::FxHashSet;

use super::components::components;
use super::graph::Graph;
use super::key::{Keep, Keys};
use super::lap::{Path, fair_lap, path_of};
use super::limits::{Budget, Doubt};
use super::moves::{Move, expand};
use super::problem::{Problem, Start};
use super::state::{Set, State};
use super::witness::{PathStart, Witness};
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
///
/// `starts` may yield `None` between its starts, so that a limit can end a long wait for the next.
pub(super) fn explore(
    problem: &Problem,
    origin: PathStart,
    starts: &mut dyn Iterator<Item = Option<Start>>,
    budget: &mut Budget,
) -> Result<Option<Witness>> {
    let mut search = Search { graph: Graph::new(problem), origin, examined: FxHashSet::default() };
    let mut next_look = FIRST_LOOK;
    let mut grown = 0;
    while !budget.is_halted() {
        let goes_on = !search.graph.is_full && (search.graph.grow(budget)? || search.seed(starts, budget));
        grown += 1;
        // Whichever doubles first: the starts alone can be most of a graph.
        if !goes_on || (search.graph.nodes.len() >= next_look && grown >= next_look / 64) || grown >= next_look {
            next_look *= 2;
            let failure = search.endless_run(budget)?;
            if failure.is_some() {
                return Ok(failure);
            }
        }
        if !goes_on || (search.graph.parting.is_some() && search.graph.nodes.len() > PATIENCE) {
            break;
        }
    }
    search.parting(budget)
}

struct Search<'a> {
    graph: Graph<'a>,
    origin: PathStart<'a>,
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
    /// Adds more starts, and says whether there were any.
    fn seed(&mut self, starts: &mut dyn Iterator<Item = Option<Start>>, budget: &mut Budget) -> bool {
        let mut any = false;
        for start in starts.take(BATCH) {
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
        }
        any
    }

    /// A fair run that never gathers, in the graph as far as it goes.
    fn endless_run(&mut self, budget: &mut Budget) -> Result<Option<Witness>> {
        let graph = &self.graph;
        let components =
            components(graph.nodes.len(), |node, index| graph.edges(node).get(index).map(|edge| edge.to as usize));
        let mut insides = vec![Inside::default(); components.len()];
        for (node, &component) in components.iter().enumerate() {
            let inside = &mut insides[component as usize];
            inside.first_restless = inside.first_restless.or((!graph.nodes[node].rests).then_some(node));
            for edge in graph.edges(node).iter().filter(|edge| components[edge.to as usize] == component) {
                (inside.edges, inside.actors) = (inside.edges + 1, inside.actors | edge.actors);
            }
        }
        for inside in insides.into_iter().filter(|inside| inside.edges > 0) {
            if let Some(node) = inside.first_restless
                && (self.graph.problem.renames || inside.actors == self.graph.nodes[node].state.everyone())
                && self.examined.insert((node, inside.edges))
                && let Some(witness) = self.cycle(node, &components, budget)?
            {
                return Ok(Some(witness));
            }
        }
        Ok(None)
    }

    /// A run that reaches `node` and then goes round fairly for ever.
    fn cycle(&self, node: usize, components: &[u32], budget: &mut Budget) -> Result<Option<Witness>> {
        let (problem, mut keys) = (self.graph.problem, Keys::default());
        let mut state = self.graph.nodes[node].state.clone();
        let (mut strides, mut boundaries) = (Vec::new(), Vec::new());
        for lap in 0..MOST_LAPS {
            let Some((more, end)) = fair_lap(&self.graph, components, &state, budget)? else { break };
            // A script measures a move from where it began, which only a lap before this one can fix.
            if lap > 0 || state.robots.iter().all(|robot| !robot.advanced) {
                boundaries.push((keys.of(problem, &state, Keep::Names).to_vec(), strides.len()));
            }
            strides.extend(more);
            let key = keys.of(problem, &end, Keep::Names);
            for &(_, from) in boundaries.iter().rev().filter(|(earlier, _)| earlier == key).take(4) {
                let mut path = self.path_to(node, budget)?;
                path.extend(path_of(&strides[..from], 0, problem.class));
                let loop_from = path.len();
                path.extend(path_of(&strides[from..], state.everyone(), problem.class));
                if let Some(witness) = Witness::confirmed(problem, self.origin, &path, Some(loop_from))? {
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
    fn parting(&self, budget: &mut Budget) -> Result<Option<Witness>> {
        let Some([gathered, apart]) = self.graph.parting else { return Ok(None) };
        let mut path = self.path_to(gathered, budget)?;
        let mut next = self.move_to(gathered, apart, budget)?;
        let mut state = self.graph.nodes[gathered].state.clone();
        // Under ASYNC a robot has only decided to leave so far.
        while let Some((chosen, after)) = next {
            path.push((std::mem::replace(&mut state, after), chosen));
            let leaves = |chosen: &Move, _: &State| {
                state.occupied() == 1 && state.robots[chosen.robot_moves[0].robot].is_bound_elsewhere()
            };
            next = first_move(self.graph.problem, &state, budget, leaves)?;
        }
        let witness = Witness::confirmed(self.graph.problem, self.origin, &path, None)?;
        if witness.is_none() {
            budget.doubt(Doubt::Unconfirmed);
        }
        Ok(witness)
    }

    /// The execution by which `node` was first found.
    fn path_to(&self, mut node: usize, budget: &mut Budget) -> Result<Path> {
        let mut path = Path::new();
        while let Some(parent) = self.graph.nodes[node].parent.map(|parent| parent as usize) {
            let found = self.move_to(parent, node, budget)?;
            path.extend(found.map(|(chosen, _)| (self.graph.nodes[parent].state.clone(), chosen)));
            node = parent;
        }
        path.reverse();
        Ok(path)
    }

    fn move_to(&self, from: usize, to: usize, budget: &mut Budget) -> Result<Option<(Move, State)>> {
        let (graph, mut keys) = (&self.graph, Keys::default());
        first_move(graph.problem, &graph.nodes[from].state, budget, |_, after| graph.find(after, &mut keys) == Some(to))
    }
}

fn first_move(
    problem: &Problem,
    state: &State,
    budget: &mut Budget,
    mut wanted: impl FnMut(&Move, &State) -> bool,
) -> Result<Option<(Move, State)>> {
    let mut found = None;
    expand(problem, state, budget, &mut |chosen, after, _| {
        if found.is_none() && wanted(chosen, after) {
            found = Some((chosen.clone(), after.clone()));
        }
    })?;
    Ok(found)
}
