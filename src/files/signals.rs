//! Catches Ctrl-C and the signals that ask a process to end.

/// From now on they only call `heard`. A hang-up that is ignored, as under `nohup`, stays ignored.
pub(super) fn catch(heard: impl FnMut() + Send + 'static) {
    // It fails only if a program that embeds us has a handler, and then Ctrl-C keeps that meaning.
    keeping_hang_up_ignored(|| _ = ctrlc::set_handler(heard));
}

#[cfg(unix)]
fn keeping_hang_up_ignored(set_handlers: impl FnOnce()) {
    use std::mem::zeroed;
    use std::ptr::{null, null_mut};

    // SAFETY: these C structures are valid as zeros, every pointer is null or to one of them, and no handler is set.
    unsafe {
        let mut before: libc::sigaction = zeroed();
        libc::sigaction(libc::SIGHUP, null(), &mut before);
        if before.sa_sigaction != libc::SIG_IGN {
            return set_handlers();
        }
        // Held back meanwhile, so that one which comes in between is dropped too.
        let mut hang_up: libc::sigset_t = zeroed();
        let mut mask: libc::sigset_t = zeroed();
        libc::sigemptyset(&mut hang_up);
        libc::sigaddset(&mut hang_up, libc::SIGHUP);
        libc::pthread_sigmask(libc::SIG_BLOCK, &hang_up, &mut mask);
        set_handlers();
        libc::sigaction(libc::SIGHUP, &before, null_mut());
        libc::pthread_sigmask(libc::SIG_SETMASK, &mask, null_mut());
    }
}

#[cfg(not(unix))]
fn keeping_hang_up_ignored(set_handlers: impl FnOnce()) {
    set_handlers();
}
