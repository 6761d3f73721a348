//! MP4 and WebM through ffmpeg. Whatever that program does, this neither hangs nor leaves a broken file.

use std::ffi::OsString;
use std::io::{self, BufRead, BufReader, ErrorKind, Read, Write};
use std::path::Path;
use std::process::{Child, ChildStderr, Command, Stdio};
use std::sync::atomic::AtomicBool;
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::thread;
use std::time::{Duration, Instant};

use super::{Format, yuv};
use crate::record::carry_on;
use crate::scenario::presentation::Size;
use crate::{Error, Result, files};

/// How many frames may wait for ffmpeg while the next is drawn.
const AHEAD: u64 = 2;
const POLL: Duration = Duration::from_millis(10);
/// ffmpeg has hung if a frame, or the end of the file, takes it this long for each million pixels.
const PATIENCE: Duration = Duration::from_secs(60);

const INPUT: &str = "-hide_banner -loglevel error -nostats -xerror -y -f rawvideo -pix_fmt yuv420p \
    -color_range tv -colorspace bt709 -color_primaries bt709 -color_trc bt709";
const MP4: &str = "-c:v libx264 -preset superfast -crf 21 -pix_fmt yuv420p -movflags +faststart -f mp4";
const WEBM: &str = "-c:v libvpx-vp9 -deadline realtime -cpu-used 8 -row-mt 1 -crf 28 -b:v 0 -pix_fmt yuv420p -f webm";

pub(super) fn write(
    path: &Path,
    format: Format,
    size: Size,
    fps: u32,
    frames: impl Iterator<Item = Result<Vec<u8>>>,
    cancelled: &AtomicBool,
) -> Result<()> {
    let temporary = files::temporary_beside(path)?;
    let mut ffmpeg = Ffmpeg::start(temporary.path(), format, size, fps, cancelled)?;
    ffmpeg.feed(frames, size.width as usize)?;
    let (succeeded, said) = ffmpeg.finish()?;
    if said.contains("No space left") || said.contains("quota exceeded") {
        return Err(files::write_error(path, &ErrorKind::StorageFull.into()));
    }
    // Some versions report a file that they could not complete, and still exit with 0.
    let complete = !said.contains("Error writing trailer") && !said.contains("Error closing file");
    if !(succeeded && complete && temporary.path().metadata().is_ok_and(|found| found.len() > 0)) {
        return Err(failed(&format!("ffmpeg failed: {said}")).in_file(path));
    }
    if path.metadata().is_ok_and(|found| !found.is_file()) {
        let copy = |out: &mut dyn Write| io::copy(&mut temporary.reopen()?, out).map(drop);
        return files::write_atomically(path, |out| copy(out).map_err(|error| files::write_error(path, &error)));
    }
    files::persist(temporary, path)
}

fn failed(message: &str) -> Error {
    Error::new(message).fix("install an ffmpeg with libx264 and libvpx, or record a .gif, which needs no other program")
}

/// The running program. Dropping it ends it.
struct Ffmpeg<'a> {
    child: Child,
    last_words: Receiver<String>,
    /// Whether it has taken every frame.
    fed: bool,
    patience: Duration,
    cancelled: &'a AtomicBool,
}

impl<'a> Ffmpeg<'a> {
    fn start(file: &Path, format: Format, size: Size, fps: u32, cancelled: &'a AtomicBool) -> Result<Self> {
        // With its protocol named, no path can pass for an option or an address.
        let mut target = OsString::from("file:");
        target.push(file);
        let mut command = Command::new("ffmpeg");
        command.args(INPUT.split_whitespace()).args(["-s", &size.to_string(), "-r", &fps.to_string(), "-i", "pipe:0"]);
        command.args(if format == Format::Mp4 { MP4 } else { WEBM }.split_whitespace()).arg(target);
        command.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::piped());
        let mut child = command.spawn().map_err(|error| match error.kind() {
            ErrorKind::NotFound => failed("MP4 and WebM need the program ffmpeg, which is not on the PATH"),
            _ => failed(&format!("cannot start ffmpeg: {error}")),
        })?;
        let (sender, last_words) = channel();
        let stderr = child.stderr.take().expect("it was piped");
        thread::spawn(move || sender.send(listen(stderr)));
        let patience = PATIENCE * (size.width * size.height).div_ceil(1_000_000);
        Ok(Self { child, last_words, fed: false, patience, cancelled })
    }

    /// Sends the frames until they end or ffmpeg stops reading. A thread does the writing, since a write can block.
    fn feed(&mut self, frames: impl Iterator<Item = Result<Vec<u8>>>, width: usize) -> Result<()> {
        let mut stdin = self.child.stdin.take().expect("it was piped");
        let ((sender, waiting), (confirm, taken)) = (channel::<Vec<u8>>(), channel());
        thread::spawn(move || {
            waiting.iter().all(|frame| stdin.write_all(&yuv::planes(&frame, width)).is_ok() && confirm.send(()).is_ok())
        });
        let one_is_taken = || {
            patiently(self.patience, self.cancelled, || match taken.recv_timeout(POLL) {
                Err(RecvTimeoutError::Timeout) => None,
                answer => Some(answer.is_ok()),
            })
        };
        let mut sent = 0;
        for frame in frames {
            if sender.send(frame?).is_err() || (sent >= AHEAD && !one_is_taken()?) {
                return Ok(());
            }
            sent += 1;
        }
        self.fed = (0..sent.min(AHEAD)).try_fold(true, |so_far, _| Ok::<_, Error>(so_far && one_is_taken()?))?;
        Ok(())
    }

    /// Waits for its end, and returns whether all went well and what it said.
    fn finish(mut self) -> Result<(bool, String)> {
        let status = patiently(self.patience, self.cancelled, || {
            thread::sleep(POLL);
            self.child.try_wait().transpose()
        })?;
        let status = status.map_err(|error| failed(&format!("lost track of ffmpeg: {error}")))?;
        let said = self.last_words.recv_timeout(Duration::from_secs(1)).unwrap_or_default();
        // Ctrl-C reaches ffmpeg too, and is then the true cause.
        carry_on(self.cancelled)?;
        let said = if said.is_empty() { format!("it ended without a whole video ({status})") } else { said };
        Ok((status.success() && self.fed, said))
    }
}

impl Drop for Ffmpeg<'_> {
    fn drop(&mut self) {
        // Both fail only if it has ended already.
        let _ = (self.child.kill(), self.child.wait());
    }
}

/// Asks until there is an answer.
fn patiently<T>(patience: Duration, cancelled: &AtomicBool, mut ask: impl FnMut() -> Option<T>) -> Result<T> {
    let since = Instant::now();
    while since.elapsed() < patience {
        carry_on(cancelled)?;
        if let Some(answer) = ask() {
            return Ok(answer);
        }
    }
    Err(failed(&format!("ffmpeg has not answered for {} seconds", patience.as_secs())))
}

/// Reads all that ffmpeg says, since it would block on a full pipe, and keeps the last lines.
fn listen(stderr: ChildStderr) -> String {
    let (mut reader, mut lines, mut line) = (BufReader::new(stderr), Vec::new(), Vec::new());
    while reader.by_ref().take(400).read_until(b'\n', &mut line).is_ok_and(|length| length > 0) {
        lines.push(String::from_utf8_lossy(&std::mem::take(&mut line)).trim().to_owned());
        lines.drain(..lines.len().saturating_sub(4));
    }
    lines.join("; ")
}
