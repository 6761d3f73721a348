//! The inks of everything but the lights.

use super::Ink;
use crate::engine::Verdict;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Theme {
    pub(crate) background: Ink,
    /// Beside the robots, as under a caption.
    pub(crate) panel: Ink,
    pub(crate) text: Ink,
    pub(crate) muted: Ink,
    pub(crate) faint: Ink,
    pub(crate) good: Ink,
    pub(crate) doubtful: Ink,
    pub(crate) bad: Ink,
}

impl Theme {
    /// Of figures and the flat style.
    pub(crate) const PAPER: Self = Self {
        background: Ink::WHITE,
        panel: Ink::hex(0xF3F5F9),
        text: Ink::hex(0x1B2130),
        muted: Ink::hex(0x5F687A),
        faint: Ink::hex(0xD3D8E2),
        good: Ink::hex(0x14694F),
        doubtful: Ink::hex(0x8A5A00),
        bad: Ink::hex(0xB3261E),
    };

    /// Of text over the 3-D scene.
    pub(crate) const NIGHT: Self = Self {
        background: Ink::hex(0x0B0D16),
        panel: Ink::hex(0x141824),
        text: Ink::hex(0xEEF1F8),
        muted: Ink::hex(0xA0A9BF),
        faint: Ink::hex(0x2A3044),
        good: Ink::hex(0x6EE7B7),
        doubtful: Ink::hex(0xE8C98A),
        bad: Ink::hex(0xFF7B72),
    };

    /// `colour`, made darker on paper and lighter at night, so that words in it can be read.
    pub(crate) fn readable(self, colour: [u8; 3]) -> Ink {
        let is_paper = self.background == Ink::WHITE;
        colour.map(|channel| if is_paper { channel - channel / 5 } else { channel + (u8::MAX - channel) / 7 }).into()
    }

    pub(crate) fn verdict(self, verdict: Verdict) -> Ink {
        match verdict {
            Verdict::Gathered | Verdict::Solved => self.good,
            Verdict::Unfinished => self.muted,
            Verdict::Stuck | Verdict::Livelock | Verdict::Violated => self.bad,
        }
    }
}
