//! Faults on demand, so that tests can reach what no grammar should: a panic, or endless work.
//!
//! Only a debug build has them, and only with `GRAMMAR_LSP_FAULTS` in its environment.

use grammar_analysis::Stop;

use super::snapshot::Snapshot;

/// Panics if the text says `panic-in-PLACE`, and waits to be stopped if it says `stall-in-PLACE`.
#[cfg(debug_assertions)]
pub fn inject(place: &str, snapshot: &Snapshot, stop: &Stop) {
    if std::env::var_os("GRAMMAR_LSP_FAULTS").is_none() {
        return;
    }
    let asks = |fault| snapshot.analysis().text().contains(&format!("{fault}-in-{place}"));
    assert!(!asks("panic"), "the text asks for a panic");
    while asks("stall") && stop.check().is_ok() {
        std::thread::sleep(std::time::Duration::from_millis(5));
    }
}

#[cfg(not(debug_assertions))]
pub fn inject(_place: &str, _snapshot: &Snapshot, _stop: &Stop) {}
