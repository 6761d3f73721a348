//! A quick pass over TOML or JSON that checks the limits, before a parser spends time and memory on it.

use std::ops::Range;

use super::tokens::{Token, Tokens};
use super::{MAX_ROBOTS, too_many_robots};
use crate::{Error, Result};

const MAX_DEPTH: usize = 64;

pub(super) struct Outline {
    /// The document's own `version`.
    pub(super) version: Option<f64>,
    /// The lines that need mending.
    pub(super) spoiled: Vec<Range<usize>>,
}

/// Refuses a document that is nested too deep or lists too many robots.
pub(super) fn outline(text: &str) -> Result<Outline> {
    let mut tokens = Tokens::new(text);
    // The depth of the document's own keys. TOML has none after its first table header.
    let mut top = Some(usize::from(is_json(text)));
    let (mut version, mut depth, mut robots, mut list) = (None, 0_usize, 0, None);
    let mut last = [Token::Close; 2];
    while let Some(token) = tokens.next() {
        match token {
            Token::Open => {
                robots += usize::from(list == Some(depth));
                depth += 1;
                if last[1] == Token::Assign && last[0].is("robots") {
                    list = Some(depth);
                } else if last[1] != Token::Assign && depth == 1 && top == Some(0) {
                    top = None;
                }
            }
            Token::Close => {
                robots += usize::from(depth == 2 && last[0] == Token::Open && last[1].is("robots"));
                list = list.filter(|&list| list != depth);
                depth = depth.saturating_sub(1);
            }
            Token::Word(word) if top == Some(depth) && last[1] == Token::Assign && last[0].is("version") => {
                version = String::from_utf8_lossy(word).parse().ok();
            }
            _ => {}
        }
        if depth > MAX_DEPTH || robots > MAX_ROBOTS {
            let error = if depth > MAX_DEPTH { too_deep() } else { too_many_robots() };
            return Err(error.at(format!("line {}", line_at(text, tokens.span.end))));
        }
        last = [last[1], token];
    }
    Ok(Outline { version, spoiled: tokens.spoiled })
}

pub(super) fn too_deep() -> Error {
    Error::new(format!("the nesting is deeper than the limit of {MAX_DEPTH}")).fix("look for brackets left open")
}

pub(super) fn is_json(text: &str) -> bool {
    text.trim_start().starts_with('{')
}

/// The line, counted from 1, that holds this byte.
pub(super) fn line_at(text: &str, offset: usize) -> usize {
    1 + text.bytes().take(offset).filter(|&byte| byte == b'\n').count()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn version_within_limits(text: &str) -> Result<Option<f64>> {
        outline(text).map(|outline| outline.version)
    }

    #[test]
    fn only_the_documents_own_version_counts() {
        for (text, version) in [
            ("list = [1]\nVersion = 2 # version = 3\n[model]\nversion = 4", Some(2.0)),
            (r#"{"scenario": {"version": 1}, "title": "version: 9", "version": 5}"#, Some(5.0)),
            ("text = '''\nversion = 2'''", None),
        ] {
            assert_eq!(version_within_limits(text), Ok(version));
        }
    }

    #[test]
    fn brackets_count_towards_the_depth_unless_they_are_text() {
        let nested = |depth| "[".repeat(depth) + "]".repeat(depth).as_str();
        assert!(version_within_limits(&format!("a = {}", nested(64))).is_ok());
        assert!(version_within_limits(&format!("a = \"\\\"{0}\" # {0}", nested(99))).is_ok());
        assert_eq!(version_within_limits(&format!("\na = {}", nested(65))), Err(too_deep().at("line 2")));
    }

    #[test]
    fn robots_are_counted_in_every_way_of_listing_them() {
        for (start, robot) in [("", "[[robots]]\n"), ("robots = [", "{},"), ("{\"robots\":[", "{},")] {
            let mut text = start.to_owned() + robot.repeat(MAX_ROBOTS).as_str();
            assert!(version_within_limits(&text).is_ok());
            text += robot;
            assert!(version_within_limits(&text).unwrap_err().to_string().contains("1,000,000"));
        }
    }
}
