//! Signals for the processes that a test has started.

/// Sends the signal of this name, such as `TERM`. Returns whether the process was there to get it.
pub fn signal(process: u32, name: &str) -> bool {
    let sent = std::process::Command::new("sh").arg("-c").arg(format!("kill -{name} {process}")).status();
    sent.is_ok_and(|status| status.success())
}
