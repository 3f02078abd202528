//! Faults on demand, so that tests can reach what no grammar should: a panic, or endless work.
//!
//! They need `GRAMMAR_LSP_FAULTS` in the environment. Every build has them, so that the tests
//! also run on the one that is shipped.

use std::sync::LazyLock;

use grammar_analysis::Stop;

use super::snapshot::Snapshot;

static IS_ON: LazyLock<bool> = LazyLock::new(|| std::env::var_os("GRAMMAR_LSP_FAULTS").is_some());

/// Panics if the text says `panic-in-PLACE`, and waits to be stopped if it says `stall-in-PLACE`.
pub fn inject(place: &str, snapshot: &Snapshot, stop: &Stop) {
    if !*IS_ON {
        return;
    }
    let asks = |fault| snapshot.analysis().text().contains(&format!("{fault}-in-{place}"));
    assert!(!asks("panic"), "the text asks for a panic");
    while asks("stall") && stop.check().is_ok() {
        std::thread::sleep(std::time::Duration::from_millis(5));
    }
}
