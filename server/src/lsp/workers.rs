//! Lanes of work, so that quick work never queues behind slow work.

use std::sync::{Mutex, MutexGuard, PoisonError};

use super::host::Lane;

/// What needs no automaton: hover, navigation, syntax errors.
pub static QUICK: Lane = Lane::new("quick", 2, Priority::Normal);
/// Requests that may build an automaton or rewrite the grammar.
pub static SLOW: Lane = Lane::new("slow", 2, Priority::Normal);
pub static CONFLICTS: Lane = Lane::new("conflicts", 2, Priority::Normal);
/// One search at a time, since each uses every core.
pub static EXAMPLES: Lane = Lane::new("examples", 1, Priority::Low);

#[derive(Clone, Copy, PartialEq)]
pub enum Priority {
    Normal,
    Low,
}

/// A panic is answered and survived, so it must not put a lock out of use.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
