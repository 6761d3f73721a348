//! Catches Ctrl-C and the signals that ask a process to end.

use std::sync::atomic::{AtomicU8, Ordering::Relaxed};

/// The number of Ctrl-C's signal.
pub(crate) const CTRL_C: u8 = 2;

/// The number of the last signal since [`note`], or 0.
static NOTED: AtomicU8 = AtomicU8::new(0);

/// From now on they only call `heard`. A hang-up that is ignored, as under `nohup`, stays ignored.
pub(super) fn catch(heard: impl FnMut() + Send + 'static) {
    // It fails only if a program that embeds us has a handler, and then Ctrl-C keeps that meaning.
    keeping_hang_up_ignored(|| _ = ctrlc::set_handler(heard));
}

/// From now on they only show in [`noted`]. This is for a command that must know which one came.
pub(crate) fn note() {
    #[cfg(not(unix))]
    catch(|| NOTED.store(CTRL_C, Relaxed));
    #[cfg(unix)]
    keeping_hang_up_ignored(|| {
        extern "C" fn store(signal: libc::c_int) {
            NOTED.store(signal as u8, Relaxed);
        }
        for signal in [libc::SIGINT, libc::SIGTERM, libc::SIGHUP] {
            // SAFETY: the handler only stores to an atomic, which is allowed at any moment.
            unsafe { libc::signal(signal, store as *const () as libc::sighandler_t) };
        }
    });
}

/// The number of the signal that has come, if any has.
pub(crate) fn noted() -> Option<u8> {
    Some(NOTED.load(Relaxed)).filter(|&signal| signal != 0)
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
