//! Writes to the terminal. Unlike `println!` it does not panic when the reader has gone.

use std::fmt::{Arguments, Display};
use std::io::{self, ErrorKind, Write, stderr, stdout};

/// Prints a line of results.
pub(super) fn line(text: Arguments) {
    check(writeln!(stdout(), "{text}"));
}

/// Takes results that are too long to hold as a line. It returns no error.
pub(super) struct StandardOutput;

impl Write for StandardOutput {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        check(stdout().write_all(bytes));
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        check(stdout().flush());
        Ok(())
    }
}

fn check(written: io::Result<()>) {
    // After `| head` the command goes on, so that its exit status still tells a failure from a success.
    if let Err(error) = written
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
