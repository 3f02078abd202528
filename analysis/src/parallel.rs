//! Independent tasks on all cores.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use crate::stop::{Stop, Stopped};

/// Each thread holds one search in memory, so this bounds the memory on a large machine.
const MOST_THREADS: usize = 8;

/// How many threads this machine can keep busy.
pub fn threads() -> usize {
    thread::available_parallelism().map_or(1, usize::from).min(MOST_THREADS)
}

/// The results in the order of the tasks. `progress` is told how many are begun, on the caller's thread.
pub fn map<T: Sync, R: Send>(
    tasks: &[T],
    threads: usize,
    stop: &Stop,
    progress: impl Fn(usize),
    work: impl Fn(&T) -> R + Sync,
) -> Result<Vec<R>, Stopped> {
    let next = AtomicUsize::new(0);
    let take_turns = |progress: &dyn Fn(usize)| {
        let mut results = Vec::new();
        loop {
            let index = next.fetch_add(1, Ordering::Relaxed);
            let Some(task) = tasks.get(index).filter(|_| stop.check().is_ok()) else { break };
            progress(index);
            results.push((index, work(task)));
        }
        results
    };
    let mut results = thread::scope(|scope| {
        // If the system refuses a thread, the others do its share.
        let spawn = |_| thread::Builder::new().spawn_scoped(scope, || take_turns(&|_| {})).ok();
        let helpers: Vec<_> = (1..threads.min(tasks.len())).filter_map(spawn).collect();
        let mut results = take_turns(&progress);
        for helper in helpers {
            results.extend(helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        }
        results
    });
    stop.check()?;
    results.sort_unstable_by_key(|&(index, _)| index);
    Ok(results.into_iter().map(|(_, result)| result).collect())
}
