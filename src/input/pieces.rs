//! Cuts the long lists of a TOML document into pieces, since the parser needs thirty times the memory of its text.

use std::ops::Range;

use super::tokens::{Token, Tokens};

/// No format has more lists than this.
const MOST_LISTS: usize = 8;

/// Parts of a document that make a document by themselves.
#[derive(Debug, Default)]
pub(super) struct Piece {
    /// The list whose entries it holds, and how many.
    pub(super) key: String,
    pub(super) entries: usize,
    ranges: Vec<Range<usize>>,
    /// Whether the first range is the `key = [` of an inline list, which all its pieces share.
    is_inline: bool,
}

impl Piece {
    pub(super) fn text(&self, whole: &str) -> String {
        self.ranges.iter().map(|range| &whole[range.clone()]).chain(self.is_inline.then_some("]")).collect()
    }

    /// Where a byte of its text stands in the whole.
    pub(super) fn place(&self, mut offset: usize) -> usize {
        for range in &self.ranges {
            if offset < range.len() {
                return range.start + offset;
            }
            offset -= range.len();
        }
        self.ranges.last().map_or(0, |last| last.end)
    }

    /// What is left of `whole` without `pieces`.
    pub(super) fn rest(whole: &str, pieces: &[Self]) -> Self {
        let mut taken: Vec<_> = pieces.iter().flat_map(|piece| &piece.ranges[usize::from(piece.is_inline)..]).collect();
        taken.sort_by_key(|range| range.start);
        let starts = [0].into_iter().chain(taken.iter().map(|range| range.end));
        let ends = taken.iter().map(|range| range.start).chain([whole.len()]);
        Self { ranges: starts.zip(ends).map(|(start, end)| start..end).collect(), ..Self::default() }
    }

    fn add(&mut self, range: Range<usize>) {
        match self.ranges.last_mut() {
            Some(last) if last.end == range.start => last.end = range.end,
            _ => self.ranges.push(range),
        }
    }
}

/// Pieces of about `size` bytes, in the order of each list. A list's last entries stay in the rest, so that
/// the parser still sees its key beside the others.
pub(super) fn cut(text: &str, size: usize) -> Vec<Piece> {
    let mut cutter = Cutter { text, size, pieces: Vec::new(), lists: Vec::new(), section: None };
    let (mut tokens, mut depth, mut in_table) = (Tokens::new(text), 0_usize, false);
    let mut last = [(Token::Close, 0); 2];
    while let Some(token) = tokens.next() {
        let at = tokens.span.start;
        match (last, token) {
            ([(Token::Word(key), from), (Token::Assign, _)], Token::Open)
                if depth == 0
                    && !in_table
                    && text[at..].starts_with('[')
                    && cutter.begins_line(from)
                    && !key.contains(&b'.') =>
            {
                cutter.inline_list(key, from..at + 1, &mut tokens);
            }
            ([_, (before, _)], Token::Open) if depth == 0 && before != Token::Assign && cutter.begins_line(at) => {
                in_table = true;
                if cutter.header(&mut tokens).is_none() {
                    return Vec::new();
                }
            }
            (_, Token::Open) => depth += 1,
            (_, Token::Close) => depth = depth.saturating_sub(1),
            _ => {}
        }
        last = [last[1], (token, at)];
    }
    cutter.pieces
}

struct Cutter<'a> {
    text: &'a str,
    size: usize,
    pieces: Vec<Piece>,
    /// For each list of `[[tables]]`, the piece that is being filled and its bytes.
    lists: Vec<(Piece, usize)>,
    /// The list that the latest header belongs to, and where that header begins.
    section: Option<(usize, usize)>,
}

impl Cutter<'_> {
    fn begins_line(&self, at: usize) -> bool {
        self.text[..at].trim_end_matches([' ', '\t']).bytes().next_back().is_none_or(|byte| byte == b'\n')
    }

    /// Reads to the end of the list that `opening` opens.
    fn inline_list(&mut self, key: &[u8], opening: Range<usize>, tokens: &mut Tokens) {
        let (mut depth, mut from, mut entries, mut after_comma) = (1, opening.end, 0, false);
        while depth > 0
            && let Some(token) = tokens.next()
        {
            let at = tokens.span.start;
            if after_comma && matches!(token, Token::Open | Token::Word(_)) && at - from >= self.size {
                let (key, ranges) = (String::from_utf8_lossy(key).into_owned(), vec![opening.clone(), from..at]);
                self.pieces.push(Piece { key, entries, ranges, is_inline: true });
                (from, entries) = (at, 0);
            }
            depth += isize::from(token == Token::Open) - isize::from(token == Token::Close);
            after_comma = depth == 1 && token == Token::Comma;
            entries += usize::from(after_comma);
        }
    }

    /// Reads a header up to its first closing bracket, unless only a parser can tell which list it belongs to.
    fn header(&mut self, tokens: &mut Tokens) -> Option<()> {
        let at = tokens.span.start;
        if let Some((list, from)) = self.section.take() {
            self.lists[list].0.add(from..at);
            self.lists[list].1 += at - from;
        }
        let Token::Word(path) = tokens.find(|&token| token != Token::Open)? else { return None };
        let key = path.split(|&byte| byte == b'.').next().filter(|key| !key.contains(&b'\\'))?;
        let further_keys = tokens.take_while(|&token| token != Token::Close).count();
        let is_entry = self.text[at..].starts_with("[[") && key == path && further_keys == 0;
        let list = match self.lists.iter().position(|(piece, _)| piece.key.as_bytes() == key) {
            Some(list) => list,
            None if is_entry && self.lists.len() < MOST_LISTS => {
                self.lists.push((Piece { key: String::from_utf8_lossy(key).into_owned(), ..Piece::default() }, 0));
                self.lists.len() - 1
            }
            None => return Some(()),
        };
        let (piece, bytes) = &mut self.lists[list];
        if is_entry && *bytes >= self.size {
            let next = Piece { key: piece.key.clone(), ..Piece::default() };
            self.pieces.push(std::mem::replace(piece, next));
            *bytes = 0;
        }
        piece.entries += usize::from(is_entry);
        self.section = Some((list, at));
        Some(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The smallest pieces, then the rest.
    fn texts(text: &str) -> Vec<String> {
        let pieces = cut(text, 1);
        pieces.iter().chain([&Piece::rest(text, &pieces)]).map(|piece| piece.text(text)).collect()
    }

    #[test]
    fn an_inline_list_is_cut_between_its_entries() {
        assert_eq!(
            texts("a = 1\nb = [{x = [1, [2]]}, {x = '''}, {''''}, # , {\n{}, ]\nc = 2"),
            ["b = [{x = [1, [2]]}, ]", "b = [{x = '''}, {''''}, # , {\n]", "a = 1\nb = [{}, ]\nc = 2"]
        );
        assert_eq!(texts("a = [1, '2', 3,]"), ["a = [1, ]", "a = ['2', ]", "a = [3,]"]);
    }

    #[test]
    fn a_table_takes_its_own_tables_along_wherever_they_stand() {
        assert_eq!(
            texts("[[a]]\nx = 1\n[b]\nc = [{}, {}]\n[a.d]\n[[a . e]]\n[['a']]\nx = '''\n[[a]]\n'''"),
            ["[[a]]\nx = 1\n[a.d]\n[[a . e]]\n", "[b]\nc = [{}, {}]\n[['a']]\nx = '''\n[[a]]\n'''"]
        );
    }
}
