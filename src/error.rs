//! The one error type: what is wrong, in which file, where, and what to do about it.

use std::fmt;
use std::path::{Path, PathBuf};

/// A result whose error is an [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Bad input or a missing requirement. It prints as `file: place: message`, then the fix.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(Box<Parts>);

/// What an [`Error`] is about, for a program that treats some differently.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A setting, a name or the content of a file is wrong.
    #[default]
    Input,
    /// A file could not be read or written.
    Io,
    /// An algorithm failed, or answered with something that makes no sense.
    Algorithm,
    /// The model forbids a round that a script, a player or a scheduler chose.
    IllegalRound,
    /// This machine or this build lacks something, such as a display or ffmpeg.
    Requirement,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Parts {
    kind: ErrorKind,
    message: String,
    file: Option<PathBuf>,
    place: Option<String>,
    fix: Option<String>,
}

impl Error {
    /// An error that says what is wrong.
    pub fn new(message: impl Into<String>) -> Self {
        Self(Box::new(Parts { kind: ErrorKind::Input, message: message.into(), file: None, place: None, fix: None }))
    }

    /// Gives it a kind other than [`ErrorKind::Input`].
    #[must_use]
    pub fn of_kind(mut self, kind: ErrorKind) -> Self {
        self.0.kind = kind;
        self
    }

    /// Names the file, unless one nearer to the cause is already named.
    #[must_use]
    pub fn in_file(mut self, file: impl AsRef<Path>) -> Self {
        self.0.file.get_or_insert_with(|| file.as_ref().to_owned());
        self
    }

    /// Names the place, such as `line 3`, unless one nearer to the cause is already named.
    #[must_use]
    pub fn at(mut self, place: impl Into<String>) -> Self {
        self.0.place.get_or_insert_with(|| place.into());
        self
    }

    /// Says what to do about it.
    #[must_use]
    pub fn fix(mut self, fix: impl Into<String>) -> Self {
        self.0.fix = Some(fix.into());
        self
    }

    /// What it is about.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// What is wrong, without the file, the place and the fix.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The file that it is in, if any.
    pub fn file(&self) -> Option<&Path> {
        self.0.file.as_deref()
    }

    /// Where it is, such as `line 3` or `round 2, robot 0`.
    pub fn place(&self) -> Option<&str> {
        self.0.place.as_deref()
    }

    /// The number of its line, if its place begins with one.
    pub(crate) fn line(&self) -> Option<usize> {
        let rest = self.place()?.strip_prefix("line ")?;
        rest.split(|c: char| !c.is_ascii_digit()).next()?.parse().ok()
    }

    /// What to do about it, as given to [`Error::fix`].
    pub fn advice(&self) -> Option<&str> {
        self.0.fix.as_deref()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Parts { message, file, place, fix, .. } = &*self.0;
        let file = file.as_ref().map(|file| format!("{}: ", file.display()));
        let place = place.as_ref().map(|place| format!("{place}: "));
        let fix = fix.as_ref().map(|fix| format!("\n  fix: {fix}"));
        let text: String = [file, place, Some(message.clone()), fix].into_iter().flatten().collect();
        // A message may quote a user's file, which must not drive the terminal.
        f.write_str(&text.replace(|c: char| c.is_control() && c != '\n', " "))
    }
}

impl std::error::Error for Error {}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_nearest_place_is_kept_and_escape_codes_are_not() {
        let error = Error::new("bad \x1b[2J").at("line 3").fix("mend it").in_file("a.toml").at("line 1").in_file("b");
        assert_eq!(error.to_string(), "a.toml: line 3: bad  [2J\n  fix: mend it");
    }

    #[test]
    fn only_a_place_that_begins_with_a_line_gives_one() {
        let lines = ["line 12", "line 3, robot 4", "round 2, robot 0"].map(|place| Error::new("bad").at(place).line());
        assert_eq!(lines, [Some(12), Some(3), None]);
    }
}
