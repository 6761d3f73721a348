//! MP4 and WebM through ffmpeg. Whatever that program does, this neither hangs nor leaves a broken file.

use std::ffi::OsString;
use std::io::{self, BufRead, BufReader, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStderr, Command, ExitStatus, Stdio};
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::thread;
use std::time::Duration;

use super::audio::Audio;
use super::encoder::{Encoder, PendingFile};
use super::yuv;
use crate::scenario::presentation::Size;
use crate::{Error, Result, files};

/// How many frames may wait for ffmpeg while the next is drawn.
const AHEAD: u64 = 2;
const POLL: Duration = Duration::from_millis(10);
/// ffmpeg has hung if a frame, or the end of the file, takes it this long for each million pixels.
const PATIENCE: Duration = Duration::from_secs(60);

const INPUT: &str = "-hide_banner -loglevel error -nostats -xerror -y -f rawvideo -pix_fmt yuv420p";
/// Of the frames, and of the file too. A player that had to guess would shift the colours of the lights.
const COLOURS: &str = "-color_range tv -colorspace bt709 -color_primaries bt709 -color_trc bt709";
/// The options for the picture, and for any sound.
pub(super) const MP4: [&str; 2] =
    ["-c:v libx264 -preset superfast -crf 21 -pix_fmt yuv420p -movflags +faststart -f mp4", "-c:a aac -b:a 160k"];
pub(super) const WEBM: [&str; 2] = [
    "-c:v libvpx-vp9 -deadline realtime -cpu-used 8 -row-mt 1 -crf 28 -b:v 0 -pix_fmt yuv420p -f webm",
    "-c:a libopus -b:a 96k -ac 2",
];

/// The running program. Dropping it ends it.
pub(super) struct Ffmpeg {
    child: Child,
    temporary: PathBuf,
    destination: PathBuf,
    /// To a thread that does the writing, since a write can block. Dropping it ends ffmpeg's input.
    frames: Option<Sender<Vec<u8>>>,
    /// A message for each frame that ffmpeg has taken.
    taken: Receiver<()>,
    /// The frames that it has yet to take.
    waiting: u64,
    messages: Receiver<String>,
    /// How long it has been waited for since it last took a frame. The time between slices does not count.
    waited: Duration,
    patience: Duration,
}

impl Ffmpeg {
    /// Any `audio` is cut or padded to the seconds that come with it.
    pub(super) fn start(
        file: &PendingFile,
        [picture, sound]: [&str; 2],
        size: Size,
        fps: u32,
        audio: Option<(&Audio, f64)>,
    ) -> Result<Self> {
        let temporary = file.temporary().ok_or_else(|| failed("MP4 and WebM need a disk"))?;
        let mut command = Command::new("ffmpeg");
        command.args(INPUT.split(' ')).args(COLOURS.split(' '));
        command.args(["-s", &size.to_string(), "-r", &fps.to_string(), "-i", "pipe:0"]);
        if let Some((audio, seconds)) = audio {
            audio.add_input(&mut command);
            let fitted = format!("apad=whole_dur={seconds},atrim=duration={seconds}");
            command.args(["-map", "0:v", "-map", "1:a:0", "-af", &fitted]).args(sound.split(' '));
        }
        command.args(COLOURS.split(' ')).args(picture.split(' ')).arg(local(temporary));
        command.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::piped());
        let mut child = command.spawn().map_err(|error| cannot_start(&error))?;

        let (report, messages) = channel();
        let stderr = child.stderr.take().expect("it was piped");
        thread::spawn(move || report.send(last_lines(stderr)));

        let (frames, queue) = channel::<Vec<u8>>();
        let (confirm, taken) = channel();
        let mut stdin = child.stdin.take().expect("it was piped");
        thread::spawn(move || {
            let mut write = |frame: Vec<u8>| stdin.write_all(&yuv::planes(&frame, size.width as usize));
            queue.iter().all(|frame| write(frame).is_ok() && confirm.send(()).is_ok())
        });
        Ok(Self {
            child,
            temporary: temporary.to_owned(),
            destination: file.destination().to_owned(),
            frames: Some(frames),
            taken,
            waiting: 0,
            messages,
            waited: Duration::ZERO,
            patience: PATIENCE * (size.width * size.height).div_ceil(1_000_000),
        })
    }

    /// Waits a moment for ffmpeg to take a frame. Returns whether it still reads.
    fn wait_for_frame(&mut self) -> Result<bool> {
        match self.taken.recv_timeout(POLL) {
            Ok(()) => {
                self.waiting -= 1;
                self.waited = Duration::ZERO;
            }
            Err(RecvTimeoutError::Timeout) => self.count_wait()?,
            Err(RecvTimeoutError::Disconnected) => return Ok(false),
        }
        Ok(true)
    }

    /// Waits a moment for ffmpeg to end. Returns whether it has, with a whole video.
    fn wait_for_exit(&mut self) -> Result<bool> {
        self.frames = None;
        match self.child.try_wait().map_err(|error| failed(&format!("lost track of ffmpeg: {error}")))? {
            Some(status) => self.check(status).map(|()| true),
            None => {
                thread::sleep(POLL);
                self.count_wait().map(|()| false)
            }
        }
    }

    fn count_wait(&mut self) -> Result<()> {
        self.waited += POLL;
        if self.waited > self.patience {
            return Err(failed(&format!("ffmpeg has not answered for {} seconds", self.patience.as_secs())));
        }
        Ok(())
    }

    /// Whether ffmpeg, which has ended, took every frame and wrote them all.
    fn check(&self, status: ExitStatus) -> Result<()> {
        // They come at once, unless a child of ffmpeg's keeps the pipe open.
        let said = self.messages.recv_timeout(Duration::from_secs(5)).unwrap_or_default();
        if said.contains("No space left") || said.contains("quota exceeded") {
            return Err(files::write_error(&self.destination, &ErrorKind::StorageFull.into()));
        }
        // Some versions report a file that they could not complete, and still exit with 0.
        let complete = !said.contains("Error writing trailer") && !said.contains("Error closing file");
        let written = self.temporary.metadata().is_ok_and(|found| found.len() > 0);
        if status.success() && self.waiting == 0 && complete && written {
            return Ok(());
        }
        let said = if said.is_empty() { format!("it ended without a whole video ({status})") } else { said };
        Err(failed(&format!("ffmpeg failed: {said}")).in_file(&self.destination))
    }
}

impl Encoder for Ffmpeg {
    fn has_room(&mut self) -> Result<bool> {
        if self.waiting > AHEAD && !self.wait_for_frame()? {
            // It has stopped reading, and its end will tell why.
            self.wait_for_exit()?;
        }
        Ok(self.waiting <= AHEAD)
    }

    fn push(&mut self, picture: Vec<u8>, _: &mut PendingFile) -> Result<()> {
        self.waiting += 1;
        if let Some(frames) = &self.frames {
            // If ffmpeg has stopped reading, the frame stays counted as waiting, which is an error in the end.
            let _ = frames.send(picture);
        }
        Ok(())
    }

    fn close(&mut self, _: &mut PendingFile) -> Result<bool> {
        if self.waiting > 0 && self.wait_for_frame()? {
            return Ok(false);
        }
        self.wait_for_exit()
    }
}

impl Drop for Ffmpeg {
    fn drop(&mut self) {
        // Both fail only if it has ended already.
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

/// With its protocol named, no path can pass for an option or an address.
pub(super) fn local(path: &Path) -> OsString {
    let mut named = OsString::from("file:");
    named.push(path);
    named
}

pub(super) fn cannot_start(error: &io::Error) -> Error {
    match error.kind() {
        ErrorKind::NotFound => failed("MP4 and WebM need the program ffmpeg, which is not on the PATH"),
        _ => failed(&format!("cannot start ffmpeg: {error}")),
    }
}

fn failed(message: &str) -> Error {
    Error::new(message)
        .of_kind(crate::ErrorKind::Requirement)
        .fix("install an ffmpeg with libx264 and libvpx, or record a .gif, which needs no other program")
}

/// Reads all that ffmpeg says, since it would block on a full pipe, and keeps the last lines.
fn last_lines(stderr: ChildStderr) -> String {
    let (mut reader, mut lines, mut line) = (BufReader::new(stderr), Vec::new(), Vec::new());
    while reader.by_ref().take(400).read_until(b'\n', &mut line).is_ok_and(|length| length > 0) {
        lines.push(String::from_utf8_lossy(&std::mem::take(&mut line)).trim().to_owned());
        lines.drain(..lines.len().saturating_sub(4));
    }
    lines.join("; ")
}
