//! Sets, productions and verdicts, by name.

use std::fmt::Display;

use grammar_analysis::{
    Analysis, LlVerdict, LrVerdict, ParserClass, RuleSets, Stop, Stopped, Verdict,
};

use crate::{AMBIGUOUS, LIST, SUM, Value, read};

members!(Analysis {
    start_symbol: fn(&Analysis) -> Option<&str>,
    productions: fn(&Analysis) -> Vec<(String, Vec<String>)>,
    verdict: fn(&Analysis, ParserClass, &Stop) -> Result<Option<Verdict>, Stopped>,
});

/// No function pointer can name this return type.
fn rule_sets(analysis: &Analysis) -> impl Iterator<Item = RuleSets<'_>> {
    Analysis::rule_sets(analysis)
}

traits!(RuleSets<'_>, LlVerdict, LrVerdict: Value);
fields!(RuleSets<'_> {
    name: &str,
    nullable: bool,
    left_recursive: bool,
    first: Vec<&str>,
    follow: Vec<&str>,
});
fields!(LlVerdict {
    lookahead: Option<usize>,
    left_recursive: Vec<String>,
    first_first: Vec<String>,
    first_follow: Vec<String>,
});
fields!(LrVerdict {
    lookahead: Option<usize>,
    states: usize,
    shift_reduce: usize,
    reduce_reduce: usize,
    uses_precedence: bool,
});

traits!(Verdict: Value + Display);
members!(Verdict {
    Ll: fn(LlVerdict) -> Verdict,
    Lr: fn(LrVerdict) -> Verdict,
    PastLimit: fn(String) -> Verdict,
});

#[test]
fn rules_have_sets_and_productions() {
    let analysis = read(LIST);
    assert_eq!(analysis.start_symbol(), Some("list"));
    let list = rule_sets(&analysis).find(|rule| rule.name == "list").unwrap();
    assert!(list.nullable && !list.left_recursive);
    assert_eq!((list.first, list.follow), (vec!["x", "y"], vec!["$"]));
    assert!(analysis.productions().contains(&("item".into(), vec!["x".into()])));
}

#[test]
fn a_verdict_says_what_is_in_the_way() {
    let verdict = |text, class| read(text).verdict(class, &Stop::new()).unwrap();
    let Some(Verdict::Ll(ll)) = verdict(SUM, ParserClass::Ll1) else { panic!("no LL verdict") };
    assert_eq!(ll.left_recursive, ["sum"]);
    let Some(Verdict::Lr(lr)) = verdict(AMBIGUOUS, ParserClass::Lalr) else {
        panic!("no LR verdict")
    };
    assert_eq!((lr.states, lr.shift_reduce, lr.reduce_reduce), (5, 1, 0));
    assert_eq!(verdict("", ParserClass::Lalr), None);
}
