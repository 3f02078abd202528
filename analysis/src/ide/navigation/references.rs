//! Where a symbol is defined and used.

use text_size::{TextRange, TextSize};

use crate::grammar::{Mention, Role};
use crate::ide::file::GrammarFile;

/// One mention of a symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reference {
    /// With quotes or angle brackets.
    pub range: TextRange,
    /// It is the head of a rule, or the first declaration of a terminal.
    pub is_definition: bool,
}

pub fn references(file: &GrammarFile, offset: TextSize) -> Vec<Reference> {
    let map = &file.source;
    let Some(Mention { named, .. }) = map.mention_at(offset) else { return Vec::new() };
    let mut declared = false;
    let reference = |mention: Mention| {
        let is_definition = match mention.role {
            Role::Head => true,
            Role::Declaration => !std::mem::replace(&mut declared, true),
            Role::Body | Role::Mention => false,
        };
        Reference { range: mention.range, is_definition }
    };
    map.mentions().filter(|it| it.named == named).map(reference).collect()
}

#[cfg(test)]
mod tests {
    use super::super::marked::check_ranges;

    #[track_caller]
    fn check_definitions(marked: &str) {
        check_ranges(marked, |analysis, at| {
            analysis.references(at).into_iter().filter(|it| it.is_definition).map(|it| it.range)
        });
    }

    #[track_caller]
    fn check_references(marked: &str) {
        check_ranges(marked, |analysis, at| analysis.references(at).into_iter().map(|it| it.range));
    }

    #[test]
    fn a_nonterminal_is_defined_by_each_of_its_heads() {
        check_definitions("s -> t¦ a\n«t» -> b\nu -> t\n«<t>» -> c");
    }

    #[test]
    fn a_terminal_is_defined_by_its_first_declaration() {
        check_definitions("%token «PLUS» \"+\"\n%left PLUS\n%%\ns: s ¦\"+\" s;");
        check_definitions("%left «+»\ns -> s ¦+ s | a");
        check_definitions("s -> ¦a");
    }

    #[test]
    fn references_are_found_in_groups_and_directives() {
        check_references("%start «s»\n«s» ::= '(' { [ «¦s» ] ',' } ')' // s");
        check_references("%type <t> «s»\n%%\n«¦s»: «s» 's' { s; };");
        check_references("%left «NEG»\n%%\ns: '-' s %prec «N¦EG»;");
    }

    #[test]
    fn a_quoted_word_is_not_the_rule_of_that_name() {
        check_references("«¦if» -> 'if' «if» | a");
        check_references("s -> «'+'» «¦\"+\"» s | a");
    }

    #[test]
    fn juxtaposed_symbols_are_apart() {
        check_references("E -> «T»E'\nE' -> +«¦T»E' | ε\n«T» -> id");
    }

    #[test]
    fn nothing_is_found_off_a_symbol() {
        check_references("s -> a // ¦s");
        check_references("¦");
    }
}
