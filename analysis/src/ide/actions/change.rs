//! Carrying out a plan, through to the text.

use itertools::Itertools;

use super::meaning;
use super::offer::{Plan, Rewrite};
use crate::formats::GroupStyle;
use crate::grammar::{Nonterminal, Role, RuleSet};
use crate::ide::file::GrammarFile;
use crate::ide::print::{self, Edited, Review};
use crate::parser_class::ParserClass;
use crate::stop::Stop;
use crate::transform::{Draft, Refusal, Target};

pub struct Change {
    /// There are no edits if there was nothing to do.
    pub edited: Edited,
    /// The names of the rules that are new or changed.
    pub rules: Vec<String>,
    /// Whether an alternative changed whose conflicts precedence may have settled.
    pub loses_precedence: bool,
    pub review: Review,
}

pub fn carry_out(file: &GrammarFile, plan: &Plan, stop: &Stop) -> Result<Change, Refusal> {
    let edited = match plan {
        Plan::Rewrite(steps) => return rewrite(file, steps, stop),
        Plan::Declare(edits) => print::declarations(file, edits.clone())?,
        Plan::Edit(edits) => Edited::new(file, edits.clone()),
        Plan::Done(edited) => edited.clone(),
    };
    Ok(Change { edited, rules: Vec::new(), loses_precedence: false, review: Review::default() })
}

fn rewrite(file: &GrammarFile, rewrite: &Rewrite, stop: &Stop) -> Result<Change, Refusal> {
    let before = &file.facts().ok_or_else(|| Refusal::unfit("there are no rules"))?.rules;
    if file.is_compiled() {
        return Err(Refusal::unfit(format!("{} grammars are not rewritten", file.format.name())));
    }
    let target = target(file, before, rewrite);
    let mut draft = Draft::new(before, &target, stop);
    (rewrite.steps)(&mut draft)?;
    let mut rewritten = draft.finish();
    let is_changed = |&head: &Nonterminal| before.rules[head] != rewritten.rules.rules[head];
    let changed = before.symbols.written().filter(is_changed).collect_vec();
    if changed.is_empty() {
        return carry_out(file, &Plan::Edit(Vec::new()), stop);
    }
    let loses_precedence = meaning::check(file, before, &rewritten, &changed, rewrite)?;
    let (edited, review) =
        print::rules(file, before, &mut rewritten, &changed, rewrite.manner, stop)?;
    let heads = changed.iter().copied().chain(rewritten.added.iter().map(|&(head, ..)| head));
    let rules = heads.map(|head| rewritten.rules.symbols.name(head).to_owned()).collect();
    Ok(Change { edited, rules, loses_precedence, review })
}

pub fn target(file: &GrammarFile, rules: &RuleSet, rewrite: &Rewrite) -> Target {
    let style = file.format.style().groups;
    let mentions = file
        .source
        .occurrences
        .iter()
        .filter(|one| one.role == Role::Mention)
        .filter(|_| rewrite.refuses_code);
    Target {
        has_groups: style.is_some() && !rewrite.manner.removes_groups,
        has_plus: style.is_some_and(|style| style != GroupStyle::Brackets),
        is_bottom_up: !file.parsers().contains(&ParserClass::Ll1),
        // Text that cannot be read may use any rule.
        kept: if file.has_syntax_errors() {
            rules.symbols.written().collect()
        } else {
            mentions.filter_map(|mention| mention.symbol.nonterminal()).collect()
        },
    }
}
