//! The public items of the first release, 0.1.0, used as another crate uses them.
//!
//! To remove, rename or retype one fails the build. To add one must fail nothing, so no test relies
//! on the wording of a message or on a list having no further members.
#![cfg(test)]
#![expect(clippy::type_complexity, reason = "signatures are spelled out")]

/// Pins the traits of types, and the auto traits that a private field could take away unnoticed.
macro_rules! traits {
    ($($type:ty),+: $($bounds:tt)*) => {
        const _: () = {
            use std::panic::{RefUnwindSafe, UnwindSafe};
            const fn has<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + $($bounds)*>() {}
            $(has::<$type>();)+
        };
    };
}

/// Pins the names and types of fields.
macro_rules! fields {
    ($type:ty { $($field:ident: $field_type:ty),+ $(,)? }) => {
        $(const _: fn($type) -> $field_type = |it| it.$field;)+
    };
}

/// Pins the variants that have no payload.
macro_rules! variants {
    ($type:ty { $($variant:ident),+ $(,)? }) => {
        $(const _: $type = <$type>::$variant;)+
    };
}

/// Pins the types of methods, associated constants and tuple variants.
macro_rules! members {
    ($type:ty { $($member:ident: $member_type:ty),+ $(,)? }) => {
        $(const _: $member_type = <$type>::$member;)+
    };
}

mod basics;
mod diagnostics;
mod editing;
mod navigation;
mod report;
mod sheets_and_baselines;
mod tables;
mod trial;
mod views;

use std::fmt::Debug;

use grammar_analysis::{Analysis, Settings, Stop, TextRange, TextSize};

/// What nearly every type of the library has.
trait Value: Clone + Debug + Eq {}

impl<T: Clone + Debug + Eq> Value for T {}

/// LL(1), with a rule that can be empty.
const LIST: &str = "list -> item list | ε\nitem -> x | y\n";

/// LALR(1), but left-recursive.
const SUM: &str = "sum -> sum '+' term | term\nterm -> id\n";

/// In no class.
const AMBIGUOUS: &str = "E -> E '+' E | id\n";

fn read(text: &str) -> Analysis {
    Analysis::new(text, &Settings::default())
}

/// Where `part` first stands in `text`.
fn find(text: &str, part: &str) -> TextRange {
    TextRange::at(TextSize::of(&text[..text.find(part).unwrap()]), TextSize::of(part))
}

fn whole(text: &str) -> TextRange {
    TextRange::up_to(TextSize::of(text))
}

fn raised() -> Stop {
    let stop = Stop::new();
    stop.raise();
    stop
}
