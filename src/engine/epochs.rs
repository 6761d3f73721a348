//! Which robots have completed a cycle since the last epoch, and since anything last changed.

use super::cycle::Cycle;

/// Counts the robots that have been marked since the last reset, which takes constant time.
#[derive(Clone, Debug)]
struct MarkCount {
    marks: Vec<u64>,
    generation: u64,
    marked: usize,
}

impl MarkCount {
    fn new(robots: usize) -> Self {
        Self { marks: vec![0; robots], generation: 1, marked: 0 }
    }

    #[inline]
    fn mark(&mut self, robot: usize) {
        self.marked += usize::from(std::mem::replace(&mut self.marks[robot], self.generation) != self.generation);
    }

    fn reset(&mut self) {
        (self.generation, self.marked) = (self.generation + 1, 0);
    }

    fn is_full(&self) -> bool {
        self.marked == self.marks.len()
    }
}

/// What has happened since some earlier round, as far as it bears on whether that stretch can repeat.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Events {
    /// A view or a stop was drawn at random.
    pub(super) random: bool,
    /// A tie or a view was chosen, which goes by the robot's own axes.
    pub(super) chosen: bool,
    /// A move was longer than δ.
    pub(super) long_move: bool,
}

#[derive(Clone, Debug)]
pub(super) struct Epochs {
    epoch: MarkCount,
    /// The last round that changed a position or a colour.
    pub(super) changed: u64,
    /// The last round that changed a position.
    pub(super) moved: u64,
    quiet: MarkCount,
    /// Whether a quiet cycle had a choice, so that another choice might not be quiet.
    pub(super) quiet_by_choice: bool,
    /// The same two for the rule inside a wrapper, whose phases never rest.
    inner_changed: u64,
    inner_quiet: MarkCount,
    pub(super) events: Events,
}

impl Epochs {
    pub(super) fn new(robots: usize) -> Self {
        Self {
            epoch: MarkCount::new(robots),
            changed: 0,
            moved: 0,
            quiet: MarkCount::new(robots),
            quiet_by_choice: false,
            inner_changed: 0,
            inner_quiet: MarkCount::new(robots),
            events: Events::default(),
        }
    }

    /// Notes a change in `round`; `inner` unless only a wrapper's phase changed.
    #[inline]
    pub(super) fn change(&mut self, round: u64, inner: bool) {
        self.changed = round;
        self.quiet.reset();
        self.quiet_by_choice = false;
        if inner {
            self.inner_changed = round;
            self.inner_quiet.reset();
        }
    }

    /// Notes the end of some cycles whose Looks were in the round `looked`.
    #[inline]
    pub(super) fn complete(&mut self, cycles: &[Cycle], looked: u64) {
        if cycles.len() == self.epoch.marks.len() {
            self.epoch.marked = cycles.len();
        } else {
            cycles.iter().for_each(|cycle| self.epoch.mark(cycle.robot));
        }
        for cycle in cycles.iter().take_while(|_| looked > self.inner_changed) {
            if looked > self.changed {
                self.quiet.mark(cycle.robot);
                self.quiet_by_choice |= cycle.chosen;
            }
            if !cycle.bookkeeping && !cycle.chosen {
                self.inner_quiet.mark(cycle.robot);
            }
        }
    }

    /// Whether an epoch has just ended. If so, the next begins.
    pub(super) fn end_epoch(&mut self) -> bool {
        let ended = self.epoch.is_full();
        if ended {
            self.epoch.reset();
        }
        ended
    }

    /// The share of the robots that have completed a cycle in this epoch.
    pub(super) fn epoch_share(&self) -> f64 {
        self.epoch.marked as f64 / self.epoch.marks.len() as f64
    }

    /// Whether every robot has completed a whole cycle since the last change.
    pub(super) fn is_quiet(&self) -> bool {
        self.quiet.is_full()
    }

    /// Whether every robot has run the inner rule, with no choice, since it last changed anything.
    pub(super) fn is_inner_quiet(&self) -> bool {
        self.inner_quiet.is_full()
    }
}
