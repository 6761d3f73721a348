//! Draws the panes' quads into a texture.

use std::sync::Arc;

use bevy::math::URect;
use wgpu::util::{BufferInitDescriptor, DeviceExt};

use super::canvas::{Corner, Layer, Quad, Quads};
use crate::files::IN_BROWSER;

/// What shows between and around panes. It is the colour of the window's panels, which so need no fill of their own.
const GUTTER: wgpu::Color = wgpu::Color { r: 20.0 / 255.0, g: 24.0 / 255.0, b: 36.0 / 255.0, a: 1.0 };

/// A composed pane, and where in the frame it goes, in pixels.
#[derive(Clone)]
pub(crate) struct PaneImage {
    pub(super) place: URect,
    pub(super) quads: Arc<Quads>,
}

/// How much is spent on a pixel.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Quality {
    /// For a software renderer.
    Fast,
    /// For a GPU: nine rays for each pixel of a robot, and cast shadows.
    Fine,
}

impl Quality {
    fn of(device: &wgpu::Device) -> Self {
        match std::env::var("GATHERLIGHT_QUALITY").as_deref() {
            Ok("fast") => Self::Fast,
            Ok("fine") => Self::Fine,
            _ if device.adapter_info().device_type == wgpu::DeviceType::Cpu => Self::Fast,
            _ => Self::Fine,
        }
    }
}

/// The pipelines, which are ready once it exists, and the last picture.
#[derive(Clone)]
pub(crate) struct Painter {
    pub(crate) device: wgpu::Device,
    pub(crate) queue: wgpu::Queue,
    pipelines: Vec<(Layer, wgpu::RenderPipeline)>,
    indices: wgpu::Buffer,
    /// The floors alone. They are half of the work, and stay the same while the cameras hold still.
    floors: wgpu::Texture,
    picture: wgpu::Texture,
    painted: Option<Vec<PaneImage>>,
}

impl Painter {
    /// A painter whose pictures can be copied to a texture of `format`.
    pub(crate) fn new(device: &wgpu::Device, queue: &wgpu::Queue, format: wgpu::TextureFormat) -> Self {
        let quality = Quality::of(device);
        // Blending the stored values as they are is several times faster in software than converting them.
        let format = format.remove_srgb_suffix();
        let source = include_str!("../../assets/shaders/stage.wgsl");
        // WebGL2 lacks this attribute. It only saves time, since the quads that have it lie at one depth.
        let source = if IN_BROWSER { source.replace("@interpolate(linear)", "").into() } else { source.into() };
        let source = wgpu::ShaderSource::Wgsl(source);
        let shader = device.create_shader_module(wgpu::ShaderModuleDescriptor { label: Some("stage"), source });
        let layers = Layer::ALL.into_iter().filter(|&layer| quality == Quality::Fine || layer != Layer::Shadows);
        Self {
            device: device.clone(),
            queue: queue.clone(),
            pipelines: layers.map(|layer| (layer, pipeline(device, &shader, format, layer, quality))).collect(),
            indices: indices(device, 1024),
            floors: picture(device, format, [1, 1]),
            picture: picture(device, format, [1, 1]),
            painted: None,
        }
    }

    /// The picture of `pane_images`. It is drawn only if they differ from the last.
    pub(crate) fn paint(&mut self, size: [u32; 2], pane_images: &[PaneImage]) -> &wgpu::Texture {
        if size != [self.picture.width(), self.picture.height()] {
            [self.floors, self.picture] = [(); 2].map(|()| picture(&self.device, self.picture.format(), size));
            self.painted = None;
        }
        let before = self.painted.replace(pane_images.to_vec());
        let keeps = |same: fn(&PaneImage, &PaneImage) -> bool| {
            before.as_ref().is_some_and(|before| {
                before.len() == pane_images.len()
                    && before.iter().zip(pane_images).all(|(a, b)| a.place == b.place && same(a, b))
            })
        };
        if keeps(|a, b| Arc::ptr_eq(&a.quads, &b.quads)) {
            return &self.picture;
        }
        let most = pane_images.iter().flat_map(|pane_image| pane_image.quads.iter().map(Vec::len)).max().unwrap_or(0);
        if self.indices.size() < (most * size_of::<[u32; 6]>()) as u64 {
            self.indices = indices(&self.device, most.next_power_of_two() as u32);
        }
        // One buffer for all, since making one costs more than filling it.
        let layers: Vec<&[Quad]> =
            pane_images.iter().flat_map(|pane_image| pane_image.quads.iter().map(Vec::as_slice)).collect();
        let corners = buffer(&self.device, bytemuck::cast_slice(&layers.concat()), wgpu::BufferUsages::VERTEX);
        let (mut encoder, (floor, rest)) =
            (self.device.create_command_encoder(&Default::default()), self.pipelines.split_at(1));
        if !keeps(|a, b| a.quads[Layer::Floor as usize] == b.quads[Layer::Floor as usize]) {
            let load = if keeps(|_, _| true) { wgpu::LoadOp::Load } else { wgpu::LoadOp::Clear(GUTTER) };
            self.encode(&mut encoder, &self.floors, load, floor, pane_images, &corners);
        }
        encoder.copy_texture_to_texture(self.floors.as_image_copy(), self.picture.as_image_copy(), self.picture.size());
        self.encode(&mut encoder, &self.picture, wgpu::LoadOp::Load, rest, pane_images, &corners);
        self.queue.submit([encoder.finish()]);
        &self.picture
    }

    fn encode(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        target: &wgpu::Texture,
        load: wgpu::LoadOp<wgpu::Color>,
        layers: &[(Layer, wgpu::RenderPipeline)],
        pane_images: &[PaneImage],
        corners: &wgpu::Buffer,
    ) {
        let (view, frame) =
            (target.create_view(&Default::default()), URect::new(0, 0, target.width(), target.height()));
        let ops = wgpu::Operations { load, store: wgpu::StoreOp::Store };
        let target = wgpu::RenderPassColorAttachment { view: &view, depth_slice: None, resolve_target: None, ops };
        let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            color_attachments: &[Some(target)],
            ..Default::default()
        });
        pass.set_index_buffer(self.indices.slice(..), wgpu::IndexFormat::Uint32);
        let mut bytes = 0;
        for PaneImage { place, quads } in pane_images {
            let spans = quads.each_ref().map(|quads| {
                let start = bytes;
                bytes += size_of_val(quads.as_slice()) as u64;
                start..bytes
            });
            // While a window is being resized, the panes are a frame behind it.
            let seen = place.intersect(frame);
            if seen.is_empty() {
                continue;
            }
            pass.set_viewport(
                seen.min.x as f32,
                seen.min.y as f32,
                seen.width() as f32,
                seen.height() as f32,
                0.0,
                1.0,
            );
            pass.set_scissor_rect(seen.min.x, seen.min.y, seen.width(), seen.height());
            for (layer, pipeline) in layers {
                let quads: &[Quad] = &quads[*layer as usize];
                if !quads.is_empty() {
                    pass.set_pipeline(pipeline);
                    pass.set_vertex_buffer(0, corners.slice(spans[*layer as usize].clone()));
                    pass.draw_indexed(0..6 * quads.len() as u32, 0, 0..1);
                }
            }
        }
    }
}

fn buffer(device: &wgpu::Device, contents: &[u8], usage: wgpu::BufferUsages) -> wgpu::Buffer {
    device.create_buffer_init(&BufferInitDescriptor { label: None, contents, usage })
}

fn indices(device: &wgpu::Device, quads: u32) -> wgpu::Buffer {
    let indices: Vec<[u32; 6]> = (0..quads).map(|quad| [0, 1, 2, 0, 2, 3].map(|corner| 4 * quad + corner)).collect();
    buffer(device, bytemuck::cast_slice(&indices), wgpu::BufferUsages::INDEX)
}

fn picture(device: &wgpu::Device, format: wgpu::TextureFormat, [width, height]: [u32; 2]) -> wgpu::Texture {
    device.create_texture(&wgpu::TextureDescriptor {
        label: Some("stage"),
        size: wgpu::Extent3d { width, height, depth_or_array_layers: 1 },
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format,
        usage: wgpu::TextureUsages::RENDER_ATTACHMENT
            | wgpu::TextureUsages::TEXTURE_BINDING
            | wgpu::TextureUsages::COPY_SRC
            | wgpu::TextureUsages::COPY_DST,
        view_formats: &[],
    })
}

fn pipeline(
    device: &wgpu::Device,
    shader: &wgpu::ShaderModule,
    format: wgpu::TextureFormat,
    layer: Layer,
    quality: Quality,
) -> wgpu::RenderPipeline {
    let (vertex, fragment) = match layer {
        Layer::Floor => ("on_screen", "ground"),
        Layer::Pools | Layer::Shadows | Layer::Halos | Layer::Flashes => ("in_scene", "glow"),
        Layer::Lines | Layer::Air => ("on_screen", "stroke"),
        Layer::Rings => ("in_scene", "ring"),
        Layer::Robots => ("rays", "robot"),
    };
    let constants = [("RAYS", if quality == Quality::Fine { 3.0 } else { 1.0 })];
    let corners = wgpu::VertexBufferLayout {
        array_stride: size_of::<Corner>() as u64,
        step_mode: wgpu::VertexStepMode::Vertex,
        attributes: &wgpu::vertex_attr_array![0 => Float32x3, 1 => Float32x2, 2 => Float32x4, 3 => Float32x4, 4 => Float32x4],
    };
    let blend = (layer != Layer::Floor).then_some(wgpu::BlendState::PREMULTIPLIED_ALPHA_BLENDING);
    device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
        label: Some(fragment),
        layout: None,
        vertex: wgpu::VertexState {
            module: shader,
            entry_point: Some(vertex),
            compilation_options: Default::default(),
            buffers: &[corners],
        },
        fragment: Some(wgpu::FragmentState {
            module: shader,
            entry_point: Some(fragment),
            compilation_options: wgpu::PipelineCompilationOptions { constants: &constants, ..Default::default() },
            targets: &[Some(wgpu::ColorTargetState { format, blend, write_mask: wgpu::ColorWrites::ALL })],
        }),
        primitive: Default::default(),
        depth_stencil: None,
        multisample: Default::default(),
        multiview_mask: None,
        cache: None,
    })
}
