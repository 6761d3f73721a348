//! The limits on a call's steps, time, memory and stack.

use std::rc::Rc;
use std::time::Duration;

use web_time::Instant;

use super::super::values::{Flow, ITEMS, Interrupt, Size, Value, too_large};
use super::Interpreter;
use crate::Error;

/// The steps of any call. A step is a turn of a loop, or a call of one of the script's functions.
const STEPS: u64 = 1_000_000;
const STEPS_A_POINT: u64 = 5_000;
const STEPS_A_PAIR: u64 = 20;
const MOST_STEPS: u64 = 1_000_000_000;
/// For each [`STEPS`] that are allowed. It stops a script whose few steps each copy a lot.
const TIME: Duration = Duration::from_secs(3);
/// A longer wait between two looks at the clock means that the program was suspended.
const LONGEST_TICK: Duration = Duration::from_millis(250);
/// The work between two checks of steps, time and memory. A step is one unit, and so are this many items.
const WORK_BETWEEN_CHECKS: usize = 1_024;
const ITEMS_A_UNIT: usize = 16;
/// All variables together may hold as much as this many values of the largest size.
const LARGEST_VALUES: usize = 250;
const NESTED_CALLS: usize = 24;
/// With one more function's expressions, this fits the 1 MB that Windows and browsers give a thread.
const STACK_BYTES: usize = 500 << 10;

pub(super) struct Meter {
    points: usize,
    steps: u64,
    /// Since the last check.
    work: usize,
    /// When the clock was last read, and the time spent until then.
    clock: Option<(Instant, Duration)>,
    pub(super) nested_calls: usize,
    /// The line of the outermost call that the script has made and that is in progress.
    pub(super) outermost_call: Option<usize>,
    stack_start: usize,
    /// With this many captured variables, those that no closure holds any more are dropped.
    sweep_at: usize,
}

impl Meter {
    pub(super) fn new(points: usize) -> Self {
        let stack_start = stack_address();
        Self {
            points,
            steps: 0,
            work: 0,
            clock: None,
            nested_calls: 0,
            outermost_call: None,
            stack_start,
            sweep_at: 32,
        }
    }

    /// Refuses one more call if calls nest too deeply.
    #[inline]
    pub(super) fn check_nesting(&self) -> Flow<()> {
        if self.nested_calls <= NESTED_CALLS && self.stack_start.abs_diff(stack_address()) <= STACK_BYTES {
            return Ok(());
        }
        let error =
            Interrupt::Limit(Error::new("the script's calls nest too deeply").fix("look for endless recursion"));
        Err(self.outermost_call.into_iter().fold(error, Interrupt::at))
    }

    fn check_time(&mut self) -> Flow<()> {
        let now = Instant::now();
        let spent = self.clock.map_or(Duration::ZERO, |(last, spent)| spent + (now - last).min(LONGEST_TICK));
        self.clock = Some((now, spent));
        let points = self.points as u64;
        let steps = (STEPS + STEPS_A_POINT * points + STEPS_A_PAIR * points * points).min(MOST_STEPS);
        let time = TIME * (steps / STEPS) as u32;
        let limit = match (self.steps > steps, spent > time) {
            (true, _) => format!("{steps} steps"),
            (_, true) => format!("{} seconds", time.as_secs()),
            _ => return Ok(()),
        };
        let error = Error::new(format!("the script did not answer within {limit}"));
        Err(Interrupt::Limit(error.fix("look for a loop that never ends")))
    }
}

#[inline(always)]
fn stack_address() -> usize {
    let marker = 0_u8;
    std::ptr::from_ref(std::hint::black_box(&marker)).addr()
}

impl Interpreter<'_> {
    #[inline]
    pub(super) fn step(&mut self) -> Flow<()> {
        self.meter.steps += 1;
        self.work(1)
    }

    /// Checks the size of a value that was just made or gone through, and counts the work.
    #[inline]
    pub(in super::super) fn admit(&mut self, value: &Value) -> Flow<()> {
        let Some(size) = value.size() else { return Ok(()) };
        self.check(size)?;
        self.work(size.total() / ITEMS_A_UNIT)
    }

    /// A list of all that is in sight always fits.
    #[inline]
    pub(in super::super) fn check(&self, size: Size) -> Flow<()> {
        size.check(self.meter.points)
    }

    /// Whether the steps or the time are used up.
    pub(in super::super) fn is_exhausted(&mut self) -> bool {
        self.meter.clock.is_some() && self.meter.check_time().is_err()
    }

    #[inline]
    fn work(&mut self, units: usize) -> Flow<()> {
        self.meter.work += units;
        if self.meter.work < WORK_BETWEEN_CHECKS { Ok(()) } else { self.check_all() }
    }

    #[cold]
    fn check_all(&mut self) -> Flow<()> {
        self.meter.work = 0;
        self.meter.check_time()?;
        let total = |value: &Value| value.size().map_or(0, Size::total);
        let in_use = self.captured.iter().filter(|variable| Rc::strong_count(variable) > 1);
        let held = self.stack.iter().chain(self.constants.iter().flatten()).map(total);
        let held: usize = held.chain(in_use.map(|variable| total(&variable.borrow()))).sum();
        if held > LARGEST_VALUES * (ITEMS + self.meter.points) {
            Err(too_large("all variables together"))
        } else {
            Ok(())
        }
    }

    /// Drops the captured variables that no closure holds, once there are enough to make that worth while.
    pub(super) fn sweep_captured(&mut self) -> Flow<()> {
        if self.captured.len() >= self.meter.sweep_at {
            self.captured.retain(|variable| Rc::strong_count(variable) > 1);
            self.meter.sweep_at = self.meter.sweep_at.max(2 * self.captured.len());
            if self.captured.len() > ITEMS {
                return Err(too_large("variables that closures hold"));
            }
        }
        Ok(())
    }
}
