//! The limits on a script's steps, time and memory. Rhai itself has no way to reach files or the network.

use std::cell::Cell;
use std::io::Write;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Duration;

use rhai::{Dynamic, Engine, EvalAltResult, FnPtr, Position};
use web_time::Instant;

use super::{Answer, snapshot, throw};
use crate::Error;

/// The steps of one call, and how many more each point in sight allows.
const STEPS: u64 = 1_000_000;
const STEPS_A_POINT: u64 = 5_000;
/// For a script whose few steps each copy a lot.
const TIME: Duration = Duration::from_secs(3);
/// A longer wait between two looks at the clock means that the program was suspended.
const LONGEST_TICK: Duration = Duration::from_millis(250);
const ITEMS: usize = 20_000;
const TEXT: usize = 100_000;
/// Deeper values would overflow the stack when copied or dropped.
const NESTING: usize = 64;
const PRINTED_LINES: usize = 1_000;

thread_local! {
    /// When the clock was last read in this call, and the time spent until then.
    static CLOCK: Cell<Option<(Instant, Duration)>> = const { Cell::new(None) };
    /// How many variables this call has read.
    static READS: Cell<u64> = const { Cell::new(0) };
}

pub(super) fn engine() -> Engine {
    let mut engine = Engine::new();
    engine
        .set_max_call_levels(24)
        .set_max_expr_depths(96, 96)
        .set_max_variables(256)
        .set_max_array_size(ITEMS)
        .set_max_map_size(ITEMS)
        .set_max_string_size(TEXT)
        .set_fail_on_invalid_map_property(true)
        .disable_symbol("eval")
        .on_progress(|steps| if steps.is_multiple_of(256) { overrun(steps).map(Dynamic::from) } else { None });
    let refuse = || -> Answer<()> { Err(throw(Error::new("a robot has no clock to sleep by").fix("remove `sleep`"))) };
    engine.register_fn("sleep", move |_: i64| refuse()).register_fn("sleep", move |_: f64| refuse());
    let printed = AtomicUsize::new(0);
    engine.on_print(move |text| print(text, &printed));
    let printed = AtomicUsize::new(0);
    engine.on_debug(move |text, _, _| print(text, &printed));
    watch_variables(&mut engine);
    engine
}

/// Begins the count for one call.
pub(super) fn start_meter() {
    CLOCK.set(None);
    READS.set(0);
}

pub(super) fn memory_limits() -> String {
    format!("keep each value to {ITEMS} items, {TEXT} bytes of text and {NESTING} levels of nesting")
}

fn overrun(steps: u64) -> Option<Error> {
    let now = Instant::now();
    let spent = CLOCK.get().map_or(Duration::ZERO, |(last, spent)| spent + (now - last).min(LONGEST_TICK));
    CLOCK.set(Some((now, spent)));
    let allowed = STEPS + STEPS_A_POINT * snapshot::points_in_snapshot() as u64;
    let limit = match (steps > allowed, spent > TIME) {
        (true, _) => format!("{allowed} steps"),
        (_, true) => format!("{} seconds", TIME.as_secs()),
        _ => return None,
    };
    Some(Error::new(format!("the script did not answer within {limit}")).fix("look for a loop that never ends"))
}

#[expect(deprecated, reason = "Rhai marks these two hooks as deprecated to say that they may change")]
fn watch_variables(engine: &mut Engine) {
    // A closure would otherwise lock `seen`, and `seen.spots.filter(|spot| spot != seen.me)` would be refused.
    engine.on_def_var(|_, variable, _| Ok(variable.name() != "seen"));
    engine.on_var(|name, _, context| {
        READS.set(READS.get() + 1);
        let too_deep = |(_, _, value)| is_deeper(value, NESTING);
        if READS.get().is_multiple_of(128) && context.scope().iter_raw().any(too_deep) {
            return Err(EvalAltResult::ErrorDataTooLarge("Depth of nesting".into(), Position::NONE).into());
        }
        Ok((name == "seen" && snapshot::points_in_snapshot() > 0).then(|| Dynamic::from(snapshot::Seen)))
    });
}

fn is_deeper(value: &Dynamic, levels: usize) -> bool {
    let Some(levels) = levels.checked_sub(1) else { return true };
    let Some(value) = value.read_lock::<Dynamic>() else { return false };
    let deeper = |item: &Dynamic| is_deeper(item, levels);
    value.as_array_ref().is_ok_and(|array| array.iter().any(deeper))
        || value.as_map_ref().is_ok_and(|map| map.values().any(deeper))
        || value.read_lock::<FnPtr>().is_some_and(|closure| closure.iter_curry().any(deeper))
}

/// To standard error, where it cannot spoil a result.
fn print(text: &str, printed: &AtomicUsize) {
    let line = match printed.fetch_add(1, Relaxed) {
        ..PRINTED_LINES => text.replace(|c: char| c.is_control() && c != '\n', " "),
        PRINTED_LINES => "(the script's further output is left out)".to_owned(),
        _ => return,
    };
    // A closed standard error is no reason to end the run.
    let _ = writeln!(std::io::stderr(), "{line}");
}
