//! RGBA to the planes that the codecs take. It is well under half the bytes to send, and keeps the lights' colours true.

/// Planar 4:2:0 in the limited range of BT.709. Both sides must be even.
pub(super) fn planes(rgba: &[u8], width: usize) -> Vec<u8> {
    let pixels = rgba.as_chunks::<4>().0;
    let mut out = Vec::with_capacity(pixels.len() * 3 / 2);
    out.extend(pixels.iter().map(|&pixel| {
        let word = u32::from_le_bytes(pixel);
        ((11_966 * (word & 0xFF) + 40_254 * (word >> 8 & 0xFF) + 4_064 * (word >> 16 & 0xFF) + (33 << 15)) >> 16) as u8
    }));
    out.resize(pixels.len() * 3 / 2, 0);
    let (blues, reds) = out[pixels.len()..].split_at_mut(pixels.len() / 4);
    let rows = blues.chunks_exact_mut(width / 2).zip(reds.chunks_exact_mut(width / 2));
    for (pair, (blues, reds)) in pixels.chunks_exact(2 * width).zip(rows) {
        let blocks = pair[..width].as_chunks::<2>().0.iter().zip(pair[width..].as_chunks::<2>().0);
        for ((upper, lower), (blue, red)) in blocks.zip(blues.iter_mut().zip(reds)) {
            let (w, x) = (u32::from_le_bytes(upper[0]), u32::from_le_bytes(upper[1]));
            let (y, z) = (u32::from_le_bytes(lower[0]), u32::from_le_bytes(lower[1]));
            let sum = |mask: u32| (w & mask) + (x & mask) + (y & mask) + (z & mask);
            let (r, g, b) =
                ((sum(0x00FF_00FF) & 0xFFFF) as i32, (sum(0xFF00) >> 8) as i32, (sum(0x00FF_00FF) >> 16) as i32);
            *blue = ((28_784 * b - 6_596 * r - 22_188 * g + (257 << 17)) >> 18) as u8;
            *red = ((28_784 * r - 26_145 * g - 2_639 * b + (257 << 17)) >> 18) as u8;
        }
    }
    out
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_primaries_have_the_standards_values() {
        for (rgb, [y, u, v]) in
            [([255, 255, 255], [235, 128, 128]), ([255, 0, 0], [63, 102, 240]), ([0, 0, 255], [32, 240, 118])]
        {
            assert_eq!(planes(&[rgb[0], rgb[1], rgb[2], 255].repeat(4), 2), [y, y, y, y, u, v]);
        }
    }
}
