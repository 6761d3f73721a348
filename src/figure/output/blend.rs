//! Mixes an ink into a pixel.

/// Lays `ink` over the opaque pixel at the start of `pixels`.
pub(super) fn blend(pixels: &mut [u8], ink: [u8; 4], cover: u8) {
    let alpha = u32::from(cover) * u32::from(ink[3]) / 255;
    for (under, over) in pixels[..3].iter_mut().zip(ink) {
        *under = ((u32::from(over) * alpha + u32::from(*under) * (255 - alpha) + 127) / 255) as u8;
    }
}
