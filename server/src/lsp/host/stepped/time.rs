//! As much of `tokio::time` as the server uses, on a clock that the owner supplies.

use std::cell::{Cell, RefCell};
use std::ops::Add;
use std::time::Duration;

use tokio::sync::oneshot;

thread_local! {
    static CLOCK: Cell<fn() -> Duration> = const { Cell::new(Duration::default) };
    /// A timer ends when its sender is dropped.
    static TIMERS: RefCell<Vec<(Instant, oneshot::Sender<()>)>> = const { RefCell::new(Vec::new()) };
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Instant(Duration);

pub struct Elapsed;

impl Instant {
    pub fn now() -> Self {
        Self(CLOCK.get()())
    }
}

impl Add<Duration> for Instant {
    type Output = Self;

    fn add(self, time: Duration) -> Self {
        Self(self.0 + time)
    }
}

pub async fn sleep(time: Duration) {
    sleep_until(Instant::now() + time).await;
}

pub async fn timeout<T>(time: Duration, work: impl Future<Output = T>) -> Result<T, Elapsed> {
    timeout_at(Instant::now() + time, work).await
}

pub async fn timeout_at<T>(due: Instant, work: impl Future<Output = T>) -> Result<T, Elapsed> {
    tokio::select! {
        biased;
        result = work => Ok(result),
        () = sleep_until(due) => Err(Elapsed),
    }
}

async fn sleep_until(due: Instant) {
    let (sender, ended) = oneshot::channel();
    TIMERS.with_borrow_mut(|timers| timers.push((due, sender)));
    let _ = ended.await;
}

pub fn set_clock(clock: fn() -> Duration) {
    CLOCK.set(clock);
}

pub fn end_due_timers() {
    let now = Instant::now();
    TIMERS.with_borrow_mut(|timers| timers.retain(|(due, it)| *due > now && !it.is_closed()));
}

pub fn until_next_timer() -> Option<Duration> {
    let next = TIMERS.with_borrow(|timers| {
        timers.iter().filter(|(_, sender)| !sender.is_closed()).map(|(due, _)| due.0).min()
    });
    Some(next?.saturating_sub(Instant::now().0))
}
