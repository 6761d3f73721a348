//! The adversary's choices inside one Look and Compute: arbitrary views and free ties.

use std::cell::{Cell, RefCell};

use smallvec::SmallVec;

use super::{RandomStream, Stream};
use crate::{Error, ErrorKind};

/// Answers each free choice of one activation in turn, and notes what was asked.
#[derive(Default)]
pub(crate) struct Choices<'a> {
    /// The answers laid down beforehand. Past them a tie takes its first option.
    given: &'a [usize],
    /// If not zero, the views past `given` are drawn from this.
    noise: Cell<u64>,
    /// Each answer with its number of options.
    taken: RefCell<SmallVec<[(u32, u32); 2]>>,
    failure: Cell<Option<Error>>,
    /// Whether there was a choice, a toss or a failure.
    used: Cell<bool>,
    /// What the robot's coin is seeded with. Without it, a toss is one more choice of the adversary's.
    coin_seed: Option<u64>,
    coin: RefCell<Option<Box<RandomStream>>>,
    /// Whether a number was asked for without a seed, which has more outcomes than can be tried.
    unlisted: Cell<bool>,
}

impl<'a> Choices<'a> {
    pub(crate) fn given(given: &'a [usize]) -> Self {
        Self { given, ..Self::default() }
    }

    /// Choices whose views are random.
    pub(crate) fn drawn(noise: u64) -> Self {
        Self { noise: Cell::new(noise | 1), ..Self::default() }
    }

    /// The same choices for a robot whose coin has this seed.
    pub(crate) fn with_coin(self, seed: u64) -> Self {
        Self { coin_seed: Some(seed), ..self }
    }

    pub(super) fn toss(&self) -> bool {
        self.draw().map_or_else(|| self.tie(2) == 1, |number| number < 0.5)
    }

    pub(super) fn number(&self) -> f64 {
        self.draw().unwrap_or_else(|| {
            self.unlisted.set(true);
            0.5
        })
    }

    fn draw(&self) -> Option<f64> {
        self.used.set(true);
        let seed = self.coin_seed?;
        Some(self.coin.borrow_mut().get_or_insert_with(|| Box::new(RandomStream::new(seed, Stream::Coins))).unit())
    }

    /// Whether the robot has used its seeded coin.
    pub(crate) fn has_tossed(&self) -> bool {
        self.coin.borrow().is_some()
    }

    /// Whether trying all answers would miss some outcomes.
    pub(super) fn is_unlisted(&self) -> bool {
        self.unlisted.get()
    }

    pub(super) fn tie(&self, options: usize) -> usize {
        self.answer(options, 0)
    }

    pub(super) fn view(&self, options: usize) -> usize {
        // A multiplicative generator: an odd state stays odd, and zero stays zero.
        self.noise.set(self.noise.get().wrapping_mul(0xd134_2543_de82_ef95));
        self.answer(options, (self.noise.get() >> 33) as usize)
    }

    fn answer(&self, options: usize, otherwise: usize) -> usize {
        if options < 2 {
            return 0;
        }
        self.used.set(true);
        let mut taken = self.taken.borrow_mut();
        let answer = self.given.get(taken.len()).copied().unwrap_or(otherwise) % options;
        taken.push((answer as u32, options as u32));
        answer
    }

    /// Whether the adversary had any choice, or the rule failed.
    #[inline]
    pub(crate) fn any(&self) -> bool {
        self.used.get()
    }

    /// The answers, as [`Choices::given`] replays them.
    pub(crate) fn answers(&self) -> Vec<usize> {
        let taken = self.taken.borrow();
        let needed = taken.iter().rposition(|&(answer, _)| answer != 0).map_or(0, |last| last + 1);
        taken[..needed].iter().map(|&(answer, _)| answer as usize).collect()
    }

    /// The answers that come next when trying them all.
    pub(super) fn next_answers(&self) -> Option<Vec<usize>> {
        let taken = self.taken.borrow();
        let last = taken.iter().rposition(|&(answer, options)| answer + 1 < options)?;
        let mut answers: Vec<usize> = taken[..=last].iter().map(|&(answer, _)| answer as usize).collect();
        answers[last] += 1;
        Some(answers)
    }

    pub(super) fn fail(&self, error: Error) {
        self.used.set(true);
        self.failure.set(Some(error.of_kind(ErrorKind::Algorithm)));
    }

    /// The error with which the rule gave up, if it did.
    pub(crate) fn take_failure(&self) -> Option<Error> {
        self.failure.take()
    }
}
