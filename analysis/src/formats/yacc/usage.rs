//! What the rules of a whole file rely on: whose values are read, and where errors are caught.

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::check::body::{Body, Part, bodies};
use super::references::{Reference, Target, references};
use super::words::words;
use crate::grammar::{SourceMap, Symbol};
use crate::syntax::{SyntaxTree, TokenKind};

#[derive(Default)]
pub struct Usage {
    /// The symbols whose values an action reads, directly or after default actions.
    pub read: FxHashSet<Symbol>,
    /// For each rule with a `$0` or `$-1`, how many symbols before it are read.
    pub reaches: FxHashMap<Symbol, usize>,
    /// Some such rule reaches past the start of an alternative that uses it.
    pub reads_outside_rules: bool,
    /// A destructor, a printer or a merge function may read any value.
    pub has_handlers: bool,
    /// The rules in which `error` can be shifted after a symbol.
    pub catching: FxHashSet<Symbol>,
}

impl Usage {
    pub fn new(tree: &SyntaxTree, source: &SourceMap) -> Self {
        let mut usage = Self::default();
        let (mut passed_on, mut begun, mut later) = (Vec::new(), Vec::new(), Vec::new());
        let (mut errors, mut rows) = (FxHashSet::default(), Vec::new());
        for body in tree.rules().flat_map(|(item, _)| bodies(words(tree, item))) {
            let symbols = body.parts.iter().map(|&part| symbol(source, part)).collect_vec();
            let Some(head) = symbols[0] else { continue };
            let mid_rule = body.parts.iter().copied().enumerate().filter(|it| it.1.is_action());
            for (own, action) in mid_rule.chain(body.action.map(|it| (0, it))) {
                let code = action.word.text;
                for reference in references(code) {
                    if let Target::Position(number @ ..=0) = reference.target {
                        let reach = usage.reaches.entry(head).or_default();
                        *reach = usize::try_from(number.unsigned_abs() + 1)
                            .map_or(usize::MAX, |it| it.max(*reach));
                    }
                    let read = position(&body, code, &reference, own);
                    let read = read.filter(|&it| it > 0 && reference.is_value);
                    usage.read.extend(read.and_then(|it| symbols[it]));
                }
            }
            if let Some(&Some(first)) = symbols.get(1) {
                begun.push((first, head));
                match result(&body) {
                    ResultUse::Unmentioned => passed_on.push((head, first)),
                    ResultUse::MayRead => _ = usage.read.insert(first),
                    ResultUse::Assigned => {}
                }
            }
            later.extend(symbols.iter().skip(2).flatten().map(|&it| (it, head)));
            let named = body.parts.iter().zip(&symbols).filter(|it| it.0.word.text == "error");
            errors.extend(named.filter_map(|it| *it.1));
            rows.push(symbols);
        }
        for row in rows {
            let reach = |at: usize| Some((at, *usage.reaches.get(&row[at]?)?));
            let reaching = (1..row.len()).filter_map(reach).collect_vec();
            usage.reads_outside_rules |= reaching.iter().any(|&(at, reach)| reach >= at);
            let before = &row[1..reaching.last().map_or(1, |it| it.0)];
            usage.read.extend(before.iter().flatten());
        }
        close(&mut usage.read, passed_on);
        close(&mut errors, begun);
        usage.catching.extend(later.iter().filter(|it| errors.contains(&it.0)).map(|it| it.1));
        usage.has_handlers = tree.tokens().any(|(kind, range)| {
            kind == TokenKind::Keyword
                && matches!(&tree.text[range], "%destructor" | "%printer" | "%merge")
        });
        usage
    }
}

/// Adds all that the edges lead to.
fn close(set: &mut FxHashSet<Symbol>, edges: Vec<(Symbol, Symbol)>) {
    let mut successors = FxHashMap::<Symbol, Vec<Symbol>>::default();
    edges.into_iter().for_each(|(from, to)| successors.entry(from).or_default().push(to));
    let mut open = set.iter().copied().collect_vec();
    while let Some(symbol) = open.pop() {
        let next = successors.remove(&symbol).unwrap_or_default();
        open.extend(next.into_iter().filter(|&it| set.insert(it)));
    }
}

pub fn symbol(source: &SourceMap, part: Part) -> Option<Symbol> {
    let occurrence = source.occurrence_at(part.word.range.start());
    occurrence.filter(|it| it.range == part.word.range).map(|it| it.symbol)
}

/// What the last action does with `$$`, which starts as `$1`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ResultUse {
    Unmentioned,
    /// As in `$$ += $3;` or `if (x) $$ = 0;`.
    MayRead,
    /// As in `f(); $$ = $2;`.
    Assigned,
}

pub fn result(body: &Body) -> ResultUse {
    let code = body.action.map_or("", |it| it.word.text);
    let all = references(code);
    let mut results = all.iter().filter(|it| it.is_value && position(body, code, it, 0) == Some(0));
    let Some(first) = results.next() else { return ResultUse::Unmentioned };
    let (before, after) = (code[1..first.range.start].trim_end(), &code[first.range.end..]);
    let is_always_run = (before.is_empty() || before.ends_with([';', '}']))
        && before.matches('{').count() == before.matches('}').count()
        && !has_word(before, &["break", "goto"]);
    let is_assignment = after.trim_start().strip_prefix('=').is_some_and(|it| !it.starts_with('='));
    let end = first.range.end + after.find(';').unwrap_or(after.len());
    if is_always_run && is_assignment && results.all(|it| it.range.start > end) {
        ResultUse::Assigned
    } else {
        ResultUse::MayRead
    }
}

pub fn has_word(code: &str, words: &[&str]) -> bool {
    code.split(|c: char| !c.is_alphanumeric() && c != '_').any(|word| words.contains(&word))
}

/// The position that a reference means: 0 for the action's own value, and `None` outside the rule.
pub fn position(body: &Body, code: &str, reference: &Reference, own: usize) -> Option<usize> {
    match &reference.target {
        Target::Result => Some(0),
        Target::Position(number) => {
            usize::try_from(*number).ok().filter(|&it| it > 0 && it < body.parts.len())
        }
        Target::Name(name) | Target::Bracketed(name) => {
            let is_named =
                |part: &Part| part.label.unwrap_or(part.word.text) == &code[name.clone()];
            let visible = body
                .parts
                .iter()
                .positions(is_named)
                .filter(|&it| own == 0 || (1..=own).contains(&it));
            visible.exactly_one().ok().map(|it| if it == own { 0 } else { it })
        }
        Target::Stray => None,
    }
}
