//! What can become of the robots of each class in one round, and the rounds that this allows.
//!
//! A class may split among its fates in any way, and there are far more such ways than results. So a round here is
//! only its result: the targets that are taken afterwards.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use super::classes::{Class, ClassSet, ClassState, Height, MOST_CLASSES, Scale};
use crate::Result;
use crate::model::Synchrony;
use crate::verify::limits::{Doubt, Limits};
use crate::verify::probe::{ProbedScales, reads_as_declared};
use crate::verify::problem::{Problem, Stops};
use crate::verify::situation::Situation;
use crate::verify::slices::{QUICK_STEPS, pause};
use crate::verify::state::members;

/// The most rounds from one state.
const MOST_ROUNDS: usize = 1 << 20;

/// The targets that are taken after a round.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct ClassRound {
    taken: ClassSet,
    /// Those that hold many robots, where heights are kept.
    crowded: ClassSet,
    /// Under CENT, the class that sends a robot, and its target. Everyone else sleeps.
    mover: Option<(u8, u8)>,
}

/// The way of some robots through a round, from a class of one state to a class of the next.
#[derive(Clone, Copy, Debug)]
pub(super) struct RobotEdge {
    pub(super) from: u8,
    pub(super) to: u8,
    pub(super) is_activated: bool,
}

/// The targets of one class.
#[derive(Clone, Copy)]
struct ClassFates {
    height: Height,
    /// Where it is if it sleeps.
    home: usize,
    activated: ClassSet,
}

/// The fates of all classes of one state.
pub(super) struct Fates {
    /// Each place and colour that a robot can have after the round, in order.
    targets: Vec<Class>,
    classes: Vec<ClassFates>,
    scheduler: Synchrony,
    scale: Scale,
    has_heights: bool,
}

impl Fates {
    /// Asks the rule, and with `probes` tests that it reads only what it declares. Any doubt gives none.
    pub(super) fn of(problem: &Problem, state: &ClassState, probes: bool, limits: &mut Limits) -> Result<Option<Self>> {
        let swarm = state.smallest_swarm();
        let mut situation = Situation::new(problem, &swarm);
        if situation.is_too_fine() {
            limits.doubt(Doubt::TooFine);
            return Ok(None);
        }
        let homes: Vec<Class> =
            swarm.robots[..state.classes.len()].iter().map(|it| Class::of(it, Height::Any)).collect();
        let mut outcomes: Vec<(usize, Class)> = Vec::new();
        if probes && !reads_as_declared(problem, &swarm, ProbedScales::Extremes)? {
            limits.doubt(Doubt::Undeclared);
        }
        for class in 0..homes.len() {
            for look in situation.looks(class)? {
                let ends = [look.to].into_iter().chain(situation.stops(&look));
                outcomes.extend(ends.map(|end| (class, Class::of(&look.ended_at(end), Height::Any))));
            }
        }
        let mut targets: Vec<Class> = outcomes.iter().map(|&(_, target)| target).chain(homes.iter().copied()).collect();
        targets.sort_unstable();
        targets.dedup();
        let grows = (targets[targets.len() - 1].at - targets[0].at) as f64 > situation.size;
        limits.note_branches(&situation.branches);
        limits.doubts.extend(situation.doubts.iter().copied());
        limits.doubts.extend(situation.marginal.is_raised().then_some(Doubt::Marginal));
        limits.doubts.extend((targets.len() > MOST_CLASSES).then_some(Doubt::Sampled));
        limits.doubts.extend((grows && swarm.scale_free && problem.stops == Stops::AfterDelta).then_some(Doubt::Grows));
        if !limits.doubts.is_empty() {
            return Ok(None);
        }
        let place = |target: &Class| targets.partition_point(|other| other < target);
        let asleep =
            |(class, home): (&Class, &Class)| ClassFates { height: class.height, home: place(home), activated: 0 };
        let mut classes: Vec<ClassFates> = state.classes.iter().zip(&homes).map(asleep).collect();
        outcomes.iter().for_each(|(class, target)| classes[*class].activated |= 1 << place(target));
        let has_heights = classes[0].height != Height::Any;
        Ok(Some(Self { targets, classes, scheduler: problem.class, scale: Scale::of(problem, &swarm), has_heights }))
    }

    /// Whether all the robots are on one point, and stay there.
    pub(super) fn is_at_rest(&self) -> bool {
        self.targets.iter().all(|target| target.at == 0)
    }

    pub(super) fn heap_bytes(&self) -> usize {
        size_of_val(&*self.targets) + size_of_val(&*self.classes)
    }

    /// Every round, unless there are too many. The one in which all robots sleep does no harm, and is among them.
    pub(super) async fn rounds(&self) -> Option<Vec<ClassRound>> {
        if self.scheduler == Synchrony::Cent {
            return Some(self.rounds_of_one_robot());
        }
        // Robots are placed one by one, and equal results are merged at once.
        let mut rounds: IndexSet<ClassRound, FxBuildHasher> = [ClassRound::default()].into_iter().collect();
        for class in &self.classes {
            let fates = members(self.fates(class));
            // Each pass says where a robot may go, and whether the class can do without it.
            let needed = std::iter::repeat_n((self.fates(class), false), class.height.least());
            let spare = if class.height == Height::One { 0 } else { class.height.least() };
            let spare = fates.flat_map(|target| std::iter::repeat_n((1 << target, true), spare));
            for (targets, is_spare) in needed.chain(spare) {
                let before = rounds.as_slice().iter().copied().collect::<Vec<_>>();
                if !is_spare {
                    rounds.clear();
                }
                for piece in before.chunks(QUICK_STEPS) {
                    for target in members(targets) {
                        rounds.extend(piece.iter().map(|&round| self.with_robot(round, target)));
                    }
                    if rounds.len() > MOST_ROUNDS {
                        return None;
                    }
                    if piece.len() == QUICK_STEPS {
                        pause().await;
                    }
                }
            }
        }
        Some(rounds.into_iter().collect())
    }

    fn rounds_of_one_robot(&self) -> Vec<ClassRound> {
        let homes = self.classes.iter().flat_map(|class| std::iter::repeat_n(class.home, class.height.least()));
        let asleep = homes.fold(ClassRound::default(), |round, home| self.with_robot(round, home));
        let mut rounds = vec![asleep];
        for (index, class) in self.classes.iter().enumerate() {
            let home = 1 << class.home;
            let emptied = ClassRound { taken: asleep.taken & !home, ..asleep };
            let remains = match class.height {
                Height::One => vec![emptied],
                Height::Many => vec![asleep, ClassRound { crowded: asleep.crowded & !home, ..asleep }],
                Height::Any => vec![asleep, emptied],
            };
            for target in members(class.activated & !home) {
                let mover = Some((index as u8, target as u8));
                rounds.extend(remains.iter().map(|&rest| ClassRound { mover, ..self.with_robot(rest, target) }));
            }
        }
        rounds
    }

    fn fates(&self, class: &ClassFates) -> ClassSet {
        class.activated | ClassSet::from(self.scheduler != Synchrony::Fsync) << class.home
    }

    fn with_robot(&self, round: ClassRound, target: usize) -> ClassRound {
        let joins = if self.has_heights { round.taken & 1 << target } else { 0 };
        ClassRound { taken: round.taken | 1 << target, crowded: round.crowded | joins, ..round }
    }

    /// The state after `round`, and whether it is seen in a mirror.
    pub(super) fn after(&self, round: ClassRound) -> (ClassState, bool) {
        let class = |target: usize| {
            let height = if round.crowded >> target & 1 == 1 { Height::Many } else { Height::One };
            Class { height: if self.has_heights { height } else { Height::Any }, ..self.targets[target] }
        };
        let classes: SmallVec<[Class; 16]> = members(round.taken).map(class).collect();
        ClassState::of(&classes, self.scale)
    }

    /// Each way that a robot might take in `round`. An activation that changes nothing stands for sleeping too.
    pub(super) fn robot_edges(&self, round: ClassRound) -> Vec<RobotEdge> {
        let mut order: SmallVec<[usize; 16]> = members(round.taken).collect();
        if self.after(round).1 {
            order.sort_by_key(|&target| -self.targets[target].at);
        }
        let mut edges = Vec::new();
        for (from, class) in self.classes.iter().enumerate() {
            let fates = match round.mover {
                _ if self.scheduler != Synchrony::Cent => self.fates(class),
                Some((mover, target)) if usize::from(mover) == from => 1 << class.home | 1 << target,
                _ => 1 << class.home,
            };
            for (to, target) in order.iter().enumerate().filter(|&(_, target)| fates >> target & 1 == 1) {
                let is_activated = class.activated >> target & 1 == 1;
                edges.push(RobotEdge { from: from as u8, to: to as u8, is_activated });
            }
        }
        edges
    }
}
