//! The colour that stands for a scheduler. It is here because reports use it as well as figures.

/// All read on white and on the dark stage. The first four stay apart for colour-blind readers.
const BUILT_IN: [(&str, u32); 12] = [
    ("fsync", 0x2FB8B0),
    ("ssync", 0x5585F5),
    ("cent", 0xE3A72F),
    ("async", 0xE8487F),
    ("round-robin", 0xB07F3E),
    ("permutation", 0x8FB339),
    ("k-bounded", 0xB48CF2),
    ("rsynch", 0x58BDF0),
    ("hostile", 0xD9502F),
    ("async-lc-atomic", 0xF08CC3),
    ("async-move-atomic", 0xA55BE0),
    ("async-cm-atomic", 0xF5906B),
];
/// For a script of rounds.
const SCRIPTED: u32 = 0x8793A8;
/// A plugin's scheduler gets one of these, by its name alone. So two may get the same.
const OTHERS: [u32; 7] = [0x63C77E, 0xC95BB5, 0xB8AE8A, 0x2293AD, 0xB9717A, 0x8C8F2A, 0x2E9A60];

/// The sRGB of the scheduler of this name, the same in the window, in videos, in figures and in reports.
pub(crate) fn scheduler_colour(name: &str) -> [u8; 3] {
    let hash = || name.bytes().fold(0_usize, |hash, byte| (hash * 31 + usize::from(byte)) % OTHERS.len());
    let colour = match BUILT_IN.iter().find(|(known, _)| *known == name) {
        Some(&(_, colour)) => colour,
        None if name == "script" => SCRIPTED,
        None => OTHERS[hash()],
    };
    let [_, red, green, blue] = colour.to_be_bytes();
    [red, green, blue]
}

/// For panes that differ in something other than their scheduler. It is no built-in scheduler's.
pub(crate) fn pane_colour(index: usize) -> [u8; 3] {
    let [_, red, green, blue] = OTHERS[index % OTHERS.len()].to_be_bytes();
    [red, green, blue]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_scheduler_shares_the_colour_of_a_built_in_one() {
        let catalogue = crate::Catalogue::default();
        let names: Vec<&str> = catalogue.scheduler_names().chain(["script", "mine"]).collect();
        let colours: std::collections::HashSet<_> = names.iter().map(|name| scheduler_colour(name)).collect();
        assert_eq!(colours.len(), names.len());
    }
}
