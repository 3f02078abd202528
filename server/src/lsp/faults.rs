//! Faults on demand, so that tests can reach what no grammar should: a panic, or endless work.
//!
//! They need `GRAMMAR_LSP_FAULTS` in the environment. Every build has them, so that the tests
//! also run on the one that is shipped.

use grammar_analysis::Stop;

use super::host;
use super::snapshot::Snapshot;

/// Panics if the text says `panic-in-PLACE`, and waits to be stopped if it says `stall-in-PLACE`.
pub fn inject(place: &str, snapshot: &Snapshot, stop: &Stop) {
    if !host::allows_faults() {
        return;
    }
    let asks = |fault| snapshot.analysis().text().contains(&format!("{fault}-in-{place}"));
    assert!(!asks("panic"), "the text asks for a panic");
    while asks("stall") && stop.check().is_ok() {
        host::idle();
    }
}
