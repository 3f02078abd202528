//! The table that answers for an LR class.

use crate::facts::Facts;
use crate::ide::file::GrammarFile;
use crate::lr::{Scope, Table};
use crate::parser_class::ParserClass;
use crate::stop::{Stop, Stopped};

/// That is the class's own, except that IELR(1) can stand in for canonical LR(1).
#[derive(Clone, Copy)]
pub struct Judge<'a> {
    pub class: ParserClass,
    pub table: &'a Table,
    /// Canonical LR(1) is past its limit. It has the same conflicts, but may repeat them in more states.
    pub counts_too_few: bool,
}

impl<'a> Judge<'a> {
    /// `None` past the limits.
    pub fn of(
        file: &GrammarFile,
        facts: &'a Facts,
        class: ParserClass,
        stop: &Stop,
    ) -> Result<Option<Self>, Stopped> {
        Self::choose(file, class, |class| facts.table(class, Scope::Conflicts, stop))
    }

    /// The same, if it is known without more work.
    pub fn known(file: &GrammarFile, facts: &'a Facts, class: ParserClass) -> Option<Option<Self>> {
        Self::choose(file, class, |class| facts.known_table(class).ok_or(())).ok()
    }

    fn choose<E>(
        file: &GrammarFile,
        class: ParserClass,
        table: impl Fn(ParserClass) -> Result<Option<&'a Table>, E>,
    ) -> Result<Option<Self>, E> {
        let own =
            |class| Ok(table(class)?.map(|table| Self { class, table, counts_too_few: false }));
        if class != ParserClass::Lr1 {
            return own(class);
        }
        // Unless the user asks for it, the large automaton is built only to count conflicts or to check tokens.
        if file.chosen_parsers().is_none()
            && !file.is_compiled()
            && let Some(clean) = own(ParserClass::Ielr)?.filter(|it| it.table.conflicts.is_empty())
        {
            return Ok(Some(clean));
        }
        Ok(match own(class)? {
            None => own(ParserClass::Ielr)?
                .map(|ielr| Self { counts_too_few: !ielr.table.conflicts.is_empty(), ..ielr }),
            canonical => canonical,
        })
    }
}
