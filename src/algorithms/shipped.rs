//! The scripts and rule tables that come with the program, for users to run and to start from.

/// A file of `assets/`.
pub(crate) struct ShippedFile {
    /// With its extension.
    pub(crate) name: &'static str,
    pub(crate) text: &'static str,
}

macro_rules! files {
    ($folder:literal, $extension:literal: $($name:literal),* $(,)?) => {
        &[$(ShippedFile {
            name: concat!($name, $extension),
            text: include_str!(concat!("../../assets/", $folder, "/", $name, $extension)),
        },)*]
    };
}

pub(crate) const SCRIPTS: &[ShippedFile] = files!("scripts", ".rhai":
    "algorithm-7", "own-line-rule", "peel-the-hull", "go-to-the-centre", "centre-of-gravity", "compass", "coin",
    "one-crash", "circle", "mutual-visibility", "beacon",
);

pub(crate) const TABLES: &[ShippedFile] = files!("rules", ".toml":
    "no-move", "to-half", "to-other", "rendezvous-full-2", "rendezvous-external-3", "viglietta-2", "viglietta-3",
    "okumura-3", "okumura-4", "okumura-5",
);
