//! The manual is true: its commands run and give the verdicts that it shows, its files open, and its links lead somewhere.

use std::fs;
use std::path::{Path, PathBuf};

use crate::folder::Folder;

const VERDICTS: [&str; 11] =
    ["gathered", "stuck", "livelock", "unfinished", "solved", "violated", "holds", "fails", "bounded", "found", "none"];

/// A `gatherlight` command of the manual.
#[derive(Debug, PartialEq)]
struct Shown<'a> {
    arguments: &'a str,
    verdict: Option<&'a str>,
}

pub fn pages() -> Vec<PathBuf> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let mut pages: Vec<_> = fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path()).collect();
    pages.retain(|page| page.extension().is_some_and(|extension| extension == "md"));
    pages.push(root.join("README.md"));
    pages.sort();
    pages
}

/// The commands of a block that are tried: all in an `sh` block, and elsewhere those with a verdict.
///
/// A verdict is the first word of a comment on the command, or of the line under a command that begins with `$`.
fn commands<'a>(language: &str, block: &[&'a str]) -> Vec<Shown<'a>> {
    let command = |(index, line): (usize, &&'a str)| {
        let (arguments, said) = match line.strip_prefix("$ gatherlight") {
            Some(arguments) => (arguments, block.get(index + 1).copied().unwrap_or_default()),
            None => line.strip_prefix("gatherlight").map(|rest| rest.split_once(" # ").unwrap_or((rest, "")))?,
        };
        let verdict = said.split([' ', ':', ',']).next().filter(|word| VERDICTS.contains(word));
        (language == "sh" || verdict.is_some()).then_some(Shown { arguments: arguments.trim(), verdict })
    };
    block.iter().enumerate().filter_map(command).collect()
}

fn check(folder: &Folder, page: &Path, &Shown { arguments, verdict }: &Shown) {
    let mut command = folder.command(arguments);
    if verdict.is_some() && !arguments.contains("--json") {
        command.arg("--json");
    }
    // On a busy machine the usual limit could cut a search short.
    if arguments.starts_with("verify") && !arguments.contains("--max-seconds") && verdict != Some("bounded") {
        command.arg("--max-seconds=3600");
    }
    let output = command.output().unwrap();
    let context = format!("{}: gatherlight {arguments}\n{}", page.display(), String::from_utf8_lossy(&output.stderr));
    if let Some(verdict) = verdict {
        let answer: serde_json::Value = serde_json::from_slice(&output.stdout).expect(&context);
        assert_eq!(answer["verdict"], verdict, "{context}");
    }
    let status = match verdict {
        Some("fails") => 1,
        Some("bounded") if arguments.contains("--strict") => 3,
        _ => 0,
    };
    assert_eq!(output.status.code(), Some(status), "{context}(a search that is meant to fail ends in `# fails`)");
}

/// Tries a page's commands in an empty folder. Returns for each whether it has a verdict.
///
/// A block after a line `<!-- file: NAME -->` is first saved as NAME.
fn follow(page: &Path) -> Vec<bool> {
    let text = fs::read_to_string(page).unwrap().replace("\\\n", " ");
    let folder = Folder::new();
    let mut lines = text.lines();
    let mut file = None;
    let mut tried = Vec::new();
    while let Some(line) = lines.next() {
        if let Some(name) = line.strip_prefix("<!-- file: ").and_then(|rest| rest.strip_suffix(" -->")) {
            file = Some(name);
        }
        let Some(language) = line.strip_prefix("```") else { continue };
        let block: Vec<&str> = lines.by_ref().take_while(|line| *line != "```").collect();
        if let Some(name) = file.take() {
            folder.write(name, block.join("\n") + "\n");
        }
        for command in commands(language, &block).iter().filter(|_| matches!(language, "sh" | "console")) {
            check(&folder, page, command);
            tried.push(command.verdict.is_some());
        }
    }
    tried
}

#[test]
fn every_command_of_the_manual_runs_and_gives_the_verdict_shown() {
    let tried: Vec<bool> = pages().iter().flat_map(|page| follow(page)).collect();
    assert!(tried.len() > 60 && tried.iter().filter(|&&has_verdict| has_verdict).count() > 25);
}

#[test]
fn a_verdict_is_found_in_a_comment_and_under_a_prompt() {
    let block =
        ["gatherlight run a  # stuck, at once", "gatherlight play  # a window", "$ gatherlight verify", "fails: x"];
    let shown = |arguments, verdict| Shown { arguments, verdict: Some(verdict) };
    assert_eq!(commands("console", &block), [shown("run a", "stuck"), shown("verify", "fails")]);
}

#[test]
fn every_link_of_the_manual_leads_to_a_file_and_its_heading() {
    for page in pages() {
        let text = fs::read_to_string(&page).unwrap();
        for link in text.split("](").skip(1).filter_map(|rest| rest.split(')').next()) {
            let (file, heading) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            let is_there =
                || target.exists() && (heading.is_empty() || anchors(&target).iter().any(|it| it == heading));
            assert!(link.starts_with("http") || is_there(), "{}: {link}", page.display());
        }
    }
}

/// The names that GitHub gives a page's headings.
fn anchors(page: &Path) -> Vec<String> {
    let text = fs::read_to_string(page).unwrap().to_lowercase();
    let headings = text.lines().filter_map(|line| Some(line.strip_prefix('#')?.trim_start_matches('#').trim()));
    let is_dropped = |letter: char| !letter.is_alphanumeric() && !"-_".contains(letter);
    headings.map(|heading| heading.replace(' ', "-").replace(is_dropped, "")).collect()
}
