//! Ctrl-C, for work that has a file to keep or to clear away before it ends.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::signals;

/// The status that shells give to a command ended by Ctrl-C.
pub(crate) const STATUS: u8 = 130;

static HEARD: AtomicBool = AtomicBool::new(false);

/// From now on Ctrl-C only sets this flag.
pub(crate) fn catch() -> &'static AtomicBool {
    signals::catch(|| HEARD.store(true, Relaxed));
    &HEARD
}

/// From now on the first Ctrl-C sets the flag and calls `wake`, and a second ends the program.
pub(crate) fn catch_once(wake: impl Fn() + Send + 'static) {
    signals::catch(move || if HEARD.swap(true, Relaxed) { exit() } else { wake() });
}

pub(crate) fn exit() -> ! {
    std::process::exit(STATUS.into())
}

pub(crate) fn was_heard() -> bool {
    HEARD.load(Relaxed)
}
