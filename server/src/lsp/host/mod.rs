//! What the server needs from the place where it runs: tasks, timers, and lanes for its work.
//!
//! Both hosts have the same items, so the rest of the server cannot tell them apart.

#[cfg(not(target_family = "wasm"))]
mod native;
#[cfg_attr(
    not(target_family = "wasm"),
    allow(dead_code, unused_imports, reason = "every build compiles it, so that none breaks it")
)]
pub mod stepped;

#[cfg(not(target_family = "wasm"))]
pub use native::*;
#[cfg(target_family = "wasm")]
pub use stepped::*;
