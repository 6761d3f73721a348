// Takes the place of bevy_egui's shader, whose six powers at every pixel are slow on a software renderer.
// Multiplying two colours commutes with a power, so the conversion from sRGB can be done once for each vertex.

struct Screen {
    scale: vec2<f32>,
    offset: vec2<f32>,
}

struct Corner {
    @builtin(position) at: vec4<f32>,
    @location(0) tint: vec4<f32>,
    @location(1) uv: vec2<f32>,
}

@group(0) @binding(0) var<uniform> screen: Screen;
@group(1) @binding(0) var atlas: texture_2d<f32>;
@group(1) @binding(1) var atlas_sampler: sampler;

@vertex
fn vs_main(@location(0) point: vec2<f32>, @location(1) uv: vec2<f32>, @location(2) srgb: vec4<f32>) -> Corner {
    let curved = pow((srgb.rgb + 0.055) / 1.055, vec3(2.4));
    let rgb = select(curved, srgb.rgb / 12.92, srgb.rgb < vec3(0.04045));
    return Corner(vec4(point * screen.scale + screen.offset, 0.0, 1.0), vec4(rgb, srgb.a), uv);
}

@fragment
fn fs_main(corner: Corner) -> @location(0) vec4<f32> {
    return corner.tint * textureSampleLevel(atlas, atlas_sampler, corner.uv, 0.0);
}
