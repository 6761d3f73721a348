//! Reads TOML or JSON into a serde type, with errors that point at the line.

use std::borrow::Cow;
use std::fmt;
use std::marker::PhantomData;

use serde::de::{self, DeserializeOwned, DeserializeSeed, Deserializer, IgnoredAny, MapAccess, SeqAccess, Visitor};

use super::lenient::Lenient;
use super::outline::{is_json, line_at, too_deep, version_within_limits};
use super::text::plain;
use super::{excerpt, same_name};
use crate::{Error, Result};

/// Parsing more TOML than this takes too much memory to be worth a line's number.
const MAX_REREAD: usize = 8 << 20;

/// serde's words, and ours for them.
const WORDING: [(&str, &str); 14] = [
    ("invalid type: ", "found "),
    ("invalid value: ", "found "),
    ("found sequence", "found a list"),
    ("found map", "found a table"),
    ("floating point `", "the number `"),
    ("expected usize", "expected a whole number from 0 up"),
    ("expected u64", "expected a whole number from 0 up"),
    ("expected u32", "expected a whole number from 0 to 4294967295"),
    ("expected f64", "expected a number"),
    ("expected f32", "expected a number"),
    ("expected a boolean", "expected true or false"),
    ("expected a sequence", "expected a list"),
    ("missing field", "missing key"),
    ("duplicate field", "duplicate key"),
];

/// Reads JSON if the text begins with a brace, and otherwise TOML.
pub(crate) fn parse<T: DeserializeOwned>(text: &str) -> Result<T> {
    let text = &*mended(text)?;
    read(text, Lenient(PhantomData)).map_err(|fault| fault.explain(text))
}

/// The text with curly quotes and their like made plain, if it cannot be read with them.
pub(crate) fn mended(text: &str) -> Result<Cow<'_, str>> {
    version_within_limits(text)?;
    let is_readable = |text: &str| read(text, PhantomData::<IgnoredAny>).is_ok();
    if !text.is_ascii() && text.contains(|c| plain(c) != c) && !is_readable(text) {
        let mended: String = text.chars().map(plain).collect();
        version_within_limits(&mended)?;
        if is_readable(&mended) {
            return Ok(mended.into());
        }
    }
    Ok(text.into())
}

/// Reads one value as leniently as [`parse`] does, for a visitor that has taken it out of the document.
pub(crate) fn leniently<'de, T: de::Deserialize<'de>, D: Deserializer<'de>>(from: D) -> Result<T, D::Error> {
    T::deserialize(Lenient(from))
}

/// Refuses a newer version of the format by name, before its new keys are taken for mistakes.
pub(crate) fn check_version(text: &str, kind: &str, newest: u32) -> Result<()> {
    version_within_limits(&mended(text)?)?.map_or(Ok(()), |version| refuse_newer(version, kind, newest))
}

pub(crate) fn refuse_newer(version: f64, kind: &str, newest: u32) -> Result<()> {
    if version > f64::from(newest) {
        let message = format!("this {kind} is of version {version}, and the newest that can be read is {newest}");
        return Err(Error::new(message).fix("update gatherlight"));
    }
    Ok(())
}

/// Adds the line of the value at `path`, such as `robots/2/light`, to an error found after parsing.
pub(crate) fn point_at(error: Error, text: &str, path: &str) -> Error {
    if text.len() > MAX_REREAD && !is_json(text) {
        return error;
    }
    // Both parsers say where a failure happened, so fail there.
    match read(&mended(text).unwrap_or_default(), Seek(&path.split('/').collect::<Vec<_>>())) {
        Err(Fault { line: Some(line), .. }) => error.at(format!("line {line}")),
        _ => error,
    }
}

struct Fault {
    message: String,
    line: Option<usize>,
}

fn read<'a, S: DeserializeSeed<'a>>(text: &'a str, seed: S) -> Result<S::Value, Fault> {
    if is_json(text) {
        let mut json = serde_json::Deserializer::from_str(text);
        seed.deserialize(&mut json).and_then(|value| json.end().map(|()| value)).map_err(|error| {
            let place = format!(" at line {} column {}", error.line(), error.column());
            Fault { message: error.to_string().replace(&place, ""), line: Some(error.line().max(1)) }
        })
    } else {
        toml::Deserializer::parse(text).and_then(|toml| seed.deserialize(toml)).map_err(|error| Fault {
            message: error.message().trim().to_owned(),
            line: error.span().map(|span| line_at(text, span.start)),
        })
    }
}

impl Fault {
    fn explain(self, text: &str) -> Error {
        let source = self.line.and_then(|line| text.lines().nth(line - 1)).unwrap_or_default();
        let (message, fix) = self.message.split_once("\n  fix: ").unwrap_or((&self.message, ""));
        let mut message: String = message.chars().filter(|c| !c.is_control()).take(300).collect();
        for (theirs, ours) in WORDING {
            message = message.replace(theirs, ours);
        }
        if let Some((found, _)) = message.split_once("expected struct ") {
            message = format!("{found}expected a table of keys and values");
        }
        let error = if message.contains("recurs") {
            too_deep()
        } else if !fix.is_empty() {
            Error::new(message).fix(fix)
        } else if source.trim().is_empty() || source.len() > 200 {
            Error::new(message)
        } else {
            Error::new(message).fix(format!("correct `{}`", excerpt(source)))
        };
        match self.line {
            Some(line) => error.at(format!("line {line}")),
            None => error,
        }
    }
}

/// Walks down a path of keys and indices, and fails on the value at its end.
struct Seek<'a>(&'a [&'a str]);

impl<'de> DeserializeSeed<'de> for Seek<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, from: D) -> Result<(), D::Error> {
        from.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for Seek<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a table or a list")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<(), A::Error> {
        let (wanted, rest) = self.0.split_first().ok_or_else(|| de::Error::custom("found"))?;
        while let Some(key) = entries.next_key::<String>()? {
            if same_name(&key, wanted) {
                entries.next_value_seed(Seek(rest))?;
                // The rest of the path is missing, so this is the nearest place.
                return Err(de::Error::custom("found"));
            }
            entries.next_value::<IgnoredAny>()?;
        }
        Ok(())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<(), A::Error> {
        let (wanted, rest) = self.0.split_first().ok_or_else(|| de::Error::custom("found"))?;
        for _ in 0..wanted.parse().unwrap_or(0) {
            if items.next_element::<IgnoredAny>()?.is_none() {
                break;
            }
        }
        items.next_element_seed(Seek(rest))?;
        Err(de::Error::custom("found"))
    }
}

#[cfg(test)]
mod tests {
    use serde::Deserialize;

    use super::*;

    #[derive(Debug, PartialEq, Deserialize)]
    struct Sample {
        max_rounds: Option<u64>,
        #[serde(default)]
        rule: Vec<Rule>,
    }

    #[derive(Debug, PartialEq, Deserialize)]
    struct Rule {
        share: f64,
    }

    fn error_of(text: &str) -> String {
        parse::<Sample>(text).unwrap_err().to_string()
    }

    #[test]
    fn keys_and_numbers_may_be_spelled_as_people_do() {
        let sample = Sample { max_rounds: Some(1000), rule: vec![Rule { share: 2.0 }] };
        for text in ["Max-Rounds = 1e3\n[[RULE]]\nShare = 2", r#"{"MAX_ROUNDS": "1000", "rule": [{"share": "2.0"}]}"#] {
            assert_eq!(parse(text).as_ref(), Ok(&sample));
        }
    }

    #[test]
    fn curly_quotes_are_made_plain_only_where_they_are_in_the_way() {
        let title = |text| parse::<toml::Table>(text).unwrap()["title"].as_str().map(str::to_owned);
        assert_eq!(title("title\u{a0}= “a”").unwrap(), "a");
        assert_eq!(title("title = '“a” – b'").unwrap(), "“a” – b");
    }

    #[test]
    fn an_unknown_key_gives_its_line_and_the_nearest_key() {
        for text in ["\n[[rule]]\nshar = 1", "{\"rule\":\n[\n{\"shar\": 1}]}"] {
            assert!(error_of(text).starts_with("line 3: unknown key `shar`\n  fix: did you mean `share`?"));
        }
    }

    #[test]
    fn a_wrong_value_is_explained_without_the_names_of_types() {
        assert!(error_of("\nmax_rounds = -1").starts_with("line 2: found integer `-1`, expected a whole number"));
        assert!(error_of(&format!("{}a = 1", "a.".repeat(200))).contains("limit of 64"));
    }

    #[test]
    fn a_later_error_can_point_at_a_value() {
        for text in ["[[rule]]\nshare = 1\n[[rule]]\nShare = 2\n", "{\"rule\": [\n{\"share\": 1},\n{\n\"share\": 2}]}"]
        {
            assert_eq!(point_at(Error::new("bad"), text, "rule/1/share").to_string(), "line 4: bad");
        }
    }
}
