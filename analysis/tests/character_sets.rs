//! A grammar with sets of characters behaves like the same grammar with each character spelled out.
#![cfg(test)]

use fastrand::Rng;
use grammar_analysis::{Analysis, Effort, ParserClass, Settings, Stop, TrialOutcome, Verdict};
use itertools::Itertools;

const SETS: [(&str, &str); 8] = [
    ("[a-d]", "abcd"),
    ("[a-b]", "ab"),
    ("[b-c]", "bc"),
    ("'c'..'d'", "cd"),
    ("#x61", "a"),
    ("'a'", "a"),
    ("'c'", "c"),
    ("([a-d] - 'b')", "acd"),
];

/// The grammar with sets, and without.
fn random_pair(rng: &mut Rng) -> [Analysis; 2] {
    let heads = &["S", "T", "U"][..rng.usize(1..=3)];
    let mut texts = [(); 2].map(|()| String::from("%notation ebnf postfix quoted-punctuation\n"));
    for head in heads.iter().flat_map(|head| vec![head; rng.usize(1..=3)]).collect_vec() {
        texts.iter_mut().for_each(|text| *text += &format!("{head} -> "));
        for _ in 0..rng.usize(..4) {
            let (set, members) = SETS[rng.usize(..SETS.len())];
            let spelled = format!("({})", members.chars().map(|it| format!("'{it}'")).join(" | "));
            let rule = heads[rng.usize(..heads.len())];
            let symbols = if rng.u8(..3) == 0 { [rule, rule] } else { [set, &spelled] };
            texts.iter_mut().zip(symbols).for_each(|(text, symbol)| *text += &format!("{symbol} "));
        }
        texts.iter_mut().for_each(|text| text.push('\n'));
    }
    texts.map(|text| Analysis::new(text, &Settings::default()))
}

/// For LL(1) the rules with each kind of conflict, and for LR whether there is each kind.
fn conflicts(analysis: &Analysis, class: ParserClass) -> String {
    match analysis.verdict(class, &Stop::new()).unwrap().unwrap() {
        Verdict::Lr(lr) => format!("{} {}", lr.shift_reduce > 0, lr.reduce_reduce > 0),
        other => format!("{other:?}"),
    }
}

#[test]
fn conflicts_are_those_of_the_grammar_spelled_out() {
    let mut rng = Rng::with_seed(1);
    let mut clean = 0;
    for _ in 0..600 {
        let [sets, spelled] = random_pair(&mut rng);
        assert!(!sets.has_syntax_errors(), "{}", sets.text());
        for &class in ParserClass::ALL {
            assert_eq!(
                conflicts(&sets, class),
                conflicts(&spelled, class),
                "{class}\n{}",
                sets.text()
            );
        }
        clean += usize::from(conflicts(&sets, ParserClass::Lalr) == "false false");
    }
    assert!((100..500).contains(&clean), "{clean} of 600 grammars had no conflict");
}

#[test]
fn every_parser_takes_the_same_inputs() {
    let (mut rng, stop) = (Rng::with_seed(2), Stop::new());
    let mut accepted = 0;
    for _ in 0..100 {
        let [sets, spelled] = random_pair(&mut rng);
        let suits = |class: &ParserClass| {
            sets.verdicts_view(&[*class], &stop).unwrap().verdicts[0].holds == Some(true)
        };
        let parsers =
            ParserClass::ALL.iter().copied().filter(suits).map(Some).chain([None]).collect_vec();
        for _ in 0..12 {
            let input: String = (0..rng.usize(..4)).map(|_| rng.char('a'..='d')).collect();
            let expected = spelled.try_input(&input, None, None, &stop).unwrap();
            accepted += usize::from(expected.outcome == TrialOutcome::Accepted);
            for &parser in &parsers {
                let trial = sets.try_input(&input, parser, None, &stop).unwrap();
                assert_eq!(
                    (trial.outcome, trial.ambiguous),
                    (expected.outcome, expected.ambiguous),
                    "{parser:?} on `{input}`\n{}",
                    sets.text()
                );
            }
        }
    }
    assert!(accepted > 100, "only {accepted} inputs were sentences");
}

#[test]
fn examples_are_sentences_and_ambiguous_where_they_say_so() {
    let (mut rng, stop) = (Rng::with_seed(3), Stop::new());
    let mut ambiguous = 0;
    for _ in 0..150 {
        let [sets, _] = random_pair(&mut rng);
        let found = sets.explained(Effort::Normal, &stop, &|_, _| {}).unwrap();
        for example in found.into_iter().filter_map(|it| it.example) {
            for sentence in &example.sentences {
                let input = sentence.join(" ");
                let trial = sets.try_input(&input, None, Some(&example.symbol), &stop).unwrap();
                assert_eq!(trial.outcome, TrialOutcome::Accepted, "`{input}`\n{}", sets.text());
                assert!(trial.ambiguous || !example.ambiguous, "`{input}`\n{}", sets.text());
            }
            ambiguous += usize::from(example.ambiguous);
        }
    }
    assert!(ambiguous > 50, "only {ambiguous} ambiguities were proved");
}

#[test]
fn a_wide_class_is_no_more_work_than_a_narrow_one() {
    let size = |class: &str| {
        let analysis =
            Analysis::new(format!("s ::= {class}+ 'x' | [a-f] 'y'"), &Settings::default());
        let outline = analysis.table(ParserClass::Lalr, &Stop::new()).unwrap().outline();
        (outline.row_count, outline.columns.len())
    };
    assert_eq!(size("[#x1-#x10FFFF]"), size("[a-z]"));
}
