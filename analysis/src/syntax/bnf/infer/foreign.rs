//! Files that share our extensions but are not BNF: other tools' formats, and prose.

use text_size::TextRange;

use super::survey::Evidence;
use super::tally::{Sign, Tally};
use crate::syntax::bnf::frame::{Frame, Shape};
use crate::syntax::bnf::lexer::{Kind, Lexeme};

/// So many stray lines are each reported, however few the rules are.
const FEW_STRAYS: u32 = 5;

/// So many lines before the first arrow may be a title and an introduction.
const TITLE_LINES: u32 = 20;

/// Why a file is not read.
pub struct Refusal {
    pub range: TextRange,
    pub message: String,
}

/// Something that only one tool's files have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mark {
    Lezer,
    Grammatica,
    Beaver,
    Antlr,
    SableCcPackage,
    SableCcSection,
    SableCcProductions,
    Peg,
    Abnf,
}

pub const MARKS: usize = Mark::Abnf as usize + 1;

pub fn mark<'a>(frame: &Frame<'a>) -> Option<(Mark, Lexeme<'a>)> {
    let is_rule = matches!(frame.shape, Shape::Rule(_));
    let words = frame
        .lexemes
        .windows(2)
        .filter(|pair| (pair[0].kind, pair[1].kind) == (Kind::Punctuation, Kind::Word));
    for pair in words {
        match (pair[0].text, pair[1].text) {
            ("@", "top") if !is_rule || pair[0].starts_line => {
                return Some((Mark::Lezer, Lexeme { text: "@top", ..pair[0] }));
            }
            ("%", code) if is_rule && is_abnf_code(code) => return Some((Mark::Abnf, pair[0])),
            _ => {}
        }
    }
    if is_rule {
        return None;
    }
    let line: Vec<&str> = frame.significant().map(|lexeme| lexeme.text).collect();
    let mark = match line[..] {
        ["%header" | "%productions" | "%tokens", "%", ..] => Mark::Grammatica,
        ["%terminals" | "%goal", ..] => Mark::Beaver,
        ["grammar", _, ";"] | ["lexer" | "parser", "grammar", _, ";"] => Mark::Antlr,
        ["Package", .., ";"] => Mark::SableCcPackage,
        ["Helpers" | "Tokens"] => Mark::SableCcSection,
        ["Productions"] => Mark::SableCcProductions,
        [_, arrow, ..] if arrow.starts_with("<-") || arrow.starts_with('←') => Mark::Peg,
        _ => return None,
    };
    Some((mark, frame.significant().next()?))
}

/// The `x41` of `%x41`.
fn is_abnf_code(word: &str) -> bool {
    word.strip_prefix('x').is_some_and(|code| {
        code.len() > 1 && code.chars().all(|c| c.is_ascii_hexdigit() || c == '-')
    })
}

/// `tally` is that of the rules that would be read, which take up `rule_lines`.
pub fn refuse(evidence: &Evidence, tally: &Tally, rule_lines: u32) -> Result<(), Refusal> {
    let refusal = |range, reason: &str| {
        Err(Refusal { range, message: format!("{reason}: nothing was checked") })
    };
    if let Some((tool, mark)) = tool(evidence, tally) {
        let reason = format!("this looks like a grammar in {tool} format, which is not supported");
        return refusal(evidence.marks[mark as usize].first, &reason);
    }
    let weak_lines: u32 = evidence.weak.iter().map(|rules| rules.lines).sum();
    let strays = evidence.strays.count + evidence.arrows.lines + weak_lines - rule_lines;
    let titles = if evidence.arrows.lines > 0 { evidence.titles.min(TITLE_LINES) } else { 0 };
    if rule_lines == 0 && strays > 0 {
        refusal(evidence.strays.first, "no line here is a rule such as `name -> symbols`")
    } else if strays - titles > rule_lines.max(FEW_STRAYS) && evidence.fences == 0 {
        refusal(evidence.strays.first, "most lines here are not rules such as `name -> symbols`")
    } else {
        Ok(())
    }
}

/// The tool that the file is for, and the mark that gives it away.
fn tool(evidence: &Evidence, tally: &Tally) -> Option<(&'static str, Mark)> {
    let count = |mark| evidence.marks[mark as usize].count;
    let rules = tally[Sign::Rule].count;
    let is_terminated = tally[Sign::FinalSemicolon].any();
    // A textbook may head its rules `Productions` too.
    let has_sections = count(Mark::SableCcPackage) + count(Mark::SableCcSection) > 0;
    let tools = [
        ("Lezer", Mark::Lezer, true),
        ("Grammatica", Mark::Grammatica, true),
        ("Beaver", Mark::Beaver, true),
        ("ANTLR", Mark::Antlr, true),
        ("SableCC", Mark::SableCcPackage, true),
        ("SableCC", Mark::SableCcProductions, has_sections && is_terminated),
        ("PEG", Mark::Peg, count(Mark::Peg) > rules),
        ("ABNF", Mark::Abnf, tally[Sign::Separator].any() || !tally[Sign::Bars].any()),
    ];
    let found = tools.into_iter().find(|&(_, mark, is_sure)| count(mark) > 0 && is_sure);
    found.map(|(tool, mark, _)| (tool, mark))
}
