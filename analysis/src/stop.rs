//! Giving up on work whose result is no longer wanted.

use std::fmt;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, OnceLock, TryLockError};
use std::time::Duration;

/// A flag that slow work polls inside its loops. Clones share it.
#[derive(Clone, Debug, Default)]
pub struct Stop(Arc<AtomicBool>);

/// The work ended early because its [`Stop`] was raised.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stopped;

impl Stop {
    /// A flag that is not raised.
    pub fn new() -> Self {
        Self::default()
    }

    /// Asks all work that holds this flag to end.
    pub fn raise(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// For a caller that has no flag: does the work to its end.
    pub(crate) fn never<T>(work: impl FnOnce(&Self) -> Result<T, Stopped>) -> T {
        work(&Self::new()).expect("nobody else holds the flag")
    }

    /// Fails once the flag is raised.
    pub fn check(&self) -> Result<(), Stopped> {
        if self.0.load(Ordering::Relaxed) { Err(Stopped) } else { Ok(()) }
    }
}

impl fmt::Display for Stopped {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the analysis was stopped")
    }
}

impl std::error::Error for Stopped {}

/// A value that is computed once, by the first caller that is not stopped on the way.
#[derive(Debug)]
pub struct Lazy<T> {
    value: OnceLock<T>,
    computing: Mutex<()>,
}

impl<T> Default for Lazy<T> {
    fn default() -> Self {
        Self { value: OnceLock::new(), computing: Mutex::new(()) }
    }
}

impl<T> Lazy<T> {
    /// The value, if it is there without waiting.
    pub fn get(&self) -> Option<&T> {
        self.value.get()
    }

    /// While another thread computes the value, this one waits, and takes over if that one is stopped.
    pub fn get_or_compute(
        &self,
        stop: &Stop,
        compute: impl FnOnce() -> Result<T, Stopped>,
    ) -> Result<&T, Stopped> {
        if let Some(value) = self.get() {
            return Ok(value);
        }
        loop {
            // The lock guards no data, so a panic of an earlier caller has broken nothing.
            let turn = self.computing.try_lock();
            if let Some(value) = self.get() {
                return Ok(value);
            }
            stop.check()?;
            if !matches!(turn, Err(TryLockError::WouldBlock)) {
                let value = compute()?;
                return Ok(self.value.get_or_init(|| value));
            }
            std::thread::sleep(Duration::from_micros(250));
        }
    }
}
