//! Counting the steps of a search, so that its result does not depend on the machine.

use crate::stop::Stop;

/// How many items a tight loop may look at for one step.
const GLANCES_PER_STEP: usize = 32;

/// To turn one finding into an example, it may take this many times the steps that were given.
const CREDIT: usize = 4;

pub struct Budget<'a> {
    given: usize,
    spent: usize,
    stop: &'a Stop,
}

/// The steps ran out, or the work was stopped.
#[derive(Debug, PartialEq, Eq)]
pub struct Spent;

impl<'a> Budget<'a> {
    pub fn new(steps: usize, stop: &'a Stop) -> Self {
        Self { given: steps, spent: 0, stop }
    }

    pub fn spend(&mut self, steps: usize) -> Result<(), Spent> {
        self.spent += steps;
        if self.is_spent() || self.stop.check().is_err() { Err(Spent) } else { Ok(()) }
    }

    /// Pays for looking through a list.
    pub fn glance(&mut self, items: usize) -> Result<(), Spent> {
        self.spend(items / GLANCES_PER_STEP)
    }

    /// Lets `finish` overdraw, so that what a search has found with its last step is not lost.
    pub fn on_credit<T>(&mut self, finish: impl FnOnce(&mut Self) -> T) -> T {
        let mut credit = Self::new(self.given * CREDIT, self.stop);
        let result = finish(&mut credit);
        self.spent += credit.spent;
        result
    }

    pub fn is_spent(&self) -> bool {
        self.spent > self.given
    }

    pub fn spent(&self) -> usize {
        self.spent
    }
}
