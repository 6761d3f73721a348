//! Flags whose value is one of a few names.

use std::ffi::OsStr;
use std::marker::PhantomData;

use clap::builder::{PossibleValue, TypedValueParser};
use clap::{Arg, Command};

use crate::model::Named;

/// Parses a flag's value as files' names are matched, and offers the names to help and completions.
pub(super) fn by_name<T: Named + Send + Sync>() -> impl TypedValueParser<Value = T> {
    #[derive(Clone)]
    struct ByName<T>(PhantomData<T>);

    impl<T: Named + Send + Sync> TypedValueParser for ByName<T> {
        type Value = T;

        fn parse_ref(&self, command: &Command, flag: Option<&Arg>, value: &OsStr) -> Result<T, clap::Error> {
            T::from_name.parse_ref(command, flag, value)
        }

        fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
            Some(Box::new(T::ALL.iter().map(|value| PossibleValue::new(value.name()))))
        }
    }

    ByName(PhantomData)
}
