//! Which nonterminals are nullable, productive and reachable.

use index_vec::IndexVec;

use crate::grammar::{Grammar, Nonterminal, Production, Symbol};

/// Those that derive ε.
pub fn nullable(grammar: &Grammar) -> IndexVec<Nonterminal, bool> {
    deriving(grammar, |_, _| false)
}

/// Those that derive some sentence. A use counts as productive where `excused(head, used)` holds.
pub fn productive(
    grammar: &Grammar,
    excused: impl Fn(Nonterminal, Nonterminal) -> bool,
) -> IndexVec<Nonterminal, bool> {
    deriving(grammar, |head, symbol| symbol.nonterminal().is_none_or(|used| excused(head, used)))
}

/// Those that derive a string of `given` symbols. Each production counts the symbols that it still waits for.
fn deriving(
    grammar: &Grammar,
    given: impl Fn(Nonterminal, Symbol) -> bool,
) -> IndexVec<Nonterminal, bool> {
    let uses = grammar.uses();
    let count = |production| {
        grammar
            .body(production)
            .iter()
            .filter(|&&symbol| !given(grammar.head(production), symbol))
            .count()
    };
    let mut waiting: IndexVec<Production, usize> = grammar.productions().map(count).collect();
    let ready = grammar.productions().filter(|&production| waiting[production] == 0);
    let mut found: Vec<Nonterminal> = ready.map(|production| grammar.head(production)).collect();
    let mut derives = grammar.for_each_nonterminal(false);
    while let Some(nonterminal) = found.pop() {
        if std::mem::replace(&mut derives[nonterminal], true) {
            continue;
        }
        for &(production, _) in uses[nonterminal]
            .iter()
            .filter(|(user, _)| !given(grammar.head(*user), nonterminal.into()))
        {
            waiting[production] -= 1;
            if waiting[production] == 0 {
                found.push(grammar.head(production));
            }
        }
    }
    derives
}

/// Those that the start symbols and `more_roots` lead to by `usable` productions.
pub fn reachable(
    grammar: &Grammar,
    more_roots: &[Nonterminal],
    usable: impl Fn(Production) -> bool,
) -> IndexVec<Nonterminal, bool> {
    let mut reached = grammar.for_each_nonterminal(false);
    let mut found = [&[grammar.goal()], more_roots].concat();
    found.extend(grammar.starts());
    while let Some(head) = found.pop() {
        if !std::mem::replace(&mut reached[head], true) {
            let productions =
                grammar.productions_of(head).iter().filter(|&&production| usable(production));
            found.extend(
                productions
                    .flat_map(|&production| grammar.body(production))
                    .filter_map(|symbol| symbol.nonterminal()),
            );
        }
    }
    reached
}

/// Whether some nonterminal is unproductive or unreachable.
pub fn has_useless(grammar: &Grammar) -> bool {
    productive(grammar, |_, _| false).contains(&false)
        || reachable(grammar, &[], |_| true).contains(&false)
}

/// The grammar without the productions that no sentence uses.
///
/// If there is no sentence at all, that would leave nothing to judge, so then only the unreachable ones go.
pub fn without_useless(grammar: &Grammar) -> Grammar {
    let productive = productive(grammar, |_, _| false);
    let is_usable = |symbol: &Symbol| {
        symbol.nonterminal().is_none_or(|used| productive[used] || !productive[grammar.goal()])
    };
    let completes = |production| grammar.body(production).iter().all(is_usable);
    let reachable = reachable(grammar, &[], completes);
    grammar.restricted(|production| reachable[grammar.head(production)] && completes(production))
}
