// Puts the stage's picture, whose values are sRGB already, into an sRGB texture, which will encode them again.

@group(0) @binding(0) var picture: texture_2d<f32>;

// One triangle that covers the screen.
@vertex
fn corner(@builtin(vertex_index) index: u32) -> @builtin(position) vec4f {
    return vec4f(f32(index / 2u) * 4.0 - 1.0, f32(index % 2u) * 4.0 - 1.0, 0.0, 1.0);
}

@fragment
fn decode(@builtin(position) at: vec4f) -> @location(0) vec4f {
    let srgb = textureLoad(picture, vec2i(at.xy), 0).rgb;
    let curved = pow((srgb + 0.055) / 1.055, vec3(2.4));
    return vec4f(select(curved, srgb / 12.92, srgb < vec3(0.04045)), 1.0);
}
