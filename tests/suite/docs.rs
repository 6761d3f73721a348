//! The manual is true: its commands run, its files open, and its links lead somewhere.

use std::fs;
use std::path::{Path, PathBuf};

use crate::folder::Folder;

fn pages() -> Vec<PathBuf> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let mut pages: Vec<_> = fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path()).collect();
    pages.retain(|page| page.extension().is_some_and(|extension| extension == "md"));
    pages.push(root.join("README.md"));
    pages
}

/// Runs the `gatherlight` commands of a page's `sh` blocks in an empty folder, and counts them.
///
/// A block after a line `<!-- file: NAME -->` is first saved as NAME.
fn follow(page: &Path) -> usize {
    let (text, folder) = (fs::read_to_string(page).unwrap().replace("\\\n", " "), Folder::new());
    let (mut lines, mut file, mut commands) = (text.lines(), None, 0);
    while let Some(line) = lines.next() {
        if let Some(name) = line.strip_prefix("<!-- file: ").and_then(|rest| rest.strip_suffix(" -->")) {
            file = Some(name);
        }
        let Some(language) = line.strip_prefix("```") else { continue };
        let block: Vec<&str> = lines.by_ref().take_while(|line| *line != "```").collect();
        if let Some(name) = file.take() {
            folder.write(name, block.join("\n") + "\n");
        }
        for command in block.iter().filter(|line| language == "sh" && line.starts_with("gatherlight")) {
            let output = folder.command(&command["gatherlight".len()..]).output().unwrap();
            // `verify` exits with 1 when it finds a failure, as several pages mean it to.
            let fails = command.starts_with("gatherlight verify") && output.status.code() == Some(1);
            assert!(
                output.status.success() || fails,
                "{}: {command}\n{}",
                page.display(),
                String::from_utf8_lossy(&output.stderr)
            );
            commands += 1;
        }
    }
    commands
}

#[test]
fn every_command_of_the_manual_runs() {
    assert!(pages().iter().map(|page| follow(page)).sum::<usize>() > 20);
}

#[test]
fn every_link_of_the_manual_leads_to_a_file() {
    for page in pages() {
        let text = fs::read_to_string(&page).unwrap();
        for link in text.split("](").skip(1).filter_map(|rest| rest.split([')', '#']).next()) {
            assert!(link.starts_with("http") || page.with_file_name(link).exists(), "{}: {link}", page.display());
        }
    }
}
