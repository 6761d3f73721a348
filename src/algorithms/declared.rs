//! Checks the names that a user's file declares, and turns them into what the model needs.

use std::collections::BTreeSet;
use std::path::Path;
use std::sync::{Mutex, PoisonError};

use super::rule::describe;
use crate::model::{About, Colour, Model, Provenance};
use crate::{Error, Result, input};

/// The most characters in the name of an algorithm, a colour or a branch.
const LONGEST_NAME: usize = 64;

/// The description of the algorithm in the file at `path`, named after the file unless it has a `name`.
/// An error comes with the key that caused it.
pub(super) fn about(
    path: &Path,
    name: Option<String>,
    colours: &[String],
    model: Model,
) -> Result<About, (&'static str, Error)> {
    let name = name.unwrap_or_else(|| path.file_stem().unwrap_or_default().to_string_lossy().into_owned());
    check_name("the algorithm", &name).map_err(|error| ("name", error))?;
    check_colours(colours).map_err(|error| ("colours", error))?;
    let colours: Vec<&str> = colours.iter().map(String::as_str).collect();
    Ok(About { provenance: Provenance::Original, ..describe(&name, &colours, model) })
}

fn check_colours(colours: &[String]) -> Result<()> {
    if colours.len() > Colour::LIMIT {
        let message = format!("there are {} colours, and the limit is {}", colours.len(), Colour::LIMIT);
        return Err(Error::new(message).fix("use fewer"));
    }
    for (index, colour) in colours.iter().enumerate() {
        check_name("a colour", colour)?;
        if colours[..index].iter().any(|earlier| input::same_name(earlier, colour)) {
            return Err(Error::new(format!("the colour `{colour}` is listed twice")).fix("give each its own name"));
        }
    }
    Ok(())
}

pub(super) fn check_name(what: &str, name: &str) -> Result<()> {
    if name.trim().is_empty() || name.chars().count() > LONGEST_NAME || name.contains(char::is_control) {
        let fix = format!("use 1 to {LONGEST_NAME} characters on one line");
        return Err(Error::new(format!("the name of {what} is empty, too long or not printable")).fix(fix));
    }
    Ok(())
}

/// The colour of this name, in any letter case.
pub(super) fn colour(about: &About, name: &str) -> Result<Colour> {
    input::choose("colour", name, &about.colours).map(Colour::new)
}

/// A branch's label as a [`Decision`](crate::Decision) carries it. Each text is kept once, however often it is loaded.
pub(super) fn lasting(label: &str) -> &'static str {
    static KEPT: Mutex<BTreeSet<&'static str>> = Mutex::new(BTreeSet::new());
    let mut kept = KEPT.lock().unwrap_or_else(PoisonError::into_inner);
    kept.get(label).copied().unwrap_or_else(|| {
        let label = &*String::from(label).leak();
        kept.insert(label);
        label
    })
}
