//! The colours of the lights and of the schedulers, the same in every picture.

use crate::model::{Colour, LightModel, Model};
pub(crate) use crate::schedulers::scheduler_colour as scheduler;

/// Okabe and Ito's seven, then five that lie farthest from those under the three kinds of colour blindness.
const LIGHTS: [u32; 12] = [
    0xE69F00, 0x56B4E9, 0x009E73, 0xF0E442, 0xD55E00, 0x0072B2, 0xCC79A7, 0x88FFEE, 0xAA3333, 0x9966FF, 0xAACCAA,
    0x7700EE,
];

/// The lamp of a robot that has no light.
pub(crate) const UNLIT: [u8; 3] = [0x6C, 0x76, 0x90];

/// The sRGB of a light. After twelve the colours repeat, and only letters tell them apart.
pub(crate) fn light(colour: Colour) -> [u8; 3] {
    let [_, red, green, blue] = LIGHTS[colour.index() % LIGHTS.len()].to_be_bytes();
    [red, green, blue]
}

/// The same, or grey if the model has no lights.
pub(crate) fn lamp(model: &Model, colour: Colour) -> [u8; 3] {
    if model.light == LightModel::None { UNLIT } else { light(colour) }
}

/// What anyone would call a light's colour, if it is one of the first few.
pub(crate) fn light_name(colour: Colour) -> Option<&'static str> {
    ["orange", "blue", "green", "yellow", "red", "navy", "pink"].get(colour.index()).copied()
}

/// Near black or white, whichever reads better on `background`.
pub(crate) fn text_on(background: [u8; 3]) -> [u8; 3] {
    let [red, green, blue] = background.map(f32::from);
    if 0.299 * red + 0.587 * green + 0.114 * blue > 125.0 { [20, 24, 33] } else { [255; 3] }
}

#[cfg(test)]
mod tests {
    use super::*;

    type Matrix = [[f64; 3]; 3];

    /// Normal sight, then Machado, Oliveira and Fernandes's protanopia, deuteranopia and tritanopia.
    const SIGHTS: [Matrix; 4] = [
        [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]],
        [[0.1523, 1.0526, -0.2049], [0.1145, 0.7863, 0.0992], [-0.0039, -0.0481, 1.052]],
        [[0.3673, 0.8606, -0.228], [0.2801, 0.6725, 0.0474], [-0.0118, 0.0429, 0.9689]],
        [[1.2555, -0.0767, -0.1788], [-0.0784, 0.9308, 0.1476], [0.0047, 0.6914, 0.3039]],
    ];

    fn oklab(index: usize, sight: Matrix) -> [f64; 3] {
        let times = |matrix: Matrix, v: [f64; 3]| matrix.map(|row| row[0] * v[0] + row[1] * v[1] + row[2] * v[2]);
        let linear = light(Colour::new(index)).map(|part| ((f64::from(part) / 255.0 + 0.055) / 1.055).powf(2.4));
        let seen = times(sight, linear).map(|part| part.clamp(0.0, 1.0));
        let cones = times([[0.4122, 0.5363, 0.0514], [0.2119, 0.6807, 0.1074], [0.0883, 0.2817, 0.63]], seen);
        times([[0.2105, 0.7936, -0.0041], [1.978, -2.4286, 0.4506], [0.0259, 0.7828, -0.8087]], cones.map(f64::cbrt))
    }

    #[test]
    fn colour_blind_people_can_tell_twelve_lights_apart() {
        for sight in SIGHTS {
            for (a, b) in (0..12).flat_map(|a| (0..a).map(move |b| (a, b))) {
                let squares = oklab(a, sight).into_iter().zip(oklab(b, sight)).map(|(a, b)| (a - b).powi(2));
                // About 0.02 can just be noticed.
                assert!(squares.sum::<f64>().sqrt() > 0.07, "lights {a} and {b}");
            }
        }
    }
}
