//! Ctrl-C, for the commands that have something to keep or to clear away before they end.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// The status that shells give to a command ended by Ctrl-C.
pub(super) const STATUS: u8 = 130;

static HEARD: AtomicBool = AtomicBool::new(false);

/// From now on Ctrl-C only sets this flag.
pub(super) fn catch() -> &'static AtomicBool {
    // It fails only if a program that embeds us has a handler, and then Ctrl-C keeps that meaning.
    let _ = ctrlc::set_handler(|| HEARD.store(true, Relaxed));
    &HEARD
}

pub(super) fn was_heard() -> bool {
    HEARD.load(Relaxed)
}
