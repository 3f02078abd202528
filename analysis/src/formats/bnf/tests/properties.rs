//! The three laws of inference, and the equality of incremental and fresh parses.

use std::sync::Arc;

use fastrand::Rng;
use text_size::TextSize;

use super::random::{Printer, edited, random_file, text_of};
use super::{describe, notation, parsed, read, rules};
use crate::edit::TextEdit;
use crate::syntax::SyntaxTree;

#[test]
fn a_printed_grammar_reads_back_the_same_or_gets_a_note() {
    const GRAMMARS: u64 = 5000;
    let mut misread = 0;
    for seed in 0..GRAMMARS {
        let rng = &mut Rng::with_seed(seed);
        let count = rng.usize(1..9);
        let printed = Printer::new(rng).rules(rng, count);
        let tree = read(&text_of(&printed));
        let is_same = rules(&tree).iter().eq(printed.iter().map(|rule| &rule.meaning));
        let context =
            || format!("seed {seed}:\n{}\n{}", tree.text.replace('\r', "\n"), describe(&tree));
        assert!(!tree.has_errors(), "{}", context());
        assert!(is_same || !tree.notes.is_empty(), "{}", context());
        misread += u64::from(!is_same);
    }
    assert!(misread < GRAMMARS / 50, "a note must be the exception, but {misread} needed one");
}

#[test]
fn typing_a_rule_does_not_change_how_the_others_are_read() {
    for seed in 0..150 {
        let rng = &mut Rng::with_seed(seed);
        let printer = Printer::new(rng);
        let printed = printer.rules(rng, 8);
        let (before, after) = printed.split_at(rng.usize(..=printed.len()));
        let (before, after) = (text_of(before), text_of(after));
        let expected = rules(&read(&format!("{before}{after}")));
        let new = printer.rule(rng, 8, 9).text;
        // An open comment reaches to the next `*/`, as in any language.
        let is_in_comment = |typed: &str| typed.matches("/*").count() > typed.matches("*/").count();
        for typed in
            new.char_indices().map(|(at, _)| &new[..at]).filter(|typed| !is_in_comment(typed))
        {
            let tree = read(&format!("{before}{typed}{}{after}", printer.line_end));
            let found = rules(&tree);
            let changed = expected.iter().find(|rule| !found.contains(rule));
            assert_eq!(
                changed,
                None,
                "seed {seed}:\n{}\n{}",
                tree.text.replace('\r', "\n"),
                describe(&tree)
            );
        }
    }
}

#[test]
fn a_rule_in_another_style_does_not_change_the_others_either() {
    let files = [
        "J -> i | [ ] | [ IS ] | { NS }\nIS -> J , IS | J\nNS -> N , NS | N\nN -> s : J\n",
        "block -> { stmts }\nstmts -> stmt stmts | ε\nstmt -> id = val ;\nval -> id | num\n",
        "sum -> sum PLUS atom | atom\natom -> ( sum ) | name\nname -> ID\n",
        "E → TE'\nE' → +TE' | ε\nT → FT'\nT' → *FT' | ε\nF → (E) | id\n",
        "a = b, { ',', b } ;\nb = '(', a, ')' | c ;\nc = [ '-' ], N ;\n",
        "a ::= b (',' b)* ;\nb ::= '(' a ')' | c+ ;\nc ::= '-'? N ;\n",
    ];
    let new_rules = [
        "more -> x { , x }",
        "more -> (x | y)* z?",
        "more ::= '+' x ;",
        "more = x + y .",
        "<more>:",
    ];
    for (file, new) in itertools::iproduct!(files, new_rules) {
        let expected = rules(&read(file));
        for end in 1..=new.len() {
            let tree = read(&format!("{file}{}", &new[..end]));
            assert!(rules(&tree).starts_with(&expected), "{}\n{}", tree.text, describe(&tree));
        }
    }
}

#[test]
fn the_words_of_a_notation_pin_its_reading() {
    for seed in 0..1000 {
        let file = parsed(&random_file(&mut Rng::with_seed(seed)), None);
        let (tree, notation) = (&file.tree, notation(&*file.format).unwrap());
        assert!(tree.why_unread().is_none(), "seed {seed}");
        let pinned = read(&format!("%notation {}\n{}", notation.words().join(" "), tree.text));
        assert_eq!(rules(&pinned), rules(tree), "seed {seed}");
        assert!(!pinned.has_errors(), "seed {seed}");
    }
}

#[test]
fn inserting_spaces_keeps_the_productions() {
    const HEADS: [&str; 4] = ["S", "S'", "A", "A1"];
    const OTHERS: [&str; 16] =
        ["a", "b", "e", "e", " | e |", "1", " ", " | ", " | ", "-", "*", "+", "(", ")", "{", "}"];
    let mut fixed = 0;
    for seed in 0..1500 {
        let rng = &mut Rng::with_seed(seed);
        let mut text = String::new();
        for head in &HEADS[..rng.usize(1..=HEADS.len())] {
            text += &format!("{head} -> ");
            for _ in 0..rng.usize(1..9) {
                let choices: &[&str] = if rng.usize(..3) == 0 { &HEADS } else { &OTHERS };
                text += choices[rng.usize(..choices.len())];
            }
            text += "\n";
        }
        let tree = read(&text);
        let mut fixes = tree.notes.iter().flat_map(|note| &note.fixes);
        if let Some(fix) = fixes.find(|fix| fix.title == "Insert spaces between the symbols")
            && !tree.has_errors()
        {
            let spaced = read(&TextEdit::apply(&text, &fix.edits));
            assert_eq!(rules(&spaced), rules(&tree), "{text}became\n{}", spaced.text);
            fixed += 1;
        }
    }
    assert!(fixed > 250, "only {fixed} texts had the fix");
}

fn assert_lossless(tree: &SyntaxTree) {
    let mut end = TextSize::new(0);
    for (_, range) in tree.items.iter().flat_map(|item| item.tokens()) {
        assert!(range.start() == end && !range.is_empty(), "{:?} at {range:?}", tree.text);
        end = range.end();
    }
    assert!(end == TextSize::of(&*tree.text) || tree.why_unread().is_some(), "{:?}", tree.text);
}

#[test]
fn any_run_of_edits_gives_the_tree_of_a_fresh_parse() {
    for seed in 0..300 {
        let rng = &mut Rng::with_seed(seed);
        let mut file = parsed(&random_file(rng), None);
        for _ in 0..30 {
            let text = edited(rng, &file.tree.text);
            let (next, fresh) = (parsed(&text, Some(&file)), parsed(&text, None));
            assert!(next.tree == fresh.tree, "seed {seed}: {:?} became {text:?}", file.tree.text);
            assert_eq!(notation(&*next.format), notation(&*fresh.format), "seed {seed}");
            assert_lossless(&next.tree);
            file = next;
        }
    }
}

#[test]
fn an_edit_reparses_only_the_items_that_it_touches() {
    let text: String =
        (0..100).map(|rule| format!("r{rule} -> a{rule} r{}\n  | b\n", rule + 1)).collect();
    let old = parsed(&text, None);
    let new = parsed(&text.replace("a50 r51\n  | b", "a50 r51\n  | b c"), Some(&old));
    let pairs = old.tree.items.iter().zip(&new.tree.items);
    assert_eq!(pairs.filter(|(old, new)| !Arc::ptr_eq(&old.item, &new.item)).count(), 1);
}
