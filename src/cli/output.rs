//! Writes to the terminal. Unlike `println!` it does not panic when the reader has gone.

use std::fmt::{Arguments, Display};
use std::io::{ErrorKind, Write, stderr, stdout};

/// Prints a line of results.
pub(super) fn line(text: Arguments) {
    // After `| head` the command goes on, so that its exit status still tells a failure from a success.
    if let Err(error) = writeln!(stdout(), "{text}")
        && error.kind() != ErrorKind::BrokenPipe
    {
        remark(format_args!("error: cannot write the output: {error}"));
        std::process::exit(2);
    }
}

/// Prints a line that is no result.
pub(super) fn remark(text: impl Display) {
    // With standard error gone there is nobody left to tell.
    let _ = writeln!(stderr(), "{text}");
}

/// Says that something was done otherwise than might be expected.
pub(super) fn note(text: impl Display) {
    remark(format_args!("note: {text}"));
}

/// Says why the results may mislead.
pub(super) fn warn(text: impl Display) {
    remark(format_args!("warning: {text}"));
}

/// The columns of the terminal that gets the results, if one does.
pub(super) fn width() -> Option<u16> {
    terminal_size::terminal_size_of(stdout()).map(|(width, _)| width.0)
}
