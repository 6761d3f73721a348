//! Reads what users type and save.

use crate::{Error, Result};

/// The index of `text` among `names`, in any letter case and with `_` for `-`.
pub(crate) fn choose(kind: &str, text: &str, names: &[&str]) -> Result<usize> {
    let wanted = text.trim().replace('_', "-");
    let found = names.iter().position(|name| name.eq_ignore_ascii_case(&wanted));
    found.ok_or_else(|| Error::new(format!("unknown {kind} `{text}`")).fix(format!("use one of {}", names.join(", "))))
}
