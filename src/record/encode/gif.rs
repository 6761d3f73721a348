//! A looping GIF in which each frame holds only the pixels that changed, with a palette of its own.

use std::borrow::Cow;
use std::thread::{self, JoinHandle};

use gif::{DisposalMethod, EncodingError, Frame, Repeat};

use super::encoder::{Encoder, PendingFile};
use super::quantise::GifPalette;
use crate::scenario::presentation::Size;
use crate::{Error, Result, files};

/// A pixel is drawn anew once a channel has drifted further than this. Less cannot be seen in motion.
const DRIFT: u8 = 4;
/// The same for one that has been still for `REST` frames, so that a glow leaves no stain behind.
const DRIFT_AT_REST: u8 = 1;
const REST: u8 = 3;
/// Within this much, a pixel takes the colour of its neighbour, since runs compress well.
const SLACK: u8 = 2;

type Pixel = [u8; 4];

pub(super) struct Gif {
    /// Until it is closed. It holds only the bytes that the file has yet to get.
    out: Option<gif::Encoder<Vec<u8>>>,
    fps: u64,
    frames: u64,
    screen: Screen,
    /// The latest frame. Compressing it takes about as long as drawing the next, so a thread does that meanwhile.
    compressing: Option<JoinHandle<Frame<'static>>>,
    /// The same in a browser, which has no threads. There compressing it is the next piece of work.
    uncompressed: Option<Frame<'static>>,
}

impl Gif {
    pub(super) fn start(size: Size, fps: u32) -> Result<Self> {
        let mut out = gif::Encoder::new(Vec::new(), size.width as u16, size.height as u16, &[]).map_err(failed)?;
        out.set_repeat(Repeat::Infinite).map_err(failed)?;
        let screen = Screen { width: size.width as usize, meant: Vec::new(), latest: Vec::new() };
        Ok(Self { out: Some(out), fps: fps.into(), frames: 0, screen, compressing: None, uncompressed: None })
    }

    fn add(&mut self, compressed: &Frame) -> Result<()> {
        self.out.as_mut().map_or(Ok(()), |out| out.write_lzw_pre_encoded_frame(compressed).map_err(failed))
    }

    fn wait_for_thread(&mut self, file: &mut PendingFile) -> Result<()> {
        if let Some(thread) = self.compressing.take() {
            self.add(&thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))?;
        }
        self.out.as_mut().map_or(Ok(()), |out| file.write(&std::mem::take(out.get_mut())))
    }
}

impl Encoder for Gif {
    fn has_room(&mut self) -> Result<bool> {
        let Some(frame) = self.uncompressed.take() else { return Ok(true) };
        self.add(&compressed(frame)).map(|()| false)
    }

    fn push(&mut self, picture: Vec<u8>, file: &mut PendingFile) -> Result<()> {
        // Each delay is rounded so that the errors do not add up.
        let hundredths = |frame: u64| (100 * frame + self.fps / 2) / self.fps;
        let delay = (hundredths(self.frames + 1) - hundredths(self.frames)) as u16;
        let frame = Frame { delay, ..self.screen.update(picture.as_chunks().0) };
        self.frames += 1;
        self.wait_for_thread(file)?;
        if files::IN_BROWSER {
            self.uncompressed = Some(frame);
        } else {
            self.compressing = Some(thread::spawn(|| compressed(frame)));
        }
        Ok(())
    }

    fn close(&mut self, file: &mut PendingFile) -> Result<bool> {
        if !self.has_room()? {
            return Ok(false);
        }
        self.wait_for_thread(file)?;
        if let Some(out) = self.out.take() {
            file.write(&out.into_inner().map_err(failed)?)?;
        }
        Ok(true)
    }
}

fn compressed(mut frame: Frame<'static>) -> Frame<'static> {
    frame.make_lzw_pre_encoded();
    frame
}

fn failed(error: EncodingError) -> Error {
    Error::new(format!("cannot encode the GIF: {error}"))
}

/// What a viewer has on screen.
struct Screen {
    width: usize,
    /// The true colour of each pixel when it was last drawn.
    meant: Vec<Pixel>,
    /// Its colour when it last differed from that, with the number of frames that it has lasted in place of the alpha.
    latest: Vec<Pixel>,
}

impl Screen {
    /// The frame that turns the screen into `picture`.
    fn update(&mut self, picture: &[Pixel]) -> Frame<'static> {
        let (changed, width) = (self.changes(picture), self.width);
        let palette = GifPalette::of(changed.iter().map(|&index| picture[index]));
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
            self.latest = picture.to_vec();
            return (0..picture.len()).collect();
        }
        let mut changed = Vec::new();
        for (index, (meant, &pixel)) in self.meant.iter_mut().zip(picture).enumerate().filter(|(_, (a, b))| *a != *b) {
            let latest = &mut self.latest[index];
            let lasted = if is_near(*latest, pixel, 0) { latest[3].saturating_add(1) } else { 0 };
            *latest = [pixel[0], pixel[1], pixel[2], lasted];
            if !is_near(*meant, pixel, if lasted < REST { DRIFT } else { DRIFT_AT_REST }) {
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_faint_change_is_drawn_once_it_has_come_to_rest() {
        let mut screen = Screen { width: 2, meant: Vec::new(), latest: Vec::new() };
        assert_eq!(screen.changes(&[[20, 20, 20, 255]; 2]), [0, 1]);
        let picture = [[23, 20, 20, 255], [90, 20, 20, 255]];
        assert_eq!([(); 5].map(|()| screen.changes(&picture)), [vec![1], vec![], vec![], vec![0], vec![]]);
    }
}
