//! 3-D frames without a display. Each is read back before the next is drawn, so none is blank or stale.

use std::sync::{Arc, OnceLock, mpsc};
use std::time::Duration;

use crate::stage::{Painter, Panes, open_painter};
use crate::{Error, Result};

/// Far more than the largest frame takes on the slowest renderer.
const PATIENCE: Duration = Duration::from_secs(120);

/// A source of 3-D frames of one size.
pub(crate) struct Offscreen {
    painter: Painter,
    size: [u32; 2],
    read_back: wgpu::Buffer,
    /// The first thing that the device reported wrong, which would otherwise be a panic.
    failure: Arc<OnceLock<String>>,
}

impl Offscreen {
    /// It fails if there is no adapter, or none that can draw so large a frame.
    pub(crate) fn new(size: [u32; 2]) -> Result<Self> {
        let painter = open_painter()?;
        let device = &painter.device;
        let (bytes, limits) = (u64::from(padded_row(size[0])) * u64::from(size[1]), device.limits());
        if size[0].max(size[1]) > limits.max_texture_dimension_2d || bytes > limits.max_buffer_size {
            return Err(Error::new(format!("the graphics adapter cannot draw {}x{} pixels", size[0], size[1]))
                .fix("choose a smaller --size"));
        }
        let failure = Arc::new(OnceLock::new());
        let first = Arc::clone(&failure);
        device.on_uncaptured_error(Arc::new(move |error: wgpu::Error| drop(first.set(error.to_string()))));
        let usage = wgpu::BufferUsages::COPY_DST | wgpu::BufferUsages::MAP_READ;
        let read_back = device.create_buffer(&wgpu::BufferDescriptor {
            label: None,
            size: bytes,
            usage,
            mapped_at_creation: false,
        });
        let offscreen = Self { painter, size, read_back, failure };
        offscreen.check()?;
        Ok(offscreen)
    }

    /// Has the device draw the panes as of their last `advance`, without their labels.
    pub(crate) fn submit(&mut self, panes: &Panes) {
        let row = padded_row(self.size[0]);
        let picture = self.painter.paint(self.size, &panes.pane_images()).clone();
        let layout = wgpu::TexelCopyBufferLayout { bytes_per_row: Some(row), ..Default::default() };
        let mut encoder = self.painter.device.create_command_encoder(&Default::default());
        encoder.copy_texture_to_buffer(
            picture.as_image_copy(),
            wgpu::TexelCopyBufferInfo { buffer: &self.read_back, layout },
            picture.size(),
        );
        self.painter.queue.submit([encoder.finish()]);
    }

    /// Waits for what was last submitted: opaque RGBA, top row first.
    pub(crate) fn read(&self) -> Result<Vec<u8>> {
        self.map()?;
        let row = padded_row(self.size[0]);
        let width = 4 * self.size[0] as usize;
        let mut pixels = Vec::with_capacity(width * self.size[1] as usize);
        self.read_back
            .get_mapped_range(..)
            .chunks_exact(row as usize)
            .for_each(|row| pixels.extend_from_slice(&row[..width]));
        self.read_back.unmap();
        Ok(pixels)
    }

    fn map(&self) -> Result<()> {
        let (sender, receiver) = mpsc::channel();
        self.read_back.map_async(wgpu::MapMode::Read, .., move |result| drop(sender.send(result)));
        self.painter
            .device
            .poll(wgpu::PollType::Wait { submission_index: None, timeout: Some(PATIENCE) })
            .map_err(failed)?;
        self.check()?;
        receiver.try_recv().map_err(failed)?.map_err(failed)
    }

    fn check(&self) -> Result<()> {
        self.failure.get().map_or(Ok(()), |failure| Err(failed(failure)))
    }
}

fn padded_row(width: u32) -> u32 {
    (4 * width).next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT)
}

fn failed(cause: impl std::fmt::Display) -> Error {
    Error::new(format!("the graphics adapter failed to draw a frame: {cause}"))
        .fix("choose a smaller --size, or --style flat")
}

#[cfg(test)]
mod tests {
    use bevy::math::{UVec2, Vec2};

    use super::*;
    use crate::figure::palette;
    use crate::model::Colour;
    use crate::stage::Pane;
    use crate::stage::samples::{SIZE, SWAP, play, stage};

    impl Offscreen {
        fn draw(&mut self, panes: &Panes) -> Result<Vec<u8>> {
            self.submit(panes);
            self.read()
        }
    }

    fn pixel(frame: &[u8], at: UVec2) -> [u8; 3] {
        let start = 4 * (at.y * SIZE[0] + at.x) as usize;
        [frame[start], frame[start + 1], frame[start + 2]]
    }

    /// Whether a patch of just this light is on the robot.
    fn shows(frame: &[u8], at: Vec2, light: usize) -> bool {
        let is_light = |&at: &UVec2| {
            pixel(frame, at).into_iter().zip(palette::light(Colour::new(light))).all(|(a, b)| a.abs_diff(b) <= 6)
        };
        (0..24 * 24).map(|index| at.as_uvec2() + UVec2::new(index % 24, index / 24) - 12).filter(is_light).count() >= 20
    }

    #[test]
    fn the_very_first_frame_shows_each_light_in_its_own_colour() {
        let robots = "robots = [{ x = -5, y = 0, light = 'A' }, { x = 5, y = 0, light = 'B' }]";
        let panes = stage(&[&format!("algorithm = 'full-light'\n{robots}")]);
        let frame = Offscreen::new(SIZE).unwrap().draw(&panes).unwrap();
        assert_eq!(frame.len() as u32, 4 * SIZE[0] * SIZE[1]);
        assert!(frame.chunks(4).all(|pixel| pixel[3] == 255));
        for (robot, light) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
            assert_eq!(shows(&frame, panes.list[0].robot_on_screen(robot).unwrap(), light), robot == light);
        }
    }

    #[test]
    fn robots_without_lights_look_unlit() {
        let panes = stage(&[SWAP]);
        let frame = Offscreen::new(SIZE).unwrap().draw(&panes).unwrap();
        assert!(!shows(&frame, panes.list[0].robot_on_screen(0).unwrap(), 0));
    }

    #[test]
    fn no_frame_is_stale_whatever_was_drawn_before_it() {
        let lit = SWAP.replace("model = {", "model = { light = 'full',");
        let (mut offscreen, mut panes) = (Offscreen::new(SIZE).unwrap(), stage(&[&lit]));
        let (start, first) = (panes.list[0].robot_on_screen(0).unwrap(), offscreen.draw(&panes).unwrap());
        play(&mut panes, 0.55, 1, |_| {});
        let moved = offscreen.draw(&panes).unwrap();
        assert!(shows(&first, start, 0) && !shows(&moved, start, 0));
        assert!(shows(&moved, panes.list[0].robot_on_screen(0).unwrap(), 0));

        panes.steer(0, |camera| camera.orbit(Vec2::splat(60.0)));
        play(&mut panes, 0.6, 3, |_| {});
        let mut fresh = Offscreen::new(SIZE).unwrap();
        for panes in [panes, stage(&[SWAP; 3])] {
            let frame = offscreen.draw(&panes).unwrap();
            fresh.draw(&Panes::default()).unwrap();
            assert!(frame == fresh.draw(&panes).unwrap());
        }
    }

    #[test]
    fn equal_runs_give_equal_panes() {
        let (run, other) = ("algorithm = 'full-light'\nseed = 1", "algorithm = 'full-light'\nseed = 2");
        let mut panes = stage(&[run, other, run, run]);
        play(&mut panes, 3.7, 40, |_| {});
        let frame = Offscreen::new(SIZE).unwrap().draw(&panes).unwrap();
        let unlike = |a: &Pane, b: &Pane| {
            let size = a.rect.size().as_uvec2();
            let differs = |&at: &UVec2| {
                let [a, b] = [a, b].map(|pane| pixel(&frame, pane.rect.min.as_uvec2() + at));
                a.into_iter().zip(b).any(|(a, b)| a.abs_diff(b) > 8)
            };
            (0..size.x * size.y).map(|index| UVec2::new(index % size.x, index / size.x)).filter(differs).count()
        };
        assert_eq!([2, 3].map(|pane| unlike(&panes.list[0], &panes.list[pane])), [0, 0]);
        assert!(unlike(&panes.list[0], &panes.list[1]) > 1000);
    }
}
