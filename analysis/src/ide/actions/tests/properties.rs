//! Every offered rewrite, through the text, on random grammars in random notations.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use itertools::Itertools;
use text_size::TextRange;

use super::styles::restyled;
use crate::grammar::{Nonterminal, Role};
use crate::ide::actions::edits::{self, notation};
use crate::ide::actions::offers::{self, Plan};
use crate::ide::actions::precedence;
use crate::ide::{Analysis, Settings, Stage};
use crate::stop::Stop;
use crate::syntax::TokenKind;
use crate::testing::{self, sentences};
use crate::transform::{Refusal, Rewrite};

const LONGEST_SENTENCE: usize = 4;

type Language = BTreeSet<Vec<String>>;

#[test]
fn rewrites_of_bnf_keep_the_language_and_the_text() {
    check_all(1, 1_200, testing::random_bnf);
}

#[test]
fn rewrites_of_ebnf_keep_the_language_and_the_text() {
    check_all(2, 800, testing::random_ebnf);
}

#[test]
fn disambiguating_keeps_the_language() {
    const PIECES: [&str; 16] = [
        "S a S",
        "S b S",
        "S S",
        "c S",
        "b S",
        "S c",
        "S a S b S",
        "S c S d",
        "a S b S",
        "a S",
        "a S b d",
        "d S b S",
        "a S A",
        "A",
        "c A",
        "ε",
    ];
    let mut rng = Rng::with_seed(3);
    let mut made = 0;
    for _ in 0..400 {
        let mut choice = |count| (0..count).map(|_| PIECES[rng.usize(..PIECES.len())]).join(" | ");
        let rules = format!("S -> {} | d\nA -> {} | ε\n", choice(4), choice(1));
        let keywords = ["%left", "%right"];
        let declarations =
            ["a", "b", "c"].map(|token| format!("{} {token}\n", keywords[rng.usize(..2)]));
        let declarations =
            rng.choose_multiple(declarations, if rng.clone().bool() { 3 } else { 0 }).concat();
        let before = Analysis::new(declarations + &rules, &Settings::default());
        let start = Nonterminal::new(0);
        for rewrite in [Rewrite::PrecedenceLevels(start), Rewrite::BindElse(start)] {
            if let Ok(change) = before.carry_out(&Plan::Rewrite(rewrite), &Stop::new()) {
                assert_eq!(
                    language(&before, 5),
                    language(&change.after, 5),
                    "{}\n{}",
                    before.text(),
                    change.after.text()
                );
                made += 1;
            }
        }
        let rules = &before.facts().unwrap().rules;
        for fix in [precedence::for_operators, precedence::for_else]
            .iter()
            .filter_map(|fix| fix(&before, rules, start))
        {
            assert!(edits::declaration(&before, fix.edits).is_ok(), "{}", before.text());
        }
    }
    assert!(made > 200, "only {made} rewrites were made");
}

fn check_all(seed: u64, count: usize, grammar: fn(&mut Rng) -> String) {
    let mut rng = Rng::with_seed(seed);
    let (mut made, mut unspaced) = (0, 0);
    let mut refusals: BTreeMap<String, usize> = BTreeMap::new();
    for _ in 0..count {
        let rules = testing::rules(&grammar(&mut rng));
        let before = Analysis::new(restyled(&mut rng, &rules), &Settings::default());
        if before.has_syntax_errors() {
            continue;
        }
        let expected = language(&before, LONGEST_SENTENCE);
        for rewrite in offered(&before, &mut rng) {
            match before.carry_out(&Plan::Rewrite(rewrite), &Stop::new()) {
                Ok(change) if change.edits.is_empty() => {}
                Ok(change) => {
                    check(&before, &change.after, rewrite, &expected);
                    made += 1;
                }
                // A grammar that has no sentence is the author's to mend.
                Err(Refusal::Unfit(reason)) if reason.contains("ends") => {}
                // Words such as `ab` are split only while other words show that `a` and `b` are symbols.
                Err(Refusal::Unfit(reason)) if reason.contains("insert spaces") => unspaced += 1,
                Err(refusal) => {
                    eprintln!("{rewrite:?}: {refusal}\n{}\n", before.text().replace('\r', "\n"));
                    *refusals.entry(refusal.to_string()).or_default() += 1;
                }
            }
        }
    }
    eprintln!(
        "{made} rewrites were made; refused were {unspaced} for juxtaposition, and {refusals:#?}"
    );
    assert!(
        made > 3 * count && unspaced * 100 < made && refusals.values().sum::<usize>() * 500 < made
    );
}

/// What is offered on each diagnostic and head, on one use, and on one selection.
fn offered(analysis: &Analysis, rng: &mut Rng) -> Vec<Rewrite> {
    let (stop, names) = (Stop::new(), &analysis.source.occurrences);
    let diagnostics =
        analysis.diagnostics(Stage::Conflicts, &stop).unwrap().iter().map(|one| one.range);
    let heads = names.iter().filter(|name| name.role == Role::Head).map(|name| name.range);
    let some = &names[rng.usize(..names.len())..];
    let selection =
        some.iter().take(rng.usize(1..4)).map(|name| name.range).reduce(TextRange::cover);
    let places = diagnostics.chain(heads).chain([some[0].range]).chain(selection);
    let offers = places.flat_map(|range| offers::at(analysis, range, &stop).unwrap());
    let rewrites = offers.filter_map(|offer| {
        if let Plan::Rewrite(rewrite) = offer.plan { Some(rewrite) } else { None }
    });
    rewrites
        .chain([Rewrite::EliminateLeftRecursion(None), Rewrite::LeftFactor(None)])
        .unique()
        .collect()
}

fn check(before: &Analysis, after: &Analysis, rewrite: Rewrite, expected: &Language) {
    let case =
        format!("{rewrite:?}\n{}\n=====\n{}", before.text(), after.text()).replace('\r', "\n");
    // Read afresh, so that nothing rests on the guard or on incremental parsing.
    let after = &Analysis::new(after.text(), &Settings::default());
    assert!(!after.has_syntax_errors(), "{case}");
    assert_eq!(before.start_symbol(), after.start_symbol(), "{case}");
    assert_eq!(*expected, language(after, LONGEST_SENTENCE), "{case}");
    let notes = |analysis: &Analysis| {
        analysis
            .text()
            .split("note ")
            .skip(1)
            .map(|rest| rest.split('!').next().unwrap().to_owned())
            .sorted()
            .collect_vec()
    };
    assert_eq!(notes(before), notes(after), "{case}");
    let line_ends = |analysis: &Analysis| {
        analysis.text().replace(before.tree.line_end(), "").contains(['\r', '\n'])
    };
    assert!(!line_ends(after), "{case}");
    let reading = |analysis| {
        notation(analysis)
            .map(|one| (one.weak_operator, one.terminator, one.bar_less, one.commas, one.angles))
    };
    assert_eq!(reading(before), reading(after), "{case}");
    let new_rules = written_rules(after);
    for (name, (rule, text)) in written_rules(before) {
        if let Some((_, new_text)) = new_rules.get(&name).filter(|(new, _)| *new == rule) {
            assert_eq!(text, *new_text, "{case}");
        }
    }
    match rewrite {
        Rewrite::EliminateLeftRecursion(head) => check_recursion(before, after, head, &case),
        Rewrite::MakeLl1 => check_recursion(before, after, None, &case),
        Rewrite::ToBnf(None) => assert!(!after.facts().unwrap().rules.has_groups(), "{case}"),
        _ => {}
    }
}

/// What is still left-recursive was so before, and either has no sentence or was not asked for.
fn check_recursion(before: &Analysis, after: &Analysis, head: Option<Nonterminal>, case: &str) {
    let recursive = |analysis: &Analysis| -> Vec<BTreeSet<String>> {
        let facts = analysis.facts().unwrap();
        let symbols = &facts.ll_grammar().symbols;
        let names = |members: &[Nonterminal]| {
            members.iter().map(|&one| symbols.name(symbols.owner(one)).to_owned()).collect()
        };
        facts.left_recursion().iter().map(|recursion| names(&recursion.members)).collect()
    };
    let asked = head.map(|head| before.facts().unwrap().rules.symbols.name(head));
    let was_left_alone = |name: &String| {
        recursive(before).iter().any(|members| {
            members.contains(name) && asked.is_some_and(|asked| !members.contains(asked))
        })
    };
    let facts = after.facts().unwrap();
    let productive = crate::sets::productive(facts.ll_grammar(), |_, _| false);
    for (recursion, names) in facts.left_recursion().iter().zip(recursive(after)) {
        let is_endless = head.is_none() && !productive[recursion.members[0]];
        // A copy of another rule's `(x?)*` is no recursion of the rule that was asked about.
        let is_loop =
            head.is_some() && !facts.ll_grammar().symbols.is_written(recursion.members[0]);
        assert!(is_endless || is_loop || names.iter().all(was_left_alone), "{names:?} in {case}");
    }
}

fn language(analysis: &Analysis, most: usize) -> Language {
    let rules = &analysis.facts().unwrap().rules;
    sentences(rules, rules.start, most)
}

/// For each head, its tokens without comments and spacing, and its text.
fn written_rules(analysis: &Analysis) -> BTreeMap<String, (String, String)> {
    let mut rules: BTreeMap<_, (String, String)> = BTreeMap::new();
    for item in &analysis.tree.items {
        let Some(rule) = item.rule() else { continue };
        let (tokens, text) = rules.entry(rule.head.text.to_string()).or_default();
        let solid = item
            .tokens()
            .filter(|(kind, _)| !matches!(kind, TokenKind::Space | TokenKind::Comment));
        tokens.extend(solid.map(|(_, range)| &analysis.text()[range]));
        text.push_str(&analysis.text()[item.range(rule.span)]);
    }
    rules
}
