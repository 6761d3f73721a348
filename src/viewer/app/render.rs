//! The Bevy app of the window: the stage is painted into its one camera's picture, and egui over that.

use bevy::app::PluginGroupBuilder;
use bevy::asset::AssetEventSystems;
use bevy::camera::{CameraMainTextureUsages, CameraOutputMode};
use bevy::core_pipeline::{Core2d, Core2dSystems};
use bevy::ecs::schedule::SingleThreadedExecutor;
use bevy::log::{Level, LogPlugin};
use bevy::prelude::*;
use bevy::render::camera::CameraRenderGraph;
use bevy::render::renderer::{RenderContext, RenderQueue, ViewQuery};
use bevy::render::view::ViewTarget;
use bevy::render::{Extract, RenderApp};
use bevy_egui::render::EGUI_SHADER_HANDLE;
use bevy_egui::{EguiGlobalSettings, EguiPlugin, EguiPostUpdateSet, PrimaryEguiContext};

use super::decode::Decoder;
use super::frame;
use crate::files::IN_BROWSER;
use crate::stage::{Painter, Pane, PaneImage, Stage};

/// Under Wayland, the title bar takes it for an error if no desktop tells it which colours to have.
const QUIET: &str = "sctk_adwaita=off";

/// An app with this window and egui, on top of Bevy's default `plugins`.
///
/// The window does not close by itself when asked, so that unsaved work can be asked about.
pub(super) fn window_app(window: Window, plugins: PluginGroupBuilder) -> App {
    let plugins = plugins
        .set(WindowPlugin { primary_window: Some(window), close_when_requested: false, ..default() })
        .set(LogPlugin { level: Level::ERROR, filter: QUIET.to_owned(), ..default() })
        // The stage places the robots itself, so working out their global transforms would be wasted.
        .disable::<TransformPlugin>();
    let mut app = App::new();
    // Indexing an array of textures at every pixel is slow on a software renderer, and egui has just one.
    let egui = EguiPlugin { bindless_mode_array_size: None };
    app.add_plugins((plugins, egui, frame::plugin, super::pipelines::plugin)).add_systems(PreStartup, spawn_camera);
    app.world_mut().resource_mut::<EguiGlobalSettings>().auto_create_primary_context = false;
    // Otherwise a glyph that is new to the atlas is blank for a frame.
    app.configure_sets(PostUpdate, EguiPostUpdateSet::PostProcessOutput.before(AssetEventSystems));
    let shader = Shader::from_wgsl(include_str!("../../../assets/shaders/panels.wgsl"), "panels.wgsl");
    app.world_mut()
        .resource_mut::<Assets<Shader>>()
        .insert(&EGUI_SHADER_HANDLE, shader)
        .expect("a fixed id is always valid");
    let renderer = app.sub_app_mut(RenderApp);
    renderer
        .init_resource::<PaneImages>()
        .add_systems(ExtractSchedule, extract_pane_images)
        .add_systems(Core2d, paint_stage.in_set(Core2dSystems::MainPass));
    run_on_one_thread(renderer.world_mut());
    app
}

/// Bevy's systems have so little to do here that handing them to other threads costs more than they do.
pub(super) fn run_on_one_thread(world: &mut World) {
    for (_, schedule) in world.resource_mut::<Schedules>().iter_mut() {
        schedule.set_executor(SingleThreadedExecutor::new());
    }
}

#[derive(Resource, Default)]
struct PaneImages(Vec<PaneImage>);

/// The only camera. It outlives every scene, because egui would vanish with it.
fn spawn_camera(mut commands: Commands) {
    commands.spawn((
        // Not a `Camera2d`, whose passes have nothing to draw here and would still clear a depth buffer.
        CameraRenderGraph::new(Core2d),
        Projection::Orthographic(OrthographicProjection::default_2d()),
        // Every pixel is written anyway, and a clear is not free in software.
        Camera {
            clear_color: ClearColorConfig::None,
            output_mode: CameraOutputMode::Write { blend_state: None, clear_color: ClearColorConfig::None },
            ..default()
        },
        CameraMainTextureUsages::default().with(wgpu::TextureUsages::COPY_DST),
        Msaa::Off,
        PrimaryEguiContext,
    ));
}

fn extract_pane_images(stage: Extract<Res<Stage>>, panes: Extract<Query<&Pane>>, mut pane_images: ResMut<PaneImages>) {
    pane_images.0 = panes.iter().map(|pane| stage.image(pane)).collect();
}

fn paint_stage(
    view: ViewQuery<&ViewTarget>,
    pane_images: Res<PaneImages>,
    queue: Res<RenderQueue>,
    mut painter: Local<Option<Painter>>,
    mut decoder: Local<Option<Decoder>>,
    mut context: RenderContext,
) {
    let view = view.into_inner();
    let target = view.main_texture();
    let device = context.render_device().wgpu_device().clone();
    let painter = painter.get_or_insert_with(|| Painter::new(&device, &queue, target.format()));
    let picture = painter.paint([target.width(), target.height()], &pane_images.0);
    let encoder = context.command_encoder();
    if IN_BROWSER {
        let decoder = decoder.get_or_insert_with(|| Decoder::new(&device, target.format()));
        decoder.draw(&device, encoder, picture, view.main_texture_view());
    } else {
        encoder.copy_texture_to_texture(picture.as_image_copy(), target.as_image_copy(), target.size());
    }
}
