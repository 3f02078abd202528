//! `unused-token`.

use index_vec::index_vec;

use super::{Diagnostic, QuickFix};
use crate::code::Code;
use crate::facts::Facts;
use crate::grammar::{Role, Terminal};
use crate::ide::file::GrammarFile;
use crate::syntax::ItemKind;

/// One diagnostic for each token, on its first declaration.
pub fn diagnostics(file: &GrammarFile, facts: &Facts) -> Vec<Diagnostic> {
    // Text that cannot be read may use any token.
    if file.has_syntax_errors() {
        return Vec::new();
    }
    let tokens = file.source.occurrences.iter().filter_map(|it| Some((it.symbol.terminal()?, it)));
    let mut is_settled = index_vec![false; facts.rules.symbols.terminals.len()];
    is_settled[Terminal::END] = true;
    for (token, occurrence) in tokens.clone() {
        let is_in_rule = || {
            let item = file.tree.item_at(occurrence.range.start());
            item.is_some_and(|item| matches!(item.kind, ItemKind::Rule(_)))
        };
        is_settled[token] |=
            occurrence.role == Role::Body || occurrence.role == Role::Mention && is_in_rule();
    }
    // A character is also used by the sets that hold it.
    let symbols = &facts.rules.symbols;
    for &part in symbols.sets.iter().flat_map(|&set| &symbols.terminals[set].parts) {
        is_settled[part] = true;
    }
    let mut found = Vec::new();
    for (token, declaration) in tokens.filter(|(_, it)| it.role == Role::Declaration) {
        let name = &file.text()[declaration.range];
        if !std::mem::replace(&mut is_settled[token], true)
            && file.format.naming().built_in(name).is_none()
        {
            let headline = format!("no rule uses the token `{name}`");
            let diagnostic = Diagnostic::new(Code::UnusedToken, declaration.range, headline);
            found.push(diagnostic.with_fixes([QuickFix::RemoveToken(token)]));
        }
    }
    found
}
