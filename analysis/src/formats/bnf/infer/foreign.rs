//! Files that share our extensions but are not BNF: other tools' formats, and prose.

use text_size::TextRange;

use super::survey::Observations;
use super::tally::{Sign, Tally};
use super::tools::Mark;

/// So many stray lines are each reported, however few the rules are.
const FEW_STRAYS: u32 = 5;

/// So many lines before the first arrow may be a title and an introduction.
const TITLE_LINES: u32 = 20;

/// Why a file is not read.
pub struct Declined {
    pub range: TextRange,
    pub message: String,
}

/// `tally` is that of the rules that would be read, which take up `rule_lines`.
pub fn refuse(observations: &Observations, tally: &Tally, rule_lines: u32) -> Result<(), Declined> {
    let refusal = |range, reason: &str| {
        Err(Declined { range, message: format!("{reason}: nothing was checked") })
    };
    if let Some((tool, mark)) = tool(observations, tally) {
        let reason = format!("this looks like a grammar in {tool} format, which is not supported");
        return refusal(observations.marks[mark as usize].first, &reason);
    }
    let weak_lines: u32 = observations.weak.iter().map(|rules| rules.lines).sum();
    let strays = observations.strays.count + observations.arrows.lines + weak_lines - rule_lines;
    let titles =
        if observations.arrows.lines > 0 { observations.titles.min(TITLE_LINES) } else { 0 };
    if rule_lines == 0 && strays > 0 {
        refusal(observations.strays.first, "no line here is a rule such as `name -> symbols`")
    } else if strays - titles > rule_lines.max(FEW_STRAYS) && observations.fences == 0 {
        refusal(
            observations.strays.first,
            "most lines here are not rules such as `name -> symbols`",
        )
    } else {
        Ok(())
    }
}

/// The tool that the file is for, and the mark that gives it away.
fn tool(observations: &Observations, tally: &Tally) -> Option<(&'static str, Mark)> {
    let count = |mark| observations.marks[mark as usize].count;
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
