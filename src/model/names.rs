//! Settings that are chosen by name, in any letter case and with `_` or `-`.

use crate::Result;

/// An enum whose values have names in files and on the command line. Declare one with [`named!`].
pub(crate) trait Named: Copy + PartialEq + 'static {
    /// What a value is, for messages.
    const KIND: &'static str;
    /// Every value, in the order of menus.
    const ALL: &'static [Self];

    fn name(self) -> &'static str;

    fn from_name(text: &str) -> Result<Self> {
        let names: Vec<&str> = Self::ALL.iter().map(|value| value.name()).collect();
        crate::input::choose(Self::KIND, text, &names).map(|index| Self::ALL[index])
    }
}

/// Gives an enum its names, and through them `Display`, `FromStr` and serde.
macro_rules! named {
    ($type:ident, $kind:literal, { $($value:ident => $name:literal),+ $(,)? }) => {
        impl $crate::model::Named for $type {
            const KIND: &'static str = $kind;
            const ALL: &'static [Self] = &[$(Self::$value),+];

            fn name(self) -> &'static str {
                match self { $(Self::$value => $name),+ }
            }
        }

        impl std::fmt::Display for $type {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.pad($crate::model::Named::name(*self))
            }
        }

        impl std::str::FromStr for $type {
            type Err = $crate::Error;

            fn from_str(text: &str) -> $crate::Result<Self> {
                $crate::model::Named::from_name(text)
            }
        }

        impl serde::Serialize for $type {
            fn serialize<S: serde::Serializer>(&self, to: S) -> std::result::Result<S::Ok, S::Error> {
                to.collect_str(self)
            }
        }

        impl<'de> serde::Deserialize<'de> for $type {
            fn deserialize<D: serde::Deserializer<'de>>(from: D) -> std::result::Result<Self, D::Error> {
                <String as serde::Deserialize>::deserialize(from)?.parse().map_err(serde::de::Error::custom)
            }
        }
    };
}
pub(crate) use named;
