//! Every round that the adversary can choose next.

use smallvec::SmallVec;

use super::limits::{Doubt, Limits};
use super::problem::{Problem, Stops};
use super::situation::Situation;
use super::slices::pause;
use super::space::Space;
use super::state::{RobotSet, SearchRobot, SearchState};
use crate::Result;
use crate::geometry::Point;
use crate::model::{Goal, RandomStream, Stream, Synchrony};
use crate::schedulers::{CycleState, Step};

/// With more rounds than this to choose from, only a sample is tried: on a line, and in the plane.
const MOST_ROUNDS: [f64; 2] = [200_000.0, 256.0];
const SAMPLES: usize = 48;
/// The rounds from one state that are tried between two pauses.
const ROUNDS_AT_ONCE: usize = 128;

/// Is shown a round and the state after it.
type Visitor<'a> = dyn FnMut(&ChosenRound, &SearchState, &mut Limits) + Send + 'a;

/// What one robot does in a round.
#[derive(Clone, Copy, Debug)]
pub(super) struct RobotAction {
    pub(super) robot: usize,
    pub(super) after: SearchRobot,
    /// The destination of its cycle.
    pub(super) aim: Point,
}

impl RobotAction {
    /// An activation that changes nothing.
    pub(super) fn nothing(state: &SearchState, robot: usize) -> Self {
        Self { robot, after: state.robots[robot], aim: state.robots[robot].at }
    }

    pub(super) fn is_stopped(&self) -> bool {
        self.after.cycle_state == CycleState::Idle && self.after.at != self.aim
    }
}

/// One round of a script, in the coordinates of the state before it.
#[derive(Clone, Debug, Default)]
pub(super) struct ChosenRound {
    pub(super) step: Step,
    pub(super) actions: Vec<RobotAction>,
}

impl ChosenRound {
    pub(super) fn actors(&self) -> RobotSet {
        self.actions.iter().fold(0, |set, action| set | 1 << action.robot)
    }
}

/// Robots that cannot be told apart, and everything that one of them can do.
struct RobotGroup {
    robots: SmallVec<[usize; 4]>,
    actions: SmallVec<[RobotAction; 2]>,
}

/// Shows `visit` each round from `state` and the state after it, always in the same order.
///
/// Activations that change nothing are left out where that loses nothing. The robots that have one are returned.
pub(super) async fn expand(
    problem: &Problem,
    state: &SearchState,
    limits: &mut Limits,
    visit: &mut Visitor<'_>,
) -> Result<RobotSet> {
    let (groups, unchanged, steps, size) = {
        let mut situation = Situation::new(problem, state);
        if situation.is_too_fine() {
            limits.doubt(Doubt::TooFine);
            return Ok(0);
        }
        let (groups, unchanged) = groups(&mut situation)?;
        let steps = steps_under_way(&mut situation);
        limits.doubts.extend(situation.doubts.iter().copied());
        limits.note_branches(&situation.branches);
        if situation.marginal.is_raised() {
            limits.doubt(Doubt::Marginal);
            return Ok(0);
        }
        (groups, unchanged, steps, situation.size)
    };
    let mut enumerator = RoundEnumerator {
        problem,
        state,
        size,
        limits,
        visit,
        chosen: ChosenRound::default(),
        after: SearchState::default(),
    };
    match problem.class {
        Synchrony::Fsync | Synchrony::Ssync | Synchrony::Rsynch => enumerator.together(Step::Cycle, &groups).await,
        Synchrony::AsyncLcAtomic => enumerator.together(Step::LookCompute, &groups).await,
        class => {
            for &action in groups.iter().flat_map(|group| &group.actions) {
                let look = if action.after.cycle_state == CycleState::Looked { Step::Look } else { Step::LookCompute };
                enumerator.alone(if class.is_async() { look } else { Step::Cycle }, action);
            }
        }
    }
    steps.iter().for_each(|&(step, action)| enumerator.alone(step, action));
    Ok(unchanged)
}

/// The robots that may look now, with what can come of it, and those of them that can be left as they are.
fn groups(situation: &mut Situation) -> Result<(Vec<RobotGroup>, RobotSet)> {
    let (problem, state) = (situation.problem, situation.state);
    let (mut groups, mut unchanged): (Vec<RobotGroup>, RobotSet) = (Vec::with_capacity(state.robots.len()), 0);
    for (index, robot) in state.robots.iter().enumerate() {
        if robot.cycle_state != CycleState::Idle
            || robot.waits
            || (problem.class == Synchrony::RoundRobin && index != usize::from(state.turn))
        {
            continue;
        }
        let is_identical = |other: usize| {
            state.robots[other] == *robot && problem.is_mirrored(state, other) == problem.is_mirrored(state, index)
        };
        if let Some(group) = groups.iter_mut().find(|group| problem.renames && is_identical(group.robots[0])) {
            unchanged |= (unchanged >> group.robots[0] & 1) << index;
            group.robots.push(index);
            continue;
        }
        let mut actions = SmallVec::new();
        for look in situation.looks(index)? {
            let action = |after: SearchRobot| RobotAction { robot: index, after, aim: look.to };
            if look.computed() == *robot && !problem.counts_every_turn() {
                unchanged |= 1 << index;
            } else if !problem.class.is_async() {
                actions
                    .extend([look.to].into_iter().chain(situation.stops(&look)).map(|end| action(look.ended_at(end))));
            } else if computes_at_once(problem.class, &look) {
                actions.push(action(look.computed()));
            } else {
                actions.push(action(look));
            }
        }
        groups.push(RobotGroup { robots: smallvec::smallvec![index], actions });
    }
    Ok((groups, unchanged))
}

/// Whether a Look and its Compute are one step: by the scheduler, or because nobody could tell.
fn computes_at_once(class: Synchrony, look: &SearchRobot) -> bool {
    class == Synchrony::AsyncLcAtomic || (look.next == look.colour && class != Synchrony::AsyncCmAtomic)
}

/// The next steps of the cycles that are half done.
fn steps_under_way(situation: &mut Situation) -> SmallVec<[(Step, RobotAction); 8]> {
    let class = situation.problem.class;
    let mut steps = SmallVec::new();
    for (index, robot) in situation.state.robots.iter().enumerate() {
        let mut offer =
            |step: Step, after: SearchRobot| steps.push((step, RobotAction { robot: index, after, aim: robot.to }));
        match robot.cycle_state {
            CycleState::Idle => {}
            CycleState::Looked if class != Synchrony::AsyncCmAtomic => offer(Step::Compute, robot.computed()),
            cycle_state => {
                let step = if cycle_state == CycleState::Looked { Step::ComputeMove } else { Step::End };
                [robot.to].into_iter().chain(situation.stops(robot)).for_each(|end| offer(step, robot.ended_at(end)));
                if !robot.advanced && Step::Advance.fits(class) {
                    situation
                        .waypoints(robot)
                        .into_iter()
                        .for_each(|point| offer(Step::Advance, robot.advanced_to(point)));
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
    /// How many of the robots before it act in that round.
    actions_before: usize,
}

struct RoundEnumerator<'a, 'v> {
    problem: &'a Problem,
    state: &'a SearchState,
    size: f64,
    limits: &'a mut Limits,
    visit: &'a mut Visitor<'v>,
    chosen: ChosenRound,
    after: SearchState,
}

impl RoundEnumerator<'_, '_> {
    fn alone(&mut self, step: Step, action: RobotAction) {
        self.chosen.step = step;
        self.chosen.actions.clear();
        self.chosen.actions.push(action);
        self.make();
    }

    async fn together(&mut self, step: Step, groups: &[RobotGroup]) {
        self.chosen.step = step;
        let multisets = |group: &RobotGroup| {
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
            self.limits.doubt(Doubt::Sampled);
            self.sample(groups);
        }
    }

    /// The actions of a group, and one more if its robots may sleep.
    fn options(&self, group: &RobotGroup) -> usize {
        group.actions.len() + usize::from(self.problem.class != Synchrony::Fsync)
    }

    /// Tries every combination of options, counting like an odometer. Within a group the options never decrease, so
    /// that its robots take each multiset once.
    async fn combine(&mut self, groups: &[RobotGroup]) {
        let mut picks: SmallVec<[RobotOption; 8]> = SmallVec::new();
        for (group, RobotGroup { robots, .. }) in groups.iter().enumerate() {
            picks.extend(robots.iter().map(|&robot| RobotOption { group, robot, option: 0, actions_before: 0 }));
        }
        let mut changed = 0;
        for round in 1_usize.. {
            for pick in &mut picks[changed..] {
                pick.actions_before = self.chosen.actions.len();
                if let Some(&action) = groups[pick.group].actions.get(pick.option) {
                    self.chosen.actions.push(RobotAction { robot: pick.robot, ..action });
                }
            }
            self.make();
            let Some(last) = picks.iter().rposition(|pick| pick.option + 1 < self.options(&groups[pick.group])) else {
                return;
            };
            changed = last;
            let RobotOption { group, option, actions_before, .. } = picks[changed];
            self.chosen.actions.truncate(actions_before);
            for pick in &mut picks[changed..] {
                pick.option = if pick.group == group { option + 1 } else { 0 };
            }
            if round.is_multiple_of(ROUNDS_AT_ONCE) {
                pause().await;
            }
        }
    }

    /// All robots alike, each group alone, and some random rounds. They are the same at every call.
    fn sample(&mut self, groups: &[RobotGroup]) {
        let mut rng = RandomStream::new(0, Stream::Schedule);
        let may_sleep = self.problem.class != Synchrony::Fsync;
        for sample in 0..2 + groups.len() + SAMPLES {
            let awake = rng.between(0.2, 1.2);
            self.chosen.actions.clear();
            for (index, group) in groups.iter().enumerate().filter(|(_, group)| !group.actions.is_empty()) {
                for &robot in &group.robots {
                    let (wakes, option) = match sample {
                        0 | 1 => (true, sample.min(group.actions.len() - 1)),
                        _ if sample < 2 + groups.len() => (sample == 2 + index, 0),
                        _ => (rng.chance(awake), rng.below(group.actions.len())),
                    };
                    if wakes || !may_sleep {
                        self.chosen.actions.push(RobotAction { robot, ..group.actions[option] });
                    }
                }
            }
            self.make();
        }
    }

    /// Plays the chosen round, if the scheduler and the budgets of stops and crashes allow it.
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
            let stopped = chosen.actions.iter().filter(|action| action.is_stopped()).count();
            let Some(left) = state.stops.checked_sub(stopped as u8) else { return };
            after.stops = left;
        }
        chosen.actions.iter().for_each(|action| after.robots[action.robot] = action.after);
        if problem.crashes > 0 && after.crashes() > problem.crashes {
            return;
        }
        if looks.is_some() {
            after.note_looks(actors);
        }
        after.pass_turn(problem.class, actors);
        if problem.setup.goal == Goal::Converge && problem.is_larger(after, state) {
            self.limits.doubt(Doubt::Spreads);
        }
        // A swarm within δ stands for all smaller copies only as long as it, and every move, stays within its size.
        if state.scale_free && problem.stops == Stops::AfterDelta && problem.space == Space::Line {
            let longest = chosen.actions.iter().map(|action| state.robots[action.robot].at.distance(action.aim));
            if longest.fold(problem.space.size(after), f64::max) > self.size {
                self.limits.doubt(Doubt::Grows);
            }
        }
        problem.normalise(after);
        (self.visit)(chosen, after, self.limits);
    }
}
