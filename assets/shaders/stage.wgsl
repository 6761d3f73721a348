// The stage's five brushes. Every one paints quads that the CPU has projected, smooths its own edges,
// and gives premultiplied sRGB, so that a lamp shows its colour exactly.

// Rays for each pixel of a robot, along each side.
override RAYS: i32 = 1;

const NEAR = 0.05;
const TAU = 6.2831853;

struct Corner {
    // x and y in clip space, then depth.
    @location(0) at: vec3f,
    @location(1) uv: vec2f,
    @location(2) colour: vec4f,
    @location(3) a: vec4f,
    @location(4) b: vec4f,
}

// Of a quad that lies in the scene, in one colour.
struct InScene {
    @builtin(position) at: vec4f,
    @location(0) uv: vec2f,
    @location(1) @interpolate(flat) colour: vec4f,
    @location(2) @interpolate(flat) a: vec4f,
    @location(3) @interpolate(flat) b: vec4f,
}

// Of a quad that lies on the screen, and so needs no division by depth.
struct OnScreen {
    @builtin(position) at: vec4f,
    @location(0) @interpolate(linear) uv: vec2f,
    @location(1) @interpolate(linear) colour: vec4f,
    @location(2) @interpolate(flat) a: vec4f,
    @location(3) @interpolate(flat) b: vec4f,
}

fn clip(corner: Corner) -> vec4f {
    return vec4f(corner.at.xy, NEAR, corner.at.z);
}

@vertex
fn in_scene(corner: Corner) -> InScene {
    return InScene(clip(corner), corner.uv, corner.colour, corner.a, corner.b);
}

@vertex
fn on_screen(corner: Corner) -> OnScreen {
    return OnScreen(clip(corner), corner.uv, corner.colour, corner.a, corner.b);
}

// How much of a pixel of this width is inside an edge at this signed distance.
fn inside(distance: f32, pixel: f32) -> f32 {
    return saturate(0.5 - distance / pixel);
}

// ---- The floor. uv: the pane in pixels from its middle. colour.xyz: the floor's point, homogeneous.
// a: the grid's offset, its lines per unit, a line's half width. b: the weights of both grids, 1 / the pane's half size.

fn lines(cells: vec2f, per_pixel: vec2f, half_width: f32) -> f32 {
    let cover = saturate(half_width + 0.5 - abs(cells - round(cells)) * per_pixel);
    return max(cover.x, cover.y);
}

@fragment
fn ground(in: OnScreen) -> @location(0) vec4f {
    let point = in.colour.xy / max(in.colour.z, 1e-4);
    let cells = point * in.a.z + in.a.xy;
    let per_pixel = 1.0 / (fwidth(cells) + 1e-6);
    let fine = lines(cells, per_pixel, in.a.w) * saturate(min(per_pixel.x, per_pixel.y) * 0.14 - 0.3);
    let coarse = lines(cells * 0.1, per_pixel * 10.0, in.a.w);
    let spot = 1.0 / (1.0 + 0.36 * dot(point, point));
    let edge = in.uv * in.b.zw;
    let lit = spot * (1.0 - 0.2 * dot(edge, edge));
    let grid = max(fine * in.b.x, coarse * in.b.y) * lit * (0.35 + 0.65 * spot);
    // Half a level of noise hides the bands of so dark a gradient.
    let noise = fract(dot(in.uv, vec2f(0.7548777, 0.5698403))) - 0.5;
    let colour = vec3f(0.020, 0.026, 0.055) + lit * vec3f(0.082, 0.104, 0.165) + grid * vec3f(0.105, 0.14, 0.21);
    return vec4f(colour + noise / 255.0, 1.0);
}

// ---- A soft round glow, or shadow, that ends where uv has length 1.

@fragment
fn glow(in: InScene) -> @location(0) vec4f {
    let r2 = dot(in.uv, in.uv);
    let fall = saturate(1.0 - r2);
    return in.colour * (fall * fall / (1.0 + in.a.x * r2));
}

// ---- A rounded box, and so also a line or a dot. uv: pixels from its middle.
// a: its half size, its corners' radius, 1 / the blur of its edge. b.x: dashes per pixel, b.y: their offset.

@fragment
fn stroke(in: OnScreen) -> @location(0) vec4f {
    let q = abs(in.uv) - in.a.xy + in.a.z;
    let distance = length(max(q, vec2f(0.0))) + min(max(q.x, q.y), 0.0) - in.a.z;
    let dash = saturate(0.5 + (0.28 - abs(fract(in.uv.x * in.b.x + in.b.y) - 0.5)) / max(in.b.x, 1e-4));
    let cover = saturate(0.5 - distance * in.a.w);
    return in.colour * (cover * cover * (3.0 - 2.0 * cover) * dash);
}

// ---- A ring of radius 1 in uv. a: its half width, its number of arcs, the share that they cover, their turn.
// b.x: the strength of the wash inside it.

@fragment
fn ring(in: InScene) -> @location(0) vec4f {
    let r = length(in.uv);
    let pixel = length(vec2f(dpdx(r), dpdy(r))) + 1e-6;
    let along = abs(fract((atan2(in.uv.y, in.uv.x) / TAU - in.a.w) * in.a.y) - 0.5);
    let arcs = inside(along - 0.5 * in.a.z, pixel * in.a.y / TAU);
    let half_width = max(in.a.x, 0.5 * pixel);
    let r2 = r * r;
    let wash = in.b.x * r2 * r2 * inside(r - 1.0, pixel);
    return in.colour * max(inside(abs(r - 1.0) - half_width, pixel) * arcs, wash);
}

// ---- A robot, ray-cast in its own space: radius 1, z up, facing along x. uv: the plane through its middle that faces the eye.
// a: the turn from the eye's space to its own. b: its kind, how wide its eyes are, its lamp's flash (−1 for a matt lamp),
// a pixel's width.

const MIDDLE = vec3f(0.0, 0.0, 0.66);
const SHELL_AT = vec3f(0.0, 0.0, 0.44);
const SHELL = vec3f(1.0, 1.0, 0.56);
const LAMP_AT = vec3f(0.0, 0.0, 1.02);
const LAMP = 0.48;
const COLLAR = 0.93;
const VISOR = 0.49;
const CRASHED = 1.0;
const BYZANTINE = 2.0;

struct Ray {
    @builtin(position) at: vec4f,
    @location(0) origin: vec3f,
    @location(1) @interpolate(flat) along: vec3f,
    @location(2) @interpolate(flat) key: vec3f,
    @location(3) @interpolate(flat) colour: vec4f,
    @location(4) @interpolate(flat) look: vec4f,
}

fn turned(turn: vec4f, v: vec3f) -> vec3f {
    return v + 2.0 * cross(turn.xyz, cross(turn.xyz, v) + turn.w * v);
}

@vertex
fn rays(corner: Corner) -> Ray {
    let origin = MIDDLE + turned(corner.a, vec3f(corner.uv, 0.0));
    let key = turned(corner.a, normalize(vec3f(-0.48, 0.66, 0.58)));
    return Ray(clip(corner), origin, turned(corner.a, vec3f(0.0, 0.0, -1.0)), key, corner.colour, corner.b);
}

// Where a ray meets the unit sphere, and how far from the centre it passes. A miss gives the nearest point.
fn meet(origin: vec3f, along: vec3f) -> vec4f {
    let nearest = origin - dot(origin, along) * along;
    let miss = dot(nearest, nearest);
    return vec4f(nearest - along * sqrt(saturate(1.0 - miss)), sqrt(miss));
}

fn gloss(normal: vec3f, in: Ray) -> f32 {
    return saturate(dot(normal, normalize(in.key - in.along)));
}

fn eyes(on: vec3f, in: Ray, pixel: f32) -> f32 {
    let eye = vec2f(abs(on.y) - 0.21, (on.z - VISOR) * 0.72);
    let slant = select(0.0, 0.75, in.look.x == BYZANTINE);
    let open = max(length(eye / vec2f(1.0, in.look.y)) - 0.082, eye.y - slant * eye.x - select(1.0, 0.02, slant > 0.0));
    let crossed = max(abs(abs(eye.x) - abs(eye.y)) - 0.03, length(eye) - 0.125);
    return inside(select(open, crossed, in.look.x == CRASHED), pixel);
}

fn shell(on: vec3f, in: Ray, pixel: f32) -> vec3f {
    let normal = normalize(on / SHELL);
    let light = in.colour.rgb;
    let facing = saturate(-dot(normal, in.along));
    let rim = (1.0 - facing) * (1.0 - facing);
    let diffuse = saturate(0.42 + 0.58 * dot(normal, in.key));
    var shine = gloss(normal, in);
    shine *= shine; shine *= shine; shine *= shine; shine *= shine; shine *= shine;

    var paint = select(vec3f(0.95, 0.96, 0.98), vec3f(0.46, 0.46, 0.48), in.look.x == CRASHED);
    paint = select(paint, vec3f(0.62, 0.09, 0.20), in.look.x == BYZANTINE);
    var colour = paint * mix(vec3f(0.30, 0.35, 0.50), vec3f(1.0), diffuse) + 0.16 * shine + rim * vec3f(0.03, 0.07, 0.14);
    let out = length(on.xy);
    let spill = saturate(1.0 - (out - 0.55) * 3.4);
    colour = mix(colour, light, 0.42 * spill * spill);

    let dark = vec3f(0.055, 0.065, 0.10) + diffuse * vec3f(0.05, 0.06, 0.08) + 0.22 * shine;
    let visor = vec2f(max(abs(on.y) - 0.30, 0.0), (on.z - VISOR) * 0.72);
    let front = step(0.0, on.x);
    colour = mix(colour, dark, front * inside(length(visor) - 0.15, pixel));
    let eye_colour = select(vec3f(0.86, 0.96, 1.0), vec3f(1.0, 0.36, 0.32), in.look.x > 0.0);
    colour = mix(colour, eye_colour, front * eyes(on, in, pixel));
    colour = mix(colour, dark + 0.22 * light, inside(out - 0.56, pixel) * step(0.0, on.z));

    // The belt repeats the lamp, which in a tower is hidden under the next robot.
    colour = mix(colour, dark + 0.3 * light, inside(on.z - 0.20, pixel * 2.0));
    return mix(colour, light, inside(abs(on.z + 0.13) - 0.28, pixel * 2.2));
}

fn lamp(normal: vec3f, in: Ray) -> vec3f {
    let facing = saturate(-dot(normal, in.along));
    var core = facing * facing;
    core *= core; core *= core;
    let glass = in.colour.rgb * (0.80 + 0.20 * saturate(2.0 * facing));
    let glint = smoothstep(0.972, 0.992, gloss(normal, in));
    return mix(glass, vec3f(1.0), saturate(0.34 * core + 0.7 * glint + in.look.z));
}

fn trace(origin: vec3f, in: Ray, pixel: f32) -> vec4f {
    let body = meet((origin - SHELL_AT) / SHELL, normalize(in.along / SHELL));
    let bulb = meet((origin - LAMP_AT) / LAMP, in.along);
    let above = bulb.z * LAMP + LAMP_AT.z - COLLAR;
    let bulb_cover = inside((bulb.w - 1.0) * LAMP, pixel) * inside(-above, pixel);
    let behind = vec4f(shell(body.xyz, in, pixel), 1.0) * inside(body.w - 1.0, pixel * 1.25);
    return mix(behind, vec4f(lamp(bulb.xyz, in), 1.0), bulb_cover);
}

@fragment
fn robot(in: Ray) -> @location(0) vec4f {
    let across = dpdx(in.origin);
    let down = dpdy(in.origin);
    let share = 1.0 / f32(RAYS);
    if RAYS == 1 {
        return trace(in.origin, in, in.look.w * 1.15) * in.colour.a;
    }
    var sum = vec4f(0.0);
    for (var ray = 0; ray < RAYS * RAYS; ray++) {
        let offset = (vec2f(f32(ray % RAYS), f32(ray / RAYS)) + 0.5) * share - 0.5;
        sum += trace(in.origin + offset.x * across + offset.y * down, in, in.look.w * 1.15 * share);
    }
    return sum * (share * share * in.colour.a);
}
