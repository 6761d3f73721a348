//! Wraps a serde deserializer so that keys match in any case and numbers may be spelled as people do.

use std::fmt;

use serde::de::{Deserialize, DeserializeSeed, Deserializer, Error, IntoDeserializer, MapAccess, SeqAccess, Visitor};

use super::choose;

/// A deserializer, a seed or a sequence, that passes the leniency on to what it holds.
pub(super) struct Lenient<T>(pub(super) T);

/// Reads one value as leniently as a document's, for a visitor that has taken it out of the document.
pub(crate) fn leniently<'de, T: Deserialize<'de>, D: Deserializer<'de>>(from: D) -> Result<T, D::Error> {
    T::deserialize(Lenient(from))
}

/// What a visitor is waiting for.
#[derive(Clone, Copy)]
enum Wants {
    Anything,
    Whole,
    Number,
    Flag,
    Keys(&'static [&'static str]),
}

/// A visitor or a map, with what is wanted of it.
struct Wanting<T>(T, Wants);

macro_rules! forward {
    ($($method:ident)*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, D::Error> {
            self.0.$method(Wanting(visitor, Wants::Anything))
        }
    )*};
    ($wants:ident: $($method:ident)*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, D::Error> {
            self.0.deserialize_any(Wanting(visitor, Wants::$wants))
        }
    )*};
}

impl<'de, D: Deserializer<'de>> Deserializer<'de> for Lenient<D> {
    type Error = D::Error;

    forward!(deserialize_any deserialize_option deserialize_ignored_any);
    forward!(Whole: deserialize_u8 deserialize_u16 deserialize_u32 deserialize_u64);
    forward!(Number: deserialize_f32 deserialize_f64);
    forward!(Flag: deserialize_bool);

    serde::forward_to_deserialize_any! {
        i8 i16 i32 i64 char str string bytes byte_buf unit unit_struct seq tuple tuple_struct map identifier
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(self, _: &'static str, visitor: V) -> Result<V::Value, D::Error> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        keys: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, D::Error> {
        // The parser must see the name of a `toml::Spanned`.
        if name.starts_with('$') {
            return self.0.deserialize_struct(name, keys, Wanting(visitor, Wants::Anything));
        }
        self.0.deserialize_any(Wanting(visitor, Wants::Keys(keys)))
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        name: &'static str,
        variants: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, D::Error> {
        self.0.deserialize_enum(name, variants, visitor)
    }
}

impl<'de, S: DeserializeSeed<'de>> DeserializeSeed<'de> for Lenient<S> {
    type Value = S::Value;

    fn deserialize<D: Deserializer<'de>>(self, from: D) -> Result<S::Value, D::Error> {
        self.0.deserialize(Lenient(from))
    }
}

impl<'de, A: SeqAccess<'de>> SeqAccess<'de> for Lenient<A> {
    type Error = A::Error;

    fn next_element_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>, A::Error> {
        self.0.next_element_seed(Lenient(seed))
    }
}

impl<'de, A: MapAccess<'de>> MapAccess<'de> for Wanting<A> {
    type Error = A::Error;

    fn next_key_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>, A::Error> {
        match self.1 {
            Wants::Keys(keys) => self.0.next_key_seed(Key(seed, keys)),
            _ => self.0.next_key_seed(seed),
        }
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, A::Error> {
        self.0.next_value_seed(Lenient(seed))
    }
}

/// Reads a key as the one of a struct's keys that it matches.
struct Key<S>(S, &'static [&'static str]);

impl<'de, S: DeserializeSeed<'de>> DeserializeSeed<'de> for Key<S> {
    type Value = S::Value;

    fn deserialize<D: Deserializer<'de>>(self, from: D) -> Result<S::Value, D::Error> {
        from.deserialize_str(self)
    }
}

impl<'de, S: DeserializeSeed<'de>> Visitor<'de> for Key<S> {
    type Value = S::Value;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a key")
    }

    fn visit_str<E: Error>(self, key: &str) -> Result<S::Value, E> {
        self.0.deserialize(self.1[choose("key", key, self.1).map_err(E::custom)?].into_deserializer())
    }
}

macro_rules! pass {
    ($($method:ident($type:ty))*) => {$(
        fn $method<E: Error>(self, value: $type) -> Result<V::Value, E> {
            self.0.$method(value)
        }
    )*};
}

impl<'de, V: Visitor<'de>> Visitor<'de> for Wanting<V> {
    type Value = V::Value;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.0.expecting(f)
    }

    pass!(visit_bool(bool) visit_i64(i64) visit_u64(u64) visit_i128(i128) visit_u128(u128));

    fn visit_f64<E: Error>(self, value: f64) -> Result<V::Value, E> {
        match self.1 {
            // Beyond 2^53 a float has lost its last digits.
            Wants::Whole if value.fract() == 0.0 && (0.0..9e15).contains(&value) => self.0.visit_u64(value as u64),
            _ => self.0.visit_f64(value),
        }
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<V::Value, E> {
        let bare = text.trim();
        match self.1 {
            Wants::Whole if let Ok(whole) = bare.parse() => self.0.visit_u64(whole),
            Wants::Number if let Ok(number) = bare.parse() => self.0.visit_f64(number),
            Wants::Flag if let Ok(flag) = bare.to_ascii_lowercase().parse() => self.0.visit_bool(flag),
            _ => self.0.visit_str(text),
        }
    }

    fn visit_none<E: Error>(self) -> Result<V::Value, E> {
        self.0.visit_none()
    }

    fn visit_unit<E: Error>(self) -> Result<V::Value, E> {
        self.0.visit_unit()
    }

    fn visit_some<D: Deserializer<'de>>(self, from: D) -> Result<V::Value, D::Error> {
        self.0.visit_some(Lenient(from))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, items: A) -> Result<V::Value, A::Error> {
        match self.1 {
            // serde would fill the keys in order, and pass over what is left.
            Wants::Keys(keys) => Err(A::Error::custom(format!(
                "expected a table with keys such as `{}`, not a list",
                keys.first().unwrap_or(&"")
            ))),
            _ => self.0.visit_seq(Lenient(items)),
        }
    }

    fn visit_map<A: MapAccess<'de>>(self, entries: A) -> Result<V::Value, A::Error> {
        self.0.visit_map(Wanting(entries, self.1))
    }
}
