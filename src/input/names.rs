//! Matches names in any letter case and with `_` or `-`, and suggests the nearest.

use super::excerpt;
use super::text::plain;
use crate::{Error, Result};

/// A message lists at most this many names.
const LISTED: usize = 24;

fn folded(name: &str) -> impl Iterator<Item = char> {
    name.trim().chars().map(plain).flat_map(char::to_lowercase).map(|c| if matches!(c, '_' | ' ') { '-' } else { c })
}

pub(crate) fn same_name(a: &str, b: &str) -> bool {
    a == b || folded(a).eq(folded(b))
}

/// The index of `text` among `names`. An exact match comes first, since two colours may differ only in case.
pub(crate) fn choose(kind: &str, text: &str, names: &[impl AsRef<str>]) -> Result<usize> {
    let exact = names.iter().position(|name| name.as_ref() == text);
    exact.or_else(|| names.iter().position(|name| same_name(name.as_ref(), text))).ok_or_else(|| {
        let names: Vec<&str> = names.iter().map(AsRef::as_ref).collect();
        let more = if names.len() > LISTED { ", ..." } else { "" };
        let all = format!("one of {}{more}", names[..names.len().min(LISTED)].join(", "));
        let fix = match nearest(text, &names) {
            Some(name) => format!("did you mean `{name}`? Use {all}"),
            None => format!("use {all}"),
        };
        Error::new(format!("unknown {kind} `{}`", excerpt(text))).fix(fix)
    })
}

fn nearest<'a>(text: &str, names: &[&'a str]) -> Option<&'a str> {
    let typed: String = folded(text).take(64).collect();
    let likeness = |name: &str| {
        let name: String = folded(name).collect();
        let edits = strsim::normalized_damerau_levenshtein(&typed, &name);
        let is_part = typed.len().min(name.len()) >= 3 && (name.contains(&typed) || typed.contains(&name));
        if is_part { edits.max(0.5 + edits / 2.0) } else { edits }
    };
    let best = names.iter().rev().map(|&name| (likeness(name), name)).max_by(|a, b| a.0.total_cmp(&b.0));
    best.filter(|&(likeness, _)| likeness >= 0.5).map(|(_, name)| name)
}

#[cfg(test)]
mod tests {
    use super::*;

    const NAMES: [&str; 4] = ["fsync", "ssync", "round-robin", "async-lc-atomic"];

    #[test]
    fn names_match_in_any_case_and_with_either_dash() {
        for text in ["ROUND_ROBIN", "Round-Robin", " round robin "] {
            assert_eq!(choose("scheduler", text, &NAMES), Ok(2));
        }
        assert_eq!(choose("colour", "a", &["A", "a"]), Ok(1));
    }

    #[test]
    fn a_mistyped_name_suggests_the_nearest_if_any_is_near() {
        assert_eq!(nearest("roundrobbin", &NAMES), Some("round-robin"));
        assert_eq!(nearest("lc_atomic", &NAMES), Some("async-lc-atomic"));
        assert_eq!(nearest("banana", &NAMES), None);
    }
}
