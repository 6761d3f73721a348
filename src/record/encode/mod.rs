//! Frames into files, one at a time, so that memory does not grow with the video.

mod audio;
mod encoder;
mod ffmpeg;
mod gif;
mod png;
mod quantise;
mod yuv;

use std::path::Path;

pub(super) use audio::Audio;
pub(super) use encoder::{Encoder, PendingFile};

use crate::scenario::presentation::{MOST_SECONDS, Presentation, Size};
use crate::{Error, Result, files};

const MOST_FPS: u32 = 240;
/// A GIF counts in hundredths of a second, and browsers slow down a frame of only one.
const MOST_GIF_FPS: u32 = 50;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum VideoFormat {
    Mp4,
    Webm,
    Gif,
    Png,
}

impl VideoFormat {
    pub(crate) fn of(path: &Path) -> Result<Self> {
        match files::extension(path).as_str() {
            "mp4" => Ok(Self::Mp4),
            "webm" => Ok(Self::Webm),
            "gif" => Ok(Self::Gif),
            "png" => Ok(Self::Png),
            _ => Err(Error::new("the extension names no format of video")
                .in_file(path)
                .fix("use .mp4, .webm, .gif or .png")),
        }
    }

    /// The size and the frame rate nearest to those asked for that this format allows.
    pub(super) fn settle(self, shown: &Presentation, notices: &mut Vec<String>) -> Result<(Size, u32)> {
        if let Some(seconds) = shown.seconds.filter(|&seconds| !(seconds > 0.0 && seconds <= MOST_SECONDS)) {
            return Err(Error::new(format!("a video cannot last {seconds} seconds"))
                .fix(format!("set `seconds` above 0 and up to {MOST_SECONDS}")));
        }
        let mut fps = shown.fps.unwrap_or(if self == Self::Gif { 25 } else { 30 });
        if !(1..=MOST_FPS).contains(&fps) {
            return Err(Error::new(format!("a video cannot have {fps} frames a second"))
                .fix(format!("set `fps` from 1 to {MOST_FPS}")));
        }
        if self == Self::Gif && fps > MOST_GIF_FPS {
            notices.push(format!("a GIF plays at most {MOST_GIF_FPS} frames a second, so it has that many, not {fps}"));
            fps = MOST_GIF_FPS;
        }
        let asked = shown.size.unwrap_or(Size { width: 1280, height: 720 });
        let even = Size { width: asked.width & !1, height: asked.height & !1 };
        if matches!(self, Self::Gif | Self::Png) || even == asked {
            return Ok((asked, fps));
        }
        notices.push(format!("players need even sides, so the size is {even}, not {asked}"));
        Ok((even, fps))
    }

    pub(super) fn has_sound(self) -> bool {
        matches!(self, Self::Mp4 | Self::Webm)
    }

    /// Where its bytes go until they are all there.
    pub(super) fn file(self, destination: &Path) -> Result<PendingFile> {
        let is_in_memory = self == Self::Png || (self == Self::Gif && files::IN_BROWSER);
        if is_in_memory { PendingFile::in_memory(destination) } else { PendingFile::on_disk(destination) }
    }

    /// Starts to write frames into `file`. Any `audio` comes with the length of the video.
    pub(super) fn encoder(
        self,
        file: &PendingFile,
        size: Size,
        fps: u32,
        audio: Option<(&Audio, f64)>,
    ) -> Result<Box<dyn Encoder>> {
        Ok(match self {
            Self::Mp4 => Box::new(ffmpeg::Ffmpeg::start(file, ffmpeg::MP4, size, fps, audio)?),
            Self::Webm => Box::new(ffmpeg::Ffmpeg::start(file, ffmpeg::WEBM, size, fps, audio)?),
            Self::Gif => Box::new(gif::Gif::start(size, fps)?),
            Self::Png => Box::new(png::Png(size)),
        })
    }
}
