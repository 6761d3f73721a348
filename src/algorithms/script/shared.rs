//! What the calls of one script share: its description, its colours and the labels that it has used.

use std::collections::BTreeSet;
use std::sync::atomic::AtomicUsize;
use std::sync::{PoisonError, RwLock};

use super::values::{Palette, Text};
use crate::algorithms::declared::{check_name, lasting};
use crate::model::About;
use crate::{Error, Result};

/// Labels are kept for good, so a script may not make them up without end.
const MOST_LABELS: usize = 1_000;

pub(super) struct Declared {
    pub(super) about: About,
    pub(super) palette: Palette,
    pub(super) printed_lines: AtomicUsize,
    labels: RwLock<BTreeSet<&'static str>>,
}

impl Declared {
    /// `stored` are the texts that the script stores or returns.
    pub(super) fn new(about: About, stored: BTreeSet<Text>) -> Self {
        let palette = Palette::new(&about.colours, stored);
        Self { about, palette, printed_lines: AtomicUsize::new(0), labels: RwLock::default() }
    }

    /// For what runs before the script has described itself.
    pub(super) fn nothing() -> Self {
        Self::new(About::new("", &[]), BTreeSet::new())
    }

    pub(super) fn label(&self, label: &str) -> Result<&'static str> {
        if let Some(known) = self.labels.read().unwrap_or_else(PoisonError::into_inner).get(label) {
            return Ok(known);
        }
        check_name("a branch", label)?;
        let mut known = self.labels.write().unwrap_or_else(PoisonError::into_inner);
        if known.len() >= MOST_LABELS {
            let message = format!("the script has used over {MOST_LABELS} different labels");
            return Err(Error::new(message).fix("give each branch one fixed label"));
        }
        let label = lasting(label);
        known.insert(label);
        Ok(label)
    }
}
