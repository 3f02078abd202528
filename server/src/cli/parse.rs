//! `parse`.

use std::io::Write;

use super::{Failure, Outcome, Status};

#[derive(clap::Args)]
pub struct Arguments {}

impl Arguments {
    pub(super) fn run(self, _: &mut dyn Write) -> Outcome {
        Err(Failure::new(Status::CouldNotRun, "`parse` is not available yet"))
    }
}
