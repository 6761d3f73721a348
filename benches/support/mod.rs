//! Runs the binary as a user would, and measures it.

mod memory;

use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

/// Runs a command line in `folder`. Gives the seconds taken and, where the system tells, the peak memory in MB.
pub fn measure(folder: &Path, line: &str) -> (f64, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_gatherlight"));
    command.args(line.split_whitespace()).current_dir(folder).stdout(Stdio::null()).stderr(Stdio::piped());
    let (began, mut peak, mut child) = (Instant::now(), None, command.spawn().unwrap());
    while child.try_wait().unwrap().is_none() {
        peak = memory::peak_megabytes(child.id()).or(peak);
        std::thread::sleep(Duration::from_millis(10));
    }
    let (took, output) = (began.elapsed().as_secs_f64(), child.wait_with_output().unwrap());
    let notes = String::from_utf8_lossy(&output.stderr);
    // A fallback would be measured in place of what was asked for.
    assert!(output.status.success() && !notes.contains("not available"), "{line}: {notes}");
    (took, peak.map_or("unknown".to_owned(), |peak| format!("{peak:.1}")))
}
