//! Writes to the terminal. Unlike `println!` it does not panic when the reader has gone.

use std::fmt::Arguments;
use std::io::{ErrorKind, Write, stderr, stdout};

/// Prints a line of results.
pub(super) fn line(text: Arguments) {
    match writeln!(stdout(), "{text}") {
        Ok(()) => {}
        Err(error) if error.kind() == ErrorKind::BrokenPipe => std::process::exit(0),
        Err(error) => {
            note(format_args!("error: cannot write the output: {error}"));
            std::process::exit(2);
        }
    }
}

/// Prints a warning, a notice or an error.
pub(super) fn note(text: Arguments) {
    // With standard error gone there is nobody left to tell.
    let _ = writeln!(stderr(), "{text}");
}
