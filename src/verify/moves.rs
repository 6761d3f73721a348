//! Everything that the adversary can do next.

use smallvec::SmallVec;

use super::limits::{Budget, Doubt};
use super::problem::{Problem, Stops};
use super::scene::Situation;
use super::slices::pause;
use super::space::Space;
use super::state::{RobotState, Set, State};
use crate::Result;
use crate::geometry::Point;
use crate::model::{RandomStream, Stream, Synchrony};
use crate::schedulers::{CycleState, Step};

/// With more rounds than this to choose from, only a sample is tried: on a line, and in the plane.
const MOST_ROUNDS: [f64; 2] = [200_000.0, 256.0];
const SAMPLES: usize = 48;
/// The rounds from one state that are tried between two pauses.
const ROUNDS_AT_ONCE: usize = 128;

/// Is shown a move and the state after it.
type Visitor<'a> = dyn FnMut(&Move, &State, &mut Budget) + Send + 'a;

/// What one robot does in a move.
#[derive(Clone, Copy, Debug)]
pub(super) struct RobotMove {
    pub(super) robot: usize,
    pub(super) after: RobotState,
    /// The destination of its cycle.
    pub(super) aim: Point,
}

impl RobotMove {
    /// An activation that changes nothing.
    pub(super) fn nothing(state: &State, robot: usize) -> Self {
        Self { robot, after: state.robots[robot], aim: state.robots[robot].at }
    }

    pub(super) fn is_stopped(&self) -> bool {
        self.after.cycle_state == CycleState::Idle && self.after.at != self.aim
    }
}

/// One round of a script, in the coordinates of the state before it.
#[derive(Clone, Debug, Default)]
pub(super) struct Move {
    pub(super) step: Step,
    pub(super) robot_moves: Vec<RobotMove>,
}

impl Move {
    pub(super) fn actors(&self) -> Set {
        self.robot_moves.iter().fold(0, |set, robot_move| set | 1 << robot_move.robot)
    }
}

/// Every move that is open to some robots that cannot be told apart.
struct Group {
    robots: SmallVec<[usize; 4]>,
    robot_moves: SmallVec<[RobotMove; 2]>,
}

/// Shows `visit` each move from `state` and the state after it, always in the same order.
///
/// Activations that change nothing are left out where that loses nothing. The robots that have one are returned.
pub(super) async fn expand(
    problem: &Problem,
    state: &State,
    budget: &mut Budget,
    visit: &mut Visitor<'_>,
) -> Result<Set> {
    let (groups, quiet, steps, size) = {
        let mut scene = Situation::new(problem, state);
        if scene.is_too_fine() {
            budget.doubt(Doubt::TooFine);
            return Ok(0);
        }
        let (groups, quiet) = groups(&mut scene)?;
        let steps = steps_under_way(&mut scene);
        budget.doubts.extend(scene.doubts.iter().copied());
        if scene.marginal.is_raised() {
            budget.doubt(Doubt::Marginal);
            return Ok(0);
        }
        (groups, quiet, steps, scene.size)
    };
    let mut mover = Mover { problem, state, size, budget, visit, chosen: Move::default(), after: State::default() };
    match problem.class {
        Synchrony::Fsync | Synchrony::Ssync => mover.together(Step::Cycle, &groups).await,
        Synchrony::AsyncLcAtomic => mover.together(Step::LookCompute, &groups).await,
        class => {
            for &robot_move in groups.iter().flat_map(|group| &group.robot_moves) {
                let look =
                    if robot_move.after.cycle_state == CycleState::Looked { Step::Look } else { Step::LookCompute };
                mover.alone(if class.is_async() { look } else { Step::Cycle }, robot_move);
            }
        }
    }
    steps.iter().for_each(|&(step, robot_move)| mover.alone(step, robot_move));
    Ok(quiet)
}

/// The robots that may look now, with what can come of it, and those of them that can be left as they are.
fn groups(scene: &mut Situation) -> Result<(Vec<Group>, Set)> {
    let (problem, state) = (scene.problem, scene.state);
    let (mut groups, mut quiet): (Vec<Group>, Set) = (Vec::with_capacity(state.robots.len()), 0);
    for (index, robot) in state.robots.iter().enumerate() {
        if robot.cycle_state != CycleState::Idle
            || (problem.class == Synchrony::RoundRobin && index != usize::from(state.turn))
        {
            continue;
        }
        let is_twin =
            |other: usize| state.robots[other] == *robot && problem.is_mirrored(other) == problem.is_mirrored(index);
        if let Some(twins) = groups.iter_mut().find(|group| problem.renames && is_twin(group.robots[0])) {
            quiet |= (quiet >> twins.robots[0] & 1) << index;
            twins.robots.push(index);
            continue;
        }
        let mut robot_moves = SmallVec::new();
        for look in scene.looks(index)? {
            let robot_move = |after: RobotState| RobotMove { robot: index, after, aim: look.to };
            if look.computed() == *robot && !problem.counts_every_turn() {
                quiet |= 1 << index;
            } else if !problem.class.is_async() {
                robot_moves
                    .extend([look.to].into_iter().chain(scene.stops(&look)).map(|end| robot_move(look.ended_at(end))));
            } else if look.next == look.colour || problem.class == Synchrony::AsyncLcAtomic {
                robot_moves.push(robot_move(look.computed()));
            } else {
                robot_moves.push(robot_move(look));
            }
        }
        groups.push(Group { robots: smallvec::smallvec![index], robot_moves });
    }
    Ok((groups, quiet))
}

/// The next steps of the cycles that are half done.
fn steps_under_way(scene: &mut Situation) -> SmallVec<[(Step, RobotMove); 8]> {
    let mut steps = SmallVec::new();
    for (index, robot) in scene.state.robots.iter().enumerate() {
        let mut offer =
            |step: Step, after: RobotState| steps.push((step, RobotMove { robot: index, after, aim: robot.to }));
        match robot.cycle_state {
            CycleState::Idle => {}
            CycleState::Looked => offer(Step::Compute, robot.computed()),
            CycleState::Moving => {
                [robot.to].into_iter().chain(scene.stops(robot)).for_each(|end| offer(Step::End, robot.ended_at(end)));
                if !robot.advanced && scene.problem.class != Synchrony::AsyncMoveAtomic {
                    scene.waypoints(robot).into_iter().for_each(|point| offer(Step::Advance, robot.advanced_to(point)));
                }
            }
        }
    }
    steps
}

/// Which of its group's options a robot takes in the round being tried.
#[derive(Clone, Copy)]
struct RobotOption {
    group: usize,
    robot: usize,
    option: usize,
    /// How many of the robots before it move in that round.
    moves_before: usize,
}

struct Mover<'a, 'v> {
    problem: &'a Problem,
    state: &'a State,
    size: f64,
    budget: &'a mut Budget,
    visit: &'a mut Visitor<'v>,
    chosen: Move,
    after: State,
}

impl Mover<'_, '_> {
    fn alone(&mut self, step: Step, robot_move: RobotMove) {
        self.chosen.step = step;
        self.chosen.robot_moves.clear();
        self.chosen.robot_moves.push(robot_move);
        self.make();
    }

    async fn together(&mut self, step: Step, groups: &[Group]) {
        self.chosen.step = step;
        let multisets = |group: &Group| {
            let options = self.options(group);
            (1..=group.robots.len()).map(|robot| (options + robot - 1) as f64 / robot as f64).product::<f64>()
        };
        let rounds: f64 = groups.iter().map(multisets).product();
        // Under FSYNC there is no round if some robot has no move that can be held.
        if rounds == 0.0 {
            return;
        }
        if rounds <= MOST_ROUNDS[usize::from(self.problem.space == Space::Plane)] {
            self.combine(groups).await;
        } else {
            self.budget.doubt(Doubt::Sampled);
            self.sample(groups);
        }
    }

    /// The moves of a group, and one more if its robots may sleep.
    fn options(&self, group: &Group) -> usize {
        group.robot_moves.len() + usize::from(self.problem.class != Synchrony::Fsync)
    }

    /// Tries every combination of options, counting like an odometer. Within a group the options never decrease, so
    /// that its robots take each multiset once.
    async fn combine(&mut self, groups: &[Group]) {
        let mut picks: SmallVec<[RobotOption; 8]> = SmallVec::new();
        for (group, Group { robots, .. }) in groups.iter().enumerate() {
            picks.extend(robots.iter().map(|&robot| RobotOption { group, robot, option: 0, moves_before: 0 }));
        }
        let mut changed = 0;
        for round in 1_usize.. {
            for pick in &mut picks[changed..] {
                pick.moves_before = self.chosen.robot_moves.len();
                if let Some(&robot_move) = groups[pick.group].robot_moves.get(pick.option) {
                    self.chosen.robot_moves.push(RobotMove { robot: pick.robot, ..robot_move });
                }
            }
            self.make();
            let Some(last) = picks.iter().rposition(|pick| pick.option + 1 < self.options(&groups[pick.group])) else {
                return;
            };
            changed = last;
            let RobotOption { group, option, moves_before, .. } = picks[changed];
            self.chosen.robot_moves.truncate(moves_before);
            for pick in &mut picks[changed..] {
                pick.option = if pick.group == group { option + 1 } else { 0 };
            }
            if round.is_multiple_of(ROUNDS_AT_ONCE) {
                pause().await;
            }
        }
    }

    /// All robots alike, each group alone, and some random rounds. They are the same at every call.
    fn sample(&mut self, groups: &[Group]) {
        let mut rng = RandomStream::new(0, Stream::Schedule);
        let may_sleep = self.problem.class != Synchrony::Fsync;
        for sample in 0..2 + groups.len() + SAMPLES {
            let awake = rng.between(0.2, 1.2);
            self.chosen.robot_moves.clear();
            for (index, group) in groups.iter().enumerate().filter(|(_, group)| !group.robot_moves.is_empty()) {
                for &robot in &group.robots {
                    let (wakes, option) = match sample {
                        0 | 1 => (true, sample.min(group.robot_moves.len() - 1)),
                        _ if sample < 2 + groups.len() => (sample == 2 + index, 0),
                        _ => (rng.chance(awake), rng.below(group.robot_moves.len())),
                    };
                    if wakes || !may_sleep {
                        self.chosen.robot_moves.push(RobotMove { robot, ..group.robot_moves[option] });
                    }
                }
            }
            self.make();
        }
    }

    /// Makes the chosen move, if the scheduler and the budget allow it.
    fn make(&mut self) {
        let (problem, state, chosen, after) = (self.problem, self.state, &self.chosen, &mut self.after);
        let actors = chosen.actors();
        let looks = problem.bound.filter(|_| chosen.step.looks());
        let is_whole = problem.class != Synchrony::Fsync || actors == state.everyone();
        if actors == 0 || !is_whole || looks.is_some_and(|bound| !state.may_look(actors, bound)) {
            return;
        }
        after.copy_from(state);
        if let Stops::Budget(_) = problem.stops {
            let stopped = chosen.robot_moves.iter().filter(|robot_move| robot_move.is_stopped()).count();
            let Some(left) = state.stops.checked_sub(stopped as u8) else { return };
            after.stops = left;
        }
        chosen.robot_moves.iter().for_each(|robot_move| after.robots[robot_move.robot] = robot_move.after);
        if looks.is_some() {
            after.note_looks(actors);
        }
        if problem.class == Synchrony::RoundRobin {
            after.turn = (state.turn + 1) % state.robots.len() as u8;
        }
        // A swarm within δ stands for all smaller copies only as long as it, and every move, stays within its size.
        if state.scale_free && problem.stops == Stops::AfterDelta && problem.space == Space::Line {
            let longest =
                chosen.robot_moves.iter().map(|robot_move| state.robots[robot_move.robot].at.distance(robot_move.aim));
            if longest.fold(problem.space.size(after), f64::max) > self.size {
                self.budget.doubt(Doubt::Grows);
            }
        }
        problem.settle(after);
        (self.visit)(chosen, after, self.budget);
    }
}
