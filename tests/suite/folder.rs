//! A scratch folder in which the binary runs, with no display and with pipes for its output.

use std::fs;
use std::path::PathBuf;
use std::process::{Command, Output};

use serde_json::Value;
use tempfile::TempDir;

pub struct Folder {
    root: TempDir,
    pub binary: PathBuf,
}

impl Folder {
    pub fn new() -> Self {
        Self { root: tempfile::tempdir().unwrap(), binary: env!("CARGO_BIN_EXE_gatherlight").into() }
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.root.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
    }

    pub fn bytes(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    pub fn read(&self, name: &str) -> String {
        String::from_utf8(self.bytes(name)).unwrap()
    }

    /// `gatherlight` with these arguments, quoted as for a shell.
    pub fn command(&self, line: &str) -> Command {
        let mut command = Command::new(&self.binary);
        command.args(shlex::split(line).unwrap()).current_dir(&self.root);
        command.env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY");
        command
    }

    /// The results and the messages of a command that must end with `status`.
    #[track_caller]
    pub fn ends(&self, status: i32, line: &str) -> [String; 2] {
        printed(self.command(line).output().unwrap(), status)
    }

    /// The same of one that must succeed.
    #[track_caller]
    pub fn run(&self, line: &str) -> [String; 2] {
        self.ends(0, line)
    }

    /// The message of a command that must be refused, with no result.
    #[track_caller]
    pub fn refuse(&self, line: &str) -> String {
        let [results, message] = self.ends(2, line);
        assert_eq!(results, "", "{line}");
        message
    }

    /// What a command that must succeed prints with `--json`.
    #[track_caller]
    pub fn json(&self, line: &str) -> Value {
        serde_json::from_str(&self.run(&format!("{line} --json"))[0]).unwrap()
    }
}

/// The standard output and standard error of a program that must have ended with `status`.
#[track_caller]
pub fn printed(output: Output, status: i32) -> [String; 2] {
    let printed = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    assert_eq!(output.status.code(), Some(status), "{}", printed.concat());
    assert!(!printed.concat().contains('\x1b'), "escape codes went into a pipe: {printed:?}");
    printed
}
