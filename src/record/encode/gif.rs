//! A looping GIF in which each frame holds only the pixels that changed, with a palette of its own.

use std::borrow::Cow;
use std::io;
use std::path::Path;

use gif::{DisposalMethod, Encoder, EncodingError, Frame, Repeat};

use super::quantise::Palette;
use crate::scenario::presentation::Size;
use crate::{Result, files};

/// A pixel is drawn anew once a channel has drifted further than this. Less cannot be seen.
const DRIFT: u8 = 3;
/// Within this much, a pixel takes the colour of its neighbour, since runs compress well.
const SLACK: u8 = 2;

type Pixel = [u8; 4];

pub(super) fn write(path: &Path, size: Size, fps: u32, frames: impl Iterator<Item = Result<Vec<u8>>>) -> Result<()> {
    let failed = |error: EncodingError| match error {
        EncodingError::Io(error) => files::write_error(path, &error),
        other => files::write_error(path, &io::Error::other(other)),
    };
    files::write_atomically(path, |out| {
        let mut encoder = Encoder::new(out, size.width as u16, size.height as u16, &[]).map_err(failed)?;
        encoder.set_repeat(Repeat::Infinite).map_err(failed)?;
        let mut screen = Screen { width: size.width as usize, meant: Vec::new() };
        // Each delay is rounded so that the errors do not add up.
        let hundredths = |frame: u64| (100 * frame + u64::from(fps) / 2) / u64::from(fps);
        for (index, picture) in (0..).zip(frames) {
            let delay = (hundredths(index + 1) - hundredths(index)) as u16;
            encoder.write_frame(&Frame { delay, ..screen.update(picture?.as_chunks().0) }).map_err(failed)?;
        }
        encoder.into_inner().map(drop).map_err(failed)
    })
}

/// What a viewer has on screen.
struct Screen {
    width: usize,
    /// The true colour of each pixel when it was last drawn.
    meant: Vec<Pixel>,
}

impl Screen {
    /// The frame that turns the screen into `picture`.
    fn update(&mut self, picture: &[Pixel]) -> Frame<'static> {
        let (changed, width) = (self.changes(picture), self.width);
        let palette = Palette::of(changed.iter().map(|&index| picture[index]));
        let columns = || changed.iter().map(|index| index % width);
        let (left, right) = (columns().min().unwrap_or(0), columns().max().unwrap_or(0));
        let [top, bottom] = [changed.first(), changed.last()].map(|index| index.map_or(0, |index| index / width));
        let (clear, across) = (palette.colours.len() as u8, right - left + 1);
        let mut indices = vec![clear; across * (bottom - top + 1)];
        let mut last = 0;
        for &index in &changed {
            if !is_near(palette.colours[usize::from(last)], picture[index], SLACK) {
                last = palette.index(picture[index]);
            }
            indices[(index / width - top) * across + index % width - left] = last;
        }
        Frame {
            dispose: DisposalMethod::Keep,
            transparent: Some(clear),
            left: left as u16,
            top: top as u16,
            width: across as u16,
            height: (bottom - top + 1) as u16,
            palette: Some(palette.colours.iter().chain([&[0; 4]]).flat_map(|colour| &colour[..3]).copied().collect()),
            buffer: Cow::Owned(indices),
            ..Frame::default()
        }
    }

    /// The pixels that must be drawn, which are from now on taken as drawn.
    fn changes(&mut self, picture: &[Pixel]) -> Vec<usize> {
        if self.meant.is_empty() {
            self.meant = picture.to_vec();
            return (0..picture.len()).collect();
        }
        let mut changed = Vec::new();
        for (index, (meant, &pixel)) in self.meant.iter_mut().zip(picture).enumerate() {
            if *meant != pixel && !is_near(*meant, pixel, DRIFT) {
                *meant = pixel;
                changed.push(index);
            }
        }
        changed
    }
}

fn is_near(a: Pixel, b: Pixel, within: u8) -> bool {
    a[0].abs_diff(b[0]).max(a[1].abs_diff(b[1])).max(a[2].abs_diff(b[2])) <= within
}
