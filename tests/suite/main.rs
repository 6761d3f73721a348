//! The integration tests, linked as one binary.

mod algorithms;
mod api;
mod copied_rule;
mod docs;
mod every_n;
mod folder;
mod game;
mod library;
mod media;
mod nothing_lost;
mod outside;
mod points;
mod printed_text;
mod run;
mod shell;
mod study;
mod synth;
mod verify;
#[cfg(feature = "gui")]
mod window;

#[test]
#[should_panic(expected = "overflow")]
fn tests_are_built_with_overflow_checks() {
    std::hint::black_box(std::hint::black_box(u8::MAX) + 1);
}
