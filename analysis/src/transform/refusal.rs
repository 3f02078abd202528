//! Why a rewrite was not made.

use std::fmt;

use crate::stop::Stopped;

/// Why there is no edit. Nothing is ever half done.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Refusal {
    /// The work was stopped.
    Stopped,
    /// The result would grow past the documented limit.
    Limit,
    /// It cannot be done here, or not safely. The text says why.
    Unfit(String),
}

impl Refusal {
    pub(crate) fn unfit(reason: impl Into<String>) -> Self {
        Self::Unfit(reason.into())
    }
}

impl From<Stopped> for Refusal {
    fn from(_: Stopped) -> Self {
        Self::Stopped
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Stopped => Stopped.fmt(f),
            Self::Limit => f.write_str("the grammar would grow past the limit for one rewrite"),
            Self::Unfit(reason) => f.write_str(reason),
        }
    }
}

impl std::error::Error for Refusal {}
