//! A recording that goes wrong says why, ends, and leaves the old file whole.

use std::io::{BufRead, BufReader, Read};
use std::os::unix::fs::PermissionsExt;
use std::process::{Command, Stdio};

use super::with_scenarios;
use crate::folder::{Folder, printed};

const SHORT: &str = "record pair.toml --style flat --size 320x240 --fps 5 --seconds 2 -o out/kept";
const ENDLESS: &str = "record pair.toml --style flat --size 320x240 --seconds 80000 -o out/kept";

impl Folder {
    /// A command that would replace an old file, where `ffmpeg` is this script.
    fn replacing(&self, line: &str, extension: &str, script: Option<&str>) -> Command {
        self.write(&format!("out/kept.{extension}"), "old");
        let mut command = self.command(&format!("{line}.{extension}"));
        if let Some(script) = script {
            self.write(
                "script",
                format!("#!/bin/sh\nPATH=/usr/bin:/bin\nfor last; do :; done\nfile=${{last#file:}}\n{script}"),
            );
            // Copied by another process: a file that this one has open for writing, in any thread, cannot be run.
            assert!(Command::new("cp").args([self.path("script"), self.path("ffmpeg")]).status().unwrap().success());
            std::fs::set_permissions(self.path("ffmpeg"), PermissionsExt::from_mode(0o755)).unwrap();
            command.env("PATH", self.path(""));
        }
        command
    }

    fn assert_untouched(&self, extension: &str) {
        assert_eq!(self.bytes(&format!("out/kept.{extension}")), b"old");
        assert_eq!(std::fs::read_dir(self.path("out")).unwrap().count(), 1);
    }
}

#[test]
fn a_missing_ffmpeg_is_named_and_a_gif_needs_none() {
    let folder = with_scenarios();
    let [_, message] = printed(folder.replacing(SHORT, "mp4", None).env("PATH", "").output().unwrap(), 2);
    assert!(message.contains("ffmpeg, which is not on the PATH") && message.contains(".gif"), "{message}");
    folder.assert_untouched("mp4");
    printed(folder.replacing(SHORT, "gif", None).env("PATH", "").output().unwrap(), 0);
    assert!(folder.bytes("out/kept.gif").starts_with(b"GIF89a"));
}

#[test]
fn a_failing_ffmpeg_is_quoted() {
    for (script, said) in [
        ("echo \"Unknown encoder 'libx264'\" >&2; exit 1", "Unknown encoder"),
        ("yes chatter | head -c 300000 >&2; echo last words >&2; exit 1", "last words"),
        ("cat > \"$file\"; kill -9 $$", "signal"),
        ("head -c 9 > \"$file\"", "without a whole video"),
        ("cat > /dev/null", "without a whole video"),
        ("cat > \"$file\"; echo 'Error writing trailer: No space left on device' >&2", "free some disk space"),
    ] {
        let folder = with_scenarios();
        let [_, message] = printed(folder.replacing(SHORT, "mp4", Some(script)).output().unwrap(), 2);
        assert!(message.contains(said) && message.contains("kept.mp4"), "{script}: {message}");
        folder.assert_untouched("mp4");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_named() {
    let folder = with_scenarios();
    for (command, name) in [("record", "a.gif"), ("record", "a.mp4"), ("record", "a.png"), ("figure", "a.svg")] {
        std::os::unix::fs::symlink("/dev/full", folder.path(name)).unwrap();
        let flags = if command == "record" { "--style flat --size 320x240 --fps 2" } else { "" };
        let message = folder.refuse(&format!("{command} pair.toml {flags} -o {name}"));
        assert!(message.contains("free some disk space"), "{name}: {message}");
    }
}

#[test]
fn ctrl_c_ends_a_recording_even_if_ffmpeg_has_hung() {
    for (extension, script) in [("gif", None), ("mp4", None), ("mp4", Some("touch started; exec sleep 100"))] {
        let folder = with_scenarios();
        let mut child = folder.replacing(ENDLESS, extension, script).stderr(Stdio::piped()).spawn().unwrap();
        let (mut notes, mut said) = (BufReader::new(child.stderr.take().unwrap()), String::new());
        while script.is_none() && !said.contains("s left") {
            assert!(notes.read_line(&mut said).unwrap() > 0, "{said}");
        }
        while script.is_some() && !folder.path("started").exists() && child.try_wait().unwrap().is_none() {
            std::thread::sleep(std::time::Duration::from_millis(20));
        }
        assert!(crate::signal::signal(child.id(), "INT"));
        notes.read_to_string(&mut said).unwrap();
        assert_eq!(child.wait().unwrap().code(), Some(130), "{said}");
        assert!(said.contains("interrupted: nothing was written"), "{said}");
        folder.assert_untouched(extension);
    }
}

#[test]
fn bad_settings_are_refused_with_the_remedy() {
    let folder = with_scenarios();
    for (flags, said) in [
        ("-o a.avi", ".mp4, .webm, .gif or .png"),
        ("-o nowhere/a.gif", "create its folder"),
        ("-o a.gif --size 8000x100", "7680x4320"),
        ("-o a.gif --fps 0", "from 1 to 240"),
        ("-o a.gif --seconds nan", "above 0"),
        ("-o a.gif --seconds -1", "above 0"),
        ("-o a.gif --follow 2", "no robot 2"),
        ("-o a.gif --at 2", "write a .png"),
        ("-o a.gif --save-scenario again.txt", ".toml or .json"),
        ("-o a.gif --save-scenario nowhere/again.toml", "create its folder"),
        ("-o a.gif --algorithm walk.toml --save-scenario walk.toml", "an input"),
    ] {
        let message = folder.refuse(&format!("record pair.toml {flags}"));
        assert!(message.contains(said) && !folder.path("a.gif").exists(), "{flags}: {message}");
    }
}
