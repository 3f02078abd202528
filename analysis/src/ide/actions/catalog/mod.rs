//! Every action, one a file: its title, when it applies, its edit and an example.

pub mod add_marker;
pub mod allow_fork;
mod allow_warning;
mod bind_else;
mod change_name;
mod choose_parser;
mod choose_reading;
mod convert_to_bnf;
mod create_rule;
mod declare_precedence;
mod declare_token;
mod eliminate_left_recursion;
mod expect_conflicts;
mod extract_rule;
mod inline_rule;
pub mod left_factor;
pub mod make_ll1;
mod make_start;
pub mod order_tokens;
pub mod prefer;
mod remove_cycle;
mod remove_duplicates;
mod remove_empty_round;
mod remove_precedence;
mod remove_token;
mod remove_useless;
pub mod repair_rules;
pub mod specialize_keyword;
mod split_into_levels;
mod substitute_empty;

use text_size::TextRange;

use super::offer::{Offer, Rule};
use crate::ide::diagnostics::{Diagnostic, QuickFix};
use crate::ide::file::GrammarFile;

/// The fixes that a diagnostic names, unless it is a conflict, and then the ways to live with it.
pub fn answers(file: &GrammarFile, diagnostic: &Diagnostic) -> Vec<Offer> {
    let rule = Rule::at(file, diagnostic.range);
    let fixes = diagnostic
        .fixes
        .iter()
        .filter(|_| !diagnostic.is_conflict())
        .filter_map(|fix| quick_fix(fix, file, rule.as_ref()));
    let mut offers: Vec<Offer> = fixes.collect();
    offers.extend(rule.iter().flat_map(|_| choose_parser::offers(file, diagnostic)));
    offers.extend(expect_conflicts::offer(file, diagnostic));
    offers.extend(rule.and_then(|_| allow_warning::offer(file, diagnostic)));
    offers
}

/// `rule` is the one that the diagnostic is in, unless that has a syntax error.
pub fn quick_fix(fix: &QuickFix, file: &GrammarFile, rule: Option<&Rule>) -> Option<Offer> {
    match fix {
        QuickFix::BindElse => bind_else::offer(rule?),
        QuickFix::ChangeName { uses, meant } => change_name::offer(file, uses, *meant),
        QuickFix::ChooseReading(fix) => Some(choose_reading::offer(fix)),
        QuickFix::CreateRule(name) => create_rule::offer(file, *name),
        QuickFix::DeclarePrecedence => declare_precedence::offer(rule?),
        QuickFix::DeclareToken(name) => declare_token::offer(file, *name),
        QuickFix::EliminateLeftRecursion => rule.map(eliminate_left_recursion::offer),
        QuickFix::EliminateAndFactor => rule.map(eliminate_left_recursion::and_factor),
        QuickFix::LeftFactor => rule.map(left_factor::offer),
        QuickFix::MakeStart(start) => make_start::offer(file, *start, rule.map(|rule| rule.head)),
        QuickFix::RemoveCycle => rule.map(remove_cycle::offer),
        QuickFix::RemoveDuplicates => rule.map(remove_duplicates::offer),
        QuickFix::RemoveEmptyRound => remove_empty_round::offer(rule?),
        QuickFix::RemovePrecedence(token) => remove_precedence::offer(file, *token),
        QuickFix::RemoveToken(token) => remove_token::offer(file, *token),
        QuickFix::RemoveUseless => remove_useless::offer(rule?),
        QuickFix::SplitIntoLevels => split_into_levels::offer(rule?),
        QuickFix::SubstituteEmpty => rule.map(substitute_empty::offer),
    }
}

/// What needs no diagnostic, for the cursor or the selection `range` in a rule.
pub fn refactorings(rule: &Rule, range: TextRange) -> impl Iterator<Item = Offer> {
    let offers = [
        eliminate_left_recursion::refactoring(rule),
        left_factor::refactoring(rule),
        split_into_levels::offer(rule),
        inline_rule::offer(rule, range),
        extract_rule::offer(rule, range),
        convert_to_bnf::for_one_rule(rule),
        convert_to_bnf::for_all_rules(rule),
    ];
    offers.into_iter().flatten()
}

pub fn for_the_file(file: &GrammarFile) -> Option<Offer> {
    make_ll1::offer(file)
}
