//! Chooses a frame's colours by cutting the set of them in two, again and again.
//!
//! A quantiser that samples pixels would miss the lamps, which are few of the pixels and all of the data.

use rustc_hash::FxHashMap;

/// One more is kept for the pixels that do not change.
const MOST_COLOURS: usize = 255;
/// Colours that are all about this close, squared, are not worth telling apart.
const CLOSE: f32 = 2.0;

/// An RGBA colour, and how many pixels have it.
type ColourCount = ([u8; 4], u32);

pub(super) struct GifPalette {
    pub(super) colours: Vec<[u8; 4]>,
    places: FxHashMap<u32, u32>,
}

/// Some colours that one entry of the palette stands for.
struct ColourGroup {
    entries: Vec<ColourCount>,
    mean: [f32; 3],
    /// The channel in which they differ most, and the error there.
    channel: usize,
    error: f32,
}

impl GifPalette {
    pub(super) fn of(pixels: impl Iterator<Item = [u8; 4]>) -> Self {
        let mut counts: FxHashMap<u32, u32> = FxHashMap::default();
        pixels.for_each(|pixel| *counts.entry(u32::from_le_bytes(pixel)).or_default() += 1);
        let mut entries: Vec<ColourCount> =
            counts.iter().map(|(colour, &count)| (colour.to_le_bytes(), count)).collect();
        entries.sort_unstable_by_key(|&(colour, _)| u32::from_le_bytes(colour));
        let mut groups = vec![ColourGroup::new(entries)];
        while groups.len() < MOST_COLOURS {
            let worst = (0..groups.len()).max_by(|&a, &b| groups[a].error.total_cmp(&groups[b].error));
            let Some(worst) = worst.filter(|&worst| groups[worst].error > 0.0) else { break };
            let ColourGroup { entries, mean, channel, .. } = groups.swap_remove(worst);
            let (low, high) = entries.into_iter().partition(|(colour, _)| f32::from(colour[channel]) < mean[channel]);
            groups.extend([low, high].map(ColourGroup::new));
        }
        for (index, group) in (0..).zip(&groups) {
            counts.extend(group.entries.iter().map(|&(colour, _)| (u32::from_le_bytes(colour), index)));
        }
        Self { colours: groups.iter().map(ColourGroup::colour).collect(), places: counts }
    }

    /// The place in the palette of one of the pixels that it was made of.
    pub(super) fn index(&self, pixel: [u8; 4]) -> u8 {
        self.places[&u32::from_le_bytes(pixel)] as u8
    }
}

impl ColourGroup {
    fn new(entries: Vec<ColourCount>) -> Self {
        // By the root of the count, so that a wide floor does not take all the colours.
        let weighed = || entries.iter().map(|&(colour, count)| (colour.map(f32::from), (count as f32).sqrt()));
        let weight: f32 = weighed().map(|(_, weight)| weight).sum();
        let mean =
            [0, 1, 2].map(|channel| weighed().map(|(colour, weight)| weight * colour[channel]).sum::<f32>() / weight);
        let error = |channel: usize| {
            weighed().map(|(colour, weight)| weight * (colour[channel] - mean[channel]).powi(2)).sum::<f32>()
        };
        let errors = [0, 1, 2].map(error);
        let channel = (0..3).max_by(|&a, &b| errors[a].total_cmp(&errors[b])).unwrap_or(0);
        let error = if errors[channel] > CLOSE * weight { errors[channel] } else { 0.0 };
        Self { entries, mean, channel, error }
    }

    /// The colour of most of its pixels if there is one, so that a flat fill stays exact, and else the mean.
    fn colour(&self) -> [u8; 4] {
        let all: u32 = self.entries.iter().map(|&(_, count)| count).sum();
        let [red, green, blue] = self.mean.map(|part| part.round() as u8);
        self.entries.iter().find(|&&(_, count)| 2 * count > all).map_or([red, green, blue, 255], |&(colour, _)| colour)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_lamp_keeps_its_colour_on_a_floor_of_thousands() {
        let lamp = [230, 159, 0, 255];
        let floor = (0..200_000_u32).map(|index| [(index % 31) as u8, (index % 37) as u8, (index % 61) as u8, 255]);
        let palette = GifPalette::of(floor.chain([lamp]));
        assert!(palette.colours.len() <= MOST_COLOURS);
        assert_eq!(palette.colours[usize::from(palette.index(lamp))], lamp);
    }
}
