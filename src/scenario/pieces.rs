//! Reads a long scenario in TOML piece by piece, since the parser needs thirty times the memory of its text.

use super::{Scenario, is_default};
use crate::{Error, Result, input};

const PIECE: usize = 1 << 18;

pub(super) fn parse(text: &str) -> Result<Scenario> {
    // No cut may fall inside a long string.
    let strings_end = text.rfind("\"\"\"").max(text.rfind("'''")).unwrap_or(0);
    let cut_after = |start: usize| {
        let from = text.ceil_char_boundary(strings_end.max(start + PIECE).min(text.len()));
        let is_entry =
            |&at: &usize| ["\n[[robots]]\n", "\n[[script]]\n"].iter().any(|header| text[at..].starts_with(header));
        text[from..].match_indices("\n[[").map(|(at, _)| from + at).find(is_entry).unwrap_or(text.len())
    };
    let mut end = cut_after(0);
    let mut whole: Scenario = input::parse(&text[..end])?;
    while end < text.len() {
        let start = end;
        end = cut_after(start);
        // Read again below as many empty lines as precede it, a faulty piece gives the right line.
        let in_place = || "\n".repeat(text[..start].matches('\n').count()) + &text[start..end];
        let mut piece: Scenario = input::parse(&text[start..end]).or_else(|_| input::parse(&in_place()))?;
        whole.robots.append(&mut piece.robots);
        whole.script.append(&mut piece.script);
        take("model", &mut whole.model, piece.model)?;
        take("scheduler", &mut whole.scheduler, piece.scheduler)?;
        take("faults", &mut whole.faults, piece.faults)?;
        take("video", &mut whole.video, piece.video)?;
    }
    Ok(whole)
}

fn take<T: Default + PartialEq>(name: &str, table: &mut T, found: T) -> Result<()> {
    if is_default(table) {
        *table = found;
    } else if !is_default(&found) {
        return Err(Error::new(format!("the table [{name}] is given twice")).fix("join the two"));
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_scenario_reads_as_it_does_whole_and_its_errors_keep_their_lines() {
        let robots: String =
            (0..8000).map(|i| format!("[[robots]]\nx = {i}.5\ny = 0.0\n[robots.frame]\nunit = 2\n")).collect();
        let text = format!("seed = 3\n{robots}[model]\ndelta = 2\n[[script]]\nactive = [0]\n");
        assert!(text.len() > PIECE);
        assert_eq!(parse(&text), input::parse(&text));
        assert!(parse(&format!("{text}oops = 1")).unwrap_err().to_string().starts_with("line 40006: unknown key"));
        assert!(parse(&format!("[model]\ndelta = 1\n{robots}[model]\ndelta = 2")).is_err());
    }
}
