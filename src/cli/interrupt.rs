//! Ctrl-C, for the commands that have something to keep or to clear away before they end.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// The status that shells give to a command ended by Ctrl-C.
pub(super) const STATUS: u8 = 130;

static HEARD: AtomicBool = AtomicBool::new(false);

/// From now on Ctrl-C only sets this flag.
pub(super) fn catch() -> &'static AtomicBool {
    crate::signals::catch(|| HEARD.store(true, Relaxed));
    &HEARD
}

pub(super) fn was_heard() -> bool {
    HEARD.load(Relaxed)
}
