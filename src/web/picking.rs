//! Opens the files that the user picks, or drops on the page.

use std::path::PathBuf;

use bevy::prelude::*;

use super::page;
use crate::viewer::parts::{ChooseFile, Notice, OpenFile, ViewerSystems};
use crate::{Error, files, scenario};

pub(super) fn plugin(app: &mut App) {
    app.add_systems(Update, take_files.in_set(ViewerSystems::Input))
        .add_systems(Update, open_picker.in_set(ViewerSystems::Act));
}

fn open_picker(mut asked: MessageReader<ChooseFile>) {
    match asked.read().last() {
        Some(ChooseFile::Scenario) => page::pick_files(""),
        Some(ChooseFile::Algorithm) => page::pick_files(".toml,.rhai"),
        None => {}
    }
}

/// A scenario may come with its algorithm's file. Then the scenario is opened, and finds the other.
fn take_files(mut open: MessageWriter<OpenFile>, mut notices: MessageWriter<Notice>) {
    let mut brought = Vec::new();
    while let Some(file) = page::take_file() {
        let path = PathBuf::from(file.name());
        let Some(bytes) = file.bytes() else {
            let error = Error::new("this is a folder, or a file that is too large for a page").in_file(path);
            notices.write(Notice::Problem(error.fix("bring a file of at most 32 MB, or use the installed program")));
            return;
        };
        files::hold(&path, &bytes);
        let is_algorithm =
            files::extension(&path) == "rhai" || scenario::is_rule_table(&String::from_utf8_lossy(&bytes));
        brought.push((is_algorithm, path));
    }
    if let Some((_, path)) = brought.into_iter().min_by_key(|&(is_algorithm, _)| is_algorithm) {
        open.write(OpenFile(path));
    }
}
