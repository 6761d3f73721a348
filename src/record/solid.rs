//! 3-D frames without a display. Each is drawn and read back before the call returns, so none is blank or stale.

use std::sync::{Arc, OnceLock, mpsc};
use std::time::Duration;

use crate::stage::{Painter, Panes, open_device};
use crate::{Error, Result};

/// Far more than the largest frame takes on the slowest renderer.
const PATIENCE: Duration = Duration::from_secs(120);

/// A source of 3-D frames of one size.
pub(crate) struct Solid {
    device: wgpu::Device,
    queue: wgpu::Queue,
    painter: Painter,
    size: [u32; 2],
    read_back: wgpu::Buffer,
    /// The first thing that the device reported wrong, which would otherwise be a panic.
    failure: Arc<OnceLock<String>>,
}

impl Solid {
    /// It fails if there is no adapter, or none that can draw so large a frame.
    pub(crate) fn new(size: [u32; 2]) -> Result<Self> {
        let (device, queue) = open_device()?;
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
        let painter = Painter::new(&device, &queue, wgpu::TextureFormat::Rgba8Unorm);
        let solid = Self { device, queue, painter, size, read_back, failure };
        solid.check()?;
        Ok(solid)
    }

    /// The panes as of their last `advance`, without their labels: opaque RGBA, top row first.
    pub(crate) fn draw(&mut self, panes: &Panes) -> Result<Vec<u8>> {
        let row = padded_row(self.size[0]);
        let picture = self.painter.paint(self.size, &panes.sheets());
        let layout = wgpu::TexelCopyBufferLayout { bytes_per_row: Some(row), ..Default::default() };
        let mut encoder = self.device.create_command_encoder(&Default::default());
        encoder.copy_texture_to_buffer(
            picture.as_image_copy(),
            wgpu::TexelCopyBufferInfo { buffer: &self.read_back, layout },
            picture.size(),
        );
        self.queue.submit([encoder.finish()]);
        self.map()?;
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
        self.device.poll(wgpu::PollType::Wait { submission_index: None, timeout: Some(PATIENCE) }).map_err(failed)?;
        self.check()?;
        receiver.recv_timeout(PATIENCE).map_err(failed)?.map_err(failed)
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
