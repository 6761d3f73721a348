//! The public API is kept in listings, so that a break shows.
//!
//! `tests/data/api/` has one for each release, which never changes, and `current.txt`. Each line is one thing that a
//! program can rely on. They are read from the source, so they miss what other macros than `named!` declare.

mod listing;
mod modules;

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;
use std::sync::LazyLock;

use gatherlight::{About, Catalogue, Decision, Error, Scenario, Summary};

use self::listing::listing;
use crate::folder::Folder;

const CURRENT: &str = "tests/data/api/current.txt";

static NOW: LazyLock<BTreeSet<String>> = LazyLock::new(|| listing(Path::new("src")));

fn lines(path: &Path) -> BTreeSet<String> {
    fs::read_to_string(path).unwrap().lines().map(str::to_owned).collect()
}

fn lacking(these: &BTreeSet<String>, from: &BTreeSet<String>) -> String {
    these.difference(from).map(|line| format!("  {line}\n")).collect()
}

#[test]
fn all_that_was_released_is_still_there() {
    let now = &*NOW;
    let mut releases: Vec<_> = fs::read_dir("tests/data/api").unwrap().map(|entry| entry.unwrap().path()).collect();
    releases.retain(|path| path != Path::new(CURRENT));
    assert!(!releases.is_empty());
    for release in releases {
        let lost = lacking(&lines(&release), now);
        assert!(lost.is_empty(), "this breaks programs that rely on {}:\n{lost}", release.display());
    }
}

#[test]
fn the_current_listing_is_up_to_date() {
    let now = &*NOW;
    if std::env::var_os("GATHERLIGHT_RENEW_API").is_some() {
        fs::write(CURRENT, now.iter().map(|line| format!("{line}\n")).collect::<String>()).unwrap();
    }
    let listed = lines(Path::new(CURRENT));
    assert!(
        listed == *now,
        "the public API has changed.\nGone:\n{}New:\n{}If that is meant, renew {CURRENT}:\n  \
         GATHERLIGHT_RENEW_API=1 cargo test --no-default-features --test suite api::",
        lacking(&listed, now),
        lacking(now, &listed),
    );
}

/// No listing shows this, since it follows from private fields.
const _: () = {
    const fn can_be_shared<T: Send + Sync>() {}
    can_be_shared::<(About, Catalogue, Decision, Error, Scenario, Summary)>();
};

#[test]
fn a_break_loses_a_line_and_an_addition_loses_none() {
    const INNER: &str = "
        #[derive(Clone)] pub struct Open { pub x: f64 }
        pub enum Closed { A }
        #[non_exhaustive] pub enum Growing { B }
        pub trait Rule { fn decide(&self); }
        impl Open { pub fn new(x: f64) -> Self {} fn hidden() {} }";
    let listed = |inner: &str| {
        let folder = Folder::new();
        folder.write("lib.rs", "mod inner; pub use inner::{Closed, Growing, Open, Rule};");
        folder.write("inner.rs", inner);
        listing(&folder.path(""))
    };
    for (old, new, breaks) in [
        ("#[derive(Clone)]", "", true),
        ("pub x: f64", "pub x: f64, y: f64", true),
        ("{ A }", "{ A, C }", true),
        ("pub enum Closed", "#[non_exhaustive] pub enum Closed", true),
        ("fn decide(&self);", "fn decide(&self); fn more(&self);", true),
        ("new(x: f64)", "new(x: f32)", true),
        ("pub fn new", "pub(crate) fn new", true),
        ("{ B }", "{ B, C }", false),
        ("fn decide(&self);", "fn decide(&self); fn more(&self) {}", false),
        ("new(x: f64)", "new(renamed: f64)", false),
        ("fn hidden() {}", "pub fn shown() {}", false),
    ] {
        assert_eq!(!listed(INNER).is_subset(&listed(&INNER.replace(old, new))), breaks, "{old} to {new}");
    }
}
