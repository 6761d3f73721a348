//! The browser's front end: the same window on a page's canvas, with links, picked files and a loading screen.
//!
//! `assets/web/page.js` is the other half, and `page` is all that passes between the two.

mod link;
#[cfg(target_family = "wasm")]
mod opening;
#[cfg(target_family = "wasm")]
mod page;
#[cfg(target_family = "wasm")]
mod picking;
#[cfg(target_family = "wasm")]
mod screen;
#[cfg(target_family = "wasm")]
mod sharing;
#[cfg(target_family = "wasm")]
mod start;

#[cfg(target_family = "wasm")]
pub use start::main;
