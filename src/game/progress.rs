//! The player's stars and rules, kept in a small versioned file.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::design::Design;
use super::{Level, Objective, Score};
use crate::files::KeptFile;
use crate::input::Document;
use crate::{Error, Result, input};

/// Version 2 adds the rules.
const VERSION: u32 = 2;
/// The rule that belongs to no level is kept under this name.
const FREE_RULE: &str = "editor";

/// The best that was done on a level.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Record {
    pub(crate) stars: u8,
    /// The fewest moves or rows, or the most epochs.
    pub(crate) best: u64,
}

#[derive(Serialize, Deserialize)]
struct Saved {
    version: u32,
    #[serde(default)]
    levels: BTreeMap<String, Record>,
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    rules: BTreeMap<String, Design>,
}

pub(crate) struct Progress {
    file: KeptFile,
    records: BTreeMap<String, Record>,
    rules: BTreeMap<String, Design>,
    /// What went wrong with the file, for the player.
    pub(crate) notice: Option<String>,
}

impl Progress {
    /// Reads `file`, if there is one.
    pub(crate) fn open(file: KeptFile) -> Self {
        let mut progress = Self { file, records: BTreeMap::new(), rules: BTreeMap::new(), notice: None };
        if let Err(error) = progress.load() {
            progress.notice = Some(format!("Your progress could not be read. {error}"));
        }
        progress
    }

    pub(crate) fn of(&self, level: &Level) -> Option<Record> {
        self.records.get(level.name).copied()
    }

    /// The rule last worked on in `level`, or outside the campaign.
    pub(crate) fn rule(&self, level: Option<&Level>) -> Option<&Design> {
        self.rules.get(rule_name(level))
    }

    /// Keeps what is better in `score`, and saves.
    pub(crate) fn record(&mut self, level: &Level, score: Score) {
        self.change(|progress| {
            let first = Record { stars: 0, best: score.count };
            let record = progress.records.entry(level.name.to_owned()).or_insert(first);
            record.stars = record.stars.max(score.stars);
            record.best = if level.goal == Objective::Delay {
                record.best.max(score.count)
            } else {
                record.best.min(score.count)
            };
        });
    }

    pub(crate) fn keep_rule(&mut self, level: Option<&Level>, design: &Design) {
        self.change(|progress| drop(progress.rules.insert(rule_name(level).to_owned(), design.clone())));
    }

    fn change(&mut self, change: impl FnOnce(&mut Self)) {
        // Read again, since another window may have saved meanwhile.
        let loaded = self.load();
        change(self);
        if let Err(error) = loaded.and_then(|()| self.save()) {
            self.notice = Some(format!("Your progress was not saved. {error}"));
        }
    }

    /// Takes in the file. A damaged one is moved aside; after an error, it is there and must be left alone.
    fn load(&mut self) -> Result<()> {
        let Some(bytes) = self.file.read()? else { return Ok(()) };
        let document = input::decode(bytes).and_then(Document::new);
        if let Ok(document) = &document {
            document.check_version("progress file", VERSION).map_err(|error| error.in_file(self.file.path()))?;
        }
        match document.and_then(|document| document.parse()).and_then(Saved::checked) {
            Ok(saved) => {
                self.records.extend(saved.levels);
                self.rules.extend(saved.rules);
            }
            Err(damage) => {
                let (aside, damage) = (self.move_aside()?, damage.to_string());
                let damage = damage.lines().next().unwrap_or_default();
                self.notice = Some(format!(
                    "Your progress file was damaged ({damage}). It is kept as {}.",
                    aside.path().display()
                ));
            }
        }
        Ok(())
    }

    fn move_aside(&self) -> Result<KeptFile> {
        let numbered = |number| KeptFile::at(self.file.path().with_extension(format!("damaged-{number}.toml")));
        let aside = (1..1000).map(numbered).find(|file| !file.exists()).unwrap_or_else(|| numbered(0));
        self.file.rename_to(&aside).map(|()| aside)
    }

    fn save(&self) -> Result<()> {
        let saved = Saved { version: VERSION, levels: self.records.clone(), rules: self.rules.clone() };
        let text = toml::to_string(&saved).map_err(|error| Error::new(error.to_string()))?;
        self.file.write(&text)
    }
}

fn rule_name(level: Option<&Level>) -> &'static str {
    level.map_or(FREE_RULE, |level| level.name)
}

impl Saved {
    fn checked(self) -> Result<Self> {
        if self.levels.values().any(|record| record.stars > 3) {
            return Err(Error::new("a level has more than three stars"));
        }
        Ok(self)
    }
}

#[cfg(test)]
mod tests {
    use std::path::Path;

    use super::*;

    fn win(progress: &mut Progress, level: &str, count: u64, stars: u8) {
        progress.record(Level::named(level).unwrap(), Score { count, stars, won: true });
    }

    fn open(folder: &Path) -> Progress {
        Progress::open(KeptFile::at(folder.join("progress.toml")))
    }

    fn on_disk(folder: &Path, level: &str) -> Option<Record> {
        open(folder).of(Level::named(level).unwrap())
    }

    #[test]
    fn the_best_is_kept_also_across_two_windows() {
        let folder = tempfile::tempdir().unwrap();
        let folder = &folder.path().join("not yet there");
        let (mut one, mut other) = (open(folder), open(folder));
        win(&mut one, "swap", 1, 3);
        win(&mut other, "delay-full-light", 9, 2);
        win(&mut other, "swap", 5, 1);
        win(&mut one, "delay-full-light", 7, 1);
        assert_eq!(on_disk(folder, "swap"), Some(Record { stars: 3, best: 1 }));
        assert_eq!(on_disk(folder, "delay-full-light"), Some(Record { stars: 2, best: 9 }));
    }

    #[test]
    fn each_damaged_file_is_kept_aside_and_reported() {
        let folder = tempfile::tempdir().unwrap();
        let damaged: [&[u8]; 4] =
            [b"version = 1\n[levels.sw", b"", b"\0\0\0", b"version = 1\nlevels.swap = { stars = 9, best = 1 }"];
        for (bytes, number) in damaged.into_iter().zip(1..) {
            std::fs::write(folder.path().join("progress.toml"), bytes).unwrap();
            let mut progress = open(folder.path());
            win(&mut progress, "swap", 1, 3);
            let aside = format!("progress.damaged-{number}.toml");
            assert!(progress.notice.unwrap().contains(&aside));
            assert_eq!(std::fs::read(folder.path().join(aside)).unwrap(), bytes);
            assert_eq!(on_disk(folder.path(), "swap").unwrap().stars, 3);
        }
    }

    #[test]
    fn version_one_opens_and_a_newer_file_is_left_as_it_is() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("progress.toml");
        std::fs::write(&path, include_str!("../../tests/data/formats/progress-1.toml")).unwrap();
        assert_eq!(on_disk(folder.path(), "keep-apart"), Some(Record { stars: 3, best: 2 }));
        std::fs::write(&path, "version = 3\nmedals = 7").unwrap();
        let mut progress = open(folder.path());
        win(&mut progress, "swap", 1, 3);
        assert!(progress.notice.unwrap().contains("version 3"));
        assert_eq!(std::fs::read_to_string(path).unwrap(), "version = 3\nmedals = 7");
    }

    #[test]
    fn a_released_file_keeps_every_record_when_a_rule_is_added() {
        let folder = tempfile::tempdir().unwrap();
        let released = "keep-apart swap gravity spiral spoiler two-towers stale-look two-colours stacked-start \
            wrong-colours cut-short printed-1 printed-3 printed-4 printed-5 printed-6 delay-cent-external \
            delay-external-3 delay-full-light delay-internal-2";
        let records =
            || released.split(' ').zip(1..).map(|(name, best)| (name, Record { stars: 1 + best as u8 % 3, best }));
        let entry = |(name, Record { stars, best })| format!("[levels.{name}]\nstars = {stars}\nbest = {best}\n");
        let text = format!("version = 1\n{}", records().map(entry).collect::<String>());
        std::fs::write(folder.path().join("progress.toml"), text).unwrap();
        let design = Level::named("beacon").unwrap().design.as_ref().unwrap().solution().unwrap();
        open(folder.path()).keep_rule(None, &design);
        assert_eq!(open(folder.path()).rule(None), Some(&design));
        records().for_each(|(name, record)| assert_eq!(on_disk(folder.path(), name), Some(record)));
    }

    #[test]
    fn version_two_opens_with_its_rules() {
        let folder = tempfile::tempdir().unwrap();
        let sample = include_str!("../../tests/data/formats/progress-2.toml");
        std::fs::write(folder.path().join("progress.toml"), sample).unwrap();
        let (progress, level) = (open(folder.path()), Level::named("first-light").unwrap());
        assert_eq!(progress.of(level), Some(Record { stars: 3, best: 2 }));
        assert_eq!(progress.rule(Some(level)).unwrap().rows[1].to_string(), "I am A: go to the other");
        assert_eq!(progress.rule(None).unwrap().colours(), 2);
    }

    #[test]
    fn fuzz_progress() {
        let samples = &[
            include_str!("../../tests/data/formats/progress-2.toml"),
            include_str!("../../tests/data/formats/progress-1.toml"),
            "version = 1\nlevels.swap = { stars = 1, best = 9 }\nlevels.'of a later release' = { stars = 2, best = 4 }\n",
        ];
        input::Fuzzer { samples, words: "spiral¦[levels.swap]\n", cases: 100 }.on_bytes(|bytes| {
            let folder = tempfile::tempdir().unwrap();
            let [path, aside] = ["progress.toml", "progress.damaged-1.toml"].map(|name| folder.path().join(name));
            std::fs::write(&path, bytes).unwrap();
            let mut progress = open(folder.path());
            win(&mut progress, "swap", 1, 3);
            let Some(notice) = progress.notice else {
                assert_eq!(open(folder.path()).records, progress.records);
                return Ok(());
            };
            assert_eq!(std::fs::read(aside).or_else(|_| std::fs::read(path)).unwrap(), bytes);
            // The folder's name would make every refusal a new kind.
            Err(Error::new(notice.replace(folder.path().to_str().unwrap(), "")))
        });
    }
}
