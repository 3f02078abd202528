//! Files that are not ours to judge: the grammars of other tools, and prose.

use std::sync::LazyLock;

use itertools::Itertools;
use regex::bytes::{Regex, RegexSet};
use rustc_hash::FxHashSet;
use text_size::{TextRange, TextSize};

use super::skipped;
use crate::code::Code;
use crate::syntax::{SyntaxTree, TokenKind};

/// How many bytes are searched for a mark.
const SEARCHED: usize = 64 << 10;

/// So many faulty lines are each reported, however few the rules are.
const FEW: usize = 12;

/// What only one tool's files have. `^` is the start of a line, and takes the indent with it.
const MARKS: [(&str, &str); 19] = [
    (
        "ANTLR",
        r"^((lexer|parser) +)?grammar +\w+ *;|^fragment +[A-Z]\w*\s*:|^[A-Z_]+\s*:.*-> *(skip|channel)",
    ),
    ("LALRPOP", r"^grammar *(<.*>)?(\(.*\))? *;|^pub +\w+ *: .*= "),
    ("Xtext", r"^grammar +[\w.]+ +with "),
    ("SableCC", r"^Package +[\w.]+ *;|^(Helpers|Tokens)\s*$(?s:.*?);(?s:.*?)^Productions\s*$"),
    ("Grammatica", r"^%(header|productions|tokens)%"),
    ("Beaver", r"^%(terminals|goal)\b"),
    ("gocc", r"^![a-z]\w* *:.*;|<< *(import\b|.*, *nil *>>)"),
    ("Lark", r"^%(import|ignore|declare) |^\?[a-z_]\w* *:"),
    (
        "Lemon",
        r"^%(token_prefix|token_type|extra_argument|syntax_error|start_symbol)\b|^\w+\([A-Z]\) *::=.*\.",
    ),
    ("Menhir", r"^%(public|inline)\b|^%start *<|^%%(?s:.*?)^(\w+ *:|\|) *[a-z]\w* *= *\w"),
    ("GOLD", r#"^"(Start Symbol|Case Sensitive|Name)" *="#),
    ("Grako or TatSu", r"^@@\w+ *::|[ (]@\+?:[\w'(]"),
    ("PLCC", r#"^(skip|token) +[A-Z_]+ +['"]|^<\w+>(:\w+ *::=| *\*\*=)"#),
    (
        "Grammar-Kit",
        r"^(parserClass|psiPackage) *=|^\w+ *= *.regexp:|^private +\w+ *::=|\{ *(pin|recoverWhile) *=",
    ),
    ("GameMaker", r#""(resourceType|modelName|\$GM\w+)" *:"#),
    ("Racc", r"^class +[\w:]+(?s:.*?)^rule\s*$"),
    ("CUP", r"^import +java_cup|^non ?terminal +\w.*;"),
    ("nearley", r"^@(builtin |lexer |\{%)|\{% .* %\}"),
    ("pest", r"^\w+ *= *[_@$]\{"),
];

/// These name the tool of a file that is declined anyway.
const WEAK_MARKS: [(&str, &str); 4] = [
    ("PEG", r"^\w+\s*(<-|\xE2\x86\x90)"),
    ("Lemon", r"^\w+ *::=.*\. *(\{|\[|$)"),
    ("JavaCC", r"^PARSER_BEGIN"),
    ("Coco/R", r"^COMPILER +\w"),
];

fn pattern(mark: &str) -> String {
    format!("(?mR-u){}", mark.replace('^', r"(?:^|\A\xEF\xBB\xBF)[ \t]*"))
}

/// The tree, or one that only says whose file this is. A file that was read without a doubt is ours.
pub fn decline_other_tools(tree: SyntaxTree) -> SyntaxTree {
    if tree.notes.is_empty() && tree.items.iter().all(|item| item.problems.is_empty()) {
        return tree;
    }
    match tool(&tree) {
        Some((name, range)) => declined(tree, range, &looks_like(name)),
        None => tree,
    }
}

pub fn looks_like(tool: &str) -> String {
    format!("this looks like a file in {tool} format, which is not supported")
}

fn tool(tree: &SyntaxTree) -> Option<(&'static str, TextRange)> {
    let marks = || MARKS.into_iter().chain(WEAK_MARKS);
    static ANY: LazyLock<Option<RegexSet>> = LazyLock::new(|| {
        RegexSet::new(MARKS.into_iter().chain(WEAK_MARKS).map(|(_, mark)| pattern(mark))).ok()
    });
    let text = &tree.text.as_bytes()[..tree.text.len().min(SEARCHED)];
    let is_unread = || tree.rules().next().is_none() || is_mostly_broken(tree);
    let found = ANY.as_ref()?.matches(text).into_iter();
    found.filter(|&index| index < MARKS.len() || is_unread()).find_map(|index| {
        let (name, mark) = marks().nth(index)?;
        Regex::new(&pattern(mark)).ok()?.find_iter(text).find_map(|found| {
            let last = found.start() + found.as_bytes().trim_ascii_end().len() - 1;
            let (kind, range) = tree.token_at(TextSize::new(last as u32))?;
            let is_quoted = kind == TokenKind::Symbol && tree.text[range].starts_with(['"', '\'']);
            let is_code = kind == TokenKind::Code && tree.rules().next().is_some();
            (!is_quoted && !is_code && kind != TokenKind::Comment)
                .then(|| (name, line_at(tree, last)))
        })
    })
}

/// The line that a byte is in, without its indent.
fn line_at(tree: &SyntaxTree, at: usize) -> TextRange {
    let bytes = tree.text.as_bytes();
    let start = memchr::memrchr2(b'\n', b'\r', &bytes[..at]).map_or(0, |end| end + 1);
    let end = memchr::memchr2(b'\n', b'\r', &bytes[at..]).map_or(bytes.len(), |len| at + len);
    let line = tree.text[start..end].trim_start_matches([' ', '\t', '\u{feff}']);
    TextRange::new(TextSize::new((end - line.len()) as u32), TextSize::new(end as u32))
}

fn is_mostly_broken(tree: &SyntaxTree) -> bool {
    let sound = tree.rules().filter(|(item, _)| !item.has_errors()).count();
    tree.error_count() > sound.max(FEW)
}

/// The same for a text of no known tool, in a format that would take any text.
pub fn decline_other_text(tree: SyntaxTree) -> SyntaxTree {
    let (rules, strays) = (tree.rules().count(), skipped::count(&tree));
    let reason = if rules == 0 && strays > 0 {
        "no line here is a rule such as `name -> symbols`"
    } else if is_mostly_broken(&tree) || (2 * strays > FEW.max(2 * rules) && !is_linked(&tree)) {
        "most lines here cannot be read as rules"
    } else {
        return tree;
    };
    let faulty =
        tree.tokens().find(|(kind, _)| matches!(kind, TokenKind::Skipped | TokenKind::Error));
    let at = faulty.map_or(tree.top, |(_, range)| range.start());
    let range = line_at(&tree, at.into());
    declined(tree, range, reason)
}

/// Whether the rules hang together as a grammar's do, and unlike `Note: …` and `Date: …` in a letter.
fn is_linked(tree: &SyntaxTree) -> bool {
    let heads: FxHashSet<&str> = tree.rules().map(|(_, rule)| rule.head.text.as_str()).collect();
    let used = tree.names_in_bodies().map(|(name, _)| name.text.as_str());
    let is_arrow = tree
        .rules()
        .all(|(item, rule)| !matches!(&tree.text[item.range(rule.operator)], ":" | "="));
    is_arrow || 2 * used.filter(|name| heads.contains(name)).unique().count() >= heads.len()
}

pub fn declined(tree: SyntaxTree, range: TextRange, reason: &str) -> SyntaxTree {
    let message = format!("{reason}: nothing was checked");
    SyntaxTree::unread(tree.text, Code::UnsupportedFormat, range, message)
}

#[test]
fn every_mark_is_a_pattern() {
    for (_, mark) in MARKS.into_iter().chain(WEAK_MARKS) {
        Regex::new(&pattern(mark)).unwrap();
    }
}
