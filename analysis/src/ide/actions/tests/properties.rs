//! Every offered rewrite, through the text, on random grammars in random notations.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use itertools::Itertools;
use text_size::TextRange;

use super::styles::restyled;
use crate::formats::bnf::tests::notation;
use crate::grammar::{Nonterminal, Role};
use crate::ide::actions::change::carry_out;
use crate::ide::actions::offer::{Offer, Plan, Rewrite, Rule};
use crate::ide::actions::{catalog, offers};
use crate::ide::diagnostics::QuickFix;
use crate::stop::Stop;
use crate::syntax::TokenKind;
use crate::testing::{self, naive};
use crate::transform::{Refusal, left_recursion};
use crate::{Analysis, Settings, Stage};

const LONGEST_SENTENCE: usize = 5;

/// The sentences of each rule, by its name.
type Languages = BTreeMap<String, BTreeSet<Vec<String>>>;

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
        let (rule, expected) = (Rule::of(&before.file, Nonterminal::new(0)), languages(&before));
        let offer = |fix| catalog::quick_fix(&fix, &before.file, rule.as_ref());
        for offer in [QuickFix::SplitIntoLevels, QuickFix::BindElse].into_iter().filter_map(offer) {
            if let Ok(Some(after)) = taken(&before, &offer) {
                check_languages(&expected, &after, &format!("{}\n{}", before.text(), after.text()));
                made += 1;
            }
        }
        for offer in [QuickFix::DeclarePrecedence].into_iter().filter_map(offer) {
            assert!(taken(&before, &offer).is_ok(), "{}", before.text());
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
        let expected = languages(&before);
        for offer in offered(&before, &mut rng) {
            match taken(&before, &offer) {
                Ok(None) => {}
                Ok(Some(after)) => {
                    check(&before, &after, &offer, &expected);
                    made += 1;
                }
                Err(Refusal::Unfit(reason)) if blames_an_unproductive_rule(&before, &reason) => {}
                // Words such as `ab` are split only while other words show that `a` and `b` are symbols.
                Err(Refusal::Unfit(reason)) if reason.contains("insert spaces") => unspaced += 1,
                Err(refusal) => {
                    eprintln!(
                        "{}: {refusal}\n{}\n",
                        offer.title,
                        before.text().replace('\r', "\n")
                    );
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

/// The result, read afresh so that nothing rests on the printer's own check or on incremental parsing.
fn taken(before: &Analysis, offer: &Offer) -> Result<Option<Analysis>, Refusal> {
    let edited = carry_out(&before.file, &offer.plan, &Stop::new())?.edited;
    Ok((!edited.edits.is_empty()).then(|| Analysis::new(edited.file.text(), &Settings::default())))
}

/// A rule that has no sentence is the author's to mend, if it really has none.
fn blames_an_unproductive_rule(analysis: &Analysis, reason: &str) -> bool {
    let grammar = analysis.file.facts().unwrap().ll_grammar();
    let productive = naive::heads_deriving(grammar, |symbol| symbol.terminal().is_some());
    let endless = grammar.symbols.written().filter(|&head| !productive.contains(&head.into()));
    let faults =
        ["has no alternative that ends the recursion", "never ends, so no rule would be left"];
    let mut reasons = endless.cartesian_product(faults);
    reasons.any(|(head, fault)| reason == format!("`{}` {fault}", grammar.symbols.spelling(head)))
}

/// What is offered on each diagnostic and head, on one use, and on one selection.
fn offered(analysis: &Analysis, rng: &mut Rng) -> Vec<Offer> {
    let names = &analysis.file.source.occurrences;
    let found = analysis.diagnostics(Stage::Conflicts, &Stop::new()).unwrap();
    let diagnostics = found.iter().map(|one| one.range);
    let heads = names.iter().filter(|name| name.role == Role::Head).map(|name| name.range);
    let some = &names[rng.usize(..names.len())..];
    let selection =
        some.iter().take(rng.usize(1..4)).map(|name| name.range).reduce(TextRange::cover);
    let places = diagnostics.chain(heads).chain([some[0].range]).chain(selection);
    let findings = crate::ide::actions::Findings { diagnostics: found, conflicts: None };
    let offers = places.flat_map(|range| {
        let rewrites = offers(&analysis.file, &findings, range).into_iter().map(|(offer, _)| offer);
        // The title of these two does not say which part of the rule they are about.
        let place = move |offer: &Offer| {
            (offer.title.ends_with("here") || offer.title.starts_with("Extract")).then_some(range)
        };
        rewrites
            .filter(|offer| matches!(offer.plan, Plan::Rewrite(_)))
            .map(move |it| (place(&it), it))
    });
    let everywhere = [
        Offer::new(
            "Eliminate left recursion",
            Rewrite::new([], |it| left_recursion::eliminate(it, None)),
        ),
        Offer::new("Left-factor", Rewrite::new([], |it| catalog::left_factor::steps(it, None))),
    ];
    let distinct = offers.unique_by(|(place, offer)| (*place, offer.key()));
    distinct.map(|(_, offer)| offer).chain(everywhere).collect()
}

/// Every rule that is still there has the sentences that it had.
fn check_languages(expected: &Languages, after: &Analysis, case: &str) {
    for (name, language) in languages(after) {
        assert!(expected.get(&name).is_none_or(|old| *old == language), "{name} in {case}");
    }
}

fn check(before: &Analysis, after: &Analysis, offer: &Offer, expected: &Languages) {
    let title = offer.title.as_str();
    let case = format!("{title}\n{}\n=====\n{}", before.text(), after.text()).replace('\r', "\n");
    assert!(!after.has_syntax_errors(), "{case}");
    assert_eq!(before.start_symbol(), after.start_symbol(), "{case}");
    check_languages(expected, after, &case);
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
        analysis.text().replace(before.file.tree.line_end(), "").contains(['\r', '\n'])
    };
    assert!(!line_ends(after), "{case}");
    let reading = |analysis: &Analysis| {
        notation(&*analysis.file.format)
            .map(|one| (one.weak_operator, one.terminator, one.bar_less, one.commas, one.angles))
    };
    assert_eq!(reading(before), reading(after), "{case}");
    let new_rules = written_rules(after);
    for (name, (rule, text)) in written_rules(before) {
        if let Some((_, new_text)) = new_rules.get(&name).filter(|(new, _)| *new == rule) {
            assert_eq!(text, *new_text, "{case}");
        }
    }
    if title.starts_with("Eliminate left recursion") || title == "Make LL(1)" {
        check_recursion(before, after, offer.head, &case);
    } else if title == "Convert all rules to BNF" {
        assert!(!after.file.facts().unwrap().rules.has_groups(), "{case}");
    }
}

/// What is still left-recursive was so before, and either has no sentence or was not asked for.
fn check_recursion(before: &Analysis, after: &Analysis, head: Option<Nonterminal>, case: &str) {
    let recursive = |analysis: &Analysis| -> Vec<BTreeSet<String>> {
        let facts = analysis.file.facts().unwrap();
        let symbols = &facts.ll_grammar().symbols;
        let names = |members: &[Nonterminal]| {
            members.iter().map(|&one| symbols.name(symbols.owner(one)).to_owned()).collect()
        };
        facts.left_recursion().iter().map(|recursion| names(&recursion.members)).collect()
    };
    let asked = head.map(|head| before.file.facts().unwrap().rules.symbols.name(head));
    let was_left_alone = |name: &String| {
        recursive(before).iter().any(|members| {
            members.contains(name) && asked.is_some_and(|asked| !members.contains(asked))
        })
    };
    let facts = after.file.facts().unwrap();
    let productive = crate::sets::productive(facts.ll_grammar(), |_, _| false);
    for (recursion, names) in facts.left_recursion().iter().zip(recursive(after)) {
        let is_endless = head.is_none() && !productive[recursion.members[0]];
        // A copy of another rule's `(x?)*` is no recursion of the rule that was asked about.
        let is_loop =
            head.is_some() && !facts.ll_grammar().symbols.is_written(recursion.members[0]);
        assert!(is_endless || is_loop || names.iter().all(was_left_alone), "{names:?} in {case}");
    }
}

fn languages(analysis: &Analysis) -> Languages {
    testing::languages(&analysis.file.facts().unwrap().rules, LONGEST_SENTENCE)
}

/// For each head, its tokens without comments and spacing, and its text.
fn written_rules(analysis: &Analysis) -> BTreeMap<String, (String, String)> {
    let mut rules: BTreeMap<_, (String, String)> = BTreeMap::new();
    for item in &analysis.file.tree.items {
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
