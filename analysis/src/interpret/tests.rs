use std::collections::{BTreeSet, HashMap};

use fastrand::Rng;
use itertools::Itertools;

use super::*;
use crate::facts::Facts;
use crate::grammar::{Grammar, Symbol, Tree};
use crate::lr::Scope;
use crate::parser_class::ParserClass;
use crate::stop::Stop;
use crate::testing::{facts, random_bnf, random_ebnf, sentences};

const LONGEST: usize = 4;

fn random_grammars(count: u64) -> impl Iterator<Item = (String, Facts)> {
    (0..count).map(|seed| {
        let write = if seed % 3 == 0 { random_ebnf } else { random_bnf };
        let text = write(&mut Rng::with_seed(seed));
        let facts = facts(&text);
        (text, facts)
    })
}

/// Every string of the grammar's terminals, up to a length.
fn strings(facts: &Facts, longest: usize) -> Vec<Vec<Terminal>> {
    let terminals = facts.rules.symbols.terminals.indices().skip(1);
    let of_length =
        |length| itertools::repeat_n(terminals.clone(), length).multi_cartesian_product();
    (0..=longest).flat_map(of_length).collect()
}

fn input(string: &[Terminal]) -> Vec<TerminalSet> {
    string.iter().copied().map(TerminalSet::single).collect()
}

fn names(facts: &Facts, string: &[Terminal]) -> Vec<String> {
    string.iter().map(|&terminal| facts.rules.symbols.name(terminal).to_owned()).collect()
}

/// Up to two trees.
fn parse(facts: &Facts, string: &[Terminal]) -> Result<Vec<Tree>, Rejection> {
    let parsed = general(facts.lr_grammar(), facts.lr_sets(), &input(string), &Stop::new());
    parsed.unwrap().unwrap().map(|forest| forest.trees().take(2).map(Option::unwrap).collect())
}

/// The run of a class's table, with the grammar that it is for, and whether it is free of conflicts.
fn run<'a>(facts: &'a Facts, class: ParserClass, string: &[Terminal]) -> (Run, &'a Grammar, bool) {
    let (stop, input) = (Stop::new(), input(string));
    match facts.table(class, Scope::Everything, &stop).unwrap() {
        Some(table) => {
            let run =
                shift_reduce(facts.lr_grammar(), table, crate::lr::State::START, &input, &stop)
                    .unwrap();
            (run, facts.lr_grammar(), table.conflicts.is_empty())
        }
        None => {
            let run = predictive(facts.ll_grammar(), facts.ll_sets(), &input, &stop).unwrap();
            (run, facts.ll_grammar(), facts.ll_conflicts().is_empty())
        }
    }
}

fn is_tree_of(tree: &Tree, grammar: &Grammar, string: &[Terminal]) -> bool {
    tree.derives_from(grammar, grammar.start.into())
        && tree.frontier().eq(string.iter().map(|&terminal| Symbol::from(terminal)))
}

/// 0, 1, or 2 for more: the least fixed point of the number of trees over each stretch.
fn count_trees(grammar: &Grammar, string: &[Terminal]) -> usize {
    let mut counts = HashMap::new();
    loop {
        let before = counts.clone();
        for (head, from) in grammar.nonterminals().cartesian_product(0..=string.len()) {
            let mut totals = vec![0; string.len() + 1];
            for &production in grammar.productions_of(head) {
                let mut ways = (0..=string.len()).map(|to| usize::from(to == from)).collect_vec();
                for &symbol in grammar.body(production) {
                    let over = |a: usize, b: usize| match symbol {
                        Symbol::Terminal(it) => usize::from(b == a + 1 && string[a] == it),
                        Symbol::Nonterminal(it) => *counts.get(&(it, a, b)).unwrap_or(&0),
                    };
                    let up_to = |b| (0..=b).map(|a| ways[a] * over(a, b)).sum::<usize>().min(2);
                    ways = (0..=string.len()).map(up_to).collect();
                }
                totals.iter_mut().zip(ways).for_each(|(total, more)| *total += more);
            }
            counts.extend(totals.iter().enumerate().map(|(to, &n)| ((head, from, to), n.min(2))));
        }
        if counts == before {
            return counts[&(grammar.start, 0, string.len())];
        }
    }
}

#[test]
fn the_general_parser_accepts_exactly_the_sentences() {
    let mut ambiguous = 0;
    for (text, facts) in random_grammars(300) {
        let language = sentences(&facts.rules, facts.rules.start, LONGEST);
        for string in strings(&facts, LONGEST) {
            let (trees, names) =
                (parse(&facts, &string).unwrap_or_default(), names(&facts, &string));
            assert_eq!(!trees.is_empty(), language.contains(&names), "{names:?} in\n{text}");
            assert!(trees.iter().all(|tree| is_tree_of(tree, facts.lr_grammar(), &string)));
            assert!(trees.iter().all_unique());
            if !trees.is_empty() && string.len() < LONGEST {
                assert_eq!(
                    trees.len(),
                    count_trees(facts.lr_grammar(), &string),
                    "{names:?} in\n{text}"
                );
                ambiguous += trees.len() - 1;
            }
        }
    }
    assert!(ambiguous > 100);
}

#[test]
fn a_rejection_expects_exactly_the_tokens_that_get_further() {
    for (text, facts) in random_grammars(150) {
        for string in strings(&facts, 3) {
            let Err(Rejection { position, expected }) = parse(&facts, &string) else { continue };
            let gets_further = |&terminal: &Terminal| match terminal {
                Terminal::END => parse(&facts, &string[..position]).is_ok(),
                _ => parse(&facts, &[&string[..position], &[terminal]].concat())
                    .err()
                    .is_none_or(|rejection| rejection.position > position),
            };
            let terminals = facts.rules.symbols.terminals.indices().filter(gets_further);
            assert_eq!(expected, terminals.collect(), "{string:?} in\n{text}");
        }
    }
}

#[test]
fn tables_without_conflicts_agree_with_the_general_parser() {
    let mut agreeing = HashMap::<_, usize>::new();
    for (text, facts) in random_grammars(300) {
        // An LL(1) table also holds the rules that derive nothing, and follows them for a while.
        let is_productive =
            crate::sets::productive(facts.ll_grammar(), |_, _| false).iter().all(|&it| it);
        for string in strings(&facts, 3) {
            let general = parse(&facts, &string);
            for &class in ParserClass::ALL {
                let (run, grammar, is_conflict_free) = run(&facts, class, &string);
                let context = || format!("{class} on {:?} in\n{text}", names(&facts, &string));
                match (&run.ending, &general) {
                    (Ending::Accepted(tree), Ok(_)) => {
                        assert!(is_tree_of(tree, grammar, &string), "{}", context());
                        *agreeing.entry(class).or_default() += usize::from(is_conflict_free);
                    }
                    (Ending::Rejected, Err(rejection)) if is_conflict_free && is_productive => {
                        assert_eq!(&run.rejections[0], rejection, "{}", context());
                    }
                    (Ending::Rejected, Err(_)) => {}
                    (Ending::Rejected | Ending::Loops(_), _) if !is_conflict_free => {}
                    _ => panic!("{}", context()),
                }
            }
        }
    }
    assert!(ParserClass::ALL.iter().all(|class| agreeing[class] > 20), "{agreeing:?}");
}

#[test]
fn samples_are_the_shortest_sentences() {
    for (text, facts) in random_grammars(300) {
        let root = facts.rules.start;
        let samples = shortest_sentences(facts.ll_grammar(), root, 5, None, &Stop::new()).unwrap();
        let language = sentences(&facts.rules, root, LONGEST);
        let short = samples.iter().filter(|it| it.len() <= LONGEST).map(|it| names(&facts, it));
        let short: BTreeSet<_> = short.collect();
        assert!(short.is_subset(&language) && samples.iter().all_unique(), "{text}");
        let lengths = language.iter().map(Vec::len).sorted().take(5);
        assert!(short.iter().map(Vec::len).sorted().eq(lengths), "{text}");
    }
}

#[test]
fn deep_trees_and_long_lists_need_no_recursion() {
    for text in ["S -> a S | a", "S -> S a | a"] {
        let (facts, string) = (facts(text), vec![Terminal::new(1); 30_000]);
        assert_eq!(parse(&facts, &string).unwrap()[0].0.len(), 60_000);
        assert!(matches!(run(&facts, ParserClass::Lalr, &string).0.ending, Ending::Accepted(_)));
    }
}

#[test]
fn the_general_parser_gives_up_past_its_limits() {
    let (cubic, string) = (facts("S -> S S | a"), input(&[Terminal::new(1); 2_000]));
    assert!(general(cubic.lr_grammar(), cubic.lr_sets(), &string, &Stop::new()).unwrap().is_none());

    let doubling = (0..40).map(|n| format!("r{n} -> r{0} r{0}\n", n + 1)).join("") + "r40 -> ε";
    let doubling = facts(&doubling);
    let parsed = general(doubling.lr_grammar(), doubling.lr_sets(), &[], &Stop::new());
    assert!(parsed.unwrap().unwrap().is_ok_and(|forest| forest.trees().eq([None])));
}

fn split(grammar: &str, input: &str) -> String {
    let facts = facts(grammar);
    let symbols = &facts.rules.symbols;
    let tokens = Lexer::new(symbols, true).unwrap().split(input, &Stop::new()).unwrap();
    let show = |token: &Token| {
        let terminals = token.terminals.iter().map(|terminal| symbols.name(terminal)).join("|");
        let text = &input[token.range.clone()];
        if terminals == text { terminals } else { format!("{terminals}:{text}") }
    };
    tokens.iter().map(show).join(" ")
}

#[test]
fn input_is_split_by_spaces_or_by_longest_match() {
    let plain = "S -> id < id | id <= id";
    assert_eq!(split(plain, "id <= id $"), "id <= id");
    assert_eq!(split(plain, "id<=id<idea ? $ é"), "id <= id < :idea :? :$ :é");

    let patterns = "%token NUM /[0-9]+/\n%token ID /[A-Za-z]+/\n%token STR /\"[^\"]*\"/\n\
        S -> \"if\" ID \"=\" NUM STR";
    assert_eq!(split(patterns, "if iffy=42\"a b\""), "if ID:iffy = NUM:42 STR:\"a b\"");
    assert_eq!(split(patterns, "ID = NUM"), "ID = NUM");
    assert_eq!(split(patterns, "\"if\""), "STR:\"if\"");

    assert_eq!(split("%%\ns: 'a' '\\n';", "a\n'\\n'"), "a \n \n:'\\n'");
    let classes = "%notation ebnf\nn ::= [1-9] [0-9]* | \"0\" | \"a\"..\"f\"";
    assert_eq!(split(classes, "10c"), "[1-9]:1 0 \"a\"..\"f\":c");
}
