//! Videos, figures and comparisons, checked by decoding what the binary writes.

mod compare;
#[cfg(unix)]
mod failures;
mod figures;
mod films;
mod videos;

use tiny_skia::Pixmap;

use crate::folder::Folder;

const ORANGE: [u8; 3] = [0xE6, 0x9F, 0x00];
const SKY: [u8; 3] = [0x56, 0xB4, 0xE9];

/// Robot 0 walks over to robot 1 in one round.
const WALK: &str = "algorithm = 'to-other'
robots = [{ x = 0, y = 0 }, { x = 10, y = 0 }]
script = [{ active = [0] }]
model.movement = 'rigid'
video = { title = '', captions = false, legend = false, trails = false, camera = 'fixed' }";

/// Two robots that start orange, and turn blue as they meet in the middle.
const PAIR: &str = "robots = [{ x = 0, y = 0 }, { x = 10, y = 0 }]
scheduler.kind = 'fsync'
model.movement = 'rigid'
video.legend = false";

/// A folder with `walk.toml` and `pair.toml`.
fn with_scenarios() -> Folder {
    let folder = Folder::new();
    folder.write("walk.toml", WALK);
    folder.write("pair.toml", PAIR);
    folder
}

impl Folder {
    fn png(&self, name: &str) -> Picture {
        let decoded = Pixmap::load_png(self.path(name)).unwrap();
        Picture::new(decoded.width() as usize, decoded.data())
    }
}

#[derive(PartialEq)]
struct Picture {
    width: usize,
    pixels: Vec<[u8; 3]>,
}

impl Picture {
    fn new(width: usize, rgba: &[u8]) -> Self {
        Self { width, pixels: rgba.chunks(4).map(|pixel| [pixel[0], pixel[1], pixel[2]]).collect() }
    }

    /// The columns of the pixels that pass a test.
    fn columns(&self, passes: impl Fn([u8; 3]) -> bool) -> Vec<usize> {
        (0..self.pixels.len()).filter(|&index| passes(self.pixels[index])).map(|index| index % self.width).collect()
    }

    /// How many pixels have this colour, give or take a codec's error.
    fn count(&self, colour: [u8; 3]) -> usize {
        self.columns(|pixel| distance(pixel, colour) <= 8).len()
    }
}

fn distance(a: [u8; 3], b: [u8; 3]) -> u8 {
    (0..3).map(|channel| a[channel].abs_diff(b[channel])).max().unwrap()
}
