//! Reads TOML or JSON into a serde type, with errors that point at the line.

use std::fmt;
use std::marker::PhantomData;
use std::ops::Range;

use serde::de::{self, DeserializeOwned, DeserializeSeed, Deserializer, IgnoredAny, MapAccess, SeqAccess, Visitor};

use super::lenient::Lenient;
use super::outline::{is_json, line_at, outline, too_deep};
use super::pieces::{Piece, cut};
use super::text::plain;
use super::{excerpt, same_name};
use crate::{Error, Result};

/// How many bytes of a long list in TOML are parsed at once.
const PIECE: usize = 1 << 18;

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

/// JSON if it begins with a brace, and otherwise TOML. It is within the limits, and mended.
#[derive(Debug)]
pub(crate) struct Document {
    text: String,
    version: Option<f64>,
    pieces: Vec<Piece>,
}

impl Document {
    pub(crate) fn new(text: impl Into<String>) -> Result<Self> {
        Self::with_pieces_of(PIECE, text.into())
    }

    /// As [`Self::new`], with another size for the pieces.
    pub(crate) fn with_pieces_of(size: usize, mut text: String) -> Result<Self> {
        let mut found = outline(&text)?;
        if !found.spoiled.is_empty() {
            text = mended(&text, &found.spoiled);
            found = outline(&text)?;
        }
        let pieces = if text.len() <= size || is_json(&text) { Vec::new() } else { cut(&text, size) };
        Ok(Self { text, version: found.version, pieces })
    }

    pub(crate) fn text(&self) -> &str {
        &self.text
    }

    /// Refuses a newer version of the format by name, before its new keys are taken for mistakes.
    pub(crate) fn check_version(&self, kind: &str, newest: u32) -> Result<()> {
        self.version.map_or(Ok(()), |version| refuse_newer(version, kind, newest))
    }

    pub(crate) fn parse<T: DeserializeOwned>(&self) -> Result<T> {
        read(&self.text, Lenient(PhantomData), |offset| line_at(&self.text, offset))
            .map_err(|it| it.explain(&self.text))
    }

    /// Parses in little memory: `earlier` gets the entries of long lists piece by piece, and the result lacks them.
    pub(crate) fn parse_in_pieces<T: DeserializeOwned>(&self, mut earlier: impl FnMut(T)) -> Result<T> {
        if self.pieces.is_empty() {
            return self.parse();
        }
        let parse = |piece: &Piece| self.read_piece(piece, Lenient(PhantomData)).map_err(|it| it.explain(&self.text));
        let rest = parse(&Piece::rest(&self.text, &self.pieces))?;
        self.pieces.iter().try_for_each(|piece| parse(piece).map(&mut earlier)).map(|()| rest)
    }

    /// Adds the line of the value at `path`, such as `robots/2/light`, to an error found after parsing.
    pub(crate) fn point_at(&self, error: Error, path: &str) -> Error {
        let (mut steps, rest) =
            (path.split('/').map(str::to_owned).collect::<Vec<_>>(), Piece::rest(&self.text, &self.pieces));
        let mut holder = &rest;
        if let [key, step, ..] = &mut steps[..]
            && let Ok(mut index) = step.parse::<usize>()
        {
            for piece in self.pieces.iter().filter(|piece| same_name(&piece.key, key)) {
                if index < piece.entries {
                    holder = piece;
                    break;
                }
                index -= piece.entries;
            }
            *step = index.to_string();
        }
        // Both parsers say where a failure happened, so fail there.
        match self.read_piece(holder, Seek(&steps)) {
            Err(Mistake { line: Some(line), .. }) => error.at(format!("line {line}")),
            _ => error,
        }
    }

    fn read_piece<T>(&self, piece: &Piece, seed: impl for<'a> DeserializeSeed<'a, Value = T>) -> Result<T, Mistake> {
        read(&piece.text(&self.text), seed, |offset| line_at(&self.text, piece.place(offset)))
    }
}

/// The text with curly quotes and their like made plain in these lines. Elsewhere they are the user's own text.
fn mended(text: &str, lines: &[Range<usize>]) -> String {
    let (mut mended, mut done) = (String::with_capacity(text.len()), 0);
    for line in lines {
        mended.push_str(&text[done..line.start]);
        mended.extend(text[line.clone()].chars().map(plain));
        done = line.end;
    }
    mended + &text[done..]
}

/// Refuses a `version` of this kind of file that is past the `newest`.
pub(crate) fn refuse_newer(version: f64, kind: &str, newest: u32) -> Result<()> {
    if version > f64::from(newest) {
        let message = format!("this {kind} is of version {version}, and the newest that can be read is {newest}");
        return Err(Error::new(message).fix("update gatherlight"));
    }
    Ok(())
}

struct Mistake {
    message: String,
    line: Option<usize>,
    /// The text about the place, to quote if its line is long.
    near: String,
}

/// The part of a line that is around its byte `at`.
fn near(text: &str, at: usize) -> String {
    let (before, after) = text.split_at(text.floor_char_boundary(at));
    let before = &before[before.floor_char_boundary(before.len().saturating_sub(30))..];
    let after = &after[..after.floor_char_boundary(20)];
    [before.rsplit('\n').next(), after.split('\n').next()].map(Option::unwrap_or_default).concat()
}

/// `line_of` gives the line of a byte of TOML.
fn read<'a, S: DeserializeSeed<'a>>(
    text: &'a str,
    seed: S,
    line_of: impl Fn(usize) -> usize,
) -> Result<S::Value, Mistake> {
    if is_json(text) {
        let mut json = serde_json::Deserializer::from_str(text);
        seed.deserialize(&mut json).and_then(|value| json.end().map(|()| value)).map_err(|error| {
            let place = format!(" at line {} column {}", error.line(), error.column());
            let line = error.line().max(1);
            let near = near(text.lines().nth(line - 1).unwrap_or_default(), error.column());
            Mistake { message: error.to_string().replace(&place, ""), line: Some(line), near }
        })
    } else {
        toml::Deserializer::parse(text).and_then(|toml| seed.deserialize(toml)).map_err(|error| Mistake {
            message: error.message().trim().to_owned(),
            line: error.span().map(|span| line_of(span.start)),
            near: error.span().map(|span| near(text, span.start)).unwrap_or_default(),
        })
    }
}

impl Mistake {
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
        } else if message.starts_with("missing key") {
            Error::new(message).fix("add it")
        } else if source.trim().is_empty() {
            Error::new(message).fix("look just before this place for something left out or left open")
        } else if source.len() > 60 {
            Error::new(message).fix(format!("correct it near `{}`", excerpt(&self.near)))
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
struct Seek<'a>(&'a [String]);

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

    fn parse<T: DeserializeOwned>(text: &str) -> Result<T> {
        Document::new(text)?.parse()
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
        assert_eq!(title("title = \"“a”\"\nseed = ７\nname = \"b”").unwrap(), "“a”");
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
    fn every_error_has_a_fix_and_a_long_line_is_quoted_at_its_fault() {
        let toml = format!("rule = [{}{{share = é}}]", "{share = 1}, ".repeat(40));
        let json = format!(r#"{{"rule": [{}{{"share": NaN}}]}}"#, r#"{"share": 1}, "#.repeat(40));
        for (text, ending) in [
            (toml.as_str(), "{share = é}]`"),
            (json.as_str(), r#"{"share": NaN}]}`"#),
            ("[[rule]]", "missing key `share`\n  fix: add it"),
            ("{\"rule\": [\n", "left out or left open"),
        ] {
            assert!(error_of(text).ends_with(ending), "{}", error_of(text));
        }
    }

    #[test]
    fn a_later_error_can_point_at_a_value() {
        for text in ["[[rule]]\nshare = 1\n[[rule]]\nShare = 2\n", "{\"rule\": [\n{\"share\": 1},\n{\n\"share\": 2}]}"]
        {
            assert_eq!(
                Document::new(text).unwrap().point_at(Error::new("bad"), "rule/1/share").to_string(),
                "line 4: bad"
            );
        }
    }

    #[test]
    fn a_list_that_is_read_in_pieces_keeps_its_order_and_its_lines() {
        for (opening, entry, closing) in [("rule = [\n", "{\nshare = N},\n", "]"), ("\n", "[[Rule]]\nshare = N\n", "")]
        {
            let entries: String = (0..20).map(|share| entry.replace('N', &share.to_string())).collect();
            let text = format!("{opening}{entries}{closing}");
            let (document, mut rules) = (Document::with_pieces_of(50, text.clone()).unwrap(), Vec::new());
            let last: Sample = document.parse_in_pieces(|piece: Sample| rules.extend(piece.rule)).unwrap();
            assert!(last.rule.len() < 5);
            rules.extend(last.rule);
            assert_eq!(rules, document.parse::<Sample>().unwrap().rule);
            for index in 0..20 {
                let line = format!("line {}: ", 3 + 2 * index);
                assert!(
                    document.point_at(Error::new(""), &format!("rule/{index}/share")).to_string().starts_with(&line)
                );
                let faulty = Document::with_pieces_of(50, text.replacen(&format!("= {index}"), "= true", 1)).unwrap();
                assert!(faulty.parse_in_pieces(drop::<Sample>).unwrap_err().to_string().starts_with(&line));
            }
        }
    }
}
