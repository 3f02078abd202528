//! The one step from a rewritten grammar to small edits in the file's own style.

mod comments;
mod guard;
mod heirs;
pub mod layout;
mod names;
mod print;
mod rule_text;
pub mod semantics;
mod writer;

use itertools::Itertools;
use text_size::{TextRange, TextSize};

use self::print::{Care, Printer};
use crate::edit::TextEdit;
use crate::grammar::{Nonterminal, Role, RuleSet};
use crate::ide::Analysis;
use crate::parser_class::ParserClass;
use crate::stop::Stop;
use crate::syntax::Dialect;
use crate::syntax::bnf::{Notation, Style};
use crate::transform::{Refusal, Rewrite, Target};

const UNWRITABLE: &str = "the result cannot be written in this file's notation";

/// Edits, and what they lead to.
pub struct Change {
    pub edits: Vec<TextEdit>,
    pub after: Analysis,
    /// The names of the rules that are new or changed.
    pub rules: Vec<String>,
    /// Whether an alternative changed whose conflicts precedence may have settled.
    pub loses_precedence: bool,
}

impl Change {
    /// For edits that leave the rules alone.
    pub fn of(analysis: &Analysis, edits: Vec<TextEdit>) -> Self {
        let after = analysis.edited(TextEdit::apply(analysis.text(), &edits));
        Self {
            edits: tidied(analysis.text(), edits),
            after,
            rules: Vec::new(),
            loses_precedence: false,
        }
    }
}

/// Makes a rewrite, through to the text. There are no edits if there was nothing to do.
pub fn rewrite(
    analysis: &Analysis,
    before: &RuleSet,
    rewrite: Rewrite,
    stop: &Stop,
) -> Result<Change, Refusal> {
    let mut rewritten = rewrite.apply(before, &target(analysis, before, rewrite), stop)?;
    let is_changed = |&head: &Nonterminal| before.rules[head] != rewritten.rules.rules[head];
    let changed = before.symbols.written().filter(is_changed).collect_vec();
    if changed.is_empty() {
        return Ok(Change::of(analysis, Vec::new()));
    }
    let loses_precedence = semantics::check(analysis, before, &rewritten, &changed, rewrite)?;
    names::give(analysis, &mut rewritten);
    let heads = changed.iter().copied().chain(rewritten.added.iter().map(|&(head, ..)| head));
    let rules = heads.map(|head| rewritten.rules.symbols.name(head).to_owned()).collect();
    for care in [Care::Faithful, Care::Spaced, Care::Quoted] {
        stop.check()?;
        let printer = Printer::new(analysis, &rewritten.rules, care);
        let edits = writer::edits(analysis, before, &rewritten, &changed, &printer);
        if let Some(change) = guard::checked(analysis, &rewritten.rules, edits, rewrite)? {
            return Ok(Change { rules, loses_precedence, ..change });
        }
    }
    // How a word such as `ab` is split depends on the other words of the file.
    let is_juxtaposed = notation(analysis).is_some_and(|notation| notation.juxtaposition.is_some());
    Err(Refusal::unfit(if is_juxtaposed {
        "other rules would be split into other symbols; insert spaces between the symbols first"
    } else {
        UNWRITABLE
    }))
}

/// Checks edits that add declarations and `%prec`, and must change no rule besides.
pub fn declaration(analysis: &Analysis, edits: Vec<TextEdit>) -> Result<Change, Refusal> {
    let change = Change::of(analysis, edits);
    let is_right = guard::errors(&change.after) <= guard::errors(analysis)
        && change.after.productions() == analysis.productions();
    is_right.then_some(change).ok_or_else(|| Refusal::unfit(UNWRITABLE))
}

fn target(analysis: &Analysis, rules: &RuleSet, rewrite: Rewrite) -> Target {
    let style = notation(analysis).and_then(|notation| notation.ebnf);
    let mentions = analysis.source.occurrences.iter().filter(|one| one.role == Role::Mention);
    Target {
        has_groups: style.is_some() && !matches!(rewrite, Rewrite::ToBnf(_)),
        has_plus: style == Some(Style::Postfix),
        is_bottom_up: !analysis.parsers().contains(&ParserClass::Ll1),
        // Text that cannot be read may use any rule.
        kept: if analysis.has_syntax_errors() {
            rules.symbols.written().collect()
        } else {
            mentions.filter_map(|mention| mention.symbol.nonterminal()).collect()
        },
    }
}

/// `None` for Yacc.
pub fn notation(analysis: &Analysis) -> Option<&Notation> {
    if let Dialect::Bnf(notation) = &analysis.tree.dialect { Some(notation) } else { None }
}

/// The start of the text, after a byte-order mark.
pub fn top(text: &str) -> TextSize {
    TextSize::of(text) - TextSize::of(text.trim_start_matches('\u{feff}'))
}

/// In order, with those that touch joined, and without what they would leave as it is.
fn tidied(text: &str, mut edits: Vec<TextEdit>) -> Vec<TextEdit> {
    edits.sort_by_key(|edit| (edit.range.start(), edit.range.end()));
    let joined = edits.into_iter().coalesce(|first, second| {
        if first.range.end() == second.range.start() {
            Ok(TextEdit::replace(first.range.cover(second.range), first.text + &second.text))
        } else {
            Err((first, second))
        }
    });
    joined.filter(|edit| text[edit.range] != edit.text).map(|edit| narrowed(text, &edit)).collect()
}

fn narrowed(text: &str, edit: &TextEdit) -> TextEdit {
    fn shared(a: impl Iterator<Item = char>, b: impl Iterator<Item = char>) -> usize {
        a.zip(b).take_while(|(a, b)| a == b).map(|(same, _)| same.len_utf8()).sum()
    }
    // No editor has a position between CR and LF.
    let (old, new) = (&text[edit.range], edit.text.as_str());
    let front = shared(old.chars(), new.chars());
    let front = front - usize::from(old[..front].ends_with('\r'));
    let (old, new) = (&old[front..], &new[front..]);
    let back = shared(old.chars().rev(), new.chars().rev());
    let back = back - usize::from(old[old.len() - back..].starts_with('\n'));
    let start = edit.range.start() + TextSize::new(front as u32);
    let range = TextRange::at(start, TextSize::of(&old[..old.len() - back]));
    TextEdit::replace(range, &new[..new.len() - back])
}
