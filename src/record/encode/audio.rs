//! The user's narration, which ffmpeg adds to a video.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use super::ffmpeg::{cannot_start, local};
use crate::figure::words;
use crate::{Error, Result, files};

/// A file that ffmpeg has found sound in.
pub(crate) struct Audio {
    path: PathBuf,
    seconds: Option<f64>,
}

impl Audio {
    pub(crate) fn open(path: &Path) -> Result<Self> {
        let refusal =
            |message: &str| Error::new(message).in_file(path).fix("give a recording, such as a .wav, .mp3 or .m4a");
        // It is read twice, and a pipe could also keep ffmpeg waiting for ever.
        if files::is_device_or_pipe(path) || path.is_dir() {
            return Err(refusal("the narration is not a file"));
        }
        files::open(path).map_err(|error| error.in_file(path))?;
        let mut audio = Self { path: path.to_owned(), seconds: None };
        let mut command = Command::new("ffmpeg");
        audio.add_input(command.args(["-hide_banner", "-nostats"]).stdin(Stdio::null()));
        let tried =
            command.args("-map 0:a:0 -t 0.1 -f null -".split(' ')).output().map_err(|error| cannot_start(&error))?;
        if !tried.status.success() {
            return Err(refusal("ffmpeg finds no sound in this file"));
        }
        let said = String::from_utf8_lossy(&tried.stderr);
        let length = said.split_once(" Duration: ").and_then(|(_, rest)| rest.split(',').next());
        audio.seconds = length.and_then(|length| {
            length.split(':').try_fold(0.0, |sum, part| Some(60.0 * sum + part.parse::<f64>().ok()?))
        });
        Ok(audio)
    }

    /// Says so if a video of this length cuts it short.
    pub(crate) fn notice(&self, video: f64) -> Option<String> {
        let [own, video] = [self.seconds.filter(|&own| own > video + 0.1)?, video].map(words::number);
        Some(format!("the narration lasts {own} s, and is cut where the video ends, after {video} s"))
    }

    pub(super) fn add_input(&self, command: &mut Command) {
        // A playlist must not make ffmpeg reach for anything but files.
        command.args(["-protocol_whitelist", "file", "-i"]).arg(local(&self.path));
    }
}
